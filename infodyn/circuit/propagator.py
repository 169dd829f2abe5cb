"""exp(−tL) by uniformization and squaring.

Every term is non-negative, so small probabilities keep their relative accuracy, and a defective
L needs no special case. Columns are renormalized at each squaring, which stops rounding errors
from doubling with it.
"""

import numpy as np

from infodyn.circuit.forests import scaled_to_fastest
from infodyn.circuit.network import Floats, generator

# The series is summed for at most 1/4 expected jumps, where 14 terms reach double precision
# even in an entry that needs three jumps.
_STEP_EXPONENT = -2
_TERMS = 14
_IDENTITY = np.eye(4)
_ONES = np.ones((4, 4))


def propagator(rates: Floats, t: Floats) -> Floats:
    """Return P(state i at t | state j at 0) at [..., i, j]. `t` broadcasts against the circuits."""
    scaled, unit = scaled_to_fastest(rates)
    matrix = generator(scaled)
    fastest_exit = np.diagonal(matrix, axis1=-2, axis2=-1).max(axis=-1)
    # This is t·unit, which itself may overflow.
    mantissa, exponent = np.frexp(t)
    exponent = np.where(mantissa > 0, exponent + np.frexp(unit)[1] - 1, 0)
    squarings = np.maximum(exponent + np.frexp(fastest_exit)[1] - _STEP_EXPONENT, 0)
    step = np.ldexp(mantissa, exponent - squarings)
    jumps = (fastest_exit[..., None, None] * _IDENTITY - matrix) * step[..., None, None]
    result = _normalize(_exponential_series(jumps.reshape(-1, 4, 4)))
    remaining = np.reshape(squarings, -1)
    shared = remaining.min() if remaining.size else 0
    for _ in range(shared):
        result = _normalize(result @ result)
    for done in range(shared, remaining.max(initial=0)):
        rows = np.flatnonzero(remaining > done)
        part = result[rows]
        result[rows] = _normalize(part @ part)
    return result.reshape(jumps.shape)


def _exponential_series(matrix: Floats) -> Floats:
    total = _IDENTITY + matrix / _TERMS
    for order in range(_TERMS - 1, 0, -1):
        total = matrix @ total
        total /= order
        total += _IDENTITY
    return total


def _normalize(matrix: Floats) -> Floats:
    return matrix / (_ONES @ matrix)  # The quickest way to the column sums, in every row.
