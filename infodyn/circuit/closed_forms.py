"""Closed forms for circuits whose joint law is symmetric under flipping both x and z.

Such a law is fixed by the correlation μ of x at t with z at 0. The forms are arranged so that
they hold at the double eigenvalue too, where the usual ones are 0/0.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from infodyn.circuit.network import Floats


def activator_correlation(u: float, r: float, t: ArrayLike, mu0: float | None = None) -> Floats:
    """Return μ(t) of model A, from a start with correlation `mu0`, or else the stationary one."""
    delays = np.asarray(t, dtype=np.float64)
    initial = r / (r + 2 * u) if mu0 is None else mu0
    response = np.exp(-min(r, 2 * u) * delays) * _decay_integral(abs(r - 2 * u), delays)
    return np.asarray(initial * np.exp(-r * delays) + r * response)


def push_pull_correlation(u: float, r: float, t: ArrayLike) -> Floats:
    """Return the stationary μ(t) for u_m = d_p = u and r_m = r_p = r, other rates 0."""
    delays = np.asarray(t, dtype=np.float64)
    gap_squared = r * r - 6 * r * u + u * u
    gap = math.sqrt(abs(gap_squared))
    if gap_squared >= 0:
        # The slow rate (r + u − D)/2, written with no subtraction.
        envelope = np.exp(-4 * r * u / (r + u + gap) * delays)
        even, odd = (1 + np.exp(-gap * delays)) / 2, _decay_integral(gap, delays) / 2
    else:
        envelope = np.exp(-(r + u) * delays / 2)
        even, odd = np.cos(gap * delays / 2), np.sin(gap * delays / 2) / gap
    return np.asarray(envelope * ((r - u) * even + (r * r + 4 * r * u - u * u) * odd) / (r + u))


def _decay_integral(rate: float, delays: Floats) -> Floats:
    """Return (1 − e^(−rate·t))/rate, which is t at rate 0."""
    return -np.expm1(-rate * delays) / rate if rate else delays
