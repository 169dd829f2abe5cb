"""The constraints of a search, as a validated value with one canonical form."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from infodyn.circuit.checked import one_start
from infodyn.circuit.errors import InputError
from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.rates import RATE_RANGE
from infodyn.circuit.validation import as_number, brief

Range = tuple[float, float]

# Any slower, and the rates far under it that a search tries would underflow.
MAX_RATE_RANGE = (1e-18, RATE_RANGE[1])


class ConstraintError(InputError):
    """The constraints of a search contradict each other or the model.

    It is an `InputError`, and its message names those at odds.

    Examples
    --------
    >>> infodyn.optimize("A", 1, bounds={"s_m": (0.1, 1)})
    Traceback (most recent call last):
    infodyn.optima.constraints.ConstraintError: The bounds keep s_m above 0, but model A has ...
    """


@dataclass(frozen=True, init=False)
class Constraints:
    """The constraints of a search. Equivalent ones are equal, and so are their `to_dict()`.

    `ranges` holds the (low, high) of all eight rates, in the order of `RATE_NAMES`. None is above
    `max_rate`.
    """

    ranges: tuple[Range, ...]
    p0: tuple[float, ...] | None
    input_prior: float | None
    max_dissipation: float | None
    max_rate: float

    def __init__(
        self,
        *,
        bounds: Any = None,
        p0: Any = None,
        input_prior: Any = None,
        max_dissipation: Any = None,
        max_rate: Any = 1.0,
    ) -> None:
        unlimited = isinstance(max_dissipation, float) and max_dissipation == math.inf
        max_rate = as_number("max_rate", max_rate, *MAX_RATE_RANGE)
        values = (
            _parse_bounds({} if bounds is None else bounds, max_rate),
            None if p0 is None else tuple((one_start(p0) + 0.0).tolist()),
            _parse_optional("input_prior", input_prior, 1),
            _parse_optional("max_dissipation", None if unlimited else max_dissipation, math.inf),
            max_rate,
        )
        for field, value in zip(fields(self), values, strict=True):
            object.__setattr__(self, field.name, value)

    @property
    def bounds(self) -> dict[str, Range]:
        """The ranges that are narrower than [0, max_rate], by rate."""
        named = zip(RATE_NAMES, self.ranges, strict=True)
        return {name: ends for name, ends in named if ends != (0, self.max_rate)}

    @property
    def limits_only_speed(self) -> bool:
        """Whether the best circuit is the unconstrained one, times `max_rate`."""
        return self == Constraints(max_rate=self.max_rate)

    def normalize(self) -> "Constraints":
        """Return the same constraints with rates in units of `max_rate`."""
        bounds = {name: np.divide(ends, self.max_rate) for name, ends in self.bounds.items()}
        return Constraints(**self.to_dict() | {"bounds": bounds, "max_rate": 1})

    def to_dict(self) -> dict[str, Any]:
        """Return the constraints in force, ready for JSON and as keywords of `optimize`."""
        values = {
            "bounds": {name: list(ends) for name, ends in self.bounds.items()} or None,
            "p0": None if self.p0 is None else list(self.p0),
            "input_prior": self.input_prior,
            "max_dissipation": self.max_dissipation,
            "max_rate": None if self.max_rate == 1 else self.max_rate,
        }
        return {key: value for key, value in values.items() if value is not None}

    @classmethod
    def from_dict(cls, values: object) -> "Constraints":
        """Undo `to_dict`, checking everything."""
        if not isinstance(values, Mapping):
            raise InputError("constraints", f"constraints must be a mapping, not {brief(values)}.")
        known = ("bounds", "p0", "input_prior", "max_dissipation", "max_rate")
        for key in values:
            if key not in known:
                message = f"{brief(key)} is not a constraint; use {', '.join(known)}."
                raise InputError("constraints", message)
        return cls(**values)


def _parse_optional(field: str, value: object, high: float) -> float | None:
    return None if value is None else as_number(field, value, 0, high)


def _parse_bounds(bounds: object, max_rate: float) -> tuple[Range, ...]:
    if not isinstance(bounds, Mapping):
        example = "{'s_m': (0.02, 1)}"
        raise InputError("bounds", f"bounds must be like {example}, not {brief(bounds)}.")
    for name in bounds:
        if name not in RATE_NAMES:
            message = f"{brief(name)} in bounds is not a rate; use {', '.join(RATE_NAMES)}."
            raise InputError("bounds", message)
    return tuple(
        _parse_range(name, bounds.get(name, (0, max_rate)), max_rate) for name in RATE_NAMES
    )


def _parse_range(name: str, ends: Any, max_rate: float) -> Range:
    try:
        low, high = [] if isinstance(ends, str | bytes | Mapping | set) else ends
    except (TypeError, ValueError):
        message = f"The bounds of {name} must be a pair (low, high), not {brief(ends)}."
        raise InputError("bounds", message) from None
    try:
        low = as_number(f"The lower bound of {name}", low, *RATE_RANGE)
        high = as_number(f"The upper bound of {name}", high, *RATE_RANGE)
    except InputError as error:
        raise InputError("bounds", error.message) from None
    if low > high:
        message = f"The lower bound of {name}, {low!r}, is above its upper bound, {high!r}."
        raise ConstraintError("bounds", message)
    if high > max_rate:
        raise ConstraintError(
            "bounds",
            f"The bounds let {name} reach {high!r}, but max_rate is {max_rate!r}. "
            "Raise max_rate, or lower the bound.",
        )
    return low, high
