"""Cross-correlation within cells: rank residuals, lagged sums, and their jackknife error.

The residuals are the normal scores of the ranks, less each frame's mean and each cell's mean.
"""

from typing import NamedTuple

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.traces.data import Indices
from infodyn.traces.permutation import (
    MIN_PERMUTED_CELLS,
    ROUNDING,
    Block,
    align_at_lag,
    group_means,
    permutation_p_value,
    permutations,
)

_MAX_ROUNDS, _TOLERANCE = 50, 1e-6

# Each of fewer cells than can be paired is cut into this many stretches, which stand in for cells.
_STRETCHES = 10
# The lags reach at least this many frames, and else twice as far as a channel keeps this
# correlation with itself; but never beyond a third of a typical trace.
_MIN_LAG_RANGE, _AUTOCORRELATION_CUTOFF, _SHARE_OF_TRACE = 10, 0.1, 1 / 3
_MAX_LAGS_PER_SIDE = 30
_NO_VARIANCE = 1e-12
_MIN_TREND_FRAMES = 9


def normal_scores(channel: Floats) -> Floats:
    """Replace readings by the normal quantiles of their ranks. Ties share one, and NaN stays."""
    from scipy.special import ndtri

    scores, is_read = np.full(len(channel), np.nan), ~np.isnan(channel)
    _, places, counts = np.unique(channel[is_read], return_inverse=True, return_counts=True)
    scores[is_read] = ndtri((np.cumsum(counts) - counts / 2) / counts.sum())[places]
    return scores


def remove_drift(channel: Floats, frame: Indices) -> Floats:
    """Subtract one cell's straight trend if it is steep, since ranks would bend it.

    The line is Tukey's resistant one, refined by least squares on the clipped residuals. Readings
    with a slight trend stay as they are, and so keep their ties.
    """
    is_read = ~np.isnan(channel)
    if is_read.sum() < _MIN_TREND_FRAMES or len(np.unique(channel[is_read])) <= 2:
        return channel
    values, centred = channel[is_read], frame - frame[is_read].mean()
    at, third = centred[is_read], len(values) // 3
    early, late = (
        np.median([at[own], values[own]], axis=1) for own in (np.s_[:third], np.s_[-third:])
    )
    slope = (late[1] - early[1]) / max(late[0] - early[0], 1)
    low, high = np.quantile(rest := values - slope * at, [0.25, 0.75])
    slope += at @ np.clip(rest, low - 3 * (high - low), high + 3 * (high - low)) / max(at @ at, 1)
    return channel - slope * centred if abs(slope) * np.ptp(at) > high - low else channel


def residuals(scores: Floats, cell: Indices, frame: Indices) -> tuple[Floats, Floats]:
    """Return one channel's residuals, and its time course at each reading.

    A single cell has no others to show a time course, so a straight line stands in for it.
    """
    left, course = np.full((2, len(scores)), np.nan)
    is_kept = ~np.isnan(scores)
    if not is_kept.any():
        return left, course
    if cell[0] == cell[-1]:
        time = (frame - frame[is_kept].mean())[is_kept]
        course[is_kept] = time * (time @ scores[is_kept]) / max(time @ time, 1)
        return scores - scores[is_kept].mean() - course, course
    times = np.unique(frame, return_inverse=True)[1]
    # A reading that is alone at its time is its own mean, and says nothing.
    is_kept &= np.bincount(times, is_kept)[times] > 1
    own, cells, times = scores[is_kept], cell[is_kept], times[is_kept]
    course[is_kept] = 0
    for _ in range(_MAX_ROUNDS * bool(len(own))):
        of_time = group_means(times, own)
        of_cell = group_means(cells, own - of_time)
        own = own - of_time - of_cell
        course[is_kept] += of_time
        if abs(of_time).max() < _TOLERANCE:
            break
    left[is_kept] = own
    return left, course


def remove_cell_gain(left: Floats, course: Floats, cell: Indices) -> Floats:
    """Take out each cell's own multiple of the time course, and give all cells one spread.

    A bright cell follows a stimulus more strongly in both channels. That is no coupling, and its
    large residuals would also outweigh those that it has with any other cell.
    """
    centred = course - group_means(cell, course)
    slope = group_means(cell, centred * left) / np.maximum(
        group_means(cell, centred**2), _TOLERANCE
    )
    return standardize(left - slope * centred, cell)


def standardize(left: Floats, cell: Indices) -> Floats:
    """Give the residuals of all cells one spread."""
    return np.asarray(left / np.sqrt(np.maximum(group_means(cell, left**2), _TOLERANCE)))


class LaggedSums(NamedTuple):
    """Sufficient statistics of an input z and a later output x, at [cell or stretch, lag]."""

    pairs: Floats
    z: Floats
    x: Floats
    zz: Floats
    xx: Floats
    zx: Floats

    def total(self) -> "LaggedSums":
        """Add up all units."""
        return LaggedSums(*(part.sum(axis=0) for part in self))

    def correlation(self) -> Floats:
        """Return Pearson's r; it is 0 where a channel does not vary."""
        count = np.maximum(self.pairs, 1)
        variances = (self.zz - self.z**2 / count) * (self.xx - self.x**2 / count)
        covariance = self.zx - self.z * self.x / count
        r = covariance / np.sqrt(np.maximum(variances, _NO_VARIANCE))
        return np.asarray(np.where(variances > _NO_VARIANCE, np.clip(r, -1, 1), 0))

    def leave_one_out(self) -> Floats:
        """Return the correlation at [unit, lag] without that unit."""
        return LaggedSums(*(part.sum(axis=0) - part for part in self)).correlation()


