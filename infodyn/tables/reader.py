"""`read_traces`, the public entry to the `pipeline`."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.tables.limits import Limits
from infodyn.tables.plan import CHANNELS, Name, build_plan
from infodyn.traces.data import Traces

if TYPE_CHECKING:
    from infodyn.tables.formats.sheet import Source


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
    from infodyn.tables.pipeline import read_sources  # pandas is slow to import.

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


def _open_source(channel: str, source: Any) -> "Source":
    from infodyn.tables.formats.files import open_file
    from infodyn.tables.formats.frames import open_frame

    if not _is_path(source):
        return open_frame(channel, source)
    try:
        content = Path(source).read_bytes()
    except OSError as error:
        raise InputError("file", f"Cannot read {source}: {error.strerror}.") from None
    return open_file(Path(source).name, content, Limits())
