"""Tracks that began as one cell and go on as two."""

import numpy as np

from infodyn.traces.reading import sequences
from infodyn.traces.reading.guessing import keys
from infodyn.traces.reading.plan import Plan
from infodyn.traces.reading.rows import after_division, rows_of
from infodyn.traces.reading.selection import reading_columns
from infodyn.traces.reading.table import Table

# If divisions would cost more than this share of the rows, the user is asked.
_MAX_CUT_SHARE = 0.5


def has_divisions(table: Table, plan: Plan, channels: tuple[int, ...]) -> bool:
    """Tell whether that explains the times that cells have twice, and no column does."""
    rows = rows_of(table, plan)
    series = rows.series()
    earlier, later = sequences.repeats(series, rows.time)
    if len(earlier) == 0 or not rows.cells or after_division(rows).mean() > _MAX_CUT_SHARE:
        return False
    taken = [at for channel in channels for at in reading_columns(table, plan, channel)]
    readings = rows.table.numbers(taken[0])[0]
    are_copies = (readings[earlier] == readings[later]).mean() > 0.5
    # A slip in typing repeats one time. Daughters stay two until their track ends, or for a while.
    ends = np.full(series.max() + 1, -np.inf)
    np.maximum.at(ends, series, rows.time)
    is_last = rows.time[earlier] == ends[series[earlier]]
    is_lasting = len(earlier) > sequences.count_of(series[earlier]) or is_last.all()
    starts = np.full(len(ends), np.inf)
    np.minimum.at(starts, series, rows.time)
    began_as_one = (rows.time[earlier] > starts[series[earlier]]).all()
    free = keys.free_columns(table, plan, taken)
    return (
        not are_copies
        and bool(is_lasting and began_as_one)
        and not keys.columns_that_tell_apart(rows, free)
    )
