"""The global search under an energy budget: many evolution strategies at once, in log rates.

Near equilibrium all slow two-state switches carry the same information, and differential evolution
ends on that plateau. The maxima above it lie on narrow, curved ridges where eigenvalues coincide.
A matrix adaptation evolution strategy (MA-ES; Beyer and Sendhoff, 2017) learns the shape of such a
ridge. In each generation a run draws log rates as mean + z·M, with z standard normal, sorts the z
by fitness, and with the weights w of their ranks sets

    step = Σ max(w_i, 0)·z_i
    mean ← mean + step·M
    path ← (1 − c_s)·path + √(μ_eff·c_s·(2 − c_s))·step
    M    ← [1 + c_1·(pathᵀ·path − 1) + c_w·Σ w_i·z_iᵀ·z_i]·M·exp(c_s/2·(|path|²/8 − 1)).

To reach the ridges at all, each run starts on a modified objective (see `penalized_objective`): a
bonus for coinciding eigenvalues, and for some runs a larger budget. Both fall to 0 over the first
`_MODIFIED_GENERATIONS`. A second batch of runs then starts from the best circuits of the first,
with new rates into and out of one of their rarest states.
"""

from dataclasses import dataclass, fields

import numpy as np

from infodyn.circuit.network import SOURCES, TARGETS, Floats
from infodyn.circuit.relabelling import RATE_PERMUTATIONS
from infodyn.circuit.spectrum import rough_relaxation_rate
from infodyn.circuit.stationary import stationary
from infodyn.optima.search.global_phase.penalized_objective import PenalizedObjective
from infodyn.optima.search.problem import Problem
from infodyn.optima.search.space import Indices

# One row for each kind of run: the weights of the bonuses for a double and for a triple eigenvalue,
# and the logarithm of the factor on the budget. A larger entry leaves the plateau more surely, and
# ends further from the true objective's maxima; so the kinds differ.
_MODIFICATIONS = np.array(
    [(0.5, 0, 0), (0.7, 0, 1.6), (0, 2, 1), (0.1, 0, 0), (0.7, 0, 0), (0.3, 0.03, 1), (0, 0.04, 0)]
)
# The modifications hold for two thirds of these, then fall linearly. More would leave fewer
# generations for the true objective.
_MODIFIED_GENERATIONS = 54

# Time grows in proportion to the runs of either batch, and the chance of a miss falls.
_FIRST_RUNS = 98
_SECOND_RUNS = 42
# The second batch starts from this many circuits. With more, each gets fewer runs.
_SECOND_BATCH_ORIGINS = 3
# In each round: the generations, and the share of the runs that goes on. Dropping runs sooner saves
# time, and loses those that are still learning their ridge.
_ROUNDS = ((30, 0.75), (35, 0.6), (25, 0.5), (40, 1))
# Runs whose fitness is this close count as having found the same maximum, and only two go on. Too
# large a value drops distinct maxima; too small a one fills the batch with the plateau.
_SAME_FITNESS = 5e-5
# Overall rank counts this much against rank within a kind. More lets one kind take every place.
_OVERALL_RANK_WEIGHT = 1 / 8

# A larger population estimates each step better, and leaves time for fewer runs.
_POPULATION = 16
# The first standard deviation in ln(rate). A larger one forgets the start, and slides to the
# plateau.
_INITIAL_SPREAD = 0.6
# The span of ln(rate) within a starting circuit is drawn from this range: more reaches stiffer
# ones.
_INITIAL_SPANS = (2, 20)
# Every other run starts at most this far, in ln(rate), above the smallest upper bound.
_MOST_ABOVE_SMALLEST_BOUND = 10
# The range of ln(rate/λ) for a rare state's new rates. A wider one is sampled more thinly.
_NEW_LOG_RATES = (-5, 2)

# The better half of a population has positive weights that sum to 1, the worse half negative ones.
_LOG_RANKS = np.log((_POPULATION + 1) / 2 / np.arange(1, _POPULATION + 1))
_WEIGHTS = _LOG_RANKS / np.where(
    _LOG_RANKS > 0, _LOG_RANKS[_LOG_RANKS > 0].sum(), -_LOG_RANKS[_LOG_RANKS < 0].sum()
)
_PARENT_WEIGHTS = np.maximum(_WEIGHTS, 0)
_EFFECTIVE_PARENTS = 1 / (_PARENT_WEIGHTS @ _PARENT_WEIGHTS)
# c_s, c_1 and c_w. Faster learning follows a curved ridge sooner, and makes M noisier.
_PATH_LEARNING_RATE, _RANK_ONE_LEARNING_RATE, _RANK_MU_LEARNING_RATE = 0.38, 0.018, 0.05
# The logarithm of the most that M may grow in a generation; it keeps a run from diverging.
_MOST_LOG_GROWTH = 0.5


@dataclass
class _Runs:
    """One row a run. `best` is the best circuit of its latest generation, and `fitness` its."""

    kind: Indices
    mean: Floats
    matrix: Floats
    path: Floats
    best: Floats
    fitness: Floats

    def take(self, rows: Indices) -> "_Runs":
        return _Runs(*(getattr(self, field.name)[rows] for field in fields(self)))


