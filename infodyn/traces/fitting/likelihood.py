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
from infodyn.circuit.network import SOURCES, TARGETS, Floats, generator
from infodyn.circuit.propagator import propagator
from infodyn.traces.data import Traces, frame_interval, is_first_frame
from infodyn.traces.preparation import is_two_valued

# The places in the vector of parameters. Levels are in the order z −, z +, x −, x +.
RATES, WEIGHTS, MEANS, LOG_SPREADS = slice(0, 8), slice(8, 12), slice(12, 16), slice(16, 20)
# In jumps a frame. A rate that runs off to this is too fast for the frames to tell.
MAX_RATE = 20.0
# A level's spread stays above this share of its channel's. At 0 the likelihood has no maximum.
_MIN_SPREAD = 1e-4
# The level of each channel in each state, where a state is 2x + z.
LEVEL_OF_STATE = np.array([[0, 1, 0, 1], [0, 0, 1, 1]])

_MAX_EXACT_GAPS, _NODES_PER_OCTAVE = 64, 14
# Gaps that agree to this many decimals of a frame differ only by the rounding of their times.
_GAP_DECIMALS = 9
# The Chebyshev nodes of the octave from 1 to 2.
_OCTAVE = 1.5 + np.cos(np.pi * (np.arange(_NODES_PER_OCTAVE) + 0.5) / _NODES_PER_OCTAVE) / 2

# It stands for a probability of 0, so that impossible data are merely very unlikely.
_TINY = 1e-300


class Evaluation(NamedTuple):
    """The log-likelihood and gradient. `curvature` is the complete-data information."""

    value: float
    gradient: Floats
    curvature: Floats
    posterior_in_blocks: Floats


class Likelihood:
    """The log-likelihood of some traces under the hidden Markov model.

    `centre` and `scale` standardize each channel; `interval` is the time of a frame.
    """

    def __init__(self, traces: Traces) -> None:
        self.traces, self.interval = traces, frame_interval(traces)
        self.is_noisy = np.array([not is_two_valued(channel) for channel in traces.readings])
        self.centre = np.nanmean(traces.readings, axis=1)
        span = np.nanmax(traces.readings, axis=1) - np.nanmin(traces.readings, axis=1)
        self.scale = span * np.nanstd(traces.readings / span[:, None], axis=1)
        self.standardized = (traces.readings - self.centre[:, None]) / self.scale[:, None]
        is_first = is_first_frame(traces)
        self.gaps = np.where(is_first, np.nan, np.diff(traces.time, prepend=0) / self.interval)

        self._steps, self._blocks = _block_shape(traces.frames)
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
        bounds[1, RATES], bounds[0, MEANS] = MAX_RATE, -np.inf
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


class Transitions:
    """The transition matrices exp(−ΔL) for each gap Δ between frames, and their gradient.

    Gap i has the matrix Σ weights[i, n]·exp(−nodes[n]·L). A gap that is NaN has zeros.

    The exponential is computed at a few nodes. Where there are few distinct gaps, those are the
    nodes. Otherwise each octave of Δ has 14 Chebyshev nodes, and interpolation between them is good
    to 1e-9 for any rates, since a mode that varies quickly within an octave has already decayed
    there.
    """

    def __init__(self, gaps: Floats) -> None:
        from scipy.sparse import csr_array

        rows = np.flatnonzero(~np.isnan(gaps))
        known = np.maximum(gaps[rows].round(_GAP_DECIMALS), 10.0**-_GAP_DECIMALS)
        self.nodes, columns = np.unique(known, return_inverse=True)
        weights = np.ones(len(rows))
        if len(self.nodes) > _MAX_EXACT_GAPS:
            mantissas, exponents = np.frexp(known)
            octaves, octave = np.unique(exponents, return_inverse=True)
            self.nodes = np.ldexp(_OCTAVE, octaves[:, None] - 1).ravel()
            weights = _lagrange_weights(2 * mantissas).ravel()
            columns = (_NODES_PER_OCTAVE * octave[:, None] + np.arange(_NODES_PER_OCTAVE)).ravel()
            rows = rows.repeat(_NODES_PER_OCTAVE)
        self._weights = csr_array((weights, (rows, columns)), shape=(len(gaps), len(self.nodes)))

    def matrices(self, rates: Floats) -> Floats:
        """Return P(state i after the gap | state j before it) at [gap, i, j]."""
        flat = np.asarray(self._weights @ propagator(rates, self.nodes).reshape(-1, 16))
        return np.asarray(np.maximum(flat, 0, out=flat).reshape(-1, 4, 4))

    def rate_gradient(self, rates: Floats, matrix_gradients: Floats) -> Floats:
        """Turn a function's gradient in each gap's matrix into its gradient in the rates.

        The derivative of exp(A) in the direction G is the upper right block of exp([[A, G], [0,
        A]]) (Van Loan, 1978), and with Aᵀ for A that block is the gradient in A.
        """
        from scipy.linalg import expm

        at_nodes = np.asarray(self._weights.T @ matrix_gradients.reshape(-1, 16)).reshape(-1, 4, 4)
        sizes = np.maximum(np.abs(at_nodes).max(axis=(1, 2), keepdims=True), 1e-300)
        gaps, blocks = self.nodes[:, None, None], np.zeros((len(self.nodes), 8, 8))
        blocks[:, :4, :4] = blocks[:, 4:, 4:] = -gaps * generator(rates).T
        blocks[:, :4, 4:] = at_nodes / sizes
        in_minus_generator = (gaps * sizes * expm(blocks)[:, :4, 4:]).sum(axis=0)
        return np.asarray(
            in_minus_generator[TARGETS, SOURCES] - in_minus_generator[SOURCES, SOURCES]
        )


