"""The columns that a plan selects, and the cell, time and channel that it gives each row."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT
from infodyn.circuit.validation import brief
from infodyn.tables import sequences
from infodyn.tables.columns import Labels
from infodyn.tables.parsing.table import Table, has_value
from infodyn.tables.plan import (
    CHANNELS,
    COLUMNS,
    COUNT_ROWS,
    NAME,
    PART,
    REST,
    RESTARTS,
    ROWS,
    AmbiguityError,
    Name,
    Plan,
    format_names,
    format_row_numbers,
    header_row_number,
    is_column,
    is_header_source,
)
from infodyn.tables.values import Times, convert_times, parse_time_column
from infodyn.tables.vocabulary import fold_name, part_pattern
from infodyn.traces.data import Flags, Indices, format_count

# A column may hold this share of stray text, which is then left out.
MAX_STRAY_TEXT_SHARE = 0.2
# This many unreadable times with digits in them are no slips, but times in a form that is not
# known.
_MIN_UNKNOWN_TIMES = 3
# Trackers give this number to objects that are in no track.
_NO_TRACK = "-1"

_GAPS = " _.:@-|/,=+()[]"


class Rows(NamedTuple):
    """The cell, time and channel of each row of a table.

    `cells` has a `Labels` for each source of the cell, with that of the condition first. `channel`
    is 0 where rows have none, and so is `time` where the columns give the times.
    """

    table: Table
    cells: list[Labels]
    time: Floats
    channel: Indices
    is_time_of_day: bool = False

    def cell_codes(self) -> Indices:
        """Number the cells, in the order of their names."""
        codes = self.cells[0].codes if self.cells else np.zeros(len(self.time), dtype=np.intp)
        for labels in self.cells[1:]:
            codes = sequences.combine_codes(codes, labels.codes)
        return codes

    def series(self) -> Indices:
        """Number the pairs of a cell and a channel. Each must have every time at most once."""
        return 2 * self.cell_codes() + self.channel if self.channel.any() else self.cell_codes()

    def drop_rows(self, is_left_out: Flags, reason: str) -> "Rows":
        """Drop the flagged rows, and record the reason in the table's notes."""
        if not is_left_out.any():
            return self
        cells = [Labels(codes[~is_left_out], names) for codes, names in self.cells]
        table = self.table.drop_rows(is_left_out, reason)
        time, channel = self.time[~is_left_out], self.channel[~is_left_out]
        return Rows(table, cells, time, channel, self.is_time_of_day)


def parse_rows(table: Table, plan: Plan) -> Rows:
    """Parse each row's cell, time and channel, and drop the rows that lack one."""
    columns = [table.lookup.index("cell", name) for name in plan.cell or () if is_column(name)]
    if is_column(plan.by):  # Each condition has cells of its own, whatever they are called.
        columns.insert(0, table.lookup.index("by", plan.by))
    cells = [_cell_labels(table, column) for column in columns]
    rows = Rows(table, cells, np.zeros(len(table)), np.zeros(len(table), dtype=np.intp))
    if is_column(plan.channel):
        rows = _assign_channels(rows, plan)
    rows = _drop_unnamed_cells(rows, columns, plan)
    if (parts := table.sheet.parts) is not None:
        rows = rows._replace(cells=[Labels(parts.codes[rows.table.kept], parts.names), *rows.cells])
    if is_column(plan.time):
        rows = _assign_times(rows, plan)
    for index, column in enumerate(columns, len(rows.cells) - len(columns)):
        is_condition = is_column(plan.by) and column == columns[0]
        rows = _merge_spellings(rows, index, column, is_condition=is_condition)
    if ROWS in (plan.cell or ()):
        rows = _add_cell_counter(rows, sequences.count_within(rows.series()))
    if RESTARTS in (plan.cell or ()):
        falls = sequences.falls_within(rows.series(), rows.time)
        restarts = falls if is_column(plan.time) else follows_break(rows.table)
        rows = _add_cell_counter(rows, sequences.count_within(rows.series(), restarts))
    if plan.time == ROWS:
        rows = rows._replace(time=sequences.count_within(rows.series()).astype(np.float64))
    return _cut_at_divisions(rows) if plan.cut_divisions else rows


