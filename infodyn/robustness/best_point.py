"""The best circuit in the plane of a grid, by nested bracket searches.

The maximum usually lies on a ridge with a cusp, which passes between the grid's points. So each
column is first maximized by itself, and then the place along the ridge.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.optima.models import TAU_RANGE

if TYPE_CHECKING:
    from infodyn.robustness.grid import Grid

# Bits this close, relatively, are equally good.
_TIE = 1e-5
# Each round tries these shares of a bracket's half-width, and then narrows it to one step. The
# centre comes first, so that it wins a tie.
_OFFSETS, _NARROWING = np.array([0, -1, 1, -2, 2, -3, 3, -4, 4]) / 4, 4
# Rounds in each column of the grid, in each one along the ridge, and along the ridge itself.
_COLUMN_ROUNDS, _FINE_ROUNDS, _RIDGE_ROUNDS = 3, 5, 7
# A ridge may climb this many rows from one column to the next.
_MAX_SLOPE = 2


class BestPoint(NamedTuple):
    """The values on both axes, and the bits there."""

    x: float
    y: float
    bits: float


def best_point(grid: "Grid", ceiling: float = np.inf) -> BestPoint | None:
    """Return the best point, or None if none carries information.

    Of equals it is the nearest to the grid's own circuit that the page can show as it is: with no
    rate above `ceiling`, and with τ in the range of its slider.
    """
    bits = grid.readings.bits
    if not (bits > 0).any():
        return None
    anywhere = _search(grid, np.nan_to_num(bits), None)
    circuit = _circuits(grid, np.array([anywhere.x]), np.array([anywhere.y]))
    if _is_allowed(grid, circuit, grid.readout.read(circuit).relaxation_rate, ceiling).all():
        return anywhere
    is_allowed = _is_allowed(grid, grid.circuits, grid.readings.relaxation_rate, ceiling)
    allowed = _search(grid, np.nan_to_num(bits) * is_allowed, ceiling)
    return allowed if allowed.bits >= anywhere.bits * (1 - 10 * _TIE) else anywhere


def _search(grid: "Grid", bits: Floats, ceiling: float | None) -> BestPoint:
    """Refine the best of `bits`, in fractional columns and rows of the sorted axes."""
    bits = bits[np.ix_(np.argsort(grid.y.values), np.argsort(grid.x.values))]
    last_row, last_column = np.array(bits.shape) - 1

    def best_rows(
        columns: Floats, rows: Floats, width: float, rounds: int
    ) -> tuple[Floats, Floats]:
        for _ in range(rounds):
            tried = np.clip(rows[:, None] + width * _OFFSETS, 0, last_row)
            x = grid.x.value_at(columns).repeat(len(_OFFSETS))
            circuits = _circuits(grid, x, grid.y.value_at(tried.ravel()))
            readings = grid.readout.read(circuits)
            values = np.nan_to_num(readings.bits)
            if ceiling is not None:
                values *= _is_allowed(grid, circuits, readings.relaxation_rate, ceiling)
            best = np.arange(len(rows)), values.reshape(tried.shape).argmax(axis=1)
            rows, width = tried[best], width / _NARROWING
        return rows, values.reshape(tried.shape)[best]

    columns, own_rows = np.arange(last_column + 1.0), np.arange(last_row + 1.0)
    here_x, here_y = (along.position(grid.rates) for along in (grid.x, grid.y))
    distances = _log_distance(grid.y.value_at(own_rows), here_y)[:, None]
    rows, values = best_rows(
        columns, _nearest_best(bits, distances).astype(np.float64), 1, _COLUMN_ROUNDS
    )
    distances = _log_distance(grid.x.value_at(columns), here_x)
    at = int(_nearest_best(values, distances + _log_distance(grid.y.value_at(rows), here_y)))
    column, row, value, width = columns[at], rows[at], values[at], 3.0
    for _ in range(_RIDGE_ROUNDS):
        columns = np.clip(column + width * _OFFSETS, 0, last_column)
        rows, values = best_rows(
            columns, np.full(len(columns), row), _MAX_SLOPE * width, _FINE_ROUNDS
        )
        if values[at := int(values.argmax())] > value:
            column, row, value = columns[at], rows[at], values[at]
        width /= _NARROWING
    x, y = grid.x.value_at(np.array(column)), grid.y.value_at(np.array(row))
    return BestPoint(float(x), float(y), float(value))


def _nearest_best(values: Floats, distances: Floats) -> np.ndarray:
    """Return, along the first axis, the nearest of the places that tie for the greatest value."""
    is_best = values >= values.max(axis=0) * (1 - _TIE)
    return np.asarray(np.where(is_best, distances, np.inf).argmin(axis=0))


def _log_distance(values: Floats, other: float) -> Floats:
    return np.asarray((np.log(values + 1e-300) - np.log(other + 1e-300)) ** 2)


def _circuits(grid: "Grid", x: Floats, y: Floats) -> Floats:
    circuits = np.tile(grid.rates.to_array(), (len(x), 1))
    circuits[:, grid.x.columns], circuits[:, grid.y.columns] = x[:, None], y[:, None]
    return circuits


def _is_allowed(grid: "Grid", circuits: Floats, relaxation: Floats, ceiling: float) -> np.ndarray:
    is_allowed = circuits.max(axis=-1) <= ceiling
    if grid.readout.t is not None:
        tau = relaxation * grid.readout.t
        is_allowed &= (TAU_RANGE[0] <= tau) & (tau <= TAU_RANGE[1])
    return np.asarray(is_allowed)
