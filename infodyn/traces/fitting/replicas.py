"""Experiments simulated from a fit, with the same cells, times, noise and thresholds."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from infodyn.circuit.network import Floats
from infodyn.traces.data import is_first_frame
from infodyn.traces.fitting.likelihood import (
    LEVEL_OF_STATE,
    LOG_SPREADS,
    MEANS,
    RATES,
    WEIGHTS,
    Likelihood,
)
from infodyn.traces.fitting.transitions import Transitions
from infodyn.traces.preparation import threshold

# So many frames are drawn at once at most, which bounds the memory.
_FRAMES_AT_ONCE = 20_000


def thresholded_readings(
    likelihood: Likelihood, parameters: Floats, states: NDArray[np.int8], rng: np.random.Generator
) -> NDArray[np.bool_]:
    """Read states through the noise, and tell which count as on, at [channel, frame, replica]."""
    is_on = np.empty((2, *states.shape), dtype=bool)
    for channel, readings in enumerate(likelihood.standardized):
        chance = np.array([0.0, 1.0])
        if likelihood.is_noisy[channel]:
            mean, log_spread = (
                parameters[at].reshape(2, 2)[channel] for at in (MEANS, LOG_SPREADS)
            )
            chance = ndtr((mean - threshold(readings)) / np.exp(log_spread))
        by_state = chance[LEVEL_OF_STATE[channel]].astype(np.float32)
        for begin in range(0, len(states), _FRAMES_AT_ONCE):
            part = slice(begin, begin + _FRAMES_AT_ONCE)
            is_on[channel, part] = (
                rng.random(states[part].shape, np.float32) < by_state[states[part]]
            )
    return is_on


def replicated_states(
    likelihood: Likelihood, parameters: Floats, count: int, rng: np.random.Generator
) -> NDArray[np.int8]:
    """Return the states at [frame, replica]. All cells take their k-th frame together."""
    traces, is_first = likelihood.traces, is_first_frame(likelihood.traces)
    moves = Transitions(likelihood.gaps).matrices(parameters[RATES])
    moves[is_first] = (parameters[WEIGHTS] / parameters[WEIGHTS].sum())[:, None]
    # At [later state, 4·frame + earlier state].
    cumulative = moves[:, :3].cumsum(axis=1, dtype=np.float32).transpose(1, 0, 2).reshape(3, -1)
    del moves
    position = np.arange(traces.frames) - np.flatnonzero(is_first)[traces.cell]
    order, sizes = np.argsort(position, kind="stable"), np.bincount(position)
    states = np.zeros((traces.frames, count), dtype=np.int8)
    for end, size in zip(sizes.cumsum().tolist(), sizes.tolist(), strict=True):
        for begin in range(end - size, end, _FRAMES_AT_ONCE):
            frames = order[begin : min(begin + _FRAMES_AT_ONCE, end)]
            limits = cumulative.take(4 * frames[:, None] + states[frames - 1], axis=1)
            states[frames] = (rng.random(limits.shape[1:], np.float32) >= limits).sum(axis=0)
    return states
