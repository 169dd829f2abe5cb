"""`read_traces`."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.traces.data import Traces
from infodyn.traces.reading.choices import Choices, Column, traces_of_files, traces_of_table
from infodyn.traces.reading.grids import TableFile, frame_grid
from infodyn.traces.reading.table import table_of


def read_traces(
    source: Any,
    *,
    input: Column | None = None,
    output: Column | None = None,
    cell: Column | Sequence[Column] | None = None,
    time: Column | None = None,
    sheet: Column | None = None,
    where: Mapping[Column, Any] | None = None,
    unit: str | None = None,
    decimal: str | None = None,
) -> Traces:
    """Read two channels of many cells from a table.

    A table may have a row a frame, or a row a cell with columns such as ERK_0, ERK_1, …; or each
    channel may have a file or a sheet of its own, with a column a cell. A column or a sheet is
    given by its name, in any letter case, or by its number from 1.

    Parameters
    ----------
    source : path, pair of paths, data frame or dict of columns
        CSV, TSV or plain text, perhaps in gzip or zip; a workbook; or a pandas or polars frame. A
        pair is the input's file and the output's.
    input, output : str or int, optional
        The columns, the shared beginnings of columns, or the sheets of the two channels. They may
        be left out for a pair of files, or if the columns are called z and x, or input and output.
    cell : str, int or list of them, optional
        The columns that together name a cell. By default an obvious one; else all rows are one
        cell.
    time : str or int, optional
        The column of times. By default an obvious one; else, or if it is "", time counts rows.
    sheet : str or int, optional
        The sheet of a workbook, or the file in a zip. By default the largest.
    where : mapping, optional
        Keeps only the rows with these values, as ``{"class": 2}`` or ``{"dose": [10, 20]}``.
    unit : {"none", "ms", "s", "min", "h", "d"}, optional
        The unit of the times. By default the one that their heading names.
    decimal : {".", ","}, optional
        The decimal mark, where the numbers do not show it.

    Returns
    -------
    Traces
        The readings. Its `notes` say what was read and what was left out.

    Raises
    ------
    InputError
        If the table is ambiguous, as with two rows for one cell and time. The message names the
        columns and rows, and the remedy.

    Examples
    --------
    >>> table = {"track": [7, 7, 8, 8], "minutes": [0, 5, 0, 5], "GFP": [1, 9, 2, 8]}
    >>> table["RFP"] = [3, 2, 4, 7]
    >>> traces = infodyn.read_traces(table, input="gfp", output="rfp")
    >>> traces, traces.unit
    (<Traces of GFP and RFP: 2 cells, 4 frames>, 'min')
    """
    cells = [cell] if isinstance(cell, str | int) else cell
    choices = Choices(input, output, cells, time, sheet, where or {}, unit, decimal)
    if isinstance(source, Mapping) or "columns" in dir(source):
        return traces_of_table(table_of(frame_grid(source), "."), choices)
    paths = list(source) if isinstance(source, list | tuple) else [source]
    if len(paths) not in (1, 2) or not all(isinstance(path, str | os.PathLike) for path in paths):
        message = f"source must be a path, two paths or a data frame, not {brief(source)}."
        raise InputError("source", message)
    files = [TableFile(_content(Path(path))) for path in paths]
    return traces_of_files(files, [Path(path).stem for path in paths], choices)


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError("file", f"Cannot read {path}: {error.strerror}.") from None
