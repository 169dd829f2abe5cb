"""The three layouts of a table of traces: a row a frame, a row a cell, and a table a channel."""

from typing import NamedTuple

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT
from infodyn.circuit.validation import brief
from infodyn.traces.data import Indices, counted
from infodyn.traces.reading import columns
from infodyn.traces.reading.grids import Texts
from infodyn.traces.reading.numbers import numbers_in
from infodyn.traces.reading.table import Table, listed_lines

FIELDS = ("input", "output")


class Frames(NamedTuple):
    """Frames in any order. `readings` is at [channel, frame]."""

    cell: Indices
    time: Floats
    readings: Floats
    unit: str
    notes: list[str]


def a_row_a_frame(table: Table, channels: list[int], cell: list[int], time: int | None) -> Frames:
    """Read a table with a column for each channel."""
    table, notes = _with_cell_names(table, cell), list[str]()
    if time is not None:
        moments = table.numbers("time", [time])[0][:, 0]
        table = table.rows(~np.isnan(moments), f"with no time in {brief(table.names[time])}")
    cells = _cell_numbers(table, cell)
    if time is None:
        order, moments = np.argsort(cells, kind="stable"), np.empty(len(cells))
        moments[order] = np.arange(len(cells)) - cells[order].searchsorted(cells[order])
    else:
        moments = moments[~np.isnan(moments)]
        _refuse_repeats(table, cells, moments, [*cell, time], channels)
    readings = []
    for field, column in zip(FIELDS, channels, strict=True):
        numbers, remarks = table.numbers(field, [column])
        readings.append(numbers[:, 0])
        notes += remarks
    source = f"Cells are told apart by {_names(table, cell)}" if cell else "All rows are one cell"
    source += (
        ", and time counts rows." if time is None else f", and time is {_names(table, [time])}."
    )
    unit = NO_UNIT if time is None else table.time_unit(time)
    return Frames(cells, moments, np.array(readings), unit, [*table.notes, source, *notes])


def a_row_a_cell(table: Table, channels: list[dict[int, float]], cell: list[int]) -> Frames:
    """Read a table whose columns are the frames of each channel, given with their times."""
    table = _with_cell_names(table, cell)
    if cell:
        _refuse_repeats(table, _cell_numbers(table, cell), np.zeros(len(table.texts)), cell, [])
    blocks, notes = (
        [],
        ["Each row is a cell, and the number that ends a column's name is its time."],
    )
    for field, times in zip(FIELDS, channels, strict=True):
        numbers, remarks = table.numbers(field, list(times))
        blocks.append((np.arange(len(numbers)), np.array(list(times.values())), numbers))
        notes += remarks
    return _joined(blocks, NO_UNIT, [*table.notes, *notes])


def a_table_a_channel(tables: list[Table], times: list[int | None]) -> Frames:
    """Read a table for each channel. Its cells are columns, or rows if times head the columns."""
    notes, names, blocks, units = list[str](), [], [], set()
    for field, table, time in zip(FIELDS, tables, times, strict=True):
        own_names, moments, numbers, unit, remarks = _cells_of_channel(field, table, time)
        notes += [f"{field.capitalize()}: {note}" for note in remarks]
        names.append(own_names)
        blocks.append((moments, numbers))
        units.add(unit)
    if len(units - {NO_UNIT}) > 1:
        raise InputError(
            "time", f"The two tables count time in {' and '.join(sorted(units))}; use one unit."
        )
    if set(names[0]) == set(names[1]) and len(set(names[0])) == len(names[0]) == len(names[1]):
        cells = [np.array([names[0].index(name) for name in own]) for own in names]
    elif (len(names[0]) == len(names[1]) and not set(names[0]) & set(names[1])) or names[
        0
    ] == names[1]:
        cells = [np.arange(len(names[0]))] * 2
        notes.append(
            "The two tables' cells are paired by their order, since names do not pair them."
        )
    else:
        lone = sorted(set(names[0]) ^ set(names[1])) or names[0]
        message = (
            f"The two tables must have the same cells, but {brief(lone[0])} is not once in each."
        )
        raise InputError("file", f"{message} Delete or rename it.")
    joined = [(cell, *block) for cell, block in zip(cells, blocks, strict=True)]
    return _joined(joined, next(iter(units - {NO_UNIT}), NO_UNIT), notes)


