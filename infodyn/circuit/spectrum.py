"""The eigenvalues of L and the relaxation rate λ, from the characteristic cubic.

A general eigensolver loses half its digits at a double root and two thirds at a triple one, and
that is where the optima lie. All of that loss sits in three polynomials of the rates: the
coefficients p and q of the centred cubic, and its discriminant. They are evaluated in floating
point where that is safe, and in exact integers elsewhere. From them the most isolated root is
well conditioned, and the other two follow from their sum, product and gap.
"""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from infodyn.circuit.classes import relaxes
from infodyn.circuit.forests import (
    Number,
    as_integers,
    characteristic_coefficients,
    scaled_to_fastest,
)
from infodyn.circuit.network import Floats, split

Complexes = NDArray[np.complex128]

# Rounding moves a root by about 1e-16 over the square root of the discriminant, taken relative
# to its own terms. Above this threshold that is under 1e-9 relative.
_SAFE_DISCRIMINANT = 1e-10
# Near a triple root the error is larger by a²/p, so the discriminant is weighed by its square.
_SAFE_NEAR_TRIPLE = 1e-13
_UNDERFLOW_RISK = 1e-100
# Down to this share of the fastest rate, the exact discriminant is within the range of a float.
_MIN_BATCHED_RATE = 1e-28
# The batched path may differ in the last bit, so a hull's circuits are taken one by one.
_MIN_BATCH = 512
_MANTISSA_BITS = 53
# Of a, b, c, p, q and the discriminant, in the rates.
_DEGREES = (1, 2, 3, 2, 3, 6)


def spectrum(rates: Floats, min_batch: int = _MIN_BATCH) -> Complexes:
    """Return the four eigenvalues, sorted by real and then imaginary part. The first is 0.

    If `min_batch` circuits need exact arithmetic, they get it together.
    """
    flat = rates.reshape(-1, 8)
    scaled, unit = scaled_to_fastest(flat)
    a, b, c = characteristic_coefficients(split(scaled))
    p, q, discriminant = _invariants(a, b, c)
    safe = (np.abs(discriminant) > _SAFE_DISCRIMINANT * (a * b) ** 2) & (c > _UNDERFLOW_RISK)
    safe &= np.abs(discriminant) * p * p > _SAFE_NEAR_TRIPLE * (a * a * a * b) ** 2
    values = np.zeros((len(flat), 4), dtype=np.complex128)
    roots = _float_roots(*(part[safe] for part in (a, b, c, p, q, discriminant)))
    values[safe, 1:] = roots * unit[safe, None]
    if np.count_nonzero(~safe) >= min_batch:
        in_batch = ~safe & ((scaled > _MIN_BATCHED_RATE) | (flat == 0)).all(axis=-1)
        values[in_batch, 1:] = _batched_exact_roots(scaled[in_batch]) * unit[in_batch, None]
        safe |= in_batch
    for row in np.flatnonzero(~safe):
        values[row, 1:] = _exact_roots(flat[row])
    return np.sort(values, axis=-1).reshape(*rates.shape[:-1], 4)


def relaxation_rate(rates: Floats) -> Floats:
    """Return λ, the second smallest real part; NaN for a circuit with several closed classes."""
    return np.where(relaxes(rates), spectrum(rates)[..., 1].real, np.nan)


def relative_discriminant(rates: Floats) -> Floats:
    """Return the cubic's discriminant, free of the unit of time. It is 0 where eigenvalues meet."""
    a, b, c = characteristic_coefficients(split(scaled_to_fastest(rates)[0]))
    with np.errstate(all="ignore"):
        return np.asarray(_invariants(a, b, c)[2] / (a * b) ** 2)


def rough_relaxation_rate(rates: Floats) -> Floats:
    """Return λ of circuits (n, 8) in floating point alone, for sifting many of them quickly.

    It is good to 1e-7 at a double root. Next to a triple root it may be far too low.
    """
    scaled, unit = scaled_to_fastest(rates)
    a, b, c = characteristic_coefficients(split(scaled))
    with np.errstate(all="ignore"):
        slowest = _float_roots(a, b, c, *_invariants(a, b, c)).real.min(axis=-1)
    return np.where(c > 0, np.fmin(slowest, a / 3) * unit, np.nan)


