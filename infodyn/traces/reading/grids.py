"""The text of every cell of a table: from CSV, TSV, plain text, gzip, zip or a workbook."""

import csv
import datetime
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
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
# With no limit, a sheet may still not span more cells than this if nearly all are blank.
_MOST_SPARSE_CELLS, _LEAST_FILLED_SHARE = 50_000_000, 0.01
# In a sheet's XML: a cell that is not empty, with its column and row if it states them; and a row.
_XML_CELL = re.compile(
    rb"""<(?:\w+:)?c(?=[\s>])(?:[^<>]*?\sr\s*=\s*["']([A-Za-z]{1,7})(\d{1,10})["'])?[^<>]*+(?<!/)>"""
)
_XML_ROW = re.compile(rb"""<(?:\w+:)?row(?=[\s>])(?:[^<>]*?\sr\s*=\s*["'](\d{1,10}))?""")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


class Grid(NamedTuple):
    """Row i is line i + 1 of its file or sheet. `origin` says how it was read.

    `lengths` count the fields in each line of a text. `is_headed` is set if row 0 is known to name
    the columns.
    """

    texts: Texts
    origin: str
    separator: str = ""
    lengths: Sequence[int] = ()
    is_headed: bool = False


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
            sheet = self._workbook.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            if (last_row + 1) * (last_column + 1) > _CELLS_A_BYTE * self._limit:
                raise too_large(self._limit)
            rows = sheet.to_python(skip_empty_area=False)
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
            _refuse_vast_sheets(archive, self._limit)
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


def _refuse_vast_sheets(archive: zipfile.ZipFile, limit: float) -> None:
    """Measure the sheets first, since their reader makes room for every blank cell too."""
    if limit < np.inf and {"mimetype", "xl/workbook.bin"} & set(archive.namelist()):
        message = "This server reads no ods or xlsb files. Save the table as xlsx or CSV."
        raise InputError("file", message)
    for member in archive.infolist():
        try:
            xml = archive.read(member)
        except Exception:  # Each kind of packing has errors of its own.
            raise _damaged() from None
        height, width, filled = _extent(xml) if b"sheetData" in xml else (0, 0, 0)
        if height * width > _CELLS_A_BYTE * limit:
            raise too_large(limit)
        if height * width > max(_MOST_SPARSE_CELLS, filled / _LEAST_FILLED_SHARE):
            raise InputError(
                "file",
                f"A nearly empty sheet reaches to row {height} and column {width}. "
                "Delete the stray cells that lie far from the table.",
            )


def _extent(xml: bytes) -> tuple[int, int, int]:
    """Return at least the rows and columns that a sheet spans, and how many cells it fills."""
    height, filled, columns = 0, 0, set()
    for filled, cell in enumerate(_XML_CELL.finditer(xml), 1):  # noqa: B007
        columns.add(cell[1] or b"")
        height = max(height, int(cell[2] or 0))
    width = max(map(_column_number, columns), default=0)
    if b"" in columns:  # A cell or a row that does not state its place follows the one before.
        parts = _XML_ROW.split(xml)
        stated = [int(number) for number in parts[1::2] if number]
        height = max([height, *stated]) + len(parts) // 2 - len(stated)
        width += max(len(re.findall(rb"<(?:\w+:)?c[\s/>]", row)) for row in parts[::2])
    return height, width, filled


def _column_number(letters: bytes) -> int:
    return sum((code - 64) * 26**place for place, code in enumerate(letters.upper()[::-1]))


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
    if hasattr(frame, "collect_schema") and not hasattr(frame, "height"):
        frame = frame.collect()  # It is one of polars' lazy frames.
    named = [(name, frame[name]) for name in getattr(frame, "columns", frame)]
    # pandas may keep the cells and the times in its index. These go last, to shift no column.
    for level in getattr(getattr(frame, "index", None), "names", ()):
        if level is not None and level not in frame.columns:
            named.append((level, frame.index.get_level_values(level)))
    columns: list[Texts] = []
    for name, column in named:
        texts = _column_texts(column)
        if texts is None or (columns and len(texts) + 1 != len(columns[0])):
            message = f"The column {brief(name)} is repeated, or has another length."
            raise InputError("source", message)
        columns.append(np.concatenate([_strings([str(name)]), texts]))
    texts = np.stack(columns, axis=1) if columns else _as_array([], np.inf)
    return Grid(texts, "a data frame", is_headed=True)


