"""How well the data fix the rates: profile-likelihood intervals, and draws of plausible circuits.

The maximum often has rates of exactly 0, where an interval from the Hessian fails. So each end of a
rate's interval is where the likelihood, maximized over all else, has fallen by 1.96²/2 nats. The
root of twice that fall is nearly linear in √rate, so a few secant steps find the end.

λ has cusps, so what depends on it is not linearized but computed for many drawn circuits. In a
draw, each √rate is spread to match its own interval on either side, and they are correlated as the
Hessian says.
"""

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.traces.fitting.likelihood import FASTEST_RATE, RATES, Likelihood
from infodyn.traces.fitting.maximum import objective_of
from infodyn.traces.fitting.quasi_newton import Ascent, ascent_from, maximize, model_maximum

_Z_95 = 1.959964
# An end is found when the root is this near 1.96, after at most so many secant steps. Each
# maximizes to within so many nats, in at most so many steps.
_ROOT_TOLERANCE, _MAX_SECANT_STEPS, _PROFILE_TOLERANCE, _MAX_STEPS = 0.08, 10, 0.02, 20
# A secant step changes the distance from the maximum by a factor within these.
_STEP_FACTORS = (0.25, 4.0)
# In units of the curvature that seen states would give: the step of the differences, and the least
# eigenvalue. A flat direction must still give a finite first guess.
_DIFFERENCE, _MIN_CURVATURE = 1e-3, 1e-4
_DRAWS = 400


def with_observed_curvature(likelihood: Likelihood, best: Ascent) -> Ascent:
    """Replace the curvature by minus the Hessian, from forward differences of the gradient."""
    bounds, scale = likelihood.bounds(), np.sqrt(likelihood.evaluate(best.point).curvature)
    scaled = np.eye(len(scale))
    for index in np.flatnonzero(bounds[0] < bounds[1]):
        moved = best.point.copy()
        moved[index] += _DIFFERENCE / scale[index]
        scaled[index] = (best.gradient - likelihood.evaluate(moved).gradient) / scale / _DIFFERENCE
    # A parameter that a bound holds need not be at a peak, and its cross terms would spoil the
    # rest.
    is_held = (best.point == bounds[0]) | (best.point == bounds[1])
    own = np.diag(np.maximum(scaled.diagonal(), _MIN_CURVATURE))
    scaled = np.where(is_held | is_held[:, None], own, scaled + scaled.T) / np.where(is_held, 1, 2)
    values, vectors = np.linalg.eigh(np.nan_to_num(scaled, posinf=0, neginf=0))
    positive = (vectors * np.maximum(np.abs(values), _MIN_CURVATURE)) @ vectors.T
    return best._replace(curvature=positive * scale * scale[:, None])


def profile_intervals(likelihood: Likelihood, best: Ascent) -> Floats:
    """Return each rate's 95% interval at [rate, end]; it is open where the frames are too slow."""
    ends = [[_end(likelihood, best, index, side) for side in (-1, 1)] for index in range(8)]
    return np.array(ends)


def drawn_rates(best: Ascent, intervals: Floats, rng: np.random.Generator) -> Floats:
    """Return circuits (n, 8) that scatter as the estimate does."""
    covariance = np.linalg.inv(best.curvature)[RATES, RATES]
    spread = np.sqrt(covariance.diagonal())
    correlation = covariance / spread / spread[:, None]
    normal = rng.multivariate_normal(np.zeros(8), correlation, _DRAWS, check_valid="ignore")
    root, (low, high) = np.sqrt(best.point[RATES]), np.sqrt(np.minimum(intervals, FASTEST_RATE)).T
    # An interval that ends at 0 was cut short there.
    below = np.where(low > 0, root - low, np.maximum(root, high - root))
    return np.asarray(
        np.maximum(root + normal / _Z_95 * np.where(normal > 0, high - root, below), 0) ** 2
    )


def _end(likelihood: Likelihood, best: Ascent, index: int, side: int) -> float:
    limit, beyond = (FASTEST_RATE, np.inf) if side > 0 else (0.0, 0.0)
    estimate = float(best.point[index])
    if estimate == limit:
        return beyond
    root, room = estimate**0.5, abs(limit**0.5 - estimate**0.5)
    distance = min(_first_distance(best, index), room)
    inside, outside, ascent = (0.0, 0.0), None, best
    for _ in range(_MAX_SECANT_STEPS):
        rate = limit if distance == room else (root + side * distance) ** 2
        held = _maximized_at(likelihood, ascent, index, rate)
        deviation = max(2 * (best.value - held.value), 1e-12) ** 0.5
        if deviation < _Z_95 and distance == room:
            return beyond
        if deviation < _Z_95:
            inside, ascent = (distance, deviation), held
        else:
            outside = distance, deviation
        is_near = abs(deviation - _Z_95) < _ROOT_TOLERANCE
        if outside is None or is_near:
            distance = min(distance * float(np.clip(_Z_95 / deviation, *_STEP_FACTORS)), room)
        else:
            share = (_Z_95 - inside[1]) / (outside[1] - inside[1])
            distance = inside[0] + (outside[0] - inside[0]) * max(share, _STEP_FACTORS[0])
        if is_near:
            break
    return float((root + side * distance) ** 2)


def _first_distance(best: Ascent, index: int) -> float:
    """Return how far up in √rate the quadratic model falls by 1.96²/2."""
    estimate, slope = best.point[index], abs(best.gradient[index])
    variance = np.linalg.inv(best.curvature)[index, index]
    change = np.sqrt((slope * variance) ** 2 + _Z_95**2 * variance) - slope * variance
    return float(np.sqrt(estimate + change) - np.sqrt(estimate))


def _maximized_at(likelihood: Likelihood, near: Ascent, index: int, rate: float) -> Ascent:
    objective, bounds = objective_of(likelihood), likelihood.bounds()
    bounds[:, index] = rate
    guess = model_maximum(near, bounds)
    # The model knows nothing of a jump or a first state that was seen, and so cannot have a 0.
    guess[:12] = np.clip(np.maximum(guess, near.point / 4), *bounds)[:12]
    start = ascent_from(objective, guess, near.curvature)
    if not np.isfinite(start.gradient).all():
        return start._replace(value=-np.inf)
    return maximize(objective, start, bounds, _PROFILE_TOLERANCE, _MAX_STEPS)
