"""The start distribution that carries most information through a given output channel.

Information is convex in the channel, so the best start weighs one state with z = − and one with
z = +. That leaves four binary channels, each with a closed-form best input.
"""

import numpy as np

from infodyn.circuit.information import joint_law, mutual_information
from infodyn.circuit.network import Floats

# On a tie the first pair wins, so the aligned start comes first.
OFF_STATES = np.array([0, 0, 2, 2])
ON_STATES = np.array([3, 1, 3, 1])
_TIE = 1e-12
_NEARLY_USELESS = 1e-4


def best_start(channel: Floats, input_prior: float | None = None) -> tuple[Floats, Floats]:
    """Return the best start (..., 4) and its bits; `input_prior` fixes P(z₀ = +)."""
    given_off, given_on = channel[..., OFF_STATES], channel[..., ON_STATES]
    if input_prior is None:
        weight = best_input(given_off, given_on)
    else:
        weight = np.full((*channel.shape[:-2], 4), input_prior)
    starts = np.zeros((*weight.shape, 4))
    starts[..., range(4), OFF_STATES] = 1 - weight
    starts[..., range(4), ON_STATES] = weight
    bits = mutual_information(joint_law(channel[..., None, :, :], starts))
    pair = np.argmax(bits >= bits.max(axis=-1, keepdims=True) * (1 - _TIE), axis=-1)[..., None]
    start = np.take_along_axis(starts, pair[..., None], axis=-2)[..., 0, :]
    return start, np.take_along_axis(bits, pair, axis=-1)[..., 0]


def best_input(given_off: Floats, given_on: Floats) -> Floats:
    """Return the P(z = +) that reaches capacity; each argument holds P(x | z) at [..., x, pair]."""
    # Work with the rarer output, whose probabilities have full relative accuracy.
    plus_is_rare = given_off[..., 1, :] + given_on[..., 1, :] < 1
    off = np.where(plus_is_rare, given_off[..., 1, :], given_off[..., 0, :])
    on = np.where(plus_is_rare, given_on[..., 1, :], given_on[..., 0, :])
    mean = (off + on) / 2
    usable = np.abs(on - off) > _NEARLY_USELESS * mean + 1e-300
    gap = np.where(usable, on - off, 1)
    odds = np.exp(-(_entropy(on) - _entropy(off)) / gap)
    exact = (odds / (1 + odds) - off) / gap
    # The closed form is 0/0 for a useless channel; this is its expansion there.
    expansion = 0.5 - (on - off) * (1 - 2 * mean) / (24 * np.maximum(mean * (1 - mean), 1e-300))
    return np.asarray(np.where(usable, exact, expansion))


def _entropy(p: Floats) -> Floats:
    """Return the binary entropy in nats."""
    present = p * np.log(np.where(p > 0, p, 1))
    absent = (1 - p) * np.log1p(-np.where(p < 1, p, 0))
    return np.asarray(-present - absent)
