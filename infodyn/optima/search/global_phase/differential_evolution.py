"""The usual global search: differential evolution in log rates, on many small populations at once.

Optima have many rates at their lower bound. Each pattern of such rates has local maxima of its own,
and so has each pair of states that a free start may weigh. So every combination of a pattern and a
pair gets its own population, an *island*. Islands exchange nothing. They advance in one batch, and
the weaker ones are dropped round by round.

In each generation every member x of an island proposes

    v = x + F·(x_best − x + x_1 − x_2),

where x_best is one of the island's best few, x_1 and x_2 are two members drawn at random, and F is
drawn anew each time. The trial takes most of its log rates from v and the rest from x, and replaces
x unless it scores lower.

Differential evolution is due to Storn and Price (1997). The mutation is the "current-to-pbest" one
of Zhang and Sanderson (2009).
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from infodyn.circuit.capacity import OFF_STATES, ON_STATES
from infodyn.circuit.classes import relaxes
from infodyn.circuit.network import Floats
from infodyn.circuit.relabelling import RATE_PERMUTATIONS, STATE_PERMUTATIONS
from infodyn.optima.search import energy_budget
from infodyn.optima.search.problem import PairedCandidate, Problem
from infodyn.optima.search.space import Flags, Indices
from infodyn.optima.search.symmetry import symmetries

# Each island keeps the best of this many random circuits. Time grows in proportion to either
# number; with fewer members an island converges early, to a lower maximum.
_INITIAL_SAMPLES = 24
_POPULATION = 10
# In each round: the generations, and the most islands that go on. Dropping islands sooner saves
# time, and loses those whose maximum is high but slow to find.
_ROUNDS = ((1, 256), (4, 96), (7, 48), (12, 24), (20, 10))
# A small problem has few patterns, so each is repeated up to this many islands a free rate.
_ISLANDS_PER_FREE_RATE = 3
# Overall rank counts this much against rank among islands of the same kind. At 0, poor kinds keep
# their places; at 1, one broad maximum that many patterns share takes them all.
_OVERALL_RANK_WEIGHT = 1 / 8

# x_best is one of this many. Fewer converge faster, and explore less.
_ELITE = 3
# The range of F. Smaller steps refine; larger ones leave a local maximum.
_MUTATION_SCALES = (0.4, 1)
# The share of the log rates taken from v. It is high because the rates must move together.
_CROSSOVER = 0.9

# The most decades that one initial circuit's rates span. More reach stiffer circuits, and sample
# the ordinary ones more thinly.
_INITIAL_DECADES = 4.0
# How far, in ln(rate), the rates of the island's pattern start below the others.
_LOWERED_DEPTHS = (2, 9)
# The chance that a rate starts from its own upper bound, and not from the circuit's scale.
_OWN_BOUND_CHANCE = 0.3
# Stands for a rate of 0 in a logarithm, as a share of the floor under λ.
_NEGLIGIBLE = 1e-9

# Islands near a maximum start with one or two of its rates multiplied by one of these factors. More
# factors, islands or generations find narrower neighbours, in proportionally more time.
_NEARBY_LOG_FACTORS = np.log([0.2, 0.4, 0.7, 2.5])
_MOST_NEARBY_ISLANDS = 33
_NEARBY_GENERATIONS = 16
# Their standard deviation in ln(rate). A wider island drifts back to the known maximum.
_NEARBY_SPREAD = 0.2


class _Islands(NamedTuple):
    """A row an island: the rates that start low, those held at their lower bound, and the pair."""

    lowered: Flags
    pinned: Flags
    start_pair: Indices

    def take(self, rows: Indices) -> "_Islands":
        return _Islands(self.lowered[rows], self.pinned[rows], self.start_pair[rows])


def search_all_patterns(
    problem: Problem, rng: np.random.Generator, effort: int = 1
) -> list[PairedCandidate]:
    """Return the best circuit of each island that lasted."""
    islands = _distinct_islands(problem)
    count = len(islands.start_pair)
    copies = effort * max(_ISLANDS_PER_FREE_RATE * len(problem.space.free) // count, 1)
    islands = islands.take(np.repeat(np.arange(count), copies))
    samples = _initial_log_rates(problem, islands.lowered[:, None], rng)
    rates, scores = _repaired_and_scored(problem, islands, samples)
    fittest = np.argsort(-scores, axis=1)[:, :_POPULATION]
    rows = np.arange(len(rates))[:, None]
    rates, scores = rates[rows, fittest], scores[rows, fittest]
    for generations, survivors in _ROUNDS:
        _evolve(problem, islands, rates, scores, rng, generations * effort)
        kept = _ranking(islands, scores.max(axis=1))[: survivors * effort**2]
        rates, scores, islands = rates[kept], scores[kept], islands.take(kept)
    problems = [replace(problem, start_pair=pair) for pair in islands.start_pair.tolist()]
    best = rates[np.arange(len(rates)), scores.argmax(axis=1)]
    return [
        PairedCandidate(paired, paired.best_of(circuit[None]))
        for paired, circuit in zip(problems, best, strict=True)
    ]


def search_nearby(
    problem: Problem, maximum: Floats, rng: np.random.Generator, effort: int = 1
) -> Floats:
    """Return the best circuits, best first, of narrow islands scattered round a local maximum.

    One pattern can hold several maxima, and a wide island tends to find only the broadest.
    """
    space = problem.space
    pinned = maximum <= (space.low if problem.constraints.max_dissipation is None else 0)
    axes = np.eye(8)[space.free[~pinned[space.free]], None]
    single = (axes * _NEARBY_LOG_FACTORS[:, None]).reshape(-1, 8)
    shifts = np.vstack([np.zeros(8), single, single + rng.permutation(single)])
    shifts = shifts[:_MOST_NEARBY_ISLANDS].repeat(effort, axis=0)
    flags = np.tile(pinned, (len(shifts), 1))
    islands = _Islands(flags, flags, np.full(len(shifts), problem.start_pair))
    centres = _log_rates(problem, maximum) + shifts[:, None]
    samples = rng.normal(centres, _NEARBY_SPREAD, (len(shifts), _POPULATION, 8))
    rates, scores = _repaired_and_scored(problem, islands, samples)
    _evolve(problem, islands, rates, scores, rng, _NEARBY_GENERATIONS * effort)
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
        proposed = _mutated_and_crossed(_log_rates(problem, rates), scores, rng)
        trials, trial_scores = _repaired_and_scored(problem, islands, proposed)
        better = trial_scores >= scores
        rates[better], scores[better] = trials[better], trial_scores[better]


def _mutated_and_crossed(log_rates: Floats, scores: Floats, rng: np.random.Generator) -> Floats:
    """Return each member's trial, by the formula at the top."""
    shape, rows = scores.shape, np.arange(len(log_rates))[:, None]
    elite = np.argsort(-scores, axis=1)[rows, rng.integers(_ELITE, size=shape)]
    first = rng.integers(_POPULATION, size=shape)
    second = (first + rng.integers(1, _POPULATION, size=shape)) % _POPULATION
    step = log_rates[rows, elite] - log_rates + log_rates[rows, first] - log_rates[rows, second]
    crossed = rng.random(log_rates.shape) < _CROSSOVER
    return np.asarray(log_rates + crossed * rng.uniform(*_MUTATION_SCALES, (*shape, 1)) * step)


