"""The goodness-of-fit test of a fitted model, by a parametric bootstrap.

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
from infodyn.traces.fitting.likelihood import (
    LEVEL_OF_STATE,
    LOG_SPREADS,
    MEANS,
    RATES,
    WEIGHTS,
    Likelihood,
    Transitions,
)
from infodyn.traces.information import Pairs, counts_from_sums, signed_root_bits
from infodyn.traces.preparation import otsu_threshold
from infodyn.traces.results import Check, Miss, MissKind

# At [frame, experiment], where the very first experiment is the data.
Experiments = NDArray[np.bool_]

_REPLICATES, _FAILING_RANK = 99, 4
# A residual trend or correlation counts from this many standard errors, and from this size: as a
# share of the step between the levels, and as a correlation coefficient.
_RESIDUAL_ERRORS, _MIN_TREND, _MIN_CORRELATION = 4, 0.05, 0.1
# Cells are compared if there are at least this many.
_MIN_CELLS = 3
# Replicates are taken in parts of this many frames in all, which bounds the memory.
_READINGS_PER_BATCH = 34_000_000

# This many frames are drawn at once at most, which bounds the memory.
_FRAMES_PER_BATCH = 20_000


class _Statistic(NamedTuple):
    kind: MissKind
    channel: int
    values: Floats
    delay: float = 0.0


def check_fit(
    likelihood: Likelihood,
    parameters: Floats,
    states: Floats,
    delays: list[Pairs],
    rng: np.random.Generator,
) -> Check:
    """Compare the data, whose thresholded readings are `states`, with the fit."""
    replicates = _simulate_states(likelihood, parameters, _REPLICATES, rng)
    parts, most = [], max(_READINGS_PER_BATCH // likelihood.traces.frames, 1)
    for begin in range(0, _REPLICATES, most):
        checkpoint("check", begin / _REPLICATES)
        is_on = _simulate_readings(likelihood, parameters, replicates[:, begin : begin + most], rng)
        if begin == 0:
            is_on = np.concatenate([states[..., None] > 0, is_on], axis=2)
        by_delay = [one for pairs in delays for one in _delay_statistics(states, is_on, pairs)]
        parts.append(by_delay + _heterogeneity_statistics(likelihood.traces, states, is_on))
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
    """Return those in which the data are further out than all but a few replicates are in any."""
    values = np.array([statistic.values for statistic in family])
    spread = np.maximum(values.std(axis=1, keepdims=True), 1e-9)
    distances = np.abs(values - values.mean(axis=1, keepdims=True)) / spread
    critical = np.sort(distances[:, 1:].max(axis=0))[-_FAILING_RANK]
    return [_build_miss(family[row]) for row in np.flatnonzero(distances[:, 0] > critical)]


def _build_miss(statistic: _Statistic) -> Miss:
    observed, replicates = statistic.values[0], statistic.values[1:]
    distance = abs(observed - replicates.mean()) / max(replicates.std(), 1e-9)
    return Miss(
        statistic.kind, statistic.channel, observed, replicates.mean(), distance, statistic.delay
    )


def _column_counts(is_on: Experiments) -> Floats:
    """Count down each column. Bytes add fastest, and 255 of them cannot overflow."""
    whole = len(is_on) // 255 * 255
    parts = is_on[:whole].view(np.uint8).reshape(255, -1).sum(axis=0, dtype=np.uint8)
    return np.asarray(
        parts.reshape(-1, is_on.shape[1]).sum(axis=0) + is_on[whole:].sum(axis=0), float
    )


def _delay_statistics(states: Floats, is_on: Experiments, pairs: Pairs) -> list[_Statistic]:
    """Return ±√I between each channel and each later one."""
    statistics = []
    for first, second in ((0, 1), (1, 0), (0, 0), (1, 1))[: 4 if pairs.delay else 1]:
        read = pairs.drop_missing(states[first], states[second])
        if len(read.earlier) > 1:
            earlier, later = is_on[first].take(read.earlier, 0), is_on[second].take(read.later, 0)
            sums = _column_counts(earlier), _column_counts(later), _column_counts(earlier & later)
            roots = signed_root_bits(counts_from_sums(len(earlier), *sums))
            kind: MissKind = "memory" if first == second else "information"
            statistics.append(_Statistic(kind, first, roots, pairs.delay))
    return statistics


def _heterogeneity_statistics(
    traces: Traces, states: Floats, is_on: Experiments
) -> list[_Statistic]:
    """Return how much being on, and switching, differ between early and late and between cells."""
    statistics, switches = [], np.zeros_like(is_on[0])
    for channel in range(2):
        read = np.flatnonzero(~np.isnan(states[channel]))
        on = is_on[channel, read]
        statistics += _drift_and_spread(traces, read, on, ("drift", "levels"), channel)
        # Only a switch with two equal readings on either side counts, as noise seldom makes one.
        is_steady = (on[1:] == on[:-1]) & (np.diff(traces.cell[read]) == 0)[:, None]
        in_one_cell = (traces.cell[read[3:]] == traces.cell[read[:-3]])[:, None]
        switches[read[2:-1]] |= is_steady[:-2] & ~is_steady[1:-1] & is_steady[2:] & in_one_cell
    frames = np.arange(traces.frames)
    return statistics + _drift_and_spread(traces, frames, switches, ("pace drift", "paces"), 0)


def _drift_and_spread(
    traces: Traces,
    frames: Indices,
    events: Experiments,
    kinds: tuple[MissKind, MissKind],
    channel: int,
) -> list[_Statistic]:
    """Return the change in the share of frames with an event, and its spread between cells."""
    time, cell = traces.time[frames], traces.cell[frames]
    early, late = events[time <= np.quantile(time, 1 / 3)], events[time >= np.quantile(time, 2 / 3)]
    change = _Statistic(
        kinds[0], channel, _column_counts(late) / len(late) - _column_counts(early) / len(early)
    )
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


def _simulate_readings(
    likelihood: Likelihood, parameters: Floats, states: NDArray[np.int8], rng: np.random.Generator
) -> NDArray[np.bool_]:
    """Read states through the noise, and tell which count as on, at [channel, frame, replicate]."""
    from scipy.special import ndtr

    is_on = np.empty((2, *states.shape), dtype=bool)
    for channel, readings in enumerate(likelihood.standardized):
        chance = np.array([0.0, 1.0])
        if likelihood.is_noisy[channel]:
            mean, log_spread = (
                parameters[at].reshape(2, 2)[channel] for at in (MEANS, LOG_SPREADS)
            )
            chance = ndtr((mean - otsu_threshold(readings)) / np.exp(log_spread))
        by_state = chance[LEVEL_OF_STATE[channel]].astype(np.float32)
        for begin in range(0, len(states), _FRAMES_PER_BATCH):
            part = slice(begin, begin + _FRAMES_PER_BATCH)
            is_on[channel, part] = (
                rng.random(states[part].shape, np.float32) < by_state[states[part]]
            )
    return is_on


def _simulate_states(
    likelihood: Likelihood, parameters: Floats, count: int, rng: np.random.Generator
) -> NDArray[np.int8]:
    """Return the states at [frame, replicate]. All cells take their k-th frame together."""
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
        for begin in range(end - size, end, _FRAMES_PER_BATCH):
            frames = order[begin : min(begin + _FRAMES_PER_BATCH, end)]
            limits = cumulative.take(4 * frames[:, None] + states[frames - 1], axis=1)
            states[frames] = (rng.random(limits.shape[1:], np.float32) >= limits).sum(axis=0)
    return states
