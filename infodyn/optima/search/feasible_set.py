"""The feasible set of a search: bounds, ties and the energy budget, with feasibility checks.

The model gives the ties and the rates that are 0; the user's bounds give a box. Multiplying all
rates by one factor leaves 𝓘(τ) as it is, so of each such family the search keeps the fastest
circuit that fits the box.

With F and B the products of the rates forward and backward round the ring, the affinity is
A = ln(F/B), the ring current is J = (F − B)/c, and the dissipation is J·A/λ. Here c is the sum of
the weights of all spanning trees. Near equilibrium the dissipation is quadratic in A, so as a
constraint it has no gradient there. The search limits sign(A)·√dissipation from both sides instead,
which is smooth for every budget.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray

from infodyn.circuit.classes import relaxes
from infodyn.circuit.energy import dissipation
from infodyn.circuit.forests import characteristic_coefficients, scaled_to_fastest
from infodyn.circuit.network import RATE_NAMES, Floats, split
from infodyn.circuit.validation import START_SUM_TOLERANCE
from infodyn.optima.constraints import ConstraintError, Constraints
from infodyn.optima.models import Model

Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

FORWARD = np.isin(RATE_NAMES, ("u_m", "r_p", "d_p", "r_m"))

# A smaller budget is searched as equilibrium; `finishing.balance_exactly` then makes F = B exact.
EQUILIBRIUM_BELOW = 1e-20
# The rounding error of √dissipation. Within it of the budget, the slower exact function decides.
_ROOT_ROUNDING = 1e-12

# Below this share of `max_rate`, products of rates underflow.
_MIN_UPPER_BOUND = 1e-60


@dataclass(frozen=True, eq=False)
class Space:
    """A box with ties: rate i lies in [low[i], high[i]] and equals rate leader[i]."""

    leader: Indices
    low: Floats
    high: Floats

    @classmethod
    def of(cls, model: Model, constraints: Constraints) -> "Space":
        """Build the space of a model within bounds. Where they contradict, low exceeds high."""
        leader, (low, high) = np.arange(8), np.array(constraints.ranges).T
        is_used = np.zeros(8, dtype=bool)
        for group in model.groups:
            members = [RATE_NAMES.index(name) for name in group]
            leader[members], is_used[members] = members[0], True
        return cls.from_ties(leader, low, np.where(is_used, high, 0))

    @classmethod
    def from_ties(cls, leader: Indices, low: Floats, high: Floats) -> "Space":
        """Return the space in which each group keeps to the bounds of all its members."""
        together = leader[:, None] == leader
        highest_low = np.where(together, low, 0).max(axis=1)
        return cls(leader, highest_low, np.where(together, high, np.inf).min(axis=1))

    @cached_property
    def free(self) -> Indices:
        """The leaders of the groups that can move."""
        return np.flatnonzero((self.leader == np.arange(8)) & (self.low < self.high))

    def patterns(self) -> Flags:
        """Return every choice among the groups that can move, as flags at [choice, rate]."""
        chosen = np.zeros((2 ** len(self.free), 8), dtype=bool)
        chosen[:, self.free] = list(product((False, True), repeat=len(self.free)))
        return chosen[:, self.leader]

    def contains(self, rates: Floats) -> Flags:
        """Return which circuits keep every bound and tie, exactly."""
        kept = (rates >= self.low) & (rates <= self.high) & (rates == rates[..., self.leader])
        return np.asarray(kept.all(axis=-1))

    def project(self, rates: Floats) -> Floats:
        """Copy each leader to its group, and clip to the bounds."""
        return np.minimum(np.maximum(rates[..., self.leader], self.low), self.high)

    def scale_to_bounds(self, rates: Floats) -> Floats:
        """Scale circuits until a rate meets its upper bound, which leaves 𝓘(τ) as it is."""
        share = rates / np.where(self.high > 0, self.high, 1)
        largest = share.max(axis=-1, keepdims=True)
        scaled = self.project(rates / np.where(largest > 0, largest, 1))
        return np.where((share == largest) & (share > 0), self.high, scaled)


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


def budget_excess(rates: Floats, relaxation: Floats, budget: float) -> Floats:
    """Return √dissipation − √budget, which is positive exactly if the budget is exceeded."""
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


def check_feasible(model: Model, constraints: Constraints) -> None:
    """Raise `ConstraintError` if the constraints contradict each other or the model.

    One contradiction can pass: a budget below the finite least that the bounds allow.
    """
    _check_start(model, constraints)
    _check_ties(model, constraints)
    space = Space.of(model, constraints)
    least = _MIN_UPPER_BOUND * constraints.max_rate
    too_slow = (space.high > 0) & (space.high < least)
    if too_slow.any():
        raise ConstraintError(
            "bounds",
            f"The upper bound of {_names(too_slow)} is too small to search under. "
            f"Make it 0, or at least {least:g}.",
        )
    if not relaxes(space.high):
        raise ConstraintError(
            "bounds",
            f"The bounds and model {model.label} hold {_names(space.high == 0)} at 0, so every "
            "circuit has several closed classes of states and no λ. Raise an upper bound above 0.",
        )
    if constraints.max_dissipation is not None:
        _check_budget(model, space, constraints.max_dissipation)


def _check_start(model: Model, constraints: Constraints) -> None:
    p0, prior = constraints.p0, constraints.input_prior
    for field, value in (("p0", p0), ("input_prior", prior)):
        if value is not None and not model.free_start:
            raise ConstraintError(
                field,
                f"{field} needs a model with a free start, but model {model.label} starts from "
                f"its stationary state. Use model {model.name}~, or leave {field} out.",
            )
    if p0 is not None and prior is not None and abs(p0[1] + p0[3] - prior) > START_SUM_TOLERANCE:
        raise ConstraintError(
            "input_prior",
            f"p0 gives P(z₀ = +) = {p0[1] + p0[3]:.7g}, but input_prior is {prior:.7g}. "
            "Leave one of them out.",
        )
    if constraints.max_dissipation is not None and model.free_start:
        raise ConstraintError(
            "max_dissipation",
            f"max_dissipation needs a stationary start, but model {model.label} has a free one. "
            f"Use model {model.name[0]}, or leave max_dissipation out.",
        )


def _check_ties(model: Model, constraints: Constraints) -> None:
    ranges = dict(zip(RATE_NAMES, constraints.ranges, strict=True))
    used = {name for group in model.groups for name in group}
    floored = [name for name, (low, _) in ranges.items() if low > 0 and name not in used]
    if floored:
        names = " and ".join(floored)
        raise ConstraintError(
            "bounds",
            f"The bounds keep {names} above 0, but model {model.label} has {names} at 0. "
            "Set the lower bound to 0, or use a larger model.",
        )
    for group in model.groups:
        above = max(group, key=lambda name: ranges[name][0])
        below = min(group, key=lambda name: ranges[name][1])
        if ranges[above][0] > ranges[below][1]:
            raise ConstraintError(
                "bounds",
                f"The bounds ask for {above} ≥ {ranges[above][0]!r} and {below} ≤ "
                f"{ranges[below][1]!r}, but model {model.label} makes them equal. "
                "Let the two ranges overlap, or use a larger model.",
            )


def _check_budget(model: Model, space: Space, budget: float) -> None:
    corners = np.where(space.patterns(), space.low, space.high)
    if not (relaxes(corners) & np.isfinite(affinity(corners))).any():
        closed = space.high == 0
        other_way = ~FORWARD if (closed & FORWARD).any() else FORWARD
        raise ConstraintError(
            "max_dissipation",
            f"No circuit meets max_dissipation = {budget:g}. The bounds and model {model.label} "
            f"hold {_names(closed)} at 0 while {_names(other_way)} must stay above 0, and a "
            "one-way ring dissipates without limit. Use a larger model or wider bounds, or "
            "leave max_dissipation out.",
        )


def _names(chosen: Flags) -> str:
    return ", ".join(name for name, is_chosen in zip(RATE_NAMES, chosen, strict=True) if is_chosen)
