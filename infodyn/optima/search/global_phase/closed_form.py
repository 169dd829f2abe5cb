"""A fast, less accurate 𝓘(τ), with no matrix exponential.

Apart from its stationary value, any mean C(t) that the circuit propagates is

    C(t) = a₀·m₀ + a₁·m₁ + a₂·m₂,

where m_k = (−d/dt)ᵏ C at t = 0, and a₀ + a₁·s + a₂·s² is the parabola that equals exp(−t·s) at the
three eigenvalues of L that are not 0 (Newton's form of Hermite interpolation). They are the roots
of the characteristic cubic s³ − a·s² + b·s − c, by Cardano's and Viète's formulas.

From a stationary start C is the covariance of x at t with z at 0, which with the fixed laws of x
and z gives their joint law. For other starts it is P(x = + at t) from each of the four states.

The terms cancel in a stiff circuit. So this only ranks circuits, and no answer rests on it.
"""

from typing import NamedTuple

import numpy as np

from infodyn.circuit.forests import characteristic_coefficients, tree_weights
from infodyn.circuit.network import Floats


class ClosedForm(NamedTuple):
    """Circuits given as `rates` of shape (8, ...), with their eigenvalues.

    The eigenvalues are `isolated_root`, and `pair_mean` ± √`pair_discriminant`. `tree_sum` is the
    product of all three, which by the matrix-tree theorem normalizes the stationary state.
    `relaxation` is λ, and `next_relaxation` the next real part above it.
    """

    rates: Floats
    isolated_root: Floats
    pair_mean: Floats
    pair_discriminant: Floats
    pair_product: Floats
    relaxation: Floats
    next_relaxation: Floats
    tree_sum: Floats

    @classmethod
    def of(cls, rates: Floats) -> "ClosedForm":
        """Split each cubic into its most isolated root and a quadratic."""
        a, b, c = characteristic_coefficients(list(rates))
        # With s = a·(1 + y)/3 the cubic is y³ − 3p·y − q.
        p = 1 - 3 * b / (a * a)
        q = 3 * p - 1 + 27 * c / (a * a * a)
        discriminant = 4 * p * p * p - q * q
        radical, size = np.sqrt(np.abs(discriminant)), np.abs(q)
        cardano = np.cbrt((size + radical) / 2)
        viete = 2 * np.sqrt(np.abs(p)) * np.cos(np.arctan2(radical, size) / 3)
        y = np.copysign(np.where(discriminant >= 0, viete, cardano + p / cardano), q)
        isolated = a * (1 + y) / 3
        # Divide the root out from the end at which that loses no digits.
        is_largest = q >= 0
        total = np.where(is_largest, (b - c / isolated) / isolated, a - isolated)
        product = np.where(is_largest, c / isolated, b - isolated * total)
        isolated, mean = c / product, total / 2
        pair_discriminant = mean * mean - product
        larger = mean + np.sqrt(np.abs(pair_discriminant))
        smaller = np.where(pair_discriminant > 0, product / larger, mean)
        slowest = np.minimum(isolated, smaller)
        second = np.maximum(np.minimum(isolated, total - smaller), smaller)
        return cls(rates, isolated, mean, pair_discriminant, product, slowest, second, c)

    def stationary_bits(self, tau: float | Floats) -> Floats:
        """Return 𝓘(tau) from the stationary start."""
        p0, p1, p2, p3 = (weight / self.tree_sum for weight in tree_weights(list(self.rates)))
        covariance = self._propagated(tau, *self._covariance_moments(p0, p1, p2, p3))
        return binary_information(p0 + p1, p2 + p3, p0 + p2, p1 + p3, covariance)

    def output_on(self, tau: float | Floats) -> Floats:
        """Return P(x = + after tau | state), with the state along the first axis."""
        u_m, u_p, d_m, d_p, r_m, r_p, s_m, s_p = self.rates
        w0, w1, w2, w3 = tree_weights(list(self.rates))
        x_off, x_on = (w0 + w1) / self.tree_sum, (w2 + w3) / self.tree_sum
        zeroth = np.stack([-x_on, -x_on, x_off, x_off])
        first = np.stack([-s_m, -r_p, r_m, s_p])
        second = np.stack(
            [
                u_m * (r_p - s_m) - s_m * (s_m + r_m),
                d_m * (s_m - r_p) - r_p * (r_p + s_p),
                u_p * (r_m - s_p) + r_m * (r_m + s_m),
                d_p * (s_p - r_m) + s_p * (s_p + r_p),
            ]
        )
        return np.asarray(np.clip(x_on + self._propagated(tau, zeroth, first, second), 0, 1))

    def _covariance_moments(
        self, p0: Floats, p1: Floats, p2: Floats, p3: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """Return m₀, m₁ and m₂ of the covariance, from the stationary state."""
        u_m, u_p, d_m, d_p, r_m, r_p, s_m, s_p = self.rates
        z_off, z_on = p0 + p2, p1 + p3
        # The stationary law weighted by z − ⟨z⟩, and its net flow along each edge.
        v0, v1, v2, v3 = -z_on * p0, z_off * p1, -z_on * p2, z_off * p3
        f01, f23 = u_m * v0 - d_m * v1, u_p * v2 - d_p * v3
        f20, f31 = r_m * v2 - s_m * v0, s_p * v3 - r_p * v1
        second = r_m * (f23 + f20) - s_m * (f01 - f20) + s_p * (f31 - f23) + r_p * (f01 + f31)
        return p0 * p3 - p1 * p2, f20 + f31, second

    def _propagated(
        self, tau: float | Floats, zeroth: Floats, first: Floats, second: Floats
    ) -> Floats:
        """Return C(tau/λ): the line through the pair of roots, plus a term for the third."""
        t, mean, discriminant = tau / self.relaxation, self.pair_mean, self.pair_discriminant
        half_gap, is_real = np.sqrt(np.abs(discriminant)) + 1e-9 * mean, discriminant > 0
        decay = np.exp(-t * np.where(is_real, self.pair_product / (mean + half_gap), mean))
        half_change, angle = np.expm1(-2 * t * half_gap) / 2, np.where(is_real, 0, t * half_gap)
        at_mean = decay * np.where(is_real, 1 + half_change, np.cos(angle))
        slope = decay * np.where(is_real, half_change, -np.sin(angle)) / half_gap
        distance = self.isolated_root - mean
        residual = np.exp(-t * self.isolated_root) - at_mean - slope * distance
        second_difference = residual / (distance * distance - discriminant)
        linear = at_mean * zeroth + slope * (first - mean * zeroth)
        quadratic = second - 2 * mean * first + self.pair_product * zeroth
        return np.asarray(linear + second_difference * quadratic)


def binary_information(
    x_off: Floats, x_on: Floats, z_off: Floats, z_on: Floats, covariance: Floats
) -> Floats:
    """Return the bits that two binary variables share, from their laws and their covariance."""
    independent = np.stack([x_off * z_off, x_on * z_on, x_off * z_on, x_on * z_off])
    excess = np.stack([covariance, covariance, -covariance, -covariance])
    ratio = np.maximum(excess / independent, 1e-15 - 1)
    nats = ((independent + excess) * np.log1p(ratio) - excess).sum(axis=0)
    return np.asarray(nats / np.log(2))
