"""Fast approximations of constrained curves, which Design shows until the search confirms them."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.circuit.relabelling import relabelled_rates
from infodyn.optima.constraints import ConstraintError
from infodyn.optima.hulls import shipped_hull
from infodyn.optima.models import MODELS
from infodyn.optima.optimization import (
    Request,
    build_optimum,
    build_problem,
    denormalize_candidate,
    enforce_budget,
    normalize_problem,
)
from infodyn.optima.result import Optimum
from infodyn.optima.search.finishing import orient
from infodyn.optima.search.global_search import Runs, random_circuits
from infodyn.optima.search.objective import PenalizedObjective
from infodyn.optima.search.problem import Candidate, Problem, repair_budget

# Every this many points of a shipped hull are starts. More only repeat their neighbours.
_SHIPPED_STRIDE = 34

# The runs for each problem in the first round, and the generations of either round. Time grows with
# both, and the drafts come nearer the optima.
_FIRST_RUNS, _GENERATIONS = 3, 35
# The first standard deviation in ln(rate) in either round. A larger one forgets the start.
_FIRST_STEP, _SECOND_STEP = 0.5, 0.05
# Runs aim at this share of the budget. Nearer 1 they may end over it, and the repair would take
# them off their cusp.
_BUDGET_SHARE = 0.99
# Circuits at hand are also tried with no rate below these shares of the fastest. An exact 0 gives a
# run no gradient, and breaks any budget.
_RATE_FLOORS = (1e-3, 0.05)
# Random circuits stand in where nothing at hand comes near the constraints. More cost time.
_RANDOM_CIRCUITS = 64
# Starts whose fitness is closer than this count as one, as relabellings do.
_SAME_FITNESS = 1e-3
# A repair that changes no rate by more than this share is undone. The fast formulas may put a
# circuit that just keeps the budget over it, and the repair would take that one off its cusp.
_REPAIR_ERROR = 1e-4


def draft(requests: Sequence[Request], initial_circuits: Floats) -> list[Optimum | None]:
    """Return a circuit that keeps each request's constraints, or None if the runs reach none.

    These are not optima. They depend on the other requests, and on the circuits (n, 8)
    `initial_circuits`.
    """
    drafts: list[Optimum | None] = [None] * len(requests)
    for indices in group_by_curve(requests):
        try:
            problems = [build_problem(*requests[index]) for index in indices]
        except ConstraintError:
            continue
        starts = [initial_circuits / problems[0].constraints.max_rate, _shipped_circuits(problems)]
        reached = _ascend_curve(
            [normalize_problem(problem) for problem in problems], np.vstack(starts)
        )
        for index, problem, found in zip(indices, problems, reached, strict=True):
            with suppress(ConstraintError):
                rates = enforce_budget(problem, denormalize_candidate(problem, found))
                drafts[index] = build_optimum(problem, rates)
    return drafts


def group_by_curve(requests: Sequence[Request]) -> list[list[int]]:
    """Group the indices of requests that differ only in τ and in the size of their budgets."""
    curves = defaultdict(list)
    for index, (model, _, constraints) in enumerate(requests):
        start = constraints.p0, constraints.input_prior
        limits = constraints.ranges, constraints.max_rate
        curves[model, limits, start, constraints.max_dissipation is None].append(index)
    return list(curves.values())


def _shipped_circuits(problems: Sequence[Problem]) -> Floats:
    """Return the free optima nearest these delays, and a sample of those of all six models."""
    own = shipped_hull(problems[0].model.name)
    delays = np.array([[problem.tau] for problem in problems])
    nearest = own.rates[np.abs(own.tau - delays).argmin(axis=1)]
    sample = [
        point.rates.to_array()
        for model in MODELS
        for point in shipped_hull(model)[::_SHIPPED_STRIDE]
    ]
    return np.unique(np.vstack([nearest, *sample]), axis=0)


def _ascend_curve(problems: Sequence[Problem], initial_circuits: Floats) -> list[Candidate]:
    """Return a circuit for each problem, from the circuits (n, 8) at hand.

    The problems of a curve differ only in τ and in the size of the budget. Each starts a few
    evolution strategies at the circuits that suit it best, and all of these advance in one batch.
    Then each problem picks again from what all have reached, so that a maximum found at one point
    spreads to its neighbours, and runs once more with smaller steps.

    A draft is a real circuit within the constraints. It need not be near the highest maximum.
    """
    rng, first = np.random.default_rng(0), problems[0]
    with np.errstate(all="ignore"):  # Circuits with no λ are expected, and score −inf.
        if len(first.space.free) == 0:
            return [problem.best_of(first.space.high[None]) for problem in problems]
        circuits = _starting_circuits(first, initial_circuits, rng)
        starts = _best_for_each(problems, circuits, _FIRST_RUNS)
        reached = _run_strategies(problems, starts, _FIRST_STEP, rng)
        starts = _best_for_each(problems, np.vstack([starts, reached]), 1)
        reached = _run_strategies(problems, starts, _SECOND_STEP, rng)
        drafts = []
        for problem, start, end in zip(problems, starts, reached, strict=True):
            # A run does not keep its best, so it may end below a start that was on the maximum.
            best = problem.best_of(problem.space.scale_to_bounds(np.stack([end, start])))
            drafts.append(orient(problem, best if best.score >= 0 else repair_budget(problem, end)))
        return drafts


def _run_strategies(
    problems: Sequence[Problem], starts: Floats, step: float, rng: np.random.Generator
) -> Floats:
    """Return where a run from each start ends. Each problem in turn has as many of the starts."""
    repeated = [problem for problem in problems for _ in range(len(starts) // len(problems))]
    objective = PenalizedObjective.from_circuits(repeated, starts)
    if objective.budget is not None:
        objective = replace(objective, budget=_BUDGET_SHARE * objective.budget)
    runs = Runs.start_at(objective.log_rates(starts)[:, objective.problem.space.free], step)
    for _ in range(_GENERATIONS):
        runs.advance(objective.evaluate, rng)
    return runs.rates


def _starting_circuits(
    problem: Problem, initial_circuits: Floats, rng: np.random.Generator
) -> Floats:
    """Return the circuits at hand, relabelled and raised, and random ones, within the bounds."""
    circuits = relabelled_rates(initial_circuits).reshape(-1, 8)
    fastest = circuits.max(axis=1, keepdims=True)
    raised = [np.maximum(circuits, share * fastest) for share in _RATE_FLOORS]
    drawn = random_circuits(PenalizedObjective.of([problem] * _RANDOM_CIRCUITS, rng), rng)
    circuits = np.vstack([circuits, *raised, np.exp(drawn)])
    return np.unique(problem.space.project(circuits), axis=0)


def _best_for_each(problems: Sequence[Problem], circuits: Floats, count: int) -> Floats:
    """Return `count` of the circuits for each problem in turn, repaired for its budget."""
    objective = PenalizedObjective.from_circuits([problems[0]] * len(circuits), circuits)
    # Each circuit is a run, and each problem a member of its population.
    objective = objective.for_population(problems)
    points = objective.log_rates(circuits).T[problems[0].space.free, :, None]
    repaired, fitness = objective.evaluate(np.repeat(points, len(problems), axis=2))
    unrepaired = circuits.T[..., None]
    is_hardly_moved = np.isclose(repaired, unrepaired, rtol=_REPAIR_ERROR, atol=0).all(axis=0)
    repaired = np.where(is_hardly_moved, unrepaired, repaired)
    chosen, columns = [], np.arange(len(problems))
    for _ in range(count):
        rows = fitness.argmax(axis=0)
        chosen.append(repaired[:, rows, columns].T)
        fitness = np.where(fitness > fitness[rows, columns] - _SAME_FITNESS, -np.inf, fitness)
    return np.stack(chosen, axis=1).reshape(-1, 8)
