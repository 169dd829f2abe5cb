"""Search in units of the fastest rate allowed.

One factor on all rates leaves 𝓘(τ) and the dissipation as they are. So the bounds are divided by
`max_rate`, the search runs on rates up to 1, and its answer is multiplied back. The best circuit is
then the same in any unit of time, but for rounding.
"""

import numpy as np

from infodyn.optima.search.budget_repair import best_within_budget
from infodyn.optima.search.problem import Candidate, Problem


def normalized(problem: Problem) -> Problem:
    """Return the same problem with a `max_rate` of 1."""
    constraints = problem.constraints.normalized()
    return Problem.of(problem.model, problem.tau, constraints)


def denormalized(problem: Problem, found: Candidate) -> Candidate:
    """Turn an answer to `normalized(problem)` into one to `problem`, despite rounding."""
    space, max_rate = problem.space, problem.constraints.max_rate
    if max_rate == 1:
        return found
    rates = found.rates * max_rate
    for bound in (space.low, space.high):
        rates = np.where(found.rates == bound / max_rate, bound, rates)
    with np.errstate(all="ignore"):  # A circuit with no λ scores −inf.
        return best_within_budget(problem, rates)
