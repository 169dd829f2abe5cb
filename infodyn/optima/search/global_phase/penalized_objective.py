"""What the evolution strategies maximize: the bits, with penalties in place of constraints.

A point holds the logarithms of the rates that can move. It is first repaired: clipped to the
bounds, and its affinity lowered to what the budget allows. The fitness of the repaired circuit is

    ln(I/(1 − I))                                    the bits I, as log odds
    − a·(1 + τ)·ln⁺(dissipation/budget)              what the repair left of the excess
    − ln⁺(floor/λ)                                   how far λ is under its floor
    − b·(squared distance that the repair moved it)  so that a run stays near the feasible set
    + w₂·ln(λ/λ₂) + w₃·ln(λ/Σ rates)                 bonuses for a double and a triple eigenvalue

where ln⁺ is the positive part of ln, λ₂ is the next real part above λ, and the sum of the rates is
the sum of the eigenvalues. As log odds, maxima differ about as much near 1 bit as near 0. The
bits fall exponentially with τ, so the longer the delay, the more a broken budget can gain.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from infodyn.circuit.capacity import OFF_STATES
from infodyn.circuit.checkpoints import checkpoint
from infodyn.circuit.network import Floats
from infodyn.optima.search import energy_budget
from infodyn.optima.search.budget_repair import roughly_within_budget
from infodyn.optima.search.global_phase.closed_form import ClosedForm
from infodyn.optima.search.global_phase.fast_information import fast_bits
from infodyn.optima.search.problem import Problem
from infodyn.optima.search.space import Flags, Indices

# a and b. Too small, and the fittest circuits break the constraints; too large, and runs stay away
# from the constraints, on which most optima lie.
_BUDGET_PENALTY = 1.5
_REPAIR_PENALTY = 0.03
# Runs aim this far above the floor, so that the exact λ of their circuits is not under it.
FLOOR_MARGIN = 1.01


@dataclass(frozen=True, eq=False)
class PenalizedObjective:
    """The problem as each run sees it. Points have the shape (free rates, runs, population).

    Each run has its own `tau` and `budget`, both (runs, 1), and its own `start_pair`. `is_open`
    (8, runs, 1) is false for the rates that it holds at 0. `budget` is None if there is none, or
    if those zeros already meet it.
    """

    problem: Problem
    tau: Floats
    budget: Floats | None
    is_open: Flags
    start_pair: Indices

    @classmethod
    def of(cls, problems: Sequence[Problem], rng: np.random.Generator) -> "PenalizedObjective":
        """Give each problem a run. They may differ in τ and in the size of their budgets.

        The choices of zeros and of start states are dealt out evenly: each has maxima of its own.
        """
        choices = _choices_of_open_rates(problems[0])
        is_open = choices[rng.permutation(len(problems)) % len(choices)]
        return cls._with_choices(
            problems, is_open, rng.permutation(len(problems)) % len(OFF_STATES)
        )

    @classmethod
    def around(cls, problems: Sequence[Problem], circuits: Floats) -> "PenalizedObjective":
        """Do the same, with the zeros and start states that suit each run's circuit (runs, 8)."""
        choices = _choices_of_open_rates(problems[0])
        is_open = choices[(circuits @ ~choices.T).argmin(axis=1)]
        delays = np.array([problem.tau for problem in problems])
        return cls._with_choices(problems, is_open, problems[0].best_pairs(circuits, delays))

    @classmethod
    def _with_choices(
        cls, problems: Sequence[Problem], is_open: Flags, start_pair: Indices
    ) -> "PenalizedObjective":
        tau, budget = np.array([[problem.tau] for problem in problems]), None
        if problems[0].constraints.max_dissipation is not None and is_open.all():
            budgets = [[problem.constraints.max_dissipation] for problem in problems]
            budget = np.maximum(np.array(budgets), energy_budget.EQUILIBRIUM_BELOW)
        return cls(problems[0], tau, budget, is_open.T[..., None], start_pair)

    def across(self, problems: Sequence[Problem]) -> "PenalizedObjective":
        """Keep each run's choices, but give the members of its population these problems."""
        other = self._with_choices(problems, self.is_open[..., 0].T, self.start_pair)
        return replace(
            other, tau=other.tau.T, budget=None if other.budget is None else other.budget.T
        )

    def take(self, rows: Indices) -> "PenalizedObjective":
        """Return the objective of those runs alone."""
        budget = None if self.budget is None else self.budget[rows]
        is_open, start_pair = self.is_open[:, rows], self.start_pair[rows]
        return PenalizedObjective(self.problem, self.tau[rows], budget, is_open, start_pair)

    def joined(self, other: "PenalizedObjective") -> "PenalizedObjective":
        """Return the objective of these runs, followed by the other's."""
        return PenalizedObjective(
            self.problem,
            np.vstack([self.tau, other.tau]),
            None
            if self.budget is None or other.budget is None
            else np.vstack([self.budget, other.budget]),
            np.hstack([self.is_open, other.is_open]),
            np.hstack([self.start_pair, other.start_pair]),
        )

    def log_rates(self, rates: Floats) -> Floats:
        """Return the logarithms of rates, with a finite one for 0."""
        return np.log(np.where(rates > 0, rates, self.problem.negligible_rate))

    @cached_property
    def log_bounds(self) -> Floats:
        """The lowest and the highest logarithms of all eight rates, of shape (2, 8, 1, 1)."""
        space = self.problem.space
        return self.log_rates(np.stack([space.low, space.high]))[..., None, None]

    def evaluate(
        self, points: Floats, modifications: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """Return the repaired circuits and their fitness.

        `modifications` has a row for each run: w₂, w₃ and the logarithm of a factor on the budget.
        """
        problem, budget, (low, high) = self.problem, self.budget, self.log_bounds
        checkpoint()
        drawn = np.where(self._is_free, points[self._coordinate], high)
        repaired = clipped = np.minimum(np.maximum(drawn, low), high)
        penalty = _REPAIR_PENALTY * ((drawn - clipped) ** 2).sum(axis=0)
        if budget is not None:
            budget = budget if modifications is None else budget * np.exp(modifications[:, 2:3])
            allowed = budget / _conductance(ClosedForm.of(np.exp(clipped)), clipped)
            repaired = roughly_within_budget(clipped, self.log_bounds, self._powers, allowed)
        circuits = ClosedForm.of(np.exp(repaired) * self.is_open)
        if budget is not None:
            affinity = (self._powers * repaired).sum(axis=0)
            dissipation = 2 * affinity * np.sinh(affinity / 2) * _conductance(circuits, repaired)
            penalty += (
                _BUDGET_PENALTY * (1 + self.tau) * np.log(np.maximum(dissipation / budget, 1))
            )
            penalty += _REPAIR_PENALTY * ((clipped - repaired) ** 2).sum(axis=0)
        penalty += np.log(np.maximum(FLOOR_MARGIN * problem.floor / circuits.relaxation, 1))
        # A circuit that carries nothing must still rank by its penalty.
        bits = np.fmax(fast_bits(problem, circuits, self.tau, self.start_pair), 1e-30)
        fitness = np.log(bits / (1 - bits)) - penalty
        if modifications is not None:
            double, triple = modifications[:, :1], modifications[:, 1:2]
            fitness += double * np.log(circuits.relaxation / circuits.next_relaxation)
            fitness += triple * np.log(circuits.relaxation / circuits.rates.sum(axis=0))
        return circuits.rates, np.where(np.isfinite(fitness), fitness, -np.inf)

    @cached_property
    def _is_free(self) -> Flags:
        space = self.problem.space
        return np.asarray(space.low < space.high)[:, None, None]

    @cached_property
    def _coordinate(self) -> Indices:
        """For each rate that can move, the entry of a point that holds it."""
        space = self.problem.space
        return np.asarray((space.leader[:, None] == space.free).argmax(axis=1))

    @cached_property
    def _powers(self) -> Floats:
        return energy_budget.power_signs(self.problem.space)[:, None, None]


def _conductance(circuits: ClosedForm, log_rates: Floats) -> Floats:
    """Return G in dissipation = G·2A·sinh(A/2), where A is the affinity."""
    mean_product = np.exp(log_rates.sum(axis=0) / 2)
    return np.asarray(mean_product / (circuits.tree_sum * circuits.relaxation))


def _choices_of_open_rates(problem: Problem) -> Flags:
    """Return which rates may be above 0, at [choice, rate]. Only a budget can leave a choice."""
    is_open = problem.space.high > 0
    if problem.constraints.max_dissipation is None or is_open.all():
        return is_open[None]
    return energy_budget.open_rates_without_current(problem.space)
