"""The circuit file. docs/files.md has the format, and every version of it stays readable."""

import json
from pathlib import Path

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.files.saved import SavedCircuit
from infodyn.files.strict_json import MAX_BYTES, parse_object

FORMAT = "infodyn-circuit"
VERSION = 1


def write_circuit(circuit: SavedCircuit) -> str:
    """Return the text of a circuit's file."""
    return json.dumps({"format": FORMAT, "version": VERSION, **circuit.to_dict()}, indent=2) + "\n"


def read_circuit(data: bytes) -> SavedCircuit:
    """Return the circuit in a file's bytes, or raise an `InputError` that names the fault."""
    values = parse_object(data)
    marker = values.pop("format", None)
    if not isinstance(marker, str) or marker.strip().lower() != FORMAT:
        raise InputError("format", f'This is not a circuit file: it lacks "format": "{FORMAT}".')
    if "version" not in values:
        raise InputError("version", 'The key "version" is missing.')
    _check_version(values.pop("version"))
    return SavedCircuit.from_dict(values)


def load_circuit(path: str) -> SavedCircuit:
    """Read the file at `path`; an error names it."""
    try:
        with Path(path).open("rb") as file:
            return read_circuit(file.read(MAX_BYTES + 1))
    except OSError as error:
        raise InputError("file", f"Cannot read {path}: {error.strerror}.") from None
    except InputError as error:
        raise InputError(error.field, f"{path}: {error}") from None


def _check_version(version: object) -> None:
    if not (isinstance(version, float) and version.is_integer() and version >= 1):
        raise InputError("version", f"version must be the number {VERSION}, not {brief(version)}.")
    if version > VERSION:
        raise InputError(
            "version",
            f"The file has version {version:g}, and this infodyn reads up to version {VERSION}. "
            "Upgrade infodyn.",
        )
