"""Data frames and dicts of columns as sheets. Their columns keep their types."""

from collections.abc import Mapping
from typing import Any

import narwhals as nw
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.tables.columns import build_column
from infodyn.tables.formats.sheet import Entry, FrameSheet, Source
from infodyn.traces.data import fill_masked

# The labels above a column, one for each row of the header; and its values.
_LabelledColumn = tuple[tuple[object, ...], NDArray[Any]]


def open_frame(name: str, frame: Any) -> Source:
    """Return a data frame as a source with one sheet."""
    headed = _pandas_columns(frame) if isinstance(frame, pd.DataFrame) else _other_columns(frame)
    if not headed:
        raise InputError("source", "The data frame has no column.")
    for labels, values in headed:
        if values.ndim != 1 or values.shape != headed[0][1].shape:
            message = f"The column {brief(labels[0])} is no column, or has another length."
            raise InputError("source", message)
    header = [
        [str(label) for label in row] for row in zip(*(one for one, _ in headed), strict=True)
    ]
    sheet = FrameSheet("", "a data frame", header, [build_column(one, ".") for _, one in headed])
    return Source(name, [Entry("", lambda: sheet)])


def _pandas_columns(frame: Any) -> list[_LabelledColumn]:
    depth = frame.columns.nlevels
    headed = [(name if depth > 1 else (name,), _to_array(values)) for name, values in frame.items()]
    # The cells and the times may be in the index. These go last, to shift no column.
    for level, name in enumerate(frame.index.names):
        if name is None and depth == frame.index.nlevels == 1 and frame.index.dtype.kind in "iu":
            continue
        values = _to_array(frame.index.get_level_values(level))
        if name is None:
            name = "time" if values.dtype.kind in "mM" else f"index {level + 1}"
        if name not in frame.columns:
            headed.append(((name,) * depth, values))
    return headed


def _other_columns(frame: Any) -> list[_LabelledColumn]:
    known = nw.from_native(frame, pass_through=True)
    if isinstance(known, nw.LazyFrame):
        known = known.collect()
    if isinstance(known, nw.DataFrame):
        return [((column.name,), _series_values(column)) for column in known.iter_columns()]
    # The `columns` of an Arrow batch are its arrays.
    names = frame if isinstance(frame, Mapping) else getattr(frame, "column_names", frame.columns)
    return [((name,), _to_array(frame[name])) for name in names]


def _series_values(column: nw.Series[Any]) -> NDArray[Any]:
    if column.dtype.is_nested():
        return np.array([str(value) for value in column.to_list()], dtype=object)
    return column.to_numpy()


def _to_array(values: Any) -> NDArray[Any]:
    if isinstance(getattr(values, "dtype", None), pd.DatetimeTZDtype):
        return np.asarray(pd.DatetimeIndex(values).tz_convert(None))
    try:
        return np.asarray(fill_masked(values))
    except ValueError:  # Lists of unequal lengths.
        return np.empty(())
