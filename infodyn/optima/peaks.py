"""The phases of the search, put together."""

import numpy as np

from infodyn.optima import budget, thrift
from infodyn.optima.floor import down_to_floor
from infodyn.optima.islands import explore, revisit
from infodyn.optima.orientation import oriented
from infodyn.optima.polish import ROUGH, polish
from infodyn.optima.problem import Candidate, Problem, Trail, height
from infodyn.optima.tidy import tidy

_FINALISTS = 3
_FINALISTS_UNDER_BUDGET = 2
_NEIGHBOURS = 5
_AMPLE_BUDGET = 2.0
# Shares of a score: too far behind to catch up, and too close to be another peak.
_HOPELESS = 0.02
_SAME_PEAK = 1e-6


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


def _climbed(trails: list[Trail]) -> list[Trail]:
    return [(problem, polish(problem, start, ROUGH)) for problem, start in trails]


def _rough_peaks(problem: Problem, rng: np.random.Generator, effort: int) -> list[Trail]:
    """Explore and climb, then look round the highest peak and climb again."""
    limit = problem.constraints.max_dissipation
    if limit is None or limit < budget.EQUILIBRIUM_BELOW:
        trails = _climbed(explore(problem, rng, effort))
        return trails + _climbed(_neighbours(max(trails, key=height), rng, effort))
    trails = _climbed(thrift.first_starts(problem, limit, rng, effort))
    trails.sort(key=height, reverse=True)
    with_seldom = [trail for trail in trails if thrift.seldom_states(trail[1])]
    starts = thrift.rewired_starts(*with_seldom[0], limit) if with_seldom else []
    if limit >= _AMPLE_BUDGET or not thrift.seldom_states(trails[0][1]):
        starts += _neighbours(trails[0], rng, effort)
    return trails + _climbed(starts)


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
    has_budget = trails[0][0].constraints.max_dissipation is not None
    most = effort * (_FINALISTS_UNDER_BUDGET if has_budget else _FINALISTS)
    best, last = -np.inf, np.full(4, np.nan)
    for problem, found in sorted(trails, key=height, reverse=True):
        if len(finalists) == most or found.score < best - _HOPELESS * abs(best):
            break
        pair = 0 if problem.pair is None else problem.pair
        if not np.isclose(found.score, last[pair], rtol=_SAME_PEAK, atol=0):
            finalists.append(polish(problem, found))
            best, last[pair] = max(best, finalists[-1].score), found.score
    return finalists
