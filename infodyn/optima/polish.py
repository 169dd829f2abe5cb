"""The local phase: climb one peak, on a smooth form of the problem.

λ has a cusp where eigenvalues meet, and that is where optima lie. So a variable ℓ stands in for
it, the delay is τ/ℓ, and polynomial conditions keep every eigenvalue's real part above ℓ.
Wherever information fades with time, ℓ rises until it is λ. Where it does not, λ wants to be
small and so avoids the cusp, and the true λ is used instead.
"""

from typing import NamedTuple

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.optima import budget, roots
from infodyn.optima.problem import Candidate, Problem
from infodyn.optima.sqp import Descent


class Care(NamedTuple):
    """How well to polish. Staying `margin` inside the conditions lands on a cusp's gentle side."""

    tolerance: float
    margin: float
    evaluations: int
    attempts: int


ROUGH = Care(1e-7, 1e-7, 20, 1)
FINE = Care(1e-13, 1e-12, 24, 3)
_STIFFNESS = 1e4

_FLOOR_MARGIN = 1 + 1e-6
_AT_BOUND = 1e-11
_EASINGS = np.concatenate([[0], np.logspace(-13, 0, 14)])


def polish(problem: Problem, start: Candidate, care: Care = FINE) -> Candidate:
    """Return the best circuit found near `start`, which may be `start` itself."""
    if len(problem.space.free) == 0 or not np.isfinite(start.score):
        return start
    attempts, stand_in = care.attempts, True
    while attempts:
        climb = _Climb(problem, start.rates, care, stand_in=stand_in)
        is_done = climb.descent.run(care.tolerance, care.evaluations)
        if care is FINE and not is_done:
            climb.descent.follow_ridge()
            is_done = climb.descent.run(care.tolerance, care.evaluations // 2)
        found = climb.best()
        has_gained = found.score - start.score > 1e-8 * abs(start.score)
        start = found if found.score > start.score else start
        if stand_in and climb.is_slack():
            stand_in = False
        else:
            attempts = attempts - 1 if has_gained and not is_done else 0
    return start


def finish(problem: Problem, start: Candidate) -> Candidate:
    """Polish finely, but a stiff circuit under a budget only roughly: `floor` finishes that."""
    return polish(problem, start, ROUGH if is_stiff_under_budget(problem, start.rates) else FINE)


def is_stiff_under_budget(problem: Problem, rates: Floats) -> bool:
    """Tell whether there is a budget, and the circuit has rates far above its λ."""
    has_budget = problem.constraints.max_dissipation is not None
    return has_budget and bool(rates.max() > _STIFFNESS * relaxation_rate(rates))


class _Climb:
    """The variables are ln(rate + offset), which resolves small rates yet reaches 0, then ln ℓ."""

    def __init__(self, problem: Problem, rates: Floats, care: Care, *, stand_in: bool) -> None:
        self.problem, self.rates, self.care, self.stand_in = problem, rates, care, stand_in
        space, relaxation = problem.space, float(relaxation_rate(rates))
        self.size = max(float(rates.sum()) / relaxation - 2, 1)
        self.free, low = space.free, space.low
        self.sums = roots.roots_from_zeros(rates)
        has_budget = problem.constraints.max_dissipation is not None
        if self.sums or has_budget:
            self.free = self.free[rates[self.free] > 0]
        self.sums += roots.roots_from_ties(space)
        offset = 0.1 * np.where(rates > low, np.minimum(rates, relaxation), relaxation)
        if has_budget:
            # The cost jumps when a rate reaches or leaves 0.
            offset, low = np.zeros(8), np.maximum(low, np.minimum(rates, 1e-9 * problem.floor))
        self.offset = offset[self.free]
        self.ends = np.stack([low, space.high])[:, self.free]
        columns = np.log(np.vstack([rates[self.free], self.ends]) + self.offset)
        if stand_in or len(self.free) == 0:
            stand_ins = [[relaxation], [problem.floor * _FLOOR_MARGIN], [4 * space.high.max()]]
            columns = np.hstack([columns, np.log(stand_ins)])
        self.descent = Descent(self._values, *columns)

    def best(self) -> Candidate:
        """Return the best circuit on the way, scored with its true λ."""
        space, points = self.problem.space, self.descent.visited
        rates = self._rates(points)
        for end in self.ends:
            reached = np.abs(points[:, : len(end)] - np.log(end + self.offset)) < _AT_BOUND
            rates[:, self.free] = np.where(reached, end, rates[:, self.free])
        rates = space.confine(rates)
        if self.problem.constraints.max_dissipation is not None:
            rates = np.vstack([budget.eased(space, rates[:1], _EASINGS), rates[1:]])
        return self.problem.best_of(space.sped_up(rates))

    def is_slack(self) -> bool:
        """Tell whether ℓ has ended below λ."""
        point = self.descent.point
        return bool(relaxation_rate(self._rates(point[None]))[0] > 1.01 * np.exp(point[-1]))

    def _rates(self, points: Floats) -> Floats:
        rates = np.tile(self.rates, (len(points), 1))
        rates[:, self.free] = np.maximum(np.exp(points[:, : len(self.free)]) - self.offset, 0)
        return rates[:, self.problem.space.leader]

    def _values(self, points: Floats, *, with_loss: bool = True) -> Floats:
        """Return the loss, then the conditions that must be at least 0, for each point."""
        problem, rates = self.problem, self._rates(points)
        if self.stand_in:
            relaxation = np.exp(points[:, -1])
            scaled = rates / relaxation[:, None]
            rows = roots.conditions(scaled, self.sums, self.size, self.care.margin)
        else:
            relaxation = np.fmax(relaxation_rate(rates), 1e-3 * problem.floor)
            rows = [np.log(relaxation / (problem.floor * _FLOOR_MARGIN))]
        if problem.constraints.max_dissipation is not None:
            limit = budget.drive_limit(problem.constraints.max_dissipation)
            drive = budget.drive(rates, relaxation)
            if limit > 0 and self.size > _STIFFNESS:
                # A rare state's cost is a power of the rates, so its logarithm is nearly linear.
                limit, drive = np.arcsinh(3), np.arcsinh(3 * drive / limit)
            rows += [limit - drive, limit + drive]
        bits = problem.start_and_bits(rates, relaxation)[1] if with_loss else np.ones(len(rates))
        return np.stack([-np.log(np.fmax(bits, 1e-300)), *rows])
