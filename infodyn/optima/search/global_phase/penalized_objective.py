"""What the evolution strategies maximize: the bits, with penalties in place of constraints.

A drawn circuit is first repaired: its log rates are clipped to the bounds, and its affinity is
lowered to what the budget allows. The fitness of the repaired circuit is

    ln(I/(1 − I))                                    the bits I, as log odds
    − a·ln⁺(dissipation/budget) − ln⁺(floor/λ)       what the repair left broken
    − b·(squared distance that the repair moved it)  so that a run stays near the feasible set
    + w₂·ln(λ/λ₂) + w₃·ln(λ/Σ rates)                 bonuses for a double and a triple eigenvalue

where ln⁺ is the positive part of ln, λ₂ is the next real part above λ, and the sum of the rates is
the sum of the eigenvalues. As log odds, maxima differ about as much near 1 bit as near 0.
"""

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.optima.search import energy_budget
from infodyn.optima.search.global_phase.closed_form import ClosedForm
from infodyn.optima.search.problem import Problem

# Stands for a lower bound of 0, as a share of the floor under λ. Lower leaves more room to drift.
_NEGLIGIBLE = 1e-6
# a and b. Too small, and the fittest circuits break the constraints; too large, and runs stay away
# from the constraints, on which most optima lie.
_BUDGET_PENALTY = 1.5
_REPAIR_PENALTY = 0.03


class PenalizedObjective:
    """Log rates have the shape (8, runs, population), and `low` and `high` are their bounds."""

    def __init__(self, problem: Problem, budget: float) -> None:
        space = problem.space
        self.problem, self.budget = problem, max(budget, energy_budget.EQUILIBRIUM_BELOW)
        low = np.where(space.low > 0, space.low, _NEGLIGIBLE * problem.floor)
        self.low, self.high = np.log([low, space.high])[..., None, None]
        self.powers = np.sign(energy_budget.net_powers(space))[:, None, None]

    def evaluate(self, drawn: Floats, modifications: Floats) -> tuple[Floats, Floats]:
        """Return the repaired circuits and their fitness.

        `modifications` has a row for each run: w₂, w₃ and the logarithm of a factor on the budget.
        """
        problem = self.problem
        problem.check_deadline()
        double_weight, triple_weight, log_budget_factor = modifications.T[..., None]
        budget, drawn = self.budget * np.exp(log_budget_factor), drawn[problem.space.leader]
        clipped = np.clip(drawn, self.low, self.high)
        repaired = self._with_affordable_affinity(clipped, budget)
        circuits, affinity = ClosedForm.of(np.exp(repaired)), (self.powers * repaired).sum(axis=0)
        dissipation = 2 * affinity * np.sinh(affinity / 2) * _conductance(circuits, repaired)
        bits = circuits.bits(problem.tau)
        fitness = (
            np.log(bits / (1 - bits))
            - _BUDGET_PENALTY * np.log(np.maximum(dissipation / budget, 1))
            - np.log(np.maximum(1.01 * problem.floor / circuits.relaxation, 1))
            - _REPAIR_PENALTY * ((drawn - clipped) ** 2 + (clipped - repaired) ** 2).sum(axis=0)
            + double_weight * np.log(circuits.lambda_over_next)
            + triple_weight * np.log(circuits.relaxation / circuits.rates.sum(axis=0))
        )
        return circuits.rates, np.where(np.isfinite(fitness), fitness, -np.inf)

    def _with_affordable_affinity(self, log_rates: Floats, budget: Floats) -> Floats:
        """Lower the affinity to what the budget allows at this conductance, within bounds."""
        affinity = (self.powers * log_rates).sum(axis=0)
        # Solve 2A·sinh(A/2) = target for A, by a first guess and two fixed-point steps.
        target = budget / _conductance(ClosedForm.of(np.exp(log_rates)), log_rates)
        affordable = 2 * np.arcsinh(np.sqrt(target) / 2)
        for _ in range(2):
            affordable = np.sqrt(2 * affordable * np.arcsinh(target / (2 * affordable)))
        excess = np.fmax(np.abs(affinity) - affordable, 0)
        farthest = log_rates - self.powers * np.copysign(excess, affinity)
        step = np.clip(farthest, self.low, self.high) - log_rates
        return np.asarray(log_rates + step * np.fmin(excess / np.abs(step).sum(axis=0), 1))


def _conductance(circuits: ClosedForm, log_rates: Floats) -> Floats:
    """Return G in dissipation = G·2A·sinh(A/2), where A is the affinity."""
    mean_product = np.exp(log_rates.sum(axis=0) / 2)
    return np.asarray(mean_product / (circuits.tree_sum * circuits.relaxation))
