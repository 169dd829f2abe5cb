"""Excel and OpenDocument workbooks."""

import io
import zipfile
from functools import partial
from typing import Any

import numpy as np
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.traces.reading.opening import worksheet_xml
from infodyn.traces.reading.opening.other_kinds import damaged
from infodyn.traces.reading.opening.sheet import GridSheet
from infodyn.traces.reading.opening.source import Entry
from infodyn.traces.reading.values.column import Column, NumberColumn, UncomputedColumn
from infodyn.traces.upload_limits import Limits


def workbook_entries(data: bytes, archive: zipfile.ZipFile | None, limits: Limits) -> list[Entry]:
    """Return the worksheets. `archive` is the same file, unless it is an old xls."""
    uncomputed: set[int] = set()
    if archive is not None:
        if limits != Limits() and {"mimetype", "xl/workbook.bin"} & set(archive.namelist()):
            message = "This server reads no ods or xlsb files. Save the table as xlsx or CSV."
            raise InputError("file", message)
        for xml in worksheet_xml.worksheets(archive):
            worksheet_xml.refuse_vast_sheet(xml, limits)
            uncomputed |= worksheet_xml.uncomputed_columns(xml)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except Exception:  # Each reader has errors of its own.
        raise damaged() from None
    return [
        Entry(
            sheet.name,
            partial(_sheet, workbook, sheet.name, uncomputed, limits),
            is_hidden=sheet.visible != SheetVisibleEnum.Visible,
        )
        for sheet in workbook.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def _sheet(workbook: Any, name: str, uncomputed: set[int], limits: Limits) -> GridSheet:
    try:
        sheet = workbook.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        limits.check_shape(last_row + 1, last_column + 1)
        grid = np.array(sheet.to_python(skip_empty_area=False) or [[""]], dtype=object)
        merged = sheet.merged_cell_ranges or []
    except (InputError, MemoryError):
        raise
    except Exception:
        raise damaged() from None
    grid[grid == ""] = None
    # A value that spans rows holds for each. One that spans columns is a title or a heading.
    for (top, left), (bottom, _) in merged:
        grid[top + 1 : bottom + 1, left : left + 1] = grid[top : top + 1, left : left + 1]
    return GridSheet(name, f"the sheet {brief(name)}", grid, checked=partial(_checked, uncomputed))


def _checked(uncomputed: set[int], index: int, column: Column) -> Column:
    """Another sheet's formulas may stand at this index, so the values must show it too."""
    is_unfilled = not isinstance(column, NumberColumn) and column.is_blank(slice(1, None)).all()
    if index in uncomputed and (
        is_unfilled
        or (isinstance(column, NumberColumn) and not np.nan_to_num(column.numbers()[0][1:]).any())
    ):
        return UncomputedColumn(np.zeros(len(column)))
    return column
