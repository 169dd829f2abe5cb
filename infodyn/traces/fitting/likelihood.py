"""The likelihood of traces, and its gradient.

Over a gap Δ the state moves by exp(−ΔL). A cell's first state has a free distribution. A channel
with two distinct values is the state itself; any other is normal, with a mean and a standard
deviation for − and for +. A missing reading contributes a factor of 1.

Time is counted in frames and readings are standardized, so that every parameter is of order 1. All
cells form one chain, whose matrix at a cell's first frame has the first distribution in every
column. That distribution is given by four weights w ≥ 0. The likelihood grows as (Σw)^cells, so
with cells·(Σw − 1) taken off its logarithm, the maximum has Σw = 1.
"""

from typing import NamedTuple

import numpy as np

from infodyn.circuit.checkpoints import checkpoint
from infodyn.circuit.network import SOURCES, Floats
from infodyn.traces.data import Traces, frame_interval, is_first_frame
from infodyn.traces.fitting.forward_backward import block_shape, forward_backward
from infodyn.traces.fitting.transitions import Transitions
from infodyn.traces.preparation import is_two_valued

# The places in the vector of parameters. Levels are in the order z −, z +, x −, x +.
RATES, WEIGHTS, MEANS, LOG_SPREADS = slice(0, 8), slice(8, 12), slice(12, 16), slice(16, 20)
# In jumps a frame. A rate that runs off to this is too fast for the frames to tell.
FASTEST_RATE = 20.0
# A level's spread stays above this share of its channel's. At 0 the likelihood has no maximum.
_MIN_SPREAD = 1e-4
# The level of each channel in each state, where a state is 2x + z.
LEVEL_OF_STATE = np.array([[0, 1, 0, 1], [0, 0, 1, 1]])


class Evaluation(NamedTuple):
    """`curvature` is what each parameter's would be if the states were seen, which is more."""

    value: float
    gradient: Floats
    curvature: Floats
    posterior_in_blocks: Floats


