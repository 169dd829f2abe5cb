"""What a user may demand of a circuit, as a validated value with one canonical form."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from infodyn.circuit.checked import one_start
from infodyn.circuit.errors import InputError
from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.rates import RATE_RANGE
from infodyn.circuit.validation import as_number, brief

Range = tuple[float, float]


class ConstraintError(InputError):
    """Constraints contradict each other or the model. The message names those at odds."""


@dataclass(frozen=True, init=False)
class Constraints:
    """Limits on a search. Those that say the same are equal, and so are their `to_dict()`.

    `ranges` holds the (low, high) of all eight rates, in the order of `RATE_NAMES`.
    """

    ranges: tuple[Range, ...]
    p0: tuple[float, ...] | None
    input_prior: float | None
    max_dissipation: float | None

    def __init__(
        self,
        *,
        bounds: Any = None,
        p0: Any = None,
        input_prior: Any = None,
        max_dissipation: Any = None,
    ) -> None:
        unlimited = isinstance(max_dissipation, float) and max_dissipation == math.inf
        values = (
            _ranges({} if bounds is None else bounds),
            None if p0 is None else tuple((one_start(p0) + 0.0).tolist()),
            _optional("input_prior", input_prior, 1),
            _optional("max_dissipation", None if unlimited else max_dissipation, math.inf),
        )
        for field, value in zip(fields(self), values, strict=True):
            object.__setattr__(self, field.name, value)

    @property
    def bounds(self) -> dict[str, Range]:
        """The ranges that are narrower than [0, 1], by rate."""
        named = zip(RATE_NAMES, self.ranges, strict=True)
        return {name: ends for name, ends in named if ends != RATE_RANGE}

    def to_dict(self) -> dict[str, Any]:
        """Return the constraints in force, ready for JSON and as keywords of `optimize`."""
        values = {
            "bounds": {name: list(ends) for name, ends in self.bounds.items()} or None,
            "p0": None if self.p0 is None else list(self.p0),
            "input_prior": self.input_prior,
            "max_dissipation": self.max_dissipation,
        }
        return {key: value for key, value in values.items() if value is not None}

    @classmethod
    def from_dict(cls, values: object) -> "Constraints":
        """Undo `to_dict`, checking everything."""
        if not isinstance(values, Mapping):
            raise InputError("constraints", f"constraints must be a mapping, not {brief(values)}.")
        known = ("bounds", "p0", "input_prior", "max_dissipation")
        for key in values:
            if key not in known:
                message = f"{brief(key)} is not a constraint; use {', '.join(known)}."
                raise InputError("constraints", message)
        return cls(**values)


def _optional(field: str, value: object, high: float) -> float | None:
    return None if value is None else as_number(field, value, 0, high)


def _ranges(bounds: object) -> tuple[Range, ...]:
    if not isinstance(bounds, Mapping):
        example = "{'s_m': (0.02, 1)}"
        raise InputError("bounds", f"bounds must be like {example}, not {brief(bounds)}.")
    for name in bounds:
        if name not in RATE_NAMES:
            message = f"{brief(name)} in bounds is not a rate; use {', '.join(RATE_NAMES)}."
            raise InputError("bounds", message)
    return tuple(_range(name, bounds.get(name, RATE_RANGE)) for name in RATE_NAMES)


def _range(name: str, ends: Any) -> Range:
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
    return low, high
