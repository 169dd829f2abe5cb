"""Excel and OpenDocument workbooks, with a size check of the XML before calamine loads it."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from itertools import compress, pairwise
from typing import Any

import numpy as np
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.tables.columns import Column, NumberColumn, UncomputedColumn
from infodyn.tables.formats.sheet import Entry, GridSheet, damaged_file_error
from infodyn.tables.limits import Limits
from infodyn.tables.plan import format_names

# With no limit, a sheet may still not span more fields than this if nearly all are blank.
_MAX_SPARSE_FIELDS, _MIN_FILLED_SHARE = 50_000_000, 0.01
# In a sheet that spans more fields and has a smaller share filled, a few far ones are left out.
_CHEAP_FIELDS, _SPARSE_SHARE, _MAX_STRAY_FIELDS, _MIN_STRAY_GAP = 200_000, 0.2, 20, 100
_CHUNK_BYTES = 250_000
# A field that is not empty, with its column and row if it states them; and a row.
_FIELD = re.compile(
    rb"""<(?:\w+:)?c(?=[\s>])(?:[^<>]*?\sr\s*=\s*["']([A-Za-z]{1,7})(\d{1,10})["'])?[^<>]*+(?<!/)>"""
)
_FIELD_END = re.compile(rb"</(?:\w+:)?c\s*>")
_ROW = re.compile(rb"""<(?:\w+:)?row(?=[\s>])(?:[^<>]*?\sr\s*=\s*["'](\d{1,10}))?""")
# A field with a formula: its column, and its stored result.
_FORMULA = re.compile(rb'<c r="([A-Z]{1,3})\d+"[^<>]*><f[^<>]*(?:/>|>[^<>]*</f>)(?:<v>([^<>]*))?')


def workbook_entries(data: bytes, archive: zipfile.ZipFile | None, limits: Limits) -> list[Entry]:
    """Return the worksheets. `archive` is the same file, unless it is an old xls."""
    uncomputed: set[int] = set()
    trimmed, strays = {}, []
    if archive is not None:
        if limits != Limits() and {"mimetype", "xl/workbook.bin"} & set(archive.namelist()):
            message = "This server reads no ods or xlsb files. Save the table as xlsx or CSV."
            raise InputError("file", message)
        for member, xml in _worksheet_xml(archive):
            if _is_sparse(xml, limits):
                trimmed[member], places = _drop_stray_fields(xml)
                strays += places
            uncomputed |= _uncomputed_columns(xml)
        data = _repack(archive, trimmed) if strays else data
    remark = f" of a workbook without its stray cells at {format_names(strays)}" if strays else ""
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except Exception:  # Each reader has errors of its own.
        raise damaged_file_error() from None
    return [
        Entry(
            sheet.name,
            partial(_load_sheet, workbook, sheet.name, remark, uncomputed, limits),
            is_hidden=sheet.visible != SheetVisibleEnum.Visible,
        )
        for sheet in workbook.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def _load_sheet(
    workbook: Any, name: str, remark: str, uncomputed: set[int], limits: Limits
) -> GridSheet:
    try:
        sheet = workbook.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        limits.check_shape(last_row + 1, last_column + 1)
        grid = np.array(sheet.to_python(skip_empty_area=False) or [[""]], dtype=object)
        merged = sheet.merged_cell_ranges or []
    except (InputError, MemoryError):
        raise
    except Exception:
        raise damaged_file_error() from None
    grid[grid == ""] = None
    # A value that spans rows holds for each. One that spans columns is a title or a heading.
    for (top, left), (bottom, _) in merged:
        grid[top + 1 : bottom + 1, left : left + 1] = grid[top : top + 1, left : left + 1]
    return GridSheet(
        name,
        f"the sheet {brief(name)}{remark}",
        grid,
        checked=partial(_mark_uncomputed, uncomputed),
    )


def _mark_uncomputed(uncomputed: set[int], index: int, column: Column) -> Column:
    # Another sheet's formulas may stand at this index, so the values must show it too.
    is_unfilled = not isinstance(column, NumberColumn) and column.is_blank(slice(1, None)).all()
    if index in uncomputed and (
        is_unfilled
        or (isinstance(column, NumberColumn) and not np.nan_to_num(column.numbers()[0][1:]).any())
    ):
        return UncomputedColumn(np.zeros(len(column)))
    return column


def _worksheet_xml(archive: zipfile.ZipFile) -> Iterator[tuple[str, bytes]]:
    """Yield the member's name and the XML of each worksheet."""
    for member in archive.infolist():
        try:
            xml = archive.read(member)
        except Exception:  # Each kind of packing has errors of its own.
            raise damaged_file_error() from None
        if b"sheetData" in xml:
            yield member.filename, xml


def _is_sparse(xml: bytes, limits: Limits) -> bool:
    """Measure a sheet, and reject a huge one: its reader makes room for every blank field too."""
    height, width, filled, has_unplaced = 0, 0, 0, False
    for piece in _xml_chunks(xml):
        places = _FIELD.findall(piece)
        columns = {column for column, _ in places}
        height = max([height, *(int(row or 0) for row in {row for _, row in places})])
        width = max([width, *map(_column_number, columns)])
        filled, has_unplaced = filled + len(places), has_unplaced or b"" in columns
        limits.check_shape(height, width)
    if has_unplaced:  # A field or a row that does not state its place follows the one before.
        parts = _ROW.split(xml)
        stated = [int(number) for number in parts[1::2] if number]
        height = max([height, *stated]) + len(parts) // 2 - len(stated)
        width += max(len(re.findall(rb"<(?:\w+:)?c[\s/>]", row)) for row in parts[::2])
        limits.check_shape(height, width)
    if height * width > max(_MAX_SPARSE_FIELDS, filled / _MIN_FILLED_SHARE):
        raise InputError(
            "file",
            f"A nearly empty sheet reaches to row {height} and column {width}. "
            "Delete the stray cells that lie far from the table.",
        )
    return not has_unplaced and height * width > max(_CHEAP_FIELDS, filled / _SPARSE_SHARE)


def _drop_stray_fields(xml: bytes) -> tuple[bytes, list[str]]:
    """Return a sheet without the few fields that lie far beyond all others, and their places."""
    fields = list(_FIELD.finditer(xml))
    is_stray = np.zeros(len(fields), dtype=bool)
    for places in ([_column_number(one[1]) for one in fields], [int(one[2]) for one in fields]):
        last = np.sort(places)[-min(_MAX_STRAY_FIELDS, len(fields) // 10) - 1 :]
        gaps = np.flatnonzero(last[1:] > 2 * last[:-1] + _MIN_STRAY_GAP)
        is_stray |= np.array(places) > last[gaps[0] if len(gaps) else -1]
    strays = list(compress(fields, is_stray))
    for field in reversed(strays):
        end = _FIELD_END.search(xml, field.end())
        xml = xml[: field.start()] + xml[end.end() if end else field.end() :]
    return xml, [(field[1] + field[2]).decode() for field in strays]


def _repack(archive: zipfile.ZipFile, changed: dict[str, bytes]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, changed.get(name) or archive.read(name))
    return data.getvalue()


def _uncomputed_columns(xml: bytes) -> set[int]:
    """Return the indices of the columns whose formulas all have no result, or the stand-in 0."""
    results = set(_FORMULA.findall(xml)) if b"<f" in xml else set()
    computed = {column for column, result in results if result not in (b"", b"0")}
    return {_column_number(column) - 1 for column, _ in results if column not in computed}


def _xml_chunks(xml: bytes) -> Iterator[bytes]:
    """Cut between tags. The end and the start come first: they show the height and the width."""
    cuts = sorted({0, *(max(xml.rfind(b"<", 0, at), 0) for at in range(0, len(xml), _CHUNK_BYTES))})
    spans = list(pairwise([*cuts, len(xml)]))
    for start, end in [spans[-1], *spans[:-1]]:
        yield xml[start:end]


def _column_number(letters: bytes) -> int:
    return sum((code - 64) * 26**place for place, code in enumerate(letters.upper()[::-1]))
