"""Maximize within bounds by a quasi-Newton method (damped BFGS; Powell, 1978).

Each step maximizes a quadratic model within the bounds, so a rate can land on exactly 0, and leave
it again. SciPy's bounded methods cannot be given a first curvature, and with one that is known from
the maximum, a nearby one with a rate held fixed takes a step or two.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import lsq_linear

from infodyn.circuit.network import Floats

# Maps a point to the value and the gradient there.
Objective = Callable[[Floats], tuple[float, Floats]]

# A step is taken if it gains this share of what the gradient promises; else it is cut by a factor.
_ARMIJO_CONSTANT, _CUT, _MAX_BACKTRACKS = 1e-4, 0.3, 12
# Along a step, one update keeps at least this share of the curvature, and so keeps it positive.
_DAMPING = 0.2
# Of the curvature with its diagonal scaled to 1. This only absorbs rounding.
_MIN_EIGENVALUE = 1e-10


class Ascent(NamedTuple):
    """Where a climb stands. `curvature` stands for minus the Hessian, and is positive definite."""

    point: Floats
    value: float
    gradient: Floats
    curvature: Floats


def ascent_from(objective: Objective, point: Floats, curvature: Floats) -> Ascent:
    """Evaluate a first point."""
    return Ascent(point, *objective(point), curvature)


def maximize(
    objective: Objective, ascent: Ascent, bounds: Floats, tolerance: float, most_steps: int = 200
) -> Ascent:
    """Climb until a step promises less than `tolerance`. Equal bounds hold a variable fixed."""
    for _ in range(most_steps):
        point, value, gradient, curvature = ascent
        if not np.isfinite(gradient).all():
            break
        step = model_maximum(ascent, bounds) - point
        if not gradient @ step - step @ curvature @ step / 2 > tolerance:
            break
        for _ in range(_MAX_BACKTRACKS):
            trial = ascent_from(objective, np.clip(point + step, *bounds), curvature)
            is_finite = np.isfinite(trial.gradient).all()
            if is_finite and trial.value > value + _ARMIJO_CONSTANT * gradient @ step:
                break
            step *= _CUT
        else:
            break
        ascent = trial._replace(curvature=_updated(curvature, step, gradient - trial.gradient))
    return ascent


def model_maximum(ascent: Ascent, bounds: Floats) -> Floats:
    """Return the point within the bounds at which the quadratic model is greatest."""
    point, _, gradient, curvature = ascent
    result, free = np.clip(point, *bounds), bounds[0] < bounds[1]
    pull = (gradient - curvature[:, ~free] @ (result - point)[~free])[free]
    scale = np.sqrt(curvature.diagonal()[free])
    scaled = curvature[np.ix_(free, free)] / scale / scale[:, None]
    values, vectors = np.linalg.eigh(scaled)
    roots = np.sqrt(np.maximum(values, _MIN_EIGENVALUE))
    low, high = (bounds - point)[:, free] * scale
    # As a least-squares problem: |A·step − b|² with AᵀA the curvature, and Aᵀb the pull.
    solved = lsq_linear(
        (vectors * roots).T, (pull / scale) @ vectors / roots, (low, high), method="bvls"
    )
    inside = np.clip(point[free] + solved.x / scale, *bounds[:, free])
    result[free] = np.choose(
        solved.active_mask.astype(int) + 1, [bounds[0, free], inside, bounds[1, free]]
    )
    return result


def _updated(curvature: Floats, step: Floats, fall: Floats) -> Floats:
    """Return the curvature, corrected by the `fall` of the gradient over `step`."""
    expected = curvature @ step
    assumed, seen = step @ expected, step @ fall
    if seen < _DAMPING * assumed:
        share = (1 - _DAMPING) * assumed / (assumed - seen)
        fall = share * fall + (1 - share) * expected
    updated = (
        curvature - np.outer(expected, expected) / assumed + np.outer(fall, fall) / (step @ fall)
    )
    return updated if np.isfinite(updated).all() and (updated.diagonal() > 0).all() else curvature
