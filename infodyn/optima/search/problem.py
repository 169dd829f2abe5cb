"""The optimization problem: the score of a circuit, and the repair of an exceeded budget.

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
from infodyn.optima.search.feasible_set import Indices, Space, affinity, budget_excess, power_signs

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

# The shares of its affinity that a repair tries to take from a circuit. They share one batch,
# and lie closer together where a larger share than needed would lose many bits.
_AFFINITY_SHARES = np.concatenate([[0], np.logspace(-13, -4, 10), np.logspace(-3.5, 0, 15)])


@dataclass(frozen=True, eq=False)
class Problem:
    """The maximization of 𝓘(tau) over `space`, with λ ≥ `floor`. Methods take rates (n, 8).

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
        """Build the problem over all circuits that the model and the constraints allow."""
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

    def fix_start_pair(self, rates: Floats) -> "Problem":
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
            excess = budget_excess(rates, relaxation, self.constraints.max_dissipation)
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
    def min_equal_score(self) -> float:
        """The lowest score that is as good as this one, but for rounding."""
        return self.score - ROUNDING * abs(self.score)


def repair_budget(problem: Problem, rates: Floats) -> Candidate:
    """Return the best of circuits (8) or (n, 8), after lowering their affinity A to the budget.

    The change is spread evenly over the logarithms of the rates that have room to move. How much A
    has to go is estimated for the populations of the global phase, and found by trial for an
    answer.
    """
    space = problem.space
    circuits = space.project(np.atleast_2d(rates))
    if problem.constraints.max_dissipation is not None:
        affinities = np.nan_to_num(affinity(circuits), posinf=0, neginf=0)
        with np.errstate(divide="ignore", invalid="ignore"):
            room = np.log(np.stack([space.low, space.high])[..., None] / circuits.T)
        room = np.where(circuits.T > 0, room, 0)[:, :, None]
        powers = power_signs(space)[:, None, None]
        step = _lowering_step(powers, room, _AFFINITY_SHARES[:, None] * affinities)
        circuits = space.project((circuits * np.exp(np.moveaxis(step, 0, -1))).reshape(-1, 8))
    return problem.best_of(space.scale_to_bounds(circuits))


def repair_budget_approximately(
    log_rates: Floats, log_bounds: Floats, powers: Floats, budget_over_conductance: Floats
) -> Floats:
    """Lower A to what the budget allows at the present conductance. Rates run along axis 0."""
    affinity = (powers * log_rates).sum(axis=0)
    excess = np.fmax(np.abs(affinity) - _affinity_for_cost(budget_over_conductance), 0)
    return log_rates + _lowering_step(powers, log_bounds - log_rates, np.copysign(excess, affinity))


def _lowering_step(powers: Floats, room: Floats, excess: Floats) -> Floats:
    """Return the change in the logarithms that takes `excess` from A, or as much as there is room.

    `room` holds how far each logarithm may fall, as a negative number, and how far it may rise.
    """
    step = np.minimum(np.maximum(-powers * excess, room[0]), room[1])
    return np.asarray(step * np.fmin(np.abs(excess) / (np.abs(step).sum(axis=0) + 1e-300), 1))


def _affinity_for_cost(target: Floats) -> Floats:
    """Solve 2A·sinh(A/2) = target for A, by two Newton steps on the logarithm of both sides.

    It must be accurate: too small an A would move circuits that keep the budget off their bounds.
    """
    half = np.arcsinh(np.sqrt(target) / 2)
    for _ in range(2):
        half = half - np.log(4 * half * np.sinh(half) / target) / (1 / half + 1 / np.tanh(half))
    return np.asarray(2 * half)
