"""A rival to the search: differential evolution (Storn and Price, 1997) with many restarts.

It shares only the fast formula for the bits with the search, and knows nothing of cusps or of
repairs: a circuit over the budget just ranks below all that keep it. Its answer is checked with the
library's public functions.
"""

from typing import Any

import numpy as np

import infodyn
from infodyn.circuit.network import Floats
from infodyn.optima.constraints import Constraints
from infodyn.optima.models import MODELS
from infodyn.optima.search.feasible_set import Indices, signed_root_dissipation
from infodyn.optima.search.objective import ClosedForm, _fast_bits
from infodyn.optima.search.problem import Problem

_RESTARTS, _POPULATION, _ELITE = 80, 40, 6
# In each round: the generations, and the restarts that go on.
_ROUNDS = ((150, 40), (200, 16), (450, 16))
# Below this share of the floor under λ, a rate is at its lower bound.
_NEGLIGIBLE = 1e-7


def best_bits(model: str, tau: float, constraints: dict[str, Any], seed: int) -> float:
    """Return the most bits of a circuit found that keeps the constraints, or 0."""
    problem = Problem.of(MODELS[model], tau, Constraints(**constraints))
    with np.errstate(all="ignore"):
        circuits = _evolved(problem, np.random.default_rng(seed))
    circuits = circuits[infodyn.relaxation_rate(circuits) >= problem.floor]
    if (budget := problem.constraints.max_dissipation) is not None:
        circuits = circuits[infodyn.dissipation(circuits) <= budget]
    if len(circuits) == 0:
        return 0.0
    start = infodyn.best_start(circuits, tau) if problem.model.free_start else None
    return float(np.max(infodyn.rescaled_information(circuits, tau, start)))


def _evolved(problem: Problem, rng: np.random.Generator) -> Floats:
    """Return the circuits (n, 8) with a λ of the last populations."""
    space, shape = problem.space, (8, _RESTARTS, _POPULATION)
    low, high = np.log(np.maximum([space.low, space.high], _NEGLIGIBLE * problem.floor))[
        ..., None, None
    ]
    span = np.minimum(high - low, rng.uniform(4, 18, (_RESTARTS, 1)))
    centres = high - span * rng.random((8, _RESTARTS, 1)) ** 1.5
    points = centres + rng.choice([0.5, 2.5], (_RESTARTS, 1)) * rng.uniform(-1, 1, shape)
    pairs = np.arange(_RESTARTS) % 4

    def rates_at(points: Floats) -> Floats:
        rates = np.where(points > low, np.exp(points), 0)
        return np.moveaxis(space.project(np.moveaxis(rates, 0, -1)), -1, 0)

    scores = _scores(problem, rates_at(points), pairs)
    for generations, survivors in _ROUNDS:
        for _ in range(generations):
            # A little room beyond the bounds lets a rate come to rest on one.
            trials = np.clip(_mutated(points, scores, rng), low - 0.02, high + 0.02)
            trial_scores = _scores(problem, rates_at(trials), pairs)
            points, scores = (
                np.where(trial_scores >= scores, trials, points),
                np.maximum(trial_scores, scores),
            )
        kept = np.argsort(-scores.max(axis=1))[:survivors]
        points, scores, pairs = points[:, kept], scores[kept], pairs[kept]
    return np.asarray(rates_at(points)[:, np.isfinite(scores)].T)


def _mutated(points: Floats, scores: Floats, rng: np.random.Generator) -> Floats:
    """Move each point towards one of the best, and by the difference of two others."""
    rows = np.arange(len(scores))[:, None]
    elite = np.argsort(-scores, axis=1)[rows, rng.integers(_ELITE, size=scores.shape)]
    one, other = rng.integers(_POPULATION, size=(2, *scores.shape))
    step = points[:, rows, elite] - points + points[:, rows, one] - points[:, rows, other]
    return np.asarray(points + rng.uniform(0.4, 0.95, scores.shape) * step)


def _scores(problem: Problem, rates: Floats, pairs: Indices) -> Floats:
    circuits, budget = (
        ClosedForm.of(np.ascontiguousarray(rates)),
        problem.constraints.max_dissipation,
    )
    scores = _fast_bits(problem, circuits, np.array([[problem.tau]]), pairs)
    if budget is not None:
        cost = signed_root_dissipation(np.moveaxis(rates, 0, -1), circuits.relaxation) ** 2
        scores = np.where(cost <= budget * (1 - 1e-7), scores, -np.minimum(cost, 1e9))
    is_usable = (circuits.relaxation >= problem.floor * (1 + 1e-7)) & np.isfinite(scores)
    return np.where(is_usable, scores, -np.inf)