def _column_texts(column: Any) -> Texts | None:
    """Return the cells of a data frame's column, or None if it is not one column."""
    try:
        values = np.asarray(column)
    except ValueError:
        return None
    if values.ndim != 1:
        return None
    if values.dtype.kind in "iuf":
        return _strings(values)
    if values.dtype.kind == "M":
        return _strings(np.datetime_as_string(values, "us"))
    if values.dtype.kind == "m":
        values = values.astype("m8[us]")  # Finer ones would become bare integers.
    return _strings([_cell_text(value).strip() for value in values.tolist()])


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
        hours, seconds = divmod(round(abs(value.total_seconds()), 6), 3600)
        sign = "-" if value.days < 0 else ""
        return f"{sign}{hours:.0f}:{seconds // 60:02.0f}:{seconds % 60:09.6f}"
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
    ):
        with suppress(UnicodeDecodeError):
            if is_likely:
                return data.decode(encoding), encoding
    with suppress(UnicodeDecodeError):
        # Western text has its accents one or two at a time.
        if not re.search(rb"[\x80-\xff]{3}", data):
            return data.decode("Windows-1252"), "Windows-1252"
    from charset_normalizer import from_bytes  # Only other scripts need it.

    guess = from_bytes(b"\n".join(re.findall(rb".*[\x80-\xff].*", data[:100_000]))).best()
    encoding = guess.encoding if guess else "Windows-1252"
    return data.decode(encoding, "replace"), encoding


def _text_grid(data: bytes, limit: float) -> Grid:
    text, encoding = _decoded(data)
    if "\r" in (text := text.replace("\r\n", "\n")):
        text = re.sub(r"\r+\n|\r", "\n", text)
    text = text.replace("\N{BYTE ORDER MARK}", "").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("file", "The file is not a table. Use CSV, TSV, text, gzip or xlsx.")
    if not text.strip():
        raise InputError("file", "The file is empty.")
    last_lines = text.rstrip().rsplit("\n", 4 * _SAMPLED_LINES)[1:]
    sample = [line for line in last_lines if line.strip()] or [text]
    separator = max(_SEPARATORS, key=lambda mark: _numbers_found(sample[-_SAMPLED_LINES:], mark))
    lengths: list[int] = []
    texts = _as_array(_checked_rows(text, separator, lengths), limit)
    origin = f"{encoding} text, separated by {_SEPARATORS[separator]}"
    return Grid(texts, origin, separator, lengths)


def _checked_rows(text: str, separator: str, lengths: list[int]) -> Iterator[list[str]]:
    """Yield the rows and note their lengths. Refuse a quotation that swallows rows of numbers."""
    reader, line = _rows(io.StringIO(text), separator), 0
    try:
        for row in reader:
            if reader.line_num > line + 1:
                quoted = [part for cell in row for part in cell.split("\n")[1:]]
                for part in quoted:
                    if sum(bool(_NUMBER.fullmatch(one)) for one in part.split(separator)) > 1:
                        raise csv.Error
            line = reader.line_num
            lengths.append(len(row))
            yield row
    except csv.Error:
        message = f'A quotation mark (") in row {len(lengths) + 1} is not closed there. Delete it.'
        raise InputError("file", message) from None


def _rows(lines: Iterable[str], separator: str) -> Any:
    if separator == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _numbers_found(lines: list[str], separator: str) -> tuple[float, bool]:
    """Rate a separator by how much of the text it leaves as whole numbers."""
    try:
        # Line by line, so that a stray quotation mark spoils only its own.
        rows = [row for line in lines for row in _rows([line], separator)]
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