def _repaired_and_scored(
    problem: Problem, islands: _Islands, log_rates: Floats
) -> tuple[Floats, Floats]:
    """Return the circuits, brought within the bounds and near the budget, and their scores."""
    problem = replace(problem, start_pair=np.repeat(islands.start_pair, log_rates.shape[1]))
    pinned = islands.pinned[:, None]
    space, budget = problem.space, problem.constraints.max_dissipation
    rates = space.scaled_to_bounds(space.project(np.where(pinned, 0, np.exp(log_rates))))
    flat = np.where(pinned, space.low, rates).reshape(-1, 8)
    if budget is not None:
        flat = energy_budget.repaired_to_budget(space, flat, budget)
    scores = problem.score(flat, rough=True)
    return flat.reshape(log_rates.shape), scores.reshape(log_rates.shape[:-1])


def _ranking(islands: _Islands, best_scores: Floats) -> Indices:
    """Rank islands mostly among their kind: those with the same pair and as many lowered rates."""
    order = np.argsort(-best_scores, kind="stable")
    kind = (9 * islands.start_pair + islands.lowered.sum(axis=1))[order]
    rank_in_kind = np.tril(kind[:, None] == kind, -1).sum(axis=1)
    carries_nothing = (best_scores[order] <= 0) & (best_scores.max() > 0)
    rank = rank_in_kind + np.arange(len(order)) * _OVERALL_RANK_WEIGHT
    return order[np.lexsort((rank, carries_nothing))]


