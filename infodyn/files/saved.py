"""What a file holds: a model, a delay, rates, a start and perhaps a unit of time."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.rates import Rates
from infodyn.circuit.starts import START_KINDS
from infodyn.circuit.units import NO_UNIT, parse_unit
from infodyn.circuit.validation import as_number, as_start, brief
from infodyn.optima.models import TAU_RANGE, Model, get_model

KEYS = ("model", "tau", "rates", "p0")


@dataclass(frozen=True)
class SavedCircuit:
    """`p0` is four probabilities, "stationary", "best" or "worst"."""

    model: str
    tau: float
    rates: Rates
    p0: str | tuple[float, ...]
    unit: str = NO_UNIT

    @classmethod
    def from_dict(cls, values: Mapping[str, object]) -> "SavedCircuit":
        """Validate plain values, and undo `to_dict`."""
        _refuse_unknown(values, (*KEYS, "unit"), "key")
        for key in KEYS:
            if key not in values:
                raise InputError(key, f'The key "{key}" is missing.')
        model, rates = get_model(values["model"]), _rates(values["rates"])
        _check_ties(model, rates.to_dict())
        tau = as_number("tau", values["tau"], *TAU_RANGE)
        unit = NO_UNIT if values.get("unit") is None else parse_unit(values["unit"])
        return cls(model.name, tau, rates, _start(values["p0"]), unit)

    def to_dict(self) -> dict[str, Any]:
        """Return plain values, ready for JSON."""
        return {
            "model": self.model,
            "tau": self.tau,
            **({} if self.unit == NO_UNIT else {"unit": self.unit}),
            "rates": self.rates.to_dict(),
            "p0": self.p0,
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
