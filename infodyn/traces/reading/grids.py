"""The text of every cell of a table: from CSV, TSV, plain text, gzip, zip or a workbook."""

import csv
import datetime
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief

Texts = NDArray[Any]  # Of NumPy's StringDType.

_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_NUMBER = re.compile(r"\s*[-+−]?[\d.,]*\d[.,]?(?:[eE][-+]?\d+)?\s*")
# The separator is judged on this many lines, from the end, where there is no preamble.
_SAMPLED_LINES = 60
_ROWS_AT_ONCE = 20_000
# A table may have so many cells, blank ones included, for each byte that it may unpack to.
_CELLS_A_BYTE = 0.2
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


class Grid(NamedTuple):
    """Row i is line i + 1 of its file or sheet. `origin` says how it was read."""

    texts: Texts
    origin: str
    separator: str = ""


class TableFile:
    """One table, or several sheets or packed files. It may unpack to `limit` bytes."""

    def __init__(self, data: bytes, limit: float = np.inf) -> None:
        self._limit = limit
        self._workbook: Any = None
        self._archive: zipfile.ZipFile | None = None
        self._data, self.sheets = self._gunzipped(data), list[str]()
        if self._data.startswith(b"PK"):
            self._open_archive()
        elif self._data.startswith(_OLD_EXCEL):
            self._open_workbook()

    def grid(self, sheet: str | int | None = None) -> Grid:
        """Return a sheet by name or by number from 1; by default, the largest."""
        if not self.sheets:
            if sheet is not None:
                raise InputError("sheet", "The file has no sheets; leave the sheet out.")
            return _text_grid(self._data, self._limit)
        if sheet is not None:
            return self._sheet(self.sheets[position("sheet", sheet, self.sheets)])
        grid = max(map(self._sheet, self.sheets), key=lambda one: one.texts.size)
        return (
            grid._replace(origin=f"{grid.origin}, the largest of {len(self.sheets)}")
            if self.sheets[1:]
            else grid
        )

    def _sheet(self, name: str) -> Grid:
        try:
            if self._archive is not None:
                grid = _text_grid(self._archive.read(name), self._limit)
                return grid._replace(origin=f"{brief(name)} in a zip file: {grid.origin}")
            rows = self._workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
        except InputError:
            raise
        except Exception:  # Each reader has errors of its own.
            raise _damaged() from None
        texts = ([_cell_text(value) for value in row] for row in rows)
        return Grid(_as_array(texts, self._limit), f"the sheet {brief(name)}")

    def _gunzipped(self, data: bytes) -> bytes:
        if not data.startswith(b"\x1f\x8b"):
            return data
        try:
            with gzip.open(io.BytesIO(data)) as file:
                unpacked = file.read(-1 if self._limit == np.inf else int(self._limit) + 1)
        except (OSError, EOFError, zlib.error):
            raise _damaged() from None
        if len(unpacked) > self._limit:
            raise too_large(self._limit)
        return unpacked

    def _open_archive(self) -> None:
        try:
            archive = zipfile.ZipFile(io.BytesIO(self._data))
        except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
            if self._data[2:3] < b" ":
                raise _damaged() from None
            return  # Text whose first column is called PKA, say.
        if sum(member.file_size for member in archive.infolist()) > self._limit:
            raise too_large(self._limit)
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            self._open_workbook()
            return
        tables = r"(?!__MACOSX).*\.(csv|tsv|txt|dat)"
        self.sheets = [name for name in archive.namelist() if re.fullmatch(tables, name, re.I)]
        if not self.sheets:
            raise InputError("file", "The zip file holds no CSV, TSV or text file.")
        self._archive = archive

    def _open_workbook(self) -> None:
        from python_calamine import CalamineWorkbook  # Only workbooks need it.

        try:
            self._workbook = CalamineWorkbook.from_filelike(io.BytesIO(self._data))
        except Exception:
            raise _damaged() from None
        self.sheets = list(self._workbook.sheet_names)


def position(field: str, wanted: object, names: Sequence[str]) -> int:
    """Return the index of a name, in any letter case, or of a number from 1."""
    text = str(wanted).strip()
    for fold in (str, lambda name: " ".join(name.casefold().split())):
        found = [index for index, name in enumerate(names) if fold(name) == fold(text)]
        if len(found) == 1 and isinstance(wanted, str):
            return found[0]
        if len(found) > 1 and isinstance(wanted, str):
            numbers = " and ".join(str(index + 1) for index in found[:2])
            raise InputError(
                field, f"{brief(text)} is the name of both {numbers}; give the number."
            )
    if re.fullmatch(r"[0-9]{1,9}", text) and 1 <= int(text) <= len(names):
        return int(text) - 1
    shown = ", ".join(brief(name) for name in names[:12]) + (", …" if names[12:] else "")
    message = f"There is no {brief(wanted)} for the {field}. Choose from {shown}"
    raise InputError(field, f"{message}, or give a number from 1 to {len(names)}.")


