"""Maximum-likelihood estimation by a bounded quasi-Newton method, in model C and in model B.

Several starts are maximized on a subsample of the frames, and the best of them on all. Each start
takes its levels from thresholds, and gives the input and the output a switching rate.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from infodyn.circuit.network import JUMPS, Floats
from infodyn.circuit.relabelling import RATE_PERMUTATIONS, STATE_PERMUTATIONS
from infodyn.traces.data import Traces, replace_readings
from infodyn.traces.fitting.likelihood import LOG_SPREADS, MEANS, RATES, WEIGHTS, Likelihood
from infodyn.traces.preparation import otsu_threshold

# The rates of z and of x, in jumps a frame, at each start. More starts miss fewer maxima.
_SPEEDS = ((0.03, 0.03), (0.3, 0.3), (0.01, 0.3), (0.3, 0.01))
# The starts are maximized on about this many frames, in this many stretches.
_SAMPLED_FRAMES, _STRETCHES = 5000, 40
# They end when a step promises fewer nats than this. A sample's own error hides finer differences.
_COARSE_TOLERANCE, _SUBSAMPLE_TOLERANCE = 0.01, 0.3
# The last maximization ends when a step promises fewer nats than this.
_FINAL_TOLERANCE = 1e-4
# An updated curvature may come to promise too little. So BFGS restarts, up to this many
# times, until that gains less than this many times the tolerance.
_MAX_RESTARTS, _RESTART_GAIN = 6, 10
_FLIPS_X = np.array([jump.variable == "x" for jump in JUMPS])
# Model B ties u_p to u_m and d_p to d_m. This maps its 18 parameters to all 20.
_WITHOUT_FEEDBACK = np.eye(18)[[0, 0, 1, 1, *range(2, 18)]]

# Maps a point to the value and the gradient there.
Objective = Callable[[Floats], tuple[float, Floats]]

# A step is accepted if it gains this share of the linear prediction; otherwise it is shortened.
_ARMIJO_CONSTANT, _BACKTRACK_FACTOR, _MAX_BACKTRACKS = 1e-4, 0.3, 12
# Along a step, one update keeps at least this share of the curvature, and so keeps it positive.
_DAMPING = 0.2
# Of the curvature with its diagonal scaled to 1. This only absorbs rounding.
_MIN_EIGENVALUE = 1e-10


def likelihood_objective(likelihood: Likelihood) -> Objective:
    """Return the log-likelihood as a function to maximize."""
    return lambda parameters: likelihood.evaluate(parameters)[:2]


class Iterate(NamedTuple):
    """A point of a maximization. `curvature` approximates minus the Hessian."""

    point: Floats
    value: float
    gradient: Floats
    curvature: Floats


def maximum_likelihood(likelihood: Likelihood) -> Iterate:
    """Return the highest maximum found, with + as the level of the higher mean."""
    sample = _subsample(likelihood)
    tolerance = _COARSE_TOLERANCE if sample is likelihood else _SUBSAMPLE_TOLERANCE
    maxima = [
        _maximize_once(sample, _initial_parameters(sample, *speeds), tolerance)
        for speeds in _SPEEDS
    ]
    best = max(maxima, key=lambda iterate: iterate.value).point.copy()
    # What the sample never showed may still occur in the rest.
    best[RATES] = np.maximum(best[RATES], 1 / sample.traces.frames)
    best[WEIGHTS] = (best[WEIGHTS] * sample.traces.cells + 0.25) / (sample.traces.cells + 1)
    iterate = maximize_with_restarts(
        likelihood, _restandardize(best, sample, likelihood), _FINAL_TOLERANCE
    )
    ordered = _order_levels(iterate.point)
    return (
        iterate
        if ordered is iterate.point
        else maximize_with_restarts(likelihood, ordered, _FINAL_TOLERANCE)
    )


def maximize_with_restarts(likelihood: Likelihood, point: Floats, tolerance: float) -> Iterate:
    """Return the local maximum from `point`, restarting BFGS until that gains little."""
    iterate = _maximize_once(likelihood, point, tolerance)
    for _ in range(_MAX_RESTARTS):
        before, iterate = iterate.value, _maximize_once(likelihood, iterate.point, tolerance)
        if iterate.value - before < _RESTART_GAIN * tolerance:
            break
    return iterate


def _maximize_once(likelihood: Likelihood, point: Floats, tolerance: float) -> Iterate:
    bounds = likelihood.bounds()
    point = np.clip(point, *bounds)
    value, gradient, curvature, _ = likelihood.evaluate(point)
    start = Iterate(point, value, gradient, np.diag(curvature))
    return maximize(likelihood_objective(likelihood), start, bounds, tolerance)


def max_likelihood_without_feedback(likelihood: Likelihood, best: Iterate) -> float:
    """Return the greatest log-likelihood of model B."""
    ties = _WITHOUT_FEEDBACK

    def objective(point: Floats) -> tuple[float, Floats]:
        value, gradient, *_ = likelihood.evaluate(ties @ point)
        return value, gradient @ ties

    point, bounds = (
        best.point @ ties / ties.sum(axis=0),
        likelihood.bounds()[:, ties.argmax(axis=0)],
    )
    point[:6] = np.maximum(point[:6], 1 / likelihood.traces.frames)
    curvature = np.diag(likelihood.evaluate(ties @ point).curvature @ ties)
    return maximize(objective, evaluate_iterate(objective, point, curvature), bounds, 1e-4).value


def _subsample(likelihood: Likelihood) -> Likelihood:
    traces = likelihood.traces
    if traces.frames < 2 * _SAMPLED_FRAMES:
        return likelihood
    is_kept = (
        np.arange(traces.frames) % (traces.frames // _STRETCHES) < _SAMPLED_FRAMES / _STRETCHES
    )
    sample = replace_readings(traces, np.where(is_kept, traces.readings, np.nan))
    return Likelihood(sample) if _is_representative(sample, likelihood) else likelihood


def _is_representative(sample: Traces, likelihood: Likelihood) -> bool:
    """Return whether a sample has cells that last, and channels of the same kind as the whole."""
    values = [len(np.unique(channel[~np.isnan(channel)])) for channel in sample.readings]
    is_alike = np.where(likelihood.is_noisy, np.greater(values, 2), np.equal(values, 2))
    return bool(is_alike.all()) and sample.frames > 2 * sample.cells


def _initial_parameters(likelihood: Likelihood, input_speed: float, output_speed: float) -> Floats:
    point = np.zeros(20)
    point[RATES], point[WEIGHTS] = np.where(_FLIPS_X, output_speed, input_speed), 0.25
    sides = [
        side
        for channel in likelihood.standardized
        for side in (
            channel[channel <= otsu_threshold(channel)],
            channel[channel > otsu_threshold(channel)],
        )
    ]
    point[MEANS] = [side.mean() for side in sides]
    point[LOG_SPREADS] = np.log([max(side.std(), 0.05) for side in sides])
    return point


def _restandardize(point: Floats, before: Likelihood, after: Likelihood) -> Floats:
    """Express parameters in the frames and standardized readings of other traces."""
    result, ratio = point.copy(), (before.scale / after.scale).repeat(2)
    result[RATES] *= after.interval / before.interval
    result[MEANS] = point[MEANS] * ratio + ((before.centre - after.centre) / after.scale).repeat(2)
    result[LOG_SPREADS] += np.log(ratio)
    return result


def _order_levels(point: Floats) -> Floats:
    z_swapped, x_swapped = (int(low > high) for low, high in point[MEANS].reshape(2, 2))
    if not (flip := z_swapped + 2 * x_swapped):
        return point
    levels = np.arange(4) ^ np.repeat([z_swapped, x_swapped], 2)
    relabelled = point[RATES][RATE_PERMUTATIONS[flip]], point[WEIGHTS][STATE_PERMUTATIONS[flip]]
    return np.concatenate([*relabelled, point[MEANS][levels], point[LOG_SPREADS][levels]])


def evaluate_iterate(objective: Objective, point: Floats, curvature: Floats) -> Iterate:
    """Evaluate a first point."""
    return Iterate(point, *objective(point), curvature)


def maximize(
    objective: Objective, iterate: Iterate, bounds: Floats, tolerance: float, max_steps: int = 200
) -> Iterate:
    """Maximize within bounds by damped BFGS (Powell, 1978), with Armijo backtracking.

    It stops when a step's predicted gain is under `tolerance`. Equal bounds fix a variable.

    Each step maximizes a quadratic model within the bounds, so a rate can land on exactly 0 and
    leave it again. SciPy's bounded methods cannot be given an initial Hessian. With the one from
    the maximum, a point of the profile likelihood takes a step or two.
    """
    for _ in range(max_steps):
        point, value, gradient, curvature = iterate
        if not np.isfinite(gradient).all():
            break
        step = quadratic_model_maximum(iterate, bounds) - point
        if not gradient @ step - step @ curvature @ step / 2 > tolerance:
            break
        for _ in range(_MAX_BACKTRACKS):
            trial = evaluate_iterate(objective, np.clip(point + step, *bounds), curvature)
            is_finite = np.isfinite(trial.gradient).all()
            if is_finite and trial.value > value + _ARMIJO_CONSTANT * gradient @ step:
                break
            step *= _BACKTRACK_FACTOR
        else:
            break
        iterate = trial._replace(curvature=_bfgs_update(curvature, step, gradient - trial.gradient))
    return iterate


def quadratic_model_maximum(iterate: Iterate, bounds: Floats) -> Floats:
    """Return the point within the bounds at which the quadratic model is greatest."""
    from scipy.optimize import lsq_linear

    point, _, gradient, curvature = iterate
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


def _bfgs_update(curvature: Floats, step: Floats, fall: Floats) -> Floats:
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
