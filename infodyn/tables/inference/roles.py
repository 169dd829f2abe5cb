"""Inference of all column roles, and of the axes of a wide table (a column per cell or time)."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.units import NO_UNIT
from infodyn.tables import sequences, vocabulary
from infodyn.tables.inference import keys
from infodyn.tables.inference.channels import (
    infer_channels,
    infer_readings,
    is_counter_or_clock,
    possible_readings,
)
from infodyn.tables.inference.header import names_row_of_header
from infodyn.tables.inference.keys import has_divisions
from infodyn.tables.parsing.rows import (
    column_labels,
    column_times,
    headed_columns,
    ignored_columns,
    key_columns,
    parse_label_times,
    parse_rows,
    reading_columns,
)
from infodyn.tables.parsing.table import Table
from infodyn.tables.plan import (
    COLUMNS,
    NAME,
    PART,
    REST,
    ROWS,
    SHEET,
    Plan,
    header_row,
    header_row_number,
    is_column,
    is_header_source,
)
from infodyn.tables.vocabulary import follow_usual_pattern, name_pattern
from infodyn.traces.data import Flags

_SAMPLE_LABELS = 50


def infer_roles(table: Table, plan: Plan, channels: tuple[int, ...]) -> Plan:
    """Infer the channel, cell and time of each reading, in a table that holds `channels`."""
    if plan.channel != SHEET:
        plan = infer_channels(table, plan)
    if not is_header_source(plan.channel):
        own_name = plan.channels[channels[0]] if plan.channel == SHEET else None
        plan = infer_readings(table, plan, own_name)
    if plan.is_wide or _has_many_columns(table, plan, channels):
        plan = _infer_wide_layout(table, plan, channels)
    else:
        taken = [reading_columns(table, plan, channel)[0] for channel in channels]
        _check_role_conflicts(table, plan, taken)
        plan = keys.infer_row_keys(table, plan, taken)
        if plan.ignore is None and (means := _unnumbered_cells(table, plan, [vocabulary.AVERAGE])):
            plan = replace(plan, ignore=tuple(means))
    if plan.unit is None:
        plan = replace(plan, unit=_infer_unit(table, plan, channels[0]))
    if plan.cut_divisions is None and is_column(plan.time) and has_divisions(table, plan, channels):
        plan = replace(plan, cut_divisions=True)
    return plan


def _has_many_columns(table: Table, plan: Plan, channels: tuple[int, ...]) -> bool:
    if not is_header_source(plan.channel):
        return plan.readings is None or len(headed_columns(table, plan, channels[0])) > 1
    if plan.channel != NAME:
        return any(len(headed_columns(table, plan, channel)) > 1 for channel in channels)
    # Beside a column of tracks, two columns of one name measure two things, and are not two cells.
    has_tracks = keys.cell_column(table, keys.free_columns(table, plan, []), has_many_rows=True)
    return has_tracks is None and all(
        len(table.lookup.find_all(name)) > 1 for name in plan.channels
    )


def _check_role_conflicts(table: Table, plan: Plan, taken: list[int]) -> None:
    if len(set(taken)) < len(taken) and is_header_source(plan.channel):
        raise InputError(
            "output", f"The input and the output are both {table.format_columns(taken[:1])}."
        )
    for column, part in key_columns(table, plan).items():
        if column in taken and part == "cell":
            raise InputError(
                "cell", f"{table.format_columns([column])} cannot be a channel and name the cells."
            )


def _infer_wide_layout(table: Table, plan: Plan, channels: tuple[int, ...]) -> Plan:
    is_open = not is_header_source(plan.channel) and plan.readings is None
    ignored = ignored_columns(table, plan)
    by_channel = [possible_readings(table, plan)] if is_open else []
    by_channel = by_channel or [headed_columns(table, plan, channel) for channel in channels]
    clocks = _clocks_under_labels(table, plan, by_channel)
    by_channel = [[at for at in own if at not in clocks] for own in by_channel]
    columns = [at for at in by_channel[0] if at not in ignored]
    if not columns:
        return plan  # Reading it says that a channel has no column.
    taken = [at for own in by_channel for at in own]
    if is_open and not table.header:
        taken = taken[1:]  # The first column may yet be the time.
    plan = _infer_wide_axes(table, plan, columns, taken)
    if clocks and plan.ignore is None:
        return replace(plan, ignore=table.references(clocks))
    if not is_open or plan.ignore is not None:
        return plan
    return replace(plan, ignore=_non_cell_names(table, plan, columns))


def _clocks_under_labels(table: Table, plan: Plan, by_channel: list[list[int]]) -> list[int]:
    # A channel's label may span a column of times before its cells.
    if header_row_number(plan.channel) in (None, next(iter(table.header), None)):
        return []
    return [own[0] for own in by_channel if own[1:] and is_counter_or_clock(table, own[0], plan)]


def _non_cell_names(table: Table, plan: Plan, columns: list[int]) -> tuple[str, ...]:
    """Return the columns of numbers, and the rows, that hold something other than a cell."""
    used, rows = key_columns(table, plan), list[str]()
    kept = [at for at in columns if at not in used]
    if is_header_source(plan.time):
        kept = sorted(set(kept) - set(_columns_without_time(table, plan, kept)))
        kinds = (vocabulary.BACKGROUND, vocabulary.SUMMARY, vocabulary.INSTRUMENT, vocabulary.TIME)
        rows = _unnumbered_cells(table, plan, kinds)
    else:
        kept = [
            at for at in kept if not vocabulary.is_named(table.names[at], vocabulary.SUMMARY)
        ] or kept
    others = set(headed_columns(table, plan, 0)) - set(kept) - set(used)
    return (*table.references(sorted(others)), *rows)


def _unnumbered_cells(
    table: Table, plan: Plan, kinds: Sequence[Sequence[re.Pattern[str]]]
) -> list[str]:
    """Return the names in the column of cells that are of these kinds. The well O2 is no oxygen."""
    found = []
    for column in (at for at, part in key_columns(table, plan).items() if part == "cell"):
        codes, names = table.labels(column)
        present = [names[code] for code in np.flatnonzero(np.bincount(codes + 1)[1:]).tolist()]
        others = [
            one
            for one, flag in zip(present, follow_usual_pattern(present), strict=True)
            if not flag
        ]
        if is_header_source(plan.time) or len(others) < len(present):
            found += [name for name in others if vocabulary.is_named(name, *kinds)]
    return found


def _infer_unit(table: Table, plan: Plan, channel: int) -> str:
    if is_column(plan.time):
        return keys.time_column_unit(table, plan)
    if is_header_source(plan.time):
        return _header_time_unit(table, plan, reading_columns(table, plan, channel), channel)
    return NO_UNIT


def _infer_wide_axes(table: Table, plan: Plan, columns: list[int], taken: list[int]) -> Plan:
    """Fill in the cell and the time. `columns` are the input's, and `taken` both channels'."""
    if plan.time is None:
        plan = replace(plan, time=_time_source(table, plan, columns, taken))
    if plan.cell is not None:
        return plan
    free = keys.free_columns(table, plan, taken)
    if is_header_source(plan.time):
        named = _column_of_names(table, plan, free, columns)
        return replace(plan, cell=(ROWS,) if named is None else table.references([named]))
    tracks = keys.track_references(table, free)
    return replace(plan, cell=(*tracks, *cell_sources(table, plan, columns)))


def cell_sources(table: Table, plan: Plan, columns: list[int]) -> tuple[str, ...]:
    """Return the header sources that give each of `columns` a unique name."""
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
        labels = _usual_labels(labels)
        if source == plan.channel or not labels or len(set(labels)) < len(labels):
            continue
        if vocabulary.is_named(labels[0], vocabulary.NUMBERED_CELL):
            continue
        if _are_times(labels[:_SAMPLE_LABELS], plan).all():
            return source
    return None


def _header_time_unit(table: Table, plan: Plan, columns: list[int], channel: int) -> str:
    """Return the unit that the times in the header show, or that the label before them names."""
    number = header_row_number(plan.time) or next(iter(table.header), None)
    label = table.header[number][0] if number in table.header else ""
    headed = vocabulary.heading_unit(label) if names_row_of_header(label) else NO_UNIT
    own = column_times(table, replace(plan, unit=headed), columns, channel).unit
    return headed if own == NO_UNIT else own


def _columns_without_time(table: Table, plan: Plan, columns: list[int]) -> list[int]:
    """Return those of the columns whose labels are not like the usual time, such as a class."""
    labels = column_labels(table, plan, plan.time, columns, 0)
    is_time = _are_times(labels, plan)
    usual = set(_usual_labels(labels))
    are_plain = [label[:1].isdigit() or label in usual for label in labels]
    return [at for at, *flags in zip(columns, is_time, are_plain, strict=True) if not all(flags)]


def _are_times(labels: list[str], plan: Plan) -> Flags:
    # Any unit will do here. With none, 1:30 would be a question.
    return ~np.isnan(parse_label_times(labels, replace(plan, unit="min")).values)


def _usual_labels(labels: list[str]) -> list[str]:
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
    """Return where a wide table's times are. Cells along one axis put time along the other."""
    free, cell = keys.free_columns(table, plan, taken), plan.cell or ()
    in_header = time_source_in_header(table, plan, columns)
    if any(map(is_header_source, cell)):
        return _time_in_rows(table, plan, free) or ROWS
    chosen = [table.lookup.index("cell", name) for name in cell if is_column(name)]
    names = chosen[0] if chosen else _column_of_names(table, plan, free, columns)
    if ROWS in cell:
        return in_header or COLUMNS
    return _likelier_time_axis(table, plan, columns, free, names, in_header)


