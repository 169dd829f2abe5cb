"""Local maximization of one circuit, on a smooth reformulation of the problem.

λ has a square-root cusp where eigenvalues meet, and most optima lie there. So λ is replaced by an
auxiliary variable ℓ, as in the epigraph form of a minimax problem:

    minimize −ln I(τ/ℓ) over the rates and ℓ,
    subject to Re(s) ≥ ℓ for each eigenvalue s ≠ 0, ℓ ≥ floor, the bounds and the budget.

The conditions on the eigenvalues are polynomials in the rates (Routh–Hurwitz). Wherever I falls
with time, ℓ rises until it equals λ. Where I still rises, ℓ ends below λ; but then the optimum
wants a small λ and avoids the cusp, so the problem is solved again with the true λ.

The variables are ln(rate + offset), which resolves small rates and yet reaches 0, and ln ℓ.
"""

import numpy as np

from infodyn.circuit.classes import closed_classes, unvisited_states
from infodyn.circuit.forests import characteristic_coefficients
from infodyn.circuit.network import RATE_NAMES, SOURCES, TARGETS, Floats, split
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.optima.search.feasible_set import Flags, Space, root_limit, signed_root_dissipation
from infodyn.optima.search.problem import Candidate, Problem, repair_budget
from infodyn.optima.search.slsqp import Slsqp

# SLSQP's tolerance, and its evaluations in each of at most this many attempts. More of either crawl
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
        self.problem, self.rates = problem.fix_start_pair(rates), rates
        self.auxiliary = auxiliary
        space, relaxation = problem.space, float(relaxation_rate(rates))
        # About the largest eigenvalue, in units of λ.
        self.root_scale = max(float(rates.sum()) / relaxation - 2, 1)
        self.free, low = space.free, space.low
        self.known_roots = _roots_from_zeros(rates)
        has_budget = problem.constraints.max_dissipation is not None
        if self.known_roots or has_budget:
            self.free = self.free[rates[self.free] > 0]
        self.known_roots += _roots_from_ties(space)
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
        best = self.problem.best_of(space.scale_to_bounds(space.project(rates)))
        if self.problem.constraints.max_dissipation is None:
            return best
        return max(repair_budget(self.problem, rates[0]), best, key=lambda one: one.score)

    def ended_below_lambda(self) -> bool:
        """Return whether ℓ has."""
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
            constraints = _routh_hurwitz_conditions(
                rates / relaxation[:, None], self.known_roots, self.root_scale, _MARGIN
            )
        else:
            relaxation = np.fmax(relaxation_rate(rates), problem.negligible_rate)
            constraints = [np.log(relaxation / (problem.floor * _FLOOR_MARGIN))]
        if problem.constraints.max_dissipation is not None:
            limit = root_limit(problem.constraints.max_dissipation)
            root = signed_root_dissipation(rates, relaxation)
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


_U_M, _U_P, _D_M, _D_P = (RATE_NAMES.index(name) for name in ("u_m", "u_p", "d_m", "d_p"))


def _roots_from_zeros(rates: Floats) -> list[Flags]:
    """Return the sets of rates whose sum is an eigenvalue while the zeros of `rates` stay 0."""
    closed = closed_classes(rates)[0]
    sums = [np.isin(SOURCES, closed)] if len(closed) == 2 else []
    for state in set(range(4)) - set(closed):
        successors = np.bincount(TARGETS[(state == SOURCES) & (rates > 0)], minlength=4)
        if state in unvisited_states(rates, successors.astype(np.float64)):
            sums.append(np.equal(SOURCES, state))
    return sums


def _roots_from_ties(space: Space) -> list[Flags]:
    """Return the set u, d if z ignores x throughout the space: then u + d is an eigenvalue."""
    identity = np.where(space.low == space.high, -1 - space.low, space.leader)
    if identity[_U_M] == identity[_U_P] and identity[_D_M] == identity[_D_P]:
        return [np.isin(np.arange(8), (_U_M, _D_M))]
    return []


def _routh_hurwitz_conditions(
    rates: Floats, known_roots: list[Flags], root_scale: float, margin: float
) -> list[Floats]:
    """Return terms that must not be negative; dividing by `root_scale` makes them of order 1.

    Those eigenvalues are the roots of s³ − a·s² + b·s − c. Putting s = 1 − y gives

        y³ + a₁·y² + a₂·y + a₃,  with  a₁ = a − 3,  a₂ = b − 2a + 3,  a₃ = c − b + a − 1.

    By the Routh–Hurwitz criterion no root y has a positive real part if

        a₁ ≥ 0,  a₂ ≥ 0,  a₃ ≥ 0  and  a₁·a₂ ≥ a₃.

    Where the wiring makes the cubic factor, its roots cross instead of merging, and these
    conditions have no gradient at the crossing. So the roots that are plain sums of rates are
    divided out first, and the criterion is applied to what remains.
    """
    a, b, c = characteristic_coefficients(split(rates))
    known = [rates[:, members].sum(axis=1) for members in known_roots]
    if not known:
        a1, a2, a3 = (term / root_scale for term in (a - 3, b - 2 * a + 3, c - b + a - 1))
        return [a1, a2, a3 - margin, a1 * a2 - a3 / root_scale - margin]
    if len(known) == 1:
        total, product = a - known[0], c / known[0]
        return [known[0] - 1, (total - 2) / root_scale, (product - total + 1) / root_scale - margin]
    if len(known) == 2:
        known.append(a - known[0] - known[1])
    return [root - 1 for root in known]


# The move is tried if λ is below this share of the fastest rate. More tries it in vain more often.
_SLOW = 0.05
# Rates above each of these slownesses are tried as the slow ones. Each adds circuits to a batch.
_SLOWNESS_THRESHOLDS = (0.25, 0.5, 0.75)
# The multiples of the floor at which λ is aimed. The nearer gains more, but may land under it.
_AIMS = np.array([1.02, 2])


def try_lambda_floor(problem: Problem, found: Candidate) -> Candidate:
    """Return the circuit with λ near the floor if that gains, and else `found`.

    The gradient towards the floor is too small to follow, so the move is made in one step. Each
    rate k has a *slowness* σ = ln(k/k_max)/ln(λ/k_max): 0 for the fastest rate, and 1 for a rate
    equal to λ. The slow rates are multiplied by about floor/λ, and the fast ones stay.
    """
    space, relaxation = problem.space, float(relaxation_rate(found.rates))
    fastest = found.rates.max()
    if not _AIMS[0] * problem.floor < relaxation < _SLOW * fastest:
        return found
    slowness = np.log(found.rates / fastest) / np.log(relaxation / fastest)
    groupings = (slowness > threshold for threshold in _SLOWNESS_THRESHOLDS)
    exponents = np.vstack([np.minimum(slowness, 1), *groupings])
    factors = (_AIMS[:, None, None] * problem.floor / relaxation) ** exponents
    rates = space.project(found.rates * factors.reshape(-1, 8))
    has_budget = problem.constraints.max_dissipation is not None
    slowed = repair_budget(problem, rates) if has_budget else problem.best_of(rates)
    return slowed if slowed.min_equal_score > found.score else found
