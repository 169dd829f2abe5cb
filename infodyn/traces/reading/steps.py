"""The steps from opened files to `Traces`: guess a plan, read by it, and test the result."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from infodyn.circuit.checkpoints import checkpoint
from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.traces.data import Traces
from infodyn.traces.reading.assembly import PlannedRows, traces_of
from infodyn.traces.reading.data_rows import data_rows
from infodyn.traces.reading.doubts.questioning import question
from infodyn.traces.reading.guessing.blocks import blocks_of
from infodyn.traces.reading.guessing.channel_sheets import places_of_channels
from infodyn.traces.reading.guessing.channels import choice_of_channels
from infodyn.traces.reading.guessing.patterns import have_numbered_columns
from infodyn.traces.reading.guessing.roles import with_roles
from infodyn.traces.reading.guessing.sheets import ChosenSheet, as_channels, chosen_sheets
from infodyn.traces.reading.guessing.splitting import with_splitting
from infodyn.traces.reading.opening.source import Source
from infodyn.traces.reading.plan import CHANNELS, SHEET, Plan, is_column
from infodyn.traces.reading.rows import rows_of
from infodyn.traces.reading.selection import ignored_columns
from infodyn.traces.reading.table import Table, folded, table_of


class PlannedTable(NamedTuple):
    """A table, its plan so far, which of the two channels it holds, and the blocks of its sheet."""

    table: Table
    plan: Plan
    channels: tuple[int, ...]
    block_titles: Sequence[str] = ()


def read_sources(sources: Sequence[Source], choices: Plan) -> Traces:
    """Read one source, or one for each channel. `choices` are the parts that the user has set."""
    tables, notes = split_tables(sources, choices)
    return read_tables(sources, with_all_roles(tables), choices, notes)


def split_tables(sources: Sequence[Source], choices: Plan) -> tuple[list[PlannedTable], list[str]]:
    """Return the tables to read with their rows of data, and notes on the sheets that are not."""
    checkpoint()
    sheets, notes = chosen_sheets(sources, choices)
    is_one_sheet = len(sheets) == 1 and choices.channel in (None, SHEET)
    tables = _whole_or_blocks(sheets[0]) if is_one_sheet else list(map(_split, sheets))
    return [one._replace(table=data_rows(one.table, one.plan)) for one in tables], notes


def with_all_roles(tables: list[PlannedTable]) -> list[PlannedTable]:
    """Complete each table's plan."""
    checkpoint()
    completed = [one._replace(plan=with_roles(one.table, one.plan, one.channels)) for one in tables]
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
    """Read tables by their complete plans, unless a guess in them is in doubt."""
    checkpoint()
    _refuse_unknown_ignored(tables, choices)
    planned = [PlannedRows(rows_of(one.table, one.plan), one.plan, one.channels) for one in tables]
    for rows, plan, channels in planned:
        question(rows, plan, choices, channels)
    traces = traces_of(planned, notes)
    traces.plan = common_arguments(tables)
    traces.files = tuple(source.file_name for source in sources if source.file_name)
    return traces


def common_arguments(tables: list[PlannedTable]) -> dict[str, Any]:
    """Return the parts in which all tables' plans agree, as keywords of `read_traces`."""
    first, *others = [one.plan.arguments() for one in tables]
    return {
        name: value
        for name, value in first.items()
        if all(one.get(name) == value for one in others)
    }


def _split(chosen: ChosenSheet) -> PlannedTable:
    plan = with_splitting(chosen.sheet, chosen.plan)
    return PlannedTable(table_of(chosen.sheet, plan), plan, chosen.channels)


def _whole_or_blocks(chosen: ChosenSheet) -> list[PlannedTable]:
    """If the channels are said to be blocks, the header's rows count from the top of each block."""
    guessed = replace(chosen.plan, header=None, first_row=None)
    are_blocks = chosen.plan.channel == SHEET
    whole = _split(
        chosen._replace(plan=replace(guessed, cell=None, time=None)) if are_blocks else chosen
    )
    if not are_blocks and all(map(whole.table.lookup.called, guessed.channels)):
        return [whole]
    blocks = blocks_of(whole.table, whole.plan)
    titles = [block.name for block in blocks]
    if places := places_of_channels(titles, guessed, may_be_part=True):
        sheets = as_channels(
            [blocks[place] for place in places], chosen.plan if are_blocks else guessed
        )
        return [_split(sheet)._replace(block_titles=titles) for sheet in sheets]
    if titles and guessed.channels == (None, None) and have_numbered_columns(whole.table.names):
        raise choice_of_channels(list(CHANNELS), titles)
    if are_blocks:
        message = "The input and the output must name two files, sheets or titled blocks."
        raise InputError("channel", message)
    return [whole]


def _refuse_unknown_ignored(tables: list[PlannedTable], choices: Plan) -> None:
    if not choices.ignore:
        return
    cells = {
        folded(label)
        for table, plan, *_ in tables
        for source in filter(is_column, plan.cell or ())
        for label in table.labels(table.lookup.index("cell", source)).names
    }
    for name in choices.ignore:
        is_a_column = any(ignored_columns(one.table, Plan(ignore=(name,))) for one in tables)
        if not is_a_column and folded(name) not in cells:
            raise InputError("ignore", f"There is no column or cell {brief(name)} to ignore.")