def after_division(rows: Rows) -> Flags:
    """Return which rows come at or after the first time that their cell has twice."""
    cells, twice = rows.cell_codes(), sequences.duplicate_pairs(rows.series(), rows.time)[0]
    ends = np.full(cells.max() + 1, np.inf)
    np.minimum.at(ends, cells[twice], rows.time[twice])
    return np.asarray(rows.time >= ends[cells])


def follows_break(table: Table) -> Flags:
    """Return which rows come after one that was left out."""
    return np.asarray(np.diff(table.places, prepend=table.places[0]) > 1)


def channel_value(wanted: Name | None, column: Name | None) -> str:
    """Return the value in the column of channels that "GFP" or "Ch=1" asks for."""
    name, equals, value = str(wanted).partition("=")
    return value if equals and fold_name(name) == fold_name(column) else str(wanted)


def _cell_labels(table: Table, column: int) -> Labels:
    # A name that stands only in the first row of each stretch holds for the whole stretch.
    codes, names = table.labels(column)
    named = np.flatnonzero(codes >= 0)
    if (
        codes[0] >= 0
        and len(named) <= len(codes) / 2
        and (np.diff(codes[named]) != 0).all()
        and table.columns[column].is_blank(table.places[codes < 0]).all()
    ):
        return Labels(np.repeat(codes[named], np.diff(named, append=len(codes))), names)
    return Labels(codes, names)


def _assign_channels(rows: Rows, plan: Plan) -> Rows:
    table, channel = rows.table, np.full(len(rows.time), -1)
    column = table.lookup.index("channel", plan.channel)
    for index, wanted in enumerate(plan.channels):
        value = channel_value(wanted, table.names[column])
        if not (is_wanted := has_value(table, column, [value], plan.decimal)).any():
            message = f"No row has {table.format_columns([column])} = {brief(value)}"
            raise InputError(
                CHANNELS[index], f"{message}; it has {format_names(table.labels(column).names)}."
            )
        channel[is_wanted] = index
    return rows._replace(channel=channel).drop_rows(channel < 0, "of other channels")


def _drop_unnamed_cells(rows: Rows, columns: list[int], plan: Plan) -> Rows:
    for index, column in enumerate(columns):
        name, is_blank = rows.table.format_columns([column]), rows.cells[index].codes < 0
        are_tracks = not is_blank.all() and sequences.has_repeated_codes(
            rows.cells[index].codes[~is_blank]
        )
        if is_blank.mean() > 0.5 and not are_tracks:
            where = format_row_numbers(rows.table.row_numbers(is_blank))
            remedy = "Name the cell in every row, or choose another column."
            raise InputError("cell", f"{name} is empty in most rows ({where}). {remedy}")
        rows = rows.drop_rows(is_blank, f"with no cell in {name}")
        codes, names = rows.cells[index]
        negative = [label for label in names if label.startswith("-")]
        is_only_name = len(columns) - 1 == index == int(is_column(plan.by))
        if is_only_name and negative == [_NO_TRACK] and len(names) > 1:
            is_untracked = codes == names.index(_NO_TRACK)
            rows = rows.drop_rows(is_untracked, f"of untracked objects, with {name} = -1")
        if plan.ignore:
            ignored = set(map(fold_name, plan.ignore))
            is_ignored = np.array([fold_name(label) in ignored for label in names])
            rows = rows.drop_rows(is_ignored[rows.cells[index].codes], "of no cell")
    return rows


