"""Tell a file's kind by its content, and unpack it."""

import gzip
import io
import math
import re
import zipfile
import zlib
from functools import partial
from pathlib import PurePath

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.traces.reading.opening.encoding import as_utf8
from infodyn.traces.reading.opening.other_kinds import (
    damaged,
    refuse_other_binary,
    refuse_other_text,
)
from infodyn.traces.reading.opening.source import Entry, Source
from infodyn.traces.reading.opening.text import TextSheet
from infodyn.traces.upload_limits import Limits

_GZIP, _OLD_EXCEL, _MATLAB = b"\x1f\x8b", b"\xd0\xcf\x11\xe0", b"MATLAB 5.0 MAT-file"
_PACKED_TABLE = re.compile(r"(?!__MACOSX).*\.(csv|tsv|txt|dat)", re.IGNORECASE)
_SAMPLED_BYTES = 1_000_000


def open_file(file_name: str, data: bytes, limits: Limits) -> Source:
    """Return the sheets of a file with this content."""
    return _opened(PurePath(file_name).stem, data, limits)._replace(file_name=file_name)


def _opened(name: str, data: bytes, limits: Limits) -> Source:
    if data.startswith(_GZIP):
        data = _gunzipped(data, limits)
    refuse_other_binary(data)
    if data.startswith(_MATLAB):
        from infodyn.traces.reading.opening.matlab import matlab_entries  # SciPy is slow to import.

        return Source(name, matlab_entries(data, limits))
    archive = _archive(data, limits)
    if archive is not None and not {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
        return Source(name, _packed_tables(archive, limits), is_archive=True)
    if archive is not None or data.startswith(_OLD_EXCEL):
        from infodyn.traces.reading.opening.workbook import workbook_entries

        return Source(name, workbook_entries(data, archive, limits))
    return Source(name, [Entry("", partial(_text_sheet, "", data, limits))])


def _text_sheet(name: str, data: bytes, limits: Limits) -> TextSheet:
    text, encoding = as_utf8(data)
    refuse_other_text(text)
    place = f"{brief(name)} in a zip file: " if name else ""
    return TextSheet(name, f"{place}{encoding} text", text, limits)


def _gunzipped(data: bytes, limits: Limits) -> bytes:
    try:
        limits.check_unpacked(_stated_size(data))
        with gzip.open(io.BytesIO(data)) as file:
            unpacked = file.read(
                int(limits.unpacked_bytes) + 1 if limits.unpacked_bytes < math.inf else -1
            )
    except (OSError, EOFError, zlib.error):
        raise damaged() from None
    limits.check_unpacked(len(unpacked))
    return unpacked


def _stated_size(data: bytes) -> int:
    """Return the size that ends a gzip file; or 0 if it is unlikely, as in a file cut short."""
    unpacker = zlib.decompressobj(wbits=31)
    unpacked = len(unpacker.decompress(data, _SAMPLED_BYTES))
    expected = unpacked * len(data) / max(len(data) - len(unpacker.unconsumed_tail), 1)
    stated = int.from_bytes(data[-4:], "little")
    return stated if stated < 2 * expected else 0


def _archive(data: bytes, limits: Limits) -> zipfile.ZipFile | None:
    # A text may begin with PK too, if its first column is called PKA.
    if not data.startswith(b"PK") or data[2:3] >= b" " or data[2:3] in b"\t\r\n":
        return None
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        raise damaged() from None
    limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
    return archive


def _packed_tables(archive: zipfile.ZipFile, limits: Limits) -> list[Entry]:
    def sheet(name: str) -> TextSheet:
        try:
            data = archive.read(name)
        except Exception:  # Each kind of packing has errors of its own.
            raise damaged() from None
        return _text_sheet(name, data, limits)

    names = list(filter(_PACKED_TABLE.fullmatch, archive.namelist()))
    if not names:
        raise InputError("file", "The zip file holds no CSV, TSV or text file.")
    return [Entry(name, partial(sheet, name)) for name in names]