def max_lag(cell: Indices) -> int:
    """Return how far apart two readings of a typical cell may be taken."""
    return max(int(_SHARE_OF_TRACE * np.median(np.bincount(cell)[cell])), 1)


def signed_lags(blocks: list[Block], longest: int) -> Indices:
    """Return lags on both sides of 0: every one at first, and then about evenly spaced in log."""

    def memory(lag: int) -> Floats:
        pairs = (align_at_lag(block.values, block.values, lag) for block in blocks)
        return np.asarray(sum((earlier * later).sum(axis=(1, 2)) for earlier, later in pairs))

    lag, least = 1, _AUTOCORRELATION_CUTOFF * memory(0)
    while lag < longest and (memory(lag) > least).any():
        lag *= 2
    reach = min(max(2 * lag, _MIN_LAG_RANGE), longest)
    lags = np.arange(reach + 1)
    if reach > _MAX_LAGS_PER_SIDE:
        spread = np.geomspace(_MIN_LAG_RANGE, reach + _MIN_LAG_RANGE, _MAX_LAGS_PER_SIDE + 1)
        lags = np.round(spread - _MIN_LAG_RANGE).astype(np.intp)
    return np.union1d(-lags, lags)


def sums_by_cell(blocks: list[Block], lags: Indices, stretches: int = 1) -> LaggedSums:
    """Return the sums of each cell, or of each of its stretches."""
    parts = []
    for _, (z, x), (has_z, has_x) in blocks:
        inputs, outputs = np.stack([has_z, z, z * z], axis=1), np.stack([has_x, x, x * x], axis=1)
        sums = np.zeros((stretches, len(z), len(lags), 3, 3))
        for index, lag in enumerate(lags.tolist()):
            earlier, later = align_at_lag(inputs, outputs, lag)
            length = earlier.shape[2]
            for piece in range(stretches):
                own = slice(piece * length // stretches, (piece + 1) * length // stretches)
                sums[piece, :, index] = earlier[..., own] @ later[..., own].swapaxes(1, 2)
        parts.append(sums.reshape(-1, len(lags), 3, 3))
    powers = np.concatenate(parts)
    exponents = ((0, 0), (1, 0), (0, 1), (2, 0), (0, 2), (1, 1))
    return LaggedSums(*(powers[..., of_z, of_x] for of_z, of_x in exponents))


def independent_sums(blocks: list[Block], lags: Indices) -> LaggedSums:
    """Return the sums of units that vary about independently: cells, or stretches of few cells."""
    if sum(len(block.cells) for block in blocks) >= MIN_PERMUTED_CELLS:
        return sums_by_cell(blocks, lags)
    # What one of a few cells lacks of their mean, the others have. So they count as one.
    by_cell = sums_by_cell(blocks, lags, _STRETCHES)
    if len(blocks) > 1:
        return by_cell
    return LaggedSums(*(part.reshape(_STRETCHES, -1, len(lags)).sum(axis=1) for part in by_cell))


def jackknife_margin(left_out: Floats) -> Floats:
    """Return the half-width of a 95% interval, from leave-one-out estimates."""
    from scipy.special import stdtrit

    units = len(left_out)
    return np.asarray(stdtrit(units - 1, 0.975) * np.sqrt((units - 1) * left_out.var(axis=0)))


def difference_p_value(conditions: list[LaggedSums], rng: np.random.Generator) -> float:
    """Return the p-value of a permutation test that all conditions have one curve."""
    products, weights = np.concatenate([_correlation_terms(sums) for sums in conditions], axis=1)
    terms = np.hstack([products, weights, products**2, products * weights, weights**2])
    sizes = np.array([len(sums.zx) for sums in conditions])
    firsts, statistics = np.cumsum(sizes) - sizes, []
    for draw, order in enumerate(permutations(len(terms), rng)):
        p, w, pp, pw, ww = np.hsplit(np.add.reduceat(terms[order], firsts), 5)
        w = np.maximum(w, ROUNDING)
        r = p / w
        # Each condition's own variance counts, since its cells may differ more than others do.
        precision = w**2 / np.maximum(pp - 2 * r * pw + r**2 * ww, ROUNDING)
        # The cells of a true condition also share its time course, which costs them one cell more.
        precision *= (1 - (1 if draw else 2) / sizes)[:, None]
        common = (precision * r).sum(axis=0) / precision.sum(axis=0)
        statistics.append((precision * (r - common) ** 2).sum(axis=0).max())
    return permutation_p_value(np.array(statistics))


def _correlation_terms(sums: LaggedSums) -> Floats:
    """Return each cell's share of its condition's r as a numerator and a denominator."""
    count = np.maximum(sums.pairs.sum(axis=0), 1)
    z, x = (np.maximum(squares.sum(axis=0) / count, ROUNDING) for squares in (sums.zz, sums.xx))
    return np.stack([sums.zx / np.sqrt(z * x), (sums.zz / z + sums.xx / x) / 2])
