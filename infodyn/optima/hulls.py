"""`hull`, and the table of the six precomputed hulls that ships with the package."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from numpy.typing import ArrayLike

from infodyn.circuit.checked import rescaled_information
from infodyn.circuit.errors import InputError
from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.rates import Rates
from infodyn.circuit.validation import as_floats, brief
from infodyn.optima.constraints import Constraints
from infodyn.optima.models import get_model
from infodyn.optima.optimization import solve_all, validate
from infodyn.optima.result import START_COLUMNS, Hull, Optimum

TAU_GRID = (
    *(step / 400 for step in range(4, 40)),
    *(step / 100 for step in range(10, 200)),
    *(step / 10 for step in range(20, 101)),
)
TABLE_PATH = Path(__file__).with_name("hulls.csv")


def hull(
    model: str,
    tau: ArrayLike | None = None,
    *,
    bounds: Mapping[str, Sequence[float]] | None = None,
    p0: ArrayLike | None = None,
    input_prior: float | None = None,
    max_dissipation: float | None = None,
    max_rate: float = 1.0,
) -> Hull:
    """Return the best known circuit of a model at each of many delays.

    Parameters
    ----------
    model : {"A", "B", "C", "A~", "B~", "C~"}
        As for `optimize`.
    tau : float or array_like, optional
        Delays in relaxation times, from 0.01 to 10. The default is 307 that span this range.
    bounds, p0, input_prior, max_dissipation, max_rate : optional
        The constraints of `optimize`.

    Returns
    -------
    Hull
        An `Optimum` for each delay, in the order given. A delay that is repeated is searched once.

    Raises
    ------
    ConstraintError
        If no circuit meets the constraints.

    Notes
    -----
    At the default delays, and with no constraint but `max_rate`, the optima are precomputed. All
    others are searched on all cores, with a progress bar on standard error.

    Examples
    --------
    >>> infodyn.hull("C", tau=[0.5, 1, 2]).bits.round(3)
    array([0.528, 0.395, 0.133])
    """
    constraints = Constraints(
        bounds=bounds,
        p0=p0,
        input_prior=input_prior,
        max_dissipation=max_dissipation,
        max_rate=max_rate,
    )
    shipped, is_free = shipped_hull(model, constraints.max_rate), constraints.limits_only_speed
    if tau is None and is_free:
        return shipped
    delays = [validate(model, delay, constraints)[1] for delay in _parse_delays(tau)]
    optima = {delay: point for delay in delays if is_free and (point := shipped.at(delay))}
    missing = [delay for delay in dict.fromkeys(delays) if delay not in optima]
    solved = solve_all([(shipped.model, delay, constraints) for delay in missing])
    optima.update(zip(missing, solved, strict=True))
    return Hull(shipped.model, tuple(optima[delay] for delay in delays))


def _parse_delays(tau: ArrayLike | None) -> list[float]:
    delays = as_floats("tau", TAU_GRID if tau is None else tau)
    if delays.ndim > 1 or delays.size == 0:
        raise InputError("tau", f"tau must be a delay or a list of delays, not {brief(tau)}.")
    return list(delays.reshape(-1).tolist())


def shipped_hull(model: str, max_rate: float = 1.0) -> Hull:
    """Return the precomputed optima of `model` at 307 delays from 0.01 to 10."""
    shipped = _load_hull(get_model(model).name)
    return shipped if max_rate == 1 else Hull(shipped.model, _scale_optima(shipped, max_rate))


def shipped_optimum(model: str, tau: float, max_rate: float) -> Optimum | None:
    """Return one point of `shipped_hull`, or None at a delay between its points."""
    point = shipped_hull(model).at(tau)
    if point is None or max_rate == 1:
        return point
    return _scale_optima(Hull(point.model, (point,)), max_rate)[0]


def _scale_optima(optima: Hull, factor: float) -> tuple[Optimum, ...]:
    """Multiply all rates. That rounds them, so the bits are computed again."""
    circuits = optima.rates * factor
    all_bits = rescaled_information(circuits, optima.tau, optima.p0).tolist()
    return tuple(
        replace(point, rates=Rates.from_array(rates), bits=bits, constraints={"max_rate": factor})
        for point, rates, bits in zip(optima, circuits, all_bits, strict=True)
    )


@cache
def _load_hull(model: str) -> Hull:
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
