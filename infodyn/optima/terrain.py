"""What swarms climb: the bits of a circuit, less penalties for breaking bounds and budget."""

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.optima import budget
from infodyn.optima.problem import Problem
from infodyn.optima.sketch import Sketch

_FAINTEST = 1e-6  # As a share of the floor under λ.
# What the merit loses per unit of ln(cost) over the budget, and per squared step out of bounds.
_OVERSPENDING = 1.5
_STRAYING = 0.03


class Terrain:
    """How circuits are judged. Log rates have the shape (8, swarms, population)."""

    def __init__(self, problem: Problem, limit: float) -> None:
        space = problem.space
        self.problem, self.limit = problem, max(limit, budget.EQUILIBRIUM_BELOW)
        low = np.where(space.low > 0, space.low, _FAINTEST * problem.floor)
        self.low, self.high = np.log([low, space.high])[..., None, None]
        self.powers = np.sign(budget.net_powers(space))[:, None, None]

    def judge(self, drawn: Floats, lures: Floats) -> tuple[Floats, Floats]:
        """Return the circuits, brought within bounds and near the budget, and their merits."""
        problem = self.problem
        problem.check_deadline()
        to_double, to_triple, loan = lures.T[..., None]
        limit, drawn = self.limit * np.exp(loan), drawn[problem.space.leader]
        inside = np.clip(drawn, self.low, self.high)
        logs = self._eased(inside, limit)
        sketch, force = Sketch.of(np.exp(logs)), (self.powers * logs).sum(axis=0)
        cost = 2 * force * np.sinh(force / 2) * _price(sketch, logs)
        # As log odds, peaks differ about as much near 1 bit as near 0.
        bits = sketch.bits(problem.tau)
        merit = (
            np.log(bits / (1 - bits))
            - _OVERSPENDING * np.log(np.maximum(cost / limit, 1))
            - np.log(np.maximum(1.01 * problem.floor / sketch.relaxation, 1))
            - _STRAYING * ((drawn - inside) ** 2 + (inside - logs) ** 2).sum(axis=0)
            + to_double * np.log(sketch.crowding)
            + to_triple * np.log(sketch.relaxation / sketch.rates.sum(axis=0))
        )
        return sketch.rates, np.where(np.isfinite(merit), merit, -np.inf)

    def _eased(self, logs: Floats, limit: Floats) -> Floats:
        """Lower the affinity to what the budget buys at the present price, if the bounds allow."""
        force = (self.powers * logs).sum(axis=0)
        worth = limit / _price(Sketch.of(np.exp(logs)), logs)
        affordable = 2 * np.arcsinh(np.sqrt(worth) / 2)
        for _ in range(2):
            affordable = np.sqrt(2 * affordable * np.arcsinh(worth / (2 * affordable)))
        cut = np.fmax(np.abs(force) - affordable, 0)
        step = np.clip(logs - self.powers * np.copysign(cut, force), self.low, self.high) - logs
        return np.asarray(logs + step * np.fmin(cut / np.abs(step).sum(axis=0), 1))


def _price(sketch: Sketch, logs: Floats) -> Floats:
    """Return the dissipation over 2A·sinh(A/2), where A is the affinity."""
    return np.asarray(np.exp(logs.sum(axis=0) / 2) / (sketch.trees * sketch.relaxation))