def _lagrange_weights(points: Floats) -> Floats:
    """Return the weight of each node of the octave at each point in it."""
    chebyshev = np.polynomial.chebyshev.chebvander
    at_points, at_nodes = (chebyshev(2 * x - 3, _NODES_PER_OCTAVE - 1) for x in (points, _OCTAVE))
    return np.asarray(at_points @ np.linalg.inv(at_nodes))


class Smoothed(NamedTuple):
    """The result of the forward–backward algorithm, at [step within a block, state, block].

    `before` is the law of the previous frame's state given the readings up to it. `after` is scaled
    so that after[i]·M[i, j]·before[j] is the law of both frames' states given all readings, and
    `posterior` is that law of the present state alone.
    """

    log_likelihood: float
    before: Floats
    after: Floats
    posterior: Floats


def _block_shape(frames: int) -> tuple[int, int]:
    """Return the steps in a block, and the number of blocks."""
    steps = max(round((frames / 16) ** 0.5), 1)
    return steps, -(-frames // steps)


def forward_backward(matrices: Floats) -> Smoothed:
    """Run both passes over the M_t, which are at [step, later state, earlier state, block].

    With M_t = diag(emission_t)·P_t, the likelihood of n frames is 1ᵀ·M_n ⋯ M_1·α_0. Taken frame by
    frame, that is n steps of Python. So the frames are cut into 4√n blocks, which take their steps
    together: first to multiply up each block's matrices, and, once those products have given every
    block the vectors at its two ends, again to fill in the vectors between.
    """
    steps, blocks = len(matrices), matrices.shape[-1]
    products = matrices[0]
    for matrix in matrices[1:]:
        products = _scaled_products(matrix, products)
    entering = _entering_vectors(products)
    leaving = _entering_vectors(products.transpose(1, 0, 2)[..., ::-1])[:, ::-1]

    before, after = np.empty((steps + 1, 4, blocks)), np.empty((steps, 4, blocks))
    totals = np.empty((steps, blocks))
    before[0], after[-1] = entering, leaving
    for step, matrix in enumerate(matrices):
        vector = np.einsum("ijb,jb->ib", matrix, before[step]) + _TINY
        np.divide(vector, vector.sum(axis=0, out=totals[step]), out=before[step + 1])
    for step in range(steps - 1, 0, -1):
        vector = np.einsum("ijb,ib->jb", matrices[step], after[step]) + _TINY
        np.divide(vector, vector.sum(axis=0), out=after[step - 1])
    posterior = before[1:] * after
    overlap = posterior.sum(axis=1, keepdims=True) + _TINY
    posterior /= overlap
    after /= overlap * totals[:, None] + _TINY
    return Smoothed(float(np.log(totals).sum()), before[:-1], after, posterior)


def _scaled_products(later: Floats, earlier: Floats) -> Floats:
    """Multiply matrices at [row, column, block], and scale each product to a sum of 1."""
    products: Floats = np.einsum("ijb,jkb->ikb", later, earlier)
    products *= 1 / (products.reshape(16, -1).sum(axis=0) + _TINY)
    return products


def _entering_vectors(matrices: Floats) -> Floats:
    """Return what the matrices of all earlier blocks make of a uniform vector, at [state, block].

    Their products are found by a parallel prefix scan, which doubles its reach in each round.
    """
    prefixes, reach = np.add(matrices, _TINY, order="C"), 1
    while reach < prefixes.shape[-1]:
        prefixes[..., reach:] = _scaled_products(prefixes[..., reach:], prefixes[..., :-reach])
        prefixes += _TINY
        reach *= 2
    vectors = np.column_stack([np.ones(4), prefixes[..., :-1].sum(axis=1)])
    return np.asarray(vectors / vectors.sum(axis=0))
