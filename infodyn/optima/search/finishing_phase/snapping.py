"""Give a circuit the exact zeros, ties and bounds that it has nearly reached.

A rate within a relative tolerance of a bound is locked there, and two rates that close to each
other are tied. The other rates are then maximized again. The result is kept if it has lost no bits
beyond rounding; otherwise the next, smaller tolerance is tried. Rates that make no difference are
put at their upper bounds, so that the answer does not depend on where the search happened to leave
them.
"""

from dataclasses import replace
from itertools import combinations

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.optima.search import energy_budget
from infodyn.optima.search.budget_repair import best_within_budget
from infodyn.optima.search.local_phase.smooth_maximization import maximize_locally
from infodyn.optima.search.problem import NO_INFORMATION, Candidate, Problem
from infodyn.optima.search.space import Space

# A wide tolerance catches the ties at a flat maximum, but may tie rates that truly differ. Each
# one that fails costs a local maximization.
_TOLERANCES = (3e-3, 1e-5, 1e-9)
# The distance from a lower bound is measured against this share of λ, if the bound is less. More
# takes larger rates for 0, which costs a local maximization when it is wrong.
_ZERO_SCALE = 0.01
# A circuit is sped up only by more than this; less would only disturb its last digits.
_MIN_SPEEDUP = 1.01
# A rate this close to a number of three digits is tried as that number.
_ALL_BUT_ROUND = 1e-9


def snapped(problem: Problem, found: Candidate) -> Candidate:
    """Return the plainest circuit that is as good as `found`, or a better one."""
    if found.score < NO_INFORMATION:
        fastest = best_within_budget(problem, problem.space.high)
        return fastest if fastest.score >= 0 else _idle_rates_raised(problem, found)
    found = _idle_rates_raised(problem, _useless_rates_lowered(problem, found))
    spaces = [_locked_and_tied(problem, found.rates, tolerance) for tolerance in _TOLERANCES]
    for space in {space.free.tobytes(): space for space in spaces}.values():
        narrowed = replace(problem, space=space)
        start = narrowed.best_of(space.project(found.rates[None]))
        exact = maximize_locally(narrowed, start)
        if exact.score >= found.least_equal_score:
            # A rate may become idle only once others are exactly 0.
            return _idle_rates_raised(problem, _with_round_rates(narrowed, exact))
    return found


def _useless_rates_lowered(problem: Problem, found: Candidate) -> Candidate:
    """Put those rates below λ at their lower bounds that a search left for costing so little."""
    space = problem.space
    is_slow = (found.rates > space.low) & (found.rates < relaxation_rate(found.rates))
    groups = space.leader == space.free[is_slow[space.free], None]
    is_useless = problem.score(np.where(groups, space.low, found.rates)) >= found.least_equal_score
    rates = np.where(groups[is_useless].any(axis=0), space.low, found.rates)
    lowered = problem.best_of(rates[None])
    return lowered if lowered.score >= found.least_equal_score else found


def _idle_rates_raised(problem: Problem, found: Candidate) -> Candidate:
    """Put rates that make no difference at their upper bounds, without them setting the scale."""
    space, least_score = problem.space, found.least_equal_score
    speedups = np.unique((space.high / found.rates)[found.rates > 0])[::-1]
    faster = space.project(found.rates * speedups[speedups > _MIN_SPEEDUP, None])
    equals = np.flatnonzero(problem.score(faster) >= least_score)
    if len(equals):
        found = problem.best_of(faster[equals[:1]])
    for index in space.free:
        raised = problem.best_of(np.where(space.leader == index, space.high, found.rates)[None])
        found = raised if raised.score >= least_score else found
    return found


def _locked_and_tied(problem: Problem, rates: Floats, tolerance: float) -> Space:
    """Return the space that locks rates near a bound, and ties those near each other."""
    space = problem.space
    scale = np.maximum(space.low, _ZERO_SCALE * relaxation_rate(rates))
    at_high = rates >= space.high * (1 - tolerance)
    at_low = (rates - space.low <= tolerance * scale) & ~at_high
    is_one_way = np.isinf(energy_budget.affinity(np.where(at_low, space.low, rates)))
    if problem.constraints.max_dissipation is not None and is_one_way:
        at_low &= (space.low > 0) | (rates == 0)
    low, high = np.where(at_high, space.high, space.low), np.where(at_low, space.low, space.high)
    narrowed = Space.tying(space.leader, low, high)
    for first, second in combinations(narrowed.free, 2):
        if abs(rates[first] - rates[second]) <= tolerance * rates[first]:
            leader = np.where(narrowed.leader == second, narrowed.leader[first], narrowed.leader)
            tied = Space.tying(leader, low, high)
            narrowed = tied if (tied.low <= tied.high).all() else narrowed
    return narrowed


def _with_round_rates(problem: Problem, found: Candidate) -> Candidate:
    """Round each rate that is all but a short decimal, such as 0.5."""
    for index in problem.space.free:
        short = float(f"{found.rates[index]:.3g}")
        if abs(short - found.rates[index]) <= _ALL_BUT_ROUND * short:
            rates = np.where(problem.space.leader == index, short, found.rates)
            rounded = problem.best_of(problem.space.project(rates[None]))
            found = rounded if rounded.score >= found.least_equal_score else found
    return found
