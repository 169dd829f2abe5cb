"""Sums over the spanning trees and forests of the network (the matrix-tree theorem).

They give the stationary state and the characteristic polynomial with no subtraction, so both keep
their relative accuracy however stiff the rates. The functions take the eight rates as separate
values, which may be arrays or exact integers.
"""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from infodyn.circuit.network import Floats

Number = TypeVar("Number", int, Floats)


def tree_weights(rates: Sequence[Number]) -> tuple[Number, Number, Number, Number]:
    """Return, for each state, the total weight of the spanning trees that point to it."""
    u_m, u_p, d_m, d_p, r_m, r_p, s_m, s_p = rates
    return (
        d_p * r_m * (r_p + d_m) + s_p * d_m * (r_m + u_p),
        r_m * u_m * (d_p + s_p) + u_p * s_p * (u_m + s_m),
        r_p * d_p * (u_m + s_m) + d_m * s_m * (d_p + s_p),
        u_m * r_p * (r_m + u_p) + s_m * u_p * (r_p + d_m),
    )


def characteristic_coefficients(rates: Sequence[Number]) -> tuple[Number, Number, Number]:
    """Return a, b, c with det(x − L) = x·(x³ − a x² + b x − c)."""
    u_m, u_p, d_m, d_p, r_m, r_p, s_m, s_p = rates
    exit0, exit1, exit2, exit3 = u_m + s_m, d_m + r_p, u_p + r_m, d_p + s_p
    pairs = (
        exit0 * exit3
        + exit1 * exit2
        + (u_m * r_p + s_m * exit1)
        + (s_m * u_p + u_m * exit2)
        + (r_p * d_p + d_m * exit3)
        + (u_p * s_p + r_m * exit3)
    )
    to0, to1, to2, to3 = tree_weights(rates)
    return exit0 + exit1 + exit2 + exit3, pairs, to0 + to1 + to2 + to3


def as_integers(rates: Floats) -> tuple[list[int], int]:
    """Return one circuit's rates exactly, as eight numerators and their common denominator."""
    ratios = [rate.as_integer_ratio() for rate in rates.tolist()]
    common = max(denominator for _, denominator in ratios)
    return [numerator * (common // denominator) for numerator, denominator in ratios], common


def sped_up(rates: Floats) -> Floats:
    """Return `scaled_to_fastest` of slow circuits. Slowing a fast one could round a rate to 0."""
    return np.maximum(rates, scaled_to_fastest(rates)[0])


def scaled_to_fastest(rates: Floats) -> tuple[Floats, Floats]:
    """Return the rates times a power of two that brings the largest near 1, and its inverse."""
    _, exponent = np.frexp(rates.max(axis=-1))
    return np.ldexp(rates, 1 - exponent[..., None]), np.asarray(np.ldexp(0.5, exponent))
