"""What must be known of an xlsx file before its reader runs, or what that reader does not tell."""

import re
import zipfile
from collections.abc import Iterator
from itertools import pairwise

from infodyn.circuit.errors import InputError
from infodyn.traces.reading.opening.other_kinds import damaged
from infodyn.traces.upload_limits import Limits

# With no limit, a sheet may still not span more fields than this if nearly all are blank.
_MAX_SPARSE_FIELDS, _MIN_FILLED_SHARE = 50_000_000, 0.01
_BYTES_AT_ONCE = 250_000
# A field that is not empty, with its column and row if it states them; and a row.
_FIELD = re.compile(
    rb"""<(?:\w+:)?c(?=[\s>])(?:[^<>]*?\sr\s*=\s*["']([A-Za-z]{1,7})(\d{1,10})["'])?[^<>]*+(?<!/)>"""
)
_ROW = re.compile(rb"""<(?:\w+:)?row(?=[\s>])(?:[^<>]*?\sr\s*=\s*["'](\d{1,10}))?""")
# A field with a formula: its column, and its stored result.
_FORMULA = re.compile(rb'<c r="([A-Z]{1,3})\d+"[^<>]*><f[^<>]*(?:/>|>[^<>]*</f>)(?:<v>([^<>]*))?')


def worksheets(archive: zipfile.ZipFile) -> Iterator[bytes]:
    """Yield the XML of each worksheet."""
    for member in archive.infolist():
        try:
            xml = archive.read(member)
        except Exception:  # Each kind of packing has errors of its own.
            raise damaged() from None
        if b"sheetData" in xml:
            yield xml


def refuse_vast_sheet(xml: bytes, limits: Limits) -> None:
    """Measure a sheet first, since its reader makes room for every blank field too."""
    height, width, filled, has_unplaced = 0, 0, 0, False
    for piece in _pieces(xml):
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


def uncomputed_columns(xml: bytes) -> set[int]:
    """Return the indices of the columns whose formulas all have no result, or the stand-in 0."""
    results = set(_FORMULA.findall(xml)) if b"<f" in xml else set()
    computed = {column for column, result in results if result not in (b"", b"0")}
    return {_column_number(column) - 1 for column, _ in results if column not in computed}


def _pieces(xml: bytes) -> Iterator[bytes]:
    """Cut between tags. The end and the start come first: they show the height and the width."""
    cuts = sorted(
        {0, *(max(xml.rfind(b"<", 0, at), 0) for at in range(0, len(xml), _BYTES_AT_ONCE))}
    )
    spans = list(pairwise([*cuts, len(xml)]))
    for start, end in [spans[-1], *spans[:-1]]:
        yield xml[start:end]


def _column_number(letters: bytes) -> int:
    return sum((code - 64) * 26**place for place, code in enumerate(letters.upper()[::-1]))
