"""The global phase: differential evolution on many islands at once, in log rates.

Optima have many rates at their lower bound, and each pattern of such rates has peaks of its own,
as has each pair of states that a free start may weigh. So each gets an island. All islands
advance in one batch, and the weaker ones are dropped round by round.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from infodyn.circuit.capacity import OFF_STATES, ON_STATES
from infodyn.circuit.classes import relaxes
from infodyn.circuit.network import Floats
from infodyn.circuit.relabelling import RATE_PERMUTATIONS, STATE_PERMUTATIONS
from infodyn.optima import budget
from infodyn.optima.orientation import symmetries
from infodyn.optima.problem import Problem, Trail
from infodyn.optima.space import Flags, Indices

_SAMPLES = 24
_POPULATION = 10
# In each round: the generations, and the most islands that go on.
_ROUNDS = ((1, 256), (4, 96), (7, 48), (12, 24), (20, 10))
_HOPS = np.log([0.2, 0.4, 0.7, 2.5])
_MOST_HOPS = 33
_REVISIT_GENERATIONS = 16
_DECADES = 4.0
_SLOWEST = 1e-9  # As a share of the floor under λ.


class _Islands(NamedTuple):
    """For each island: the rates that start low, those held at their lower bound, and its pair."""

    lowered: Flags
    pinned: Flags
    pair: Indices

    def take(self, rows: Indices) -> "_Islands":
        return _Islands(self.lowered[rows], self.pinned[rows], self.pair[rows])


def explore(problem: Problem, rng: np.random.Generator, effort: int = 1) -> list[Trail]:
    """Return the best circuit of each island that lasted."""
    islands = _islands(problem)
    count = len(islands.pair)
    copies = effort * max(3 * len(problem.space.free) // count, 1)
    islands = islands.take(np.repeat(np.arange(count), copies))
    rates, scores = _scored(problem, islands, _first_logs(problem, islands.lowered[:, None], rng))
    fittest = np.argsort(-scores, axis=1)[:, :_POPULATION]
    rows = np.arange(len(rates))[:, None]
    rates, scores = rates[rows, fittest], scores[rows, fittest]
    for generations, survivors in _ROUNDS:
        _evolve(problem, islands, rates, scores, rng, generations * effort)
        kept = _ranking(islands, scores.max(axis=1))[: survivors * effort**2]
        rates, scores, islands = rates[kept], scores[kept], islands.take(kept)
    problems = [replace(problem, pair=pair) for pair in islands.pair.tolist()]
    best = rates[np.arange(len(rates)), scores.argmax(axis=1)]
    return [(local, local.best_of(one[None])) for local, one in zip(problems, best, strict=True)]


def revisit(problem: Problem, peak: Floats, rng: np.random.Generator, effort: int = 1) -> Floats:
    """Return the best circuits, best first, of small islands scattered round a peak.

    One pattern can hold several peaks, and a whole island tends to drift to the broadest.
    """
    space = problem.space
    pinned = peak <= (space.low if problem.constraints.max_dissipation is None else 0)
    hops = (np.eye(8)[space.free[~pinned[space.free]], None] * _HOPS[:, None]).reshape(-1, 8)
    hops = np.vstack([np.zeros(8), hops, hops + rng.permutation(hops)])[:_MOST_HOPS]
    hops = hops.repeat(effort, axis=0)
    flags = np.tile(pinned, (len(hops), 1))
    islands = _Islands(flags, flags, np.full(len(hops), problem.pair))
    centres = np.log(np.maximum(peak, _slowest(problem))) + hops[:, None]
    rates, scores = _scored(problem, islands, rng.normal(centres, 0.2, (len(hops), _POPULATION, 8)))
    _evolve(problem, islands, rates, scores, rng, _REVISIT_GENERATIONS * effort)
    best = rates[np.arange(len(rates)), scores.argmax(axis=1)]
    return np.asarray(best[np.argsort(-scores.max(axis=1), kind="stable")])


def _evolve(
    problem: Problem,
    islands: _Islands,
    rates: Floats,
    scores: Floats,
    rng: np.random.Generator,
    generations: int,
) -> None:
    """Improve `rates` and `scores` in place. Fewer than eight free rates take fewer generations."""
    for _ in range(generations * len(problem.space.free) // 8):
        logs = np.log(np.maximum(rates, _slowest(problem)))
        trials, trial_scores = _scored(problem, islands, _offspring(logs, scores, rng))
        better = trial_scores >= scores
        rates[better], scores[better] = trials[better], trial_scores[better]


def _ranking(islands: _Islands, best: Floats) -> Indices:
    """Rank islands mostly among their like, lest one broad peak that many share crowd out all."""
    order = np.argsort(-best, kind="stable")
    kind = (9 * islands.pair + islands.lowered.sum(axis=1))[order]
    ahead_of_kind = np.tril(kind[:, None] == kind, -1).sum(axis=1)
    is_useless = (best[order] <= 0) & (best.max() > 0)
    return order[np.lexsort((ahead_of_kind + np.arange(len(order)) / 8, is_useless))]


def _slowest(problem: Problem) -> float:
    return max(_SLOWEST * problem.floor, 1e-300)


def _islands(problem: Problem) -> _Islands:
    """Return one island for each pattern and pair, leaving out mirror images."""
    space = problem.space
    patterns = space.patterns()
    patterns = patterns[relaxes(np.where(patterns, space.low, space.high))]
    pairs = np.arange(4 if problem.chooses_start else 1)
    patterns, pairs = np.repeat(patterns, len(pairs), axis=0), np.tile(pairs, len(patterns))
    flips = symmetries(problem)
    codes = patterns[:, RATE_PERMUTATIONS[flips]] @ (1 << np.arange(8))
    if problem.chooses_start:
        for states in (OFF_STATES, ON_STATES):
            codes += 256 << STATE_PERMUTATIONS[flips][:, states[pairs]].T
    islands = _Islands(patterns, patterns, pairs)
    islands = islands.take(np.flatnonzero(codes[:, 0] == codes.min(axis=1)))
    if problem.constraints.max_dissipation is None:
        return islands
    # A ring with a zero rate costs nothing or infinity. Otherwise low rates must stay free.
    zeros = islands.lowered & (space.low == 0)
    costless = zeros.any(axis=1) & (budget.affinity(np.where(zeros, 0, space.high)) == 0)
    lowered = np.concatenate([islands.lowered, islands.lowered[costless]])
    pinned = np.concatenate([np.zeros_like(zeros), zeros[costless]])
    return _Islands(lowered, pinned, np.zeros(len(pinned), dtype=np.intp))


def _first_logs(problem: Problem, lowered: Flags, rng: np.random.Generator) -> Floats:
    """Draw rates that are mostly of one size, yet often decades apart."""
    space, shape = problem.space, (len(lowered), _SAMPLES)
    spread = _DECADES * np.log(10) * rng.random((*shape, 1))
    depth = spread * rng.random((*shape, 8)) ** 2 + lowered * rng.uniform(2, 9, (*shape, 1))
    # Half of the circuits start from the upper bounds, and half on the scale of one rate's bound.
    scales = np.concatenate([space.high, space.low])
    scale = np.where(rng.random((*shape, 1)) < 0.5, 1, rng.choice(scales[scales > 0], (*shape, 1)))
    tops = np.where(rng.random((*shape, 8)) < 0.3, space.high, np.minimum(space.high, scale))
    return np.asarray(np.log(np.maximum(tops, _slowest(problem))) - depth)


def _offspring(logs: Floats, scores: Floats, rng: np.random.Generator) -> Floats:
    """Move each circuit towards one of its island's best, plus a difference of two others."""
    shape, rows = scores.shape, np.arange(len(logs))[:, None]
    elite = np.argsort(-scores, axis=1)[rows, rng.integers(3, size=shape)]
    first = rng.integers(_POPULATION, size=shape)
    second = (first + rng.integers(1, _POPULATION, size=shape)) % _POPULATION
    move = logs[rows, elite] - logs + logs[rows, first] - logs[rows, second]
    crossed = rng.random(logs.shape) < 0.9
    return np.asarray(logs + crossed * rng.uniform(0.4, 1, (*shape, 1)) * move)


def _scored(problem: Problem, islands: _Islands, logs: Floats) -> tuple[Floats, Floats]:
    problem = replace(problem, pair=np.repeat(islands.pair, logs.shape[1]))
    pinned = islands.pinned[:, None]
    space, limit = problem.space, problem.constraints.max_dissipation
    rates = space.sped_up(space.confine(np.where(pinned, 0, np.exp(logs))))
    flat = np.where(pinned, space.low, rates).reshape(-1, 8)
    if limit is not None:
        flat = budget.eased_to_budget(space, flat, limit)
    scores = problem.score(flat, rough=True)
    return flat.reshape(logs.shape), scores.reshape(logs.shape[:-1])
