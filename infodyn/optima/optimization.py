"""`optimize`: validate a request, run the search, and build the `Optimum`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from infodyn.blas_threads import one_blas_thread
from infodyn.circuit.checked import rescaled_information
from infodyn.circuit.energy import dissipation
from infodyn.circuit.network import Floats
from infodyn.circuit.rates import Rates
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.circuit.validation import as_number
from infodyn.interrupts import ctrl_c_ignored
from infodyn.optima.constraints import ConstraintError, Constraints
from infodyn.optima.models import MODELS, TAU_RANGE, get_model
from infodyn.optima.result import Optimum
from infodyn.optima.search.feasible_set import check_feasible
from infodyn.optima.search.finishing import balance_exactly
from infodyn.optima.search.pipeline import find_best
from infodyn.optima.search.problem import NO_INFORMATION, Candidate, Problem, repair_budget

# A model, a delay and constraints: the arguments of `solve`.
Request = tuple[str, float, Constraints]

# Raise this whenever a change can alter a result: caches key on it.
SOLVER_VERSION = 7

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
    max_rate: float = 1.0,
) -> Optimum:
    """Search a model for the circuit with the greatest 𝓘(τ).

    Parameters
    ----------
    model : {"A", "B", "C", "A~", "B~", "C~"}
        A is simple activation, B any circuit without feedback, and C any circuit. With ``~`` the
        start is optimized too; without, it is stationary.
    tau : float
        The delay in relaxation times, from 0.01 to 10.
    bounds : mapping of str to (float, float), optional
        The lowest and highest value of any rate, in the unit of `max_rate` and not above it. Equal
        ends lock a rate.
    p0 : array_like of shape (4,), optional
        A known start, for the ``~`` models. A sum within 0.5% of 1 is normalized.
    input_prior : float, optional
        A known P(z = +) at the start, for the ``~`` models. The rest of the start is optimized.
    max_dissipation : float, optional
        An energy budget in nats per relaxation time, for the models without ``~``.
    max_rate : float, default 1
        The fastest rate allowed, from 1e-18 to 1e18, per unit of time of your choice. It scales the
        rates that are returned; without `bounds` it does not change the bits.

    Returns
    -------
    Optimum
        The best circuit found, which keeps every constraint exactly. If no circuit carries
        anything, as with ``input_prior=0``, it has 0 bits.

    Raises
    ------
    ConstraintError
        If no circuit meets the constraints.

    See Also
    --------
    hull : The optima at many delays, precomputed or searched on all cores.

    Notes
    -----
    The search is global and seeded, but proves nothing. Calls from several threads run one at a
    time.

    Examples
    --------
    The best circuit with no rate above 2.5 per minute:

    >>> best = infodyn.optimize("A~", tau=1, max_rate=2.5)
    >>> round(best.bits, 4), best.rates.u_m, best.rates.r_m
    (0.4368, 1.25, 2.5)
    """
    constraints = Constraints(
        bounds=bounds,
        p0=p0,
        input_prior=input_prior,
        max_dissipation=max_dissipation,
        max_rate=max_rate,
    )
    return solve(model, tau, constraints)


def validate(model: object, tau: object, constraints: Constraints) -> tuple[str, float]:
    """Check a request without searching, and return its model and delay in canonical form."""
    chosen, delay = get_model(model), as_number("tau", tau, *TAU_RANGE)
    check_feasible(chosen, constraints)
    return chosen.name, delay


def build_problem(model: str, tau: float, constraints: Constraints) -> Problem:
    """Check a request, and return it as a problem for the search."""
    name, delay = validate(model, tau, constraints)
    return Problem.of(MODELS[name], delay, constraints)


@one_blas_thread()
def solve(model: str, tau: float, constraints: Constraints) -> Optimum:
    """Return the optimum of a model at one delay, under validated `Constraints`."""
    problem = build_problem(model, tau, constraints)
    searched = normalize_problem(problem)
    found = denormalize_candidate(problem, _prefer_submodel(searched, find_best(searched)))
    best = build_optimum(problem, enforce_budget(problem, found))
    best = replace(best, constraints=constraints.to_dict())
    if best.bits < found.score * (1 - 1e-5) - 1e-20:
        note = (
            "Balancing the ring exactly, in floating point and within these bounds, lost "
            f"{found.score - best.bits:.2g} bit. A budget of 1e-15 avoids that."
        )
        return replace(best, note=f"{best.note} {note}".strip())
    return best


def build_optimum(problem: Problem, rates: Floats) -> Optimum:
    """Build the `Optimum` of `rates`, with its start and the bits of the public functions."""
    relaxation, p0, note = relaxation_rate(rates[None]), problem.constraints.p0, ""
    if problem.chooses_start:
        start = problem.start_and_bits(rates[None], problem.tau / relaxation)[0][0]
        if problem.constraints.input_prior is None:
            start = np.where(np.abs(start - 0.5) < 1e-8, 0.5, start)
        p0 = tuple(start.tolist())
    circuit = Rates.from_array(rates)
    bits = rescaled_information(circuit, problem.tau, p0)
    if relaxation[0] < _AT_FLOOR * problem.floor and bits > NO_INFORMATION:
        note = (
            "Ever slower circuits carry ever so slightly more, so none is the best. "
            f"The search stopped at its floor, λ = {problem.floor:.3g}."
        )
    return Optimum(problem.model.name, problem.tau, bits, circuit, p0, note)


def _prefer_submodel(problem: Problem, found: Candidate) -> Candidate:
    """Return exactly model A's answer where B's has come out as a circuit of model A."""
    name = _SYMMETRIC_SUBMODEL.get(problem.model.name)
    if name is not None:
        smaller = Problem.of(MODELS[name], problem.tau, problem.constraints)
        if smaller.space.contains(found.rates):
            plain = find_best(smaller)
            return plain if plain.score >= found.min_equal_score else found
    return found


def enforce_budget(problem: Problem, found: Candidate) -> Floats:
    """Return rates that keep the budget exactly, or say why there are none."""
    budget = problem.constraints.max_dissipation
    if found.score == -np.inf:
        message = "The bounds leave only circuits too slow to compute with. Raise the smallest."
        raise ConstraintError("bounds", message)
    if budget is None or dissipation(found.rates) <= budget:
        return found.rates
    advice = f"the least found is {dissipation(found.rates):.6g}. Raise it, or widen the bounds"
    if found.score >= 0:
        circuits = balance_exactly(problem.space, found.rates)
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


def normalize_problem(problem: Problem) -> Problem:
    """Return the problem with rates in units of `max_rate`.

    A common factor changes neither 𝓘(τ) nor the dissipation, so the best circuit is the same in
    any unit of time, but for rounding.
    """
    constraints = problem.constraints.normalize()
    return Problem.of(problem.model, problem.tau, constraints)


def denormalize_candidate(problem: Problem, found: Candidate) -> Candidate:
    """Turn an answer to `normalized(problem)` into one to `problem`, despite rounding."""
    space, max_rate = problem.space, problem.constraints.max_rate
    if max_rate == 1:
        return found
    rates = found.rates * max_rate
    for bound in (space.low, space.high):
        rates = np.where(found.rates == bound / max_rate, bound, rates)
    with np.errstate(all="ignore"):  # A circuit with no λ scores −inf.
        return repair_budget(problem, rates)


def solve_all(requests: Sequence[Request]) -> list[Optimum]:
    """Solve each model at its delay under its constraints, and keep their order.

    joblib's processes do not import the caller's script, so that needs no `__main__` guard.
    """
    if not requests:
        return []
    from joblib import Parallel, cpu_count, delayed  # Slow to import, and seldom needed.
    from tqdm import tqdm

    run = Parallel(min(cpu_count(), len(requests)), batch_size=1, return_as="generator")
    with ctrl_c_ignored():  # This starts the processes, and returns at once.
        solved = run(delayed(solve)(*request) for request in requests)
    with tqdm(solved, total=len(requests), unit="optimum") as progress:
        return list(progress)
