"""The stages of reading: select the sheets, infer a plan, check it, and parse by it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from infodyn.circuit.checkpoints import checkpoint
from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.tables.ambiguity import check_ambiguities
from infodyn.tables.formats.sheet import Source
from infodyn.tables.inference.channels import missing_channels_error
from infodyn.tables.inference.dialect import infer_dialect
from infodyn.tables.inference.roles import infer_roles
from infodyn.tables.inference.sheets import (
    ChosenSheet,
    as_channels,
    channel_sheet_indices,
    select_sheets,
    split_blocks,
)
from infodyn.tables.parsing.assembly import PlannedRows, assemble_traces
from infodyn.tables.parsing.rows import ignored_columns, parse_rows
from infodyn.tables.parsing.table import Table, build_table, filter_data_rows
from infodyn.tables.plan import CHANNELS, SHEET, Plan, is_column
from infodyn.tables.vocabulary import fold_name, have_numbered_columns
from infodyn.traces.data import Traces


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
    tables = _split_sheet_or_blocks(sheets[0]) if is_one_sheet else list(map(_split_sheet, sheets))
    return [one._replace(table=filter_data_rows(one.table, one.plan)) for one in tables], notes


def complete_plans(tables: list[PlannedTable]) -> list[PlannedTable]:
    """Complete each table's plan."""
    checkpoint()
    completed = [
        one._replace(plan=infer_roles(one.table, one.plan, one.channels)) for one in tables
    ]
    if len({one.channels for one in tables}) == len(tables):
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
        PlannedRows(parse_rows(one.table, one.plan), one.plan, one.channels) for one in tables
    ]
    for rows, plan, channels in planned:
        check_ambiguities(rows, plan, choices, channels)
    traces = assemble_traces(planned, notes)
    traces.plan = _common_arguments(tables)
    traces.files = tuple(source.file_name for source in sources if source.file_name)
    return traces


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
