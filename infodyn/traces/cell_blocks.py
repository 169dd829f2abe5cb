"""Cells on one grid of frames, in blocks of those that were filmed over about the same frames.

Cells are only paired within a block, which keeps the work proportional to the number of readings.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.traces.data import Indices, Traces, frame_interval, is_first_frame

_CELLS_A_BLOCK = 16
# A gap that is within this share of the usual one skips no frame.
_SINGLE_GAP = 0.75
_MAX_FRAMES = 2.0**40


class Block(NamedTuple):
    """`values` is at [channel, cell, frame], and 0 where `is_read` is 0."""

    cells: Indices
    values: Floats
    is_read: Floats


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


def means_by(groups: Indices, values: Floats) -> Floats:
    """Return for each value the mean of its group. NaN counts as no value."""
    is_read = ~np.isnan(values)
    sums = np.bincount(groups, np.where(is_read, values, 0))
    return np.asarray(sums / np.maximum(np.bincount(groups, is_read), 1))[groups]


def blocks_of(cell: Indices, frame: Indices, values: Floats, longest_lag: int) -> Iterator[Block]:
    """Lay out readings that are sorted by cell and frame. Two in one frame are averaged."""
    firsts = np.flatnonzero(np.diff(cell, prepend=-1))
    ends = np.append(firsts[1:], len(cell))
    by_span = np.lexsort((frame[ends - 1], frame[firsts]))
    for members in np.array_split(by_span, max(len(firsts) // _CELLS_A_BLOCK, 1)):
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


def at_lag(inputs: Floats, outputs: Floats, lag: int) -> tuple[Floats, Floats]:
    """Cut the last axis of both, so that the outputs are `lag` frames later."""
    length = max(inputs.shape[-1] - abs(lag), 0)
    return inputs[..., max(-lag, 0) :][..., :length], outputs[..., max(lag, 0) :][..., :length]
