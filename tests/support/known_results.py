"""Formulas that the tests hold the numerical solution and the search to."""

import math

import numpy as np

from infodyn.circuit.information import mutual_information


def bits_from_correlation(mu):
    """Return ½(1+μ)log₂(1+μ) + ½(1−μ)log₂(1−μ)."""
    signs = np.array([[1, -1], [-1, 1]])
    return mutual_information((1 + np.asarray(mu, dtype=np.float64)[..., None, None] * signs) / 4)


def activator_peak_delay(u, r):
    """Return t* = ln((2u + r)/2r)/(2u − r) of stationary model A."""
    gap = 2 * u - r
    return math.log1p(gap / (2 * r)) / gap if gap else 1 / (2 * r)


def z_channel_capacity(q):
    """Return log₂(1 + q(1−q)^((1−q)/q)): one input is read without error, the other with 1 − q."""
    success = np.asarray(q, dtype=np.float64)
    log_failure = np.log1p(-np.where(success < 1, success, 0))
    exponent = (1 - success) * log_failure / np.where(success > 0, success, 1)
    return np.asarray(np.log1p(success * np.exp(exponent)) / np.log(2))
