"""From tables and their plans to `Traces`, with notes on what was read and what was left out."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT
from infodyn.circuit.validation import brief
from infodyn.traces.data import Traces, counted, identical_channels_warning, traces_of_frames
from infodyn.traces.reading import vocabulary
from infodyn.traces.reading.pairing import concatenated, paired
from infodyn.traces.reading.plan import (
    CHANNELS,
    COLUMNS,
    NAME,
    PART,
    REST,
    RESTARTS,
    ROWS,
    SHEET,
    Name,
    Plan,
    header_row_number,
    is_column,
    labels_columns,
)
from infodyn.traces.reading.readings import readings_of
from infodyn.traces.reading.rows import Rows
from infodyn.traces.reading.selection import (
    column_labels,
    headed_columns,
    key_columns,
    part_pattern,
    reading_columns,
)
from infodyn.traces.reading.table import Table

# Programs write these for a missing reading. They count as that if all others are above the third.
_SENTINELS, _FAR_ABOVE_SENTINELS = (-999, -9999), -100
_SOURCES = {
    NAME: "the column's name",
    REST: "the rest of the column's name",
    SHEET: "the file or sheet",
    ROWS: "the row",
    COLUMNS: "the column",
    RESTARTS: "where the time begins again",
}


class PlannedRows(NamedTuple):
    """A table's rows, its plan, and which of the two channels it holds."""

    rows: Rows
    plan: Plan
    channels: tuple[int, ...]


def traces_of(tables: list[PlannedRows], notes: list[str]) -> Traces:
    """Return the traces of all these tables. `notes` are on the files that they come from."""
    by_channel = [[table for table in tables if channel in table.channels] for channel in (0, 1)]
    inputs, outputs = (
        concatenated([readings_of(rows, plan, channel) for rows, plan, _ in own])
        for channel, own in enumerate(by_channel)
    )
    unit = _common_unit([table.plan for table in tables])
    ignored = tuple(dict.fromkeys(name for table in tables for name in table.plan.ignore or ()))
    frames = paired(inputs, outputs, replace(tables[0].plan, ignore=ignored))
    first, second = (_channel_name(own[0], channel) for channel, own in enumerate(by_channel))
    notes = [*notes, *_table_notes(tables), *frames.notes]
    for name, channel in zip((first, second), frames.readings, strict=True):
        notes += _marked_as_missing(name, channel)
    conditions = list((inputs.conditions | outputs.conditions).values())
    traces = traces_of_frames(
        frames.cell, frames.time, frames.readings, (first, second), unit, conditions
    )
    if empty := len(frames.time) - traces.frames:
        notes.append(f"Left out {counted(empty, 'frame')} with neither reading.")
    if (tables[0].plan.start, tables[0].plan.end) != (None, None):
        traces = traces.between(tables[0].plan.start, tables[0].plan.end)
    traces.notes = (*notes, *traces.notes, *_closing_notes(traces))
    return traces


def _common_unit(plans: list[Plan]) -> str:
    units = {plan.unit or NO_UNIT for plan in plans} - {NO_UNIT}
    if len(units) > 1:
        message = f"The tables count time in {' and '.join(sorted(units))}; use one unit."
        raise InputError("time", message)
    return next(iter(units), NO_UNIT)


def _channel_name(planned: PlannedRows, channel: int) -> str:
    """Return the name as the table spells it."""
    table, plan = planned.rows.table, planned.plan
    if not labels_columns(plan.channel):
        return str(plan.channels[channel])
    first = reading_columns(table, plan, channel)[:1]
    label = column_labels(table, plan, plan.channel, first, channel)[0]
    part = part_pattern(plan.channels[channel]).search(label)
    return part[0] if plan.channel == PART and part else label


def _table_notes(tables: list[PlannedRows]) -> list[str]:
    notes = []
    for index, (rows, plan, channels) in enumerate(tables):
        table = rows.table
        own = [*table.notes, _keys_note(table, plan), *_column_notes(table, plan, channels)]
        is_first = all(other.channels != channels for other in tables[:index])
        if is_first and len(channels) == 1:
            notes += [f"{CHANNELS[channels[0]].capitalize()}: {note}" for note in own]
        elif is_first:
            notes += own
        else:  # The other cells' tables are read as the first is.
            notes += [f"{brief(table.sheet.name)}: {note}" for note in table.notes[1:]]
    return notes


def _keys_note(table: Table, plan: Plan) -> str:
    def text(source: Name | None) -> str:
        if is_column(source):
            return table.listed([table.lookup.index("cell", source)])
        if (number := header_row_number(source)) is not None:
            return f"the header's row {table.sheet.rows_above + number}"
        return _SOURCES[str(source)]

    sources = " and ".join(map(text, plan.cell or ()))
    cells = f"Cells are told apart by {sources}" if sources else "All rows are one cell"
    counts = {ROWS: "counts rows", COLUMNS: "counts columns"}
    return f"{cells}, and time {counts.get(str(plan.time)) or f'is {text(plan.time)}'}."


def _column_notes(table: Table, plan: Plan, channels: tuple[int, ...]) -> list[str]:
    """Name the columns that could be taken for a channel's, but are not."""
    if plan.channel == NAME or not plan.is_spread:
        return []
    used = {at for channel in channels for at in reading_columns(table, plan, channel)}
    fitting = {at for channel in channels for at in headed_columns(table, plan, channel)}
    if not labels_columns(plan.channel):
        fitting = set(range(len(table.names)))
    unused = sorted(fitting - used - set(key_columns(table, plan)))
    background = [
        at for at in unused if vocabulary.is_named(table.names[at], vocabulary.BACKGROUND)
    ]
    notes = []
    if background:
        notes.append(f"Left out the background, {table.listed(background)}; it is not subtracted.")
    if others := sorted(set(unused) - set(background)):
        notes.append(
            f"Left out {counted(len(others), 'column')} of no cell: {table.listed(others)}."
        )
    return notes


def _marked_as_missing(name: str, channel: Floats) -> list[str]:
    """Turn a channel's sentinels into NaN, and say so."""
    low = np.flatnonzero(channel <= _FAR_ABOVE_SENTINELS)
    if len(low) == 0 or not np.isin(channel[low], _SENTINELS).all():
        return []
    note = f"Took {channel[low[0]]:g} in {brief(name)} for a missing reading."
    channel[low] = np.nan
    return [note]


def _closing_notes(traces: Traces) -> list[str]:
    notes, (first, second) = [], map(brief, traces.names)
    for name, channel in zip((first, second), traces.readings, strict=True):
        if missing := np.count_nonzero(np.isnan(channel)):
            notes.append(f"{name} is missing in {counted(int(missing), 'frame')}.")
    if warning := identical_channels_warning(traces):
        notes.append(warning)
    size = f"{counted(traces.cells, 'cell')} and {counted(traces.frames, 'frame')}"
    return [*notes, f"The input is {first} and the output {second}: {size}."]
