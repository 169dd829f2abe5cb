"""The plug-in estimate of the mutual information between thresholded readings, against delay.

Each channel is cut at one threshold, and pairs of frames are counted at each delay. Frames of one
cell are not independent, so the error comes from the jackknife over whole cells, or over blocks of
frames where there are few cells. The level of chance comes from the permutation null.
"""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from infodyn.blas_threads import one_blas_thread
from infodyn.circuit.errors import InputError
from infodyn.circuit.information import mutual_information
from infodyn.circuit.network import Floats
from infodyn.traces.data import Indices, Traces, frame_interval, is_first_frame, sort_cells
from infodyn.traces.permutation import build_blocks, frame_numbers, group_means, null_lagged_sums
from infodyn.traces.preparation import binarize, prepare_traces, require_traces

# With fewer cells than the first, the frames are cut into that many blocks. More blocks are shorter
# beside the cells' memory. Cells beyond the second share groups, which only saves time.
_MIN_GROUPS, _MAX_GROUPS = 10, 200

# The delays are whole numbers of frames: every one at first, and then about evenly spaced in log.
_MAX_DELAYS = 24
# They reach at least this many frames, and else twice as far as a channel keeps this share of its
# correlation with the next frame; but never beyond half of a typical trace.
_MIN_LAG_RANGE, _AUTOCORRELATION_CUTOFF = 10, 0.1
# A delay needs this many pairs, or a twentieth of all frames if that is less.
_MIN_PAIRS = 30


@dataclass(frozen=True, eq=False)
class MeasuredInformation:
    """What a later reading tells about an earlier one. `measured_information` returns it.

    Attributes
    ----------
    delays : ndarray
        The delays, in the traces' unit of time, from 0.
    bits : ndarray
        The information at each, corrected for the bias of a finite sample.
    low, high : ndarray
        Its 95% band, for each delay by itself.
    chance : ndarray
        The bits that unrelated channels with the same memory and the same time course stay under in
        95% of experiments. A single cell cannot show its time course.
    chance_at_any_delay : float
        The same for the most bits at any of the delays.
    best_delay : float
        The delay with most bits.
    peaks_at_last_delay : bool
        Whether that is the longest that was tried, so that the true one may lie beyond.
    reverse : MeasuredInformation or None
        The same with input and output exchanged. Its own `reverse` is None.

    Examples
    --------
    >>> traces = infodyn.Traces([0, 0, 1, 1] * 50, [1, 0, 0, 1] * 50)
    >>> measured = infodyn.measured_information(traces)
    >>> measured.best_delay, round(float(measured.bits.max()), 2)
    (1.0, 1.0)
    """

    delays: Floats
    bits: Floats
    low: Floats
    high: Floats
    chance: Floats
    chance_at_any_delay: float
    reverse: "MeasuredInformation | None" = None

    @property
    def best_delay(self) -> float:
        """The delay with most bits; the shortest, where several have as many to three digits."""
        return float(self.delays[(self.bits >= self.bits.max() * (1 - 1e-3)).argmax()])

    @property
    def peaks_at_last_delay(self) -> bool:
        """Whether the best delay is the longest that was tried."""
        return bool(self.best_delay == self.delays[-1])

    def to_dict(self) -> dict[str, Any]:
        """Return the attributes as plain values, ready for JSON.

        Examples
        --------
        >>> traces = infodyn.Traces([0, 0, 1, 1] * 50, [1, 0, 0, 1] * 50)
        >>> infodyn.measured_information(traces).to_dict()["delays"][:3]
        [0.0, 1.0, 2.0]
        """
        arrays = ("delays", "bits", "low", "high", "chance")
        values = {name: getattr(self, name).tolist() for name in arrays}
        reverse = {} if self.reverse is None else {"reverse": self.reverse.to_dict()}
        others = ("chance_at_any_delay", "best_delay", "peaks_at_last_delay")
        numbers = {name: getattr(self, name) for name in others}
        return {**values, **numbers, **reverse}


def measured_information(traces: Traces, *, scale_cells: bool = False) -> MeasuredInformation:
    """Return how much the later output tells about the input, against delay and with no model.

    It is the information of the noisy readings, each cut at one threshold. That of the circuit
    behind them, which `fit` estimates, is higher.

    Parameters
    ----------
    traces : Traces
        The readings.
    scale_cells : bool, default False
        Whether to scale each cell's readings to a mean of 0 and a spread of 1 first, as for `fit`.

    Returns
    -------
    MeasuredInformation
        The bits, their band and the level of chance, at up to 24 delays.

    Raises
    ------
    InputError
        If a channel is constant, no cell is seen twice, or the two are never read close in time.

    Examples
    --------
    >>> run = infodyn.simulate({"u_m": 0.1, "d_p": 0.1, "r_m": 1, "r_p": 1}, 50, cells=100, seed=1)
    >>> states = run.at(range(50))
    >>> measured = infodyn.measured_information(infodyn.Traces(states % 2, states // 2))
    >>> measured.best_delay, bool(measured.low[1] > measured.chance[1])
    (1.0, True)
    """
    traces = prepare_traces(sort_cells(require_traces(traces)), scale_cells)
    states = binarize(traces)
    return estimate_information(traces, states, pairs_by_delay(traces, states))


