"""The permutation test: the null distribution of lagged products, if the channels were independent.

Each cell's input is paired with other cells' outputs at the same times. That preserves each
channel's autocorrelation, and what all cells share at a time, such as a stimulus or bleaching.
With too few cells to permute, phase-randomized surrogates take their place.

Cells are permuted only within a block of those with about the same time span, which keeps the work
proportional to the number of readings.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.traces.data import Indices, Traces, frame_interval, is_first_frame

DRAWS = 199
# Four cells can be paired in only 24 ways, which are too few for a test at 5%.
MIN_PERMUTED_CELLS = 5
# Shorter traces have so few frequencies that shifting them raises up to 20% false alarms.
_MIN_SURROGATE_FRAMES = 25

_CELLS_PER_BLOCK = 16
# A gap that is within this share of the usual one skips no frame.
_SINGLE_GAP = 0.75
_MAX_FRAMES = 2.0**40

ROUNDING = 1e-9


class Block(NamedTuple):
    """Cells on one grid: `values` is at [channel, cell, frame], and 0 where `is_read` is 0."""

    cells: Indices
    values: Floats
    is_read: Floats


def null_lagged_sums(blocks: Iterable[Block], lags: Indices, rng: np.random.Generator) -> Floats:
    """Return lagged sums and their counts at [which, lag, draw]. Draw 0 is the observed one."""
    totals = np.zeros((2, len(lags), DRAWS + 1))
    for block in blocks:
        has_enough = len(block.cells) >= MIN_PERMUTED_CELLS
        totals += (_permuted_sums if has_enough else _phase_randomized_sums)(block, lags, rng)
    return totals


def permutations(size: int, rng: np.random.Generator) -> Indices:
    """Return permutations at [draw, position]: first the identity, and then random ones."""
    own = np.arange(size)
    return np.vstack([own, rng.permuted(np.tile(own, (DRAWS, 1)), axis=1)])


def _pairwise_lagged_sums(block: Block, lags: Indices) -> Floats:
    """Return the sums and counts at [which, lag, input's cell, output's cell]."""
    inputs, outputs = np.stack([block.values, block.is_read], axis=1)
    cut = (align_at_lag(inputs, outputs, lag) for lag in lags.tolist())
    return np.stack([earlier @ later.transpose(0, 2, 1) for earlier, later in cut], axis=1)


def _permuted_sums(block: Block, lags: Indices, rng: np.random.Generator) -> Floats:
    cells = len(block.cells)
    is_paired = np.zeros((cells * cells, DRAWS + 1))
    is_paired[
        np.arange(cells) * cells + permutations(cells, rng), np.arange(DRAWS + 1)[:, None]
    ] = 1
    return np.asarray(_pairwise_lagged_sums(block, lags).reshape(2, len(lags), -1) @ is_paired)


def _phase_randomized_sums(block: Block, lags: Indices, rng: np.random.Generator) -> Floats:
    """Return the sums for surrogates in which the output's Fourier phases are random."""
    # For few cells, each frequency of the output is shifted in time at random.
    frames, totals = block.values.shape[2], np.empty((2, len(lags), DRAWS + 1))
    own = np.trace(_pairwise_lagged_sums(block, lags), axis1=2, axis2=3)
    if frames < _MIN_SURROGATE_FRAMES:  # No draw differs from the data, so nothing is found.
        return np.broadcast_to(own[..., None], totals.shape)
    inputs, outputs = np.fft.rfft(block.values)
    spectrum = (inputs.conj() * outputs).sum(axis=0)
    for draw in range(1, DRAWS + 1):
        turns = np.exp(2j * np.pi * rng.random(len(spectrum)))
        totals[0, :, draw] = np.fft.irfft(spectrum * turns, frames)[lags % frames]
    totals[1] = block.is_read.sum(axis=2).prod(axis=0).sum() / frames
    totals[..., 0] = own
    return totals


def frame_numbers(traces: Traces) -> Indices:
    """Round each time to a frame. Cells that were filmed one after another each begin at 0."""
    gaps, usual = np.diff(traces.time)[~is_first_frame(traces)[1:]], frame_interval(traces)
    # Over many frames, the median gap would drift away from the clock of the film.
    single = gaps[abs(gaps - usual) < usual * _SINGLE_GAP]
    interval = single.mean() if len(single) else usual

    def counted_from(start: Floats | float) -> Indices:
        frames = np.minimum((traces.time - start) / interval, _MAX_FRAMES)
        middle = np.angle(np.exp(2j * np.pi * frames).sum()) / (2 * np.pi)
        return np.asarray(np.floor(frames - middle + 0.5), np.intp)

    frames = counted_from(traces.time.min())
    # On average a frame must show two cells at least.
    if 2 * len(np.unique(frames)) <= len(frames):
        return frames
    return counted_from(traces.time[is_first_frame(traces)][traces.cell])


def group_means(groups: Indices, values: Floats) -> Floats:
    """Return for each value the mean of its group. NaN counts as no value."""
    is_read = ~np.isnan(values)
    sums = np.bincount(groups, np.where(is_read, values, 0))
    return np.asarray(sums / np.maximum(np.bincount(groups, is_read), 1))[groups]


def build_blocks(
    cell: Indices, frame: Indices, values: Floats, longest_lag: int
) -> Iterator[Block]:
    """Lay out readings that are sorted by cell and frame. Two in one frame are averaged."""
    firsts = np.flatnonzero(np.diff(cell, prepend=-1))
    ends = np.append(firsts[1:], len(cell))
    by_span = np.lexsort((frame[ends - 1], frame[firsts]))
    for members in np.array_split(by_span, max(len(firsts) // _CELLS_PER_BLOCK, 1)):
        own = np.concatenate([np.arange(firsts[one], ends[one]) for one in members])
        distinct, column = np.unique(frame[own], return_inverse=True)
        # A pause longer than any lag needs no more room than that.
        places = np.cumsum(np.minimum(np.diff(distinct, prepend=distinct[0]), longest_lag + 1))
        shape = len(members), int(places[-1]) + 1
        flat = np.arange(shape[0]).repeat((ends - firsts)[members]) * shape[1] + places[column]
        counts, sums = (
            np.array([np.bincount(flat, one, shape[0] * shape[1]).reshape(shape) for one in part])
            for part in (~np.isnan(values[:, own]), np.nan_to_num(values[:, own]))
        )
        yield Block(cell[firsts[members]], sums / np.maximum(counts, 1), np.minimum(counts, 1))


def align_at_lag(inputs: Floats, outputs: Floats, lag: int) -> tuple[Floats, Floats]:
    """Cut the last axis of both, so that the outputs are `lag` frames later."""
    length = max(inputs.shape[-1] - abs(lag), 0)
    return inputs[..., max(-lag, 0) :][..., :length], outputs[..., max(lag, 0) :][..., :length]


def coupling_p_value(blocks: list[Block], lags: Indices, rng: np.random.Generator) -> float:
    """Return the permutation test's p-value, with the maximum over lags as its statistic."""
    sums, counts = null_lagged_sums(blocks, lags, rng)
    return permutation_p_value(abs(sums / np.sqrt(np.maximum(counts, 1))).max(axis=0))


def permutation_p_value(statistics: Floats) -> float:
    """Return the share of `statistics` that reach the first, which is the observed one."""
    return float((statistics >= statistics[0] - ROUNDING).mean())
