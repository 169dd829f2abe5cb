"""Selection of sheets, files or stacked blocks, as the whole table, a channel or a cell each."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath
from typing import NamedTuple

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.tables import vocabulary
from infodyn.tables.formats.sheet import RawSheet, Row, Sheet, Source
from infodyn.tables.formats.text import TextSheet
from infodyn.tables.inference.channels import missing_channels_error
from infodyn.tables.inference.dialect import infer_dialect
from infodyn.tables.limits import TooLargeError
from infodyn.tables.parsing.table import NameIndex, Table, header_rows, repeats_header
from infodyn.tables.plan import CHANNELS, SHEET, AmbiguityError, Answer, Name, Plan, format_names
from infodyn.tables.vocabulary import (
    fold_name,
    follow_usual_pattern,
    have_numbered_columns,
    part_pattern,
)
from infodyn.traces.data import format_count

BOTH_CHANNELS = (0, 1)

_MAX_SUGGESTIONS = 3

# A title has at most this many fields, and stands at most this many rows above its header.
_MAX_TITLE_FIELDS, _MAX_TITLE_DISTANCE = 3, 20
_MAX_BLOCKS = 50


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


def select_sheets(sources: Sequence[Source], plan: Plan) -> tuple[list[ChosenSheet], list[str]]:
    """Return the sheets to read, and notes on the others."""
    if len(sources) == 2:
        named = replace(
            plan, input=plan.input or sources[0].name, output=plan.output or sources[1].name
        )
        chosen, notes = [], []
        for channel, source in enumerate(sources):
            sheets, own = _select_from_source(
                source, replace(plan, input=None, output=None, channel=SHEET)
            )
            chosen += [
                ChosenSheet(one, replace(named, channel=SHEET), (channel,)) for one in sheets
            ]
            notes += own
        return chosen, notes
    source = sources[0]
    may_be_channels = plan.sheet is None and plan.channel in (None, SHEET)
    if may_be_channels and (sheets := _sheets_named_for_channels(source, plan)):
        return as_channels(sheets, plan), []
    sheets, notes = _select_from_source(source, plan)
    if len(sheets) == 1:
        return [ChosenSheet(sheets[0], replace(plan, sheet=sheets[0].name or None))], notes
    return [ChosenSheet(sheet, plan) for sheet in sheets], notes


def as_channels(sheets: Sequence[Sheet], plan: Plan) -> list[ChosenSheet]:
    """Take two sheets for the input's and the output's."""
    plan = replace(plan, channel=SHEET)
    return [ChosenSheet(sheet, plan, (channel,)) for channel, sheet in enumerate(sheets)]


def _sheets_named_for_channels(source: Source, plan: Plan) -> list[Sheet]:
    # A part of the sheets' names tells the channels only if no sheet has both as columns.
    names = source.sheet_names
    if places := channel_sheet_indices(names, plan, may_be_part=plan.channel == SHEET):
        return [source.entries[place].sheet for place in places]
    visible = {entry.name: entry for entry in source.entries if not entry.is_hidden}
    pairs = _channel_sheet_pairs(list(visible), plan)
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


def _select_from_source(source: Source, plan: Plan) -> tuple[list[Sheet], list[str]]:
    if plan.sheet is not None:
        if not source.sheet_names:
            raise InputError("sheet", "The file has no sheets; leave the sheet out.")
        return [source.entries[NameIndex(source.sheet_names).index("sheet", plan.sheet)].sheet], []
    if len(source.entries) == 1:
        return [source.entries[0].sheet], []
    candidates = _candidates(source, plan)
    best = max(candidates, key=lambda one: (one.has_channels, one.sheet.size))
    alike = _similar_sheets(candidates, best, plan)
    is_a_channel_each = len(alike) > 1 and have_numbered_columns(best.names)
    if is_a_channel_each and (*plan.channels, plan.channel) == (None, None, None):
        raise missing_channels_error(list(CHANNELS), [sheet.name for sheet in alike])
    if len(alike) > 1 and best.has_channels and _are_cells(alike, best, source, plan):
        chosen = alike
        note = f"Read {format_count(len(alike), 'table')} with the same columns."
    else:
        chosen = [best.sheet]
        note = f"Read {brief(best.sheet.name)}, the largest table"
        note += (
            " that has both channels." if best.has_channels and None not in plan.channels else "."
        )
    names = {sheet.name for sheet in chosen}
    if left_out := [name for name in source.sheet_names if name not in names]:
        note += f" Left out {format_names(left_out)}."
    if len(chosen) < len(alike):
        note += (
            f" To read all {len(alike)} with these columns, add the sheet ({SHEET}) to the cell."
        )
    return chosen, [note]


def _similar_sheets(candidates: list[_Candidate], best: _Candidate, plan: Plan) -> list[Sheet]:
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
    candidates, faults, dialect = list[_Candidate](), [], plan
    for entry in entries:
        try:
            sheet = entry.sheet
            if candidates and have_one_layout(sheet, candidates[-1].sheet, dialect):
                candidates.append(candidates[-1]._replace(sheet=sheet))
                continue
            dialect = infer_dialect(sheet, replace(plan, row_names=False))
            header = header_rows(sheet, dialect, 0)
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


def have_one_layout(sheet: Sheet, other: Sheet, dialect: Plan) -> bool:
    """Return whether a text file can be read by the dialect that was inferred for another."""
    return (
        isinstance(sheet, TextSheet)
        and isinstance(other, TextSheet)
        and sheet.has_layout_of(other, dialect)
    )


def _are_cells(alike: list[Sheet], best: _Candidate, source: Source, plan: Plan) -> bool:
    """Return whether tables with the same columns hold different cells, and are no copies."""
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
    cause = f"The tables {format_names(sheet.name for sheet in alike)} have the same columns."
    raise AmbiguityError("sheet", cause, answers)


def channel_sheet_indices(names: Sequence[str], plan: Plan, *, may_be_part: bool) -> list[int]:
    """Return the indices of the sheets named by the input and the output, or []."""
    places = [_sheet_index(names, wanted, may_be_part) for wanted in plan.channels]
    return [] if None in places or places[0] == places[1] else [place or 0 for place in places]


def _sheet_index(names: Sequence[str], wanted: Name | None, may_be_part: bool) -> int | None:
    if not isinstance(wanted, str):
        return None
    whole = [
        at
        for at, name in enumerate(names)
        if fold_name(wanted) in (fold_name(name), fold_name(PurePosixPath(name).stem))
    ]
    partial = [
        at for at, name in enumerate(names) if may_be_part and part_pattern(wanted).search(name)
    ]
    return (whole or partial)[0] if len(whole or partial) == 1 else None


def _channel_sheet_pairs(names: Sequence[str], plan: Plan) -> list[tuple[str, str]]:
    """Return the pairs of names that differ only in the channel, with those of means first.

    If the plan has no channels, they are the first two that the names number, as Ch=1 and Ch=2.
    """
    wanted = plan.channel_names
    if plan.channels == (None, None):
        wanted = sorted(set(vocabulary.NUMBERED_CHANNEL.findall("\n".join(names))))[:2]
    if len(wanted) < 2:
        return []
    inputs, outputs = (
        {pattern.sub("", name): name for name in names if pattern.search(name)}
        for pattern in map(part_pattern, wanted)
    )
    pairs = [(name, outputs[rest]) for rest, name in inputs.items() if rest in outputs]
    return sorted(
        pairs, key=lambda pair: "mean" not in vocabulary.normalize_words(pair[0]).split("_")
    )


def choice_of_pair(pairs: Sequence[tuple[str, str]]) -> AmbiguityError:
    """Return the error to guess which two sheets are meant."""
    answers = [
        Answer(f"the channels are {format_names(pair)}", dict(zip(CHANNELS, pair, strict=True)))
        for pair in pairs[:_MAX_SUGGESTIONS]
    ]
    return AmbiguityError("input", "Each channel has tables of its own. Choose two.", answers)


def split_blocks(table: Table, plan: Plan) -> list[Sheet]:
    """Return the blocks of a table that still has all its rows; or none, if it is one block."""
    sheet, again = table.sheet, table.row_numbers(repeats_header(table))
    starts = [min(table.header, default=1), *again[np.diff(again, prepend=-1) > 1].tolist()]
    if not isinstance(sheet, RawSheet) or not 2 <= len(starts) <= _MAX_BLOCKS:
        return []
    top = sheet.top_rows(plan, table.first_row)[: table.first_row - 1]

    def row(number: int) -> Row:
        if number <= len(top):
            return list(filter(None, top[number - 1]))
        first = range(min(len(table.names), _MAX_TITLE_FIELDS + 1))
        return list(filter(None, (table.text(number - table.first_row, at) for at in first)))

    widest = min(_MAX_TITLE_FIELDS, len(table.names) - 1)
    above: list[dict[int, str]] = []
    for start in starts:
        above.append({})
        for number in range(start - 1, max(start - 1 - _MAX_TITLE_DISTANCE, 0), -1):
            if len(texts := row(number)) > widest:
                break
            if texts:
                above[-1][number] = " ".join(texts)
    # Settings that stand above every block do not name one.
    common = set.intersection(*(set(texts.values()) for texts in above))
    titles = [next((text for text in texts.values() if text not in common), "") for texts in above]
    firsts = [min(texts, default=start) for texts, start in zip(above, starts, strict=True)]
    return [
        sheet.block(title or f"block {number}", start, end)
        for number, (title, start, end) in enumerate(
            zip(titles, starts, [*firsts[1:], None], strict=True), 1
        )
    ]
