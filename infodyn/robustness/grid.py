"""The bits on a grid of circuits around one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from infodyn.circuit.entropy import entropy_production
from infodyn.circuit.errors import InputError
from infodyn.circuit.network import RATE_NAMES, Floats
from infodyn.circuit.rates import RATE_RANGE, Rates
from infodyn.circuit.validation import as_floats, as_numbers, brief
from infodyn.robustness.best_point import BestPoint, best_point
from infodyn.robustness.readout import Readings, Readout

MAX_POINTS = 1_000_000
# Batches of this size stay in the processor's cache, and bound the memory of a large grid.
_BATCH = 4096

AxisLike = tuple[str | Sequence[str], ArrayLike]


class Axis(NamedTuple):
    """One axis of a grid: a group of tied rates, and the values that they take."""

    names: tuple[str, ...]
    values: Floats

    @classmethod
    def of(cls, field: str, given: AxisLike) -> "Axis":
        """Check the argument `field`."""
        try:
            chosen, numbers = given
            names = tuple(dict.fromkeys([chosen] if isinstance(chosen, str) else chosen))
        except (TypeError, ValueError):
            message = f'{field} must be like ("u_m", [0.1, 0.2]), not {brief(given)}.'
            raise InputError(field, message) from None
        for name in names or [None]:
            if name not in RATE_NAMES:
                message = f"{brief(name)} in {field} is not a rate; use {', '.join(RATE_NAMES)}."
                raise InputError(field, message)
        values = as_floats(field, numbers)
        if values.ndim != 1 or not values.size:
            raise InputError(field, f"{field} needs a list of values, not {brief(numbers)}.")
        return cls(names, as_numbers(field, values, *RATE_RANGE))

    @property
    def columns(self) -> list[int]:
        """Where its rates stand among the eight."""
        return [RATE_NAMES.index(name) for name in self.names]

    @property
    def is_log(self) -> bool:
        """Whether it is drawn, and interpolated, on a log scale."""
        return bool(self.values.min() > 0)

    def value_at(self, places: Floats) -> Floats:
        """Return the values at fractional places among its own, in ascending order."""
        values, steps = np.sort(self.values), np.arange(len(self.values))
        if not self.is_log:
            return np.asarray(np.interp(places, steps, values))
        between = np.exp(np.interp(places, steps, np.log(values)))
        whole = np.nan_to_num(places).astype(np.intp).clip(0, steps[-1])
        return np.where(whole == places, values[whole], between.clip(values[0], values[-1]))

    def position(self, rates: Rates) -> float:
        """Return where a circuit lies: if its rates differ here, at their geometric mean."""
        own = rates.to_array()[self.columns]
        return float(own[0] if np.ptp(own) == 0 else np.exp(np.log(own[own > 0]).mean()))


@dataclass(frozen=True, eq=False)
class Grid:
    """The circuits that differ from `rates` along two axes. Arrays have the shape (y, x, ...)."""

    rates: Rates
    x: Axis
    y: Axis
    readout: Readout
    circuits: Floats
    readings: Readings
    _best_points: dict[float, BestPoint | None] = field(default_factory=dict)

    @classmethod
    def of(cls, rates: Floats, x: Axis, y: Axis, readout: Readout) -> "Grid":
        """Build and read the circuits."""
        for name in set(x.names) & set(y.names):
            raise InputError("y", f"{name} is on both axes; leave it on one.")
        shape = (len(y.values), len(x.values))
        if shape[0] * shape[1] > MAX_POINTS:
            raise InputError(
                "x",
                f"The grid has {shape[1]:,} × {shape[0]:,} points, and the limit is "
                f"{MAX_POINTS:,}. Give fewer values, or compute it in parts.",
            )
        circuits = np.tile(rates, (*shape, 1))
        circuits[..., x.columns] = x.values[None, :, None]
        circuits[..., y.columns] = y.values[:, None, None]
        batches = [readout.read(batch) for batch in _batches(circuits.reshape(-1, 8))]
        whole = (np.concatenate(parts) for parts in zip(*batches, strict=True))
        readings = Readings(*(array.reshape(*shape, *array.shape[1:]) for array in whole))
        return cls(Rates.from_array(rates), x, y, readout, circuits, readings)

    @property
    def oscillates(self) -> NDArray[np.bool_]:
        """Whether a pair of eigenvalues is complex."""
        return np.asarray((self.readings.eigenvalues.imag != 0).any(axis=-1))

    def entropy(self) -> Floats:
        """Return the nats produced until the readout; NaN where the bits are."""
        is_stationary = isinstance(self.readout.start, str) and self.readout.start == "stationary"
        nats, defined = np.full_like(self.readings.bits, np.nan), ~np.isnan(self.readings.bits)
        arguments = (self.circuits, self.readings.t, self.readings.start)
        batches = zip(*(_batches(array[defined]) for array in arguments), strict=True)
        nats[defined] = np.concatenate(
            [entropy_production(rates, t, start, is_stationary) for rates, t, start in batches]
        )
        return nats

    def best(self, ceiling: float = np.inf) -> BestPoint | None:
        """Return the best point of the plane; see `best_point`."""
        if ceiling not in self._best_points:
            self._best_points[ceiling] = best_point(self, ceiling)
        return self._best_points[ceiling]


def _batches(array: Floats) -> list[Floats]:
    return np.array_split(array, len(array) // _BATCH + 1)
