"""What the search maximizes: the score of a circuit.

    score = 𝓘(τ) = I(τ/λ)             if the circuit keeps the budget, and λ ≥ floor
          = −(√dissipation − √budget)  if it breaks the budget
          = −∞                         if λ < floor, or it has no λ

So any circuit that keeps the budget beats any that breaks it. The bounds and ties are not scored:
`space` keeps them. A free start needs no search, since the best one weighs one state with z = − and
one with z = +, and for each of those four pairs the weights have a closed form.
"""

import time
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from infodyn.circuit.capacity import OFF_STATES, ON_STATES, best_input, best_start
from infodyn.circuit.information import joint_law, mutual_information, output_channel
from infodyn.circuit.network import Floats
from infodyn.circuit.propagator import propagator
from infodyn.circuit.spectrum import relaxation_rate, rough_relaxation_rate
from infodyn.circuit.stationary import stationary
from infodyn.optima.constraints import Constraints
from infodyn.optima.models import Model
from infodyn.optima.search import energy_budget
from infodyn.optima.search.space import Indices, Space

# λ stays above this share of the smallest upper bound that is not 0. A lower floor gains a little
# where slower is better, and makes circuits stiffer to compute with.
LAMBDA_FLOOR = 1e-6
# Scores that differ by less than this share differ by rounding alone.
ROUNDING = 1e-10


class SearchTimeoutError(TimeoutError):
    """The deadline passed before the search was complete."""


@dataclass(frozen=True, eq=False)
class Problem:
    """Maximize 𝓘(tau) over `space`, with λ ≥ `floor`. Methods take rates of shape (n, 8).

    Where the start is free, `start_pair` may fix the two states that it weighs, for all circuits
    or for each, as an index into `capacity.OFF_STATES` and `ON_STATES`.
    """

    model: Model
    tau: float
    constraints: Constraints
    space: Space
    floor: float
    deadline: float | None
    start_pair: int | Indices | None = None

    @classmethod
    def of(
        cls, model: Model, tau: float, constraints: Constraints, deadline: float | None = None
    ) -> "Problem":
        """Pose the problem over all that the model and the constraints allow."""
        space = Space.of(model, constraints)
        floor = LAMBDA_FLOOR * float(space.high[space.high > 0].min(initial=1))
        return cls(model, tau, constraints, space, floor, deadline)

    @property
    def chooses_start(self) -> bool:
        """Whether the search picks the states that the start weighs."""
        return self.model.free_start and self.constraints.p0 is None

    def check_deadline(self) -> None:
        """Raise once the deadline has passed."""
        if self.deadline is not None and time.monotonic() > self.deadline:
            raise SearchTimeoutError("The search ran out of time before it was complete.")

    def start_and_bits(self, rates: Floats, relaxation: Floats) -> tuple[Floats, Floats]:
        """Return each circuit's start, and its information at the delay tau/relaxation."""
        self.check_deadline()
        channel = output_channel(propagator(rates, self.tau / relaxation))
        if not self.model.free_start:
            start = stationary(rates)
        elif self.constraints.p0 is not None:
            start = np.broadcast_to(self.constraints.p0, (len(rates), 4))
        elif self.start_pair is None:
            return best_start(channel, self.constraints.input_prior)
        else:
            start = self._start_on_pair(channel)
        return start, mutual_information(joint_law(channel, start))

    def _start_on_pair(self, channel: Floats) -> Floats:
        rows = np.arange(len(channel))
        off, on = OFF_STATES[self.start_pair], ON_STATES[self.start_pair]
        weight: float | Floats | None = self.constraints.input_prior
        if weight is None:
            weight = best_input(channel[rows, :, off].T, channel[rows, :, on].T)
        start = np.zeros((len(channel), 4))
        start[rows, off], start[rows, on] = 1 - weight, weight
        return start

    def score(self, rates: Floats, *, rough: bool = False) -> Floats:
        """Return the bits; or, over the budget, minus the excess; or −inf under the floor."""
        relaxation = rough_relaxation_rate(rates) if rough else relaxation_rate(rates)
        usable = relaxation >= self.floor
        relaxation = np.where(usable, relaxation, 1)
        bits = self.start_and_bits(rates, relaxation)[1]
        if self.constraints.max_dissipation is not None:
            excess = energy_budget.excess(rates, relaxation, self.constraints.max_dissipation)
            bits = np.where(excess > 0, -excess, bits)
        return np.where(usable, bits, -np.inf)

    def best_of(self, rates: Floats) -> "Candidate":
        """Return the first circuit with the highest score."""
        scores = self.score(rates)
        index = int(scores.argmax())
        return Candidate(float(scores[index]), rates[index])


@dataclass(frozen=True, eq=False)
class Candidate:
    """One circuit and its score."""

    score: float
    rates: Floats

    @property
    def least_equal_score(self) -> float:
        """The lowest score that is as good as this one, but for rounding."""
        return self.score - ROUNDING * abs(self.score)


class PairedCandidate(NamedTuple):
    """A circuit, with the problem narrowed to the pair of start states on which it was found."""

    problem: Problem
    candidate: Candidate
