"""The best circuits of the paper's symmetric families, to set beside the best known ones."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.information import information
from infodyn.circuit.network import RATE_NAMES, Floats
from infodyn.circuit.rates import Rates
from infodyn.circuit.spectrum import relaxation_rate, rough_relaxation_rate
from infodyn.circuit.stationary import stationary
from infodyn.circuit.validation import as_number
from infodyn.optima.hulls import TAU_GRID, shipped_hull
from infodyn.optima.models import TAU_RANGE, get_model
from infodyn.optima.optimization import optimize
from infodyn.optima.result import Hull, Optimum

_INPUT = np.isin(RATE_NAMES, ("u_m", "d_p"))
_OUTPUT = np.isin(RATE_NAMES, ("r_m", "r_p"))
_LOG_RATIOS = np.linspace(-10, 5, 61)
_ZOOM = np.linspace(-1, 1, 7)
_ZOOMS = 24


def symmetric_optimum(model: str, tau: float) -> Optimum:
    """Return the best circuit of the paper's family within model B or C.

    For B that family is model A. For C it is u_m = d_p and r_m = r_p, with the other rates 0.
    """
    name, delay = _check_model(model), as_number("tau", tau, *TAU_RANGE)
    return (
        _push_pull_optima([delay])[0] if name == "C" else replace(optimize("A", delay), model="B")
    )


def symmetric_hull(model: str) -> Hull:
    """Return `symmetric_optimum` at every delay of the grid; all are searched in one batch."""
    return _symmetric_hull(_check_model(model))


@cache
def _symmetric_hull(name: str) -> Hull:
    if name == "C":
        return Hull(name, _push_pull_optima(TAU_GRID))
    return Hull(name, tuple(replace(point, model=name) for point in shipped_hull("A")))


def _check_model(model: str) -> str:
    chosen = get_model(model)
    if chosen.name not in ("B", "C"):
        message = f"Only models B and C have a symmetric family of their own, not {chosen.label}."
        raise InputError("model", message)
    return chosen.name


def _push_pull_optima(delays: Sequence[float]) -> tuple[Optimum, ...]:
    """Scan ln(u/r), the one parameter that matters, then zoom in on each delay's best."""
    taus, rows = np.array(delays), np.arange(len(delays))
    logs, width = np.tile(_LOG_RATIOS, (len(taus), 1)), _LOG_RATIOS[1] - _LOG_RATIOS[0]
    for _ in range(_ZOOMS):
        rates = _push_pull(logs.ravel())
        plain = taus.repeat(logs.shape[1]) / rough_relaxation_rate(rates)
        bits = information(rates, plain, stationary(rates)).reshape(logs.shape)
        best = logs[rows, bits.argmax(axis=1)]
        logs, width = best[:, None] + width * _ZOOM, width / 3
    rates = _push_pull(best)
    bits = information(rates, taus / relaxation_rate(rates), stationary(rates))
    return tuple(
        Optimum("C", tau, float(bits[row]), Rates.from_array(rates[row]))
        for row, tau in enumerate(delays)
    )


def _push_pull(log_ratios: Floats) -> Floats:
    logs = log_ratios[:, None]
    return np.asarray(_INPUT * np.exp(np.minimum(logs, 0)) + _OUTPUT * np.exp(np.minimum(-logs, 0)))
