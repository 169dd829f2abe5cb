"""What the products of an input and a later output would sum to, if the two were unrelated.

Each cell's input is paired with other cells' outputs at the same times. That keeps each channel's
own memory, and all that cells have in common at a time, such as a stimulus or bleaching.
"""

from collections.abc import Iterable

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.traces.cell_blocks import Block, at_lag
from infodyn.traces.data import Indices

DRAWS = 199
# Four cells can be paired in only 24 ways, which are too few for a test at 5%.
MIN_PAIRED_CELLS = 5
# Shorter traces have so few frequencies that shifting them raises up to 20% false alarms.
_MIN_SHIFTED_FRAMES = 25


def sums_and_counts(blocks: Iterable[Block], lags: Indices, rng: np.random.Generator) -> Floats:
    """Return the sums and their numbers of terms at [which, lag, draw]. Draw 0 is the data."""
    totals = np.zeros((2, len(lags), DRAWS + 1))
    for block in blocks:
        has_enough = len(block.cells) >= MIN_PAIRED_CELLS
        totals += (_with_other_cells if has_enough else _with_other_phases)(block, lags, rng)
    return totals


def permutations(size: int, rng: np.random.Generator) -> Indices:
    """Return orders at [draw, place]: first the true one, and then random ones."""
    own = np.arange(size)
    return np.vstack([own, rng.permuted(np.tile(own, (DRAWS, 1)), axis=1)])


def _of_all_pairs(block: Block, lags: Indices) -> Floats:
    """Return the sums and counts at [which, lag, input's cell, output's cell]."""
    inputs, outputs = np.stack([block.values, block.is_read], axis=1)
    cut = (at_lag(inputs, outputs, lag) for lag in lags.tolist())
    return np.stack([earlier @ later.transpose(0, 2, 1) for earlier, later in cut], axis=1)


def _with_other_cells(block: Block, lags: Indices, rng: np.random.Generator) -> Floats:
    cells = len(block.cells)
    is_paired = np.zeros((cells * cells, DRAWS + 1))
    is_paired[
        np.arange(cells) * cells + permutations(cells, rng), np.arange(DRAWS + 1)[:, None]
    ] = 1
    return np.asarray(_of_all_pairs(block, lags).reshape(2, len(lags), -1) @ is_paired)


def _with_other_phases(block: Block, lags: Indices, rng: np.random.Generator) -> Floats:
    """For few cells, each frequency of the output is shifted in time at random."""
    frames, totals = block.values.shape[2], np.empty((2, len(lags), DRAWS + 1))
    own = np.trace(_of_all_pairs(block, lags), axis1=2, axis2=3)
    if frames < _MIN_SHIFTED_FRAMES:  # No draw differs from the data, so nothing is found.
        return np.broadcast_to(own[..., None], totals.shape)
    inputs, outputs = np.fft.rfft(block.values)
    spectrum = (inputs.conj() * outputs).sum(axis=0)
    for draw in range(1, DRAWS + 1):
        turns = np.exp(2j * np.pi * rng.random(len(spectrum)))
        totals[0, :, draw] = np.fft.irfft(spectrum * turns, frames)[lags % frames]
    totals[1] = block.is_read.sum(axis=2).prod(axis=0).sum() / frames
    totals[..., 0] = own
    return totals
