"""Uncertainty of a fit: profile-likelihood intervals, the feedback test, and derived quantities.

The maximum often has rates of exactly 0, where a Wald interval fails. So each end of a rate's
interval is where the profile log-likelihood has fallen by 1.96²/2 nats. The root of twice that fall
is nearly linear in √rate, so a few secant steps find the end.

λ has cusps, so what depends on it is propagated by Monte Carlo and not by the delta method. In a
draw, each √rate is spread to match its own interval on either side, and they are correlated as the
Hessian says.
"""

import numpy as np

from infodyn.circuit.classes import relaxes
from infodyn.circuit.energy import dissipation, ring_current
from infodyn.circuit.information import information, joint_law, mutual_information, output_channel
from infodyn.circuit.network import SOURCES, TARGETS, Floats
from infodyn.circuit.peak import peak_delay
from infodyn.circuit.propagator import propagator
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.circuit.stationary import stationary
from infodyn.optima.hulls import shipped_hull
from infodyn.traces.fitting.likelihood import MAX_RATE, RATES, WEIGHTS, Likelihood
from infodyn.traces.fitting.maximization import (
    Iterate,
    evaluate_iterate,
    likelihood_objective,
    max_likelihood_without_feedback,
    maximize,
    quadratic_model_maximum,
)
from infodyn.traces.results import SIGNIFICANCE, UNCLEAR, CircuitEstimates, Estimate

# Model B has two free rates fewer than model C.
_FEEDBACK_DEGREES_OF_FREEDOM = 2

_Z_95 = 1.959964
# An end is found when the root is this near 1.96, after at most this many secant steps. Each
# maximizes to within this many nats, in at most this many steps.
_ROOT_TOLERANCE, _MAX_SECANT_STEPS, _PROFILE_TOLERANCE, _MAX_STEPS = 0.08, 10, 0.02, 20
# A secant step changes the distance from the maximum by a factor within these.
_STEP_FACTORS = (0.25, 4.0)
# In units of the curvature that seen states would give: the step of the differences, and the least
# eigenvalue. A flat direction must still give a finite first guess.
_DIFFERENCE_STEP, _MIN_EIGENVALUE = 1e-3, 1e-4
_DRAWS = 400

# The curve 𝓘(τ) has a point at every this many delays of the shipped hull.
_HULL_STRIDE = 6
# t* of the drawn circuits is read off a grid of these multiples of 1/λ.
_PEAK_GRID = np.concatenate([[0], np.geomspace(1e-3, 5, 90)])
# A link rests on two differences of rates. Each has a sign if this share of the draws agree: 95%
# for both together, on either side.
_AGREEMENT = 1 - SIGNIFICANCE / 4


def estimate_circuit(
    likelihood: Likelihood, best: Iterate, tau: float, best_bits: float, rng: np.random.Generator
) -> CircuitEstimates:
    """Return the intervals, the likelihood-ratio test of feedback, and derived quantities."""
    from scipy.special import chdtrc

    best = _use_observed_information(likelihood, best)
    intervals = profile_intervals(likelihood, best)
    gain = max(best.value - max_likelihood_without_feedback(likelihood, best), 0)
    feedback_p = float(chdtrc(_FEEDBACK_DEGREES_OF_FREEDOM, 2 * gain))
    rates, draws = (
        best.point[RATES] / likelihood.interval,
        _draw_rates(best, intervals, rng) / likelihood.interval,
    )
    circuits = np.vstack([rates, draws[relaxes(draws)]])
    has_lambda = bool(relaxes(rates)) and len(circuits) > 1
    return CircuitEstimates(
        intervals / likelihood.interval,
        feedback_p,
        _classify_links(draws, feedback_p),
        _derived_quantities(circuits, tau, best_bits) if has_lambda else {},
        _curve_under_hull(circuits) if has_lambda else np.zeros((0, 5)),
        _bits_from_start(rates, tau, best.point[WEIGHTS]) if has_lambda else None,
    )


