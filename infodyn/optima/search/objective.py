"""The penalized objective of the evolution strategies, and a fast closed form of 𝓘(τ).

A point holds the logarithms of the rates that can move. It is first repaired: clipped to the
bounds, and its affinity lowered to what the budget allows. The fitness of the repaired circuit is

    ln(I/(1 − I))                                    the bits I, as log odds
    − a·(1 + τ)·ln⁺(dissipation/budget)              what the repair left of the excess
    − ln⁺(floor/λ)                                   how far λ is under its floor
    − b·(squared distance that the repair moved it)  so that a run stays near the feasible set
    + w₂·ln(λ/λ₂) + w₃·ln(λ/Σ rates)                 bonuses for a double and a triple eigenvalue

where ln⁺ is the positive part of ln, λ₂ is the next real part above λ, and the sum of the rates is
the sum of the eigenvalues. As log odds, maxima differ about as much near 1 bit as near 0. The
bits fall exponentially with τ, so the longer the delay, the more a broken budget can gain.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from infodyn.circuit.capacity import OFF_STATES, ON_STATES, best_input
from infodyn.circuit.checkpoints import checkpoint
from infodyn.circuit.forests import characteristic_coefficients, tree_weights
from infodyn.circuit.network import Floats
from infodyn.optima.search.feasible_set import (
    EQUILIBRIUM_BELOW,
    Flags,
    Indices,
    open_rates_without_current,
    power_signs,
)
from infodyn.optima.search.problem import Problem, repair_budget_approximately

# a and b. Too small, and the fittest circuits break the constraints; too large, and runs stay away
# from the constraints, on which most optima lie.
_BUDGET_PENALTY = 1.5
_REPAIR_PENALTY = 0.03
# Runs aim this far above the floor, so that the exact λ of their circuits is not under it.
FLOOR_MARGIN = 1.01

# Beyond this ratio the propagator takes over. Only bounds that span many decades lead there. A
# larger value saves time on those, and lets the search climb rounding error.
_MAX_STIFFNESS = 1e10


@dataclass(frozen=True, eq=False)
class PenalizedObjective:
    """The fitness function of a batch of runs. Points are (free rates, runs, population).

    Each run has its own `tau` and `budget`, both (runs, 1), and its own `start_pair`. `is_open`
    (8, runs, 1) is false for the rates that it holds at 0. `budget` is None if there is none, or
    if those zeros already meet it.
    """

    problem: Problem
    tau: Floats
    budget: Floats | None
    is_open: Flags
    start_pair: Indices

    @classmethod
    def of(cls, problems: Sequence[Problem], rng: np.random.Generator) -> "PenalizedObjective":
        """Build one run per problem. They may differ in τ and in the size of their budgets.

        The choices of zeros and of start states are dealt out evenly: each has maxima of its own.
        """
        choices = _choices_of_open_rates(problems[0])
        is_open = choices[rng.permutation(len(problems)) % len(choices)]
        return cls._from_choices(
            problems, is_open, rng.permutation(len(problems)) % len(OFF_STATES)
        )

    @classmethod
    def from_circuits(cls, problems: Sequence[Problem], circuits: Floats) -> "PenalizedObjective":
        """Build one run per problem, with the zeros and start that suit its circuit."""
        choices = _choices_of_open_rates(problems[0])
        is_open = choices[(circuits @ ~choices.T).argmin(axis=1)]
        delays = np.array([problem.tau for problem in problems])
        return cls._from_choices(problems, is_open, problems[0].best_pairs(circuits, delays))

    @classmethod
    def _from_choices(
        cls, problems: Sequence[Problem], is_open: Flags, start_pair: Indices
    ) -> "PenalizedObjective":
        tau, budget = np.array([[problem.tau] for problem in problems]), None
        if problems[0].constraints.max_dissipation is not None and is_open.all():
            budgets = [[problem.constraints.max_dissipation] for problem in problems]
            budget = np.maximum(np.array(budgets), EQUILIBRIUM_BELOW)
        return cls(problems[0], tau, budget, is_open.T[..., None], start_pair)

    def for_population(self, problems: Sequence[Problem]) -> "PenalizedObjective":
        """Keep each run's choices, but give the members of its population these problems."""
        other = self._from_choices(problems, self.is_open[..., 0].T, self.start_pair)
        return replace(
            other, tau=other.tau.T, budget=None if other.budget is None else other.budget.T
        )

    def take(self, rows: Indices) -> "PenalizedObjective":
        """Return the objective of the runs `rows`."""
        budget = None if self.budget is None else self.budget[rows]
        is_open, start_pair = self.is_open[:, rows], self.start_pair[rows]
        return PenalizedObjective(self.problem, self.tau[rows], budget, is_open, start_pair)

    def concatenate(self, other: "PenalizedObjective") -> "PenalizedObjective":
        """Return the objective of these runs, followed by the other's."""
        return PenalizedObjective(
            self.problem,
            np.vstack([self.tau, other.tau]),
            None
            if self.budget is None or other.budget is None
            else np.vstack([self.budget, other.budget]),
            np.hstack([self.is_open, other.is_open]),
            np.hstack([self.start_pair, other.start_pair]),
        )

    def log_rates(self, rates: Floats) -> Floats:
        """Return the logarithms of rates, with a finite one for 0."""
        return np.log(np.where(rates > 0, rates, self.problem.negligible_rate))

    @cached_property
    def log_bounds(self) -> Floats:
        """The lowest and the highest logarithms of all eight rates, of shape (2, 8, 1, 1)."""
        space = self.problem.space
        return self.log_rates(np.stack([space.low, space.high]))[..., None, None]

    def evaluate(
        self, points: Floats, modifications: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """Return the repaired circuits and their fitness.

        `modifications` has a row for each run: w₂, w₃ and the logarithm of a factor on the budget.
        """
        problem, budget, (low, high) = self.problem, self.budget, self.log_bounds
        checkpoint()
        drawn = np.where(self._is_free, points[self._coordinate], high)
        repaired = clipped = np.minimum(np.maximum(drawn, low), high)
        penalty = _REPAIR_PENALTY * ((drawn - clipped) ** 2).sum(axis=0)
        if budget is not None:
            budget = budget if modifications is None else budget * np.exp(modifications[:, 2:3])
            allowed = budget / _conductance(ClosedForm.of(np.exp(clipped)), clipped)
            repaired = repair_budget_approximately(clipped, self.log_bounds, self._powers, allowed)
        circuits = ClosedForm.of(np.exp(repaired) * self.is_open)
        if budget is not None:
            affinity = (self._powers * repaired).sum(axis=0)
            dissipation = 2 * affinity * np.sinh(affinity / 2) * _conductance(circuits, repaired)
            penalty += (
                _BUDGET_PENALTY * (1 + self.tau) * np.log(np.maximum(dissipation / budget, 1))
            )
            penalty += _REPAIR_PENALTY * ((clipped - repaired) ** 2).sum(axis=0)
        penalty += np.log(np.maximum(FLOOR_MARGIN * problem.floor / circuits.relaxation, 1))
        # A circuit that carries nothing must still rank by its penalty.
        bits = np.fmax(_fast_bits(problem, circuits, self.tau, self.start_pair), 1e-30)
        fitness = np.log(bits / (1 - bits)) - penalty
        if modifications is not None:
            double, triple = modifications[:, :1], modifications[:, 1:2]
            fitness += double * np.log(circuits.relaxation / circuits.next_relaxation)
            fitness += triple * np.log(circuits.relaxation / circuits.rates.sum(axis=0))
        return circuits.rates, np.where(np.isfinite(fitness), fitness, -np.inf)

    @cached_property
    def _is_free(self) -> Flags:
        space = self.problem.space
        return np.asarray(space.low < space.high)[:, None, None]

    @cached_property
    def _coordinate(self) -> Indices:
        """For each rate that can move, the entry of a point that holds it."""
        space = self.problem.space
        return np.asarray((space.leader[:, None] == space.free).argmax(axis=1))

    @cached_property
    def _powers(self) -> Floats:
        return power_signs(self.problem.space)[:, None, None]


class ClosedForm(NamedTuple):
    """A fast, approximate 𝓘(τ) with no matrix exponential, for `rates` of shape (8, ...).

    The eigenvalues are `isolated_root`, and `pair_mean` ± √`pair_discriminant`. `tree_sum` is the
    product of all three, which by the matrix-tree theorem normalizes the stationary state.
    `relaxation` is λ, and `next_relaxation` the next real part above it.

    Apart from its stationary value, any mean C(t) that the circuit propagates is

        C(t) = a₀·m₀ + a₁·m₁ + a₂·m₂,

    where m_k = (−d/dt)ᵏ C at t = 0, and a₀ + a₁·s + a₂·s² is the parabola that equals exp(−t·s) at
    the three eigenvalues of L that are not 0 (Newton's form of Hermite interpolation). They are the
    roots of the characteristic cubic s³ − a·s² + b·s − c, by Cardano's and Viète's formulas.

    From a stationary start C is the covariance of x at t with z at 0, which with the fixed laws of
    x and z gives their joint law. For other starts it is P(x = + at t) from each of the four
    states.

    The terms cancel in a stiff circuit. So this only ranks circuits, and no answer rests on it.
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
        covariance = self._propagate(tau, *self._covariance_moments(p0, p1, p2, p3))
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
        return np.asarray(np.clip(x_on + self._propagate(tau, zeroth, first, second), 0, 1))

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

    def _propagate(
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


def _conductance(circuits: ClosedForm, log_rates: Floats) -> Floats:
    """Return G in dissipation = G·2A·sinh(A/2), where A is the affinity."""
    mean_product = np.exp(log_rates.sum(axis=0) / 2)
    return np.asarray(mean_product / (circuits.tree_sum * circuits.relaxation))


def _choices_of_open_rates(problem: Problem) -> Flags:
    """Return which rates may be above 0, at [choice, rate]. Only a budget can leave a choice."""
    is_open = problem.space.high > 0
    if problem.constraints.max_dissipation is None or is_open.all():
        return is_open[None]
    return open_rates_without_current(problem.space)


def _fast_bits(problem: Problem, circuits: ClosedForm, tau: Floats, start_pair: Indices) -> Floats:
    """Return the bits of circuits (8, runs, population) at the delays `tau` (runs, 1).

    It is the closed form wherever that is accurate, which is about 15 times as fast as the
    propagator. Its error is about 1e-16 times the sum of the rates over λ₂, the next real part
    above λ.
    """
    if not problem.model.free_start:
        bits = circuits.stationary_bits(tau)
    elif problem.constraints.p0 is None:
        bits = _bits_from_pair(circuits.output_on(tau), start_pair, problem.constraints.input_prior)
    else:
        bits = _bits_from_known_start(circuits.output_on(tau), np.array(problem.constraints.p0))
    is_stiff = circuits.rates.sum(axis=0) > _MAX_STIFFNESS * circuits.next_relaxation
    if is_stiff.any():
        bits[is_stiff] = np.nan
        usable = is_stiff & (circuits.relaxation >= problem.floor)
        delay = (tau / circuits.relaxation)[usable]
        bits[usable] = problem.start_and_bits(circuits.rates[:, usable].T, delay)[1]
    return bits


def _bits_from_known_start(output_on: Floats, start: Floats) -> Floats:
    z_off, z_on = start[0] + start[2], start[1] + start[3]
    x_on = np.tensordot(start, output_on, 1)
    covariance = np.tensordot(start * [-z_on, z_off, -z_on, z_off], output_on, 1)
    return binary_information(1 - x_on, x_on, z_off, z_on, covariance)


def _bits_from_pair(output_on: Floats, start_pair: Indices, input_prior: float | None) -> Floats:
    runs = np.arange(len(start_pair))
    given_off, given_on = (
        output_on[states[start_pair], runs] for states in (OFF_STATES, ON_STATES)
    )
    if input_prior is None:
        z_on = best_input(*(np.stack([1 - on, on], axis=-2) for on in (given_off, given_on)))
    else:
        z_on = np.full_like(given_on, input_prior)
    gap = given_on - given_off
    x_on = given_off + z_on * gap
    return binary_information(1 - x_on, x_on, 1 - z_on, z_on, z_on * (1 - z_on) * gap)


def binary_information(
    x_off: Floats, x_on: Floats, z_off: Floats, z_on: Floats, covariance: Floats
) -> Floats:
    """Return the bits that two binary variables share, from their laws and their covariance."""
    independent = np.stack([x_off * z_off, x_on * z_on, x_off * z_on, x_on * z_off])
    excess = np.stack([covariance, covariance, -covariance, -covariance])
    ratio = np.maximum(excess / independent, 1e-15 - 1)
    nats = ((independent + excess) * np.log1p(ratio) - excess).sum(axis=0)
    return np.asarray(nats / np.log(2))
