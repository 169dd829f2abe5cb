"""Pairs of frames of one cell that lie a given delay apart, and the information in their counts."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from infodyn.circuit.information import mutual_information
from infodyn.circuit.network import Floats
from infodyn.traces.data import Traces, frame_interval, is_first_frame

# The delays are whole numbers of frames: every one at first, and then about evenly spaced in log.
_MAX_DELAYS = 24
# They reach at least this many frames, and else twice as far as a channel keeps this share of its
# correlation with the next frame; but never beyond half of a typical trace.
_MIN_LAG_RANGE, _FORGOTTEN = 10, 0.1
# A delay needs this many pairs, or a twentieth of all frames if that is less.
_MIN_PAIRS = 30


class Pairs(NamedTuple):
    """The frames `later` follow the frames `earlier` by `delay`, to within half a frame."""

    delay: float
    earlier: NDArray[np.int32]
    later: NDArray[np.int32]

    def with_both(self, first: Floats, second: Floats) -> "Pairs":
        """Keep the pairs with an earlier reading of `first` and a later one of `second`."""
        is_read = ~np.isnan(first[self.earlier] + second[self.later])
        return Pairs(self.delay, self.earlier[is_read], self.later[is_read])


def pairs_by_delay(traces: Traces, states: Floats) -> list[Pairs]:
    """Return the pairs at the delays that suit these thresholded readings, beginning with 0."""
    interval, first = frame_interval(traces), np.flatnonzero(is_first_frame(traces))
    elapsed = (traces.time - traces.time[first][traces.cell]) / interval
    spans = np.maximum.reduceat(elapsed, first)
    # One rising clock for all cells, each far enough after the last that no pair spans two.
    clock = elapsed + traces.cell * (2 * spans.max() + 2)
    longest = max(float(np.median(spans[traces.cell])) / 2, 1)

    def at(lag: int) -> Pairs:
        after = np.minimum(clock.searchsorted(clock + lag), len(clock) - 1)
        before = np.maximum(after - 1, 0)
        is_before = np.abs(clock[before] - clock - lag) < np.abs(clock[after] - clock - lag)
        later = np.where(is_before, before, after)
        earlier = np.flatnonzero(np.abs(clock[later] - clock - lag) < 0.5 + 1e-9)
        # The pairs of all delays are kept, and are the largest part of a fit's memory.
        return Pairs(lag * interval, earlier.astype(np.int32), later[earlier].astype(np.int32))

    lag, least = 2, _FORGOTTEN * _memory(states, at(1))
    while lag < longest and (_memory(states, at(lag)) > least).any():
        lag *= 2
    reach = min(max(2 * lag, _MIN_LAG_RANGE), longest)
    lags = np.unique(np.geomspace(1, reach + 1, _MAX_DELAYS).round().astype(int)) - 1
    enough = min(_MIN_PAIRS, traces.frames / 20)
    return [pairs for pairs in map(at, lags.tolist()) if len(pairs.earlier) >= enough]


def signed_root_bits(counts: Floats) -> Floats:
    """Return ±√I of counts at [..., 2·later + earlier], with the sign of their correlation.

    Unlike I, it scatters about normally, and by the same amount, whether or not I is 0.
    """
    joint = counts / np.maximum(counts.sum(axis=-1, keepdims=True), 1)
    covariance = joint[..., 0] * joint[..., 3] - joint[..., 1] * joint[..., 2]
    bits = mutual_information(joint.reshape(*joint.shape[:-1], 2, 2))
    return np.asarray(np.copysign(np.sqrt(bits), covariance))


def counts_from_sums(pairs: int | Floats, earlier: Floats, later: Floats, both: Floats) -> Floats:
    """Return the four counts, given how often the earlier, the later and both readings are on."""
    counts = np.broadcast_arrays(pairs - earlier - later + both, earlier - both, later - both, both)
    return np.stack(counts, axis=-1).astype(np.float64)


def _memory(states: Floats, pairs: Pairs) -> Floats:
    """Return each channel's covariance with its own later reading."""
    centred = np.nan_to_num(states - np.nanmean(states, axis=1, keepdims=True))
    products = centred[:, pairs.earlier] * centred[:, pairs.later]
    return np.asarray(products.sum(axis=1) / max(len(pairs.earlier), 1))
