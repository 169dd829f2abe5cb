"""The energy budget, in a form that a search can follow.

The dissipation is quadratic in the affinity ln(F/B) near equilibrium, so it has no slope there.
The search limits its signed square root, the *drive*, which is smooth for every budget.
"""

import math

import numpy as np

from infodyn.circuit.energy import dissipation
from infodyn.circuit.forests import characteristic_coefficients, scaled_to_fastest
from infodyn.circuit.network import RATE_NAMES, Floats, split
from infodyn.circuit.spectrum import rough_relaxation_rate
from infodyn.optima.space import Space

FORWARD = np.isin(RATE_NAMES, ("u_m", "r_p", "d_p", "r_m"))

# A smaller budget is searched as equilibrium; `balance` then makes F = B exact.
EQUILIBRIUM_BELOW = 1e-20
_DRIVE_ROUNDING = 1e-12


def affinity(rates: Floats) -> Floats:
    """Return ln(F/B), which is 0 where both are 0."""
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = np.log(rates)
        forward, backward = logs[..., FORWARD].sum(axis=-1), logs[..., ~FORWARD].sum(axis=-1)
        return np.where(forward == backward, 0, forward - backward)


def drive(rates: Floats, relaxation: Floats) -> Floats:
    """Return the square root of the dissipation, with the sign of the ring current."""
    scaled, unit = scaled_to_fastest(rates)
    force = affinity(rates)
    larger = np.maximum(scaled[..., FORWARD].prod(axis=-1), scaled[..., ~FORWARD].prod(axis=-1))
    current = -np.expm1(-np.abs(force)) * larger / characteristic_coefficients(split(scaled))[2]
    size = np.sqrt(current * np.abs(force) * unit / relaxation)
    return np.copysign(np.where(np.isnan(size), np.inf, size), force)


def drive_limit(budget: float) -> float:
    """Return a drive to aim at, just within the budget."""
    return 0.0 if budget < EQUILIBRIUM_BELOW else math.sqrt(budget) * (1 - 1e-11) - 1e-11


def excess(rates: Floats, relaxation: Floats, budget: float) -> Floats:
    """Return how far each drive is over the budget: positive exactly if the budget is broken."""
    over = np.abs(drive(rates, relaxation)) - math.sqrt(budget)
    if budget < EQUILIBRIUM_BELOW:
        return np.asarray(over - _DRIVE_ROUNDING)
    close = np.abs(over) < _DRIVE_ROUNDING
    if close.any():
        over[close] = dissipation(rates[close]) - budget
    return np.asarray(over)


def net_powers(space: Space) -> Floats:
    """Return the power of each rate's group in F/B."""
    return np.asarray((space.leader[:, None] == space.leader) @ np.where(FORWARD, 1.0, -1.0))


def eased(space: Space, rates: Floats, share: Floats) -> Floats:
    """Remove `share` of each circuit's affinity, or as much of that as the bounds allow."""
    force = affinity(rates)[..., None]
    force = np.where(np.isfinite(force), force, 0)
    direction = -np.sign(net_powers(space) * force)
    room = np.abs(np.log(np.where(direction > 0, space.high, space.low) / rates))
    step = direction * np.where(rates > 0, np.minimum(room, np.abs(force)), 0)
    reach = np.abs(np.where(FORWARD, step, -step).sum(axis=-1, keepdims=True))
    taken = np.minimum(share[..., None] * np.abs(force) / np.maximum(reach, 1e-300), 1)
    return space.confine(rates * np.exp(step * taken))


def eased_to_budget(space: Space, rates: Floats, budget: float) -> Floats:
    """Bring a population (n, 8) roughly within the budget; a few may stay over it."""
    limit = drive_limit(budget)
    if limit == 0:
        return eased(space, rates, np.ones(len(rates)))
    for aim in (0.99, 0.9):
        size = np.abs(drive(rates, rough_relaxation_rate(rates)))
        rates = eased(space, rates, np.where(size > limit, 1 - aim * limit / size, 0))
    return rates
