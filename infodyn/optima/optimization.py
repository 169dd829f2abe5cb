"""Ask for the circuit that carries most information at one delay, and describe the answer."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from infodyn.circuit.checked import rescaled_information
from infodyn.circuit.energy import dissipation
from infodyn.circuit.network import Floats
from infodyn.circuit.rates import Rates
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.circuit.validation import as_number
from infodyn.optima.constraints import ConstraintError, Constraints
from infodyn.optima.models import MODELS, TAU_RANGE, get_model
from infodyn.optima.result import Optimum
from infodyn.optima.search.blas_threads import one_blas_thread
from infodyn.optima.search.feasibility import check_feasible
from infodyn.optima.search.finishing_phase.detailed_balance import exactly_balanced
from infodyn.optima.search.pipeline import find_best
from infodyn.optima.search.problem import NO_INFORMATION, Candidate, Problem

# A model, a delay and constraints: the arguments of `solve`.
Request = tuple[str, float, Constraints]

# Raise this whenever a change can alter a result: caches key on it.
SOLVER_VERSION = 6

# λ counts as at its floor up to this factor; the last of the way gains next to nothing.
_AT_FLOOR = 1.1

_SYMMETRIC_SUBMODEL = {"B": "A", "B~": "A~"}


def optimize(
    model: str,
    tau: float,
    *,
    bounds: Mapping[str, Sequence[float]] | None = None,
    p0: ArrayLike | None = None,
    input_prior: float | None = None,
    max_dissipation: float | None = None,
) -> Optimum:
    """Search `model` for the circuit with the greatest 𝓘(tau), for 0.01 ≤ tau ≤ 10.

    `bounds` maps rates to (low, high); equal ends lock a rate. With a `~` model, `p0` fixes the
    start, and `input_prior` fixes only P(z₀ = +). With the others, `max_dissipation` is a budget
    in nats per relaxation time. Constraints that nothing meets raise `ConstraintError`.
    """
    constraints = Constraints(
        bounds=bounds, p0=p0, input_prior=input_prior, max_dissipation=max_dissipation
    )
    return solve(model, tau, constraints)


def validate(model: object, tau: object, constraints: Constraints) -> tuple[str, float]:
    """Check a request without searching, and return its model and delay in canonical form."""
    chosen, delay = get_model(model), as_number("tau", tau, *TAU_RANGE)
    check_feasible(chosen, constraints)
    return chosen.name, delay


def posed(model: str, tau: float, constraints: Constraints, deadline: float | None) -> Problem:
    """Check a request, and return it as a problem for the search."""
    name, delay = validate(model, tau, constraints)
    return Problem.of(MODELS[name], delay, constraints, deadline)


@one_blas_thread()
def solve(
    model: str, tau: float, constraints: Constraints, deadline: float | None = None
) -> Optimum:
    """Do the work of `optimize`. Raise `SearchTimeoutError` once time.monotonic() > `deadline`."""
    problem = posed(model, tau, constraints, deadline)
    found = _simplest(problem, find_best(problem))
    best = describe(problem, exactly_within_budget(problem, found))
    if best.bits < found.score * (1 - 1e-5) - 1e-20:
        note = (
            "Balancing the ring exactly, in floating point and within these bounds, lost "
            f"{found.score - best.bits:.2g} bit. A budget of 1e-15 avoids that."
        )
        return replace(best, note=f"{best.note} {note}".strip())
    return best


def describe(problem: Problem, rates: Floats) -> Optimum:
    """Return a circuit with its start, and the bits that the public functions give for them."""
    relaxation, p0, note = relaxation_rate(rates[None]), problem.constraints.p0, ""
    if problem.chooses_start:
        start = problem.start_and_bits(rates[None], problem.tau / relaxation)[0][0]
        if problem.constraints.input_prior is None:
            start = np.where(np.abs(start - 0.5) < 1e-8, 0.5, start)
        p0 = tuple(start.tolist())
    bits = rescaled_information(rates, problem.tau, p0)
    if relaxation[0] < _AT_FLOOR * problem.floor and bits > NO_INFORMATION:
        note = (
            "Ever slower circuits carry ever so slightly more, so none is the best. "
            f"The search stopped at its floor, λ = {problem.floor:.3g}."
        )
    return Optimum(problem.model.name, problem.tau, bits, Rates.from_array(rates), p0, note)


def _simplest(problem: Problem, found: Candidate) -> Candidate:
    """Return exactly model A's answer where B's has come out as a circuit of model A."""
    name = _SYMMETRIC_SUBMODEL.get(problem.model.name)
    if name is not None:
        smaller = Problem.of(MODELS[name], problem.tau, problem.constraints, problem.deadline)
        if smaller.space.contains(found.rates):
            plain = find_best(smaller)
            return plain if plain.score >= found.least_equal_score else found
    return found


def exactly_within_budget(problem: Problem, found: Candidate) -> Floats:
    """Return rates that keep the budget exactly, or say why there are none."""
    budget = problem.constraints.max_dissipation
    if found.score == -np.inf:
        message = "The bounds leave only circuits too slow to compute with. Raise the smallest."
        raise ConstraintError("bounds", message)
    if budget is None or dissipation(found.rates) <= budget:
        return found.rates
    advice = f"the least found is {dissipation(found.rates):.6g}. Raise it, or widen the bounds"
    if found.score >= 0:
        circuits = exactly_balanced(problem.space, found.rates)
        if len(circuits):
            with np.errstate(all="ignore"):
                kept, best = problem.best_of(circuits), replace(problem, floor=0).best_of(circuits)
            # Rounding may cross the floor under λ only where that saves bits.
            return (kept if kept.score >= best.score * (1 - 1e-6) else best).rates
        advice = "rounding keeps the ring just out of balance. Raise it to 1e-15"
    raise ConstraintError(
        "max_dissipation",
        f"No circuit within the bounds on {', '.join(problem.constraints.bounds)} meets "
        f"max_dissipation = {budget:g}: {advice}.",
    )
