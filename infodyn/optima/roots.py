"""Smooth conditions under which every eigenvalue but 0 has a real part of at least 1.

They are the Routh–Hurwitz conditions on the characteristic cubic. Where the wiring makes the cubic
factor, its roots cross instead of merging, and those conditions lose their slope at the crossing.
So the roots that are plain sums of rates are taken out first.
"""

import numpy as np

from infodyn.circuit.classes import closed_classes, unvisited_states
from infodyn.circuit.forests import characteristic_coefficients
from infodyn.circuit.network import RATE_NAMES, SOURCES, TARGETS, Floats, split
from infodyn.optima.space import Flags, Space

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


def conditions(rates: Floats, sums: list[Flags], size: float, margin: float) -> list[Floats]:
    """Return terms of order 1 that must not be negative; `size` is about the sum of the roots."""
    a, b, c = characteristic_coefficients(split(rates))
    known = [rates[:, members].sum(axis=1) for members in sums]
    if not known:
        first, second, third = (a - 3) / size, (b - 2 * a + 3) / size, (c - b + a - 1) / size
        return [first, second, third - margin, first * second - third / size - margin]
    if len(known) == 1:
        total, product = a - known[0], c / known[0]
        return [known[0] - 1, (total - 2) / size, (product - total + 1) / size - margin]
    if len(known) == 2:
        known.append(a - known[0] - known[1])
    return [root - 1 for root in known]
