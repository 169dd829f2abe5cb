"""Compass search: reach the very tip of a cusp, which a gradient method stops just short of.

Each rate that is not on a bound is multiplied, alone, by 1 ± h·f for a few fractions f. The best
move is taken if it gains, and h shrinks: slowly after a gain, and fast otherwise. Near a cusp the
bits change as the square root of the distance, so an error of 1e-12 in a rate still shows.
"""

import numpy as np

from infodyn.optima.search.problem import Candidate, Problem

# The fractions f, with both signs. Together they span the factor by which h shrinks.
_STEP_FRACTIONS = np.outer([1, -1], 0.5 ** np.arange(0, 6, 1.5)).ravel()
# h runs from the precision of the local phase down to rounding. Each iteration costs one batch.
_FIRST_STEP, _LAST_STEP, _MOST_ITERATIONS = 1e-5, 1e-14, 24
# Shrinking faster saves iterations, and may leave h too small to cover the distance that remains.
_SHRINK_AFTER_GAIN, _SHRINK_OTHERWISE = 3, 60
# Relative gains. A move that gains less than the first would follow rounding error, and only one
# that gains more than the second counts as a gain for shrinking h.
_LEAST_GAIN, _CLEAR_GAIN = 1e-13, 1e-11


def compass_search(problem: Problem, found: Candidate) -> Candidate:
    """Return the best circuit that moves of one rate at a time reach from `found`."""
    # One rate alone cannot move along the edge of a budget.
    if problem.constraints.max_dissipation is not None or found.score == 0:
        return found
    space = problem.space
    interior = [i for i in space.free if space.low[i] < found.rates[i] < space.high[i]]
    directions = (np.eye(8)[interior, None] * _STEP_FRACTIONS[:, None]).reshape(-1, 8)
    step = _FIRST_STEP
    for _ in range(_MOST_ITERATIONS if interior else 0):
        moved = problem.best_of(space.project(found.rates * (1 + step * directions)))
        gain = (moved.score - found.score) / abs(found.score)
        found = moved if gain > _LEAST_GAIN else found
        step /= _SHRINK_AFTER_GAIN if gain > _CLEAR_GAIN else _SHRINK_OTHERWISE
        if step < _LAST_STEP:
            break
    return found
