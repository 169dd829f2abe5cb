"""The global phase under an energy budget: many small evolution strategies at once, in log rates.

Near equilibrium all slow two-state switches score alike, and that plateau swallows a plain search.
The peaks that rise from it are narrow, curved ridges on which eigenvalues meet. So each swarm
learns the shape of its ridge (matrix adaptation; Beyer and Sendhoff, 2017), and most are at first
lured to where eigenvalues meet, or lent a larger budget. The lures fade, and the true bits decide.
"""

from dataclasses import dataclass, fields

import numpy as np

from infodyn.circuit.network import SOURCES, TARGETS, Floats
from infodyn.circuit.relabelling import RATE_PERMUTATIONS
from infodyn.circuit.spectrum import rough_relaxation_rate
from infodyn.circuit.stationary import stationary
from infodyn.optima.problem import Problem
from infodyn.optima.space import Indices
from infodyn.optima.terrain import Terrain

# For each kind of swarm: the pull towards a double root and towards a triple root, and the
# logarithm of the factor on its budget.
_LURES = np.array(
    [(0.5, 0, 0), (0.7, 0, 1.6), (0, 2, 1), (0.1, 0, 0), (0.7, 0, 0), (0.3, 0.03, 1), (0, 0.04, 0)]
)
_LURED_GENERATIONS = 54
_SWARMS = 98
_OFFSHOOTS = 42
_PARENT_PEAKS = 3
# In each round: the generations, and the share of the swarms that goes on.
_ROUNDS = ((30, 0.75), (35, 0.6), (25, 0.5), (40, 1))
_POPULATION = 16
_FIRST_SPREAD = 0.6
_DEPTHS = (2, 20)
_REACH = 10
_NEW_RATES = (-5, 2)  # As logarithms of multiples of λ.
_SAME_MERIT = 5e-5

# The better half of a population attracts, and the worse half repels.
_RANKS = np.log((_POPULATION + 1) / 2 / np.arange(1, _POPULATION + 1))
_WEIGHTS = _RANKS / np.where(_RANKS > 0, _RANKS[_RANKS > 0].sum(), -_RANKS[_RANKS < 0].sum())
_PARENTS = np.maximum(_WEIGHTS, 0)
_PARENT_COUNT = 1 / (_PARENTS @ _PARENTS)
_PATH_RATE, _PATH_LEARNING, _RANK_LEARNING = 0.38, 0.018, 0.05


@dataclass
class _Swarms:
    """One row for each swarm. It draws log rates as centre + normal @ shape."""

    kind: Indices
    centre: Floats
    shape: Floats
    path: Floats
    best: Floats
    merit: Floats

    def take(self, rows: Indices) -> "_Swarms":
        return _Swarms(*(getattr(self, field.name)[rows] for field in fields(self)))


def swarm(problem: Problem, limit: float, rng: np.random.Generator, effort: int = 1) -> Floats:
    """Return a circuit, roughly within the budget, from each swarm that lasted; the best first."""
    terrain = Terrain(problem, limit)
    first = _evolved(terrain, _scattered(terrain, _SWARMS * effort, rng), rng)
    peaks = first.best[np.argsort(-first.merit, kind="stable")[:_PARENT_PEAKS]]
    second = _evolved(terrain, _rewired(peaks, _OFFSHOOTS * effort, rng), rng)
    order = np.argsort(-np.concatenate([first.merit, second.merit]), kind="stable")
    return problem.space.confine(np.vstack([first.best, second.best])[order])


def _evolved(terrain: Terrain, logs: Floats, rng: np.random.Generator) -> _Swarms:
    """Start a swarm at the best of each population, and return those that last."""
    rows = np.arange(logs.shape[1])
    kind, logs = rows % len(_LURES), np.clip(logs, terrain.low, terrain.high)
    merits = terrain.judge(logs, _LURES[kind])[1]
    centre = logs[:, rows, merits.argmax(axis=1)].T
    shape = np.tile(_FIRST_SPREAD * np.eye(8), (len(rows), 1, 1))
    swarms = _Swarms(kind, centre, shape, 0 * centre, np.exp(centre), merits.max(axis=1))
    age = 0
    for generations, share in _ROUNDS:
        for _ in range(generations):
            age += 1
            _advance(terrain, swarms, min(max(3 * (1 - age / _LURED_GENERATIONS), 0), 1), rng)
        swarms = swarms.take(_ranking(swarms)[: round(share * len(swarms.kind))])
    return swarms


