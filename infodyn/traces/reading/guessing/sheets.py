"""Which sheets are read, and whether each is the whole table, a channel or a cell."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath
from typing import NamedTuple

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.traces.data import counted
from infodyn.traces.reading import vocabulary
from infodyn.traces.reading.guessing.channel_sheets import (
    choice_of_pair,
    pairs_of_channels,
    places_of_channels,
)
from infodyn.traces.reading.guessing.channels import choice_of_channels
from infodyn.traces.reading.guessing.patterns import follow_usual_pattern, have_numbered_columns
from infodyn.traces.reading.guessing.splitting import with_splitting
from infodyn.traces.reading.header import header_rows
from infodyn.traces.reading.opening.sheet import Sheet
from infodyn.traces.reading.opening.source import Source
from infodyn.traces.reading.plan import CHANNELS, SHEET, Plan
from infodyn.traces.reading.questions import Answer, Question, listed
from infodyn.traces.reading.selection import part_pattern
from infodyn.traces.reading.table import Names
from infodyn.traces.upload_limits import TooLargeError

BOTH_CHANNELS = (0, 1)


class ChosenSheet(NamedTuple):
    """A sheet, its plan so far, and which of the two channels it holds."""

    sheet: Sheet
    plan: Plan
    channels: tuple[int, ...] = BOTH_CHANNELS


class _Candidate(NamedTuple):
    sheet: Sheet
    names: list[str]
    has_channels: bool
    has_cells: bool


def chosen_sheets(sources: Sequence[Source], plan: Plan) -> tuple[list[ChosenSheet], list[str]]:
    """Return the sheets to read, and notes on the others."""
    if len(sources) == 2:
        named = replace(
            plan, input=plan.input or sources[0].name, output=plan.output or sources[1].name
        )
        chosen, notes = [], []
        for channel, source in enumerate(sources):
            sheets, own = _sheets_of(source, replace(plan, input=None, output=None, channel=SHEET))
            chosen += [
                ChosenSheet(one, replace(named, channel=SHEET), (channel,)) for one in sheets
            ]
            notes += own
        return chosen, notes
    source = sources[0]
    may_be_channels = plan.sheet is None and plan.channel in (None, SHEET)
    if may_be_channels and (sheets := _sheets_named_for_channels(source, plan)):
        return as_channels(sheets, plan), []
    sheets, notes = _sheets_of(source, plan)
    if len(sheets) == 1:
        return [ChosenSheet(sheets[0], replace(plan, sheet=sheets[0].name or None))], notes
    return [ChosenSheet(sheet, plan) for sheet in sheets], notes


def as_channels(sheets: Sequence[Sheet], plan: Plan) -> list[ChosenSheet]:
    """Take two sheets for the input's and the output's."""
    plan = replace(plan, channel=SHEET)
    return [ChosenSheet(sheet, plan, (channel,)) for channel, sheet in enumerate(sheets)]


def _sheets_named_for_channels(source: Source, plan: Plan) -> list[Sheet]:
    """A part of the sheets' names tells the channels only if no sheet has both as columns."""
    names = source.sheet_names
    if places := places_of_channels(names, plan, may_be_part=plan.channel == SHEET):
        return [source.entries[place].sheet for place in places]
    visible = {entry.name: entry for entry in source.entries if not entry.is_hidden}
    pairs = pairs_of_channels(list(visible), plan)
    if not pairs or any(_has_both_channels(one, plan) for one in _candidates(source, plan)):
        return []
    if pairs[1:] or None in plan.channels:
        raise choice_of_pair(pairs)
    return [visible[name].sheet for name in pairs[0]]


def _has_both_channels(candidate: _Candidate, plan: Plan) -> bool:
    if plan.channel_names:
        return candidate.has_channels
    return all(
        any(vocabulary.is_named(name, [pattern]) for name in candidate.names)
        for pattern in vocabulary.DEFAULT_CHANNELS
    )


