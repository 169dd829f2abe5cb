"""Each row's cell, time and channel under a plan, as far as its own fields give them."""

from typing import NamedTuple

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT
from infodyn.circuit.validation import brief
from infodyn.traces.data import Flags, Indices, counted
from infodyn.traces.reading import sequences
from infodyn.traces.reading.plan import (
    CHANNELS,
    RESTARTS,
    ROWS,
    Name,
    Plan,
    is_column,
)
from infodyn.traces.reading.questions import Answer, Question, listed, listed_rows
from infodyn.traces.reading.table import Table, folded, has_value
from infodyn.traces.reading.values.column import Labels
from infodyn.traces.reading.values.times import converted

# A column may hold this share of stray text, which is then left out.
MAX_STRAY_TEXT_SHARE = 0.2
# So many unreadable times with digits in them are no slips, but times in a form that is not known.
_MIN_UNKNOWN_TIMES = 3
# Trackers give this number to objects that are in no track.
_NO_TRACK = "-1"


class Rows(NamedTuple):
    """`cells` has a `Labels` for each source of the cell, with that of the condition first.

    `channel` is 0 where rows have none, and so is `time` where the columns give the times.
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
            codes = sequences.combined(codes, labels.codes)
        return codes

    def series(self) -> Indices:
        """Number the pairs of a cell and a channel. Each must have every time at most once."""
        return 2 * self.cell_codes() + self.channel if self.channel.any() else self.cell_codes()

    def without(self, is_left_out: Flags, reason: str) -> "Rows":
        """Leave out some rows, and note why."""
        if not is_left_out.any():
            return self
        cells = [Labels(codes[~is_left_out], names) for codes, names in self.cells]
        table = self.table.without(is_left_out, reason)
        time, channel = self.time[~is_left_out], self.channel[~is_left_out]
        return Rows(table, cells, time, channel, self.is_time_of_day)


def rows_of(table: Table, plan: Plan) -> Rows:
    """Return the rows that have all that the plan asks of them."""
    columns = [table.lookup.index("cell", name) for name in plan.cell or () if is_column(name)]
    if is_column(plan.by):  # Each condition has cells of its own, whatever they are called.
        columns.insert(0, table.lookup.index("by", plan.by))
    cells = [_cell_labels(table, column) for column in columns]
    rows = Rows(table, cells, np.zeros(len(table)), np.zeros(len(table), dtype=np.intp))
    if is_column(plan.channel):
        rows = _with_channels(rows, plan)
    rows = _with_named_cells(rows, columns, plan)
    if is_column(plan.time):
        rows = _with_times(rows, plan)
    if ROWS in (plan.cell or ()):
        rows = _with_counted_cells(rows, sequences.count_within(rows.series()))
    if RESTARTS in (plan.cell or ()):
        falls = sequences.falls_within(rows.series(), rows.time)
        restarts = falls if is_column(plan.time) else follows_break(rows.table)
        rows = _with_counted_cells(rows, sequences.count_within(rows.series(), restarts))
    if plan.time == ROWS:
        rows = rows._replace(time=sequences.count_within(rows.series()).astype(np.float64))
    return _cut_at_divisions(rows) if plan.cut_divisions else rows


def after_division(rows: Rows) -> Flags:
    """Tell which rows come at or after the first time that their cell has twice."""
    cells, twice = rows.cell_codes(), sequences.repeats(rows.series(), rows.time)[0]
    ends = np.full(cells.max() + 1, np.inf)
    np.minimum.at(ends, cells[twice], rows.time[twice])
    return np.asarray(rows.time >= ends[cells])


def follows_break(table: Table) -> Flags:
    """Tell which rows come after one that was left out."""
    return np.asarray(np.diff(table.places, prepend=table.places[0]) > 1)


def channel_value(wanted: Name | None, column: Name | None) -> str:
    """Return the value in the column of channels that "GFP" or "Ch=1" asks for."""
    name, equals, value = str(wanted).partition("=")
    return value if equals and folded(name) == folded(column) else str(wanted)


def _cell_labels(table: Table, column: int) -> Labels:
    """A name that stands only in the first row of each stretch holds for the whole stretch."""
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


def _with_channels(rows: Rows, plan: Plan) -> Rows:
    table, channel = rows.table, np.full(len(rows.time), -1)
    column = table.lookup.index("channel", plan.channel)
    for index, wanted in enumerate(plan.channels):
        value = channel_value(wanted, table.names[column])
        if not (is_wanted := has_value(table, column, [value], plan.decimal)).any():
            message = f"No row has {table.listed([column])} = {brief(value)}"
            raise InputError(
                CHANNELS[index], f"{message}; it has {listed(table.labels(column).names)}."
            )
        channel[is_wanted] = index
    return rows._replace(channel=channel).without(channel < 0, "of other channels")


def _with_named_cells(rows: Rows, columns: list[int], plan: Plan) -> Rows:
    for index, column in enumerate(columns):
        name, is_blank = rows.table.listed([column]), rows.cells[index].codes < 0
        are_tracks = not is_blank.all() and sequences.is_lasting(rows.cells[index].codes[~is_blank])
        if is_blank.mean() > 0.5 and not are_tracks:
            where = listed_rows(rows.table.row_numbers(is_blank))
            remedy = "Name the cell in every row, or choose another column."
            raise InputError("cell", f"{name} is empty in most rows ({where}). {remedy}")
        rows = rows.without(is_blank, f"with no cell in {name}")
        codes, names = rows.cells[index]
        negative = [label for label in names if label.startswith("-")]
        is_only_name = len(columns) - 1 == index == int(is_column(plan.by))
        if is_only_name and negative == [_NO_TRACK] and len(names) > 1:
            is_untracked = codes == names.index(_NO_TRACK)
            rows = rows.without(is_untracked, f"of untracked objects, with {name} = -1")
        if plan.ignore:
            ignored = set(map(folded, plan.ignore))
            is_ignored = np.array([folded(label) in ignored for label in names])
            rows = rows.without(is_ignored[rows.cells[index].codes], "of no cell")
    return rows


def _with_times(rows: Rows, plan: Plan) -> Rows:
    table = rows.table
    column = table.lookup.index("time", plan.time)
    values, is_text, unit, is_time_of_day = table.times(column, plan.unit, plan.day_first)
    _refuse_unknown_times(table, column, is_text)
    if (is_missing := np.isnan(values)).all():
        answers = [Answer("the rows are evenly spaced frames", {"time": ROWS})]
        raise Question("time", f"The column {table.listed([column])} holds no time.", answers)
    if NO_UNIT not in (unit, plan.unit or NO_UNIT):
        values = converted(values, unit, plan.unit or unit)
    rows = rows._replace(time=values, is_time_of_day=is_time_of_day)
    return rows.without(is_missing, f"with no time in {table.listed([column])}")


def _refuse_unknown_times(table: Table, column: int, is_text: Flags) -> None:
    if not is_text.any():
        return
    texts = list(dict.fromkeys(table.text(row, column) for row in np.flatnonzero(is_text).tolist()))
    with_digits = [text for text in texts if any(map(str.isdigit, text))]
    if len(with_digits) >= _MIN_UNKNOWN_TIMES or is_text.mean() > MAX_STRAY_TEXT_SHARE:
        example, rows = brief((with_digits or texts)[0]), listed_rows(table.row_numbers(is_text))
        cause = (
            f"The column {table.listed([column])} holds text such as {example} ({rows}). "
            "Write times as numbers, as 26:30:00 or as 2026-05-01 09:30."
        )
        answers = [Answer("the rows are evenly spaced frames", {"time": ROWS})]
        raise Question("time", cause, answers)


def _with_counted_cells(rows: Rows, counts: Indices) -> Rows:
    names = [str(number) for number in range(1, int(counts.max()) + 2)]
    return rows._replace(cells=[*rows.cells, Labels(counts, names)])


def _cut_at_divisions(rows: Rows) -> Rows:
    is_after = after_division(rows)
    tracks = counted(len(np.unique(rows.cell_codes()[is_after])), "track")
    return rows.without(is_after, f"from the division of {tracks} on, where two cells share a name")
