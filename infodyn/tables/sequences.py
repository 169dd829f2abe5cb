"""Group-wise operations on columns: steps, duplicates, and tests for clock-like values."""

from typing import Literal

import numpy as np
import pandas as pd

from infodyn.circuit.network import Floats
from infodyn.traces.data import Flags, Indices

# Fewer steps than the first may be even by chance; fewer than the second may rise, or sort evenly.
_MIN_EVEN_STEPS, _MIN_RISING_STEPS = 4, 8
# A clock is even if this share of its steps is this near to the usual one; the others are gaps.
_EVEN_SHARE, _EVEN_TOLERANCE = 0.7, 0.1
# Where two cells share a name, a clock stands still at every other step.
_MIN_MOVING_SHARE = 0.4


def sort_order(groups: Indices, values: Floats | None = None) -> Indices | slice:
    """Return the index that sorts rows by group, and then by `values` or stably."""
    steps = np.diff(groups)
    if (steps >= 0).all() and (values is None or not (np.diff(values) < 0)[steps == 0].any()):
        return slice(None)
    return np.argsort(groups, kind="stable") if values is None else np.lexsort((values, groups))


def steps_within(groups: Indices, values: Floats, *, is_sorted: bool = False) -> Floats:
    """Return the change from each row to the next one of its group."""
    if (is_missing := np.isnan(values)).any():
        groups, values = groups[~is_missing], values[~is_missing]
    order = sort_order(groups, values if is_sorted else None)
    return np.asarray(np.diff(values[order])[np.diff(groups[order]) == 0])


def count_within(groups: Indices, is_counted: Flags | None = None) -> Indices:
    """Count the rows, or the flagged ones, from the second of each group up to each row."""
    order = sort_order(groups)
    ones = (
        np.ones(len(groups), dtype=np.intp)
        if is_counted is None
        else is_counted[order].astype(np.intp)
    )
    total, counts = np.cumsum(ones), np.empty(len(groups), dtype=np.intp)
    counts[order] = total - total[groups[order].searchsorted(groups[order])]
    return counts


def falls_within(groups: Indices, values: Floats) -> Flags:
    """Return which rows have no greater value than the row before them in their group."""
    order, falls = sort_order(groups), np.zeros(len(groups), dtype=bool)
    falls[order] = np.append(False, (np.diff(values[order]) <= 0) & (np.diff(groups[order]) == 0))
    return falls


def duplicate_pairs(groups: Indices, values: Floats) -> tuple[Indices, Indices]:
    """Return the pairs of rows that agree in group and value: the earlier, and the later."""
    order = sort_order(groups, values)
    same = np.flatnonzero((np.diff(groups[order]) == 0) & (np.diff(values[order]) == 0))
    return (same, same + 1) if isinstance(order, slice) else (order[same], order[same + 1])


def combine_codes(groups: Indices, codes: Indices) -> Indices:
    """Number the pairs of a group and a code that occur, in their order."""
    keys = groups.astype(np.int64) * (int(codes.max()) + 2) + codes
    return np.asarray(pd.factorize(keys, sort=True)[0])


def count_distinct(codes: Indices) -> int:
    """Return how many distinct codes there are."""
    return int(np.count_nonzero(np.bincount(codes + 1)))


def has_repeated_codes(groups: Indices) -> bool:
    """Return whether groups have two rows or more, on average."""
    return 2 * count_distinct(groups) <= len(groups)


def run_count(codes: Indices) -> int:
    """Return into how many stretches of one code the rows fall."""
    return int(np.count_nonzero(np.diff(codes))) + 1


def is_row_counter(values: Floats) -> bool:
    """Return whether values rise by 1 from each row to the next."""
    return len(values) > 1 and bool((np.diff(values) == 1).all())


def clock_kind(groups: Indices, values: Floats) -> Literal["even", "uneven"] | None:
    """Return whether values run like a clock within each group. An even one may be in any order."""
    steps = steps_within(groups, values)
    if len(steps) < _MIN_EVEN_STEPS:
        return None
    if (steps < 0).any():
        steps = steps_within(groups, values, is_sorted=True)
        is_even = len(steps) >= _MIN_RISING_STEPS and (steps > 0).all() and _is_even(steps)
        return "even" if is_even else None
    if (steps > 0).mean() < _MIN_MOVING_SHARE:
        return None
    if _is_even(steps[steps > 0]):
        return "even"
    return "uneven" if len(steps) >= _MIN_RISING_STEPS and (steps > 0).all() else None


def rises_evenly(groups: Indices, values: Floats) -> bool:
    """Return whether values rise from each row to the next of its group, by one step throughout."""
    steps = steps_within(groups, values)
    return len(steps) == 0 or bool(0 < steps.max() <= steps.min() * (1 + 2 * _EVEN_TOLERANCE))


def restarts_like_clock(values: Floats) -> bool:
    """Return whether values rise evenly, and now and then begin again."""
    steps = np.diff(values)
    return bool((steps < 0).any() and len(steps) >= _MIN_RISING_STEPS and _is_even(steps))


def _is_even(steps: Floats) -> bool:
    usual = np.median(steps)
    return bool(usual > 0 and (abs(steps - usual) <= _EVEN_TOLERANCE * usual).mean() >= _EVEN_SHARE)
