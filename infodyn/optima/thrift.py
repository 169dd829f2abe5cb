"""Starts for a search under an energy budget.

Near equilibrium all slow two-state switches score alike, and that plateau swallows whole islands.
The peaks that rise from it are narrow: they spend the budget on a state that is seldom visited,
and often sit on a double eigenvalue.
"""

import numpy as np

from infodyn.circuit.network import SOURCES, TARGETS, Floats
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.circuit.stationary import stationary
from infodyn.optima import budget
from infodyn.optima.floor import near_floor
from infodyn.optima.islands import Leash, explore
from infodyn.optima.polish import ON_CUSP, ROUGH, polish
from infodyn.optima.problem import Candidate, Problem, Trail, height

# Crowdings that keep the second mode within about 2.6 and 50 times λ.
_CLOSE_MODES = 0.2
_DISTANT_MODES = 0.02
_SELDOM = 0.02
_FAINTEST = 0.01  # As a share of λ.
_BRIEF_STAY = 15  # An exit rate, as a multiple of λ.


def first_starts(
    problem: Problem, limit: float, rng: np.random.Generator, effort: int
) -> list[Trail]:
    """Explore on islands that are kept off the plateau, and try those on the cusp too."""

    def explored(breadth: float, leash: Leash) -> list[Trail]:
        return [
            (local, max(start, near_floor(local, start), key=lambda found: found.score))
            for local, start in explore(problem, rng, effort, breadth, leash)
        ]

    cusps = [
        (local, polish(local, start, ON_CUSP))
        for local, start in explored(0.5, Leash(_CLOSE_MODES, _FAINTEST))
    ]
    cusps.sort(key=height, reverse=True)
    return cusps[: 2 * effort] + explored(0.4, Leash(_DISTANT_MODES, min(_FAINTEST, limit / 30)))


def seldom_states(found: Candidate) -> list[int]:
    """Return the states, two at most, that an informative circuit hardly ever is in."""
    occupancy = stationary(found.rates)
    rarest = np.argsort(occupancy)[:2].tolist() if found.score > 0 else []
    return [state for state in rarest if occupancy[state] < _SELDOM]


def rewired_starts(problem: Problem, peak: Candidate, limit: float) -> list[Trail]:
    """Give each seldom visited state another role: turned round, left slowly, or left soon."""
    relaxation = relaxation_rate(peak.rates)

    def start(rates: Floats) -> Candidate:
        confined = problem.space.confine(rates[None])
        return problem.best_of(budget.eased_to_budget(problem.space, confined, limit))

    starts = []
    for state in seldom_states(peak):
        exits, entries = np.flatnonzero(state == SOURCES), np.flatnonzero(state == TARGETS)
        turned = peak.rates.copy()
        turned[exits], turned[entries] = turned[exits[::-1]], turned[entries[::-1]]
        slow, brief = np.maximum([peak.rates, peak.rates], _FAINTEST * relaxation)
        slow[exits] = relaxation / 2
        brief[exits] *= _BRIEF_STAY * relaxation / brief[exits].sum()
        brief[entries] = np.maximum(_FAINTEST * brief[exits][::-1], peak.rates[entries])
        starts += [
            start(turned),
            polish(problem, start(slow), ON_CUSP),
            polish(problem, start(brief), ROUGH),
        ]
    return [(problem, found) for found in starts]