def counted_rates(likelihood: Likelihood, states: Floats) -> Floats:
    """Return each rate as jumps over time spent, if the thresholded readings were the states."""
    state = 2 * states[1] + states[0]
    is_pair = ~np.isnan(state[:-1] + state[1:] + likelihood.gaps[1:])
    before, after = state[:-1][is_pair].astype(int), state[1:][is_pair].astype(int)
    spent = np.bincount(before, likelihood.gaps[1:][is_pair] * likelihood.interval, 4)
    jumps = np.bincount(4 * before + after, minlength=16)[4 * SOURCES + TARGETS]
    return np.asarray(jumps / np.where(spent > 0, spent, np.inf)[SOURCES])


def _use_observed_information(likelihood: Likelihood, best: Iterate) -> Iterate:
    """Replace the curvature by minus the Hessian, from forward differences of the gradient."""
    bounds, scale = likelihood.bounds(), np.sqrt(likelihood.evaluate(best.point).curvature)
    scaled = np.eye(len(scale))
    for index in np.flatnonzero(bounds[0] < bounds[1]):
        moved = best.point.copy()
        moved[index] += _DIFFERENCE_STEP / scale[index]
        scaled[index] = (
            (best.gradient - likelihood.evaluate(moved).gradient) / scale / _DIFFERENCE_STEP
        )
    # A parameter that a bound holds need not be at a peak, and its cross terms would spoil the
    # rest.
    is_held = (best.point == bounds[0]) | (best.point == bounds[1])
    own = np.diag(np.maximum(scaled.diagonal(), _MIN_EIGENVALUE))
    scaled = np.where(is_held | is_held[:, None], own, scaled + scaled.T) / np.where(is_held, 1, 2)
    values, vectors = np.linalg.eigh(np.nan_to_num(scaled, posinf=0, neginf=0))
    positive = (vectors * np.maximum(np.abs(values), _MIN_EIGENVALUE)) @ vectors.T
    return best._replace(curvature=positive * scale * scale[:, None])


def profile_intervals(likelihood: Likelihood, best: Iterate) -> Floats:
    """Return each rate's 95% interval at [rate, end]; it is open where the frames are too slow."""
    ends = [
        [_interval_end(likelihood, best, index, side) for side in (-1, 1)] for index in range(8)
    ]
    return np.array(ends)


def _draw_rates(best: Iterate, intervals: Floats, rng: np.random.Generator) -> Floats:
    """Return circuits (n, 8) that scatter as the estimate does."""
    covariance = np.linalg.inv(best.curvature)[RATES, RATES]
    spread = np.sqrt(covariance.diagonal())
    correlation = covariance / spread / spread[:, None]
    normal = rng.multivariate_normal(np.zeros(8), correlation, _DRAWS, check_valid="ignore")
    root, (low, high) = np.sqrt(best.point[RATES]), np.sqrt(np.minimum(intervals, MAX_RATE)).T
    # An interval that ends at 0 was cut short there.
    below = np.where(low > 0, root - low, np.maximum(root, high - root))
    return np.asarray(
        np.maximum(root + normal / _Z_95 * np.where(normal > 0, high - root, below), 0) ** 2
    )


def _interval_end(likelihood: Likelihood, best: Iterate, index: int, side: int) -> float:
    limit, beyond = (MAX_RATE, np.inf) if side > 0 else (0.0, 0.0)
    estimate = float(best.point[index])
    if estimate == limit:
        return beyond
    root, room = estimate**0.5, abs(limit**0.5 - estimate**0.5)
    distance = min(_initial_distance(best, index), room)
    inside, outside, iterate = (0.0, 0.0), None, best
    for _ in range(_MAX_SECANT_STEPS):
        rate = limit if distance == room else (root + side * distance) ** 2
        held = _profile_maximum(likelihood, iterate, index, rate)
        deviation = max(2 * (best.value - held.value), 1e-12) ** 0.5
        if deviation < _Z_95 and distance == room:
            return beyond
        if deviation < _Z_95:
            inside, iterate = (distance, deviation), held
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


def _initial_distance(best: Iterate, index: int) -> float:
    """Return how far up in √rate the quadratic model falls by 1.96²/2."""
    estimate, slope = best.point[index], abs(best.gradient[index])
    variance = np.linalg.inv(best.curvature)[index, index]
    change = np.sqrt((slope * variance) ** 2 + _Z_95**2 * variance) - slope * variance
    return float(np.sqrt(estimate + change) - np.sqrt(estimate))


