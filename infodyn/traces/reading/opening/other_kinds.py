"""Files that are no tables of traces, named for what they are."""

import re

from infodyn.circuit.errors import InputError

_SAVE_AS_TABLE = "Save the readings as CSV or xlsx."
_OUR_RESULTS = "not the traces. Give the table that it was made from."
_BINARY = {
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
_TEXT = {
    rb'\{.*"infodyn-circuit"': "a circuit file. Open it with Load, or with infodyn evaluate.",
    rb'\{\s*["}]|\[\s*[\[{]': f"JSON, not a table. {_SAVE_AS_TABLE}",
    rb"<.*<title>infodyn": f"a page that infodyn wrote, {_OUR_RESULTS}",
    rb"quantity,value,low,high,unit": f"a table of infodyn's results, {_OUR_RESULTS}",
    rb"(?=<).*<sbml[\s>]": "an SBML model. It holds rates, and no measured traces.",
    rb"(?=<).*<svg[\s>]": "an SVG drawing. Give the table of readings.",
    rb"(?i)<(!doctype )?html": f"a web page. {_SAVE_AS_TABLE}",
    rb"<\?xml": f"XML, not a table. {_SAVE_AS_TABLE}",
}
_SAMPLE_BYTES = 4000


def refuse_other_binary(data: bytes) -> None:
    """Refuse a picture, a document or an archive that cannot be read."""
    _refuse_first_match(data[:_SAMPLE_BYTES], _BINARY)


def refuse_other_text(text: bytes) -> None:
    """Refuse a UTF-8 text that is no table."""
    _refuse_first_match(text[:_SAMPLE_BYTES].lstrip(), _TEXT)
    if b"\0" in text:
        raise InputError("file", "The file is not a table. Use CSV, TSV, text, xlsx or MATLAB.")
    if not text or text.isspace():
        raise InputError("file", "The file is empty.")


def _refuse_first_match(start: bytes, kinds: dict[bytes, str]) -> None:
    for pattern, kind in kinds.items():
        if re.match(pattern, start, re.DOTALL):
            raise InputError("file", f"The file is {kind}")


def damaged() -> InputError:
    """Return the refusal of a file of a known kind that cannot be opened."""
    return InputError("file", "The file is damaged or has a password. Save it again, best as CSV.")
