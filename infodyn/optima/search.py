"""The global search for the circuit that carries most information at one delay."""


import numpy as np

from infodyn.circuit.checked import rescaled_information
from infodyn.circuit.network import Floats
from infodyn.circuit.rates import Rates
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.circuit.validation import as_number
from infodyn.optima.constraints import Constraints
from infodyn.optima.islands import explore
from infodyn.optima.models import TAU_RANGE, get_model
from infodyn.optima.orientation import oriented
from infodyn.optima.polish import polish
from infodyn.optima.problem import Candidate, Problem
from infodyn.optima.result import Optimum
from infodyn.optima.tidy import tidy

# Raise this whenever a change can alter a result: caches key on it.
SOLVER_VERSION = 1

_FINALISTS = 3
_HOPELESS = 0.05
_SAME_PEAK = 1e-7


def optimize(model: str, tau: float) -> Optimum:
    """Search `model` for the circuit with the greatest 𝓘(tau), for 0.01 ≤ tau ≤ 10."""
    return solve(model, tau, Constraints())


def solve(
    model: str, tau: float, constraints: Constraints, deadline: float | None = None
) -> Optimum:
    """Do the work of `optimize`."""
    problem = Problem.of(get_model(model), as_number("tau", tau, *TAU_RANGE), constraints, deadline)
    with np.errstate(all="ignore"):
        found = search(problem)
        if problem.model.name.startswith("B"):
            simpler = Problem.of(
                get_model(problem.model.name.replace("B", "A")), problem.tau, constraints, deadline
            )
            plain = search(simpler)
            found = plain if plain.score >= found.par else found
    return report(problem, found.rates)


def search(problem: Problem, seed: int = 0, effort: int = 1) -> Candidate:
    """Return the best circuit found."""
    starts = explore(problem, np.random.default_rng(seed), effort)
    rough = [(local, polish(local, start, rough=True)) for local, start in starts]
    finalists: list[Candidate] = []
    best, last = -np.inf, np.inf
    for local, found in sorted(rough, key=lambda entry: -entry[1].score):
        if len(finalists) == _FINALISTS * effort or found.score < best - _HOPELESS * abs(best):
            break
        if not found.score > last - _SAME_PEAK * abs(last):
            finalists.append(polish(local, found))
            best, last = max(best, finalists[-1].score), found.score
    winner = problem.best_of(np.array([found.rates for found in finalists]))
    return oriented(problem, tidy(problem, winner))


def report(problem: Problem, rates: Floats) -> Optimum:
    """Describe a circuit, with the bits that the public functions give for it."""
    p0 = None
    if problem.model.free_start:
        start = problem.start_and_bits(rates[None], relaxation_rate(rates[None]))[0][0]
        p0 = tuple(np.where(np.abs(start - 0.5) < 1e-8, 0.5, start).tolist())
    bits = rescaled_information(rates, problem.tau, p0)
    return Optimum(problem.model.name, problem.tau, bits, Rates.from_array(rates), p0)