def _profile_maximum(likelihood: Likelihood, near: Iterate, index: int, rate: float) -> Iterate:
    objective, bounds = likelihood_objective(likelihood), likelihood.bounds()
    bounds[:, index] = rate
    guess = quadratic_model_maximum(near, bounds)
    # The model knows nothing of a jump or a first state that was seen, and so cannot have a 0.
    guess[:12] = np.clip(np.maximum(guess, near.point / 4), *bounds)[:12]
    start = evaluate_iterate(objective, guess, near.curvature)
    if not np.isfinite(start.gradient).all():
        return start._replace(value=-np.inf)
    return maximize(objective, start, bounds, _PROFILE_TOLERANCE, _MAX_STEPS)


def _derived_quantities(circuits: Floats, tau: float, best_bits: float) -> dict[str, Estimate]:
    """Return what follows from the first of these circuits; the others are the draws."""
    (bits,) = _bits_at(circuits, np.array([tau]))
    return {
        "relaxation_rate": _percentile_estimate(relaxation_rate(circuits)),
        "peak_delay": _peak_delay(circuits),
        "dissipation": _nonnegative_estimate(dissipation(circuits), ring_current(circuits)),
        "bits": bits,
        "share": Estimate(*(part / best_bits for part in bits)),
    }


def _peak_delay(circuits: Floats) -> Estimate:
    delays = _PEAK_GRID / relaxation_rate(circuits)[:, None]
    bits = information(circuits[:, None], delays, stationary(circuits)[:, None])
    peaks = delays[np.arange(len(delays)), bits.argmax(axis=1)]
    return _percentile_estimate(
        np.concatenate([[peak_delay(circuits[0], stationary(circuits[0]))], peaks[1:]])
    )


def _bits_at(circuits: Floats, delays: Floats) -> list[Estimate]:
    """Return the stationary 𝓘(τ) at each delay."""
    times = delays / relaxation_rate(circuits)[:, None]
    channel = output_channel(propagator(circuits[:, None], times))
    joint = joint_law(channel, stationary(circuits)[:, None])
    bits, covariance = mutual_information(joint), np.linalg.det(joint)
    return [_nonnegative_estimate(*columns) for columns in zip(bits.T, covariance.T, strict=True)]


def _bits_from_start(rates: Floats, tau: float, start: Floats) -> float:
    """Return 𝓘(τ) if cells begin in this distribution."""
    return float(information(rates, tau / relaxation_rate(rates), start))


def _curve_under_hull(circuits: Floats) -> Floats:
    """Return rows of τ, the bits with their interval, and the bits of model C's hull."""
    hull = shipped_hull("C")
    delays, best = hull.tau[::_HULL_STRIDE], hull.bits[::_HULL_STRIDE]
    return np.column_stack([delays, _bits_at(circuits, delays), best])


def _classify_links(draws: Floats, feedback_p: float) -> tuple[str, str]:
    """Return how z acts on x and x on z, or `UNCLEAR` where the data support no name."""
    u_m, u_p, d_m, d_p, r_m, r_p, s_m, s_p = draws.T
    feedback = _classify_link(u_p - u_m, d_m - d_p) if feedback_p < SIGNIFICANCE else UNCLEAR
    return _classify_link(r_p - s_m, r_m - s_p), feedback


def _classify_link(speeds_on: Floats, slows_off: Floats) -> str:
    raises, lowers = (
        any((sign * difference > 0).mean() > _AGREEMENT for difference in (speeds_on, slows_off))
        for sign in (1, -1)
    )
    if raises == lowers:
        return "mixed" if raises else UNCLEAR
    return "activation" if raises else "repression"


def _nonnegative_estimate(values: Floats, signed: Floats) -> Estimate:
    """Estimate what is never negative, and is 0 just where `signed` is.

    No draw lies exactly there, so no percentile would reach 0. But their signs tell if it is near.
    """
    estimate = _percentile_estimate(values)
    low, high = np.quantile(signed[1:], [0.025, 0.975], method="nearest")
    return estimate._replace(low=0.0) if low <= 0 <= high else estimate


def _percentile_estimate(values: Floats) -> Estimate:
    # The interval holds the estimate, which on a cusp or a bound is an extreme of its draws.
    low, high = np.quantile(values[1:], [0.025, 0.975], method="nearest")
    return Estimate(float(values[0]), float(min(low, values[0])), float(max(high, values[0])))
