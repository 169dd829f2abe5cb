"""From a user's choice of sheets, columns and conditions to `Traces`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.units import parse_unit
from infodyn.circuit.validation import brief
from infodyn.traces.data import Traces, counted, traces_of_frames
from infodyn.traces.reading import columns, layouts
from infodyn.traces.reading.grids import TableFile, position
from infodyn.traces.reading.numbers import number_in
from infodyn.traces.reading.table import Table, table_of

Column = str | int

# Programs write these for a missing reading. They count as that if all others are above the third.
_SENTINELS, _FAR_ABOVE_SENTINELS = (-999, -9999), -100


@dataclass(frozen=True)
class Choices:
    """The keywords of `read_traces`."""

    input: Column | None = None
    output: Column | None = None
    cell: Sequence[Column] | None = None
    time: Column | None = None
    sheet: Column | None = None
    where: Mapping[Column, Any] = field(default_factory=dict)
    unit: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError("decimal", f'decimal must be "." or ",", not {brief(self.decimal)}.')
        if not isinstance(self.where, Mapping):
            raise InputError(
                "where", f"where must be like {{'class': 2}}, not {brief(self.where)}."
            )


def parse_conditions(entries: Sequence[str]) -> dict[Column, list[str]]:
    """Return `where` from texts such as "class=2". Values of one column are alternatives."""
    conditions: dict[Column, list[str]] = {}
    for entry in entries:
        column, equals, value = entry.partition("=")
        if not equals:
            raise InputError("where", f"A condition must be like class=2, not {brief(entry)}.")
        conditions.setdefault(column, []).append(value)
    return conditions


def traces_of_files(files: Sequence[TableFile], names: Sequence[str], choices: Choices) -> Traces:
    """Read one file, or one for each channel; `names` are what the files are called."""
    wanted = [choices.input, choices.output]
    if len(files) == 2:
        grids = [file.grid(choices.sheet) for file in files]
        names = [str(own or name) for own, name in zip(wanted, names, strict=True)]
    elif names_sheets(files[0], choices):
        grids, names = [files[0].grid(sheet) for sheet in wanted], [str(sheet) for sheet in wanted]
    else:
        return traces_of_table(table_of(files[0].grid(choices.sheet), choices.decimal), choices)
    if choices.where or choices.cell:
        raise InputError(
            "cell", "With a table for each channel, leave out the cells and the condition."
        )
    tables = [table_of(grid, choices.decimal) for grid in grids]
    frames = layouts.a_table_a_channel(tables, [chosen_time(table, choices) for table in tables])
    return _finished(frames, (names[0], names[1]), choices)


def names_sheets(file: TableFile, choices: Choices) -> bool:
    """Tell whether the input and the output are chosen as sheets, and not as columns."""
    sheets = {sheet.casefold() for sheet in file.sheets}
    return choices.sheet is None and all(
        isinstance(name, str) and name.casefold() in sheets
        for name in (choices.input, choices.output)
    )


def traces_of_table(table: Table, choices: Choices) -> Traces:
    """Read a table with a row a frame, or with a row a cell."""
    for column, value in choices.where.items():
        table = _selected(table, position("condition", column, table.names), value)
    cell = chosen_cell(table, choices)
    series = {name.casefold(): (name, times) for name, times in columns.series(table).items()}
    wanted = [choices.input, choices.output]
    if str(wanted[0]).casefold() == str(wanted[1]).casefold() and wanted[0] is not None:
        raise InputError("output", f"The input and the output are both {brief(wanted[0])}.")
    if all(
        str(name).casefold() in series.keys() - map(str.casefold, table.names) for name in wanted
    ):
        (first, inputs), (second, outputs) = (series[str(name).casefold()] for name in wanted)
        return _finished(
            layouts.a_row_a_cell(table, [inputs, outputs], cell), (first, second), choices
        )
    channels = [_channel(table, index, name) for index, name in enumerate(wanted)]
    if choices.cell is None:
        cell = [column for column in cell if column not in channels]
    if in_both := set(cell) & set(channels):
        name = brief(table.names[min(in_both)])
        raise InputError("cell", f"{name} cannot be a channel and name the cells.")
    frames = layouts.a_row_a_frame(table, channels, cell, chosen_time(table, choices, channels))
    return _finished(frames, (table.names[channels[0]], table.names[channels[1]]), choices)


def _channel(table: Table, index: int, wanted: Column | None) -> int:
    name = layouts.FIELDS[index]
    if wanted is not None:
        return position(name, wanted, table.names)
    if (column := columns.named_channel(table, index)) is not None:
        return column
    options = [*columns.series(table), *(table.names[at] for at in columns.likely_readings(table))]
    raise InputError(name, f"Choose the {name}, such as {' or '.join(map(brief, options[:4]))}.")


def chosen_cell(table: Table, choices: Choices) -> list[int]:
    """Return the columns that name a cell: those chosen, or else an obvious one."""
    if choices.cell is None:
        return columns.guess_cell(table)
    return [position("cell", column, table.names) for column in choices.cell]


def chosen_time(table: Table, choices: Choices, channels: Sequence[int] = ()) -> int | None:
    """Return the column of times: the one chosen, or else an obvious one that is no channel."""
    if choices.time is not None:
        return None if choices.time == "" else position("time", choices.time, table.names)
    guessed = columns.guess_time(table)
    return None if guessed in channels else guessed


def _selected(table: Table, column: int, value: object) -> Table:
    def key(text: str) -> object:
        number = number_in(text, table.decimal or ".")
        return text.casefold() if number is None or np.isnan(number) else number

    wanted = value if isinstance(value, list | tuple | set) else [value]
    keys, cells = {key(str(one).strip()) for one in wanted}, table.texts[:, column].tolist()
    is_wanted = {text: key(text) in keys for text in dict.fromkeys(cells)}
    name, values = brief(table.names[column]), " or ".join(map(brief, wanted))
    if not any(is_wanted.values()):
        present = ", ".join(map(brief, list(is_wanted)[:8]))
        raise InputError("where", f"No row has {name} = {values}; it has {present}.")
    return table.rows(
        np.array([is_wanted[text] for text in cells]), f"where {name} is not {values}"
    )


def _finished(frames: layouts.Frames, names: tuple[str, str], choices: Choices) -> Traces:
    readings, notes = frames.readings.copy(), list(frames.notes)
    for name, channel in zip(names, readings, strict=True):
        is_marked = np.isin(channel, _SENTINELS)
        if is_marked.any() and not (channel[~is_marked] <= _FAR_ABOVE_SENTINELS).any():
            notes.append(f"Took {channel[is_marked][0]:g} in {brief(name)} for a missing reading.")
            channel[is_marked] = np.nan
    unit = frames.unit if choices.unit is None else parse_unit(choices.unit)
    traces = traces_of_frames(frames.cell, frames.time, readings, names, unit, [])
    if empty := len(frames.time) - traces.frames:
        notes.append(f"Left out {counted(empty, 'frame')} with neither reading.")
    for name, missing in zip(names, np.isnan(traces.readings).sum(axis=1).tolist(), strict=True):
        if missing:
            notes.append(f"{brief(name)} is missing in {counted(missing, 'frame')}.")
    size = f"{counted(traces.cells, 'cell')} and {counted(traces.frames, 'frame')}"
    traces.notes = (
        *notes,
        f"The input is {brief(names[0])} and the output {brief(names[1])}: {size}.",
    )
    return traces
