"""The regimes of a hull: stretches of τ over which the optimum keeps one shape.

The shape is which rates are 0, which are equal, which are at the ceiling, and how many eigenvalues
share λ. A regime begins with a *kink* if the rates pass into it continuously, and with a *jump* if
another peak has overtaken the old one.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from infodyn.circuit.network import RATE_NAMES, Floats
from infodyn.circuit.spectrum import Complexes, spectrum
from infodyn.optima.result import Hull

# Rounding alone splits a triple eigenvalue by some 1e-5.
RELATIVE_TOLERANCE = 1e-4

# The steepest continuous change is a square-root fork, whose first step is at most 1 + √2 times
# its second.
_JUMP_RATIO = 3
_SMALLEST_JUMP = 0.01
_MULTIPLICITIES = {1: "a single eigenvalue", 2: "a double eigenvalue", 3: "a triple eigenvalue"}

Onset = Literal["start", "kink", "jump"]


@dataclass(frozen=True)
class Shape:
    """The qualitative form of an optimum. `ties` groups the indices of equal, nonzero rates."""

    ties: tuple[tuple[int, ...], ...]
    at_ceiling: tuple[int, ...]
    multiplicity: int
    oscillates: bool


@dataclass(frozen=True)
class Regime:
    """The points `first` to `last` of a hull, both included."""

    first: int
    last: int
    onset: Onset
    label: str


def circuit_shape(rates: Floats, eigenvalues: Complexes) -> Shape:
    """Return the shape of one circuit, given its sorted eigenvalues."""
    values, roots = rates.tolist(), eigenvalues[1:].tolist()
    ties: dict[float, list[int]] = {}
    for index, value in enumerate(values):
        if value > 0:
            ties.setdefault(next((v for v in ties if _is_close(v, value)), value), []).append(index)
    return Shape(
        ties=tuple(map(tuple, ties.values())),
        at_ceiling=tuple(i for i, value in enumerate(values) if _is_close(value, 1)),
        multiplicity=sum(_is_close(root, roots[0]) for root in roots),
        oscillates=not _is_close(roots[0], roots[0].real),
    )


def regimes(optima: Hull) -> list[Regime]:
    """Split a hull wherever its shape changes or its rates jump."""
    rates = optima.rates
    # A plateau repeats one circuit, and a multiple eigenvalue is slow to compute.
    distinct, which = np.unique(rates, axis=0, return_inverse=True)
    known = list(map(circuit_shape, distinct, spectrum(distinct)))
    shapes = [known[index] for index in which.ravel()]
    changes = np.array([before != after for before, after in pairwise(shapes)], dtype=bool)
    jumps = _jumps(optima.tau, rates, changes)
    edges = [0, *(np.flatnonzero(changes | jumps) + 1).tolist(), len(shapes)]
    return [
        Regime(
            first,
            end - 1,
            "start" if first == 0 else "jump" if jumps[first - 1] else "kink",
            _label(shapes[first], rates[first:end]),
        )
        for first, end in pairwise(edges)
    ]


def true_runs(holds: ArrayLike) -> list[tuple[int, int]]:
    """Return the first and last index of each run of true values."""
    edges = np.flatnonzero(np.diff(np.pad(np.asarray(holds, dtype=int), 1))).tolist()
    return [(first, end - 1) for first, end in zip(edges[::2], edges[1::2], strict=True)]


def _is_close(one: complex, other: complex) -> bool:
    return abs(one - other) <= RELATIVE_TOLERANCE * abs(other)


def _jumps(delays: Floats, rates: Floats, changes: ArrayLike) -> NDArray[np.bool_]:
    """Return for each step whether it is far steeper than the steps beside it."""
    steps = np.abs(np.diff(rates, axis=0)).max(axis=1)
    slopes = steps / np.diff(delays)
    # A step that changes the shape may be a jump itself, so it is no yardstick.
    smooth = np.pad(np.where(changes, 0, slopes), 1)
    beside = np.maximum(smooth[:-2], smooth[2:])
    return np.asarray((steps > _SMALLEST_JUMP) & (slopes > _JUMP_RATIO * beside))


def _label(shape: Shape, rates: Floats) -> str:
    courses = (
        " = ".join(RATE_NAMES[index] for index in tie)
        + (
            " is at the ceiling"
            if tie[0] in shape.at_ceiling
            else _describe_trend(rates[:, tie[0]].tolist())
        )
        for tie in shape.ties
    )
    slowest = "a complex pair" if shape.oscillates else _MULTIPLICITIES[shape.multiplicity]
    return f"{', '.join(courses)}; λ is {slowest}"


def _describe_trend(values: Sequence[float]) -> str:
    if _is_close(min(values), max(values)):
        return f" {'stays at' if len(values) > 1 else 'is'} {values[0]:.3g}"
    steps = np.diff(values)
    return " rises" if steps.min() >= 0 else " falls" if steps.max() <= 0 else " varies"
