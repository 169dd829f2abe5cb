"""The start that carries least information, for given odds of the input.

A start then chooses only how x begins, for each z. So P(x at t | z) may lie anywhere between its
values from x = − and from x = +. The worst start brings the two as close as those ranges allow.
"""

import numpy as np

from infodyn.circuit.network import Floats


def worst_start(channel: Floats, input_prior: float | Floats = 0.5) -> Floats:
    """Return the worst start (..., 4) for an output channel; `input_prior` is P(z₀ = +)."""
    # Work with the rarer output, whose probabilities have full relative accuracy.
    plus_is_rare = channel[..., 1, :].sum(axis=-1, keepdims=True) < 2
    rare = np.where(plus_is_rare, channel[..., 1, :], channel[..., 0, :])
    from_off, from_on = rare[..., :2], rare[..., 2:]  # By z.
    highest_low = np.minimum(from_off, from_on).max(axis=-1, keepdims=True)
    lowest_high = np.maximum(from_off, from_on).min(axis=-1, keepdims=True)
    # This lies in both ranges if they overlap, and between them if not.
    target, width = (highest_low + lowest_high) / 2, from_on - from_off
    with np.errstate(all="ignore"):
        x_off = np.where(width == 0, 1, np.clip((from_on - target) / width, 0, 1))
        x_on = np.where(width == 0, 0, np.clip((target - from_off) / width, 0, 1))
    odds = np.stack([1 - np.asarray(input_prior), np.asarray(input_prior)], axis=-1)
    return np.asarray(np.concatenate([x_off * odds, x_on * odds], axis=-1) + 0.0)
