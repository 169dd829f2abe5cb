"""The forward–backward algorithm of a hidden Markov chain (Rabiner, 1989), in parallel blocks.

With M_t = diag(emission_t)·P_t, the likelihood of n frames is 1ᵀ·M_n ⋯ M_1·α_0. Taken frame by
frame, that is n steps of Python. So the frames are cut into 4√n blocks, which take their steps
together: first to multiply up each block's matrices, and, once those products have given every
block the vectors at its two ends, again to fill in the vectors between.
"""

from typing import NamedTuple

import numpy as np

from infodyn.circuit.network import Floats

# It stands for a probability of 0, so that impossible data are merely very unlikely.
_TINY = 1e-300


class Smoothed(NamedTuple):
    """Arrays are at [step within a block, state, block].

    `before` is the law of the previous frame's state given the readings up to it. `after` is scaled
    so that after[i]·M[i, j]·before[j] is the law of both frames' states given all readings, and
    `posterior` is that law of the present state alone.
    """

    log_likelihood: float
    before: Floats
    after: Floats
    posterior: Floats


def block_shape(frames: int) -> tuple[int, int]:
    """Return the steps in a block, and the number of blocks."""
    steps = max(round((frames / 16) ** 0.5), 1)
    return steps, -(-frames // steps)


def forward_backward(matrices: Floats) -> Smoothed:
    """Run both passes over the M_t, which are at [step, later state, earlier state, block]."""
    steps, blocks = len(matrices), matrices.shape[-1]
    products = matrices[0]
    for matrix in matrices[1:]:
        products = _scaled_products(matrix, products)
    entering = _entering_vectors(products)
    leaving = _entering_vectors(products.transpose(1, 0, 2)[..., ::-1])[:, ::-1]

    before, after = np.empty((steps + 1, 4, blocks)), np.empty((steps, 4, blocks))
    totals = np.empty((steps, blocks))
    before[0], after[-1] = entering, leaving
    for step, matrix in enumerate(matrices):
        vector = np.einsum("ijb,jb->ib", matrix, before[step]) + _TINY
        np.divide(vector, vector.sum(axis=0, out=totals[step]), out=before[step + 1])
    for step in range(steps - 1, 0, -1):
        vector = np.einsum("ijb,ib->jb", matrices[step], after[step]) + _TINY
        np.divide(vector, vector.sum(axis=0), out=after[step - 1])
    posterior = before[1:] * after
    overlap = posterior.sum(axis=1, keepdims=True) + _TINY
    posterior /= overlap
    after /= overlap * totals[:, None] + _TINY
    return Smoothed(float(np.log(totals).sum()), before[:-1], after, posterior)


def _scaled_products(later: Floats, earlier: Floats) -> Floats:
    """Multiply matrices at [row, column, block], and scale each product to a sum of 1."""
    products: Floats = np.einsum("ijb,jkb->ikb", later, earlier)
    products *= 1 / (products.reshape(16, -1).sum(axis=0) + _TINY)
    return products


def _entering_vectors(matrices: Floats) -> Floats:
    """Return what the matrices of all earlier blocks make of a uniform vector, at [state, block].

    Their products are found by a parallel prefix scan, which doubles its reach in each round.
    """
    prefixes, reach = np.add(matrices, _TINY, order="C"), 1
    while reach < prefixes.shape[-1]:
        prefixes[..., reach:] = _scaled_products(prefixes[..., reach:], prefixes[..., :-reach])
        prefixes += _TINY
        reach *= 2
    vectors = np.column_stack([np.ones(4), prefixes[..., :-1].sum(axis=1)])
    return np.asarray(vectors / vectors.sum(axis=0))
