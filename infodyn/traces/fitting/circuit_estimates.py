"""All that the data say about the circuit beyond its best rates."""

import numpy as np
from scipy.special import chdtrc

from infodyn.circuit.classes import relaxes
from infodyn.circuit.network import SOURCES, TARGETS, Floats
from infodyn.traces.fitting import derived
from infodyn.traces.fitting.intervals import drawn_rates, profile_intervals, with_observed_curvature
from infodyn.traces.fitting.likelihood import RATES, WEIGHTS, Likelihood
from infodyn.traces.fitting.maximum import value_without_feedback
from infodyn.traces.fitting.quasi_newton import Ascent
from infodyn.traces.result_types import CircuitEstimates

# Model B has two free rates fewer than model C.
_DEGREES_OF_FEEDBACK = 2


def estimate_circuit(
    likelihood: Likelihood, best: Ascent, tau: float, best_bits: float, rng: np.random.Generator
) -> CircuitEstimates:
    """Return the intervals, the test of feedback, and what follows from the rates."""
    best = with_observed_curvature(likelihood, best)
    intervals = profile_intervals(likelihood, best)
    gain = max(best.value - value_without_feedback(likelihood, best), 0)
    feedback_p = float(chdtrc(_DEGREES_OF_FEEDBACK, 2 * gain))
    rates, draws = (
        best.point[RATES] / likelihood.interval,
        drawn_rates(best, intervals, rng) / likelihood.interval,
    )
    circuits = np.vstack([rates, draws[relaxes(draws)]])
    has_lambda = bool(relaxes(rates)) and len(circuits) > 1
    return CircuitEstimates(
        intervals / likelihood.interval,
        feedback_p,
        derived.links(draws, feedback_p),
        derived.quantities(circuits, tau, best_bits) if has_lambda else {},
        derived.curve_under_hull(circuits) if has_lambda else np.zeros((0, 5)),
        derived.bits_from_start(rates, tau, best.point[WEIGHTS]) if has_lambda else None,
    )


def counted_rates(likelihood: Likelihood, states: Floats) -> Floats:
    """Return each rate as jumps over time spent, if the thresholded readings were the states."""
    state = 2 * states[1] + states[0]
    is_pair = ~np.isnan(state[:-1] + state[1:] + likelihood.gaps[1:])
    before, after = state[:-1][is_pair].astype(int), state[1:][is_pair].astype(int)
    spent = np.bincount(before, likelihood.gaps[1:][is_pair] * likelihood.interval, 4)
    jumps = np.bincount(4 * before + after, minlength=16)[4 * SOURCES + TARGETS]
    return np.asarray(jumps / np.where(spent > 0, spent, np.inf)[SOURCES])
