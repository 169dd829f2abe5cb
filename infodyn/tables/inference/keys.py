"""Inference of the key columns of a long table, the cell and the time, from names and values."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from itertools import combinations

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT
from infodyn.tables import sequences, vocabulary
from infodyn.tables.columns import NumberColumn
from infodyn.tables.parsing.rows import (
    Rows,
    after_division,
    key_columns,
    parse_rows,
    reading_columns,
)
from infodyn.tables.parsing.table import Table
from infodyn.tables.plan import ROWS, Plan, is_column
from infodyn.traces.data import Indices

# Of the columns that have no role, this many are looked at, and this many are tried in pairs.
_MAX_CANDIDATE_COLUMNS, _MAX_PAIRED_COLUMNS = 200, 6
_MAX_CONDITIONS = 24
_TIME_NAMES = (vocabulary.TIME, vocabulary.FRAME, vocabulary.PERHAPS_TIME)

# If divisions would cost more than this share of the rows, the user is asked.
_MAX_CUT_SHARE = 0.5


def free_columns(table: Table, plan: Plan, taken: Sequence[int]) -> list[int]:
    """Return the columns that are neither `taken` nor keys of the plan."""
    used = {*taken, *(at for at, part in key_columns(table, plan).items() if part != "condition")}
    return [at for at in range(len(table.names)) if at not in used][:_MAX_CANDIDATE_COLUMNS]


def columns_named(
    table: Table, columns: Sequence[int], *kinds: Sequence[re.Pattern[str]]
) -> list[int]:
    """Return the columns whose names are of these kinds, the likeliest first."""
    words = {at: vocabulary.normalize_words(table.names[at]) for at in columns}
    found = (
        at for kind in kinds for pattern in kind for at in words if pattern.fullmatch(words[at])
    )
    return list(dict.fromkeys(found))


def clock_values(table: Table, column: int, plan: Plan) -> Floats | None:
    """Return a column's numbers or times, only to see how they run; or None if it has none."""
    if not (table.columns[column].is_numeric or table.columns[column].is_written_time):
        return None
    try:
        return table.times(column, "min", plan.day_first).values
    except InputError:
        return None


def column_codes(table: Table, column: int) -> Indices:
    """Number a column's distinct fields, with −1 for a missing one."""
    if isinstance(own := table.columns[column], NumberColumn):
        return own.factors[0][table.kept]
    return table.labels(column).codes


def varies_within(groups: Indices, codes: Indices) -> bool:
    """Return whether some group has several codes."""
    return sequences.count_distinct(
        sequences.combine_codes(groups, codes)
    ) > sequences.count_distinct(groups)


def holds_conditions(table: Table, column: int) -> bool:
    """Return whether a column sorts all rows into a few groups."""
    first_rows = range(min(len(table), 2 * _MAX_CONDITIONS))
    if len({table.text(row, column) for row in first_rows}) > _MAX_CONDITIONS:
        return False  # This spares sorting a long column of readings.
    codes = column_codes(table, column)
    has_few = 2 <= sequences.count_distinct(codes) <= _MAX_CONDITIONS
    return has_few and sequences.has_repeated_codes(codes) and bool((codes >= 0).mean() > 0.5)


def is_time_named(table: Table, column: int) -> bool:
    """Return whether a column is called as times are, or holds clocks or dates."""
    return (
        bool(columns_named(table, [column], *_TIME_NAMES)) or table.columns[column].is_written_time
    )


def cell_column(table: Table, free: Sequence[int], *, has_many_rows: bool) -> int | None:
    """Return the column that is named as cells are. One that numbers every row names no track."""
    candidates = columns_named(table, free, vocabulary.CELL)
    return next((at for at in candidates if not (has_many_rows and is_unique(table, at))), None)


def track_references(table: Table, free: Sequence[int]) -> tuple[str, ...]:
    """Return a reference to the column of track ids, or an empty tuple if there is none."""
    column = cell_column(table, free, has_many_rows=True)
    return () if column is None else table.references([column])


