"""The matrix adaptation evolution strategy (MA-ES; Beyer and Sendhoff, 2017), many runs at once.

It needs no gradient, so a cusp does not stop it, and it learns the shape of a narrow ridge. In each
generation a run draws a population as mean + z·M, with z standard normal in n dimensions. It sorts
the z by fitness, and with the weights w of their ranks sets

    step = Σ max(w_i, 0)·z_i
    mean ← mean + step·M
    path ← (1 − c_s)·path + √(μ_eff·c_s·(2 − c_s))·step
    M    ← [1 + c_1·(pathᵀ·path − 1) + c_w·Σ w_i·z_iᵀ·z_i]·M·exp(c_s/2·(|path|²/n − 1)).

Runs exchange nothing. They share NumPy's calls, which cost more than their arithmetic.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.optima.search.space import Indices

# Maps points (n, runs, population) to their circuits (8, runs, population) and fitness.
Evaluate = Callable[[Floats], tuple[Floats, Floats]]

# A larger population estimates each step better, and leaves time for fewer runs.
POPULATION = 16

# The better half of a population has positive weights that sum to 1, the worse half negative ones.
_LOG_RANKS = np.log((POPULATION + 1) / 2 / np.arange(1, POPULATION + 1))
_WEIGHTS = _LOG_RANKS / np.where(
    _LOG_RANKS > 0, _LOG_RANKS[_LOG_RANKS > 0].sum(), -_LOG_RANKS[_LOG_RANKS < 0].sum()
)
_PARENT_WEIGHTS = np.maximum(_WEIGHTS, 0)
_EFFECTIVE_PARENTS = 1 / (_PARENT_WEIGHTS @ _PARENT_WEIGHTS)
# c_s, c_1 and c_w. Faster learning follows a curved ridge sooner, and makes M noisier.
_PATH_LEARNING_RATE, _RANK_ONE_LEARNING_RATE, _RANK_MU_LEARNING_RATE = 0.38, 0.018, 0.05
_PATH_GAIN = np.sqrt(_EFFECTIVE_PARENTS * _PATH_LEARNING_RATE * (2 - _PATH_LEARNING_RATE))
# The logarithm of the most that M may grow in a generation; it keeps a run from diverging.
_MAX_LOG_GROWTH = 0.5


@dataclass
class Runs:
    """One row a run.

    `rates` is the best circuit of its latest generation, and `fitness` that circuit's. `spread` is
    its lead over the upper quartile of the generation, which falls to 0 as the run converges.
    """

    mean: Floats
    matrix: Floats
    path: Floats
    rates: Floats
    fitness: Floats
    spread: Floats

    @classmethod
    def starting_at(cls, mean: Floats, step: float | Floats) -> "Runs":
        """Start a run at each row of `mean`, with `step` as the standard deviations."""
        count, size = mean.shape
        matrix = np.tile(step * np.eye(size), (count, 1, 1))
        return cls(
            mean, matrix, 0 * mean, np.zeros((count, 8)), np.full(count, -np.inf), np.zeros(count)
        )

    def take(self, rows: Indices) -> "Runs":
        """Return those runs alone."""
        return Runs(*(getattr(self, field.name)[rows] for field in fields(self)))

    def joined(self, other: "Runs") -> "Runs":
        """Return these runs, followed by the other's."""
        names = (field.name for field in fields(self))
        return Runs(
            *(np.concatenate([getattr(self, name), getattr(other, name)]) for name in names)
        )

    def advance(self, evaluate: Evaluate, rng: np.random.Generator) -> None:
        """Take every run through one generation."""
        count, size = self.mean.shape
        rows, identity = np.arange(count), np.eye(size)
        normal = rng.standard_normal((count, POPULATION, size))
        rates, fitness = evaluate((self.mean[:, None] + normal @ self.matrix).transpose(2, 0, 1))
        order = np.argsort(-fitness, axis=1, kind="stable")
        self.rates, self.fitness = rates[:, rows, order[:, 0]].T, fitness[rows, order[:, 0]]
        quartile = fitness[rows, order[:, POPULATION // 4]]
        self.spread = np.where(np.isfinite(quartile), self.fitness - quartile, 0)
        normal = normal[rows[:, None], order]
        step = _PARENT_WEIGHTS @ normal
        self.mean = self.mean + (step[:, None] @ self.matrix)[:, 0]
        path = self.path = (1 - _PATH_LEARNING_RATE) * self.path + _PATH_GAIN * step
        update = identity + _RANK_ONE_LEARNING_RATE * (path[:, :, None] * path[:, None] - identity)
        update += _RANK_MU_LEARNING_RATE * (normal.transpose(0, 2, 1) * _WEIGHTS) @ normal
        log_growth = _PATH_LEARNING_RATE / 2 * ((path * path).sum(axis=1) / size - 1)
        growth = np.exp(np.minimum(log_growth, _MAX_LOG_GROWTH))
        self.matrix = update @ self.matrix * growth[:, None, None]
