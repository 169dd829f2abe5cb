"""Assembly of `Traces`: extract each channel's readings, join them by cell and time, add notes."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT
from infodyn.circuit.validation import brief
from infodyn.tables import sequences, vocabulary
from infodyn.tables.parsing.rows import (
    MAX_STRAY_TEXT_SHARE,
    Rows,
    column_labels,
    column_times,
    headed_columns,
    key_columns,
    reading_columns,
)
from infodyn.tables.parsing.table import Table
from infodyn.tables.plan import (
    CHANNELS,
    COLUMNS,
    NAME,
    PART,
    REST,
    RESTARTS,
    ROWS,
    SHEET,
    AmbiguityError,
    Answer,
    Name,
    Plan,
    format_names,
    format_row_numbers,
    header_row_number,
    is_column,
    is_header_source,
)
from infodyn.tables.values import convert_times
from infodyn.tables.vocabulary import part_pattern
from infodyn.traces.data import (
    Flags,
    Indices,
    Traces,
    build_traces,
    format_count,
    identical_channels_warning,
)

# Programs write these for a missing reading. They count as that if all others are above the third.
_SENTINELS, _FAR_ABOVE_SENTINELS = (-999, -9999), -100
_SOURCE_DESCRIPTIONS = {
    NAME: "the column's name",
    REST: "the rest of the column's name",
    SHEET: "the file or sheet",
    ROWS: "the row",
    COLUMNS: "the column",
    RESTARTS: "where the time begins again",
}

CellName = tuple[str, ...]

# Of the frames of the channel that has fewer, this share should have the other's reading too.
_MIN_SHARED_FRAMES = 0.5
# An output that is over this share of a frame from the nearest input is midway between two.
_MIDWAY_SHARE = 0.4


class PlannedRows(NamedTuple):
    """A table's rows, its plan, and which of the two channels it holds.

    `group_columns` have few values, so they may sort the cells into groups.
    """

    rows: Rows
    plan: Plan
    channels: tuple[int, ...]
    group_columns: Sequence[int]


def assemble_traces(tables: list[PlannedRows], notes: list[str]) -> Traces:
    """Build `Traces` from parsed tables. `notes` are about their files."""
    by_channel = [[table for table in tables if channel in table.channels] for channel in (0, 1)]
    inputs, outputs = (
        _concatenate_readings([_extract_readings(one, channel) for one in own])
        for channel, own in enumerate(by_channel)
    )
    unit = _common_unit([table.plan for table in tables])
    ignored = tuple(dict.fromkeys(name for table in tables for name in table.plan.ignore or ()))
    frames = _join_channels(inputs, outputs, replace(tables[0].plan, ignore=ignored))
    first, second = (_channel_name(own[0], channel) for channel, own in enumerate(by_channel))
    notes = [*notes, *_table_notes(tables), *frames.notes]
    for name, channel in zip((first, second), frames.readings, strict=True):
        notes += _mask_sentinels(name, channel)
    conditions = list((inputs.conditions | outputs.conditions).values())
    cells = list(dict.fromkeys(inputs.cell_names + outputs.cell_names)) if inputs.groupings else []
    groupings = {
        column: [labels.get(name, "") for name in cells]
        for column, labels in inputs.groupings.items()
    }
    traces = build_traces(
        frames.cell, frames.time, frames.readings, (first, second), unit, conditions, groupings
    )
    if empty := len(frames.time) - traces.frames:
        notes.append(f"Left out {format_count(empty, 'frame')} with neither reading.")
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
    if not is_header_source(plan.channel):
        return str(plan.channels[channel])
    first = reading_columns(table, plan, channel)[:1]
    label = column_labels(table, plan, plan.channel, first, channel)[0]
    part = part_pattern(plan.channels[channel]).search(label)
    return part[0] if plan.channel == PART and part else label


def _table_notes(tables: list[PlannedRows]) -> list[str]:
    notes = []
    for index, (rows, plan, channels, _) in enumerate(tables):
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
            return table.format_columns([table.lookup.index("cell", source)])
        if (number := header_row_number(source)) is not None:
            return f"the header's row {table.sheet.rows_above + number}"
        return _SOURCE_DESCRIPTIONS[str(source)]

    sources = " and ".join(map(text, plan.cell or ()))
    cells = f"Cells are told apart by {sources}" if sources else "All rows are one cell"
    counts = {ROWS: "counts rows", COLUMNS: "counts columns"}
    return f"{cells}, and time {counts.get(str(plan.time)) or f'is {text(plan.time)}'}."


def _column_notes(table: Table, plan: Plan, channels: tuple[int, ...]) -> list[str]:
    """Name the columns that could be taken for a channel's, but are not."""
    if plan.channel == NAME or not plan.is_wide:
        return []
    used = {at for channel in channels for at in reading_columns(table, plan, channel)}
    fitting = {at for channel in channels for at in headed_columns(table, plan, channel)}
    if not is_header_source(plan.channel):
        fitting = set(range(len(table.names)))
    unused = sorted(fitting - used - set(key_columns(table, plan)))
    background = [
        at for at in unused if vocabulary.is_named(table.names[at], vocabulary.BACKGROUND)
    ]
    notes = []
    if background:
        notes.append(
            f"Left out the background, {table.format_columns(background)}; it is not subtracted."
        )
    if others := sorted(set(unused) - set(background)):
        notes.append(
            f"Left out {format_count(len(others), 'column')} of no cell: "
            f"{table.format_columns(others)}."
        )
    return notes


