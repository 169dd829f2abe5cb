"""What is left of the readings' ranks without each time's mean and each cell's."""

import numpy as np
from scipy.special import ndtri

from infodyn.circuit.network import Floats
from infodyn.traces.cell_blocks import means_by
from infodyn.traces.data import Indices

_MAX_ROUNDS, _SETTLED = 50, 1e-6


def normal_scores(channel: Floats) -> Floats:
    """Replace readings by the normal quantiles of their ranks. Ties share one, and NaN stays."""
    scores, is_read = np.full(len(channel), np.nan), ~np.isnan(channel)
    _, places, counts = np.unique(channel[is_read], return_inverse=True, return_counts=True)
    scores[is_read] = ndtri((np.cumsum(counts) - counts / 2) / counts.sum())[places]
    return scores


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
        of_time = means_by(times, own)
        of_cell = means_by(cells, own - of_time)
        own = own - of_time - of_cell
        course[is_kept] += of_time
        if abs(of_time).max() < _SETTLED:
            break
    left[is_kept] = own
    return left, course


def without_own_gain(left: Floats, course: Floats, cell: Indices) -> Floats:
    """Take out each cell's own multiple of the time course, and give all cells one spread.

    A bright cell follows a stimulus more strongly in both channels. That is no coupling, and its
    large residuals would also outweigh those that it has with any other cell.
    """
    centred = course - means_by(cell, course)
    slope = means_by(cell, centred * left) / np.maximum(means_by(cell, centred**2), _SETTLED)
    rest = left - slope * centred
    return np.asarray(rest / np.sqrt(np.maximum(means_by(cell, rest**2), _SETTLED)))
