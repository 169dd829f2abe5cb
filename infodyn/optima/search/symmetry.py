"""The relabellings under which a problem stays the same.

Exchanging the names + and − of z, of x or of both permutes the rates and the states, and leaves
𝓘(τ) as it is. If the bounds and what is known of the start are unchanged too, the search needs to
look at only one circuit of each such set.
"""

import numpy as np

from infodyn.circuit.relabelling import RATE_PERMUTATIONS, STATE_PERMUTATIONS
from infodyn.optima.search.problem import Problem
from infodyn.optima.search.space import Indices


def symmetries(problem: Problem) -> Indices:
    """Return the numbers of the relabellings that map the problem onto itself."""
    space, constraints = problem.space, problem.constraints
    start = np.array(constraints.p0 or (1, 1, 1, 1), dtype=float)
    if constraints.input_prior is not None:
        start *= [1 - constraints.input_prior, constraints.input_prior] * 2
    bounds = np.stack([space.low, space.high])
    keeps = [
        np.array_equal(bounds[:, rates], bounds) and np.array_equal(start[states], start)
        for rates, states in zip(RATE_PERMUTATIONS, STATE_PERMUTATIONS, strict=True)
    ]
    return np.flatnonzero(keeps)
