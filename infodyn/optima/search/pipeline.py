"""The phases of the search, in order.

1. Global: many evolution strategies give a few circuits that may lie near the highest maximum.
2. Local: those that differ are maximized to full precision. Two kinds of maximum close to the best
   are then looked for: its rates in another order, and the resonance of a rare state. Under a
   budget, the resonances of the two-state switches are tried as well.
3. Finishing: the best is snapped to exact zeros, ties and bounds, and put in the reported
   orientation.
"""

from collections.abc import Iterable

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.circuit.relabelling import RATE_PERMUTATIONS
from infodyn.circuit.spectrum import relaxation_rate, rough_relaxation_rate
from infodyn.optima.search.feasible_set import Indices
from infodyn.optima.search.finishing import orient, snap
from infodyn.optima.search.global_search import search_globally
from infodyn.optima.search.local_search import maximize_locally, try_lambda_floor
from infodyn.optima.search.nearby_maxima import (
    rearrangements,
    search_resonances,
    two_state_switches,
)
from infodyn.optima.search.problem import Candidate, Problem, repair_budget

# This many circuits at most are maximized locally: from the evolution strategies, and of the
# rearrangements. Each costs time, and may avoid a miss.
_GLOBAL_STARTS, _REARRANGED_STARTS = 3, 3
# A start is repaired to keep the budget, unless that loses this share of its bits. A repair that
# loses more may lead to another maximum; with none, the local phase may not reach the budget.
_MAX_REPAIR_LOSS = 0.02
# Circuits count as the same if no ln(rate/λ) differs by more than this. Less spends the starts on
# one maximum; more takes neighbouring maxima for one.
_SAME_LOG_RATES = 0.025
# In that comparison rate/λ is clipped to this range: slower rates hardly matter, and faster ones
# differ only in how near λ is to its floor.
_COMPARED_RATES = (0.03, 30)


def find_best(problem: Problem, seed: int = 0, effort: int = 1) -> Candidate:
    """Return the best circuit found. More `effort` or another `seed` serves to check the search."""
    rng = np.random.default_rng(seed)
    with np.errstate(all="ignore"):  # Circuits with no λ are expected, and score −inf.
        if len(problem.space.free) == 0:
            return problem.best_of(problem.space.high[None])
        circuits = _deduplicate(search_globally(problem, rng, effort), RATE_PERMUTATIONS)
        maxima = _local_maxima(problem, circuits[: _GLOBAL_STARTS * effort])
        best = _best(maxima)
        if best.score < 0:
            return best
        circuits = np.vstack([best.rates, rearrangements(problem, best.rates)])
        circuits = _deduplicate(circuits, RATE_PERMUTATIONS[:1])[1:]
        maxima += _local_maxima(problem, circuits[: _REARRANGED_STARTS * effort])
        if problem.constraints.max_dissipation is not None:
            maxima += two_state_switches(problem)
        maxima += _local_maxima(problem, search_resonances(problem, maxima, rng))
        return orient(problem, snap(problem, _best(maxima)))


def _local_maxima(problem: Problem, circuits: Iterable[Floats]) -> list[Candidate]:
    """Return the local maximum near each circuit. The circuits may be slightly over the budget."""
    maxima = []
    for rates in circuits:
        start = repaired = try_lambda_floor(problem, repair_budget(problem, rates))
        if repaired.score < _bits_before_repair(problem, rates) * (1 - _MAX_REPAIR_LOSS):
            # The repair has left a cusp. The local phase can restore the budget along it.
            start = problem.best_of(problem.space.project(rates[None]))
        maximum = _best([repaired, maximize_locally(problem, start)])
        maxima.append(try_lambda_floor(problem, maximum))
    return maxima


def _bits_before_repair(problem: Problem, rates: Floats) -> float:
    """Return a circuit's bits, whatever it dissipates. With no budget nothing is repaired: −inf."""
    if problem.constraints.max_dissipation is None:
        return -np.inf
    relaxation = np.fmax(relaxation_rate(rates[None]), problem.floor)
    return float(problem.start_and_bits(rates[None], problem.tau / relaxation)[1][0])


def _best(maxima: list[Candidate]) -> Candidate:
    return max(maxima, key=lambda maximum: maximum.score)


def _deduplicate(circuits: Floats, relabellings: Indices) -> Floats:
    """Leave out each circuit that one of these permutations makes like an earlier one."""
    in_units_of_lambda = circuits / rough_relaxation_rate(circuits)[:, None]
    log_rates = np.log(np.clip(in_units_of_lambda, *_COMPARED_RATES))
    chosen = [0]
    for index, circuit in enumerate(log_rates):
        distances = np.abs(log_rates[chosen, None] - circuit[relabellings]).max(axis=-1)
        if distances.min() > _SAME_LOG_RATES:
            chosen.append(index)
    return circuits[chosen]
