"""The last phase: give a circuit the exact zeros, ties and bounds that it has nearly reached."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.optima import budget
from infodyn.optima.polish import finish
from infodyn.optima.problem import Candidate, Problem
from infodyn.optima.space import Space

_CLOSENESSES = (3e-3, 1e-5, 1e-9)
_NO_INFORMATION = 1e-22
_NUDGES = np.outer([1, -1], 0.5 ** np.arange(0, 6, 1.5)).ravel()


def tidy(problem: Problem, found: Candidate) -> Candidate:
    """Return the plainest circuit that is as good as `found`, or a better one."""
    if found.score < _NO_INFORMATION:
        fastest = problem.best_of(problem.space.high[None])
        return fastest if fastest.score >= 0 else _idle_rates_raised(problem, found)
    found = _idle_rates_raised(problem, settle(problem, found))
    spaces = [_space_near(problem, found.rates, closeness) for closeness in _CLOSENESSES]
    for space in {space.free.tobytes(): space for space in spaces}.values():
        narrowed = replace(problem, space=space)
        rates = narrowed.space.confine(found.rates[None])
        snapped = settle(narrowed, finish(narrowed, narrowed.best_of(rates)))
        if snapped.score >= found.par:
            return _shortened(narrowed, snapped)
    return found


def settle(problem: Problem, found: Candidate) -> Candidate:
    """Move one rate at a time by ever smaller steps, to reach the very tip of a cusp."""
    # One rate alone cannot move along the edge of a budget.
    if problem.constraints.max_dissipation is not None or found.score == 0:
        return found
    space = problem.space
    inner = [i for i in space.free if space.low[i] < found.rates[i] < space.high[i]]
    moves = (np.eye(8)[inner, None] * _NUDGES[:, None]).reshape(-1, 8)
    size = 1e-5
    for _ in range(24 if inner else 0):
        moved = problem.best_of(space.confine(found.rates * (1 + size * moves)))
        gain = (moved.score - found.score) / abs(found.score)
        found = moved if gain > 1e-13 else found
        size /= 3 if gain > 1e-11 else 60
        if size < 1e-14:
            break
    return found


def _idle_rates_raised(problem: Problem, found: Candidate) -> Candidate:
    """Put rates that make no difference at their upper bounds, without them setting the scale."""
    space, par = problem.space, found.par
    speedups = np.unique((space.high / found.rates)[found.rates > 0])[::-1]
    faster = space.confine(found.rates * speedups[speedups > 1.01, None])
    equals = np.flatnonzero(problem.score(faster) >= par)
    if len(equals):
        found = problem.best_of(faster[equals[:1]])
    for index in space.free:
        raised = problem.best_of(np.where(space.leader == index, space.high, found.rates)[None])
        found = raised if raised.score >= par else found
    return found


def _space_near(problem: Problem, rates: Floats, closeness: float) -> Space:
    """Return the space that locks rates near a bound, and ties those near each other."""
    space = problem.space
    scale = np.where(space.low > 0, space.low, 0.01 * relaxation_rate(rates))
    at_high = rates >= space.high * (1 - closeness)
    at_low = (rates - space.low <= closeness * scale) & ~at_high
    is_one_way = np.isinf(budget.affinity(np.where(at_low, space.low, rates)))
    if problem.constraints.max_dissipation is not None and is_one_way:
        at_low &= (space.low > 0) | (rates == 0)
    low, high = np.where(at_high, space.high, space.low), np.where(at_low, space.low, space.high)
    narrowed = Space.tying(space.leader, low, high)
    for first, second in combinations(narrowed.free, 2):
        if abs(rates[first] - rates[second]) <= closeness * rates[first]:
            leader = np.where(narrowed.leader == second, narrowed.leader[first], narrowed.leader)
            tied = Space.tying(leader, low, high)
            narrowed = tied if (tied.low <= tied.high).all() else narrowed
    return narrowed


def _shortened(problem: Problem, found: Candidate) -> Candidate:
    """Round each rate that is all but a short decimal, such as ½."""
    for index in problem.space.free:
        short = float(f"{found.rates[index]:.3g}")
        if abs(short - found.rates[index]) <= 1e-9 * short:
            rates = np.where(problem.space.leader == index, short, found.rates)
            rounded = problem.best_of(problem.space.confine(rates[None]))
            found = rounded if rounded.score >= found.par else found
    return found
