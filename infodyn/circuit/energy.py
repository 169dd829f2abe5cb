"""The stationary current round the ring 0→1→3→2→0, and what it costs."""

import math

import numpy as np

from infodyn.circuit.classes import relaxes
from infodyn.circuit.forests import (
    Number,
    as_integers,
    characteristic_coefficients,
    sped_up,
)
from infodyn.circuit.network import Floats, split
from infodyn.circuit.spectrum import relaxation_rate

_UNDERFLOW_RISK = 1e-60
_CANCELLATION_RISK = 1e-6


def ring_products(rates: list[Number]) -> tuple[Number, Number]:
    """Return F and B, the products of the rates forward and backward round the ring."""
    u_m, u_p, d_m, d_p, r_m, r_p, s_m, s_p = rates
    return u_m * r_p * d_p * r_m, s_m * u_p * s_p * d_m


def ring_current(rates: Floats) -> Floats:
    """Return J, the net turns per unit time; NaN with no unique stationary state."""
    return _current_and_affinity(rates)[0]


def stationary_production(rates: Floats) -> Floats:
    """Return σ = J·ln(F/B), in nats per unit time. A one-way ring costs infinity."""
    current, affinity = _current_and_affinity(rates)
    one_way = np.isinf(affinity)
    return np.where(one_way, np.inf, np.abs(current * np.where(one_way, 0, affinity)))


def dissipation(rates: Floats) -> Floats:
    """Return σ/λ, in nats per relaxation time."""
    rates = sped_up(rates)
    relaxation = np.maximum(relaxation_rate(rates), np.finfo(np.float64).tiny)
    return np.asarray(stationary_production(rates) / relaxation)


def _current_and_affinity(rates: Floats) -> tuple[Floats, Floats]:
    flat = rates.reshape(-1, 8)
    forward, backward = ring_products(list(split(flat)))
    trees = characteristic_coefficients(split(flat))[2]
    with np.errstate(all="ignore"):
        current = (forward - backward) / trees
        affinity = np.where(forward == backward, 0, np.log(forward / backward))
    least_safe = _UNDERFLOW_RISK * np.maximum(flat.max(axis=-1, keepdims=True), 1)
    tiny = ((flat > 0) & (flat < least_safe)).any(axis=-1)
    balanced = np.abs(forward - backward) < _CANCELLATION_RISK * forward
    for row in np.flatnonzero((tiny | balanced) & relaxes(flat)):
        current[row], affinity[row] = _exact_current_and_affinity(flat[row])
    return current.reshape(rates.shape[:-1]), affinity.reshape(rates.shape[:-1])


def _exact_current_and_affinity(rates: Floats) -> tuple[float, float]:
    integers, denominator = as_integers(rates)
    forward, backward = ring_products(integers)
    current = (forward - backward) / (characteristic_coefficients(integers)[2] * denominator)
    if forward == backward:
        return 0.0, 0.0
    if forward == 0 or backward == 0:
        return current, math.inf if forward else -math.inf
    if abs(forward - backward) < min(forward, backward):
        return current, math.log1p((forward - backward) / backward)
    return current, math.log(forward) - math.log(backward)