def frame_grid(frame: Any) -> Grid:
    """Return a pandas or polars data frame, or a dict of columns, as a grid with a header."""
    columns: list[Texts] = []
    for name in frame.columns if hasattr(frame, "columns") else frame:
        values, label = np.asarray(frame[name]), str(name)
        if values.ndim != 1 or (columns and len(values) + 1 != len(columns[0])):
            raise InputError(
                "source", f"The column {brief(name)} is repeated, or has another length."
            )
        if values.dtype.kind == "m":
            values = np.array(
                [None if np.isnat(one) else one.astype("m8[us]").item() for one in values]
            )
        texts = (
            values if values.dtype.kind in "iuf" else [_cell_text(one) for one in values.tolist()]
        )
        if values.dtype.kind == "M":
            texts = np.datetime_as_string(values, "us")
        columns.append(np.concatenate([_strings([label]), _strings(texts)]))
    return Grid(np.stack(columns, axis=1) if columns else _as_array([], np.inf), "a data frame")


def too_large(limit: float) -> InputError:
    """Return the refusal of a table that a server will not unpack."""
    return InputError(
        "file",
        f"The table is too large for this server, which unpacks up to {limit / 1e6:g} MB. "
        "The command line has no limit: infodyn fit FILE.",
    )


def _damaged() -> InputError:
    return InputError("file", "The file is damaged or has a password. Save it again, best as CSV.")


def _strings(values: Any) -> Texts:
    return np.asarray(values).astype(np.dtypes.StringDType())


def _cell_text(value: object) -> str:
    if isinstance(value, datetime.timedelta):
        hours, seconds = divmod(value.total_seconds(), 3600)
        return f"{hours:.0f}:{seconds // 60:02.0f}:{seconds % 60:09.6f}"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return "" if value is None else str(value)


def _decoded(data: bytes) -> tuple[str, str]:
    """Return the text and the name of its encoding. A wrong guess can only spoil names."""
    sample = data[:2000]
    for encoding, is_likely in (
        ("UTF-32", data.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff"))),
        ("UTF-16", data.startswith((b"\xff\xfe", b"\xfe\xff"))),
        ("UTF-16-LE", sample[1::2].count(0) > len(sample) / 4),
        ("UTF-16-BE", sample[::2].count(0) > len(sample) / 4),
        ("UTF-8", True),
        # Western text has its accents one or two at a time.
        ("Windows-1252", not re.search(rb"[\x80-\xff]{3}", data)),
    ):
        try:
            if is_likely:
                return data.decode(encoding), encoding
        except UnicodeDecodeError:
            continue
    from charset_normalizer import from_bytes  # Only other scripts need it.

    guess = from_bytes(b"\n".join(re.findall(rb".*[\x80-\xff].*", data[:100_000]))).best()
    encoding = guess.encoding if guess else "Windows-1252"
    return data.decode(encoding, "replace"), encoding


def _text_grid(data: bytes, limit: float) -> Grid:
    text, encoding = _decoded(data)
    text = re.sub(r"\r+\n|\r", "\n", text).replace("\N{BYTE ORDER MARK}", "").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("file", "The file is not a table. Use CSV, TSV, text, gzip or xlsx.")
    if not text.strip():
        raise InputError("file", "The file is empty.")
    sample = [line for line in text.rsplit("\n", 4 * _SAMPLED_LINES)[1:] if line.strip()] or [text]
    separator = max(_SEPARATORS, key=lambda mark: _numbers_found(sample[-_SAMPLED_LINES:], mark))
    try:
        texts = _as_array(_rows(io.StringIO(text), separator), limit)
    except csv.Error:
        raise InputError("file", 'A quotation mark (") is opened and never closed.') from None
    return Grid(texts, f"{encoding} text, separated by {_SEPARATORS[separator]}", separator)


def _rows(lines: Iterable[str], separator: str) -> Iterable[list[str]]:
    if separator == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _numbers_found(lines: list[str], separator: str) -> tuple[float, bool]:
    """Rate a separator by how much of the text it leaves as whole numbers."""
    try:
        rows = list(_rows(lines, separator))
    except csv.Error:
        return 0, False
    splits = sum(len(row) > 1 for row in rows) > len(rows) / 2
    digits = sum(
        sum(map(str.isdigit, cell)) for row in rows for cell in row if _NUMBER.fullmatch(cell)
    )
    return digits * splits, splits


def _as_array(rows: Iterable[list[str]], limit: float) -> Texts:
    """Pad rows to one length. They are taken in parts, since lists take far more room."""
    parts, width, height, remaining = [], 1, 0, iter(rows)
    while part := list(islice(remaining, _ROWS_AT_ONCE)):
        width, height = max(width, *map(len, part)), height + len(part)
        if width * height > _CELLS_A_BYTE * limit:
            raise too_large(limit)
        padded = [row if len(row) == width else row + [""] * (width - len(row)) for row in part]
        parts.append(np.strings.strip(np.array(padded, dtype=np.dtypes.StringDType())))
    texts, row = np.zeros((height, width), dtype=np.dtypes.StringDType()), 0
    for array in parts:
        texts[row : row + len(array), : array.shape[1]], row = array, row + len(array)
    return texts
