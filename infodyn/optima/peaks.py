"""The phases of the search, put together."""

import numpy as np

from infodyn.circuit.spectrum import relaxation_rate
from infodyn.optima import budget
from infodyn.optima.islands import explore, revisit
from infodyn.optima.orientation import oriented
from infodyn.optima.polish import ROUGH, polish
from infodyn.optima.problem import Candidate, Problem, Trail
from infodyn.optima.tidy import tidy

_FINALISTS = 3
_NEIGHBOURS = 5
_SLOW = 1e-2
# Shares of a score: too far behind to catch up, and too close to be another peak.
_HOPELESS = 0.02
_SAME_PEAK = 1e-6


def highest_peak(problem: Problem, seed: int = 0, effort: int = 1) -> Candidate:
    """Return the best circuit found. More `effort` or another `seed` serves to check the search."""
    with np.errstate(all="ignore"):  # Circuits with no λ are expected, and score −inf.
        if len(problem.space.free) == 0:
            return problem.best_of(problem.space.high[None])
        rng = np.random.default_rng(seed)
        trails = _climbed(explore(problem, rng, effort))
        trails += _climbed(_neighbours(max(trails, key=_height), rng, effort))
        winner = problem.best_of(np.array([found.rates for found in _finalists(trails, effort)]))
        if winner.score < 0:
            return winner
        return oriented(problem, tidy(problem, _down_to_floor(problem, winner)))


def _height(trail: Trail) -> float:
    return trail[1].score


def _climbed(trails: list[Trail]) -> list[Trail]:
    return [(problem, polish(problem, start, ROUGH)) for problem, start in trails]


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
    best, last = -np.inf, np.full(4, np.nan)
    for problem, found in sorted(trails, key=_height, reverse=True):
        if len(finalists) == _FINALISTS * effort or found.score < best - _HOPELESS * abs(best):
            break
        pair = 0 if problem.pair is None else problem.pair
        if not np.isclose(found.score, last[pair], rtol=_SAME_PEAK, atol=0):
            finalists.append(polish(problem, found))
            best, last[pair] = max(best, finalists[-1].score), found.score
    return finalists


def _down_to_floor(problem: Problem, found: Candidate) -> Candidate:
    """Jump to the floor under λ if that pays: the slope towards it is too faint to follow."""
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
    start = problem.best_of(rates)
    slowed = polish(problem, start) if start.score > found.score * (1 - 1e-5) else found
    return slowed if slowed.par > found.score else found
