"""`read_traces` and its stages: open the sources, infer a plan, check it, and parse by it."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from infodyn.circuit.checkpoints import checkpoint
from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.tables.ambiguity import check_ambiguities
from infodyn.tables.formats.files import open_file
from infodyn.tables.formats.frames import open_frame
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
from infodyn.tables.limits import Limits
from infodyn.tables.parsing.assembly import PlannedRows, assemble_traces
from infodyn.tables.parsing.rows import ignored_columns, parse_rows
from infodyn.tables.parsing.table import Table, build_table, filter_data_rows
from infodyn.tables.plan import CHANNELS, SHEET, Name, Plan, build_plan, is_column
from infodyn.tables.vocabulary import fold_name, have_numbered_columns
from infodyn.traces.data import Traces


def read_traces(
    source: Any,
    *,
    input: Name | None = None,
    output: Name | None = None,
    cell: Name | Sequence[Name] | None = None,
    time: Name | None = None,
    sheet: Name | None = None,
    where: Mapping[Name, Any] | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    channel: Name | None = None,
    readings: Name | None = None,
    ignore: Name | Sequence[Name] | None = None,
    separator: str | None = None,
    header: int | Sequence[int] | None = None,
    first_row: int | None = None,
    row_names: bool | None = None,
    day_first: bool | None = None,
    cut_divisions: bool | None = None,
    align: bool | None = None,
    by: Name | None = None,
    start: float | None = None,
    end: float | None = None,
) -> Traces:
    """Read two channels of many cells from a table.

    The keywords are the plan by which the table is read. Any that is left out is inferred, and
    the result's `plan` has them all. Usually `input` and `output` are enough. A column or a sheet
    is given by its name, in any letter case, or by its number from 1.

    Parameters
    ----------
    source : path, data frame, dict of columns, or a pair of them
        CSV, TSV or plain text, perhaps in gzip or zip; a workbook; a MATLAB file; or a pandas or
        polars frame. A pair is the input's table and the output's.
    input, output : str or int, optional
        The two channels: columns, parts of columns' names, labels in the header, sheets, or values
        in a column, as "GFP" or "Ch=1". They may be left out for a pair of tables, or if the
        columns are called z and x, or input and output.
    cell : str, int or list of them, optional
        What together names a cell: columns; "@name" for the name of a reading's column, "@rest" for
        what the channel leaves of that name, or "@header 2" for its label in row 2; "@rows",
        "@columns" or "@sheet" if each of those is a cell; "@restarts" if a cell begins wherever the
        time falls. With [], all rows are one cell.
    time : str or int, optional
        A column, "@name", "@rest" or "@header 2". "@rows" (or "") and "@columns" count those.
    sheet : str or int, optional
        The sheet of a workbook, the file in a zip, or the variable of a MATLAB file.
    where : mapping, optional
        Keeps only the rows with these values, as ``{"class": 2}`` or ``{"dose": [10, 20]}``.
    unit : {"none", "ms", "s", "min", "h", "d"}, optional
        The unit of the times. Clocks, durations and dates are converted to it.
    decimal : {".", ","}, optional
        The decimal mark.
    channel : str or int, optional
        What tells the input from the output: "@name", "@part" of the name, "@header 1", "@sheet",
        or a column.
    readings : str or int, optional
        If the channel is a sheet or a column: the column of readings, or a part of their names.
    ignore : str, int or list of them, optional
        Where cells or times are columns: the columns, or the named rows, that hold no cell.
    separator : {",", ";", "|", "tab", "space"}, optional
        What stands between the fields of a text.
    header : int or list of int, optional
        The header's rows, counted from 1, with the one that names the columns first; 0 for none.
    first_row : int, optional
        The first row of data.
    row_names : bool, optional
        Whether the first column has no heading, so that all names belong one further, as from R.
    day_first : bool, optional
        Whether 04/03/2026 is in March.
    cut_divisions : bool, optional
        Whether a cell ends before the first time that it has twice, as a dividing track has.
    align : bool, optional
        Whether each output is moved to the nearest time of the input, within half a frame.
    by : str or int, optional
        The column that gives each cell's condition, or "@sheet". `coupling` compares them.
    start, end : float, optional
        Keeps only this stretch of time, in the unit of the result.

    Returns
    -------
    Traces
        The readings. Its `notes` say what was read and what was left out.

    Raises
    ------
    InputError
        If the table can be read in several ways, or contradicts the plan. The message names the
        cause, and the keywords that settle it.

    Examples
    --------
    >>> table = {"track": [7, 7, 8, 8], "minutes": [0, 5, 0, 5], "GFP": [1, 9, 2, 8]}
    >>> table["RFP"] = [3, 2, 4, 7]
    >>> traces = infodyn.read_traces(table, input="gfp", output="rfp")
    >>> traces, traces.unit
    (<Traces of GFP and RFP: 2 cells, 4 frames>, 'min')
    >>> traces.plan["cell"], traces.plan["time"]
    (['track'], 'minutes')
    """
    choices = build_plan(
        input=input,
        output=output,
        cell=cell,
        time=time,
        sheet=sheet,
        where=where,
        unit=unit,
        decimal=decimal,
        channel=channel,
        readings=readings,
        ignore=ignore,
        separator=separator,
        header=header,
        first_row=first_row,
        row_names=row_names,
        day_first=day_first,
        cut_divisions=cut_divisions,
        align=align,
        by=by,
        start=start,
        end=end,
    )
    tables = list(source) if isinstance(source, list | tuple) else [source]
    if len(tables) not in (1, 2) or not all(_is_path(one) or _is_frame(one) for one in tables):
        message = f"source must be a path or a data frame, or two of them, not {brief(source)}."
        raise InputError("source", message)
    return read_sources(
        [_open_source(*named) for named in zip(CHANNELS, tables, strict=False)], choices
    )


def _is_path(source: object) -> bool:
    return isinstance(source, str | os.PathLike)


def _is_frame(source: object) -> bool:
    return isinstance(source, Mapping) or "columns" in dir(source)


def _open_source(channel: str, source: Any) -> Source:
    if not _is_path(source):
        return open_frame(channel, source)
    try:
        content = Path(source).read_bytes()
    except OSError as error:
        raise InputError("file", f"Cannot read {source}: {error.strerror}.") from None
    return open_file(Path(source).name, content, Limits())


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
