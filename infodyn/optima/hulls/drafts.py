"""Quick drafts of constrained curves, to show until the search has confirmed each point."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.optima.constraints import ConstraintError
from infodyn.optima.hulls.table import shipped_hull
from infodyn.optima.models import MODELS
from infodyn.optima.optimization import Request, describe, exactly_within_budget, posed
from infodyn.optima.result import Optimum
from infodyn.optima.search.draft_climbs import climb_curve
from infodyn.optima.search.problem import Problem
from infodyn.optima.search.rate_scale import denormalized, normalized

# Every so many points of a shipped hull are starts. More only repeat their neighbours.
_SHIPPED_STRIDE = 34


def draft(requests: Sequence[Request], at_hand: Floats) -> list[Optimum | None]:
    """Return a circuit that keeps each request's constraints, or None if the climbs reach none.

    These are not optima. They depend on the other requests, and on the circuits (n, 8) `at_hand`.
    """
    drafts: list[Optimum | None] = [None] * len(requests)
    for indices in curves_of(requests):
        try:
            problems = [posed(*requests[index]) for index in indices]
        except ConstraintError:
            continue
        starts = [at_hand / problems[0].constraints.max_rate, _shipped_circuits(problems)]
        reached = climb_curve([normalized(problem) for problem in problems], np.vstack(starts))
        for index, problem, found in zip(indices, problems, reached, strict=True):
            with suppress(ConstraintError):
                rates = exactly_within_budget(problem, denormalized(problem, found))
                drafts[index] = describe(problem, rates)
    return drafts


def curves_of(requests: Sequence[Request]) -> list[list[int]]:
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
