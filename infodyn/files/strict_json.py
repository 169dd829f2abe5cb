"""JSON from a person's file: any Unicode encoding, keys in any case, and nothing ambiguous."""

import json
from typing import Any

from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_number
from infodyn.circuit.validation import brief

MAX_BYTES = 1_000_000
TOO_LARGE = "The file is larger than 1 MB, so it is not a circuit file."

_NOT_TEXT = "The file is not text in UTF-8 or UTF-16. Choose a saved circuit, or save it as UTF-8."


def parse_object(data: bytes) -> dict[str, Any]:
    """Return the JSON object in `data`, with keys in lower case and numbers as floats."""
    text = _decode(data)
    try:
        value = json.loads(text, object_pairs_hook=_object, parse_float=_number, parse_int=_number)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        near = brief(text.split("\n")[error.lineno - 1][max(error.colno - 8, 0) :].strip()[:24])
        cause = error.msg.removesuffix(" at")
        raise InputError(
            "file", f"The file is not valid JSON: {cause} at {place}, near {near}."
        ) from None
    except RecursionError:
        raise InputError("file", "The file is nested too deeply to be a circuit file.") from None
    if not isinstance(value, dict):
        raise InputError("file", f"The file must hold one JSON object, not {brief(value)}.")
    return value


def _decode(data: bytes) -> str:
    if len(data) > MAX_BYTES:
        raise InputError("file", TOO_LARGE)
    try:
        text = data.decode(json.detect_encoding(data)).lstrip("\N{BYTE ORDER MARK}")
    except UnicodeDecodeError:
        raise InputError("file", _NOT_TEXT) from None
    if "\0" in text:
        raise InputError("file", _NOT_TEXT)
    if not text.strip():
        raise InputError("file", "The file is empty.")
    if text.lstrip().startswith("<"):
        raise InputError("file", "The file is XML, such as SBML or SVG. Only a JSON circuit loads.")
    return text


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for spelled, value in pairs:
        key = spelled.strip().lower()
        if key in values:
            raise InputError(
                "file", f"The key {brief(key)} is given twice; letter case is ignored."
            )
        values[key] = value
    return values


def _number(text: str) -> float:
    # Plain JSON would read 1e-999 as 0, which is another circuit.
    return parse_number("A value", text)
