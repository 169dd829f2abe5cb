"""The cell and the time, where a channel has a column for each cell or for each time."""

from collections import Counter
from dataclasses import replace

import numpy as np

from infodyn.circuit.units import NO_UNIT
from infodyn.traces.data import Flags
from infodyn.traces.reading import sequences, vocabulary
from infodyn.traces.reading.guessing import keys
from infodyn.traces.reading.guessing.body import names_row_of_header
from infodyn.traces.reading.guessing.patterns import follow_usual_pattern, name_pattern
from infodyn.traces.reading.plan import (
    COLUMNS,
    NAME,
    PART,
    REST,
    ROWS,
    Plan,
    header_row,
    header_row_number,
    is_column,
    labels_columns,
)
from infodyn.traces.reading.rows import rows_of
from infodyn.traces.reading.selection import column_labels, column_times, times_in_labels
from infodyn.traces.reading.table import Table

_SAMPLE_LABELS = 50


def with_axes(table: Table, plan: Plan, columns: list[int], taken: list[int]) -> Plan:
    """Fill in the cell and the time. `columns` are the input's, and `taken` both channels'."""
    if plan.time is None:
        plan = replace(plan, time=_time_source(table, plan, columns, taken))
    if plan.cell is not None:
        return plan
    free = keys.free_columns(table, plan, taken)
    if labels_columns(plan.time):
        named = _column_of_names(table, plan, free, columns)
        return replace(plan, cell=(ROWS,) if named is None else table.references([named]))
    track = keys.cell_column(table, free, has_many_rows=True)
    tracks = table.references([] if track is None else [track])
    return replace(plan, cell=(*tracks, *cell_sources(table, plan, columns)))


def cell_sources(table: Table, plan: Plan, columns: list[int]) -> tuple[str, ...]:
    """Return what in the header gives each of these columns a name of its own."""
    has_part = plan.channel == PART or plan.readings is not None
    rows = [header_row(number) for number in table.header]
    own = [(REST if has_part else NAME,), *((row,) for row in rows[1:]), tuple(sorted(rows))]
    for sources in own if table.header else ():
        sources = tuple(source for source in sources if source != plan.channel)
        labels = [column_labels(table, plan, source, columns, 0) for source in sources]
        if len(set(zip(*labels, strict=True))) == len(columns):
            return sources
    return (COLUMNS,)


def time_source_in_header(table: Table, plan: Plan, columns: list[int]) -> str | None:
    """Return the part of the header whose labels are distinct times, and are not cells' numbers."""
    if not table.header:
        return None
    has_part = plan.channel == PART or plan.readings is not None
    sources = [*_rows_named_as_times(table), REST if has_part else NAME]
    for source in sources + [header_row(number) for number in table.header]:
        labels = column_labels(table, plan, source, columns, 0)
        labels = _of_usual_pattern(labels)
        if source == plan.channel or not labels or len(set(labels)) < len(labels):
            continue
        if vocabulary.is_named(labels[0], vocabulary.NUMBERED_CELL):
            continue
        if _are_times(labels[:_SAMPLE_LABELS], plan).all():
            return source
    return None


def unit_in_header(table: Table, plan: Plan, columns: list[int], channel: int) -> str:
    """Return the unit that the times in the header show, or that the label before them names."""
    number = header_row_number(plan.time) or next(iter(table.header), None)
    label = table.header[number][0] if number in table.header else ""
    headed = vocabulary.unit_named_in(label) if names_row_of_header(label) else NO_UNIT
    own = column_times(table, replace(plan, unit=headed), columns, channel).unit
    return headed if own == NO_UNIT else own


def without_a_time(table: Table, plan: Plan, columns: list[int]) -> list[int]:
    """Return those of the columns whose labels are not like the usual time, such as a class."""
    labels = column_labels(table, plan, plan.time, columns, 0)
    is_time = _are_times(labels, plan)
    usual = set(_of_usual_pattern(labels))
    are_plain = [label[:1].isdigit() or label in usual for label in labels]
    return [at for at, *flags in zip(columns, is_time, are_plain, strict=True) if not all(flags)]


def _are_times(labels: list[str], plan: Plan) -> Flags:
    """Any unit will do here. With none, 1:30 would be a question."""
    return ~np.isnan(times_in_labels(labels, replace(plan, unit="min")).values)


