"""Where ever slower circuits are ever so slightly better, go straight to the floor under λ."""

import numpy as np

from infodyn.circuit.spectrum import relaxation_rate
from infodyn.optima import budget
from infodyn.optima.polish import is_stiff_under_budget, polish
from infodyn.optima.problem import Candidate, Problem

# A circuit is slow if λ is below this share of its fastest rate.
_SLOW = 0.05
_SLIP = 0.8  # The share of its score that a circuit must keep in a jump.


def down_to_floor(problem: Problem, found: Candidate) -> Candidate:
    """Jump to the floor under λ if that pays: the slope towards it is too faint to follow."""
    if is_stiff_under_budget(problem, found.rates):
        slowed = polish(problem, _stretched(problem, found))
        return slowed if slowed.score >= found.score else polish(problem, found)
    start = near_floor(problem, found)
    if start is found or start.score < found.score * (1 - 1e-5):
        return found
    slowed = polish(problem, start)
    return slowed if slowed.par > found.score else found


def _stretched(problem: Problem, found: Candidate) -> Candidate:
    """Put a stiff circuit's slow rates at the floor, and its fast ones at their upper bounds."""
    space, relaxation = problem.space, relaxation_rate(found.rates)
    slowness = np.log(found.rates / found.rates.max()) / np.log(relaxation / found.rates.max())
    slowed = found.rates * (1.05 * problem.floor / relaxation) ** (slowness > 0.4)
    raised = np.where(slowness < 0.25, space.high, slowed)
    rates = space.confine(np.stack([raised, slowed]))
    rates = budget.eased_to_budget(space, rates, problem.constraints.max_dissipation or 0)
    scores = problem.score(rates)
    # The jump may slip off a cusp, so the climb decides what it is worth.
    fit = np.flatnonzero(scores > _SLIP * found.score)
    return Candidate(float(scores[fit[0]]), rates[fit[0]]) if len(fit) else found


def near_floor(problem: Problem, found: Candidate) -> Candidate:
    """Return a slow circuit made slower still, or any other as it is."""
    space, fastest = problem.space, found.rates.max()
    relaxation = float(relaxation_rate(found.rates))
    if not 1.01 * problem.floor < relaxation < _SLOW * fastest:
        return found
    # Rates of the order of λ follow it down, and those between it and the fastest go part way.
    slowness = np.log(found.rates / fastest) / np.log(relaxation / fastest)
    shares = np.vstack([np.minimum(slowness, 1), *(slowness > edge for edge in (0.25, 0.5, 0.75))])
    rates = space.confine(found.rates * (2 * problem.floor / relaxation) ** shares)
    if problem.constraints.max_dissipation is not None:
        rates = budget.eased_to_budget(space, rates, problem.constraints.max_dissipation)
    return problem.best_of(rates)
