"""The six hulls, precomputed on one grid of delays."""

import csv
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path

from infodyn.circuit.checked import rescaled_information
from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.rates import Rates
from infodyn.optima.hulls.result import START_COLUMNS, Hull
from infodyn.optima.models import get_model
from infodyn.optima.result import Optimum

TAU_GRID = (
    *(step / 400 for step in range(4, 40)),
    *(step / 100 for step in range(10, 200)),
    *(step / 10 for step in range(20, 101)),
)
TABLE_PATH = Path(__file__).with_name("hulls.csv")


def shipped_hull(model: str, max_rate: float = 1.0) -> Hull:
    """Return the precomputed optima of `model` at 307 delays from 0.01 to 10."""
    shipped = _shipped(get_model(model).name)
    return shipped if max_rate == 1 else Hull(shipped.model, _scaled(shipped, max_rate))


def shipped_optimum(model: str, tau: float, max_rate: float) -> Optimum | None:
    """Return one point of `shipped_hull`, or None at a delay between its points."""
    point = shipped_hull(model).at(tau)
    if point is None or max_rate == 1:
        return point
    return _scaled(Hull(point.model, (point,)), max_rate)[0]


def _scaled(optima: Hull, factor: float) -> tuple[Optimum, ...]:
    """Multiply all rates. That rounds them, so the bits are computed again."""
    circuits = optima.rates * factor
    all_bits = rescaled_information(circuits, optima.tau, optima.p0).tolist()
    return tuple(
        replace(point, rates=Rates.from_array(rates), bits=bits, constraints={"max_rate": factor})
        for point, rates, bits in zip(optima, circuits, all_bits, strict=True)
    )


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
            tuple(float(row[name]) for name in START_COLUMNS) if row["p0_0"] else None,
        )
        for row in rows
    )


def write_table(path: Path, points: Iterable[Optimum]) -> None:
    """Write points at full precision. The file is replaced whole, or not at all."""
    draft = path.with_name(path.name + ".part")
    try:
        with draft.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(["model", "tau", "bits", *RATE_NAMES, *START_COLUMNS])
            for point in points:
                rates, start = point.rates.to_dict().values(), point.p0 or [""] * 4
                writer.writerow([point.model, point.tau, point.bits, *rates, *start])
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
