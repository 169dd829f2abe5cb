"""The four states, the eight jumps between them, and the generator L of dp/dt = −L p."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
# Columns of one length, by name.
Table = dict[str, NDArray[np.float64 | np.int64 | np.str_]]


class Jump(NamedTuple):
    """One arrow of the network: `variable` is the one that flips, "z" or "x"."""

    name: str
    source: int
    target: int
    variable: str
    meaning: str


# A state is (x, z), and its index is 2x + z with − as 0 and + as 1.
STATE_NAMES = ("(−,−)", "(−,+)", "(+,−)", "(+,+)")

JUMPS = (
    Jump("u_m", 0, 1, "z", "z turns on while x is off"),
    Jump("u_p", 2, 3, "z", "z turns on while x is on"),
    Jump("d_m", 1, 0, "z", "z turns off while x is off"),
    Jump("d_p", 3, 2, "z", "z turns off while x is on"),
    Jump("r_m", 2, 0, "x", "x follows z off"),
    Jump("r_p", 1, 3, "x", "x follows z on"),
    Jump("s_m", 0, 2, "x", "x turns on against z"),
    Jump("s_p", 3, 1, "x", "x turns off against z"),
)
RATE_NAMES = tuple(jump.name for jump in JUMPS)
SOURCES = np.array([jump.source for jump in JUMPS])
TARGETS = np.array([jump.target for jump in JUMPS])

_GENERATOR_BASIS = np.zeros((8, 4, 4))
_GENERATOR_BASIS[range(8), SOURCES, SOURCES] = 1
_GENERATOR_BASIS[range(8), TARGETS, SOURCES] = -1


def generator(rates: Floats) -> Floats:
    """Return L, of shape (..., 4, 4). Its columns sum to 0."""
    return (rates @ _GENERATOR_BASIS.reshape(8, 16)).reshape(*rates.shape[:-1], 4, 4)


def split(rates: Floats) -> tuple[Floats, ...]:
    """Return the eight rates as separate arrays, to be unpacked by name."""
    return tuple(np.moveaxis(rates, -1, 0))