class Pairs(NamedTuple):
    """Pairs of frames of one cell: `later` follows `earlier` by `delay`, within half a frame."""

    delay: float
    earlier: NDArray[np.int32]
    later: NDArray[np.int32]

    def drop_missing(self, first: Floats, second: Floats) -> "Pairs":
        """Keep the pairs with an earlier reading of `first` and a later one of `second`."""
        is_read = ~np.isnan(first[self.earlier] + second[self.later])
        return Pairs(self.delay, self.earlier[is_read], self.later[is_read])


def estimate_information(
    traces: Traces, states: Floats, delays: list[Pairs]
) -> MeasuredInformation:
    """Estimate the information in both directions, from binarized readings."""
    groups = _jackknife_groups(traces)
    with one_blas_thread():
        reverse = _information_curve(traces, states[::-1], delays, groups)
        return replace(_information_curve(traces, states, delays, groups), reverse=reverse)


def _jackknife_groups(traces: Traces) -> Indices:
    if traces.cells >= _MIN_GROUPS:
        return traces.cell % _MAX_GROUPS
    return np.arange(traces.frames) * _MIN_GROUPS // traces.frames


def _information_curve(
    traces: Traces, states: Floats, delays: list[Pairs], groups: Indices
) -> MeasuredInformation:
    first, second = states
    read = [pairs.drop_missing(first, second) for pairs in delays]
    read = [pairs for pairs in read if len(pairs.earlier) > 1]
    if not read:
        message = "The input and the output are never read in one cell at nearby times."
        raise InputError("traces", f"{message} Check the columns of cells and times.")
    delay, bits, low, high = np.array(
        [_estimate_at_delay(first, second, one, groups) for one in read]
    ).T
    draws = _null_bits(traces, states, read)
    chance, at_any_delay = np.quantile(draws, 0.95, axis=1), np.quantile(draws.max(axis=0), 0.95)
    return MeasuredInformation(delay, bits, low, high, chance, float(at_any_delay))


def _estimate_at_delay(first: Floats, second: Floats, pairs: Pairs, groups: Indices) -> list[float]:
    """Return the delay, the bits, and the ends of their band."""
    from scipy.special import stdtrit

    earlier, later = first[pairs.earlier] > 0, second[pairs.later] > 0
    cases = 4 * groups[pairs.earlier] + 2 * later + earlier
    counts = np.bincount(cases, minlength=4 * (groups.max() + 1)).reshape(-1, 4).astype(np.float64)
    counts = counts[counts.any(axis=1)]
    root, size = abs(float(signed_root_bits(counts.sum(axis=0)))), len(counts)
    variance = (size - 1) * float(signed_root_bits(counts.sum(axis=0) - counts).var())
    margin = float(stdtrit(size - 1, 0.975)) * variance**0.5 if size > 1 else 1
    # The mean of a square exceeds the square of the mean by the variance: that is the bias of I.
    bits = max(root**2 - variance, 0)
    low, high = max(root - margin, 0) ** 2, min(root + margin, 1) ** 2
    return [pairs.delay, bits, min(low, bits), high]


def pairs_by_delay(traces: Traces, states: Floats) -> list[Pairs]:
    """Return the pairs at 0 and at delays that span the autocorrelation of `states`."""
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

    lag, least = 2, _AUTOCORRELATION_CUTOFF * _autocovariance(states, at(1))
    while lag < longest and (_autocovariance(states, at(lag)) > least).any():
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


def _autocovariance(states: Floats, pairs: Pairs) -> Floats:
    """Return each channel's covariance with its own later reading."""
    centred = np.nan_to_num(states - np.nanmean(states, axis=1, keepdims=True))
    products = centred[:, pairs.earlier] * centred[:, pairs.later]
    return np.asarray(products.sum(axis=1) / max(len(pairs.earlier), 1))


def _null_bits(traces: Traces, states: Floats, delays: list[Pairs]) -> Floats:
    """Return the null distribution of the bits from `states[0]` to `states[1]`, at [delay, draw].

    How often both are on has a part from the time course, and one from how each cell deviates from
    that. Only the second is drawn anew. So cells may be filmed over different times.
    """
    frames = frame_numbers(traces)
    times = np.unique(frames, return_inverse=True)[1] if traces.cells > 1 else traces.cell
    deviations = np.array([channel - group_means(times, channel) for channel in states])
    lags = np.round(np.array([pairs.delay for pairs in delays]) / frame_interval(traces)).astype(
        np.intp
    )
    blocks = build_blocks(traces.cell, frames, deviations, int(lags.max()))
    sums, counts = null_lagged_sums(blocks, lags, np.random.default_rng(0))
    counts = np.maximum(counts, 1)
    covariances = sums / np.sqrt(counts * counts[:, :1])
    size, earlier, later, both = np.array([_pair_counts(states, pairs) for pairs in delays]).T[
        ..., None
    ]
    drawn = both + size * (covariances[:, 1:] - covariances[:, :1])
    possible = np.clip(drawn, np.maximum(earlier + later - size, 0), np.minimum(earlier, later))
    return signed_root_bits(counts_from_sums(size, earlier, later, possible)) ** 2


def _pair_counts(states: Floats, pairs: Pairs) -> list[float]:
    """Count the pairs, and those in which the earlier, the later and both readings are on."""
    earlier, later = states[0, pairs.earlier], states[1, pairs.later]
    return [len(earlier), earlier.sum(), later.sum(), earlier @ later]
