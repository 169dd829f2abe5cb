"""The circuit file: a JSON format, every version of which stays readable. See docs/files.md."""

import json
import sys
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.parsing import parse_number
from infodyn.circuit.rates import Rates
from infodyn.circuit.starts import START_KINDS
from infodyn.circuit.units import NO_UNIT, parse_unit
from infodyn.circuit.validation import as_number, as_start, brief
from infodyn.optima.constraints import MAX_RATE_RANGE
from infodyn.optima.models import TAU_RANGE, Model, get_model

FORMAT = "infodyn-circuit"
# Version 2 adds the unit of time, and rates above 1. Version 3 adds the worst start, the
# ceiling, the story and the names. Version 4 adds the typed readout time.
VERSION = 4
# What `infodyn optimize --json` writes besides a circuit.
_OPTIMUM_KEYS = ("bits", "topology", "note", "constraints", "version")

KEYS = ("model", "tau", "rates", "p0")
# These change how the page shows a circuit, and no result.
PAGE_KEYS = ("max_rate", "read_at", "story", "names")
_MAX_LABEL_LENGTH = 200

MAX_BYTES = 1_000_000
TOO_LARGE = "The file is larger than 1 MB, so it is not a circuit file."

_NOT_TEXT = "The file is not text in UTF-8 or UTF-16. Choose a saved circuit, or save it as UTF-8."


@dataclass(frozen=True)
class SavedCircuit:
    """The content of a circuit file. `p0` is four probabilities, or the name of a start."""

    model: str
    tau: float
    rates: Rates
    p0: str | tuple[float, ...]
    unit: str = NO_UNIT
    page_settings: Mapping[str, object] = field(default_factory=dict)

    @classmethod
    def from_dict(cls, values: Mapping[str, object]) -> "SavedCircuit":
        """Validate plain values, and undo `to_dict`."""
        _check_known_keys(values, (*KEYS, "unit", *PAGE_KEYS), "key")
        for key in KEYS:
            if key not in values:
                raise InputError(key, f'The key "{key}" is missing.')
        model, rates = get_model(values["model"]), _parse_rates(values["rates"])
        _check_ties(model, rates.to_dict())
        tau = as_number("tau", values["tau"], *TAU_RANGE)
        unit = NO_UNIT if values.get("unit") is None else parse_unit(values["unit"])
        return cls(
            model.name,
            tau,
            rates,
            _parse_start(values["p0"]),
            unit,
            _parse_page_settings(values, rates),
        )

    def to_dict(self) -> dict[str, Any]:
        """Return plain values, ready for JSON."""
        return {
            "model": self.model,
            "tau": self.tau,
            **({} if self.unit == NO_UNIT else {"unit": self.unit}),
            "rates": self.rates.to_dict(),
            "p0": self.p0,
            **self.page_settings,
        }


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
        circuit = {key: value for key, value in values.items() if key not in _OPTIMUM_KEYS}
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


def _check_known_keys(values: Mapping[str, object], known: Collection[str], kind: str) -> None:
    for key in values:
        if key not in known:
            raise InputError(kind, f"{brief(key)} is not a known {kind}; use {', '.join(known)}.")


def _parse_rates(value: object) -> Rates:
    if not isinstance(value, Mapping) or not value:
        raise InputError(
            "rates", f'rates must be given by name, as in {{"u_m": 0.1}}, not {brief(value)}.'
        )
    _check_known_keys(value, RATE_NAMES, "rate")
    return Rates(**value)


def _check_ties(model: Model, rates: Mapping[str, float]) -> None:
    remedy = f"Change the rates, or the model to {'C~' if model.free_start else 'C'}."
    for name, rate in rates.items():
        group = next((group for group in model.groups if name in group), None)
        if group is None and rate != 0:
            raise InputError("rates", f"Model {model.name} needs {name} = 0. {remedy}")
        if group is not None and rate != rates[group[0]]:
            raise InputError("rates", f"Model {model.name} needs {' = '.join(group)}. {remedy}")


def _parse_page_settings(values: Mapping[str, object], rates: Rates) -> dict[str, object]:
    settings: dict[str, object] = {}
    if (ceiling := values.get("max_rate")) is not None:
        least = max(MAX_RATE_RANGE[0], float(rates.to_array().max()))
        settings["max_rate"] = as_number("max_rate", ceiling, least, MAX_RATE_RANGE[1])
    if (time := values.get("read_at")) is not None:
        settings["read_at"] = as_number("read_at", time, sys.float_info.min, sys.float_info.max)
    if (story := values.get("story")) is not None:
        settings["story"] = _parse_label("story", story).strip().lower()
    if (names := values.get("names")) is not None:
        if not isinstance(names, Mapping):
            example = '{"z": "GFP", "x": "RFP"}'
            raise InputError("names", f"names must be like {example}, not {brief(names)}.")
        _check_known_keys(names, ("z", "x"), "gene")
        settings["names"] = {
            gene: _parse_label(f"The name of {gene}", names[gene]) for gene in names
        }
    return settings


def _parse_label(key: str, value: object) -> str:
    if not isinstance(value, str) or len(value) > _MAX_LABEL_LENGTH:
        limit = f"at most {_MAX_LABEL_LENGTH} characters"
        raise InputError(key, f"{key} must be a text of {limit}, not {brief(value)}.")
    return value


def _parse_start(value: object) -> str | tuple[float, ...]:
    if isinstance(value, str) and value.strip().lower() in START_KINDS:
        return value.strip().lower()
    if not isinstance(value, list | tuple) or len(value) != 4:
        raise InputError(
            "p0",
            f'p0 must be "stationary", "best", "worst" or a list of four numbers, '
            f"not {brief(value)}.",
        )
    start = tuple(as_number("Each entry of p0", entry, 0, 1) for entry in value)
    return tuple(as_start(start).tolist())


def parse_object(data: bytes) -> dict[str, Any]:
    """Parse strict JSON in any Unicode encoding, with lower-case keys and floats for numbers."""
    text = _decode(data)
    try:
        value = json.loads(
            text,
            object_pairs_hook=_build_object,
            parse_float=_parse_json_number,
            parse_int=_parse_json_number,
        )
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


def _build_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for spelled, value in pairs:
        key = spelled.strip().lower()
        if key in values:
            raise InputError(
                "file", f"The key {brief(key)} is given twice; letter case is ignored."
            )
        values[key] = value
    return values


def _parse_json_number(text: str) -> float:
    # Plain JSON would read 1e-999 as 0, which is another circuit.
    return parse_number("A value", text)
