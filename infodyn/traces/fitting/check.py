"""The check of a fit against its data, by a parametric bootstrap.

Each statistic of the thresholded readings is compared with the same statistic of 99 experiments
simulated from the fit, as a distance in their standard deviations. There are two families: the
information between and within the channels at each delay, and how the readings differ over time and
between cells. A family fails if the data's largest distance in it is among the four largest of all
hundred. That allows for the number of statistics, and bounds false alarms by about 8%.

Thresholds hide what a reading does within its level. So the readings' residuals from their inferred
levels are also tested, for a trend and for a correlation between neighbouring frames.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from infodyn.circuit.checkpoints import checkpoint
from infodyn.circuit.network import Floats
from infodyn.traces.data import Indices, Traces, is_first_frame
from infodyn.traces.fitting.likelihood import LEVEL_OF_STATE, MEANS, Likelihood
from infodyn.traces.fitting.replicas import replicated_states, thresholded_readings
from infodyn.traces.pairs import Pairs, counts_from_sums, signed_root_bits
from infodyn.traces.result_types import Check, Kind, Miss

# At [frame, experiment], where the very first experiment is the data.
Experiments = NDArray[np.bool_]

_REPLICAS, _FAILING_RANK = 99, 4
# A residual trend or correlation counts from so many standard errors, and from this size: as a
# share of the step between the levels, and as a correlation coefficient.
_RESIDUAL_ERRORS, _MIN_TREND, _MIN_CORRELATION = 4, 0.05, 0.1
# Cells are compared if there are at least so many.
_MIN_CELLS = 3
# Replicas are taken in parts of so many frames in all, which bounds the memory.
_READINGS_AT_ONCE = 34_000_000


class _Statistic(NamedTuple):
    kind: Kind
    channel: int
    values: Floats
    delay: float = 0.0


def check(
    likelihood: Likelihood,
    parameters: Floats,
    states: Floats,
    delays: list[Pairs],
    rng: np.random.Generator,
) -> Check:
    """Compare the data, whose thresholded readings are `states`, with the fit."""
    replicas = replicated_states(likelihood, parameters, _REPLICAS, rng)
    parts, most = [], max(_READINGS_AT_ONCE // likelihood.traces.frames, 1)
    for begin in range(0, _REPLICAS, most):
        checkpoint("check", begin / _REPLICAS)
        is_on = thresholded_readings(likelihood, parameters, replicas[:, begin : begin + most], rng)
        if begin == 0:
            is_on = np.concatenate([states[..., None] > 0, is_on], axis=2)
        by_delay = [one for pairs in delays for one in _at_delay(states, is_on, pairs)]
        parts.append(by_delay + _over_time_and_cells(likelihood.traces, states, is_on))
    statistics = [
        same[0]._replace(values=np.concatenate([one.values for one in same]))
        for same in zip(*parts, strict=True)
    ]
    misses = _misses(statistics[: len(by_delay)]) + _misses(statistics[len(by_delay) :])
    misses += _residual_misses(likelihood, parameters)
    worst = {miss.kind: miss for miss in sorted(misses, key=lambda miss: miss.distance)}
    forward = [one for one in statistics if (one.kind, one.channel) == ("information", 0)]
    rows = [[one.delay, *np.quantile(one.values[1:] ** 2, [0.5, 0.025, 0.975])] for one in forward]
    return Check(tuple(sorted(worst.values(), key=lambda miss: -miss.distance)), np.array(rows))


def _misses(family: list[_Statistic]) -> list[Miss]:
    """Return those in which the data are further out than all but a few replicas are in any."""
    values = np.array([statistic.values for statistic in family])
    spread = np.maximum(values.std(axis=1, keepdims=True), 1e-9)
    distances = np.abs(values - values.mean(axis=1, keepdims=True)) / spread
    critical = np.sort(distances[:, 1:].max(axis=0))[-_FAILING_RANK]
    return [_miss(family[row]) for row in np.flatnonzero(distances[:, 0] > critical)]


def _miss(statistic: _Statistic) -> Miss:
    observed, replicas = statistic.values[0], statistic.values[1:]
    distance = abs(observed - replicas.mean()) / max(replicas.std(), 1e-9)
    return Miss(
        statistic.kind, statistic.channel, observed, replicas.mean(), distance, statistic.delay
    )


def _totals(is_on: Experiments) -> Floats:
    """Count down each column. Bytes add fastest, and 255 of them cannot overflow."""
    whole = len(is_on) // 255 * 255
    parts = is_on[:whole].view(np.uint8).reshape(255, -1).sum(axis=0, dtype=np.uint8)
    return np.asarray(
        parts.reshape(-1, is_on.shape[1]).sum(axis=0) + is_on[whole:].sum(axis=0), float
    )


def _at_delay(states: Floats, is_on: Experiments, pairs: Pairs) -> list[_Statistic]:
    """Return ±√I between each channel and each later one."""
    statistics = []
    for first, second in ((0, 1), (1, 0), (0, 0), (1, 1))[: 4 if pairs.delay else 1]:
        read = pairs.with_both(states[first], states[second])
        if len(read.earlier) > 1:
            earlier, later = is_on[first].take(read.earlier, 0), is_on[second].take(read.later, 0)
            sums = _totals(earlier), _totals(later), _totals(earlier & later)
            roots = signed_root_bits(counts_from_sums(len(earlier), *sums))
            kind: Kind = "memory" if first == second else "information"
            statistics.append(_Statistic(kind, first, roots, pairs.delay))
    return statistics


def _over_time_and_cells(traces: Traces, states: Floats, is_on: Experiments) -> list[_Statistic]:
    """Return how much being on, and switching, differ between early and late and between cells."""
    statistics, switches = [], np.zeros_like(is_on[0])
    for channel in range(2):
        read = np.flatnonzero(~np.isnan(states[channel]))
        on = is_on[channel, read]
        statistics += _unevenness(traces, read, on, ("drift", "levels"), channel)
        # Only a switch with two equal readings on either side counts, as noise seldom makes one.
        is_steady = (on[1:] == on[:-1]) & (np.diff(traces.cell[read]) == 0)[:, None]
        in_one_cell = (traces.cell[read[3:]] == traces.cell[read[:-3]])[:, None]
        switches[read[2:-1]] |= is_steady[:-2] & ~is_steady[1:-1] & is_steady[2:] & in_one_cell
    frames = np.arange(traces.frames)
    return statistics + _unevenness(traces, frames, switches, ("pace drift", "paces"), 0)


def _unevenness(
    traces: Traces, frames: Indices, events: Experiments, kinds: tuple[Kind, Kind], channel: int
) -> list[_Statistic]:
    """Return the change in the share of frames with an event, and its spread between cells."""
    time, cell = traces.time[frames], traces.cell[frames]
    early, late = events[time <= np.quantile(time, 1 / 3)], events[time >= np.quantile(time, 2 / 3)]
    change = _Statistic(kinds[0], channel, _totals(late) / len(late) - _totals(early) / len(early))
    begins = np.flatnonzero(np.diff(cell, prepend=-1))
    if len(begins) < _MIN_CELLS:
        return [change]
    sizes = np.diff(begins, append=len(cell))[:, None]
    counts = np.stack([np.add.reduceat(own, begins, dtype=np.int32) for own in events.T], axis=1)
    deviations = counts / sizes - counts.sum(axis=0) / len(cell)
    spread = np.sqrt((sizes * deviations**2).sum(axis=0) / len(cell))
    return [change, _Statistic(kinds[1], channel, spread)]


def _residual_misses(likelihood: Likelihood, parameters: Floats) -> list[Miss]:
    traces, posterior, misses = likelihood.traces, likelihood.posterior(parameters), []
    for channel in np.flatnonzero(likelihood.is_noisy).tolist():
        means = parameters[MEANS].reshape(2, 2)[channel]
        residuals = likelihood.standardized[channel] - posterior @ means[LEVEL_OF_STATE[channel]]
        is_read = ~np.isnan(residuals)
        residuals = np.nan_to_num(residuals - np.nanmean(residuals))
        count, spread = is_read.sum(), max(residuals[is_read].std(), 1e-12)

        time = (traces.time - traces.time[is_read].mean())[is_read] / np.ptp(traces.time)
        slope = time @ residuals[is_read] / max(time @ time, 1e-12)
        distance, size = (
            abs(slope) * np.sqrt(time @ time) / spread,
            slope / max(np.ptp(means), 1e-12),
        )
        if distance > _RESIDUAL_ERRORS and abs(size) > _MIN_TREND:
            misses.append(Miss("trend", channel, size, 0, distance))

        products = (residuals[1:] * residuals[:-1])[~is_first_frame(traces)[1:]]
        correlation = products.sum() / count / spread**2
        if correlation > max(_MIN_CORRELATION, _RESIDUAL_ERRORS / np.sqrt(count)):
            misses.append(Miss("smooth", channel, correlation, 0, correlation * np.sqrt(count)))
    return misses
