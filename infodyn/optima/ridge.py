"""Newton's method along a ridge: the surface on which the active conditions are 0.

On a flat, curved ridge SLSQP crawls, since it rejects every long step for leaving the ridge (the
Maratos effect). Here each trial step is projected back onto the ridge before it is judged.
"""

from typing import Protocol

import numpy as np

from infodyn.circuit.network import Floats

_NEARLY_ACTIVE = 2e-3
_ON_RIDGE = 1e-7
_DIFFERENCE = 2e-4
_FLATTEST = 1e-7
_LENGTHS = np.concatenate([[0], 2.0 ** np.arange(3, -8, -1)])


class Values(Protocol):
    """Maps points (n, d) to rows (1 + m, n): the loss, then conditions to keep at least 0."""

    def __call__(self, points: Floats, *, with_loss: bool = True) -> Floats:
        """Without the loss, which costs most, the first row is 0."""


def ridge_step(
    values: Values, point: Floats, lowest: Floats, highest: Floats
) -> tuple[Floats, float]:
    """Return the next point and the fall in the loss."""
    from scipy.linalg import null_space
    from scipy.optimize import nnls

    axes = np.eye(len(point))[np.minimum(point - lowest, highest - point) > 2 * _DIFFERENCE]
    if len(axes) == 0:
        return point, 0
    rows, slopes, curvatures = _expansion(values, point, axes)
    if not np.isfinite(curvatures).all():
        return point, 0
    # The Lagrangian is mix @ rows.
    mix, near = np.eye(len(rows))[0], 1 + np.flatnonzero(rows[1:] < _NEARLY_ACTIVE)
    if len(near):
        mix[near] = -nnls(slopes[near].T, slopes[0], maxiter=1000)[0]
    held = mix < 0
    tangents = null_space(slopes[held]) if held.any() else np.eye(len(axes))
    bends, directions = np.linalg.eigh(tangents.T @ np.tensordot(mix, curvatures, 1) @ tangents)
    directions = tangents @ directions
    step = -directions @ np.clip(slopes[0] @ directions / (np.abs(bends) + _FLATTEST), -1, 1)
    trials = np.clip(point + _LENGTHS[:, None] * (step @ axes), lowest, highest)
    back = np.linalg.pinv(slopes[held]).T @ axes
    for _ in range(5 if held.any() else 0):
        misses = np.nan_to_num(values(trials, with_loss=False)[held].T, posinf=0, neginf=0)
        trials = np.clip(trials - misses @ back, lowest, highest)
    rows = values(trials)
    is_on = (np.abs(rows[held]) < _ON_RIDGE).all(axis=0) & (rows[1:] > -_ON_RIDGE).all(axis=0)
    merit = np.where(is_on, mix @ rows, np.inf)
    best = int(merit.argmin())
    return (trials[best], float(merit[0] - merit[best])) if is_on.any() else (point, 0)


def _expansion(values: Values, point: Floats, axes: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the rows at a point with their first and second derivatives, from one batch."""
    size = len(axes)
    shifts = _DIFFERENCE * np.vstack([np.zeros_like(point), axes, -axes])
    grid = values((point + shifts[:, None] / 2 + shifts / 2).reshape(-1, len(point)))
    grid = grid.reshape(-1, len(shifts), len(shifts))
    up, down = slice(1, size + 1), slice(size + 1, None)
    slopes = (grid[:, :, up] - grid[:, :, down]) / _DIFFERENCE
    return grid[:, 0, 0], slopes[:, 0], (slopes[:, up] - slopes[:, down]) / _DIFFERENCE
