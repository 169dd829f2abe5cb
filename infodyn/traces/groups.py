"""Confounding by groups of cells that follow different time courses.

Both channels of a cell follow its group's course, which looks like coupling. There are three
defences. A column that names the groups is found by a permutation test. Unnamed groups are detected
by parallel analysis of the cells' principal components, and clustered. Either kind becomes strata.
Where groups may be present but form no clusters, the test does without the leading components.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from infodyn.circuit.network import Floats
from infodyn.traces.data import Groupings, Indices
from infodyn.traces.permutation import (
    MIN_PERMUTED_CELLS,
    ROUNDING,
    permutation_p_value,
    permutations,
)

# These bound the CPU time and the memory.
_MAX_SAMPLED_CELLS, _MAX_BINS, _MAX_GRID_SIZE = 64, 128, 2_000_000
_MIN_GROUP_CELLS = 3
_GROUPING_SIGNIFICANCE = 0.01

_SURROGATES = 19
# Two components cover three groups. A component needs this many cells, and as many bins.
_USUAL_COMPONENTS, _MAX_COMPONENTS, _CELLS_PER_COMPONENT = 2, 6, 4
# Groups are suspected if the leading eigenvalues exceed the surrogates' by this many standard
# deviations, and evident if they also do by this factor.
_SUSPECTED_SCORE, _EVIDENT_RATIO = 2.0, 1.25
# Groups that are too weak to detect still raise false alarms. So the test drops the components
# anyway, unless they hold over this share of the autocovariance: that would cost it its power.
_AFFORDABLE_SHARE = 0.4
# Clusters must be this many of their standard deviations apart. The halves of a normal sample are
# 2.7 apart, and those of a uniform one 3.5.
_MIN_SEPARATION = 4.5

_MAX_ITERATIONS, _TOLERANCE, _RIDGE = 10, 1e-2, 1e-3


class Grid(NamedTuple):
    """Residuals at [channel, cell, bin of time], scaled to a norm of 1 in each cell and channel.

    `bins` has each reading's bin. `sampled` selects the cells that statistics are computed from.
    """

    values: Floats
    is_read: Floats
    bins: Indices
    sampled: slice

    def gram(self) -> Floats:
        """Return the inner products of the sampled cells, over both channels."""
        return _gram(self.values[:, self.sampled])


class Components(NamedTuple):
    """How many principal components the test must do without, and whether groups are evident."""

    removed: int = 0
    are_evident: bool = False


def build_grid(cell: Indices, frame: Indices, residuals: Floats) -> Grid:
    """Bin residuals that are sorted by cell."""
    row = np.cumsum(np.diff(cell, prepend=cell[0]) != 0)
    frames, column = np.unique(frame, return_inverse=True)
    cells = int(row[-1]) + 1
    width = max(min(len(frames), _MAX_BINS, _MAX_GRID_SIZE // cells), 1)
    bins = column * width // len(frames)
    counts, *sums = (
        np.bincount(row * width + bins, weights, cells * width).reshape(cells, width)
        for weights in (None, *np.nan_to_num(residuals))
    )
    values = np.array(sums) / np.sqrt(np.maximum(counts, 1))
    values /= np.maximum(np.linalg.norm(values, axis=2, keepdims=True), ROUNDING)
    step = -(-cells // _MAX_SAMPLED_CELLS)
    return Grid(values, np.minimum(counts, 1.0), bins, slice(None, None, step))


def group_codes(labels: Sequence[str] | Indices) -> Indices:
    """Number the groups by their first cells. Those too small for a time course count as one."""
    _, first, code, size = np.unique(
        labels, return_index=True, return_inverse=True, return_counts=True
    )
    return np.asarray(np.where(size >= _MIN_GROUP_CELLS, first, -1)[code])


def confounding_column(grid: Grid, groupings: Groupings) -> str | None:
    """Return the column whose groups differ most clearly in their time course, if any do."""
    # This test is cheaper than the others, and many groups need many cells.
    sampled = slice(None, None, -(-len(grid.is_read) // (4 * _MAX_SAMPLED_CELLS)))
    gram, scores = _gram(grid.values[:, sampled]), {}
    orders = permutations(len(gram), np.random.default_rng(0))
    for name, labels in groupings.items():
        members = _membership(group_codes(labels)[sampled])[orders]
        between = (members * np.tensordot(members, gram, (1, 0)).swapaxes(1, 2)).sum(axis=(1, 2))
        if permutation_p_value(between) <= _GROUPING_SIGNIFICANCE:
            scores[name] = _standard_score(between[0], between[1:])
    return max(scores, key=scores.__getitem__, default=None)


def count_components(grid: Grid) -> Components:
    """Compare the cells' principal components with those of cells that are shifted in time."""
    values = grid.values[:, grid.sampled]
    most = min(min(values.shape[1:]) // _CELLS_PER_COMPONENT, _MAX_COMPONENTS)
    if values.shape[1] < MIN_PERMUTED_CELLS or most == 0:
        return Components()
    usual = min(_USUAL_COMPONENTS, most)
    eigenvalues, loadings = np.linalg.eigh(grid.gram())
    observed, null = _shares(eigenvalues)[:most], _null_spectra(grid)[:, :most]
    if _standard_score(observed[:usual].sum(), null[:, :usual].sum(axis=1)) > _SUSPECTED_SCORE:
        evident = int(np.cumprod(observed > _EVIDENT_RATIO * null.mean(axis=0)).sum())
        return Components(max(evident, usual), evident > 0)
    leading = loadings[:, -usual:].T @ values
    held, whole = ((one[..., 1:] * one[..., :-1]).sum() for one in (leading, values))
    return Components(usual if held < _AFFORDABLE_SHARE * whole else 0)


def find_clusters(grid: Grid, components: int) -> Indices | None:
    """Return each cell's group, if Ward's method finds distinct ones in the leading components."""
    from scipy.cluster.hierarchy import fcluster, linkage
    from scipy.spatial.distance import pdist

    eigenvalues, loadings = np.linalg.eigh(grid.gram())
    scores = (loadings * np.sqrt(np.maximum(eigenvalues, 0)))[:, ::-1]
    for dimensions in range(components, 0, -1):
        points = scores[:, :dimensions]
        codes = fcluster(linkage(points, "ward"), dimensions + 1, "maxclust").astype(np.intp)
        members = _membership(codes)
        means = (members / members.sum(axis=0)).T
        within = np.linalg.norm(points - members @ (members.T @ points), 2)
        spread = within / np.sqrt(len(points) - len(means))
        is_distinct = len(means) > 1 and pdist(means @ points).min() > _MIN_SEPARATION * spread
        if is_distinct and np.bincount(codes)[1:].min() >= _MIN_GROUP_CELLS:
            centres = means @ grid.values[:, grid.sampled]
            distances = grid.is_read @ (centres**2).sum(axis=0).T
            distances -= 2 * (grid.values @ centres.transpose(0, 2, 1)).sum(axis=0)
            return group_codes(distances.argmin(axis=1))
    return None


def remove_components(
    residuals: Floats, cell: Indices, frame: Indices, grid: Grid, count: int
) -> Floats:
    """Return the residuals at [channel, reading] without each channel's leading components."""
    rows = np.cumsum(np.diff(cell, prepend=cell[0]) != 0)
    columns = np.unique(frame, return_inverse=True)[1]
    rest = []
    for channel, binned in zip(residuals, grid.values[:, grid.sampled], strict=True):
        courses = np.empty((columns.max() + 1, count))
        leading = np.linalg.eigh(binned @ binned.T)[1][:, -count:]
        courses[columns] = (binned.T @ leading)[grid.bins]
        rest.append(channel - _low_rank_fit(channel, rows, columns, courses))
    return np.array(rest)


def _low_rank_fit(channel: Floats, rows: Indices, columns: Indices, courses: Floats) -> Floats:
    """Fit loadings times `courses` to the readings present, by alternating least squares."""
    from scipy.sparse import csr_array

    starts = np.flatnonzero(np.diff(rows, prepend=-1, append=-1))
    values, mask = (
        csr_array((one, columns, starts))
        for one in (np.nan_to_num(channel), 1.0 - np.isnan(channel))
    )
    explained = 0.0
    for _ in range(_MAX_ITERATIONS):
        loadings = np.linalg.qr(_regress(values, mask, np.linalg.qr(courses)[0])[0])[0]
        courses, now = _regress(values.T, mask.T, loadings)
        if now - explained <= _TOLERANCE * now:
            break
        explained = now
    return np.asarray(np.einsum("ij,ij->i", loadings[rows], courses[columns]))


def _regress(values: Any, mask: Any, basis: Floats) -> tuple[Floats, float]:
    """Return the coefficients of each sparse row on a basis, and the sum of squares explained."""
    rank = basis.shape[1]
    products = (basis[:, :, None] * basis[:, None, :]).reshape(-1, rank * rank)
    normal, moments = (mask @ products).reshape(-1, rank, rank), values @ basis
    fitted = np.linalg.solve(normal + _RIDGE * np.eye(rank), moments[..., None])[..., 0]
    return fitted, float((fitted * moments).sum())


def _null_spectra(grid: Grid) -> Floats:
    """Return eigenvalues at [surrogate, rank] of cells whose readings are each rotated in time.

    Both channels of a cell turn together, so that their coupling stays.
    """
    values, is_read = grid.values[:, grid.sampled], grid.is_read[grid.sampled]
    rows, columns = np.nonzero(is_read)
    sizes = np.bincount(rows)
    first, size = (np.cumsum(sizes) - sizes)[rows], sizes[rows]
    readings, place = values[:, rows, columns], np.arange(len(rows)) - first
    weights, spectra = is_read / np.maximum(is_read.sum(axis=0), 1), []
    turned = np.zeros_like(values)
    for shifts in np.random.default_rng(0).integers(0, sizes, (_SURROGATES, len(sizes))):
        turned[:, rows, columns] = readings[:, first + (place + shifts[rows]) % size]
        centred = turned - weights * turned.sum(axis=1, keepdims=True)
        spectra.append(_shares(np.linalg.eigvalsh(_gram(centred))))
    return np.array(spectra)


def _gram(values: Floats) -> Floats:
    return np.asarray(values[0] @ values[0].T + values[1] @ values[1].T)


def _shares(eigenvalues: NDArray[np.floating]) -> Floats:
    """Return ascending eigenvalues as shares of their sum, the largest first."""
    return eigenvalues[::-1] / max(float(eigenvalues.sum()), ROUNDING)


def _membership(codes: Indices) -> Floats:
    """Return orthonormal indicators at [cell, group]."""
    members = codes[:, None] == np.unique(codes)
    return np.asarray(members / np.sqrt(members.sum(axis=0)))


def _standard_score(observed: float, null: Floats) -> float:
    return float((observed - null.mean()) / max(null.std(), ROUNDING))
