"""The energy budget, in a form that a search can follow.

With F and B the products of the rates forward and backward round the ring, the affinity is
A = ln(F/B), the ring current is J = (F − B)/c, and the dissipation is J·A/λ. Here c is the sum of
the weights of all spanning trees.

Near equilibrium the dissipation is quadratic in A, so as a constraint it has no gradient there. The
search limits sign(A)·√dissipation from both sides instead, which is smooth for every budget. A
circuit over the budget is repaired by lowering |A|, spread over the rates that have room to move.
"""

import math

import numpy as np

from infodyn.circuit.classes import relaxes
from infodyn.circuit.energy import dissipation
from infodyn.circuit.forests import characteristic_coefficients, scaled_to_fastest
from infodyn.circuit.network import RATE_NAMES, Floats, split
from infodyn.circuit.spectrum import rough_relaxation_rate
from infodyn.optima.search.space import Flags, Space

FORWARD = np.isin(RATE_NAMES, ("u_m", "r_p", "d_p", "r_m"))

# A smaller budget is searched as equilibrium; `detailed_balance` then makes F = B exact.
EQUILIBRIUM_BELOW = 1e-20
# The rounding error of √dissipation. Within it of the budget, the slower exact function decides.
_ROOT_ROUNDING = 1e-12
# A repair aims at these shares of √budget in turn. Nearer 1 keeps more bits, and misses more often.
_REPAIR_AIMS = (0.99, 0.9)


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


def with_less_affinity(space: Space, rates: Floats, share: Floats) -> Floats:
    """Remove `share` of each circuit's affinity, or as much of that as the bounds allow."""
    affinities = affinity(rates)[..., None]
    affinities = np.where(np.isfinite(affinities), affinities, 0)
    direction = -np.sign(net_powers(space) * affinities)
    room = np.abs(np.log(np.where(direction > 0, space.high, space.low) / rates))
    step = direction * np.where(rates > 0, np.minimum(room, np.abs(affinities)), 0)
    removable = np.abs(np.where(FORWARD, step, -step).sum(axis=-1, keepdims=True))
    taken = np.minimum(share[..., None] * np.abs(affinities) / np.maximum(removable, 1e-300), 1)
    return space.project(rates * np.exp(step * taken))


def repaired_to_budget(space: Space, rates: Floats, budget: float) -> Floats:
    """Bring a population (n, 8) roughly within the budget; a few may stay over it."""
    limit = root_limit(budget)
    if limit == 0:
        return with_less_affinity(space, rates, np.ones(len(rates)))
    for aim in _REPAIR_AIMS:
        root = np.abs(signed_root_dissipation(rates, rough_relaxation_rate(rates)))
        rates = with_less_affinity(space, rates, np.where(root > limit, 1 - aim * limit / root, 0))
    return rates
