"""A quick estimate of the bits and the cost of stationary circuits, for sifting very many.

From a stationary start only the covariance of x and z changes with time. It is a sum of three
exponentials, so it follows from the characteristic cubic and three moments, with no propagator.
The terms cancel in a stiff circuit, so no answer rests on these figures.
"""

from typing import NamedTuple

import numpy as np

from infodyn.circuit.forests import characteristic_coefficients, tree_weights
from infodyn.circuit.network import Floats


class Sketch(NamedTuple):
    """Circuits given as `rates` of shape (8, ...), with the cubic's roots `lone` and mid ± √gap.

    `product` is that of the pair, `trees` that of all three, and `crowding` is λ over the next
    real part.
    """

    rates: Floats
    lone: Floats
    mid: Floats
    gap: Floats
    product: Floats
    relaxation: Floats
    crowding: Floats
    trees: Floats

    @classmethod
    def of(cls, rates: Floats) -> "Sketch":
        """Split each cubic into its most isolated root and a quadratic."""
        a, b, c = characteristic_coefficients(list(rates))
        p = 1 - 3 * b / (a * a)
        q = 3 * p - 1 + 27 * c / (a * a * a)
        room = 4 * p * p * p - q * q
        spread, size = np.sqrt(np.abs(room)), np.abs(q)
        cardano = np.cbrt((size + spread) / 2)
        three_real = 2 * np.sqrt(np.abs(p)) * np.cos(np.arctan2(spread, size) / 3)
        lone = a * (1 + np.copysign(np.where(room >= 0, three_real, cardano + p / cardano), q)) / 3
        is_fast = q >= 0
        total = np.where(is_fast, (b - c / lone) / lone, a - lone)
        product = np.where(is_fast, c / lone, b - lone * total)
        lone, mid = c / product, total / 2
        gap = mid * mid - product
        slower = np.where(gap > 0, product / (mid + np.sqrt(np.abs(gap))), mid)
        slowest = np.minimum(lone, slower)
        second = np.maximum(np.minimum(lone, total - slower), slower)
        return cls(rates, lone, mid, gap, product, slowest, slowest / second, c)

    def bits(self, tau: float) -> Floats:
        """Return 𝓘(tau)."""
        u_m, u_p, d_m, d_p, r_m, r_p, s_m, s_p = self.rates
        p0, p1, p2, p3 = (weight / self.trees for weight in tree_weights(list(self.rates)))
        z_off, z_on, x_off, x_on = p0 + p2, p1 + p3, p0 + p1, p2 + p3
        # The net flows along the four edges, of the stationary law weighted by z − ⟨z⟩.
        v0, v1, v2, v3 = -z_on * p0, z_off * p1, -z_on * p2, z_off * p3
        f01, f23 = u_m * v0 - d_m * v1, u_p * v2 - d_p * v3
        f20, f31 = r_m * v2 - s_m * v0, s_p * v3 - r_p * v1
        zeroth, first = p0 * p3 - p1 * p2, f20 + f31
        second = r_m * (f23 + f20) - s_m * (f01 - f20) + s_p * (f31 - f23) + r_p * (f01 + f31)
        # Interpolate exp(−t·root) at the pair of roots, then at the lone one.
        t, root = tau / self.relaxation, np.sqrt(np.abs(self.gap)) + 1e-9 * self.mid
        is_real = self.gap > 0
        decay = np.exp(-t * np.where(is_real, self.product / (self.mid + root), self.mid))
        fall, angle = np.expm1(-2 * t * root) / 2, np.where(is_real, 0, t * root)
        level = decay * np.where(is_real, 1 + fall, np.cos(angle))
        slope = decay * np.where(is_real, fall, -np.sin(angle)) / root
        apart = self.lone - self.mid
        bend = (np.exp(-t * self.lone) - level - slope * apart) / (apart * apart - self.gap)
        covariance = level * zeroth + slope * (first - self.mid * zeroth)
        covariance += bend * (second - 2 * self.mid * first + self.product * zeroth)
        cells = np.stack([x_off * z_off, x_on * z_on, x_off * z_on, x_on * z_off])
        excess = np.stack([covariance, covariance, -covariance, -covariance])
        ratio = np.maximum(excess / cells, 1e-15 - 1)
        return np.asarray(((cells + excess) * np.log1p(ratio) - excess).sum(axis=0) / np.log(2))
