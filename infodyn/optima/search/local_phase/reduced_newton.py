"""Newton's method on the surface where the active constraints are 0 (a reduced-Hessian method).

Where that surface is curved and the loss nearly flat along it, SLSQP rejects every long step for
leaving the surface (the Maratos effect), and so converges very slowly. Here the multipliers μ ≥ 0
are fitted to ∇f = Σ μᵢ·∇cᵢ, the columns of Z span the tangent space, and the step is

    −Z·|Zᵀ·H·Z|⁻¹·Zᵀ·∇f,

where H is the Hessian of the Lagrangian f − Σ μᵢ·cᵢ, and |·| takes the size of each eigenvalue, so
that the step goes downhill. Several multiples of the step are projected back onto the surface, and
the one with the lowest Lagrangian is taken.
"""

from typing import Protocol

import numpy as np

from infodyn.circuit.network import Floats

# A constraint below this may be active. A larger value holds some that should be free to grow.
_NEARLY_ACTIVE = 2e-3
# A trial counts as on the surface within this, after so many projections. A tighter test or fewer
# projections refuse the longer steps.
_ON_SURFACE = 1e-7
_PROJECTIONS = 5
# The step h of the differences. A Hessian's error is about h² plus 1e-16/h².
_DIFFERENCE = 2e-4
# Added to the size of each eigenvalue, so that the noise in a flat direction makes no long step.
_MIN_CURVATURE = 1e-7
# On a double eigenvalue three conditions are active, of which two are independent. Singular values
# below this share count as 0; less would take the noise in the third for a direction.
_DEPENDENT = 1e-6
# The multiples of the step. They share one batch, so a wide range costs little.
_STEP_LENGTHS = np.concatenate([[0], 2.0 ** np.arange(3, -8, -1)])


class LossAndConstraints(Protocol):
    """Maps points (n, d) to rows (1 + m, n): the loss, then constraints to keep at least 0."""

    def __call__(self, points: Floats, *, with_loss: bool = True) -> Floats:
        """Without the loss, which costs most, the first row is 0."""


def newton_step(
    evaluate: LossAndConstraints, point: Floats, lowest: Floats, highest: Floats
) -> tuple[Floats, float]:
    """Return the next point and the decrease of the loss. Variables on the box stay there."""
    from scipy.linalg import null_space
    from scipy.optimize import nnls

    axes = np.eye(len(point))[np.minimum(point - lowest, highest - point) > 2 * _DIFFERENCE]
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
    shifts = _DIFFERENCE * np.vstack([np.zeros_like(point), axes, -axes])
    grid = evaluate((point + shifts[:, None] / 2 + shifts / 2).reshape(-1, len(point)))
    grid = grid.reshape(-1, len(shifts), len(shifts))
    up, down = slice(1, size + 1), slice(size + 1, None)
    gradients = (grid[:, :, up] - grid[:, :, down]) / _DIFFERENCE
    return grid[:, 0, 0], gradients[:, 0], (gradients[:, up] - gradients[:, down]) / _DIFFERENCE
