"""The phases of the search, put together."""

import numpy as np

from infodyn.circuit.relabelling import RATE_PERMUTATIONS
from infodyn.circuit.spectrum import rough_relaxation_rate
from infodyn.optima import budget
from infodyn.optima.floor import down_to_floor, near_floor
from infodyn.optima.islands import explore, revisit
from infodyn.optima.orientation import oriented, symmetries
from infodyn.optima.polish import ROUGH, finish, polish
from infodyn.optima.problem import Candidate, Problem, Trail, height
from infodyn.optima.swarms import swarm
from infodyn.optima.tidy import tidy

_FINALISTS = 3
_NEIGHBOURS = 5
_STARTS = 4
_SAME_SHAPE = 0.4
# Shares of a score: too far behind to catch up, and too close to be another peak.
_HOPELESS = 0.02
_SAME_PEAK = 1e-6
# Swarms end close to their peaks, so less is left to gain.
_HOPELESS_AFTER_SWARMS = 3e-4
_SAME_PEAK_AFTER_SWARMS = 1e-5


def highest_peak(problem: Problem, seed: int = 0, effort: int = 1) -> Candidate:
    """Return the best circuit found. More `effort` or another `seed` serves to check the search."""
    with np.errstate(all="ignore"):  # Circuits with no λ are expected, and score −inf.
        if len(problem.space.free) == 0:
            return problem.best_of(problem.space.high[None])
        trails = _rough_peaks(problem, np.random.default_rng(seed), effort)
        winner = problem.best_of(np.array([found.rates for found in _finalists(trails, effort)]))
        if winner.score < 0:
            return winner
        return oriented(problem, tidy(problem, down_to_floor(problem, winner)))


def _suits_swarms(problem: Problem) -> bool:
    """Tell whether the cost is smooth. With a rate held at 0, it is either nothing or infinite."""
    return problem.constraints.max_dissipation is not None and bool(problem.space.high.all())


def _climbed(trails: list[Trail]) -> list[Trail]:
    return [(problem, polish(problem, start, ROUGH)) for problem, start in trails]


def _rough_peaks(problem: Problem, rng: np.random.Generator, effort: int) -> list[Trail]:
    """Explore and climb, then look round the highest peak and climb again."""
    limit = problem.constraints.max_dissipation
    if limit is not None and _suits_swarms(problem):
        return _climbed(_thrifty_starts(problem, limit, rng, effort))
    trails = _climbed(explore(problem, rng, effort))
    return trails + _climbed(_neighbours(max(trails, key=height), rng, effort))


def _thrifty_starts(
    problem: Problem, limit: float, rng: np.random.Generator, effort: int
) -> list[Trail]:
    """Return the best few of the swarms' circuits that differ, mirror images aside."""
    circuits = problem.space.sped_up(swarm(problem, limit, rng, effort))
    # Rates far below λ hardly matter, and those far above it differ only in how near the floor is.
    shapes = np.log(np.clip(circuits / rough_relaxation_rate(circuits)[:, None], 0.03, 30))
    chosen = [0]
    for index, shape in enumerate(shapes):
        images = shape[RATE_PERMUTATIONS[symmetries(problem)]]
        if np.abs(shapes[chosen, None] - images).max(axis=-1).min() > _SAME_SHAPE:
            chosen.append(index)
    eased = budget.eased_to_budget(problem.space, circuits[chosen[: _STARTS * effort]], limit)
    starts = [problem.best_of(rates[None]) for rates in eased]
    return [
        (problem, max(start, near_floor(problem, start), key=lambda found: found.score))
        for start in starts
    ]


def _neighbours(trail: Trail, rng: np.random.Generator, effort: int) -> list[Trail]:
    """Return starts near a peak that differ from it and from each other, mirror images aside."""
    problem, peak = trail
    chosen = [peak.rates]
    for rates in revisit(problem, peak.rates, rng, effort):
        if not np.isclose(np.sort(chosen), np.sort(rates), rtol=0.1, atol=0).all(axis=1).any():
            chosen.append(rates)
    return [(problem, problem.best_of(rates[None])) for rates in chosen[1:][: _NEIGHBOURS * effort]]


def _finalists(trails: list[Trail], effort: int) -> list[Candidate]:
    """Polish the highest few distinct peaks to full precision."""
    finalists: list[Candidate] = []
    hopeless, same_peak = _HOPELESS, _SAME_PEAK
    if _suits_swarms(trails[0][0]):
        hopeless, same_peak = _HOPELESS_AFTER_SWARMS, _SAME_PEAK_AFTER_SWARMS
    best, last = -np.inf, np.full(4, np.nan)
    for problem, found in sorted(trails, key=height, reverse=True):
        if len(finalists) == effort * _FINALISTS or found.score < best - hopeless * abs(best):
            break
        pair = 0 if problem.pair is None else problem.pair
        if not np.isclose(found.score, last[pair], rtol=same_peak, atol=0):
            finalists.append(finish(problem, found))
            best, last[pair] = max(best, finalists[-1].score), found.score
    return finalists
