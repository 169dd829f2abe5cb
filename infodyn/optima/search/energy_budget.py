"""The energy budget, in a form that a search can follow.

With F and B the products of the rates forward and backward round the ring, the affinity is
A = ln(F/B), the ring current is J = (F − B)/c, and the dissipation is J·A/λ. Here c is the sum of
the weights of all spanning trees.

Near equilibrium the dissipation is quadratic in A, so as a constraint it has no gradient there. The
search limits sign(A)·√dissipation from both sides instead, which is smooth for every budget.
"""

import math

import numpy as np

from infodyn.circuit.classes import relaxes
from infodyn.circuit.energy import dissipation
from infodyn.circuit.forests import characteristic_coefficients, scaled_to_fastest
from infodyn.circuit.network import RATE_NAMES, Floats, split
from infodyn.optima.search.space import Flags, Space

FORWARD = np.isin(RATE_NAMES, ("u_m", "r_p", "d_p", "r_m"))

# A smaller budget is searched as equilibrium; `detailed_balance` then makes F = B exact.
EQUILIBRIUM_BELOW = 1e-20
# The rounding error of √dissipation. Within it of the budget, the slower exact function decides.
_ROOT_ROUNDING = 1e-12


def affinity(rates: Floats) -> Floats:
    """Return ln(F/B), which is 0 where both are 0."""
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = np.log(rates)
        forward, backward = logs[..., FORWARD].sum(axis=-1), logs[..., ~FORWARD].sum(axis=-1)
        return np.where(forward == backward, 0, forward - backward)


def signed_root_dissipation(rates: Floats, relaxation: Floats) -> Floats:
    """Return the square root of the dissipation, with the sign of the ring current."""
    scaled, unit = scaled_to_fastest(rates)
    affinities = affinity(rates)
    larger = np.maximum(scaled[..., FORWARD].prod(axis=-1), scaled[..., ~FORWARD].prod(axis=-1))
    current = (
        -np.expm1(-np.abs(affinities)) * larger / characteristic_coefficients(split(scaled))[2]
    )
    root = np.sqrt(current * np.abs(affinities) * unit / relaxation)
    return np.copysign(np.where(np.isnan(root), np.inf, root), affinities)


def root_limit(budget: float) -> float:
    """Return the limit on `signed_root_dissipation`: √budget, less a margin for rounding."""
    return 0.0 if budget < EQUILIBRIUM_BELOW else math.sqrt(budget) * (1 - 1e-11) - 1e-11


def excess(rates: Floats, relaxation: Floats, budget: float) -> Floats:
    """Return √dissipation − √budget, which is positive exactly if the budget is broken."""
    over = np.abs(signed_root_dissipation(rates, relaxation)) - math.sqrt(budget)
    if budget < EQUILIBRIUM_BELOW:
        return np.asarray(over - _ROOT_ROUNDING)
    close = np.abs(over) < _ROOT_ROUNDING
    if close.any():
        over[close] = dissipation(rates[close]) - budget
    return np.asarray(over)


def net_powers(space: Space) -> Floats:
    """Return the power of each rate's group in F/B."""
    return np.asarray((space.leader[:, None] == space.leader) @ np.where(FORWARD, 1.0, -1.0))


def power_signs(space: Space) -> Floats:
    """Return whether raising each rate's group raises F/B (1), lowers it (−1) or neither (0)."""
    return np.asarray(np.sign(net_powers(space)))


def open_rates_without_current(space: Space) -> Flags:
    """For a space with a rate held at 0, return the ways to meet a budget, at [way, rate].

    The ring is then one-way, at an infinite cost, unless a rate the other way is 0 as well.
    """
    is_open = space.high > 0
    if np.isfinite(affinity(space.high)):
        return is_open[None]
    ways = is_open & (space.leader != space.free[space.low[space.free] == 0, None])
    circuits = space.high * ways
    return np.asarray(ways[np.isfinite(affinity(circuits)) & relaxes(circuits)])
