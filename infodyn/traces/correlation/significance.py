"""Whether the channels move together at any lag, and whether conditions differ in that."""

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.traces.cell_blocks import Block
from infodyn.traces.correlation.lagged import Sums
from infodyn.traces.data import Indices
from infodyn.traces.unrelated import permutations, sums_and_counts

_ROUNDING = 1e-9


def p_of_coupling(blocks: list[Block], lags: Indices, rng: np.random.Generator) -> float:
    """Compare the strongest lag with the same of unrelated channels."""
    sums, counts = sums_and_counts(blocks, lags, rng)
    return _p_value(abs(sums / np.sqrt(np.maximum(counts, 1))).max(axis=0))


def p_of_difference(conditions: list[Sums], rng: np.random.Generator) -> float:
    """Compare how far the conditions' curves lie apart with the same for cells dealt at random."""
    products, weights = np.concatenate([_in_own_units(sums) for sums in conditions], axis=1)
    terms = np.hstack([products, weights, products**2, products * weights, weights**2])
    sizes = np.array([len(sums.zx) for sums in conditions])
    firsts, statistics = np.cumsum(sizes) - sizes, []
    for draw, order in enumerate(permutations(len(terms), rng)):
        p, w, pp, pw, ww = np.hsplit(np.add.reduceat(terms[order], firsts), 5)
        w = np.maximum(w, _ROUNDING)
        r = p / w
        # Each condition's own variance counts, since its cells may differ more than others do.
        precision = w**2 / np.maximum(pp - 2 * r * pw + r**2 * ww, _ROUNDING)
        # The cells of a true condition also share its time course, which costs them one cell more.
        precision *= (1 - (1 if draw else 2) / sizes)[:, None]
        common = (precision * r).sum(axis=0) / precision.sum(axis=0)
        statistics.append((precision * (r - common) ** 2).sum(axis=0).max())
    return _p_value(np.array(statistics))


def _in_own_units(sums: Sums) -> Floats:
    """Return each cell's share of its condition's r as a numerator and a denominator."""
    count = np.maximum(sums.pairs.sum(axis=0), 1)
    z, x = (np.maximum(squares.sum(axis=0) / count, _ROUNDING) for squares in (sums.zz, sums.xx))
    return np.stack([sums.zx / np.sqrt(z * x), (sums.zz / z + sums.xx / x) / 2])


def _p_value(statistics: Floats) -> float:
    """The first is that of the data."""
    return float((statistics >= statistics[0] - _ROUNDING).mean())
