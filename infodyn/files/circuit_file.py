"""The circuit file. docs/files.md has the format, and every version of it stays readable."""

import json
from pathlib import Path

from infodyn.circuit.errors import InputError
from infodyn.circuit.units import NO_UNIT
from infodyn.circuit.validation import brief
from infodyn.files.saved import SavedCircuit
from infodyn.files.strict_json import MAX_BYTES, parse_object

FORMAT = "infodyn-circuit"
# Version 2 adds the unit of time, and rates above 1. Version 3 adds the worst start, the
# ceiling, the story and the names. Version 4 adds the typed readout time.
VERSION = 4
# What `infodyn optimize --json` writes besides a circuit.
_OF_AN_OPTIMUM = ("bits", "topology", "note", "constraints", "version")


def write_circuit(circuit: SavedCircuit) -> str:
    """Return the text of a circuit's file, in the earliest version that holds it."""
    version = 1 if circuit.unit == NO_UNIT and circuit.rates.to_array().max() <= 1 else 2
    if circuit.p0 == "worst" or circuit.page_settings:
        version = 4 if "read_at" in circuit.page_settings else 3
    return json.dumps({"format": FORMAT, "version": version, **circuit.to_dict()}, indent=2) + "\n"


def read_circuit(data: bytes) -> SavedCircuit:
    """Return the circuit of a circuit file or an optimum; an `InputError` names any fault."""
    values = parse_object(data)
    if "format" not in values and values.keys() >= {"bits", "rates", "p0"}:
        circuit = {key: value for key, value in values.items() if key not in _OF_AN_OPTIMUM}
        start = "stationary" if circuit["p0"] is None else circuit["p0"]
        return SavedCircuit.from_dict(circuit | {"p0": start})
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
        message = f"version must be a whole number from 1 to {VERSION}, not {brief(version)}."
        raise InputError("version", message)
    if version > VERSION:
        raise InputError(
            "version",
            f"The file has version {version:g}, and this infodyn reads up to version {VERSION}. "
            "Upgrade infodyn.",
        )
