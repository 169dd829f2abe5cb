"""MATLAB files up to version 7. Related variables become one table, with one row per frame."""

import io
import struct
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.io import loadmat
from scipy.io.matlab import mat_struct

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.tables import vocabulary
from infodyn.tables.columns import build_column
from infodyn.tables.formats.sheet import Entry, FrameSheet, GridSheet, Sheet, damaged_file_error
from infodyn.tables.limits import Limits
from infodyn.tables.plan import format_names

_Columns = dict[str, NDArray[Any]]

_HEADER_BYTES, _COMPRESSED = 128, 15


def matlab_entries(data: bytes, limits: Limits) -> list[Entry]:
    """Return a sheet for each array of structs, and for each group of arrays of one shape."""
    try:
        if limits.unpacked_bytes < np.inf:
            _check_unpacked_size(data, limits)
        loaded = loadmat(io.BytesIO(data), squeeze_me=True, struct_as_record=False)  # type: ignore[arg-type]
        content = {name: _to_python(one) for name, one in loaded.items() if name[:2] != "__"}
    except (InputError, MemoryError):
        raise
    except Exception:  # SciPy has many errors for a damaged file.
        raise damaged_file_error() from None
    variables = dict(_flatten_structs(content))
    sheets = [*_record_sheets(variables, limits), *_array_sheets(variables, limits)]
    cubes = [name for name, value in variables.items() if _is_array(value, 3)]
    if cubes and not any(_is_array(value, 2) for value in variables.values()):
        message = f"The MATLAB array {format_names(cubes)} has three dimensions."
        raise InputError("file", f"{message} Save each channel as a matrix of its own.")
    if not sheets:
        raise InputError(
            "file",
            "The MATLAB file holds no vector or matrix of real numbers, nor structs of such "
            "vectors. Save a MATLAB table as CSV, with writetable.",
        )
    return [Entry(sheet.name, partial(lambda one: one, sheet)) for sheet in sheets]


