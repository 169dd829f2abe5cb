"""Correlations at signed lags, from sums that are kept apart by cell."""

from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from infodyn.circuit.network import Floats
from infodyn.traces.cell_blocks import Block, at_lag
from infodyn.traces.data import Indices
from infodyn.traces.unrelated import MIN_PAIRED_CELLS

# Each of fewer cells than can be paired is cut into so many stretches, which stand in for cells.
_STRETCHES = 10
# The lags reach at least so many frames, and else twice as far as a channel keeps this correlation
# with itself; but never beyond a third of a typical trace.
_MIN_LAG_RANGE, _FORGOTTEN, _SHARE_OF_TRACE = 10, 0.1, 1 / 3
_MAX_LAGS_PER_SIDE = 30
_NO_VARIANCE = 1e-12


class Sums(NamedTuple):
    """Of the pairs of an input z and a later output x, each at [unit, lag]. A unit is a cell."""

    pairs: Floats
    z: Floats
    x: Floats
    zz: Floats
    xx: Floats
    zx: Floats

    def total(self) -> "Sums":
        """Add up all units."""
        return Sums(*(part.sum(axis=0) for part in self))

    def correlation(self) -> Floats:
        """Return Pearson's r; it is 0 where a channel does not vary."""
        count = np.maximum(self.pairs, 1)
        variances = (self.zz - self.z**2 / count) * (self.xx - self.x**2 / count)
        covariance = self.zx - self.z * self.x / count
        r = covariance / np.sqrt(np.maximum(variances, _NO_VARIANCE))
        return np.asarray(np.where(variances > _NO_VARIANCE, np.clip(r, -1, 1), 0))

    def leaving_each_out(self) -> Floats:
        """Return the correlation at [unit, lag] without that unit."""
        return Sums(*(part.sum(axis=0) - part for part in self)).correlation()


def longest_lag(cell: Indices) -> int:
    """Return how far apart two readings of a typical cell may be taken."""
    return max(int(_SHARE_OF_TRACE * np.median(np.bincount(cell)[cell])), 1)


def signed_lags(blocks: list[Block], longest: int) -> Indices:
    """Return lags on both sides of 0: every one at first, and then about evenly spaced in log."""

    def memory(lag: int) -> Floats:
        pairs = (at_lag(block.values, block.values, lag) for block in blocks)
        return np.asarray(sum((earlier * later).sum(axis=(1, 2)) for earlier, later in pairs))

    lag, least = 1, _FORGOTTEN * memory(0)
    while lag < longest and (memory(lag) > least).any():
        lag *= 2
    reach = min(max(2 * lag, _MIN_LAG_RANGE), longest)
    lags = np.arange(reach + 1)
    if reach > _MAX_LAGS_PER_SIDE:
        spread = np.geomspace(_MIN_LAG_RANGE, reach + _MIN_LAG_RANGE, _MAX_LAGS_PER_SIDE + 1)
        lags = np.round(spread - _MIN_LAG_RANGE).astype(np.intp)
    return np.union1d(-lags, lags)


def sums_by_cell(blocks: list[Block], lags: Indices, stretches: int = 1) -> Sums:
    """Return the sums of each cell, or of each of its stretches."""
    parts = []
    for _, (z, x), (has_z, has_x) in blocks:
        inputs, outputs = np.stack([has_z, z, z * z]), np.stack([has_x, x, x * x])
        sums = np.zeros((stretches, len(z), len(lags), 3, 3))
        for index, lag in enumerate(lags.tolist()):
            pieces = (
                np.array_split(one, stretches, axis=2) for one in at_lag(inputs, outputs, lag)
            )
            for piece, (earlier, later) in enumerate(zip(*pieces, strict=True)):
                sums[piece, :, index] = earlier.transpose(1, 0, 2) @ later.transpose(1, 2, 0)
        parts.append(sums.reshape(-1, len(lags), 3, 3))
    powers = np.concatenate(parts)
    return Sums(
        *(
            powers[..., of_z, of_x]
            for of_z, of_x in ((0, 0), (1, 0), (0, 1), (2, 0), (0, 2), (1, 1))
        )
    )


def independent_sums(blocks: list[Block], lags: Indices) -> Sums:
    """Return the sums of units that vary about independently: cells, or stretches of few cells."""
    if sum(len(block.cells) for block in blocks) >= MIN_PAIRED_CELLS:
        return sums_by_cell(blocks, lags)
    # What one of a few cells lacks of their mean, the others have. So they count as one.
    by_cell = sums_by_cell(blocks, lags, _STRETCHES)
    if len(blocks) > 1:
        return by_cell
    return Sums(*(part.reshape(_STRETCHES, -1, len(lags)).sum(axis=1) for part in by_cell))


def margin(left_out: Floats) -> Floats:
    """Return half the width of a 95% interval, from the estimates that leave out each unit."""
    units = len(left_out)
    return np.asarray(stdtrit(units - 1, 0.975) * np.sqrt((units - 1) * left_out.var(axis=0)))
