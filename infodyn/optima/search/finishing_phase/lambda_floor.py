"""Move a circuit straight to the floor under λ, where ever slower circuits are slightly better.

The gradient towards the floor is too small to follow, so the move is made in one step. Each rate k
has a *slowness* σ = ln(k/k_max)/ln(λ/k_max): 0 for the fastest rate, and 1 for a rate equal to λ.
The slow rates are multiplied by about floor/λ, the fast ones stay, and the result is maximized
locally again. It is kept only if it is better.
"""

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.optima.search import energy_budget
from infodyn.optima.search.local_phase.smooth_maximization import (
    is_stiff_under_budget,
    maximize_locally,
)
from infodyn.optima.search.problem import Candidate, Problem

# The move is tried if λ is below this share of the fastest rate. More tries it in vain more often.
_SLOW = 0.05
# Rates above each of these slownesses are tried as the slow ones. Each adds a circuit to a batch.
_SLOWNESS_THRESHOLDS = (0.25, 0.5, 0.75)
# A moved circuit is maximized again if it has lost no more than this share; more costs more time.
_MOST_LOSS = 1e-5
# In a stiff circuit the rates fall into two clear groups, on either side of these slownesses.
_STIFF_FAST, _STIFF_SLOW = 0.25, 0.4
# Its move may leave a cusp, which the local phase finds again; so it need keep only this share.
_STIFF_LEAST_SHARE = 0.8


def moved_to_floor(problem: Problem, found: Candidate) -> Candidate:
    """Return the local maximum at the floor if that is better, else `found`."""
    if is_stiff_under_budget(problem, found.rates):
        slowed = maximize_locally(problem, _stiff_circuit_at_floor(problem, found))
        return slowed if slowed.score >= found.score else maximize_locally(problem, found)
    start = near_floor(problem, found)
    if start is found or start.score < found.score * (1 - _MOST_LOSS):
        return found
    slowed = maximize_locally(problem, start)
    return slowed if slowed.least_equal_score > found.score else found


def near_floor(problem: Problem, found: Candidate) -> Candidate:
    """Return a slow circuit with λ at about twice the floor, or any other circuit as it is."""
    space, relaxation = problem.space, float(relaxation_rate(found.rates))
    if not 1.01 * problem.floor < relaxation < _SLOW * found.rates.max():
        return found
    slowness = _slowness(found.rates, relaxation)
    groupings = (slowness > threshold for threshold in _SLOWNESS_THRESHOLDS)
    exponents = np.vstack([np.minimum(slowness, 1), *groupings])
    rates = space.project(found.rates * (2 * problem.floor / relaxation) ** exponents)
    if problem.constraints.max_dissipation is not None:
        rates = energy_budget.repaired_to_budget(space, rates, problem.constraints.max_dissipation)
    return problem.best_of(rates)


def _stiff_circuit_at_floor(problem: Problem, found: Candidate) -> Candidate:
    """Put a stiff circuit's slow rates at the floor, and its fast ones at their upper bounds."""
    space, relaxation = problem.space, relaxation_rate(found.rates)
    slowness = _slowness(found.rates, relaxation)
    slowed = found.rates * (1.05 * problem.floor / relaxation) ** (slowness > _STIFF_SLOW)
    raised = np.where(slowness < _STIFF_FAST, space.high, slowed)
    rates = space.project(np.stack([raised, slowed]))
    rates = energy_budget.repaired_to_budget(space, rates, problem.constraints.max_dissipation or 0)
    scores = problem.score(rates)
    usable = np.flatnonzero(scores > _STIFF_LEAST_SHARE * found.score)
    return Candidate(float(scores[usable[0]]), rates[usable[0]]) if len(usable) else found


def _slowness(rates: Floats, relaxation: float | Floats) -> Floats:
    return np.asarray(np.log(rates / rates.max()) / np.log(relaxation / rates.max()))
