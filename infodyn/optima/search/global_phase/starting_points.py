"""Where the evolution strategies start: at random, or at variations of the best circuits so far.

Both functions return logarithms of rates, of shape (runs, 8), that may lie outside the bounds.
"""

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.circuit.relabelling import RATE_PERMUTATIONS
from infodyn.circuit.spectrum import rough_relaxation_rate
from infodyn.optima.search.global_phase.penalized_objective import PenalizedObjective

# The span of ln(rate) within a random circuit is drawn from this range. More reaches stiffer
# circuits, and samples the ordinary ones more thinly.
_SPANS = (2, 20)
# Optima have many rates at their lower bound. So in this share of the circuits, each rate has this
# chance to start this much lower in ln(rate). A run seldom raises such a rate again.
_SHARE_WITH_LOW_RATES, _CHANCE_OF_LOW_RATE, _LOW_RATE_DEPTH = 0.4, 0.45, 10
# The smallest upper bound may set the scale of the best circuit. So half of the circuits start at
# most this far above it, in ln(rate); less would leave out the stiff ones.
_MAX_ABOVE_SMALLEST_BOUND = 10

# The chances that a variation is relabelled, has one rate drawn anew, or has one rate slowed. Each
# finds maxima that the others miss; slowing finds the nearest.
_CHANCES_OF_CHANGE = (0.35, 0.2, 0.45)
# The ranges of ln(rate/λ) to which the slowest rates are raised, so that they affect the bits, and
# of a new rate. Wider ones are sampled more thinly.
_RAISED_TO, _NEW_RATES = (-10, -3), (-4, 8)
# A rate above this ln(rate/λ) may be slowed, by so much. Slowing a slower one changes too little.
_SLOWED_ABOVE, _SLOWED_BY = -3, (0.2, 1.5)


def random_circuits(objective: PenalizedObjective, rng: np.random.Generator) -> Floats:
    """Draw circuits whose rates may be many decades apart."""
    count, high = len(objective.tau), objective.problem.space.high
    is_low = rng.random((count, 8)) < _CHANCE_OF_LOW_RATE
    is_low &= rng.random((count, 1)) < _SHARE_WITH_LOW_RATES
    depth = rng.uniform(*_SPANS, (count, 1)) * rng.random((count, 8)) + _LOW_RATE_DEPTH * is_low
    lowered_ceiling = np.log(high[high > 0].min()) + _MAX_ABOVE_SMALLEST_BOUND
    ceiling = np.where(rng.random((count, 1)) < 0.5, lowered_ceiling, 0)
    fastest = np.minimum(objective.log_rates(high), ceiling)
    return np.asarray(fastest - depth + depth.min(axis=1, keepdims=True))


def variations(objective: PenalizedObjective, circuits: Floats, rng: np.random.Generator) -> Floats:
    """Draw from `circuits` (n, 8), and change each in one way."""
    count, high = len(objective.tau), objective.problem.space.high
    rows = np.arange(count)
    parents = circuits[rng.integers(len(circuits), size=count)]
    log_lambda = np.log(np.fmax(rough_relaxation_rate(parents), objective.problem.floor))[:, None]
    relative = np.log(parents) - log_lambda
    relative = np.maximum(relative, rng.uniform(*_RAISED_TO, (count, 1)))

    relabelled = relative[rows[:, None], RATE_PERMUTATIONS[rng.integers(1, 4, size=count)]]
    redrawn, slowed = relative.copy(), relative.copy()
    redrawn[rows, rng.integers(8, size=count)] = rng.uniform(*_NEW_RATES, count)
    slowed_rate = (rng.random((count, 8)) * (relative > _SLOWED_ABOVE)).argmax(axis=1)
    slowed[rows, slowed_rate] -= rng.uniform(*_SLOWED_BY, count)
    change = rng.choice(3, size=count, p=_CHANCES_OF_CHANGE)
    varied = log_lambda + np.stack([relabelled, redrawn, slowed])[change, rows]

    # Half are scaled to fit under the upper bounds; the others will be clipped to them.
    overshoot = (varied[:, high > 0] - np.log(high[high > 0])).max(axis=1, keepdims=True)
    return np.asarray(varied - overshoot * (rng.random((count, 1)) < 0.5))
