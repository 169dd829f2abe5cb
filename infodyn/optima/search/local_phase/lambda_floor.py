"""Move a circuit straight to the floor under λ, where ever slower circuits are slightly better.

The gradient towards the floor is too small to follow, so the move is made in one step. Each rate k
has a *slowness* σ = ln(k/k_max)/ln(λ/k_max): 0 for the fastest rate, and 1 for a rate equal to λ.
The slow rates are multiplied by about floor/λ, and the fast ones stay.
"""

import numpy as np

from infodyn.circuit.spectrum import relaxation_rate
from infodyn.optima.search.budget_repair import best_within_budget
from infodyn.optima.search.problem import Candidate, Problem

# The move is tried if λ is below this share of the fastest rate. More tries it in vain more often.
_SLOW = 0.05
# Rates above each of these slownesses are tried as the slow ones. Each adds circuits to a batch.
_SLOWNESS_THRESHOLDS = (0.25, 0.5, 0.75)
# The multiples of the floor at which λ is aimed. The nearer gains more, but may land under it.
_AIMS = np.array([1.02, 2])


def slowed_if_better(problem: Problem, found: Candidate) -> Candidate:
    """Return the circuit with λ near the floor if that gains, and else `found`."""
    space, relaxation = problem.space, float(relaxation_rate(found.rates))
    fastest = found.rates.max()
    if not _AIMS[0] * problem.floor < relaxation < _SLOW * fastest:
        return found
    slowness = np.log(found.rates / fastest) / np.log(relaxation / fastest)
    groupings = (slowness > threshold for threshold in _SLOWNESS_THRESHOLDS)
    exponents = np.vstack([np.minimum(slowness, 1), *groupings])
    factors = (_AIMS[:, None, None] * problem.floor / relaxation) ** exponents
    rates = space.project(found.rates * factors.reshape(-1, 8))
    has_budget = problem.constraints.max_dissipation is not None
    slowed = best_within_budget(problem, rates) if has_budget else problem.best_of(rates)
    return slowed if slowed.least_equal_score > found.score else found