def _mask_sentinels(name: str, channel: Floats) -> list[str]:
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
            notes.append(f"{name} is missing in {format_count(int(missing), 'frame')}.")
    if warning := identical_channels_warning(traces):
        notes.append(warning)
    size = f"{format_count(traces.cells, 'cell')} and {format_count(traces.frames, 'frame')}"
    return [*notes, f"The input is {first} and the output {second}: {size}."]


class Readings(NamedTuple):
    """One channel's readings, each with its cell and time.

    `cell` indexes `cell_names`. `conditions` has each cell's, if the plan asks for them.
    `groupings` has each cell's label in the other columns that sort cells into groups.
    """

    cell_names: list[CellName]
    cell: Indices
    time: Floats
    values: Floats
    notes: list[str]
    conditions: dict[CellName, str]
    groupings: dict[str, dict[CellName, str]]


def _extract_readings(planned: PlannedRows, channel: int) -> Readings:
    """Return the readings of the input (0) or the output (1)."""
    rows, plan = planned.rows, planned.plan
    group_columns = planned.group_columns if channel == 0 else ()
    table, columns = rows.table, reading_columns(rows.table, plan, channel)
    own: Flags | slice = rows.channel == channel if is_column(plan.channel) else slice(None)
    if rows.time[own].size == 0:
        field = CHANNELS[channel]
        raise InputError(field, f"No row of the {field} has both a cell and a time.")
    values, notes = _reading_values(table, columns, own, CHANNELS[channel])
    row_names, row_cell = _cells_of_rows(rows, own, is_in_order_of_rows=is_header_source(plan.time))
    column_names, column_cell = _cells_of_columns(table, plan, columns, channel)
    sheet = (table.sheet.name,) if SHEET in (plan.cell or ()) else ()
    stacked = int(table.sheet.parts is not None)  # Then a row's name begins with its file's.
    names = [
        (*(row[:stacked] or sheet), *column, *row[stacked:])
        for column in column_names
        for row in row_names
    ]
    conditions = {}
    if plan.by is not None:
        place = 0 if plan.by == SHEET else len(names[0]) - len(row_names[0]) + stacked
        conditions = {name: name[place] for name in names}
    groupings = {
        name: dict(zip(names, labels * len(column_names), strict=True))
        for name, labels in _row_groupings(table, group_columns, own, row_cell).items()
    }
    column_time = _times_of_columns(table, plan, columns, channel)
    _check_duplicate_columns(table, columns, column_cell, column_time, channel)
    if len(columns) == 1 and not is_header_source(plan.time):
        return Readings(names, row_cell, rows.time[own], values[0], notes, conditions, groupings)
    cell = len(row_names) * column_cell[:, None] + row_cell
    time = column_time[:, None] + rows.time[own]
    if is_header_source(plan.time):  # So that each cell's frames follow each other.
        cell, time, values = cell.T, time.T, values.T
    return Readings(names, cell.ravel(), time.ravel(), values.ravel(), notes, conditions, groupings)


def _row_groupings(
    table: Table, columns: Sequence[int], own: Flags | slice, cell: Indices
) -> dict[str, list[str]]:
    """Return each cell's label in those of the columns that are constant within every cell."""
    groupings = {}
    for column in columns:
        codes, names = table.labels(column)
        of_cell = np.empty(cell.max() + 1, np.intp)
        of_cell[cell] = codes[own]
        if (of_cell[cell] == codes[own]).all() and sequences.has_repeated_codes(of_cell):
            labels = [*names, ""]
            groupings[table.lookup.reference(column)] = [labels[code] for code in of_cell.tolist()]
    return groupings


