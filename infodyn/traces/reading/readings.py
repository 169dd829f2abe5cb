"""One channel's readings in one table, each with its cell and its time."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT
from infodyn.circuit.validation import brief
from infodyn.traces.data import Flags, Indices
from infodyn.traces.reading.plan import CHANNELS, COLUMNS, SHEET, Plan, is_column, labels_columns
from infodyn.traces.reading.questions import Answer, Question, listed_rows
from infodyn.traces.reading.rows import MAX_STRAY_TEXT_SHARE, Rows
from infodyn.traces.reading.selection import column_labels, column_times, reading_columns
from infodyn.traces.reading.table import Table
from infodyn.traces.reading.values.times import converted

CellName = tuple[str, ...]


class Readings(NamedTuple):
    """`cell` indexes `cell_names`. `conditions` has each cell's, if the plan asks for them."""

    cell_names: list[CellName]
    cell: Indices
    time: Floats
    values: Floats
    notes: list[str]
    conditions: dict[CellName, str]


def readings_of(rows: Rows, plan: Plan, channel: int) -> Readings:
    """Return the readings of the input (0) or the output (1)."""
    table, columns = rows.table, reading_columns(rows.table, plan, channel)
    own: Flags | slice = rows.channel == channel if is_column(plan.channel) else slice(None)
    if rows.time[own].size == 0:
        field = CHANNELS[channel]
        raise InputError(field, f"No row of the {field} has both a cell and a time.")
    values, notes = _numbers(table, columns, own, CHANNELS[channel])
    row_names, row_cell = _cells_of_rows(rows, own, is_in_order_of_rows=labels_columns(plan.time))
    column_names, column_cell = _cells_of_columns(table, plan, columns, channel)
    sheet = (table.sheet.name,) if SHEET in (plan.cell or ()) else ()
    names = [(*sheet, *column, *row) for column in column_names for row in row_names]
    conditions = {}
    if plan.by is not None:
        place = 0 if plan.by == SHEET else len(names[0]) - len(row_names[0])
        conditions = {name: name[place] for name in names}
    column_time = _times_of_columns(table, plan, columns, channel)
    _refuse_alike_columns(table, columns, column_cell, column_time, channel)
    if len(columns) == 1 and not labels_columns(plan.time):
        return Readings(names, row_cell, rows.time[own], values[0], notes, conditions)
    cell = len(row_names) * column_cell[:, None] + row_cell
    time = column_time[:, None] + rows.time[own]
    if labels_columns(plan.time):  # So that each cell's frames follow each other.
        cell, time, values = cell.T, time.T, values.T
    return Readings(names, cell.ravel(), time.ravel(), values.ravel(), notes, conditions)


def _numbers(
    table: Table, columns: list[int], own: Flags | slice, field: str
) -> tuple[Floats, list[str]]:
    """Return the numbers at [column, row], and a note on any text among them."""
    parts = [table.numbers(column) for column in columns]
    numbers = (
        parts[0][0][None, own] if len(parts) == 1 else np.array([one[own] for one, _ in parts])
    )
    is_text = np.array([one[own] for _, one in parts])
    if not is_text.any():
        return numbers, []
    rows, (column, row) = np.arange(len(table))[own], np.argwhere(is_text)[0]
    example = brief(table.text(rows[row], columns[column]))
    where = listed_rows(table.row_numbers(rows[is_text.any(axis=0)]))
    filled = sum((~table.columns[at].is_blank(table.places[own])).sum() for at in columns)
    if is_text.sum() > MAX_STRAY_TEXT_SHARE * filled:
        raise InputError(
            field,
            f"The column {table.listed([columns[column]])} holds text such as {example} ({where}). "
            f"The {field} needs numbers; choose another column, or mend this one.",
        )
    return numbers, [f"Took text such as {example} for a missing {field} ({where})."]


def _cells_of_rows(
    rows: Rows, own: Flags | slice, *, is_in_order_of_rows: bool
) -> tuple[list[CellName], Indices]:
    codes = rows.cell_codes()[own]
    if is_in_order_of_rows:
        codes = pd.factorize(codes)[0]
    # Any one row of a cell gives its name.
    row_of_cell = np.full(codes.max() + 1, -1)
    row_of_cell[codes] = np.arange(len(codes))
    if not (is_present := row_of_cell >= 0).all():
        codes, row_of_cell = (np.cumsum(is_present) - 1)[codes], row_of_cell[is_present]
    parts = [[names[code] for code in one[own][row_of_cell].tolist()] for one, names in rows.cells]
    return list(zip(*parts, strict=True)) or [()], codes


def _cells_of_columns(
    table: Table, plan: Plan, columns: list[int], channel: int
) -> tuple[list[CellName], Indices]:
    sources = [source for source in plan.cell or () if labels_columns(source)]
    parts = [column_labels(table, plan, source, columns, channel) for source in sources]
    names: list[CellName] = list(zip(*parts, strict=True)) or [()] * len(columns)
    codes = {name: code for code, name in enumerate(dict.fromkeys(names))}
    return list(codes), np.array([codes[name] for name in names], dtype=np.intp)


def _times_of_columns(table: Table, plan: Plan, columns: list[int], channel: int) -> Floats:
    if not labels_columns(plan.time):
        return np.zeros(len(columns))
    times = column_times(table, plan, columns, channel)
    if NO_UNIT in (times.unit, plan.unit or NO_UNIT):
        return times.values
    return converted(times.values, times.unit, plan.unit or times.unit)


def _refuse_alike_columns(
    table: Table, columns: list[int], cell: Indices, time: Floats, channel: int
) -> None:
    first_of: dict[tuple[int, float], int] = {}
    for column, key in zip(columns, zip(cell.tolist(), time.tolist(), strict=True), strict=True):
        if (first := first_of.setdefault(key, column)) != column:
            cause = (
                f"Columns {first + 1} and {column + 1} ({table.listed([first, column])}) both hold "
                f"the {CHANNELS[channel]} of one cell at the same times."
            )
            answers = [Answer("each column is a cell", {"cell": COLUMNS})]
            if time.any():
                answers = [Answer("the columns are evenly spaced frames", {"time": COLUMNS})]
            raise Question("cell", cause, answers)
