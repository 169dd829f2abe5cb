"""An oracle in exact fractions and mpmath, which shares no code or method with the library.

Rates are a dict by name, in which a missing rate is 0. A `p0` of None is the stationary start.
Results are rounded to floats at the very end; one that is undefined raises `Undefined`.
"""

import math
from fractions import Fraction

import mpmath
import numpy as np

DIGITS = 80
ARROWS = {
    "u_m": (0, 1),
    "u_p": (2, 3),
    "d_m": (1, 0),
    "d_p": (3, 2),
    "r_m": (2, 0),
    "r_p": (1, 3),
    "s_m": (0, 2),
    "s_p": (3, 1),
}


class Undefined(ArithmeticError):
    """The eigenvalue 0 is not simple."""


def information(rates, t, p0=None):
    """Return I(t) in bits."""
    with _precision(rates):
        return _information(rates, mpmath.mpf(float(t)), p0)


def rescaled_information(rates, tau, p0=None):
    """Return I(τ/λ) in bits."""
    with _precision(rates):
        return _information(rates, float(tau) / _relaxation_rate(rates), p0)


def relaxation_rate(rates):
    """Return the second smallest real part among the eigenvalues of L."""
    return float(_relaxation_rate(rates))


def stationary(rates):
    """Return the four stationary probabilities."""
    return [float(probability) for probability in _stationary(rates)]


def _precision(rates, factor=1):
    """Add to `DIGITS` as many digits as a product of three small rates can cancel."""
    slowest = min((rate for rate in rates.values() if rate > 0), default=1)
    return mpmath.workdps(factor * DIGITS + 3 * math.ceil(abs(math.log10(slowest))))


def _real(fraction):
    return mpmath.mpf(fraction.numerator) / fraction.denominator


def _generator(rates):
    matrix = np.full((4, 4), Fraction(0))
    for name, rate in rates.items():
        source, target = ARROWS[name]
        matrix[source, source] += Fraction(float(rate))
        matrix[target, source] -= Fraction(float(rate))
    return matrix


def _cubic_and_adjugate(rates):
    """Return det(x − L)/x = x³ + b x² + c x + d, and L's adjugate up to sign (Faddeev's method)."""
    matrix, identity = _generator(rates), np.eye(4, dtype=object)
    term, coefficients = identity, []
    for order in (1, 2, 3):
        product = matrix @ term
        coefficients.append(-product.trace() / order)
        term = product + coefficients[-1] * identity
    if coefficients[-1] == 0:
        raise Undefined(f"{rates} has several closed classes")
    return coefficients, term


def _stationary(rates):
    null_vector = _cubic_and_adjugate(rates)[1][:, 0]
    return null_vector / null_vector.sum()


def _relaxation_rate(rates):
    """Solve the cubic by Cardano's formula, with digits to spare for a triple root."""
    b, c, d = _cubic_and_adjugate(rates)[0]
    first, second = b * b - 3 * c, 2 * b**3 - 9 * b * c + 27 * d
    with _precision(rates, factor=3):
        if first == second == 0:
            return _real(-b / 3)
        root = mpmath.sqrt(_real(second**2 - 4 * first**3))
        cube = (_real(second) + (root if second >= 0 else -root)) / 2
        branches = [mpmath.root(cube, 3, k) for k in range(3)]
        return min(mpmath.re(-(_real(b) + w + _real(first) / w) / 3) for w in branches)


def _information(rates, t, p0):
    weights = _stationary(rates) if p0 is None else [Fraction(float(p)) for p in p0]
    start = [_real(weight / sum(weights)) for weight in weights]
    matrix = mpmath.matrix([[_real(entry) for entry in row] for row in _generator(rates)])
    transition = mpmath.expm(-t * matrix)
    joint = [[0, 0], [0, 0]]
    for later in range(4):
        for earlier in range(4):
            joint[later // 2][earlier % 2] += transition[later, earlier] * start[earlier]
    bits = sum(
        joint[x][z] * mpmath.log(joint[x][z] / (sum(joint[x]) * (joint[0][z] + joint[1][z])), 2)
        for x in range(2)
        for z in range(2)
        if joint[x][z] > 0
    )
    return float(bits)