def _likelier_time_axis(
    table: Table,
    plan: Plan,
    columns: list[int],
    free: list[int],
    names: int | None,
    in_header: str | None,
) -> str:
    """Choose the rows if a column is a clock, and the header if a column `names` the rows."""
    tracks, has_names = keys.track_references(table, free), names is not None
    others = [at for at in free if at != names]
    in_rows = _time_in_rows(table, replace(plan, cell=plan.cell or tracks), others)
    favours_header = in_header and (has_names or plan.channel == PART)
    # A column that only counts the rows decides nothing, since they may as well be cells.
    is_counter = in_rows and favours_header and _is_counter(table, in_rows, plan)
    if in_rows and not is_counter and (not has_names or tracks or _rises(table, in_rows, plan)):
        return in_rows
    if in_header and (favours_header or _label_names_time(table, plan, in_header, columns)):
        return in_header
    return COLUMNS if has_names and not table.header else in_rows or ROWS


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
    values = keys.clock_values(table, table.lookup.index("time", name), plan)
    if values is None:
        return False
    steps = np.diff(values[~np.isnan(values)])
    return bool((steps > 0).all() or sequences.clock_kind(np.zeros(len(values), np.intp), values))


def _is_counter(table: Table, name: str, plan: Plan) -> bool:
    """Return whether a column only numbers the rows, which may as well be cells."""
    column = table.lookup.index("time", name)
    values = keys.clock_values(table, column, plan)
    is_index = vocabulary.is_named(table.names[column], vocabulary.INDEX)
    is_counting = values is not None and (is_index or sequences.is_row_counter(values))
    return is_counting and not keys.is_time_named(table, column)


def _label_names_time(table: Table, plan: Plan, source: str, columns: list[int]) -> bool:
    label = column_labels(table, plan, source, columns[-1:], 0)[0]
    is_written = parse_label_times([label], replace(plan, unit="min")).unit != NO_UNIT
    is_named_row = source in _rows_named_as_times(table)
    return is_written or is_named_row or vocabulary.is_named(label, vocabulary.NUMBERED_TIME)


def _column_of_names(table: Table, plan: Plan, free: list[int], columns: list[int]) -> int | None:
    """Return the column that names the cells of a table with a row a cell."""
    if (named := keys.cell_column(table, free, has_many_rows=False)) is not None:
        return named
    rows = parse_rows(table, replace(plan, cell=None, time=None, cut_divisions=None))
    for at in free:
        is_text = not (table.columns[at].is_numeric or table.columns[at].is_written_time)
        if at < columns[0] and is_text:
            codes = sequences.combine_codes(rows.channel, keys.column_codes(rows.table, at))
            if not sequences.has_repeated_codes(codes):
                return at
    return None
