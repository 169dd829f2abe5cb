"""The local phase: sequential quadratic programming on a smooth form of the problem.

λ has a cusp where eigenvalues meet, and that is where optima lie. So a variable ℓ stands in for
it, the delay is τ/ℓ, and polynomial conditions keep every eigenvalue's real part above ℓ.
Wherever information fades with time, ℓ rises until it is λ. Where it does not, λ wants to be
small and so avoids the cusp, and the true λ is used instead.
"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.optima import budget, roots
from infodyn.optima.problem import Candidate, Problem


class _Care(NamedTuple):
    """Staying `margin` inside the conditions lands on the gentle side of a cusp."""

    tolerance: float
    margin: float
    evaluations: int


_ROUGH = _Care(1e-8, 1e-7, 25)
_FINE = _Care(1e-13, 1e-12, 80)
_STEP = 1e-5
_FLOOR_MARGIN = 1 + 1e-6
_AT_BOUND = 1e-11
_EASINGS = np.concatenate([[0], np.logspace(-13, 0, 27)])


class _SpentError(Exception):
    """The program has used up its evaluations."""


def polish(problem: Problem, start: Candidate, *, rough: bool = False) -> Candidate:
    """Return the best circuit found near `start`, which may be `start` itself."""
    if len(problem.space.free) == 0 or not np.isfinite(start.score):
        return start
    for stand_in in (True, False):
        program = _Program(problem, start.rates, _ROUGH if rough else _FINE, stand_in=stand_in)
        found, is_tight = program.solve()
        start = found if found.score > start.score else start
        if is_tight:
            break
    return start


class _Program:
    """The variables are ln(rate + offset), which resolves small rates yet reaches 0, then ln ℓ."""

    def __init__(self, problem: Problem, rates: Floats, care: _Care, *, stand_in: bool) -> None:
        self.problem, self.rates, self.care, self.stand_in = problem, rates, care, stand_in
        space, relaxation = problem.space, float(relaxation_rate(rates))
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
        if stand_in:
            stand_ins = [[relaxation], [problem.floor * _FLOOR_MARGIN], [4 * space.high.max()]]
            columns = np.hstack([columns, np.log(stand_ins)])
        self.point, self.lowest, self.highest = columns
        self.size = max(float(rates.sum()) / relaxation - 2, 1)
        self.seen: dict[bytes, tuple[Floats, Floats]] = {}

    def solve(self) -> tuple[Candidate, bool]:
        """Return the circuit reached, and whether ℓ ended at λ."""
        from scipy.optimize import minimize  # Slow to import, and most users never search.

        with suppress(_SpentError):
            self.point = minimize(
                lambda x: self._linearized(x)[0][0],
                self._inside(self.point),
                jac=self._slope_at_accepted,
                method="SLSQP",
                bounds=list(zip(self.lowest, self.highest, strict=True)),
                constraints={
                    "type": "ineq",
                    "fun": lambda x: self._linearized(x)[0][1:],
                    "jac": lambda x: self._linearized(x)[1][1:],
                },
                options={"ftol": self.care.tolerance, "maxiter": self.care.evaluations},
            ).x
        space, point = self.problem.space, self._inside(self.point)
        rates = self._rates(point[None])
        for end, bound in zip(self.ends, (self.lowest, self.highest), strict=True):
            reached = (np.abs(point - bound) < _AT_BOUND)[: len(self.free)]
            rates[0, self.free[reached]] = end[reached]
        rates = space.confine(rates)
        is_tight = bool(relaxation_rate(rates)[0] < 1.01 * np.exp(point[-1]))
        rates = space.sped_up(rates)
        if self.problem.constraints.max_dissipation is not None:
            rates = budget.eased(space, rates, _EASINGS)
        return self.problem.best_of(rates), is_tight

    def _inside(self, point: Floats) -> Floats:
        return np.asarray(np.fmin(np.fmax(point, self.lowest), self.highest))

    def _rates(self, points: Floats) -> Floats:
        rates = np.tile(self.rates, (len(points), 1))
        rates[:, self.free] = np.maximum(np.exp(points[:, : len(self.free)]) - self.offset, 0)
        return rates[:, self.problem.space.leader]

    def _slope_at_accepted(self, point: Floats) -> Floats:
        """SLSQP asks for a slope only where it has accepted a step, so remember the place."""
        self.point = point.copy()
        return np.array(self._linearized(point)[1][0])

    def _linearized(self, point: Floats) -> tuple[Floats, Floats]:
        """Return the loss and the conditions, and their slopes, from one batch."""
        key = point.tobytes()
        if key not in self.seen:
            if len(self.seen) == self.care.evaluations:
                raise _SpentError
            size, inside = len(point), self._inside(point)
            down = np.minimum(_STEP, inside - self.lowest)
            steps = np.vstack([np.zeros(size), _STEP * np.eye(size), -np.diag(down)])
            values = self._values(inside + steps)
            slopes = (values[:, 1 : size + 1] - values[:, size + 1 :]) / (_STEP + down)
            self.seen[key] = values[:, 0].copy(), slopes
        return self.seen[key]

    def _values(self, points: Floats) -> Floats:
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
            rows += [limit - drive, limit + drive]
        bits = problem.start_and_bits(rates, relaxation)[1]
        return np.stack([-np.log(np.fmax(bits, 1e-300)), *rows])
