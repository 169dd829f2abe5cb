"""What a file holds: a model, a delay, rates, a start, and perhaps a unit of time and labels."""

import sys
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.rates import Rates
from infodyn.circuit.starts import START_KINDS
from infodyn.circuit.units import NO_UNIT, parse_unit
from infodyn.circuit.validation import as_number, as_start, brief
from infodyn.optima.constraints import MAX_RATE_RANGE
from infodyn.optima.models import TAU_RANGE, Model, get_model

KEYS = ("model", "tau", "rates", "p0")
# These change how the page shows a circuit, and no result.
PAGE_KEYS = ("max_rate", "read_at", "story", "names")
_MAX_LABEL_LENGTH = 200


@dataclass(frozen=True)
class SavedCircuit:
    """`p0` is four probabilities, "stationary", "best" or "worst"."""

    model: str
    tau: float
    rates: Rates
    p0: str | tuple[float, ...]
    unit: str = NO_UNIT
    page_settings: Mapping[str, object] = field(default_factory=dict)

    @classmethod
    def from_dict(cls, values: Mapping[str, object]) -> "SavedCircuit":
        """Validate plain values, and undo `to_dict`."""
        _refuse_unknown(values, (*KEYS, "unit", *PAGE_KEYS), "key")
        for key in KEYS:
            if key not in values:
                raise InputError(key, f'The key "{key}" is missing.')
        model, rates = get_model(values["model"]), _rates(values["rates"])
        _check_ties(model, rates.to_dict())
        tau = as_number("tau", values["tau"], *TAU_RANGE)
        unit = NO_UNIT if values.get("unit") is None else parse_unit(values["unit"])
        return cls(
            model.name, tau, rates, _start(values["p0"]), unit, _page_settings(values, rates)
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


def _refuse_unknown(values: Mapping[str, object], known: Collection[str], kind: str) -> None:
    for key in values:
        if key not in known:
            raise InputError(kind, f"{brief(key)} is not a known {kind}; use {', '.join(known)}.")


def _rates(value: object) -> Rates:
    if not isinstance(value, Mapping) or not value:
        raise InputError(
            "rates", f'rates must be given by name, as in {{"u_m": 0.1}}, not {brief(value)}.'
        )
    _refuse_unknown(value, RATE_NAMES, "rate")
    return Rates(**value)


def _check_ties(model: Model, rates: Mapping[str, float]) -> None:
    remedy = f"Change the rates, or the model to {'C~' if model.free_start else 'C'}."
    for name, rate in rates.items():
        group = next((group for group in model.groups if name in group), None)
        if group is None and rate != 0:
            raise InputError("rates", f"Model {model.name} needs {name} = 0. {remedy}")
        if group is not None and rate != rates[group[0]]:
            raise InputError("rates", f"Model {model.name} needs {' = '.join(group)}. {remedy}")


def _page_settings(values: Mapping[str, object], rates: Rates) -> dict[str, object]:
    settings: dict[str, object] = {}
    if (ceiling := values.get("max_rate")) is not None:
        least = max(MAX_RATE_RANGE[0], float(rates.to_array().max()))
        settings["max_rate"] = as_number("max_rate", ceiling, least, MAX_RATE_RANGE[1])
    if (time := values.get("read_at")) is not None:
        settings["read_at"] = as_number("read_at", time, sys.float_info.min, sys.float_info.max)
    if (story := values.get("story")) is not None:
        settings["story"] = _label("story", story).strip().lower()
    if (names := values.get("names")) is not None:
        if not isinstance(names, Mapping):
            example = '{"z": "GFP", "x": "RFP"}'
            raise InputError("names", f"names must be like {example}, not {brief(names)}.")
        _refuse_unknown(names, ("z", "x"), "gene")
        settings["names"] = {gene: _label(f"The name of {gene}", names[gene]) for gene in names}
    return settings


def _label(key: str, value: object) -> str:
    if not isinstance(value, str) or len(value) > _MAX_LABEL_LENGTH:
        limit = f"at most {_MAX_LABEL_LENGTH} characters"
        raise InputError(key, f"{key} must be a text of {limit}, not {brief(value)}.")
    return value


def _start(value: object) -> str | tuple[float, ...]:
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
