"""The three layouts of a table of traces: a row a frame, a row a cell, and a table a channel."""

import re
from typing import NamedTuple

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT
from infodyn.circuit.validation import brief
from infodyn.traces.data import Indices, counted
from infodyn.traces.reading import columns
from infodyn.traces.reading.grids import Texts
from infodyn.traces.reading.numbers import is_clock, is_missing, narrowed, numbers_in
from infodyn.traces.reading.table import Table, listed_lines

FIELDS = ("input", "output")
_DAY = 86_400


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
        table, moments = _with_times(table, time)
    cells = _cell_numbers(table, cell)
    if time is None:
        order, moments = np.argsort(cells, kind="stable"), np.empty(len(cells))
        moments[order] = np.arange(len(cells)) - cells[order].searchsorted(cells[order])
    else:
        _refuse_repeats(table, cells, moments, [*cell, time], channels)
    readings = []
    for field, column in zip(FIELDS, channels, strict=True):
        numbers, remarks = table.numbers(field, [column])
        readings.append(numbers[:, 0])
        notes += remarks
        # pandas renames columns that share a name, as GFP, GFP.1, GFP.2.
        if (twin := f"{table.names[column]}.1") in table.names:
            notes.append(f"Left out {brief(twin)} and its like; the {field} is one column only.")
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
    blocks = []
    notes = ["Each row is a cell, and the number that ends a column's name is its time."]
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
    if len(np.intersect1d(blocks[0][0], blocks[1][0])) == 0:
        message = "The two tables have no time in common. Give both the same column of times."
        raise InputError("time", message)
    partners, remarks = _partners(*names)
    joined = [(np.arange(len(partners)), *blocks[0]), (partners, *blocks[1])]
    return _joined(joined, next(iter(units - {NO_UNIT}), NO_UNIT), [*notes, *remarks])


def _partners(inputs: list[str], outputs: list[str]) -> tuple[Indices, list[str]]:
    """Return which of the input's cells each of the output's is, and a note if that is a guess."""
    places = {name: place for place, name in enumerate(inputs)}
    if len(places) == len(inputs) == len(outputs) and places.keys() == set(outputs):
        return np.array([places[name] for name in outputs]), []
    if inputs == outputs or (len(inputs) == len(outputs) and places.keys().isdisjoint(outputs)):
        note = "The two tables' cells are paired by their order, since names do not pair them."
        return np.arange(len(inputs)), [note]
    lone = next(
        name for name in inputs + outputs if {inputs.count(name), outputs.count(name)} != {1}
    )
    message = f"The two tables must have the same cells, but {brief(lone)} is not once in each."
    raise InputError("file", f"{message} Delete or rename it.")


def _cells_of_channel(
    field: str, table: Table, time: int | None
) -> tuple[list[str], Floats, Floats, str, list[str]]:
    """Return the cells' names, the times, the readings at [cell, time], the unit and notes."""
    if time is None and (columns.guess_cell(table) == [0] or not table.is_numeric[0]):
        names = np.array(table.names[1:], dtype=np.dtypes.StringDType())
        headings = numbers_in(names, table.decimal)[0]
        if len(headings) and not np.isnan(headings).any():
            numbers, notes = table.numbers(field, list(range(1, len(table.names))))
            notes = [*table.notes, "Each row is a cell, and the header gives the times.", *notes]
            return table.texts[:, 0].tolist(), headings, numbers, NO_UNIT, notes
    if time is None and _begins_with_times(table):
        time = 0
    moments, unit = np.arange(len(table.texts), dtype=np.float64), NO_UNIT
    if time is not None:
        (table, moments), unit = _with_times(table, time), table.time_unit(time)
        _refuse_repeats(table, np.zeros(len(moments), dtype=np.intp), moments, [time], [])
    cells, left_out = _columns_of_cells(field, table, time)
    numbers, remarks = table.numbers(field, cells)
    clock = "time counts rows" if time is None else f"time is {_names(table, [time])}"
    notes = [*table.notes, f"{counted(len(cells), 'column')} hold cells, and {clock}."]
    cell_names = [table.names[column] for column in cells]
    return cell_names, moments, numbers.T, unit, [*notes, *remarks, *left_out]