def _merge_spellings(rows: Rows, index: int, column: int, *, is_condition: bool) -> Rows:
    """Take a rare "Low" for the usual "low", unless a cell would then have a time twice."""
    codes, names = rows.cells[index]
    if len(set(map(str.casefold, names))) == len(names):
        return rows
    counts, usual = np.bincount(codes, minlength=len(names)), dict[str, int]()
    for code in np.argsort(-counts, kind="stable").tolist():
        usual.setdefault(names[code].casefold(), code)
    merged = np.array([usual[name.casefold()] for name in names])
    if not (variants := np.flatnonzero((merged != np.arange(len(names))) & (counts > 0))).size:
        return rows
    cells = [*rows.cells[:index], Labels(merged[codes], names), *rows.cells[index + 1 :]]
    joined = rows._replace(cells=cells)
    has_duplicates = len(sequences.duplicate_pairs(joined.series(), joined.time)[0]) > 0
    is_slip = (2 * counts[variants] <= counts[merged[variants]]).all() and (
        not has_duplicates or (is_condition and not rows.time.any())
    )
    rare, common = (format_names(names[at] for at in own) for own in (variants, merged[variants]))
    where = format_row_numbers(rows.table.row_numbers(np.isin(codes, variants)))
    note = f"Took {rare} for {common}" if is_slip else f"Kept {rare} apart from {common}"
    notes = (*rows.table.notes, f"{note} in {rows.table.format_columns([column])} ({where}).")
    return (joined if is_slip else rows)._replace(table=replace(rows.table, notes=notes))


def _assign_times(rows: Rows, plan: Plan) -> Rows:
    table = rows.table
    column = table.lookup.index("time", plan.time)
    values, is_text, unit, is_time_of_day = table.times(column, plan.unit, plan.day_first)
    _check_time_texts(table, column, is_text)
    if (is_missing := np.isnan(values)).all():
        raise AmbiguityError(
            "time", f"The column {table.format_columns([column])} holds no time.", [COUNT_ROWS]
        )
    rows = rows._replace(time=convert_times(values, unit, plan.unit), is_time_of_day=is_time_of_day)
    return rows.drop_rows(is_missing, f"with no time in {table.format_columns([column])}")


def _check_time_texts(table: Table, column: int, is_text: Flags) -> None:
    if not is_text.any():
        return
    texts = list(dict.fromkeys(table.text(row, column) for row in np.flatnonzero(is_text).tolist()))
    with_digits = [text for text in texts if any(map(str.isdigit, text))]
    if len(with_digits) >= _MIN_UNKNOWN_TIMES or is_text.mean() > MAX_STRAY_TEXT_SHARE:
        example, rows = (
            brief((with_digits or texts)[0]),
            format_row_numbers(table.row_numbers(is_text)),
        )
        cause = (
            f"The column {table.format_columns([column])} holds text such as {example} ({rows}). "
            "Write times as numbers, as 26:30:00 or as 2026-05-01 09:30."
        )
        raise AmbiguityError("time", cause, [COUNT_ROWS])


def _add_cell_counter(rows: Rows, counts: Indices) -> Rows:
    names = [str(number) for number in range(1, int(counts.max()) + 2)]
    return rows._replace(cells=[*rows.cells, Labels(counts, names)])


def _cut_at_divisions(rows: Rows) -> Rows:
    is_after = after_division(rows)
    tracks = format_count(len(np.unique(rows.cell_codes()[is_after])), "track")
    return rows.drop_rows(
        is_after, f"from the division of {tracks} on, where two cells share a name"
    )


def key_columns(table: Table, plan: Plan) -> dict[int, str]:
    """Return the columns that say something of their rows' readings, each with its part."""
    sources = [
        *(("condition", name) for name in plan.where),
        ("condition", plan.by),
        *(("cell", name) for name in plan.cell or ()),
        ("time", plan.time),
        ("channel", plan.channel),
    ]
    return {table.lookup.index(part, name): part for part, name in sources if is_column(name)}


def ignored_columns(table: Table, plan: Plan) -> set[int]:
    """Return the indices of the columns that `plan.ignore` names."""
    ignored: set[int] = set()
    for name in plan.ignore or ():
        number = re.fullmatch(r"(?:column )?([0-9]{1,9})", str(name))
        is_numbered = number and (isinstance(name, int) or str(name).startswith("column"))
        ignored.update(
            [int(number[1]) - 1] if number and is_numbered else table.lookup.find_all(name)
        )
    return ignored