class Likelihood:
    """`centre` and `scale` standardize each channel; `interval` is the time of a frame."""

    def __init__(self, traces: Traces) -> None:
        self.traces, self.interval = traces, frame_interval(traces)
        self.is_noisy = np.array([not is_two_valued(channel) for channel in traces.readings])
        self.centre = np.nanmean(traces.readings, axis=1)
        span = np.nanmax(traces.readings, axis=1) - np.nanmin(traces.readings, axis=1)
        self.scale = span * np.nanstd(traces.readings / span[:, None], axis=1)
        self.standardized = (traces.readings - self.centre[:, None]) / self.scale[:, None]
        is_first = is_first_frame(traces)
        self.gaps = np.where(is_first, np.nan, np.diff(traces.time, prepend=0) / self.interval)

        self._steps, self._blocks = block_shape(traces.frames)
        gaps = self._in_blocks(self.gaps, np.nan)
        self._transitions, self._gaps = Transitions(gaps.ravel()), np.nan_to_num(gaps)
        # The last block is filled up with cells that are never read, which change nothing.
        self._first = np.nonzero(np.isnan(gaps))
        readings = np.stack([self._in_blocks(channel, np.nan) for channel in self.standardized])
        self._is_read, self._readings = ~np.isnan(readings), np.nan_to_num(readings)
        noisy_readings = self._is_read.sum(axis=(1, 2)) * self.is_noisy
        self._in_own_units = -float(noisy_readings @ np.log(self.scale * np.sqrt(2 * np.pi)))

    def bounds(self) -> Floats:
        """Return the least and the greatest value of each parameter, at [end, parameter]."""
        bounds = np.array([np.zeros(20), np.full(20, np.inf)])
        bounds[1, RATES], bounds[0, MEANS] = FASTEST_RATE, -np.inf
        bounds[:, LOG_SPREADS] = [[np.log(_MIN_SPREAD)], [10]]
        for levels in (MEANS, LOG_SPREADS):
            bounds[:, levels] = np.where(self.is_noisy.repeat(2), bounds[:, levels], 0)
        return bounds

    def evaluate(self, parameters: Floats) -> Evaluation:
        """Return the log-likelihood, in nats and in the readings' own units, with its gradient."""
        checkpoint()
        rates, weights = parameters[RATES], parameters[WEIGHTS]
        emission, log_factor, deviations = self._emission(parameters)
        moves = self._transitions.matrices(rates).reshape(self._steps, self._blocks, 4, 4)
        moves[self._first] = weights[:, None]
        moves = np.multiply(moves.transpose(0, 2, 3, 1), emission[:, :, None], order="C")
        smoothed = forward_backward(moves)
        del moves

        # The gradient in a frame's matrix P[i, j] is arriving[i]·before[j].
        posterior, arriving = smoothed.posterior, emission * smoothed.after
        in_matrices = np.einsum("sib,sjb->sbij", arriving, smoothed.before, order="C")

        cells, (step, block) = len(self._first[0]), self._first
        gradient, curvature = np.zeros(20), np.ones(20)
        gradient[RATES] = self._transitions.rate_gradient(rates, in_matrices)
        exposure = np.einsum("sib,sb->i", posterior, self._gaps)[SOURCES] + 1
        curvature[RATES] = exposure / np.maximum(rates, 1 / exposure)
        gradient[WEIGHTS] = arriving[step, :, block].sum(axis=0) - cells
        curvature[WEIGHTS] = cells / np.maximum(weights, 1 / cells)
        for channel, deviation in deviations.items():
            for level in range(2):
                share = posterior[:, LEVEL_OF_STATE[channel] == level].sum(axis=1)
                share *= self._is_read[channel]
                mean, spread = (place.start + 2 * channel + level for place in (MEANS, LOG_SPREADS))
                count, weighted = share.sum(), share * deviation[level]
                gradient[mean] = weighted.sum() / np.exp(parameters[spread])
                gradient[spread] = np.vdot(weighted, deviation[level]) - count
                curvature[mean] = (count + 1) / np.exp(2 * parameters[spread])
                curvature[spread] = 2 * (count + 1)
        value = smoothed.log_likelihood + log_factor + self._in_own_units
        return Evaluation(value - cells * (weights.sum() - 1), gradient, curvature, posterior)

    def posterior(self, parameters: Floats) -> Floats:
        """Return the probability of each state given all readings, at [frame, state]."""
        in_blocks = self.evaluate(parameters).posterior_in_blocks
        return in_blocks.transpose(2, 0, 1).reshape(-1, 4)[: self.traces.frames]

    def _in_blocks(self, values: Floats, filler: float) -> Floats:
        padded = np.pad(
            values, (0, self._steps * self._blocks - len(values)), constant_values=filler
        )
        return np.ascontiguousarray(padded.reshape(self._blocks, self._steps).T)

    def _emission(self, parameters: Floats) -> tuple[Floats, float, dict[int, Floats]]:
        """Return the density of each frame's readings at [step, state, block], less a factor.

        Also return the logarithm of all those factors, and each noisy channel's deviations from its
        two means, in standard deviations.
        """
        densities, log_factor, deviations = [], 0.0, {}
        for channel, readings in enumerate(self._readings):
            if self.is_noisy[channel]:
                mean, log_spread = (
                    parameters[place][2 * channel : 2 * channel + 2, None, None]
                    for place in (MEANS, LOG_SPREADS)
                )
                deviations[channel] = (readings - mean) * np.exp(-log_spread)
                logs = (-0.5 * deviations[channel] ** 2 - log_spread) * self._is_read[channel]
                larger = logs.max(axis=0)
                log_factor += float(larger.sum())
                densities.append(np.exp(np.maximum(logs - larger, -200)))
            else:
                densities.append(np.stack([readings <= 0, readings >= 0]).astype(np.float64))
        both = densities[1][:, None] * densities[0]
        emission = both.reshape(4, self._steps, self._blocks).transpose(1, 0, 2)
        return np.ascontiguousarray(emission), log_factor, deviations
