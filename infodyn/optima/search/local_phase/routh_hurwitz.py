"""Smooth conditions under which every eigenvalue but 0 has a real part of at least 1.

Those eigenvalues are the roots of s³ − a·s² + b·s − c. Putting s = 1 − y gives

    y³ + a₁·y² + a₂·y + a₃,  with  a₁ = a − 3,  a₂ = b − 2a + 3,  a₃ = c − b + a − 1.

By the Routh–Hurwitz criterion no root y has a positive real part if

    a₁ ≥ 0,  a₂ ≥ 0,  a₃ ≥ 0  and  a₁·a₂ ≥ a₃.

Where the wiring makes the cubic factor, its roots cross instead of merging, and these conditions
have no gradient at the crossing. So the roots that are plain sums of rates are divided out first,
and the criterion is applied to what remains.
"""

import numpy as np

from infodyn.circuit.classes import closed_classes, unvisited_states
from infodyn.circuit.forests import characteristic_coefficients
from infodyn.circuit.network import RATE_NAMES, SOURCES, TARGETS, Floats, split
from infodyn.optima.search.space import Flags, Space

_U_M, _U_P, _D_M, _D_P = (RATE_NAMES.index(name) for name in ("u_m", "u_p", "d_m", "d_p"))


def roots_from_zeros(rates: Floats) -> list[Flags]:
    """Return the sets of rates whose sum is an eigenvalue while the zeros of `rates` stay 0."""
    closed = closed_classes(rates)[0]
    sums = [np.isin(SOURCES, closed)] if len(closed) == 2 else []
    for state in set(range(4)) - set(closed):
        successors = np.bincount(TARGETS[(state == SOURCES) & (rates > 0)], minlength=4)
        if state in unvisited_states(rates, successors.astype(np.float64)):
            sums.append(np.equal(SOURCES, state))
    return sums


def roots_from_ties(space: Space) -> list[Flags]:
    """Return the set u, d if z ignores x throughout the space: then u + d is an eigenvalue."""
    identity = np.where(space.low == space.high, -1 - space.low, space.leader)
    if identity[_U_M] == identity[_U_P] and identity[_D_M] == identity[_D_P]:
        return [np.isin(np.arange(8), (_U_M, _D_M))]
    return []


def conditions(
    rates: Floats, known_roots: list[Flags], root_scale: float, margin: float
) -> list[Floats]:
    """Return terms that must not be negative; dividing by `root_scale` makes them of order 1."""
    a, b, c = characteristic_coefficients(split(rates))
    known = [rates[:, members].sum(axis=1) for members in known_roots]
    if not known:
        a1, a2, a3 = (term / root_scale for term in (a - 3, b - 2 * a + 3, c - b + a - 1))
        return [a1, a2, a3 - margin, a1 * a2 - a3 / root_scale - margin]
    if len(known) == 1:
        total, product = a - known[0], c / known[0]
        return [known[0] - 1, (total - 2) / root_scale, (product - total + 1) / root_scale - margin]
    if len(known) == 2:
        known.append(a - known[0] - known[1])
    return [root - 1 for root in known]
