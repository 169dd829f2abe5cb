"""What follows from the rates, with its uncertainty from drawn circuits."""

import numpy as np

from infodyn.circuit.energy import dissipation, ring_current
from infodyn.circuit.information import information, joint_law, mutual_information, output_channel
from infodyn.circuit.network import Floats
from infodyn.circuit.peak import peak_delay
from infodyn.circuit.propagator import propagator
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.circuit.stationary import stationary
from infodyn.optima.hulls.table import shipped_hull
from infodyn.traces.result_types import SIGNIFICANCE, UNCLEAR, Estimate

# The curve 𝓘(τ) has a point at every so many delays of the shipped hull.
_HULL_STRIDE = 6
# t* of the drawn circuits is read off a grid of these multiples of 1/λ.
_PEAK_GRID = np.concatenate([[0], np.geomspace(1e-3, 5, 90)])
# A link rests on two differences of rates. Each has a sign if this share of the draws agree: 95%
# for both together, on either side.
_AGREEMENT = 1 - SIGNIFICANCE / 4


def quantities(circuits: Floats, tau: float, best_bits: float) -> dict[str, Estimate]:
    """Return what follows from the first of these circuits; the others are the draws."""
    (bits,) = _bits_at(circuits, np.array([tau]))
    return {
        "relaxation_rate": _estimate(relaxation_rate(circuits)),
        "peak_delay": _peak_delay(circuits),
        "dissipation": _size(dissipation(circuits), ring_current(circuits)),
        "bits": bits,
        "share": Estimate(*(part / best_bits for part in bits)),
    }


def _peak_delay(circuits: Floats) -> Estimate:
    delays = _PEAK_GRID / relaxation_rate(circuits)[:, None]
    bits = information(circuits[:, None], delays, stationary(circuits)[:, None])
    peaks = delays[np.arange(len(delays)), bits.argmax(axis=1)]
    return _estimate(
        np.concatenate([[peak_delay(circuits[0], stationary(circuits[0]))], peaks[1:]])
    )


def _bits_at(circuits: Floats, delays: Floats) -> list[Estimate]:
    """Return the stationary 𝓘(τ) at each delay."""
    times = delays / relaxation_rate(circuits)[:, None]
    channel = output_channel(propagator(circuits[:, None], times))
    joint = joint_law(channel, stationary(circuits)[:, None])
    bits, covariance = mutual_information(joint), np.linalg.det(joint)
    return [_size(*columns) for columns in zip(bits.T, covariance.T, strict=True)]


def bits_from_start(rates: Floats, tau: float, start: Floats) -> float:
    """Return 𝓘(τ) if cells begin in this distribution."""
    return float(information(rates, tau / relaxation_rate(rates), start))


def curve_under_hull(circuits: Floats) -> Floats:
    """Return rows of τ, the bits with their interval, and the bits of model C's hull."""
    hull = shipped_hull("C")
    delays, best = hull.tau[::_HULL_STRIDE], hull.bits[::_HULL_STRIDE]
    return np.column_stack([delays, _bits_at(circuits, delays), best])


def links(draws: Floats, feedback_p: float) -> tuple[str, str]:
    """Return how z acts on x and x on z, or `UNCLEAR` where the data support no name."""
    u_m, u_p, d_m, d_p, r_m, r_p, s_m, s_p = draws.T
    feedback = _link(u_p - u_m, d_m - d_p) if feedback_p < SIGNIFICANCE else UNCLEAR
    return _link(r_p - s_m, r_m - s_p), feedback


def _link(speeds_on: Floats, slows_off: Floats) -> str:
    raises, lowers = (
        any((sign * difference > 0).mean() > _AGREEMENT for difference in (speeds_on, slows_off))
        for sign in (1, -1)
    )
    if raises == lowers:
        return "mixed" if raises else UNCLEAR
    return "activation" if raises else "repression"


def _size(values: Floats, signed: Floats) -> Estimate:
    """Estimate what is never negative, and is 0 just where `signed` is.

    No draw lies exactly there, so no percentile would reach 0. But their signs tell if it is near.
    """
    estimate = _estimate(values)
    low, high = np.quantile(signed[1:], [0.025, 0.975], method="nearest")
    return estimate._replace(low=0.0) if low <= 0 <= high else estimate


def _estimate(values: Floats) -> Estimate:
    """The interval holds the estimate, which on a cusp or a bound is an extreme of its draws."""
    low, high = np.quantile(values[1:], [0.025, 0.975], method="nearest")
    return Estimate(float(values[0]), float(min(low, values[0])), float(max(high, values[0])))