def _ranking(swarms: _Swarms) -> Indices:
    """Rank swarms mostly among their kind, and last those that crowd on one level."""
    order = np.argsort(-swarms.merit, kind="stable")
    kind, merit = swarms.kind[order], swarms.merit[order]
    is_spare = np.tril(merit - merit[:, None] < _SAME_MERIT, -1).sum(axis=1) > 1
    ahead_of_kind = np.tril((kind[:, None] == kind) & ~is_spare, -1).sum(axis=1)
    return order[np.lexsort((ahead_of_kind + np.arange(len(order)) / 8, is_spare))]


def _scattered(terrain: Terrain, count: int, rng: np.random.Generator) -> Floats:
    """Draw populations whose rates may be many decades apart."""
    depth = rng.uniform(*_DEPTHS, (count, 1)) * rng.random((8, count, 1))
    depth = depth + rng.standard_normal((8, count, _POPULATION))
    # Every other one starts within reach of the smallest upper bound, which may set the scale.
    reach = np.where(np.arange(count)[:, None] % 2, terrain.high.min() + _REACH, 0)
    return np.asarray(np.minimum(terrain.high, reach) - depth + depth.min(axis=0))


def _rewired(peaks: Floats, count: int, rng: np.random.Generator) -> Floats:
    """Draw from peaks, where one of the two rarest states gets new rates. Some are flipped."""
    rows = np.arange(count)
    parents = peaks[rng.integers(len(peaks), size=count)]
    state = np.argsort(stationary(parents), axis=1)[rows, rng.integers(2, size=count), None]
    levels = np.log(rough_relaxation_rate(parents))[:, None] + rng.uniform(*_NEW_RATES, (count, 8))
    is_new = ((state == SOURCES) | (state == TARGETS)) & np.isfinite(levels)
    logs = np.where(is_new, levels, np.log(parents))
    logs = logs[rows[:, None], RATE_PERMUTATIONS[rng.integers(4, size=count) * (rows % 2)]]
    return np.asarray(logs.T[..., None] + rng.normal(0, _FIRST_SPREAD, (8, count, _POPULATION)))


def _advance(terrain: Terrain, swarms: _Swarms, lure: float, rng: np.random.Generator) -> None:
    """Draw a generation, and move and reshape each swarm towards its better half."""
    rows = np.arange(len(swarms.kind))
    normal = rng.standard_normal((len(rows), _POPULATION, 8))
    drawn = swarms.centre[:, None] + normal @ swarms.shape
    rates, merits = terrain.judge(drawn.transpose(2, 0, 1).copy(), lure * _LURES[swarms.kind])
    order = np.argsort(-merits, axis=1, kind="stable")
    swarms.best, swarms.merit = rates[:, rows, order[:, 0]].T, merits[rows, order[:, 0]]
    normal = normal[rows[:, None], order]
    move = _PARENTS @ normal
    swarms.centre = swarms.centre + (move[:, None] @ swarms.shape)[:, 0]
    gain = np.sqrt(_PARENT_COUNT * _PATH_RATE * (2 - _PATH_RATE))
    path = swarms.path = (1 - _PATH_RATE) * swarms.path + gain * move
    stretch = np.eye(8) + _PATH_LEARNING * (path[:, :, None] * path[:, None] - np.eye(8))
    stretch += _RANK_LEARNING * (normal.transpose(0, 2, 1) * _WEIGHTS) @ normal
    growth = np.minimum(_PATH_RATE / 2 * ((path * path).mean(axis=1) - 1), 0.5)
    swarms.shape = stretch @ swarms.shape * np.exp(growth)[:, None, None]
