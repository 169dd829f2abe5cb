"""The eight rates of a circuit as a validated value."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import JUMPS, RATE_NAMES, Floats
from infodyn.circuit.notebook_table import Row, notebook_table
from infodyn.circuit.validation import as_floats, as_number, brief

# A rate of 1e9 stays in range in any unit from a millisecond to a day.
RATE_RANGE = (0.0, 1e18)


@dataclass(frozen=True, kw_only=True)
class Rates:
    """The eight switching rates of a circuit, as a frozen value.

    The input z and the output x are each off (−) or on (+). A rate's suffix is the state of the
    other variable: m for −, p for +. All rates are per one unit of time of your choice, and delays
    t are then in that unit.

    Parameters
    ----------
    u_m, u_p : float, default 0
        z turns on, while x is off or on.
    d_m, d_p : float, default 0
        z turns off, while x is off or on.
    r_m, r_p : float, default 0
        x follows z: it turns off while z is off, or on while z is on.
    s_m, s_p : float, default 0
        x goes against z: it turns on while z is off, or off while z is on.

    Raises
    ------
    InputError
        If a rate is not a number from 0 to 1e18. Any pattern of zeros is valid.

    Examples
    --------
    >>> per_minute = infodyn.Rates(u_m=0.25, d_p=0.25, r_m=2.5, r_p=2.5)
    >>> per_minute.r_p, per_minute.s_p
    (2.5, 0.0)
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
        """Build a circuit from eight numbers.

        Parameters
        ----------
        values : iterable of float
            u_m, u_p, d_m, d_p, r_m, r_p, s_m and s_p, in this order.

        Returns
        -------
        Rates

        Examples
        --------
        >>> per_minute = infodyn.Rates(u_m=0.25, r_p=2.5)
        >>> per_hour = infodyn.Rates.from_array(60 * per_minute.to_array())
        >>> per_hour.r_p
        150.0
        """
        numbers = list(values)
        if len(numbers) != len(RATE_NAMES):
            raise InputError("rates", f"rates must be eight numbers, not {len(numbers)}.")
        return cls(**dict(zip(RATE_NAMES, numbers, strict=True)))

    def to_array(self) -> Floats:
        """Return the eight rates as an array, in the order of `from_array`.

        Examples
        --------
        >>> infodyn.Rates(u_m=0.25, r_p=2.5).to_array().tolist()
        [0.25, 0.0, 0.0, 0.0, 0.0, 2.5, 0.0, 0.0]
        """
        return np.array([getattr(self, name) for name in RATE_NAMES])

    def to_dict(self) -> dict[str, float]:
        """Return all eight rates by name.

        Examples
        --------
        >>> rates = infodyn.Rates(u_m=0.25, r_p=2.5)
        >>> infodyn.Rates(**rates.to_dict() | {"r_p": 5}).r_p
        5.0
        """
        return {name: getattr(self, name) for name in RATE_NAMES}

    def _repr_html_(self) -> str:
        return notebook_table("Rates, per unit of time", rate_rows(self))


RatesLike = Rates | Mapping[str, float] | Sequence[Rates] | ArrayLike


def rate_rows(rates: Rates) -> list[Row]:
    """Return the name, the value and the meaning of each rate."""
    return [(jump.name, getattr(rates, jump.name), jump.meaning) for jump in JUMPS]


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
