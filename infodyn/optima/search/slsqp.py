"""Sequential least squares programming (SLSQP; Kraft, 1988), by SciPy.

It minimizes a smooth loss f(x) subject to c(x) ≥ 0 and a box. The gradients are central
differences, (f(x + h·eᵢ) − f(x − h·eᵢ))/2h, shortened on the lower side at the box. A batch of
circuits costs little more than one, so each point is evaluated together with all its neighbours.
"""

from contextlib import suppress
from typing import Any, Protocol

import numpy as np

from infodyn.circuit.network import Floats

# h. The error of a gradient is about h² from truncation plus 1e-16/h from rounding.
_GRADIENT_STEP = 1e-5
# SLSQP's first step is the gradient itself, so the loss is scaled to make that about this long.
# A longer step may leave the local maximum; a shorter one wastes evaluations.
_FIRST_STEP = 0.3
# A smaller derivative counts as this in that scaling, lest a flat start blow up rounding error.
_MIN_DERIVATIVE = 1e-3
# Newton steps stop after this many, or once one gains less than this. Each needs a Hessian.
_MAX_NEWTON_STEPS = 8
_NEGLIGIBLE_DECREASE = 1e-11


class _OutOfEvaluationsError(Exception):
    """A run has used up its evaluations."""


class LossAndConstraints(Protocol):
    """Maps points (n, d) to rows (1 + m, n): the loss, then constraints to keep at least 0."""

    def __call__(self, points: Floats, *, with_loss: bool = True) -> Floats:
        """Evaluate the points. Without the loss, which costs most, the first row is 0."""


class Slsqp:
    """A resumable SLSQP minimization. `point` stays in the box from `lowest` to `highest`."""

    def __init__(
        self, evaluate: LossAndConstraints, point: Floats, lowest: Floats, highest: Floats
    ) -> None:
        self._evaluate, self._lowest, self._highest = evaluate, lowest, highest
        self._cache: dict[bytes, tuple[Floats, Floats]] = {}
        self._evaluations_left = 1
        self.point = self._clip(point)
        last_derivative = float(self._values_and_jacobian(self.point)[1][0, -1])
        self._loss_scale = _FIRST_STEP / max(abs(last_derivative), _MIN_DERIVATIVE)

    @property
    def visited(self) -> Floats:
        """The present point, then all that were tried."""
        return self._clip(np.array([self.point, *map(np.frombuffer, self._cache)]))

    def run(self, tolerance: float, evaluations: int) -> bool:
        """Improve `point`, and tell whether it has converged."""
        from scipy.optimize import Bounds, minimize  # Slow to import, and seldom needed.

        def loss(point: Floats) -> float:
            return self._loss_scale * float(self._values_and_jacobian(point)[0][0])

        def gradient(point: Floats) -> Floats:
            self.point = self._clip(point)  # SLSQP asks only where it has accepted a step.
            return np.asarray(self._loss_scale * self._values_and_jacobian(point)[1][0])

        self._evaluations_left = evaluations
        constraints: Any = {
            "type": "ineq",
            "fun": lambda point: self._values_and_jacobian(point)[0][1:],
            "jac": lambda point: self._values_and_jacobian(point)[1][1:],
        }
        with suppress(_OutOfEvaluationsError):
            result = minimize(
                loss,
                self.point,
                jac=gradient,
                method="SLSQP",
                bounds=Bounds(self._lowest, self._highest),
                constraints=constraints,
                options={"ftol": tolerance, "maxiter": evaluations},
            )
            self.point = self._clip(result.x)
            return bool(result.success)
        return False

    def take_newton_steps(self) -> bool:
        """Improve `point` along the active constraints and bounds, and tell whether it moved."""
        start = self.point
        for _ in range(_MAX_NEWTON_STEPS):
            point, decrease = _reduced_newton_step(
                self._evaluate, self.point, self._lowest, self._highest
            )
            if decrease < _NEGLIGIBLE_DECREASE:
                break
            self.point = point
        return self.point is not start

    def _clip(self, points: Floats) -> Floats:
        return np.asarray(np.fmin(np.fmax(points, self._lowest), self._highest))

    def _values_and_jacobian(self, point: Floats) -> tuple[Floats, Floats]:
        """Return the loss followed by the constraints, and a row of derivatives for each."""
        key = point.tobytes()
        if key not in self._cache:
            if self._evaluations_left == 0:
                raise _OutOfEvaluationsError
            self._evaluations_left -= 1
            size, centre = len(point), self._clip(point)
            down = np.minimum(_GRADIENT_STEP, centre - self._lowest)
            steps = np.vstack([np.zeros(size), _GRADIENT_STEP * np.eye(size), -np.diag(down)])
            values = self._evaluate(centre + steps)
            jacobian = (values[:, 1 : size + 1] - values[:, size + 1 :]) / (_GRADIENT_STEP + down)
            self._cache[key] = values[:, 0], jacobian
        return self._cache[key]


