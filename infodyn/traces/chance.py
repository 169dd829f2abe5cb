"""The information that unrelated channels with the same time course would seem to carry."""

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.traces.cell_blocks import blocks_of, frame_numbers, means_by
from infodyn.traces.data import Traces, frame_interval
from infodyn.traces.pairs import Pairs, counts_from_sums, signed_root_bits
from infodyn.traces.unrelated import sums_and_counts


def chance_bits(traces: Traces, states: Floats, delays: list[Pairs]) -> Floats:
    """Return at [delay, draw] the bits between `states[0]` and a later, unrelated `states[1]`.

    How often both are on has a part from the time course, and one from how each cell deviates from
    that. Only the second is drawn anew. So cells may be filmed over different times.
    """
    frames = frame_numbers(traces)
    times = np.unique(frames, return_inverse=True)[1] if traces.cells > 1 else traces.cell
    deviations = np.array([channel - means_by(times, channel) for channel in states])
    lags = np.round(np.array([pairs.delay for pairs in delays]) / frame_interval(traces)).astype(
        np.intp
    )
    blocks = blocks_of(traces.cell, frames, deviations, int(lags.max()))
    sums, counts = sums_and_counts(blocks, lags, np.random.default_rng(0))
    counts = np.maximum(counts, 1)
    covariances = sums / np.sqrt(counts * counts[:, :1])
    size, earlier, later, both = np.array([_counts(states, pairs) for pairs in delays]).T[..., None]
    drawn = both + size * (covariances[:, 1:] - covariances[:, :1])
    possible = np.clip(drawn, np.maximum(earlier + later - size, 0), np.minimum(earlier, later))
    return signed_root_bits(counts_from_sums(size, earlier, later, possible)) ** 2


def _counts(states: Floats, pairs: Pairs) -> list[float]:
    """Count the pairs, and those in which the earlier, the later and both readings are on."""
    earlier, later = states[0, pairs.earlier], states[1, pairs.later]
    return [len(earlier), earlier.sum(), later.sum(), earlier @ later]