def is_unique(table: Table, column: int) -> bool:
    """Return whether every row has another field in this column."""
    return len(table) > 1 and sequences.count_distinct(column_codes(table, column)) == len(table)


def time_column(table: Table, plan: Plan, free: Sequence[int]) -> int | None:
    """Return the column of times, given the plan's cells: a named one, or else the only clock."""
    rows = parse_rows(table, replace(plan, time=None, cut_divisions=None))
    table, series = rows.table, rows.series()
    for column in _time_candidates(table, free):
        if _may_be_time(table, column, series, plan):
            return column
    if plain := [at for at in free if vocabulary.normalize_words(table.names[at]) in ("time", "t")]:
        return plain[0]
    clocks = [at for at, kind in clock_columns(table, series, free, plan).items() if kind == "even"]
    is_positional = bool(
        columns_named(table, clocks, vocabulary.POSITION, vocabulary.SHAPE, vocabulary.CELL)
    )
    return clocks[0] if len(clocks) == 1 and not is_positional else None


def _time_candidates(table: Table, free: Sequence[int]) -> list[int]:
    def has_unit(column: int) -> bool:
        unit = vocabulary.heading_unit(table.heading(column))
        return unit != NO_UNIT or table.columns[column].is_written_time

    times, units = (columns_named(table, free, [pattern]) for pattern in vocabulary.TIME)
    if columns_named(
        table, range(min(len(table.names), _MAX_CANDIDATE_COLUMNS)), [re.compile("max")]
    ):
        units = [at for at in units if vocabulary.normalize_words(table.names[at]) != "min"]
    perhaps = columns_named(table, free, vocabulary.PERHAPS_TIME)
    return [
        *filter(has_unit, times),
        *(at for at in times if "point" not in vocabulary.normalize_words(table.names[at])),
        *units,
        *filter(has_unit, perhaps),
        *times,
        *columns_named(table, free, vocabulary.FRAME),
        *perhaps,
        *(at for at in free if table.columns[at].is_written_time),
    ]


def _may_be_time(table: Table, column: int, series: Indices, plan: Plan) -> bool:
    is_sure = bool(columns_named(table, [column], vocabulary.TIME, vocabulary.FRAME))
    is_sure |= vocabulary.normalize_words(table.names[column]) == "position_t"
    values = clock_values(table, column, plan)
    if values is None:  # If it is called time, its text is worth a error.
        return is_sure and varies_within(series, column_codes(table, column))
    steps = sequences.steps_within(series, values)
    if len(steps) and not steps.any():
        return False
    if is_sure:
        return True
    is_shared = sequences.has_repeated_codes(column_codes(table, column))
    return is_shared or bool((steps >= 0).all()) or sequences.clock_kind(series, values) is not None


def clock_columns(table: Table, series: Indices, free: Sequence[int], plan: Plan) -> dict[int, str]:
    """Return the kind of each column that runs like a clock, and does not just count rows."""
    clocks: dict[int, str] = {}
    counts = sequences.count_within(series) if free else series
    for column in free:
        values = clock_values(table, column, plan)
        if (
            values is None
            or np.ptp(values - counts) == 0
            or is_index(table, column, series, values)
        ):
            continue
        if kind := sequences.clock_kind(series, values):
            clocks[column] = kind
    return clocks


def shared_clock_column(
    table: Table, cells: Indices, free: Sequence[int], plan: Plan
) -> int | None:
    """Return a column whose even times all these cells would share, if there is one."""
    for column in free:
        values, codes = clock_values(table, column, plan), column_codes(table, column)
        if values is None or not sequences.has_repeated_codes(codes):
            continue
        pairs = sequences.combine_codes(cells, codes)
        _, once, counts = np.unique(pairs, return_index=True, return_counts=True)
        # A cell has each time once, or once for each channel.
        if np.ptp(counts) == 0 and sequences.clock_kind(cells[once], values[once]) == "even":
            return column
    return None


