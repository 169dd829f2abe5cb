"""Take one circuit to its local maximum, on a smooth form of the problem.

λ has a square-root cusp where eigenvalues meet, and most optima lie there. So λ is replaced by an
auxiliary variable ℓ, as in the epigraph form of a minimax problem:

    minimize −ln I(τ/ℓ) over the rates and ℓ,
    subject to Re(s) ≥ ℓ for each eigenvalue s ≠ 0, ℓ ≥ floor, the bounds and the budget.

The conditions on the eigenvalues are polynomials in the rates (`routh_hurwitz`). Wherever I falls
with time, ℓ rises until it equals λ. Where I still rises, ℓ ends below λ; but then the optimum
wants a small λ and avoids the cusp, so the problem is solved again with the true λ.

The variables are ln(rate + offset), which resolves small rates and yet reaches 0, and ln ℓ.
"""

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.optima.search import energy_budget
from infodyn.optima.search.budget_repair import best_within_budget
from infodyn.optima.search.local_phase import routh_hurwitz
from infodyn.optima.search.local_phase.slsqp import Slsqp
from infodyn.optima.search.problem import Candidate, Problem

# SLSQP's tolerance, and its evaluations in each of at most so many attempts. More of either crawl
# further along a flat ridge.
_TOLERANCE, _EVALUATIONS, _ATTEMPTS = 1e-13, 24, 3
# Staying this far inside the conditions lands on the side of a cusp where the bits fall gently.
_MARGIN = 1e-12
# Another attempt is made only after one that gained this share. Less spends time on rounding error.
_WORTHWHILE_GAIN = 1e-8
# A circuit is stiff if a rate exceeds λ by this factor. Its budget then needs other handling.
_STIFFNESS = 1e4
# The offset, as a share of the rate or of λ if that is less. A larger one reaches 0 in fewer steps,
# and resolves small rates less well.
_OFFSET = 0.1
# ℓ counts as having ended below λ beyond this ratio; a closer one only shows SLSQP's tolerance.
_SLACK_RATIO = 1.01

# These only absorb rounding: at the floor, and at a bound.
_FLOOR_MARGIN = 1 + 1e-6
_AT_BOUND = 1e-11


def maximize_locally(problem: Problem, start: Candidate) -> Candidate:
    """Return the best circuit found near `start`, which may be `start` itself."""
    if len(problem.space.free) == 0 or not np.isfinite(start.score):
        return start
    attempts, auxiliary = _ATTEMPTS, True
    while attempts:
        smooth = _SmoothProblem(problem, start.rates, auxiliary=auxiliary)
        converged = smooth.solver.run(_TOLERANCE, _EVALUATIONS)
        # On a nearly flat ridge SLSQP may also stop early, and call that convergence.
        if smooth.solver.take_newton_steps() or not converged:
            converged = smooth.solver.run(_TOLERANCE, _EVALUATIONS // 2)
        found = smooth.best()
        has_gained = found.score - start.score > _WORTHWHILE_GAIN * abs(start.score)
        start = found if found.score > start.score else start
        if auxiliary and smooth.ended_below_lambda():
            auxiliary = False
        else:
            attempts = attempts - 1 if has_gained and not converged else 0
    return start


class _SmoothProblem:
    """The problem round one circuit, with ℓ as its last variable if `auxiliary`."""

    def __init__(self, problem: Problem, rates: Floats, *, auxiliary: bool) -> None:
        self.problem, self.rates = problem.with_start_pair_of(rates), rates
        self.auxiliary = auxiliary
        space, relaxation = problem.space, float(relaxation_rate(rates))
        # About the largest eigenvalue, in units of λ.
        self.root_scale = max(float(rates.sum()) / relaxation - 2, 1)
        self.free, low = space.free, space.low
        self.known_roots = routh_hurwitz.roots_from_zeros(rates)
        has_budget = problem.constraints.max_dissipation is not None
        if self.known_roots or has_budget:
            self.free = self.free[rates[self.free] > 0]
        self.known_roots += routh_hurwitz.roots_from_ties(space)
        offset = _OFFSET * np.where(rates > low, np.minimum(rates, relaxation), relaxation)
        if has_budget:
            # The dissipation jumps when a rate reaches or leaves 0, so no rate may.
            offset, low = np.zeros(8), np.maximum(low, np.minimum(rates, problem.negligible_rate))
        self.offset = offset[self.free]
        self.bounds = np.stack([low, space.high])[:, self.free]
        start_and_box = np.log(np.vstack([rates[self.free], self.bounds]) + self.offset)
        if auxiliary or len(self.free) == 0:
            # No eigenvalue exceeds four times the fastest rate.
            ell = [[relaxation], [problem.floor * _FLOOR_MARGIN], [4 * space.high.max()]]
            start_and_box = np.hstack([start_and_box, np.log(ell)])
        self.solver = Slsqp(self._loss_and_constraints, *start_and_box)

    def best(self) -> Candidate:
        """Return the best circuit that the solver has visited, scored with its true λ."""
        space, points = self.problem.space, self.solver.visited
        rates = self._rates(points)
        for bound in self.bounds:
            reached = np.abs(points[:, : len(bound)] - np.log(bound + self.offset)) < _AT_BOUND
            rates[:, self.free] = np.where(reached, bound, rates[:, self.free])
        best = self.problem.best_of(space.scaled_to_bounds(space.project(rates)))
        if self.problem.constraints.max_dissipation is None:
            return best
        return max(best_within_budget(self.problem, rates[0]), best, key=lambda one: one.score)

    def ended_below_lambda(self) -> bool:
        """Tell whether ℓ has."""
        point = self.solver.point
        return bool(relaxation_rate(self._rates(point[None]))[0] > _SLACK_RATIO * np.exp(point[-1]))

    def _rates(self, points: Floats) -> Floats:
        rates = np.tile(self.rates, (len(points), 1))
        rates[:, self.free] = np.maximum(np.exp(points[:, : len(self.free)]) - self.offset, 0)
        return rates[:, self.problem.space.leader]

    def _loss_and_constraints(self, points: Floats, *, with_loss: bool = True) -> Floats:
        problem, rates = self.problem, self._rates(points)
        if self.auxiliary:
            relaxation = np.exp(points[:, -1])
            constraints = routh_hurwitz.conditions(
                rates / relaxation[:, None], self.known_roots, self.root_scale, _MARGIN
            )
        else:
            relaxation = np.fmax(relaxation_rate(rates), problem.negligible_rate)
            constraints = [np.log(relaxation / (problem.floor * _FLOOR_MARGIN))]
        if problem.constraints.max_dissipation is not None:
            limit = energy_budget.root_limit(problem.constraints.max_dissipation)
            root = energy_budget.signed_root_dissipation(rates, relaxation)
            if limit > 0 and self.root_scale > _STIFFNESS:
                # A rare state's cost is a power of the rates, so its logarithm is nearly linear.
                limit, root = np.arcsinh(3), np.arcsinh(3 * root / limit)
            constraints += [limit - root, limit + root]
        bits = (
            problem.start_and_bits(rates, problem.tau / relaxation)[1]
            if with_loss
            else np.ones(len(rates))
        )
        return np.stack([-np.log(np.fmax(bits, 1e-300)), *constraints])