def _sheets_of(source: Source, plan: Plan) -> tuple[list[Sheet], list[str]]:
    if plan.sheet is not None:
        if not source.sheet_names:
            raise InputError("sheet", "The file has no sheets; leave the sheet out.")
        return [source.entries[Names(source.sheet_names).index("sheet", plan.sheet)].sheet], []
    if len(source.entries) == 1:
        return [source.entries[0].sheet], []
    candidates = _candidates(source, plan)
    best = max(candidates, key=lambda one: (one.has_channels, one.sheet.size))
    alike = _alike(candidates, best, plan)
    is_a_channel_each = len(alike) > 1 and have_numbered_columns(best.names)
    if is_a_channel_each and (*plan.channels, plan.channel) == (None, None, None):
        raise choice_of_channels(list(CHANNELS), [sheet.name for sheet in alike])
    if len(alike) > 1 and best.has_channels and _are_cells(alike, best, source, plan):
        chosen = alike
        note = f"Read {counted(len(alike), 'table')} with the same columns."
    else:
        chosen = [best.sheet]
        note = f"Read {brief(best.sheet.name)}, the largest table"
        note += (
            " that has both channels." if best.has_channels and None not in plan.channels else "."
        )
    names = {sheet.name for sheet in chosen}
    if left_out := [name for name in source.sheet_names if name not in names]:
        note += f" Left out {listed(left_out)}."
    if len(chosen) < len(alike):
        note += (
            f" To read all {len(alike)} with these columns, add the sheet ({SHEET}) to the cell."
        )
    return chosen, [note]


def _alike(candidates: list[_Candidate], best: _Candidate, plan: Plan) -> list[Sheet]:
    """Return the sheets that have the channels as the best does, but for averages of the others."""
    is_named = bool(plan.channel_names) and best.has_channels
    sheets = [
        one.sheet
        for one in candidates
        if one.names == best.names
        or (is_named and one.has_channels and one.has_cells == best.has_cells)
    ]
    stems = {sheet.name: PurePosixPath(sheet.name).stem for sheet in sheets}
    own = [one for one in sheets if not vocabulary.is_named(stems[one.name], vocabulary.SUMMARY)]
    return own if len(own) > 1 else sheets


def _candidates(source: Source, plan: Plan) -> list[_Candidate]:
    """Return the sheets that hold a table. A hidden one counts only if all are hidden."""
    entries = [entry for entry in source.entries if not entry.is_hidden] or source.entries
    candidates, faults = [], []
    for entry in entries:
        try:
            sheet = entry.sheet
            header = header_rows(sheet, with_splitting(sheet, replace(plan, row_names=False)), 0)
        except TooLargeError:
            raise
        except InputError as fault:
            faults.append(InputError(fault.field, f"{brief(entry.name)}: {fault}"))
            continue
        names = list(filter(None, next(iter(header.values()), [])))
        labels = "\n".join(label for row in header.values() for label in row)
        has_channels = all(part_pattern(name).search(labels) for name in plan.channel_names)
        has_cells = any(vocabulary.is_named(name, vocabulary.CELL) for name in names)
        candidates.append(_Candidate(sheet, names, has_channels, has_cells))
    if not candidates:
        raise faults[0] if faults else InputError("file", "The workbook has no worksheet.")
    return candidates


def _are_cells(alike: list[Sheet], best: _Candidate, source: Source, plan: Plan) -> bool:
    """Tell whether tables with the same columns hold different cells, and are no copies."""
    if plan.cell is not None or plan.by == SHEET:
        return SHEET in (plan.by, *(plan.cell or ()))
    are_numbered = all(follow_usual_pattern([sheet.name for sheet in alike]))
    if best.has_cells or (plan.channel == SHEET and have_numbered_columns(best.names)):
        return are_numbered and source.is_archive
    if are_numbered or (None in plan.channels and plan.channel != SHEET):
        return are_numbered
    answers = [
        Answer("each is a cell", {"cell": [SHEET]}),
        Answer(f"only {brief(best.sheet.name)} is meant", {"sheet": best.sheet.name}),
    ]
    cause = f"The tables {listed(sheet.name for sheet in alike)} have the same columns."
    raise Question("sheet", cause, answers)
