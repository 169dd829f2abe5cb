"""The global search: two batches of evolution strategies, thinned out round by round.

The first batch starts from random circuits. The second starts from variations of the first one's
best, and the first one's best runs go on beside it.

Most maxima lie on narrow ridges where eigenvalues coincide. To reach those, a run starts on a
modified objective (see `objective`): with a bonus for coinciding eigenvalues, and for
some runs a larger budget. Both fall to 0 over the first `_MODIFIED_GENERATIONS`.

A run on a narrow ridge converges slowly, so by its fitness alone it would lose its place to runs
that have already reached a lower, broader maximum. Runs are therefore ranked by their
*optimistic fitness*:

    fitness + κ·(fitness − the fitness of the upper quartile of the run's population).
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import partial

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.circuit.relabelling import RATE_PERMUTATIONS
from infodyn.circuit.spectrum import rough_relaxation_rate
from infodyn.optima.search.feasible_set import Indices
from infodyn.optima.search.objective import PenalizedObjective
from infodyn.optima.search.problem import Problem

# One row for each kind of run: the weights of the bonuses for a double and for a triple eigenvalue,
# and the logarithm of the factor on the budget. A larger entry reaches a ridge more surely, and
# ends further from the true objective's maxima; so the kinds differ. The last has no modification.
_MODIFICATIONS = np.array(
    [
        (0.5, 0, 0),
        (0.7, 0, 1.6),
        (0, 2, 1),
        (0.1, 0, 0),
        (0.7, 0, 0),
        (0.3, 0.03, 1),
        (0, 0.04, 0),
        (0, 0, 0),
    ]
)
_CONTINUED = -1  # The kind of a run from the first batch that goes on in the second.
# The modifications hold for two thirds of these, then fall linearly. More would leave fewer
# generations for the true objective.
_MODIFIED_GENERATIONS = 54

# Runs and generations are given for eight free rates, and shrink in proportion with fewer.
# Beyond this delay both grow with this power of τ, since the cusps get sharper and the runs
# converge more slowly. Less saves time there, and misses the narrowest maxima.
_LONG_DELAY, _LONG_DELAY_POWER = 3, 0.5
# The runs of the first and the second batch. Time grows with them, and the chance of a miss falls.
# Where all rates have the same bounds, the four relabellings of a maximum are equally good. Uneven
# bounds set them apart, and add maxima beside them; it is the second batch that finds those.
_RUNS_IF_EVEN, _RUNS_IF_UNEVEN = (96, 48), (64, 112)
# This many circuits of the first batch are varied, and this many of its runs go on. With more
# circuits, each gets fewer variations.
_VARIED_CIRCUITS, _CONTINUED_RUNS = 3, 6
# In each round: the generations, and the share of the runs that goes on. Dropping runs sooner saves
# time, and loses those that are still learning their ridge.
_ROUNDS = ((30, 0.75), (35, 0.6), (25, 0.5), (30, 1))
# At the end the runs go on for up to this many more generations, while one that may yet lead has a
# spread above this. More generations or a smaller spread tell closer maxima apart.
_MAX_EXTRA_GENERATIONS, _CONVERGED_SPREAD = 80, 1e-4
# The first standard deviation in ln(rate), of either batch. A larger one forgets the start.
_FIRST_STEP, _SECOND_STEP = 0.6, 0.4

# κ, and the most that it adds. With more, runs that wander keep out those that converge.
_OPTIMISM, _MAX_OPTIMISM = 3, 0.1
# Runs whose optimistic fitness is this close count as having found the same maximum, and only two
# go on. Too large a value drops distinct maxima; too small a one fills the batch with one maximum.
_SAME_FITNESS = 1e-5
# Overall rank counts this much against rank within a kind. More lets one kind take every place.
_OVERALL_RANK_WEIGHT = 1 / 8

# Maps points (n, runs, population) to their circuits (8, runs, population) and fitness.
Evaluate = Callable[[Floats], tuple[Floats, Floats]]


@dataclass
class Runs:
    """The states of many independent evolution strategies, one row per run.

    `rates` is the best circuit of its latest generation, and `fitness` that circuit's. `spread` is
    its lead over the upper quartile of the generation, which falls to 0 as the run converges.

    It needs no gradient, so a cusp does not stop it, and it learns the shape of a narrow ridge. In
    each generation a run draws a population as mean + z·M, with z standard normal in n dimensions.
    It sorts the z by fitness, and with the weights w of their ranks sets

        step = Σ max(w_i, 0)·z_i
        mean ← mean + step·M
        path ← (1 − c_s)·path + √(μ_eff·c_s·(2 − c_s))·step
        M    ← [1 + c_1·(pathᵀ·path − 1) + c_w·Σ w_i·z_iᵀ·z_i]·M·exp(c_s/2·(|path|²/n − 1)).

    Runs exchange nothing. They share NumPy's calls, which cost more than their arithmetic.
    """

    mean: Floats
    matrix: Floats
    path: Floats
    rates: Floats
    fitness: Floats
    spread: Floats

    @classmethod
    def start_at(cls, mean: Floats, step: float | Floats) -> "Runs":
        """Start a run at each row of `mean`, with `step` as the standard deviations."""
        count, size = mean.shape
        matrix = np.tile(step * np.eye(size), (count, 1, 1))
        return cls(
            mean, matrix, 0 * mean, np.zeros((count, 8)), np.full(count, -np.inf), np.zeros(count)
        )

    def take(self, rows: Indices) -> "Runs":
        """Return those runs alone."""
        return Runs(*(getattr(self, field.name)[rows] for field in fields(self)))

    def concatenate(self, other: "Runs") -> "Runs":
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


@dataclass(frozen=True)
class _Batch:
    """Runs, each with its row of the objective and its kind of modification."""

    runs: Runs
    objective: PenalizedObjective
    kind: Indices

    @property
    def optimistic_fitness(self) -> Floats:
        return self.runs.fitness + np.minimum(_OPTIMISM * self.runs.spread, _MAX_OPTIMISM)

    def take(self, rows: Indices) -> "_Batch":
        return _Batch(self.runs.take(rows), self.objective.take(rows), self.kind[rows])

    def concatenate(self, earlier: "_Batch") -> "_Batch":
        kind = np.concatenate([self.kind, np.full(len(earlier.kind), _CONTINUED)])
        runs, objective = (
            self.runs.concatenate(earlier.runs),
            self.objective.concatenate(earlier.objective),
        )
        return _Batch(runs, objective, kind)


def search_globally(problem: Problem, rng: np.random.Generator, effort: int = 1) -> Floats:
    """Return the fittest circuit, then those that may yet lead to a higher maximum."""
    size = len(problem.space.free) / 8 * max(problem.tau / _LONG_DELAY, 1) ** _LONG_DELAY_POWER
    is_even = len(set(problem.constraints.ranges)) == 1
    first_runs, second_runs = _RUNS_IF_EVEN if is_even else _RUNS_IF_UNEVEN
    objective = PenalizedObjective.of([problem] * round(first_runs * size * effort), rng)
    first = _start_batch(objective, random_circuits(objective, rng), _FIRST_STEP, rng)
    first = _evolve_batch(first, size, rng)

    order = np.argsort(-first.runs.fitness, kind="stable")
    equals = _earlier_equals(first.runs.fitness[order])
    best_circuits = first.runs.rates[order[equals == 0][:_VARIED_CIRCUITS]]
    best_runs = first.take(order[equals < 2][: _CONTINUED_RUNS * effort])
    objective = PenalizedObjective.of([problem] * round(second_runs * size * effort), rng)
    second = _start_batch(
        objective, _mutate_circuits(objective, best_circuits, rng), _SECOND_STEP, rng
    )
    second = _evolve_batch(second.concatenate(best_runs), size, rng)

    for _ in range(_MAX_EXTRA_GENERATIONS):
        if (second.runs.spread[_contenders(second)] < _CONVERGED_SPREAD).all():
            break
        second.runs.advance(second.objective.evaluate, rng)
    return second.runs.rates[_contenders(second)]


def _start_batch(
    objective: PenalizedObjective, log_rates: Floats, step: float, rng: np.random.Generator
) -> _Batch:
    """Start a run at the best of a population round each circuit."""
    rows = np.arange(len(log_rates))
    kind = rng.permutation(rows) % len(_MODIFICATIONS)
    drawn = rng.normal(log_rates.T[..., None], step, (8, len(rows), POPULATION))
    points = np.clip(drawn, *objective.log_bounds)[objective.problem.space.free]
    fitness = objective.evaluate(points, _MODIFICATIONS[kind])[1]
    runs = Runs.start_at(points[:, rows, fitness.argmax(axis=1)].T, step)
    return _Batch(runs, objective, kind)


def _evolve_batch(batch: _Batch, size: float, rng: np.random.Generator) -> _Batch:
    """Take a batch through all rounds, and return the runs that last."""
    generation = 0
    for generations, share in _ROUNDS:
        for _ in range(round(generations * size)):
            generation += 1
            strength = min(3 * (1 - generation / (_MODIFIED_GENERATIONS * size)), 1)
            modifications = strength * _MODIFICATIONS[batch.kind] if strength > 0 else None
            batch.runs.advance(partial(batch.objective.evaluate, modifications=modifications), rng)
        batch = batch.take(_ranking(batch)[: round(share * len(batch.kind))])
    return batch


def _ranking(batch: _Batch) -> Indices:
    """Rank continued runs first, the others mostly among their kind, and duplicates last."""
    order = np.argsort(-batch.optimistic_fitness, kind="stable")
    kind, is_duplicate = batch.kind[order], _earlier_equals(batch.optimistic_fitness[order]) >= 2
    rank_in_kind = np.tril((kind[:, None] == kind) & ~is_duplicate, -1).sum(axis=1)
    rank = rank_in_kind + np.arange(len(order)) * _OVERALL_RANK_WEIGHT
    return order[np.lexsort((rank, is_duplicate, kind != _CONTINUED))]


def _earlier_equals(falling: Floats) -> Indices:
    # For each of the values, count those before it that are about the same.
    return np.asarray(np.tril(falling - falling[:, None] < _SAME_FITNESS, -1).sum(axis=1))


def _contenders(batch: _Batch) -> Indices:
    """Return the fittest run, then the others whose optimistic fitness reaches its fitness."""
    fittest, order = (
        batch.runs.fitness.argmax(),
        np.argsort(-batch.optimistic_fitness, kind="stable"),
    )
    may_lead = batch.optimistic_fitness[order] > batch.runs.fitness[fittest] - _SAME_FITNESS
    return np.concatenate([[fittest], order[may_lead & (order != fittest)]])


# The span of ln(rate) within a random circuit is drawn from this range. More reaches stiffer
# circuits, and samples the ordinary ones more thinly.
_SPANS = (2, 20)
# Optima have many rates at their lower bound. So in this share of the circuits, each rate has this
# chance to start this much lower in ln(rate). A run seldom raises such a rate again.
_SHARE_WITH_LOW_RATES, _CHANCE_OF_LOW_RATE, _LOW_RATE_DEPTH = 0.4, 0.45, 10
# The smallest upper bound may set the scale of the best circuit. So half of the circuits start at
# most this far above it, in ln(rate); less would leave out the stiff ones.
_MAX_ABOVE_SMALLEST_BOUND = 10

# The chances that a variation is relabelled, has one rate drawn anew, or has one rate slowed. Each
# finds maxima that the others miss; slowing finds the nearest.
_CHANCES_OF_CHANGE = (0.35, 0.2, 0.45)
# The ranges of ln(rate/λ) to which the slowest rates are raised, so that they affect the bits, and
# of a new rate. Wider ones are sampled more thinly.
_RAISED_TO, _NEW_RATES = (-10, -3), (-4, 8)
# A rate above this ln(rate/λ) may be slowed, by so much. Slowing a slower one changes too little.
_SLOWED_ABOVE, _SLOWED_BY = -3, (0.2, 1.5)


def random_circuits(objective: PenalizedObjective, rng: np.random.Generator) -> Floats:
    """Draw log rates (runs, 8) that may be many decades apart, and out of bounds."""
    count, high = len(objective.tau), objective.problem.space.high
    is_low = rng.random((count, 8)) < _CHANCE_OF_LOW_RATE
    is_low &= rng.random((count, 1)) < _SHARE_WITH_LOW_RATES
    depth = rng.uniform(*_SPANS, (count, 1)) * rng.random((count, 8)) + _LOW_RATE_DEPTH * is_low
    lowered_ceiling = np.log(high[high > 0].min()) + _MAX_ABOVE_SMALLEST_BOUND
    ceiling = np.where(rng.random((count, 1)) < 0.5, lowered_ceiling, 0)
    fastest = np.minimum(objective.log_rates(high), ceiling)
    return np.asarray(fastest - depth + depth.min(axis=1, keepdims=True))


def _mutate_circuits(
    objective: PenalizedObjective, circuits: Floats, rng: np.random.Generator
) -> Floats:
    """Return log rates (runs, 8), each a mutation of one of `circuits`, perhaps out of bounds."""
    count, high = len(objective.tau), objective.problem.space.high
    rows = np.arange(count)
    parents = circuits[rng.integers(len(circuits), size=count)]
    log_lambda = np.log(np.fmax(rough_relaxation_rate(parents), objective.problem.floor))[:, None]
    relative = np.log(parents) - log_lambda
    relative = np.maximum(relative, rng.uniform(*_RAISED_TO, (count, 1)))

    relabelled = relative[rows[:, None], RATE_PERMUTATIONS[rng.integers(1, 4, size=count)]]
    redrawn, slowed = relative.copy(), relative.copy()
    redrawn[rows, rng.integers(8, size=count)] = rng.uniform(*_NEW_RATES, count)
    slowed_rate = (rng.random((count, 8)) * (relative > _SLOWED_ABOVE)).argmax(axis=1)
    slowed[rows, slowed_rate] -= rng.uniform(*_SLOWED_BY, count)
    change = rng.choice(3, size=count, p=_CHANCES_OF_CHANGE)
    varied = log_lambda + np.stack([relabelled, redrawn, slowed])[change, rows]

    # Half are scaled to fit under the upper bounds; the others will be clipped to them.
    overshoot = (varied[:, high > 0] - np.log(high[high > 0])).max(axis=1, keepdims=True)
    return np.asarray(varied - overshoot * (rng.random((count, 1)) < 0.5))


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