def _reading_values(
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
    where = format_row_numbers(table.row_numbers(rows[is_text.any(axis=0)]))
    filled = sum((~table.columns[at].is_blank(table.places[own])).sum() for at in columns)
    if is_text.sum() > MAX_STRAY_TEXT_SHARE * filled:
        raise InputError(
            field,
            f"The column {table.format_columns([columns[column]])} holds text such as {example} "
            f"({where}). The {field} needs numbers; choose another column, or mend this one.",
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
    sources = [source for source in plan.cell or () if is_header_source(source)]
    parts = [column_labels(table, plan, source, columns, channel) for source in sources]
    names: list[CellName] = list(zip(*parts, strict=True)) or [()] * len(columns)
    codes = {name: code for code, name in enumerate(dict.fromkeys(names))}
    return list(codes), np.array([codes[name] for name in names], dtype=np.intp)


def _times_of_columns(table: Table, plan: Plan, columns: list[int], channel: int) -> Floats:
    if not is_header_source(plan.time):
        return np.zeros(len(columns))
    times = column_times(table, plan, columns, channel)
    return convert_times(times.values, times.unit, plan.unit)


def _check_duplicate_columns(
    table: Table, columns: list[int], cell: Indices, time: Floats, channel: int
) -> None:
    first_of: dict[tuple[int, float], int] = {}
    for column, key in zip(columns, zip(cell.tolist(), time.tolist(), strict=True), strict=True):
        if (first := first_of.setdefault(key, column)) != column:
            cause = (
                f"Columns {first + 1} and {column + 1} ({table.format_columns([first, column])}) "
                f"both hold the {CHANNELS[channel]} of one cell at the same times."
            )
            answers = [Answer("each column is a cell", {"cell": COLUMNS})]
            if time.any():
                answers = [Answer("the columns are evenly spaced frames", {"time": COLUMNS})]
            raise AmbiguityError("cell", cause, answers)


class Frames(NamedTuple):
    """Both channels, joined by cell and time. `readings` is at [channel, frame]."""

    cell: Indices
    time: Floats
    readings: Floats
    notes: list[str]


def _concatenate_readings(parts: list[Readings]) -> Readings:
    """Join one channel's readings from tables that have no cell in common."""
    if len(parts) == 1:
        return parts[0]
    starts = np.cumsum([0, *(len(part.cell_names) for part in parts[:-1])])
    return Readings(
        [name for part in parts for name in part.cell_names],
        np.concatenate([part.cell + start for part, start in zip(parts, starts, strict=True)]),
        np.concatenate([part.time for part in parts]),
        np.concatenate([part.values for part in parts]),
        [note for part in parts for note in part.notes],
        {name: label for part in parts for name, label in part.conditions.items()},
        {
            column: {
                name: label
                for part in parts
                for name, label in part.groupings.get(column, {}).items()
            }
            for column in {column: None for part in parts for column in part.groupings}
        },
    )


def _join_channels(inputs: Readings, outputs: Readings, plan: Plan) -> Frames:
    """Lay both channels on the cells and times of either."""
    notes = [*inputs.notes, *outputs.notes]
    if outputs.cell_names != inputs.cell_names:
        partners, remarks = _match_cells(inputs, outputs, plan)
        outputs, notes = outputs._replace(cell=partners[outputs.cell]), notes + remarks
    if np.array_equal(inputs.cell, outputs.cell) and np.array_equal(inputs.time, outputs.time):
        return Frames(inputs.cell, inputs.time, np.stack([inputs.values, outputs.values]), notes)
    if plan.align:
        moved = _nearest_times(inputs, outputs)
        shift = np.median(abs(moved - outputs.time))
        notes.append(f"Moved each output to the nearest time of the input, usually by {shift:g}.")
        outputs = outputs._replace(time=moved)
    time_codes, times = pd.factorize(np.concatenate([inputs.time, outputs.time]), sort=True)
    keys = np.concatenate([inputs.cell, outputs.cell]).astype(np.int64) * len(times) + time_codes
    frames, places = np.unique(keys, return_inverse=True)
    sizes = len(inputs.time), len(outputs.time)
    if plan.align is None and sum(sizes) - len(frames) < _MIN_SHARED_FRAMES * min(sizes):
        _reject_separate_times(inputs, outputs, shared=sum(sizes) - len(frames))
    readings = np.full((2, len(frames)), np.nan)
    readings[0, places[: sizes[0]]], readings[1, places[sizes[0] :]] = inputs.values, outputs.values
    return Frames(frames // len(times), times[frames % len(times)], readings, notes)


def _match_cells(inputs: Readings, outputs: Readings, plan: Plan) -> tuple[Indices, list[str]]:
    """Return the input's index of each of the output's cells, and notes on the matching."""
    ours, theirs = inputs.cell_names, outputs.cell_names
    has_header_names = any(map(is_header_source, plan.cell or ()))
    if not (shared := set(ours) & set(theirs)):
        return _match_unnamed_cells(ours, theirs, has_header_names or is_header_source(plan.time))
    lone = [name for name in ours + theirs if name not in shared]
    if lone and {ROWS, COLUMNS, RESTARTS} & {*(plan.cell or ())}:
        raise _unmatched_cells_error(ours, theirs)
    if lone and has_header_names and plan.channel == SHEET:
        labels = list(dict.fromkeys(name[0] for name in lone))
        cause = f"Both channels must have the same cells, but only one has {format_names(labels)}."
        arguments = {"ignore": [*(plan.ignore or ()), *labels]}
        raise AmbiguityError("ignore", cause, [Answer("those can be left out", arguments)])
    places = {name: place for place, name in enumerate(dict.fromkeys(ours + theirs))}
    notes = [f"Only one channel has {format_names(map(' '.join, lone))}."] if lone else []
    return np.array([places[name] for name in theirs], dtype=np.intp), notes


def _match_unnamed_cells(
    ours: list[CellName], theirs: list[CellName], may_use_order: bool
) -> tuple[Indices, list[str]]:
    if by_number := _match_cells_by_number(ours, theirs):
        return np.array(by_number), ["The two channels' cells are paired by their numbers."]
    if may_use_order and len(ours) == len(theirs):
        note = "The two channels' cells are paired by their order, since names do not pair them."
        return np.arange(len(ours)), [note]
    raise _unmatched_cells_error(ours, theirs)


def _unmatched_cells_error(ours: list[CellName], theirs: list[CellName]) -> InputError:
    message = f"The input has {len(ours):,} cells and the output {len(theirs):,}, and no names"
    return InputError("cell", f"{message} pair them. Give both the same cells, or the same names.")


def _match_cells_by_number(ours: list[CellName], theirs: list[CellName]) -> list[int]:
    # Pair GFP_3 with RFP_3. A number in all of a channel's names, as 488, does not count.

    def numbers(names: list[CellName]) -> list[tuple[str, ...]]:
        found = [re.findall(r"\d+", " ".join(name)) for name in names]
        varying = [own for own in zip(*found, strict=False) if len(set(own)) > 1]
        return list(zip(*varying, strict=True))

    places = {key: place for place, key in enumerate(numbers(ours))}
    are_the_same = len(places) == len(ours) and sorted(places) == sorted(numbers(theirs))
    return [places[key] for key in numbers(theirs)] if are_the_same else []


def _nearest_times(inputs: Readings, outputs: Readings) -> Floats:
    """Return the input's time that is nearest to each output's, if it is within half a frame."""
    steps = sequences.steps_within(inputs.cell, inputs.time, is_sorted=True)
    step = float(np.median(steps)) if len(steps) else np.inf
    known = pd.DataFrame({"cell": inputs.cell, "time": inputs.time, "moved": inputs.time})

    def nearest(times: Floats) -> Floats:
        wanted = pd.DataFrame({"cell": outputs.cell, "time": times}).sort_values("time")
        found = pd.merge_asof(
            wanted.reset_index(), known.sort_values("time"), "time", by="cell", direction="nearest"
        )
        return np.array(found.sort_values("index")["moved"].fillna(np.inf))

    times, moved = outputs.time, nearest(outputs.time)
    # Midway between two inputs, jitter would decide. A frame begins with the channel read first.
    if _MIDWAY_SHARE * step < np.median(abs(moved - times)) < step:
        times = times - np.copysign(step / 2, times.min() - inputs.time.min())
        moved = nearest(times)
    moved = np.where(np.isfinite(moved) & (abs(moved - times) <= step / 2), moved, outputs.time)
    # Of two outputs that are nearest to one input, the second keeps its own time.
    second = sequences.duplicate_pairs(outputs.cell, moved)[1]
    moved[second] = outputs.time[second]
    return moved


def _reject_separate_times(inputs: Readings, outputs: Readings, shared: int) -> None:
    cause = (
        f"The two channels have {'few times' if shared else 'no time'} in common: the input begins "
        f"at {inputs.time.min():g}, and the output at {outputs.time.min():g}."
    )
    answers = [Answer("each channel is to keep its own times", {"align": False})]
    if inputs.time.min() <= outputs.time.max() and outputs.time.min() <= inputs.time.max():
        answers.insert(
            0, Answer("they were read one after the other in each frame", {"align": True})
        )
    raise AmbiguityError("align", cause, answers)