def _invariants(a: Number, b: Number, c: Number) -> tuple[Number, Number, Number]:
    """Return p, q with roots x = (a + y)/3 where y³ − 3p y − q = 0, and the discriminant."""
    ab, cube = a * b, a * a * a
    discriminant = ab * ab - 4 * b * b * b + c * (18 * ab - 4 * cube - 27 * c)
    return a * a - 3 * b, 2 * cube - 9 * ab + 27 * c, discriminant


def _isolated_root(p: Floats, q: Floats, discriminant: Floats) -> Floats:
    """Return the real root y that lies farthest from the other two. It has the sign of q."""
    spread = np.sqrt(27 * np.abs(discriminant))
    three_real = 2 * np.sqrt(np.abs(p)) * np.cos(np.arctan2(spread, np.abs(q)) / 3)
    cardano = np.cbrt((np.abs(q) + spread) / 2)
    one_real = cardano + p / np.where(cardano > 0, cardano, 1)
    return np.asarray(np.copysign(np.where(discriminant >= 0, three_real, one_real), q))


def _float_roots(
    a: Floats, b: Floats, c: Floats, p: Floats, q: Floats, discriminant: Floats
) -> Complexes:
    y = _isolated_root(p, q, discriminant)
    lone = (a + y) / 3
    # Deflate from whichever end leaves no cancellation.
    is_fast = y >= 0
    fast = np.where(is_fast, lone, 1)
    total = np.where(is_fast, (b - c / fast) / fast, a - lone)
    product = np.where(is_fast, c / fast, b - lone * total)
    lone = np.where(is_fast, lone, c / product)
    gap = 3 * np.sqrt(np.abs(discriminant)) / np.abs(y * y - p)
    is_real = discriminant >= 0
    upper = np.where(is_real, total + gap, total + 1j * gap) / 2
    lower = np.where(is_real, product / upper.real, upper.conj())
    return np.stack([lone, lower, upper], axis=-1)


def _batched_exact_roots(rates: Floats) -> Complexes:
    """Return `_float_roots` of invariants that are computed in integers, and rounded only once.

    The rates (n, 8) must be scaled to the fastest.
    """
    # Each row's power of two makes whole numbers of all its rates.
    shift = _MANTISSA_BITS - np.frexp(np.where(rates > 0, rates, 1))[1].min(axis=-1)
    integers = np.frompyfunc(int, 1, 1)(np.ldexp(rates.T, shift))
    a, b, c = characteristic_coefficients(list(integers))
    # Integers do not cancel, so these shorter forms of `_invariants` serve.
    thrice_b = 3 * b
    p = a * a - thrice_b
    q = a * (p + p - thrice_b) + 27 * c
    exact = a, b, c, p, q, 4 * p * p * p - q * q
    a, b, c, p, q, discriminant = (
        np.ldexp(part.astype(np.float64), -degree * shift)
        for part, degree in zip(exact, _DEGREES, strict=True)
    )
    discriminant /= 27
    with np.errstate(invalid="ignore", divide="ignore"):
        roots = _float_roots(a, b, c, p, q, discriminant)
    roots[discriminant == 0, 1] = roots[discriminant == 0, 2]
    roots[b == 0] = np.outer(a[b == 0], [1, 0, 0])
    is_triple = (p == 0) & (q == 0)
    roots[is_triple] = a[is_triple, None] / 3
    return roots


def _exact_roots(rates: Floats) -> tuple[complex, complex, complex]:
    """Take the steps of `_float_roots` in rationals, which neither cancel nor underflow."""
    integers, denominator = as_integers(rates)
    a, b, c = characteristic_coefficients(integers)
    p, q, discriminant = _invariants(a, b, c)
    if p == q == 0:
        return (a / (3 * denominator),) * 3
    size = 1 << max(p.bit_length() // 2, q.bit_length() // 3)
    reduced = np.array([p / size**2, q / size**3, discriminant / size**6])
    y = Fraction(float(_isolated_root(*reduced))) * size
    lone = (a + y) / 3
    if y >= 0:
        product = c / lone
        total = (b - product) / lone
    else:
        total = a - lone
        product = b - lone * total
        lone = c / product
    if total == 0:
        return 0, 0, float(lone / denominator)
    relative_gap = 3 * math.sqrt(abs(discriminant) / ((y * y - p) * total) ** 2)
    if discriminant < 0:
        upper = float(total / (2 * denominator)) * complex(1, relative_gap)
        return float(lone / denominator), upper.conjugate(), upper
    high = total * Fraction(1 + relative_gap) / 2
    low = product / high if discriminant else high
    return float(lone / denominator), float(low / denominator), float(high / denominator)
