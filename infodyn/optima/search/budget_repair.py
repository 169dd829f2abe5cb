"""Bring circuits within the energy budget, by lowering their affinity A.

The change is spread evenly over the logarithms of the rates that have room to move. How much A has
to go is estimated for the populations of the global phase, and found by trial for an answer.
"""

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.optima.search import energy_budget
from infodyn.optima.search.problem import Candidate, Problem

# The shares of its affinity that a repair tries to take from a circuit. They share one batch,
# and lie closer together where a larger share than needed would lose many bits.
_AFFINITY_SHARES = np.concatenate([[0], np.logspace(-13, -4, 10), np.logspace(-3.5, 0, 15)])


def best_within_budget(problem: Problem, rates: Floats) -> Candidate:
    """Return the best of some circuits (8) or (n, 8), each with the repair that suits it best."""
    space = problem.space
    circuits = space.project(np.atleast_2d(rates))
    if problem.constraints.max_dissipation is not None:
        affinity = np.nan_to_num(energy_budget.affinity(circuits), posinf=0, neginf=0)
        with np.errstate(divide="ignore", invalid="ignore"):
            room = np.log(np.stack([space.low, space.high])[..., None] / circuits.T)
        room = np.where(circuits.T > 0, room, 0)[:, :, None]
        powers = energy_budget.power_signs(space)[:, None, None]
        step = _lowering_step(powers, room, _AFFINITY_SHARES[:, None] * affinity)
        circuits = space.project((circuits * np.exp(np.moveaxis(step, 0, -1))).reshape(-1, 8))
    return problem.best_of(space.scaled_to_bounds(circuits))


def roughly_within_budget(
    log_rates: Floats, log_bounds: Floats, powers: Floats, budget_over_conductance: Floats
) -> Floats:
    """Lower A to what the budget allows at the present conductance. Rates run along axis 0."""
    affinity = (powers * log_rates).sum(axis=0)
    excess = np.fmax(np.abs(affinity) - _affinity_that_costs(budget_over_conductance), 0)
    return log_rates + _lowering_step(powers, log_bounds - log_rates, np.copysign(excess, affinity))


def _lowering_step(powers: Floats, room: Floats, excess: Floats) -> Floats:
    """Return the change in the logarithms that takes `excess` from A, or as much as there is room.

    `room` holds how far each logarithm may fall, as a negative number, and how far it may rise.
    """
    step = np.minimum(np.maximum(-powers * excess, room[0]), room[1])
    return np.asarray(step * np.fmin(np.abs(excess) / (np.abs(step).sum(axis=0) + 1e-300), 1))


def _affinity_that_costs(target: Floats) -> Floats:
    """Solve 2A·sinh(A/2) = target for A, by two Newton steps on the logarithm of both sides.

    It must be accurate: too small an A would move circuits that keep the budget off their bounds.
    """
    half = np.arcsinh(np.sqrt(target) / 2)
    for _ in range(2):
        half = half - np.log(4 * half * np.sinh(half) / target) / (1 / half + 1 / np.tanh(half))
    return np.asarray(2 * half)
