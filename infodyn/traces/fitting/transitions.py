"""exp(−ΔL) for the gap Δ before each frame, and the way back from its gradient to the rates'.

The exponential is computed at a few nodes. Where there are few distinct gaps, those are the nodes.
Otherwise each octave of Δ has 14 Chebyshev nodes, and interpolation between them is good to 1e-9
for any rates, since a mode that varies quickly within an octave has already decayed there.
"""

import numpy as np
from scipy.linalg import expm
from scipy.sparse import csr_array

from infodyn.circuit.network import SOURCES, TARGETS, Floats, generator
from infodyn.circuit.propagator import propagator

_MAX_EXACT_GAPS, _NODES_AN_OCTAVE = 64, 14
# Gaps that agree to so many decimals of a frame differ only by the rounding of their times.
_GAP_DECIMALS = 9
# The Chebyshev nodes of the octave from 1 to 2.
_OCTAVE = 1.5 + np.cos(np.pi * (np.arange(_NODES_AN_OCTAVE) + 0.5) / _NODES_AN_OCTAVE) / 2


class Transitions:
    """Gap i has the matrix Σ weights[i, n]·exp(−nodes[n]·L). A gap that is NaN has zeros."""

    def __init__(self, gaps: Floats) -> None:
        rows = np.flatnonzero(~np.isnan(gaps))
        known = np.maximum(gaps[rows].round(_GAP_DECIMALS), 10.0**-_GAP_DECIMALS)
        self.nodes, columns = np.unique(known, return_inverse=True)
        weights = np.ones(len(rows))
        if len(self.nodes) > _MAX_EXACT_GAPS:
            mantissas, exponents = np.frexp(known)
            octaves, octave = np.unique(exponents, return_inverse=True)
            self.nodes = np.ldexp(_OCTAVE, octaves[:, None] - 1).ravel()
            weights = _lagrange_weights(2 * mantissas).ravel()
            columns = (_NODES_AN_OCTAVE * octave[:, None] + np.arange(_NODES_AN_OCTAVE)).ravel()
            rows = rows.repeat(_NODES_AN_OCTAVE)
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
    at_points, at_nodes = (chebyshev(2 * x - 3, _NODES_AN_OCTAVE - 1) for x in (points, _OCTAVE))
    return np.asarray(at_points @ np.linalg.inv(at_nodes))
