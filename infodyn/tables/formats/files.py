"""File type detection by content, and decompression of gzip and zip."""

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
from infodyn.tables.formats.sheet import Entry, Source, damaged_file_error
from infodyn.tables.formats.text import TextSheet, to_utf8
from infodyn.tables.limits import Limits

_GZIP, _OLD_EXCEL, _MATLAB = b"\x1f\x8b", b"\xd0\xcf\x11\xe0", b"MATLAB 5.0 MAT-file"
_ZIPPED_TABLE = re.compile(r"(?!__MACOSX).*\.(csv|tsv|txt|dat)", re.IGNORECASE)
_GZIP_SAMPLE_BYTES = 1_000_000

_SAVE_AS_TABLE = "Save the readings as CSV or xlsx."
_OUR_RESULTS = "not the traces. Give the table that it was made from."
_BINARY_SIGNATURES = {
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II[*+]\0|MM\0[*+]": (
        "a picture. Measure the cells in it first, and give the table of readings."
    ),
    rb"%PDF-": f"a PDF document. {_SAVE_AS_TABLE}",
    rb"\x89HDF": f"an HDF5 file. {_SAVE_AS_TABLE}",
    rb"MATLAB 7\.3": "a MATLAB file of version 7.3. Save it again with the option -v7.",
    rb"PAR1\x15|ARROW1\0": "a Parquet or Arrow file. Load it as a data frame, or save it as CSV.",
    rb"\x93NUMPY": "a NumPy array. Load it and give it to infodyn.Traces, or save it as CSV.",
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a": "packed in another way than gzip or zip. Unpack it.",
}
_TEXT_SIGNATURES = {
    rb'\{.*"infodyn-circuit"': "a circuit file. Open it with Load, or with infodyn evaluate.",
    rb'\{\s*["}]|\[\s*[\[{]': f"JSON, not a table. {_SAVE_AS_TABLE}",
    rb"<.*<title>infodyn": f"a page that infodyn wrote, {_OUR_RESULTS}",
    rb"quantity,value,low,high,unit": f"a table of infodyn's results, {_OUR_RESULTS}",
    rb"(?=<).*<sbml[\s>]": "an SBML model. It holds rates, and no measured traces.",
    rb"(?=<).*<svg[\s>]": "an SVG drawing. Give the table of readings.",
    rb"(?i)<(!doctype )?html": f"a web page. {_SAVE_AS_TABLE}",
    rb"<\?xml": f"XML, not a table. {_SAVE_AS_TABLE}",
}
_SIGNATURE_BYTES = 4000


def open_file(file_name: str, data: bytes, limits: Limits) -> Source:
    """Return the sheets of a file with this content."""
    return _open_by_type(PurePath(file_name).stem, data, limits)._replace(file_name=file_name)


def _open_by_type(name: str, data: bytes, limits: Limits) -> Source:
    if data.startswith(_GZIP):
        data = _gunzip(data, limits)
    _reject_other_binary(data)
    if data.startswith(_MATLAB):
        from infodyn.tables.formats.matlab import matlab_entries  # SciPy is slow to import.

        return Source(name, matlab_entries(data, limits))
    archive = _open_zip(data, limits)
    if archive is not None and not {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
        return Source(name, _zip_entries(archive, limits), is_archive=True)
    if archive is not None or data.startswith(_OLD_EXCEL):
        from infodyn.tables.formats.workbook import workbook_entries

        return Source(name, workbook_entries(data, archive, limits))
    return Source(name, [Entry("", partial(_text_sheet, "", data, limits))])


def _text_sheet(name: str, data: bytes, limits: Limits) -> TextSheet:
    text, encoding = to_utf8(data)
    _reject_other_text(text)
    place = f"{brief(name)} in a zip file: " if name else ""
    return TextSheet(name, f"{place}{encoding} text", text, limits)


def _gunzip(data: bytes, limits: Limits) -> bytes:
    try:
        limits.check_unpacked(_stated_size(data))
        with gzip.open(io.BytesIO(data)) as file:
            unpacked = file.read(
                int(limits.unpacked_bytes) + 1 if limits.unpacked_bytes < math.inf else -1
            )
    except (OSError, EOFError, zlib.error):
        raise damaged_file_error() from None
    limits.check_unpacked(len(unpacked))
    return unpacked


def _stated_size(data: bytes) -> int:
    """Return the size that ends a gzip file; or 0 if it is unlikely, as in a file cut short."""
    unpacker = zlib.decompressobj(wbits=31)
    unpacked = len(unpacker.decompress(data, _GZIP_SAMPLE_BYTES))
    expected = unpacked * len(data) / max(len(data) - len(unpacker.unconsumed_tail), 1)
    stated = int.from_bytes(data[-4:], "little")
    return stated if stated < 2 * expected else 0


def _open_zip(data: bytes, limits: Limits) -> zipfile.ZipFile | None:
    # A text may begin with PK too, if its first column is called PKA.
    if not data.startswith(b"PK") or data[2:3] >= b" " or data[2:3] in b"\t\r\n":
        return None
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        raise damaged_file_error() from None
    limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
    return archive


def _zip_entries(archive: zipfile.ZipFile, limits: Limits) -> list[Entry]:
    def sheet(name: str) -> TextSheet:
        try:
            data = archive.read(name)
        except Exception:  # Each kind of packing has errors of its own.
            raise damaged_file_error() from None
        return _text_sheet(name, data, limits)

    names = list(filter(_ZIPPED_TABLE.fullmatch, archive.namelist()))
    if not names:
        raise InputError("file", "The zip file holds no CSV, TSV or text file.")
    return [Entry(name, partial(sheet, name)) for name in names]


def _reject_other_binary(data: bytes) -> None:
    """Reject a picture, a document or an archive that cannot be read."""
    _reject_first_match(data[:_SIGNATURE_BYTES], _BINARY_SIGNATURES)


def _reject_other_text(text: bytes) -> None:
    """Reject a UTF-8 text that is no table."""
    _reject_first_match(text[:_SIGNATURE_BYTES].lstrip(), _TEXT_SIGNATURES)
    if b"\0" in text:
        raise InputError("file", "The file is not a table. Use CSV, TSV, text, xlsx or MATLAB.")
    if not text or text.isspace():
        raise InputError("file", "The file is empty.")


def _reject_first_match(start: bytes, kinds: dict[bytes, str]) -> None:
    for pattern, kind in kinds.items():
        if re.match(pattern, start, re.DOTALL):
            raise InputError("file", f"The file is {kind}")