def _check_unpacked_size(data: bytes, limits: Limits) -> None:
    tag = struct.Struct("<II" if data[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else ">II")
    start, size = _HEADER_BYTES, 0
    while start + tag.size <= len(data):
        kind, length = tag.unpack_from(data, start)
        body, start = data[start + tag.size : start + tag.size + length], start + tag.size + length
        if kind == _COMPRESSED:
            body = zlib.decompressobj().decompress(body, int(limits.unpacked_bytes) + 1)
        limits.check_unpacked(size := size + len(body))


def _to_python(value: Any) -> Any:
    """Return a struct as a dict, and a cell array or an array of structs of any shape as a list."""
    if isinstance(value, mat_struct):
        return {name: _to_python(one) for name, one in vars(value).items() if name[0] != "_"}
    if isinstance(value, np.ndarray) and value.dtype == np.object_:
        return [_to_python(one) for one in value.ravel(order="F")]
    return value


def _flatten_structs(variables: Mapping[str, Any], owner: str = "") -> Iterator[tuple[str, Any]]:
    """Yield the variables, with the fields of a single struct in its place."""
    for name, value in variables.items():
        if isinstance(value, Mapping):
            yield from _flatten_structs(value, f"{owner}{name}." if len(variables) > 1 else owner)
        else:
            yield owner + name, value


def _is_array(value: object, dimensions: int) -> bool:
    return isinstance(value, np.ndarray) and value.ndim == dimensions and value.dtype.kind in "iufb"


def _build_sheet(name: str, origin: str, columns: _Columns) -> Sheet:
    typed = [build_column(values, ".") for values in columns.values()]
    return FrameSheet(name, f"MATLAB's {origin}", [list(columns)], typed)


def _record_sheets(variables: Mapping[str, Any], limits: Limits) -> Iterator[Sheet]:
    # A struct is a cell of the film. So is each place in cell arrays of one length.
    vectors = {name: value for name, value in variables.items() if _is_array(value, 1)}
    cell_arrays: dict[int, dict[str, Any]] = defaultdict(dict)
    for name, value in variables.items():
        if not isinstance(value, list):
            continue
        if not (structs := list(_innermost_structs(value))):
            cell_arrays[len(value)][name] = value
        elif columns := _stack_records([vectors | one for one in structs], limits):
            yield _build_sheet(name, f"array of structs {brief(name)}", columns)
    for count, arrays in cell_arrays.items():
        records = [vectors | {name: one[at] for name, one in arrays.items()} for at in range(count)]
        if set(columns := _stack_records(records, limits)) & set(arrays):
            yield _build_sheet(", ".join(arrays), f"cell arrays {format_names(arrays)}", columns)


def _innermost_structs(values: Iterable[object]) -> Iterator[dict[str, Any]]:
    """Yield the structs among some values, or those that one only wraps, as a film does cells."""
    for value in values:
        if isinstance(value, list):
            yield from _innermost_structs(value)
        elif isinstance(value, dict):
            has_readings = sum(_is_array(one, 1) and one.size > 0 for one in value.values()) > 1
            inner = [] if has_readings else list(_innermost_structs(value.values()))
            yield from [one for one in inner if any(_is_array(v, 1) for v in one.values())] or [
                value
            ]


def _stack_records(records: Sequence[Mapping[str, Any]], limits: Limits) -> _Columns:
    """Return the fields of the usual length as columns, and single values repeated beside them."""
    groups: dict[tuple[int, ...], list[str]] = defaultdict(list)
    names = dict.fromkeys(name for record in records for name in record)
    limits.check_shape(len(records), len(names))
    records = [dict.fromkeys(names, np.empty(0)) | dict(record) for record in records]
    for name in names:
        values = [record[name] for record in records]
        if all(_is_array(value, 1) or np.isscalar(value) for value in values):
            groups[tuple(np.size(value) for value in values)].append(name)
    groups.pop((0,) * len(records), None)
    singles = groups.pop((1,) * len(records), [])
    if not groups:
        return {}
    lengths = max(groups, key=lambda sizes: (len(groups[sizes]), sum(sizes)))
    limits.check_shape(sum(lengths), len(groups[lengths]) + len(singles))
    columns = {"cell": np.repeat(np.arange(1, len(records) + 1), lengths)}
    for name in groups[lengths]:
        columns[name] = np.concatenate([np.ravel(record[name]) for record in records])
    for name in singles:
        values = [np.ravel(record[name])[0] for record in records]
        # Only its place is sure to tell a struct from all others.
        columns[f"{name} of struct" if vocabulary.is_named(name, vocabulary.CELL) else name] = (
            np.repeat(values, lengths)
        )
    return columns


def _array_sheets(variables: Mapping[str, Any], limits: Limits) -> Iterator[Sheet]:
    vectors: dict[int, _Columns] = defaultdict(dict)
    matrices: dict[tuple[int, int], _Columns] = defaultdict(dict)
    for name, value in variables.items():
        if _is_array(value, 1) and value.size:
            vectors[len(value)][name] = value
        elif _is_array(value, 2) and value.size:
            matrices[value.shape][name] = value
    for shape, group in matrices.items():
        limits.check_shape(shape[0] * shape[1], len(group))
        if len(group) > 1 or shape[0] in vectors or shape[1] in vectors:
            yield _build_sheet(
                ", ".join(group), f"matrices {format_names(group)}", _melt_matrices(group, vectors)
            )
        else:
            ((name, matrix),) = group.items()
            limits.check_shape(*shape)
            yield GridSheet(name, f"MATLAB's matrix {brief(name)}", matrix)
    for length, group in vectors.items():
        if not any(length in shape for shape in matrices):
            limits.check_shape(length, len(group))
            yield _build_sheet(", ".join(group), f"vectors {format_names(group)}", group)


def _melt_matrices(matrices: _Columns, vectors: Mapping[int, _Columns]) -> _Columns:
    """Reshape matrices to one row per entry. A time vector shows which axis is the cells'."""
    shape = next(iter(matrices.values())).shape
    places = np.indices(shape).reshape(2, -1)
    names, columns = ["matrix row", "matrix column"], {}
    for axis in (0, 1):
        for name, vector in vectors.get(shape[axis], {}).items():
            if shape[0] == shape[1]:  # Then only the user knows which axis a vector belongs to.
                columns[f"{names[axis]}: {name}"] = vector[places[axis]]
                continue
            columns[name] = vector[places[axis]]
            if vocabulary.is_named(name, vocabulary.TIME, vocabulary.FRAME):
                names[1 - axis] = "cell"
    entries = {name: matrix.ravel() for name, matrix in matrices.items()}
    return dict(zip(names, places + 1, strict=True)) | columns | entries