def is_index(table: Table, column: int, series: Indices, values: Floats) -> bool:
    """Return whether a column numbers the rows, perhaps with gaps where some were deleted."""
    steps = np.diff(np.sort(values))
    if not (
        len(steps) and (steps >= 1).all() and (values % 1 == 0).all() and np.median(steps) == 1
    ):
        return False
    is_unnamed = bool(table.header) and vocabulary.is_named(table.names[column], vocabulary.INDEX)
    return is_unnamed or sequences.count_distinct(series) > 1


def distinguishing_columns(rows: Rows, free: Sequence[int]) -> list[list[int]]:
    """Return the columns, or else a pair, with which no cell would have a time twice."""
    table, series = rows.table, rows.series()
    is_per_image = set(columns_named(table, free, vocabulary.NUMBERED_IN_EACH_IMAGE))
    likely = [*columns_named(table, free, vocabulary.CELL, vocabulary.PLACE), *free]
    codes = {at: column_codes(table, at) for at in dict.fromkeys(likely) if at not in is_per_image}
    lasting = [
        at
        for at, own in codes.items()
        if sequences.has_repeated_codes(own) and own.min() != own.max()
    ]
    for choices in ([[at] for at in lasting], combinations(lasting[:_MAX_PAIRED_COLUMNS], 2)):
        found = []
        for columns in choices:
            groups = reduce(sequences.combine_codes, [codes[at] for at in columns], series)
            is_apart = len(sequences.duplicate_pairs(groups, rows.time)[0]) == 0
            # With a row a cell there are no times, and each cell is rightly seen once.
            if is_apart and (sequences.has_repeated_codes(groups) or not rows.time.any()):
                found.append(list(columns))
        if found:
            return found
    return []


def infer_row_keys(table: Table, plan: Plan, taken: Sequence[int]) -> Plan:
    """Fill in the cell and the time of a table with a row a frame."""
    if plan.cell is None:
        plan = replace(plan, cell=track_references(table, free_columns(table, plan, taken)))
    if plan.time is None:
        column = time_column(table, plan, free_columns(table, plan, taken))
        plan = replace(plan, time=ROWS if column is None else table.lookup.reference(column))
    return plan


def time_column_unit(table: Table, plan: Plan) -> str:
    """Return the unit that the times show themselves, or else the one in their heading."""
    assert is_column(plan.time)
    column = table.lookup.index("time", plan.time)
    headed = vocabulary.heading_unit(table.heading(column))
    own = table.times(column, headed, plan.day_first).unit
    return headed if own == NO_UNIT else own


def has_divisions(table: Table, plan: Plan, channels: tuple[int, ...]) -> bool:
    """Return whether that explains the times that cells have twice, and no column does."""
    rows = parse_rows(table, plan)
    series = rows.series()
    earlier, later = sequences.duplicate_pairs(series, rows.time)
    if len(earlier) == 0 or not rows.cells or after_division(rows).mean() > _MAX_CUT_SHARE:
        return False
    taken = [at for channel in channels for at in reading_columns(table, plan, channel)]
    readings = rows.table.numbers(taken[0])[0]
    are_copies = (readings[earlier] == readings[later]).mean() > 0.5
    # A slip in typing repeats one time. Daughters stay two until their track ends, or for a while.
    ends = np.full(series.max() + 1, -np.inf)
    np.maximum.at(ends, series, rows.time)
    is_last = rows.time[earlier] == ends[series[earlier]]
    is_lasting = len(earlier) > sequences.count_distinct(series[earlier]) or is_last.all()
    starts = np.full(len(ends), np.inf)
    np.minimum.at(starts, series, rows.time)
    began_as_one = (rows.time[earlier] > starts[series[earlier]]).all()
    free = free_columns(table, plan, taken)
    return (
        not are_copies
        and bool(is_lasting and began_as_one)
        and not distinguishing_columns(rows, free)
    )