def _cells_of_channel(
    field: str, table: Table, time: int | None
) -> tuple[list[str], Floats, Floats, str, list[str]]:
    """Return the cells' names, the times, the readings at [cell, time], the unit and notes."""
    headings = numbers_in(np.array(table.names, dtype=np.dtypes.StringDType()), table.decimal)[0]
    if time is None and columns.guess_cell(table) == [0] and not np.isnan(headings[1:]).any():
        numbers, notes = table.numbers(field, list(range(1, len(headings))))
        notes = [*table.notes, "Each row is a cell, and the header gives the times.", *notes]
        return table.texts[:, 0].tolist(), headings[1:], numbers, NO_UNIT, notes
    if time is None and (np.diff(numbers_in(table.texts[:, 0], table.decimal)[0]) > 0).all():
        time = 0
    moments, unit = np.arange(len(table.texts), dtype=np.float64), NO_UNIT
    if time is not None:
        moments, unit = table.numbers("time", [time])[0][:, 0], table.time_unit(time)
        table, moments = table.rows(~np.isnan(moments), "with no time"), moments[~np.isnan(moments)]
        _refuse_repeats(table, np.zeros(len(moments), dtype=np.intp), moments, [time], [])
    likely = sorted(set(columns.likely_readings(table)) - {time})
    cells = [column for column in likely if not columns.is_background(table.names[column])]
    if not cells:
        raise InputError(field, f"The table of the {field} has no column of readings.")
    numbers, notes = table.numbers(field, cells)
    clock = "time counts rows" if time is None else f"time is {_names(table, [time])}"
    notes.insert(0, f"{counted(len(cells), 'column')} hold cells, and {clock}.")
    if left_out := [column for column in likely if column not in cells]:
        notes.append(f"Left out the background, {_names(table, left_out)}; it is not subtracted.")
    return (
        [table.names[column] for column in cells],
        moments,
        numbers.T,
        unit,
        [*table.notes, *notes],
    )


def _joined(blocks: list[tuple[Indices, Floats, Floats]], unit: str, notes: list[str]) -> Frames:
    """Lay each channel's cells, times and readings at [cell, time] on the times of both."""
    times = np.union1d(blocks[0][1], blocks[1][1])
    readings = np.full((2, len(blocks[0][0]), len(times)), np.nan)
    for channel, (cells, moments, numbers) in enumerate(blocks):
        if len(np.unique(moments)) < len(moments):
            raise InputError(
                FIELDS[channel], f"Two columns of the {FIELDS[channel]} have the same time."
            )
        readings[channel][np.ix_(cells, times.searchsorted(moments))] = numbers
    cell = np.arange(readings.shape[1]).repeat(len(times))
    return Frames(cell, np.tile(times, readings.shape[1]), readings.reshape(2, -1), unit, notes)


def _names(table: Table, chosen: list[int]) -> str:
    return " and ".join(brief(table.names[column]) for column in chosen)


def _with_cell_names(table: Table, cell: list[int]) -> Table:
    is_blank = np.isin(np.strings.lower(table.texts[:, cell]), ["", "none", "na", "nan"]).any(
        axis=1
    )
    if is_blank.mean() > 0.5:
        message = (
            f"{_names(table, cell)} is empty in most rows ({listed_lines(table.lines[is_blank])})."
        )
        raise InputError("cell", f"{message} Name the cell in every row, or choose another column.")
    return table.rows(np.asarray(~is_blank), f"with no cell in {_names(table, cell)}")


def _codes(texts: Texts) -> Indices:
    """Number the distinct texts of a column, whatever the order of its rows."""
    cells = texts.tolist()
    distinct = sorted(set(cells), key=lambda text: (len(text), text))
    return np.array(
        list(map(dict(zip(distinct, range(len(distinct)), strict=True)).get, cells)), dtype=np.intp
    )


def _cell_numbers(table: Table, cell: list[int]) -> Indices:
    numbers = np.zeros(len(table.texts), dtype=np.intp)
    for column in cell:
        codes = _codes(table.texts[:, column])
        numbers = np.unique(numbers * len(codes) + codes, return_inverse=True)[1]
    return numbers


def _repeats(*keys: Floats | Indices) -> Indices:
    """Return the first two rows that agree in all keys, or none."""
    order = np.lexsort(keys)
    same = np.flatnonzero(np.all([np.diff(key[order]) == 0 for key in keys], axis=0))
    return order[same[0] : same[0] + 2] if len(same) else same


def _refuse_repeats(
    table: Table, cells: Indices, times: Floats, keys: list[int], channels: list[int]
) -> None:
    if len(rows := _repeats(times, cells)) == 0:
        return
    values = " and ".join(
        f"{brief(table.names[key])} = {brief(str(table.texts[rows[0], key]))}" for key in keys
    )
    remedy = "Delete one of them, or give a column that tells their cells apart."
    for column in sorted(set(range(min(len(table.names), 60))) - {*keys, *channels}):
        codes = _codes(table.texts[:, column])
        if codes.max() < len(codes) / 2 and len(_repeats(times, cells, codes)) == 0:
            remedy = (
                f"{_names(table, [column])} tells them apart: give it as a column of cells too."
            )
            break
    first, second = sorted(table.lines[rows].tolist())
    raise InputError("cell", f"Rows {first} and {second} both have {values}. {remedy}")