def _distinct_islands(problem: Problem) -> _Islands:
    """Return one island for each pattern and pair, leaving out relabellings of the others."""
    space = problem.space
    patterns = space.patterns()
    patterns = patterns[relaxes(np.where(patterns, space.low, space.high))]
    pairs = np.arange(4 if problem.chooses_start else 1)
    patterns, pairs = np.repeat(patterns, len(pairs), axis=0), np.tile(pairs, len(patterns))
    # A code has a bit for each lowered rate and each weighted state. The least of a set is kept.
    relabellings = symmetries(problem)
    codes = patterns[:, RATE_PERMUTATIONS[relabellings]] @ (1 << np.arange(8))
    if problem.chooses_start:
        for states in (OFF_STATES, ON_STATES):
            codes += 256 << STATE_PERMUTATIONS[relabellings][:, states[pairs]].T
    islands = _Islands(patterns, patterns, pairs)
    islands = islands.take(np.flatnonzero(codes[:, 0] == codes.min(axis=1)))
    if problem.constraints.max_dissipation is None:
        return islands
    # A ring with a zero rate dissipates nothing or without limit. Only the first kind is pinned.
    zeros = islands.lowered & (space.low == 0)
    costless = zeros.any(axis=1) & (energy_budget.affinity(np.where(zeros, 0, space.high)) == 0)
    lowered = np.concatenate([islands.lowered, islands.lowered[costless]])
    pinned = np.concatenate([np.zeros_like(zeros), zeros[costless]])
    return _Islands(lowered, pinned, np.zeros(len(pinned), dtype=np.intp))


def _initial_log_rates(problem: Problem, lowered: Flags, rng: np.random.Generator) -> Floats:
    """Draw circuits whose rates are mostly of one size, yet often decades apart."""
    space, shape = problem.space, (len(lowered), _INITIAL_SAMPLES)
    spread = _INITIAL_DECADES * np.log(10) * rng.random((*shape, 1))
    depth = spread * rng.random((*shape, 8)) ** 2
    depth = depth + lowered * rng.uniform(*_LOWERED_DEPTHS, (*shape, 1))
    # Half of the circuits have the scale 1, and half that of one of the bounds.
    bounds = np.concatenate([space.high, space.low])
    scale = np.where(rng.random((*shape, 1)) < 0.5, 1, rng.choice(bounds[bounds > 0], (*shape, 1)))
    from_own_bound = rng.random((*shape, 8)) < _OWN_BOUND_CHANCE
    ceilings = np.where(from_own_bound, space.high, np.minimum(space.high, scale))
    return np.asarray(_log_rates(problem, ceilings) - depth)


def _log_rates(problem: Problem, rates: Floats) -> Floats:
    return np.asarray(np.log(np.maximum(rates, max(_NEGLIGIBLE * problem.floor, 1e-300))))
