"""The stages of reading: select the sheets, infer a plan, check it, and parse by it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress, groupby
from typing import Any, NamedTuple, cast

import numpy as np

from infodyn.circuit.checkpoints import checkpoint
from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.tables.ambiguity import check_alternating_rows, check_ambiguities
from infodyn.tables.columns import Labels
from infodyn.tables.formats.sheet import Source
from infodyn.tables.formats.text import TextSheet
from infodyn.tables.inference.channels import missing_channels_error
from infodyn.tables.inference.dialect import infer_dialect
from infodyn.tables.inference.keys import free_columns, holds_conditions
from infodyn.tables.inference.roles import infer_roles
from infodyn.tables.inference.sheets import (
    ChosenSheet,
    as_channels,
    channel_sheet_indices,
    have_one_layout,
    select_sheets,
    split_blocks,
)
from infodyn.tables.parsing.assembly import PlannedRows, assemble_traces
from infodyn.tables.parsing.rows import ignored_columns, key_columns, parse_rows, reading_columns
from infodyn.tables.parsing.table import Table, build_table, filter_data_rows
from infodyn.tables.plan import CHANNELS, SHEET, Plan, is_column
from infodyn.tables.vocabulary import fold_name, have_numbered_columns
from infodyn.traces.data import Traces

# Fewer files are read fast enough one by one.
_MIN_STACKED_FILES = 8


class PlannedTable(NamedTuple):
    """A table, its plan so far, which of the two channels it holds, and the blocks of its sheet."""

    table: Table
    plan: Plan
    channels: tuple[int, ...]
    block_titles: Sequence[str] = ()


def read_sources(sources: Sequence[Source], choices: Plan) -> Traces:
    """Read one source, or one for each channel. `choices` are the parts that the user has set."""
    tables, notes = split_tables(sources, choices)
    return read_tables(sources, complete_plans(tables), choices, notes)


def split_tables(sources: Sequence[Source], choices: Plan) -> tuple[list[PlannedTable], list[str]]:
    """Return the tables to read with their rows of data, and notes on the sheets that are not."""
    checkpoint()
    sheets, notes = select_sheets(sources, choices)
    is_one_sheet = len(sheets) == 1 and choices.channel in (None, SHEET)
    if is_one_sheet:
        return list(map(_keep_data_rows, _split_sheet_or_blocks(sheets[0]))), notes
    tables = []
    for _, group in groupby(sheets, lambda one: one.channels):
        stacked, others = _stack_files(list(group), choices)
        tables += [*stacked, *(_keep_data_rows(_split_sheet(one)) for one in others)]
    return tables, notes


def _keep_data_rows(planned: PlannedTable) -> PlannedTable:
    return planned._replace(table=filter_data_rows(planned.table, planned.plan))


def _stack_files(
    files: list[ChosenSheet], choices: Plan
) -> tuple[list[PlannedTable], list[ChosenSheet]]:
    """Read many files of one layout as one table, by the plan of the largest. Return the rest too.

    A file from which a row is left out, and any doubt, goes the slow way, where notes and errors
    name the right file and row.
    """
    if len(files) < _MIN_STACKED_FILES:
        return [], files
    with suppress(InputError):
        table, plan, channels, _ = _keep_data_rows(_split_sheet(max(files, key=_sheet_size)))
        plan = infer_roles(table, plan, channels)
        check_ambiguities(parse_rows(table, plan), plan, choices, channels)
        alike = [one.sheet for one in files if have_one_layout(one.sheet, table.sheet, plan)]
        for _ in range(2):
            if len(alike) < _MIN_STACKED_FILES or not isinstance(alike[0], TextSheet):
                break
            sheet = alike[0].stack(cast("list[TextSheet]", alike[1:]), plan.first_row or 1)
            table, file_of_row = build_table(sheet, plan), cast("Labels", sheet.parts).codes
            if len(table) != len(file_of_row):  # A quoted field spans lines.
                break
            rows = parse_rows(filter_data_rows(table, plan), plan)
            is_odd = np.bincount(file_of_row[rows.table.kept], minlength=len(alike)) < np.bincount(
                file_of_row
            )
            for column in (at for one in channels for at in reading_columns(table, plan, one)):
                is_odd[file_of_row[table.numbers(column)[1]]] = True
            if not is_odd.any():
                check_ambiguities(rows, plan, choices, channels)
                stacked = set(alike)
                others = [one for one in files if one.sheet not in stacked]
                return [PlannedTable(table, plan, channels)], others
            alike = list(compress(alike, ~is_odd))
    return [], files


def _sheet_size(chosen: ChosenSheet) -> int:
    return chosen.sheet.size


def complete_plans(tables: list[PlannedTable]) -> list[PlannedTable]:
    """Complete each table's plan."""
    checkpoint()
    completed = [
        one._replace(plan=infer_roles(one.table, one.plan, one.channels)) for one in tables
    ]
    is_stacked = any(one.table.sheet.parts is not None for one in tables)
    if len({one.channels for one in tables}) == len(tables) and not is_stacked:
        if tables[0].plan.by == SHEET:
            raise InputError("by", "The file has no two sheets that both have the two channels.")
        return completed
    return [
        one._replace(
            plan=replace(one.plan, cell=tuple(dict.fromkeys([SHEET, *(one.plan.cell or ())])))
        )
        for one in completed
    ]


