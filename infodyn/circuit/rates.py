"""The eight rates of a circuit as a validated value."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import RATE_NAMES, Floats
from infodyn.circuit.validation import as_floats, as_number, brief

RATE_RANGE = (0.0, 1.0)


@dataclass(frozen=True, kw_only=True)
class Rates:
    """Eight switching rates in [0, 1]; one that is left out is 0.

    The input z turns on with u and off with d. The output x aligns with z with r and goes
    against it with s. The suffix is the state of the other variable: m for −, p for +.
    """

    u_m: float = 0.0
    u_p: float = 0.0
    d_m: float = 0.0
    d_p: float = 0.0
    r_m: float = 0.0
    r_p: float = 0.0
    s_m: float = 0.0
    s_p: float = 0.0

    def __post_init__(self) -> None:
        for name in RATE_NAMES:
            object.__setattr__(self, name, as_number(name, getattr(self, name), *RATE_RANGE))

    @classmethod
    def from_array(cls, values: Iterable[float]) -> "Rates":
        """Build from eight numbers in the order u_m, u_p, d_m, d_p, r_m, r_p, s_m, s_p."""
        numbers = list(values)
        if len(numbers) != len(RATE_NAMES):
            raise InputError("rates", f"rates must be eight numbers, not {len(numbers)}.")
        return cls(**dict(zip(RATE_NAMES, numbers, strict=True)))

    def to_array(self) -> Floats:
        """Return the eight rates in the order of `from_array`."""
        return np.array([getattr(self, name) for name in RATE_NAMES])

    def to_dict(self) -> dict[str, float]:
        """Return the eight rates by name."""
        return {name: getattr(self, name) for name in RATE_NAMES}


RatesLike = Rates | Mapping[str, float] | ArrayLike


def check_rate_name(name: object) -> str:
    """Return `name` if it names a rate."""
    if name not in RATE_NAMES:
        raise InputError("rates", f"{brief(name)} is not a rate; use {', '.join(RATE_NAMES)}.")
    return str(name)


def as_rate_array(rates: RatesLike) -> Floats:
    """Return one circuit, or a batch of them, as a validated array of shape (..., 8)."""
    if isinstance(rates, Mapping):
        rates = Rates(**{check_rate_name(name): value for name, value in rates.items()})
    if isinstance(rates, Rates):
        return rates.to_array()
    if isinstance(rates, list | tuple) and rates and all(isinstance(r, Rates) for r in rates):
        return np.array([as_rate_array(one) for one in rates])
    array = as_floats("rates", rates)
    if array.shape[-1:] != (8,):
        raise InputError(
            "rates", f"rates must be a Rates or an array of shape (..., 8), not {array.shape}."
        )
    low, high = RATE_RANGE
    for index in np.argwhere(~((array >= low) & (array <= high)))[:1]:
        as_number(RATE_NAMES[index[-1]], array[tuple(index)], low, high)
    return array
