"""Which of several equally good circuits to report."""

import numpy as np

from infodyn.circuit.network import RATE_NAMES, Floats
from infodyn.circuit.relabelling import RATE_PERMUTATIONS, STATE_PERMUTATIONS
from infodyn.circuit.topology import topology
from infodyn.optima.problem import Candidate, Problem
from infodyn.optima.space import Indices

_R_SWAPPED = [RATE_NAMES.index({"r_m": "r_p", "r_p": "r_m"}.get(name, name)) for name in RATE_NAMES]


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


def oriented(problem: Problem, found: Candidate) -> Candidate:
    """Return the preferred one among the equivalents of `found` that the problem allows.

    These are its relabellings and, on a one-way ring, the circuit with r_m and r_p exchanged.
    """
    relabelled = found.rates[RATE_PERMUTATIONS]
    twins = np.vstack([relabelled, relabelled[:, _R_SWAPPED]])
    twins = twins[problem.space.contains(twins)]
    scored = map(Candidate, problem.score(twins).tolist(), twins)
    equals = [twin for twin in scored if twin.score >= found.par]
    return max(equals, key=lambda twin: _preference(twin.rates), default=found)


def _preference(rates: Floats) -> tuple[float, ...]:
    u_m, u_p, d_m, d_p, r_m, r_p, s_m, s_p = rates.tolist()
    pairs = ((r_m + r_p, s_m + s_p), (u_p, d_m), (d_p, u_m), (r_m, r_p), (s_m, s_p))
    signs = [0 if np.isclose(a, b, rtol=1e-4, atol=0) else np.sign(a - b) for a, b in pairs]
    return topology(rates).forward == "activation", *signs
