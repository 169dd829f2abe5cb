"""What the search maximizes: the score of a circuit.

    score = 𝓘(τ) = I(τ/λ)             if the circuit keeps the budget, and λ ≥ floor
          = −(√dissipation − √budget)  if it breaks the budget
          = −∞                         if λ < floor, or it has no λ

So any circuit that keeps the budget beats any that breaks it. The bounds and ties are not scored:
`space` keeps them. A free start needs no search, since the best one weighs one state with z = − and
one with z = +, and for each of those four pairs the weights have a closed form.
"""

from dataclasses import dataclass, replace

import numpy as np

from infodyn.circuit.capacity import OFF_STATES, ON_STATES, best_input, best_start
from infodyn.circuit.checkpoints import checkpoint
from infodyn.circuit.information import joint_law, mutual_information, output_channel
from infodyn.circuit.network import Floats
from infodyn.circuit.propagator import propagator
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.circuit.stationary import stationary
from infodyn.optima.constraints import Constraints
from infodyn.optima.models import Model
from infodyn.optima.search import energy_budget
from infodyn.optima.search.space import Indices, Space

# λ stays above this share of the smallest upper bound that is not 0. A lower floor gains a little
# where slower is better, and makes circuits stiffer to compute with.
LAMBDA_FLOOR = 1e-6
# This share of the floor stands for 0 in a logarithm. Lower leaves a search more room to drift, and
# higher cuts off the maxima of the smallest budgets.
_NEGLIGIBLE = 1e-9
# Scores that differ by less than this share differ by rounding alone.
ROUNDING = 1e-10
# Fewer bits than this are rounding error.
NO_INFORMATION = 1e-22


@dataclass(frozen=True, eq=False)
class Problem:
    """Maximize 𝓘(tau) over `space`, with λ ≥ `floor`. Methods take rates of shape (n, 8).

    Where the start is free, `start_pair` may fix the two states that it weighs, as an index
    into `capacity.OFF_STATES` and `ON_STATES`.
    """

    model: Model
    tau: float
    constraints: Constraints
    space: Space
    floor: float
    start_pair: int | None = None

    @classmethod
    def of(cls, model: Model, tau: float, constraints: Constraints) -> "Problem":
        """Pose the problem over all that the model and the constraints allow."""
        space = Space.of(model, constraints)
        floor = LAMBDA_FLOOR * float(space.high[space.high > 0].min(initial=constraints.max_rate))
        return cls(model, tau, constraints, space, floor)

    @property
    def chooses_start(self) -> bool:
        """Whether the search picks the states that the start weighs."""
        return self.model.free_start and self.constraints.p0 is None

    @property
    def negligible_rate(self) -> float:
        """What stands for a rate of 0 where its logarithm is needed."""
        return _NEGLIGIBLE * self.floor

    def best_pairs(self, rates: Floats, tau: float | Floats) -> Indices:
        """Return the pair of start states that suits each circuit; 0 where there is no choice."""
        if not self.chooses_start:
            return np.zeros(len(rates), dtype=np.intp)
        relaxation = np.fmax(relaxation_rate(rates), self.floor)
        channel = output_channel(propagator(rates, tau / relaxation))
        start = best_start(channel, self.constraints.input_prior)[0]
        return np.asarray((start[:, OFF_STATES] + start[:, ON_STATES]).argmax(axis=1))

    def with_start_pair_of(self, rates: Floats) -> "Problem":
        """Fix the two states that suit one circuit best, which makes the bits smooth around it."""
        return replace(self, start_pair=int(self.best_pairs(rates[None], self.tau)[0]))

    def start_and_bits(self, rates: Floats, t: Floats) -> tuple[Floats, Floats]:
        """Return each circuit's start, and its information at the time t."""
        checkpoint()
        channel = output_channel(propagator(rates, t))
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
        off, on = OFF_STATES[self.start_pair], ON_STATES[self.start_pair]
        weight: float | Floats | None = self.constraints.input_prior
        if weight is None:
            weight = best_input(channel[:, :, off].T, channel[:, :, on].T)
        start = np.zeros((len(channel), 4))
        start[:, off], start[:, on] = 1 - weight, weight
        return start

    def score(self, rates: Floats) -> Floats:
        """Return the bits; or, over the budget, minus the excess; or −inf under the floor."""
        relaxation = relaxation_rate(rates)
        usable = relaxation >= self.floor
        relaxation = np.where(usable, relaxation, 1)
        bits = self.start_and_bits(rates, self.tau / relaxation)[1]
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
