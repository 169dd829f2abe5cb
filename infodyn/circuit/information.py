"""The joint law of the output at t and the input at 0, and its mutual information in bits."""

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.circuit.propagator import propagator

# A covariance this small beside the products that it is the difference of is rounding alone.
_ROUNDING = 2e-15
_SERIES_BELOW = 1e-3
_SIGNS = np.array([[1.0, -1.0], [-1.0, 1.0]])


def output_channel(transition: Floats) -> Floats:
    """Return P(x at t | state at 0) at [..., x, state], from a propagator."""
    return transition[..., 0::2, :] + transition[..., 1::2, :]


def joint_law(channel: Floats, start: Floats) -> Floats:
    """Return p(x′, z) at [..., x′, z], from an output channel and a start distribution."""
    weighted = channel * (start / start.sum(axis=-1, keepdims=True))[..., None, :]
    return np.asarray(weighted[..., :2] + weighted[..., 2:])


def mutual_information(joint: Floats) -> Floats:
    """Return the mutual information of 2×2 laws, in bits. NaN in gives NaN out.

    Each cell differs from independence by ± the covariance. Written in that difference, the
    information is a sum of non-negative terms, and keeps its relative accuracy as it fades.
    """
    agree = joint[..., 0, 0] * joint[..., 1, 1]
    differ = joint[..., 0, 1] * joint[..., 1, 0]
    covariance = np.where(np.abs(agree - differ) <= _ROUNDING * agree, 0, agree - differ)
    independent = (joint[..., :1] + joint[..., 1:]) * (joint[..., :1, :] + joint[..., 1:, :])
    excess = covariance[..., None, None] * _SIGNS
    bits = _divergence_terms(independent, excess).sum(axis=(-2, -1)) / np.log(2)
    # Rounding can overshoot either end by a hair. A NaN passes through both.
    return np.asarray(np.minimum(np.maximum(bits, 0), 1))


def information(rates: Floats, t: Floats, start: Floats) -> Floats:
    """Return I(t) in bits. Circuits, delays and starts broadcast against each other."""
    return mutual_information(joint_law(output_channel(propagator(rates, t)), start))


def _divergence_terms(base: Floats, excess: Floats) -> Floats:
    """Return p·ln(p/base) − excess for p = base + excess, with 0·ln 0 = 0."""
    ratio = excess / np.maximum(base, np.finfo(np.float64).tiny)
    small = np.clip(ratio, -_SERIES_BELOW, _SERIES_BELOW)
    series = excess * small * (1 / 2 - small * (1 / 6 - small * (1 / 12 - small / 20)))
    direct = (base + excess) * np.log1p(np.where(ratio > -1, ratio, 0)) - excess
    return np.where(np.abs(ratio) < _SERIES_BELOW, series, direct)