def _of_usual_pattern(labels: list[str]) -> list[str]:
    patterns = list(map(name_pattern, labels))
    usual = Counter(patterns).most_common(1)[0][0]
    return [label for label, pattern in zip(labels, patterns, strict=True) if pattern == usual]


def _rows_named_as_times(table: Table) -> list[str]:
    """Return rows that begin as "Time [s]" does, and then those that count frames or cycles."""
    return [
        header_row(number)
        for kind in (vocabulary.TIME, vocabulary.FRAME, vocabulary.PERHAPS_TIME)
        for number, row in table.header.items()
        if vocabulary.is_named(row[0], kind)
    ]


def _time_source(table: Table, plan: Plan, columns: list[int], taken: list[int]) -> str:
    """Time runs down the rows if a column is a clock, and along the header if the rows have names.

    A column that only counts the rows decides nothing, since they may as well be cells.
    """
    free = keys.free_columns(table, plan, taken)
    in_header = time_source_in_header(table, plan, columns)
    chosen_cell = plan.cell or ()
    if any(map(labels_columns, chosen_cell)):
        return _time_in_rows(table, plan, free) or ROWS
    chosen = [table.lookup.index("cell", name) for name in chosen_cell if is_column(name)]
    names = chosen[0] if chosen else _column_of_names(table, plan, free, columns)
    if ROWS in chosen_cell:
        return in_header or COLUMNS
    track = keys.cell_column(table, free, has_many_rows=True)
    cells = plan.cell or table.references([] if track is None else [track])
    in_rows = _time_in_rows(table, replace(plan, cell=cells), [at for at in free if at != names])
    if in_rows and (names is None or track is not None or _rises(table, in_rows, plan)):
        is_counter = _is_counter(table, in_rows, plan)
        if not (is_counter and in_header and (names is not None or plan.channel == PART)):
            return in_rows
    if names is not None and (in_header or not table.header):
        return in_header or COLUMNS
    if in_header and (plan.channel == PART or _says_time(table, plan, in_header, columns)):
        return in_header
    return in_rows or ROWS


def _time_in_rows(table: Table, plan: Plan, free: list[int]) -> str | None:
    """Return a column of times; or else the first column, if it rises throughout."""
    column = keys.time_column(table, plan, free)
    if column is not None and (
        table.columns[column].is_numeric or table.columns[column].is_written_time
    ):
        return table.lookup.reference(column)
    is_named_as_next = bool(table.header) and follow_usual_pattern(table.names[:2])[0]
    if 0 in free and not is_named_as_next and _rises(table, table.lookup.reference(0), plan):
        return table.lookup.reference(0)
    return None


def _rises(table: Table, name: str, plan: Plan) -> bool:
    values = keys.values_of(table, table.lookup.index("time", name), plan)
    if values is None:
        return False
    steps = np.diff(values[~np.isnan(values)])
    return bool((steps > 0).all() or sequences.clock_kind(np.zeros(len(values), np.intp), values))


def _is_counter(table: Table, name: str, plan: Plan) -> bool:
    """Tell whether a column only numbers the rows, which may as well be cells."""
    column = table.lookup.index("time", name)
    values = keys.values_of(table, column, plan)
    is_index = vocabulary.is_named(table.names[column], vocabulary.INDEX)
    is_counting = values is not None and (is_index or sequences.is_row_counter(values))
    return is_counting and not keys.is_time_named(table, column)


def _says_time(table: Table, plan: Plan, source: str, columns: list[int]) -> bool:
    label = column_labels(table, plan, source, columns[-1:], 0)[0]
    is_written = times_in_labels([label], replace(plan, unit="min")).unit != NO_UNIT
    is_named_row = source in _rows_named_as_times(table)
    return is_written or is_named_row or vocabulary.is_named(label, vocabulary.NUMBERED_TIME)


def _column_of_names(table: Table, plan: Plan, free: list[int], columns: list[int]) -> int | None:
    """Return the column that names the cells of a table with a row a cell."""
    if (named := keys.cell_column(table, free, has_many_rows=False)) is not None:
        return named
    rows = rows_of(table, replace(plan, cell=None, time=None, cut_divisions=None))
    for at in free:
        is_text = not (table.columns[at].is_numeric or table.columns[at].is_written_time)
        if at < columns[0] and is_text:
            codes = sequences.combined(rows.channel, keys.codes_of(rows.table, at))
            if not sequences.is_lasting(codes):
                return at
    return None