def reading_columns(table: Table, plan: Plan, channel: int) -> list[int]:
    """Return the columns of the input (0) or the output (1)."""
    field, wanted = CHANNELS[channel], plan.channels[channel]
    if plan.channel == NAME and not (plan.is_wide and table.lookup.find_all(wanted)):
        return [table.lookup.index(field, wanted)]
    if not is_header_source(plan.channel) and plan.readings is not None and not plan.is_wide:
        return [table.lookup.index("readings", plan.readings)]
    excluded = ignored_columns(table, plan) | set(key_columns(table, plan))
    columns = [at for at in headed_columns(table, plan, channel) if at not in excluded]
    if not columns:
        raise InputError(field, f"The table has no column of readings for the {field}.")
    return columns


def headed_columns(table: Table, plan: Plan, channel: int) -> list[int]:
    """Return the columns whose headings fit a channel, whether ignored or not."""
    wanted, other = plan.channels[channel], plan.channels[1 - channel]
    if plan.channel == PART:
        # The columns of GFP2 are not those of GFP.
        is_longer = len(str(other)) > len(str(wanted))
        others = set(columns_with_part(table, other)) if is_longer else set()
        return [at for at in columns_with_part(table, wanted) if at not in others]
    if plan.channel == NAME:
        return table.lookup.find_all(wanted)
    if is_header_source(plan.channel):
        labels = column_labels(table, plan, plan.channel, range(len(table.names)), channel)
        pattern, places = part_pattern(wanted), range(len(labels))
        whole = [at for at in places if fold_name(labels[at]) == fold_name(wanted)]
        return whole or [at for at in places if pattern.search(labels[at])]
    if plan.readings is not None:
        return table.lookup.find_all(plan.readings) or columns_with_part(table, plan.readings)
    return [at for at, column in enumerate(table.columns) if column.is_numeric]


def columns_with_part(table: Table, part: Name | None) -> list[int]:
    """Return the columns that have this part in their names."""
    pattern = part_pattern(part)
    return [at for at, name in enumerate(table.names) if pattern.search(name)]


def column_labels(
    table: Table, plan: Plan, source: Name | None, columns: Sequence[int], channel: int
) -> list[str]:
    """Return each column's label under a header source."""
    if source == COLUMNS:
        return [str(place) for place in range(len(columns))]
    if source == REST:
        pattern = part_pattern(plan.channels[channel] if plan.channel == PART else plan.readings)
        rests = [pattern.sub("", table.names[at], 1) for at in columns]
        # In ERK_-5 the time is negative, but in ERK-5 only if others have no dash.
        is_dash_a_gap = not any(re.match(r"\+?\d", rest) for rest in rests)
        signed = re.compile(r"[_=](-\d.*)" if is_dash_a_gap else r"[_=]?(-\d.*)")
        return [
            match[1] if (match := signed.fullmatch(rest)) else rest.strip(_GAPS) for rest in rests
        ]
    if (number := header_row_number(source)) is None:
        return [table.names[at] for at in columns]
    labels = list(table.header[number])
    for at in range(1, len(labels)):
        labels[at] = labels[at] or labels[at - 1]  # A label may span the blanks after it.
    return [labels[at] for at in columns]


def parse_label_times(labels: Sequence[str], plan: Plan) -> Times:
    """Return the times in labels such as 5, 0:05:00, t=5 or frame_5."""
    unit = plan.unit or NO_UNIT
    times = parse_time_column(labels, plan.decimal or ".", unit, plan.day_first)
    if not times.is_text.any():
        return times
    bare = [re.sub(r"^\D*?((?<=[_=])-)?(?=\d)", r"\1", label).rstrip(")]") for label in labels]
    return parse_time_column(bare, plan.decimal or ".", unit, plan.day_first)


def column_times(table: Table, plan: Plan, columns: Sequence[int], channel: int) -> Times:
    """Return the time of each of a channel's columns."""
    labels = column_labels(table, plan, plan.time, columns, channel)
    times = parse_label_times(labels, plan)
    for at in np.flatnonzero(np.isnan(times.values))[:1]:
        message = f"The heading {brief(labels[at])} of column {columns[at] + 1} holds no time."
        raise InputError("time", f"{message} Ignore that column, or take the time from elsewhere.")
    return times