# A constraint below this may be active. A larger value holds some that should be free to grow.
_NEARLY_ACTIVE = 2e-3
# A trial counts as on the surface within this, after this many projections. A tighter test or fewer
# projections refuse the longer steps.
_ON_SURFACE = 1e-7
_PROJECTIONS = 5
# The step h of the differences. A Hessian's error is about h² plus 1e-16/h².
_HESSIAN_STEP = 2e-4
# Added to the size of each eigenvalue, so that the noise in a flat direction makes no long step.
_MIN_CURVATURE = 1e-7
# On a double eigenvalue three conditions are active, of which two are independent. Singular values
# below this share count as 0; less would take the noise in the third for a direction.
_DEPENDENT = 1e-6
# The multiples of the step. They share one batch, so a wide range costs little.
_STEP_LENGTHS = np.concatenate([[0], 2.0 ** np.arange(3, -8, -1)])


def _reduced_newton_step(
    evaluate: LossAndConstraints, point: Floats, lowest: Floats, highest: Floats
) -> tuple[Floats, float]:
    """Return the next point and the decrease of the loss. Variables on the box stay there.

    Where that surface is curved and the loss nearly flat along it, SLSQP rejects every long step
    for leaving the surface (the Maratos effect), and so converges very slowly. Here the multipliers
    μ ≥ 0 are fitted to ∇f = Σ μᵢ·∇cᵢ, the columns of Z span the tangent space, and the step is

        −Z·|Zᵀ·H·Z|⁻¹·Zᵀ·∇f,

    where H is the Hessian of the Lagrangian f − Σ μᵢ·cᵢ, and |·| takes the size of each eigenvalue,
    so that the step goes downhill. Several multiples of the step are projected back onto the
    surface, and the one with the lowest Lagrangian is taken.
    """
    from scipy.linalg import null_space
    from scipy.optimize import nnls

    axes = np.eye(len(point))[np.minimum(point - lowest, highest - point) > 2 * _HESSIAN_STEP]
    if len(axes) == 0:
        return point, 0
    values, gradients, hessians = _derivatives(evaluate, point, axes)
    if not np.isfinite(hessians).all():
        return point, 0
    # The Lagrangian is weights @ values: 1 for the loss, and −μ for each constraint.
    weights, near = np.eye(len(values))[0], 1 + np.flatnonzero(values[1:] < _NEARLY_ACTIVE)
    if len(near):
        weights[near] = -nnls(gradients[near].T, gradients[0], maxiter=1000)[0]
    active = weights < 0
    tangents = null_space(gradients[active], _DEPENDENT) if active.any() else np.eye(len(axes))
    reduced_hessian = tangents.T @ np.tensordot(weights, hessians, 1) @ tangents
    eigenvalues, eigenvectors = np.linalg.eigh(reduced_hessian)
    directions = tangents @ eigenvectors
    components = gradients[0] @ directions / (np.abs(eigenvalues) + _MIN_CURVATURE)
    step = -directions @ np.clip(components, -1, 1)

    trials = np.clip(point + _STEP_LENGTHS[:, None] * (step @ axes), lowest, highest)
    correction = np.linalg.pinv(gradients[active], _DEPENDENT).T @ axes
    for _ in range(_PROJECTIONS if active.any() else 0):
        residuals = np.nan_to_num(evaluate(trials, with_loss=False)[active].T, posinf=0, neginf=0)
        trials = np.clip(trials - residuals @ correction, lowest, highest)
    values = evaluate(trials)
    is_on_surface = (np.abs(values[active]) < _ON_SURFACE).all(axis=0)
    is_allowed = is_on_surface & (values[1:] > -_ON_SURFACE).all(axis=0)
    if not is_allowed.any():
        return point, 0
    lagrangian = np.where(is_allowed, weights @ values, np.inf)
    best = int(lagrangian.argmin())
    return trials[best], float(lagrangian[0] - lagrangian[best])


def _derivatives(
    evaluate: LossAndConstraints, point: Floats, axes: Floats
) -> tuple[Floats, Floats, Floats]:
    """Return the rows at a point with their gradients and Hessians along `axes`, from one batch."""
    size = len(axes)
    shifts = _HESSIAN_STEP * np.vstack([np.zeros_like(point), axes, -axes])
    grid = evaluate((point + shifts[:, None] / 2 + shifts / 2).reshape(-1, len(point)))
    grid = grid.reshape(-1, len(shifts), len(shifts))
    up, down = slice(1, size + 1), slice(size + 1, None)
    gradients = (grid[:, :, up] - grid[:, :, down]) / _HESSIAN_STEP
    return grid[:, 0, 0], gradients[:, 0], (gradients[:, up] - gradients[:, down]) / _HESSIAN_STEP
