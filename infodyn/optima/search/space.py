"""The circuits that a search ranges over: a box, in which some rates are tied together.

The model gives the ties and the rates that are 0; the user's bounds give the box. Multiplying all
rates by one factor leaves 𝓘(τ) as it is, so of each such family the search keeps the fastest
circuit that fits the box.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray

from infodyn.circuit.network import RATE_NAMES, Floats
from infodyn.optima.constraints import Constraints
from infodyn.optima.models import Model

Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Space:
    """Rate i lies in [low[i], high[i]] and equals rate leader[i], the first of its group."""

    leader: Indices
    low: Floats
    high: Floats

    @classmethod
    def of(cls, model: Model, constraints: Constraints) -> "Space":
        """Return what a model and bounds leave. Where they contradict, low exceeds high."""
        leader, (low, high) = np.arange(8), np.array(constraints.ranges).T
        is_used = np.zeros(8, dtype=bool)
        for group in model.groups:
            members = [RATE_NAMES.index(name) for name in group]
            leader[members], is_used[members] = members[0], True
        return cls.tying(leader, low, np.where(is_used, high, 0))

    @classmethod
    def tying(cls, leader: Indices, low: Floats, high: Floats) -> "Space":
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
        """Tell which circuits keep every bound and tie, exactly."""
        kept = (rates >= self.low) & (rates <= self.high) & (rates == rates[..., self.leader])
        return np.asarray(kept.all(axis=-1))

    def project(self, rates: Floats) -> Floats:
        """Copy each leader to its group, and clip to the bounds."""
        return np.minimum(np.maximum(rates[..., self.leader], self.low), self.high)

    def scaled_to_bounds(self, rates: Floats) -> Floats:
        """Scale circuits until a rate meets its upper bound, which leaves 𝓘(τ) as it is."""
        share = rates / np.where(self.high > 0, self.high, 1)
        largest = share.max(axis=-1, keepdims=True)
        scaled = self.project(rates / np.where(largest > 0, largest, 1))
        return np.where((share == largest) & (share > 0), self.high, scaled)
