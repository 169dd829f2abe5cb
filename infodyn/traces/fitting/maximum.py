"""The parameters of greatest likelihood: in model C, and in model B, which has no feedback.

Several starts are climbed on a part of the frames, and the best of them on all. Each start takes
its levels from thresholds, and gives the input and the output a speed.
"""

import numpy as np

from infodyn.circuit.network import JUMPS, Floats
from infodyn.circuit.relabelling import RATE_PERMUTATIONS, STATE_PERMUTATIONS
from infodyn.traces.data import Traces, with_readings
from infodyn.traces.fitting.likelihood import LOG_SPREADS, MEANS, RATES, WEIGHTS, Likelihood
from infodyn.traces.fitting.quasi_newton import Ascent, Objective, ascent_from, maximize
from infodyn.traces.preparation import threshold

# The rates of z and of x, in jumps a frame, at each start. More starts miss fewer maxima.
_SPEEDS = ((0.03, 0.03), (0.3, 0.3), (0.01, 0.3), (0.3, 0.01))
# The starts are climbed on about so many frames, in so many stretches.
_SAMPLED_FRAMES, _STRETCHES = 5000, 40
# They end when a step promises fewer nats than this. A sample's own error hides finer differences.
_ROUGH, _ROUGH_ON_A_SAMPLE = 0.01, 0.3
# The last climb ends when a step promises fewer nats than this.
_PRECISE = 1e-4
# An updated curvature may come to promise too little. So a climb begins anew, up to so many times,
# until that gains less than this many times the tolerance.
_MAX_RESTARTS, _RESTART_GAIN = 6, 10
_FLIPS_X = np.array([jump.variable == "x" for jump in JUMPS])
# Model B ties u_p to u_m and d_p to d_m. This maps its 18 parameters to all 20.
_WITHOUT_FEEDBACK = np.eye(18)[[0, 0, 1, 1, *range(2, 18)]]


def objective_of(likelihood: Likelihood) -> Objective:
    """Return the log-likelihood as a function to maximize."""
    return lambda parameters: likelihood.evaluate(parameters)[:2]


def maximum_likelihood(likelihood: Likelihood) -> Ascent:
    """Return the highest maximum found, with + as the level of the higher mean."""
    sample = _sample_of(likelihood)
    tolerance = _ROUGH if sample is likelihood else _ROUGH_ON_A_SAMPLE
    climbs = [_climb_once(sample, _start(sample, *speeds), tolerance) for speeds in _SPEEDS]
    best = max(climbs, key=lambda ascent: ascent.value).point.copy()
    # What the sample never showed may still occur in the rest.
    best[RATES] = np.maximum(best[RATES], 1 / sample.traces.frames)
    best[WEIGHTS] = (best[WEIGHTS] * sample.traces.cells + 0.25) / (sample.traces.cells + 1)
    ascent = climb(likelihood, _restandardized(best, sample, likelihood), _PRECISE)
    ordered = _with_ordered_levels(ascent.point)
    return ascent if ordered is ascent.point else climb(likelihood, ordered, _PRECISE)


def climb(likelihood: Likelihood, point: Floats, tolerance: float) -> Ascent:
    """Return the maximum that `point` leads to."""
    ascent = _climb_once(likelihood, point, tolerance)
    for _ in range(_MAX_RESTARTS):
        before, ascent = ascent.value, _climb_once(likelihood, ascent.point, tolerance)
        if ascent.value - before < _RESTART_GAIN * tolerance:
            break
    return ascent


def _climb_once(likelihood: Likelihood, point: Floats, tolerance: float) -> Ascent:
    bounds = likelihood.bounds()
    point = np.clip(point, *bounds)
    value, gradient, curvature, _ = likelihood.evaluate(point)
    start = Ascent(point, value, gradient, np.diag(curvature))
    return maximize(objective_of(likelihood), start, bounds, tolerance)


def value_without_feedback(likelihood: Likelihood, best: Ascent) -> float:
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
    return maximize(objective, ascent_from(objective, point, curvature), bounds, 1e-4).value


def _sample_of(likelihood: Likelihood) -> Likelihood:
    traces = likelihood.traces
    if traces.frames < 2 * _SAMPLED_FRAMES:
        return likelihood
    is_kept = (
        np.arange(traces.frames) % (traces.frames // _STRETCHES) < _SAMPLED_FRAMES / _STRETCHES
    )
    sample = with_readings(traces, np.where(is_kept, traces.readings, np.nan))
    return Likelihood(sample) if _is_like(sample, likelihood) else likelihood


def _is_like(sample: Traces, likelihood: Likelihood) -> bool:
    """Tell whether a sample has cells that last, and channels of the same kind as the whole."""
    values = [len(np.unique(channel[~np.isnan(channel)])) for channel in sample.readings]
    is_alike = np.where(likelihood.is_noisy, np.greater(values, 2), np.equal(values, 2))
    return bool(is_alike.all()) and sample.frames > 2 * sample.cells


def _start(likelihood: Likelihood, input_speed: float, output_speed: float) -> Floats:
    point = np.zeros(20)
    point[RATES], point[WEIGHTS] = np.where(_FLIPS_X, output_speed, input_speed), 0.25
    sides = [
        side
        for channel in likelihood.standardized
        for side in (channel[channel <= threshold(channel)], channel[channel > threshold(channel)])
    ]
    point[MEANS] = [side.mean() for side in sides]
    point[LOG_SPREADS] = np.log([max(side.std(), 0.05) for side in sides])
    return point


def _restandardized(point: Floats, before: Likelihood, after: Likelihood) -> Floats:
    """Express parameters in the frames and standardized readings of other traces."""
    result, ratio = point.copy(), (before.scale / after.scale).repeat(2)
    result[RATES] *= after.interval / before.interval
    result[MEANS] = point[MEANS] * ratio + ((before.centre - after.centre) / after.scale).repeat(2)
    result[LOG_SPREADS] += np.log(ratio)
    return result


def _with_ordered_levels(point: Floats) -> Floats:
    z_swapped, x_swapped = (int(low > high) for low, high in point[MEANS].reshape(2, 2))
    if not (flip := z_swapped + 2 * x_swapped):
        return point
    levels = np.arange(4) ^ np.repeat([z_swapped, x_swapped], 2)
    relabelled = point[RATES][RATE_PERMUTATIONS[flip]], point[WEIGHTS][STATE_PERMUTATIONS[flip]]
    return np.concatenate([*relabelled, point[MEANS][levels], point[LOG_SPREADS][levels]])