def search_under_budget(
    problem: Problem, budget: float, rng: np.random.Generator, effort: int = 1
) -> Floats:
    """Return a circuit, roughly within the budget, from each run that lasted; the best first."""
    objective = PenalizedObjective(problem, budget)
    first = _evolved(objective, _random_populations(objective, _FIRST_RUNS * effort, rng), rng)
    origins = first.best[np.argsort(-first.fitness, kind="stable")[:_SECOND_BATCH_ORIGINS]]
    second = _evolved(objective, _with_new_rare_rates(origins, _SECOND_RUNS * effort, rng), rng)
    order = np.argsort(-np.concatenate([first.fitness, second.fitness]), kind="stable")
    return problem.space.project(np.vstack([first.best, second.best])[order])


def _evolved(objective: PenalizedObjective, log_rates: Floats, rng: np.random.Generator) -> _Runs:
    """Start a run at the best of each population, and return those that last."""
    rows = np.arange(log_rates.shape[1])
    kind = rows % len(_MODIFICATIONS)
    log_rates = np.clip(log_rates, objective.low, objective.high)
    fitness = objective.evaluate(log_rates, _MODIFICATIONS[kind])[1]
    mean = log_rates[:, rows, fitness.argmax(axis=1)].T
    matrix = np.tile(_INITIAL_SPREAD * np.eye(8), (len(rows), 1, 1))
    runs = _Runs(kind, mean, matrix, 0 * mean, np.exp(mean), fitness.max(axis=1))
    generation = 0
    for generations, share in _ROUNDS:
        for _ in range(generations):
            generation += 1
            strength = min(max(3 * (1 - generation / _MODIFIED_GENERATIONS), 0), 1)
            _advance(objective, runs, strength, rng)
        runs = runs.take(_ranking(runs)[: round(share * len(runs.kind))])
    return runs


def _advance(
    objective: PenalizedObjective, runs: _Runs, strength: float, rng: np.random.Generator
) -> None:
    """Take every run through one generation, with the modifications at that `strength`."""
    rows = np.arange(len(runs.kind))
    normal = rng.standard_normal((len(rows), _POPULATION, 8))
    log_rates = (runs.mean[:, None] + normal @ runs.matrix).transpose(2, 0, 1).copy()
    rates, fitness = objective.evaluate(log_rates, strength * _MODIFICATIONS[runs.kind])
    order = np.argsort(-fitness, axis=1, kind="stable")
    runs.best, runs.fitness = rates[:, rows, order[:, 0]].T, fitness[rows, order[:, 0]]
    normal = normal[rows[:, None], order]
    step = _PARENT_WEIGHTS @ normal
    runs.mean = runs.mean + (step[:, None] @ runs.matrix)[:, 0]
    gain = np.sqrt(_EFFECTIVE_PARENTS * _PATH_LEARNING_RATE * (2 - _PATH_LEARNING_RATE))
    path = runs.path = (1 - _PATH_LEARNING_RATE) * runs.path + gain * step
    update = np.eye(8) + _RANK_ONE_LEARNING_RATE * (path[:, :, None] * path[:, None] - np.eye(8))
    update += _RANK_MU_LEARNING_RATE * (normal.transpose(0, 2, 1) * _WEIGHTS) @ normal
    log_growth = _PATH_LEARNING_RATE / 2 * ((path * path).mean(axis=1) - 1)
    growth = np.exp(np.minimum(log_growth, _MOST_LOG_GROWTH))
    runs.matrix = update @ runs.matrix * growth[:, None, None]


def _ranking(runs: _Runs) -> Indices:
    """Rank runs mostly among their kind, and last those whose fitness two better runs share."""
    order = np.argsort(-runs.fitness, kind="stable")
    kind, fitness = runs.kind[order], runs.fitness[order]
    is_duplicate = np.tril(fitness - fitness[:, None] < _SAME_FITNESS, -1).sum(axis=1) > 1
    rank_in_kind = np.tril((kind[:, None] == kind) & ~is_duplicate, -1).sum(axis=1)
    rank = rank_in_kind + np.arange(len(order)) * _OVERALL_RANK_WEIGHT
    return order[np.lexsort((rank, is_duplicate))]


def _random_populations(
    objective: PenalizedObjective, count: int, rng: np.random.Generator
) -> Floats:
    """Draw populations of log rates that may be many decades apart."""
    depth = rng.uniform(*_INITIAL_SPANS, (count, 1)) * rng.random((8, count, 1))
    depth = depth + rng.standard_normal((8, count, _POPULATION))
    # The smallest upper bound may be what sets the scale of the best circuit.
    lowered_ceiling = objective.high.min() + _MOST_ABOVE_SMALLEST_BOUND
    ceiling = np.where(np.arange(count)[:, None] % 2, lowered_ceiling, 0)
    return np.asarray(np.minimum(objective.high, ceiling) - depth + depth.min(axis=0))


def _with_new_rare_rates(origins: Floats, count: int, rng: np.random.Generator) -> Floats:
    """Draw populations round `origins`, with new rates for one of the two rarest states.

    Every other population is also relabelled at random, since uneven bounds may suit that better.
    """
    rows = np.arange(count)
    parents = origins[rng.integers(len(origins), size=count)]
    state = np.argsort(stationary(parents), axis=1)[rows, rng.integers(2, size=count), None]
    log_lambda = np.log(rough_relaxation_rate(parents))[:, None]
    drawn = log_lambda + rng.uniform(*_NEW_LOG_RATES, (count, 8))
    is_new = ((state == SOURCES) | (state == TARGETS)) & np.isfinite(drawn)
    means = np.where(is_new, drawn, np.log(parents))
    means = means[rows[:, None], RATE_PERMUTATIONS[rng.integers(4, size=count) * (rows % 2)]]
    return np.asarray(means.T[..., None] + rng.normal(0, _INITIAL_SPREAD, (8, count, _POPULATION)))
