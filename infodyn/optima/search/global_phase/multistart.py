"""The global search: two batches of evolution strategies, thinned out round by round.

The first batch starts from random circuits. The second starts from variations of the first one's
best, and the first one's best runs go on beside it.

Most maxima lie on narrow ridges where eigenvalues coincide. To reach those, a run starts on a
modified objective (see `penalized_objective`): with a bonus for coinciding eigenvalues, and for
some runs a larger budget. Both fall to 0 over the first `_MODIFIED_GENERATIONS`.

A run on a narrow ridge converges slowly, so by its fitness alone it would lose its place to runs
that have already reached a lower, broader maximum. Runs are therefore ranked by their *outlook*:

    outlook = fitness + κ·(fitness − the fitness of the upper quartile of the run's population).
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.optima.search.global_phase.evolution_strategy import POPULATION, Runs
from infodyn.optima.search.global_phase.penalized_objective import PenalizedObjective
from infodyn.optima.search.global_phase.starting_points import random_circuits, variations
from infodyn.optima.search.problem import Problem
from infodyn.optima.search.space import Indices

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
# So many circuits of the first batch are varied, and so many of its runs go on. With more circuits,
# each gets fewer variations.
_VARIED_CIRCUITS, _CONTINUED_RUNS = 3, 6
# In each round: the generations, and the share of the runs that goes on. Dropping runs sooner saves
# time, and loses those that are still learning their ridge.
_ROUNDS = ((30, 0.75), (35, 0.6), (25, 0.5), (30, 1))
# At the end the runs go on for up to so many more generations, while one that may yet lead has a
# spread above this. More generations or a smaller spread tell closer maxima apart.
_MAX_EXTRA_GENERATIONS, _CONVERGED_SPREAD = 80, 1e-4
# The first standard deviation in ln(rate), of either batch. A larger one forgets the start.
_FIRST_STEP, _SECOND_STEP = 0.6, 0.4

# κ, and the most that it adds. With more, runs that wander keep out those that converge.
_OPTIMISM, _MAX_OPTIMISM = 3, 0.1
# Runs whose outlook is this close count as having found the same maximum, and only two go on. Too
# large a value drops distinct maxima; too small a one fills the batch with one maximum.
_SAME_OUTLOOK = 1e-5
# Overall rank counts this much against rank within a kind. More lets one kind take every place.
_OVERALL_RANK_WEIGHT = 1 / 8


@dataclass(frozen=True)
class _Batch:
    """Runs, each with its row of the objective and its kind of modification."""

    runs: Runs
    objective: PenalizedObjective
    kind: Indices

    @property
    def outlook(self) -> Floats:
        return self.runs.fitness + np.minimum(_OPTIMISM * self.runs.spread, _MAX_OPTIMISM)

    def take(self, rows: Indices) -> "_Batch":
        return _Batch(self.runs.take(rows), self.objective.take(rows), self.kind[rows])

    def joined_by(self, earlier: "_Batch") -> "_Batch":
        kind = np.concatenate([self.kind, np.full(len(earlier.kind), _CONTINUED)])
        runs, objective = self.runs.joined(earlier.runs), self.objective.joined(earlier.objective)
        return _Batch(runs, objective, kind)


def search_globally(problem: Problem, rng: np.random.Generator, effort: int = 1) -> Floats:
    """Return the fittest circuit, then by their outlook those that may lead to a higher maximum."""
    size = len(problem.space.free) / 8 * max(problem.tau / _LONG_DELAY, 1) ** _LONG_DELAY_POWER
    is_even = len(set(problem.constraints.ranges)) == 1
    first_runs, second_runs = _RUNS_IF_EVEN if is_even else _RUNS_IF_UNEVEN
    objective = PenalizedObjective.of([problem] * round(first_runs * size * effort), rng)
    first = _started(objective, random_circuits(objective, rng), _FIRST_STEP, rng)
    first = _evolved(first, size, rng)

    order = np.argsort(-first.runs.fitness, kind="stable")
    equals = _earlier_equals(first.runs.fitness[order])
    best_circuits = first.runs.rates[order[equals == 0][:_VARIED_CIRCUITS]]
    best_runs = first.take(order[equals < 2][: _CONTINUED_RUNS * effort])
    objective = PenalizedObjective.of([problem] * round(second_runs * size * effort), rng)
    second = _started(objective, variations(objective, best_circuits, rng), _SECOND_STEP, rng)
    second = _evolved(second.joined_by(best_runs), size, rng)

    for _ in range(_MAX_EXTRA_GENERATIONS):
        if (second.runs.spread[_contenders(second)] < _CONVERGED_SPREAD).all():
            break
        second.runs.advance(second.objective.evaluate, rng)
    return second.runs.rates[_contenders(second)]


def _started(
    objective: PenalizedObjective, log_rates: Floats, step: float, rng: np.random.Generator
) -> _Batch:
    """Start a run at the best of a population round each circuit."""
    rows = np.arange(len(log_rates))
    kind = rng.permutation(rows) % len(_MODIFICATIONS)
    drawn = rng.normal(log_rates.T[..., None], step, (8, len(rows), POPULATION))
    points = np.clip(drawn, *objective.log_bounds)[objective.problem.space.free]
    fitness = objective.evaluate(points, _MODIFICATIONS[kind])[1]
    runs = Runs.starting_at(points[:, rows, fitness.argmax(axis=1)].T, step)
    return _Batch(runs, objective, kind)


def _evolved(batch: _Batch, size: float, rng: np.random.Generator) -> _Batch:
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
    order = np.argsort(-batch.outlook, kind="stable")
    kind, is_duplicate = batch.kind[order], _earlier_equals(batch.outlook[order]) >= 2
    rank_in_kind = np.tril((kind[:, None] == kind) & ~is_duplicate, -1).sum(axis=1)
    rank = rank_in_kind + np.arange(len(order)) * _OVERALL_RANK_WEIGHT
    return order[np.lexsort((rank, is_duplicate, kind != _CONTINUED))]


def _earlier_equals(falling: Floats) -> Indices:
    """For each of the values, count those before it that are about the same."""
    return np.asarray(np.tril(falling - falling[:, None] < _SAME_OUTLOOK, -1).sum(axis=1))


def _contenders(batch: _Batch) -> Indices:
    """Return the fittest run, then the others whose outlook reaches its fitness."""
    fittest, order = batch.runs.fitness.argmax(), np.argsort(-batch.outlook, kind="stable")
    may_lead = batch.outlook[order] > batch.runs.fitness[fittest] - _SAME_OUTLOOK
    return np.concatenate([[fittest], order[may_lead & (order != fittest)]])