def read_tables(
    sources: Sequence[Source], tables: list[PlannedTable], choices: Plan, notes: list[str]
) -> Traces:
    """Check complete plans for ambiguities, and parse the tables by them."""
    checkpoint()
    _check_ignored_names(tables, choices)
    planned = [
        PlannedRows(parse_rows(one.table, one.plan), one.plan, one.channels, _group_columns(one))
        for one in tables
    ]
    for rows, plan, channels, _ in planned:
        check_ambiguities(rows, plan, choices, channels)
    traces = assemble_traces(planned, notes)
    check_alternating_rows(traces, planned[0].rows, planned[0].plan, choices)
    traces.plan = _common_arguments(tables)
    traces.files = tuple(source.file_name for source in sources if source.file_name)
    return traces


def _group_columns(planned: PlannedTable) -> list[int]:
    """Return the columns that could be chosen as the conditions, but are not."""
    table, plan = planned.table, planned.plan
    taken = [at for channel in planned.channels for at in reading_columns(table, plan, channel)]
    taken += [at for at, part in key_columns(table, plan).items() if part != "cell"]
    columns = free_columns(table, Plan(), taken)
    return [at for at in columns if holds_conditions(table, at)]


def _common_arguments(tables: list[PlannedTable]) -> dict[str, Any]:
    """Return the parts in which all tables' plans agree, as keywords of `read_traces`."""
    first, *others = [one.plan.arguments() for one in tables]
    return {
        name: value
        for name, value in first.items()
        if all(one.get(name) == value for one in others)
    }


def _split_sheet(chosen: ChosenSheet) -> PlannedTable:
    plan = infer_dialect(chosen.sheet, chosen.plan)
    return PlannedTable(build_table(chosen.sheet, plan), plan, chosen.channels)


def _split_sheet_or_blocks(chosen: ChosenSheet) -> list[PlannedTable]:
    # If the channels are said to be blocks, the header's rows count from the top of each block.
    guessed = replace(chosen.plan, header=None, first_row=None)
    are_blocks = chosen.plan.channel == SHEET
    whole = _split_sheet(
        chosen._replace(plan=replace(guessed, cell=None, time=None)) if are_blocks else chosen
    )
    if not are_blocks and all(map(whole.table.lookup.find_all, guessed.channels)):
        return [whole]
    blocks = split_blocks(whole.table, whole.plan)
    titles = [block.name for block in blocks]
    if places := channel_sheet_indices(titles, guessed, may_be_part=True):
        sheets = as_channels(
            [blocks[place] for place in places], chosen.plan if are_blocks else guessed
        )
        return [_split_sheet(sheet)._replace(block_titles=titles) for sheet in sheets]
    if titles and guessed.channels == (None, None) and have_numbered_columns(whole.table.names):
        raise missing_channels_error(list(CHANNELS), titles)
    if are_blocks:
        message = "The input and the output must name two files, sheets or titled blocks."
        raise InputError("channel", message)
    return [whole]


def _check_ignored_names(tables: list[PlannedTable], choices: Plan) -> None:
    if not choices.ignore:
        return
    cells = {
        fold_name(label)
        for table, plan, *_ in tables
        for source in filter(is_column, plan.cell or ())
        for label in table.labels(table.lookup.index("cell", source)).names
    }
    for name in choices.ignore:
        is_a_column = any(ignored_columns(one.table, Plan(ignore=(name,))) for one in tables)
        if not is_a_column and fold_name(name) not in cells:
            raise InputError("ignore", f"There is no column or cell {brief(name)} to ignore.")
