"""The phases of the search, in order.

1. Global: differential evolution, or under an energy budget evolution strategies, give a few
   starting circuits.
2. Local: each is maximized roughly. Differential evolution then looks for further maxima near the
   best. The highest few that differ are maximized to full precision.
3. Finishing: the best is moved to the floor under λ if that gains, snapped to exact zeros, ties and
   bounds, and put in the reported orientation.
"""

import numpy as np

from infodyn.circuit.relabelling import RATE_PERMUTATIONS
from infodyn.circuit.spectrum import rough_relaxation_rate
from infodyn.optima.search import energy_budget
from infodyn.optima.search.finishing_phase.lambda_floor import moved_to_floor, near_floor
from infodyn.optima.search.finishing_phase.orientation import oriented
from infodyn.optima.search.finishing_phase.snapping import snapped
from infodyn.optima.search.global_phase.differential_evolution import (
    search_all_patterns,
    search_nearby,
)
from infodyn.optima.search.global_phase.evolution_strategy import search_under_budget
from infodyn.optima.search.local_phase.smooth_maximization import ROUGH, maximize_locally, refine
from infodyn.optima.search.problem import Candidate, PairedCandidate, Problem
from infodyn.optima.search.symmetry import symmetries

# How many circuits are maximized locally: from the evolution strategies, from near the best
# maximum, and to full precision. Each one more costs a local maximization, and may avoid a miss.
_STARTS_UNDER_BUDGET = 4
_NEARBY_STARTS = 5
_REFINED_MAXIMA = 3

# Starts count as the same if no ln(rate/λ) differs by more than the first, or for those near the
# best maximum no rate by more than the second share. Less spends the starts on one maximum.
_SAME_LOG_RATES = 0.4
_SAME_NEARBY_RATES = 0.1
# In that comparison rate/λ is clipped to this range: slower rates hardly matter, and faster ones
# differ only in how near λ is to its floor.
_COMPARED_RATES = (0.03, 30)

# Shares of a score. A rough maximum further behind the best than the first is not refined, and one
# within the second of the last counts as the same. Smaller first or larger second values save
# time, and risk skipping the true maximum.
_MOST_BEHIND, _SAME_SCORE = 0.02, 1e-6
# Evolution strategies end closer to their maxima, so refining changes less.
_MOST_BEHIND_UNDER_BUDGET, _SAME_SCORE_UNDER_BUDGET = 3e-4, 1e-5


def find_best(problem: Problem, seed: int = 0, effort: int = 1) -> Candidate:
    """Return the best circuit found. More `effort` or another `seed` serves to check the search."""
    with np.errstate(all="ignore"):  # Circuits with no λ are expected, and score −inf.
        if len(problem.space.free) == 0:
            return problem.best_of(problem.space.high[None])
        maxima = _rough_maxima(problem, np.random.default_rng(seed), effort)
        best = problem.best_of(np.array([found.rates for found in _refined(maxima, effort)]))
        if best.score < 0:
            return best
        return oriented(problem, snapped(problem, moved_to_floor(problem, best)))


def _has_smooth_budget(problem: Problem) -> bool:
    """With a rate held at 0 the dissipation is 0 or infinite, and differential evolution serves."""
    return problem.constraints.max_dissipation is not None and bool(problem.space.high.all())


def _rough_maxima(problem: Problem, rng: np.random.Generator, effort: int) -> list[PairedCandidate]:
    budget = problem.constraints.max_dissipation
    if budget is not None and _has_smooth_budget(problem):
        return _maximized_roughly(_starts_under_budget(problem, budget, rng, effort))
    maxima = _maximized_roughly(search_all_patterns(problem, rng, effort))
    best = max(maxima, key=lambda maximum: maximum.candidate.score)
    return maxima + _maximized_roughly(_nearby_starts(best, rng, effort))


def _maximized_roughly(starts: list[PairedCandidate]) -> list[PairedCandidate]:
    return [
        PairedCandidate(problem, maximize_locally(problem, start, ROUGH))
        for problem, start in starts
    ]


def _starts_under_budget(
    problem: Problem, budget: float, rng: np.random.Generator, effort: int
) -> list[PairedCandidate]:
    """Return the best few of the evolution strategies' circuits that differ, relabellings aside."""
    circuits = problem.space.scaled_to_bounds(search_under_budget(problem, budget, rng, effort))
    in_units_of_lambda = circuits / rough_relaxation_rate(circuits)[:, None]
    log_rates = np.log(np.clip(in_units_of_lambda, *_COMPARED_RATES))
    chosen = [0]
    for index, circuit in enumerate(log_rates):
        relabelled = circuit[RATE_PERMUTATIONS[symmetries(problem)]]
        if np.abs(log_rates[chosen, None] - relabelled).max(axis=-1).min() > _SAME_LOG_RATES:
            chosen.append(index)
    distinct = circuits[chosen[: _STARTS_UNDER_BUDGET * effort]]
    repaired = energy_budget.repaired_to_budget(problem.space, distinct, budget)
    starts = [problem.best_of(rates[None]) for rates in repaired]
    return [
        PairedCandidate(problem, max(start, near_floor(problem, start), key=lambda one: one.score))
        for start in starts
    ]


def _nearby_starts(
    maximum: PairedCandidate, rng: np.random.Generator, effort: int
) -> list[PairedCandidate]:
    """Return starts near a maximum that differ from it and from each other.

    Rates are compared in sorted order, so that relabellings count as the same.
    """
    problem, known = maximum
    chosen = [known.rates]
    for rates in search_nearby(problem, known.rates, rng, effort):
        is_close = np.isclose(np.sort(chosen), np.sort(rates), rtol=_SAME_NEARBY_RATES, atol=0)
        if not is_close.all(axis=1).any():
            chosen.append(rates)
    starts = chosen[1:][: _NEARBY_STARTS * effort]
    return [PairedCandidate(problem, problem.best_of(rates[None])) for rates in starts]


def _refined(maxima: list[PairedCandidate], effort: int) -> list[Candidate]:
    """Take the highest few distinct maxima to full precision."""
    most_behind, same_score = _MOST_BEHIND, _SAME_SCORE
    if _has_smooth_budget(maxima[0].problem):
        most_behind, same_score = _MOST_BEHIND_UNDER_BUDGET, _SAME_SCORE_UNDER_BUDGET
    refined: list[Candidate] = []
    best, last_score_of_pair = -np.inf, np.full(4, np.nan)
    for problem, found in sorted(maxima, key=lambda one: one.candidate.score, reverse=True):
        if len(refined) == effort * _REFINED_MAXIMA or found.score < best - most_behind * abs(best):
            break
        pair = 0 if problem.start_pair is None else problem.start_pair
        if not np.isclose(found.score, last_score_of_pair[pair], rtol=same_score, atol=0):
            refined.append(refine(problem, found))
            best, last_score_of_pair[pair] = max(best, refined[-1].score), found.score
    return refined