def _begins_with_times(table: Table) -> bool:
    """Tell whether the first column rises throughout, and is not named like the cell after it."""
    stems = [re.sub(r"\d+", "", name) for name in table.names[:2]]
    if table.has_header and stems[1:] == stems[:1]:
        return False
    return bool((np.diff(numbers_in(table.texts[:, 0], table.decimal)[0]) > 0).all())


def _columns_of_cells(field: str, table: Table, time: int | None) -> tuple[list[int], list[str]]:
    """Return the columns that hold cells, and notes on the others."""
    likely = sorted(set(columns.likely_readings(table)) - {time})
    background = [column for column in likely if columns.is_background(table.names[column])]
    cells = [column for column in likely if column not in background]
    cells = [column for column in cells if not columns.is_summary(table.names[column])] or cells
    if not cells:
        raise InputError(field, f"The table of the {field} has no column of readings.")
    if len(measures := columns.measures(table, cells)) > 1:
        if "Mean" not in measures:
            listed = " and ".join(measures)
            raise InputError(field, f"The {field} has {listed} for each cell. Keep only one.")
        cells = measures["Mean"]
    notes = []
    if background:
        notes.append(f"Left out the background, {_names(table, background)}; it is not subtracted.")
    filled = np.flatnonzero((table.texts != "").any(axis=0)).tolist()
    if others := sorted(set(filled) - {time, *cells, *background}):
        shown = _names(table, others[:4]) + (" and others" if others[4:] else "")
        notes.append(f"Left out {counted(len(others), 'column')} of no cell: {shown}.")
    return cells, notes


def _with_times(table: Table, time: int) -> tuple[Table, Floats]:
    """Return the rows that have a time, and their times."""
    moments, name = table.numbers("time", [time])[0][:, 0], brief(table.names[time])
    is_known = ~np.isnan(moments)
    if not is_known.any():
        raise InputError("time", f"The column {name} holds no time. Choose another column.")
    table, moments = table.rows(is_known, f"with no time in {name}"), moments[is_known]
    # Sorted by such a clock, the end of a night's film would come before its start.
    is_time_of_day = is_clock(table.texts[0, time]) and moments.max() < _DAY
    if is_time_of_day and np.diff(np.unique(moments)).max(initial=0) > _DAY / 2:
        message = f"The clock in {name} seems to pass midnight."
        raise InputError("time", f"{message} Add the date, or give the time since the start.")
    return table, moments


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
    names = table.texts[:, cell]
    # A lone dash may be a condition, as beside "+".
    blanks = [text for text in set(names.ravel().tolist()) - {"-"} if is_missing(text)]
    is_blank = np.isin(names, blanks).any(axis=1)
    if is_blank.mean() > 0.5:
        message = (
            f"{_names(table, cell)} is empty in most rows ({listed_lines(table.lines[is_blank])})."
        )
        raise InputError("cell", f"{message} Name the cell in every row, or choose another column.")
    return table.rows(np.asarray(~is_blank), f"with no cell in {_names(table, cell)}")


def _codes(texts: Texts) -> Indices:
    """Number the distinct texts of a column, whatever the order of its rows."""
    cells = texts.tolist()
    # Tables that were joined may call one cell both 7 and 7.0.
    plain = {text: re.sub(r"^(\d+)[.,]0{1,2}$", r"\1", narrowed(text)) for text in set(cells)}
    distinct = sorted(set(plain.values()), key=lambda text: (len(text), text))
    codes = {text: code for code, text in enumerate(distinct)}
    return np.array([codes[plain[text]] for text in cells], dtype=np.intp)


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
