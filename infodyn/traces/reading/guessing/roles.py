"""The parts of a plan that give each reading of a table its channel, its cell and its time."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.units import NO_UNIT
from infodyn.traces.reading import vocabulary
from infodyn.traces.reading.guessing import keys, spread
from infodyn.traces.reading.guessing.channels import with_channels
from infodyn.traces.reading.guessing.divisions import has_divisions
from infodyn.traces.reading.guessing.patterns import follow_usual_pattern
from infodyn.traces.reading.guessing.readings import (
    counts_or_times,
    possible_readings,
    with_readings,
)
from infodyn.traces.reading.plan import (
    NAME,
    SHEET,
    Plan,
    header_row_number,
    is_column,
    labels_columns,
)
from infodyn.traces.reading.selection import (
    headed_columns,
    ignored_columns,
    key_columns,
    reading_columns,
)
from infodyn.traces.reading.table import Table


def with_roles(table: Table, plan: Plan, channels: tuple[int, ...]) -> Plan:
    """Complete the plan of a table that holds these channels."""
    if plan.channel != SHEET:
        plan = with_channels(table, plan)
    if not labels_columns(plan.channel):
        own_name = plan.channels[channels[0]] if plan.channel == SHEET else None
        plan = with_readings(table, plan, own_name)
    if plan.is_spread or _has_many_columns(table, plan, channels):
        plan = _with_spread_columns(table, plan, channels)
    else:
        taken = [reading_columns(table, plan, channel)[0] for channel in channels]
        _refuse_two_roles(table, plan, taken)
        plan = keys.with_row_keys(table, plan, taken)
        if plan.ignore is None and (means := _unnumbered_cells(table, plan, [vocabulary.AVERAGE])):
            plan = replace(plan, ignore=tuple(means))
    if plan.unit is None:
        plan = replace(plan, unit=_unit(table, plan, channels[0]))
    if plan.cut_divisions is None and is_column(plan.time) and has_divisions(table, plan, channels):
        plan = replace(plan, cut_divisions=True)
    return plan


def _has_many_columns(table: Table, plan: Plan, channels: tuple[int, ...]) -> bool:
    if not labels_columns(plan.channel):
        return plan.readings is None or len(headed_columns(table, plan, channels[0])) > 1
    if plan.channel != NAME:
        return any(len(headed_columns(table, plan, channel)) > 1 for channel in channels)
    # Beside a column of tracks, two columns of one name measure two things, and are not two cells.
    has_tracks = keys.cell_column(table, keys.free_columns(table, plan, []), has_many_rows=True)
    return has_tracks is None and all(len(table.lookup.called(name)) > 1 for name in plan.channels)


def _refuse_two_roles(table: Table, plan: Plan, taken: list[int]) -> None:
    if len(set(taken)) < len(taken) and labels_columns(plan.channel):
        raise InputError("output", f"The input and the output are both {table.listed(taken[:1])}.")
    for column, part in key_columns(table, plan).items():
        if column in taken and part == "cell":
            raise InputError(
                "cell", f"{table.listed([column])} cannot be a channel and name the cells."
            )


def _with_spread_columns(table: Table, plan: Plan, channels: tuple[int, ...]) -> Plan:
    is_open = not labels_columns(plan.channel) and plan.readings is None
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
    plan = spread.with_axes(table, plan, columns, taken)
    if clocks and plan.ignore is None:
        return replace(plan, ignore=table.references(clocks))
    if not is_open or plan.ignore is not None:
        return plan
    return replace(plan, ignore=_of_no_cell(table, plan, columns))


def _clocks_under_labels(table: Table, plan: Plan, by_channel: list[list[int]]) -> list[int]:
    """A channel's label may span a column of times before its cells."""
    if header_row_number(plan.channel) in (None, next(iter(table.header), None)):
        return []
    return [own[0] for own in by_channel if own[1:] and counts_or_times(table, own[0], plan)]


def _of_no_cell(table: Table, plan: Plan, columns: list[int]) -> tuple[str, ...]:
    """Return the columns of numbers, and the rows, that hold something other than a cell."""
    used, rows = key_columns(table, plan), list[str]()
    kept = [at for at in columns if at not in used]
    if labels_columns(plan.time):
        kept = sorted(set(kept) - set(spread.without_a_time(table, plan, kept)))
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
        if labels_columns(plan.time) or len(others) < len(present):
            found += [name for name in others if vocabulary.is_named(name, *kinds)]
    return found


def _unit(table: Table, plan: Plan, channel: int) -> str:
    if is_column(plan.time):
        return keys.unit_of_column(table, plan)
    if labels_columns(plan.time):
        return spread.unit_in_header(table, plan, reading_columns(table, plan, channel), channel)
    return NO_UNIT
