"""The six hulls, precomputed on one grid of delays."""

import csv
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from infodyn.circuit.network import RATE_NAMES, Floats
from infodyn.circuit.rates import Rates
from infodyn.circuit.validation import as_number
from infodyn.optima.models import get_model
from infodyn.optima.result import Optimum

TAU_GRID = (
    *(step / 400 for step in range(4, 40)),
    *(step / 100 for step in range(10, 200)),
    *(step / 10 for step in range(20, 101)),
)
TABLE_PATH = Path(__file__).with_name("hulls.csv")
_START_COLUMNS = ("p0_0", "p0_1", "p0_2", "p0_3")


@dataclass(frozen=True, repr=False)
class Hull(Sequence[Optimum]):
    """The optima of one model over a list of delays. Its arrays are read-only."""

    model: str
    points: tuple[Optimum, ...]

    @overload
    def __getitem__(self, index: int) -> Optimum: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Optimum, ...]: ...
    def __getitem__(self, index: int | slice) -> Optimum | tuple[Optimum, ...]:
        return self.points[index]

    def __len__(self) -> int:
        return len(self.points)

    def __repr__(self) -> str:
        return f"<Hull of model {self.model} at {len(self)} delays>"

    @property
    def tau(self) -> Floats:
        """The delays."""
        return _read_only([point.tau for point in self.points])

    @property
    def bits(self) -> Floats:
        """𝓘*(τ) at each delay."""
        return _read_only([point.bits for point in self.points])

    @property
    def rates(self) -> Floats:
        """The optimal rates, of shape (n, 8)."""
        return _read_only([point.rates.to_array() for point in self.points])

    @property
    def p0(self) -> Floats | None:
        """The optimal starts, of shape (n, 4); None where the start is stationary."""
        starts = [point.p0 for point in self.points if point.p0 is not None]
        return _read_only(starts) if starts else None

    def at(self, tau: float) -> Optimum | None:
        """Return the optimum at one of its delays, to within rounding, or else None."""
        delay = as_number("tau", tau, 0, np.inf)
        return next((point for point in self.points if abs(point.tau - delay) < 1e-13), None)


def shipped_hull(model: str) -> Hull:
    """Return the precomputed optima of `model` at 307 delays from 0.01 to 10."""
    return _shipped(get_model(model).name)


@cache
def _shipped(model: str) -> Hull:
    return Hull(model, read_table(TABLE_PATH, model))


def read_table(path: Path, model: str) -> tuple[Optimum, ...]:
    """Return the points of one model from a table."""
    with path.open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["model"] == model]
    return tuple(
        Optimum(
            model,
            float(row["tau"]),
            float(row["bits"]),
            Rates.from_array(float(row[name]) for name in RATE_NAMES),
            tuple(float(row[name]) for name in _START_COLUMNS) if row["p0_0"] else None,
        )
        for row in rows
    )


def write_table(path: Path, points: Iterable[Optimum]) -> None:
    """Write points at full precision. The file is replaced whole, or not at all."""
    draft = path.with_name(path.name + ".part")
    try:
        with draft.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(["model", "tau", "bits", *RATE_NAMES, *_START_COLUMNS])
            for point in points:
                rates, start = point.rates.to_dict().values(), point.p0 or [""] * 4
                writer.writerow([point.model, point.tau, point.bits, *rates, *start])
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _read_only(values: ArrayLike) -> Floats:
    array = np.array(values, dtype=np.float64)
    array.flags.writeable = False
    return array
