"""Choose which of several equally good circuits to report.

Of the relabellings that keep the constraints and the bits, the first of these that tells them apart
decides: z activates x; r_m + r_p > s_m + s_p; u_p > d_m; d_p > u_m; r_m > r_p; s_m > s_p. A fixed
rule keeps the reported rates continuous along τ.
"""

import numpy as np

from infodyn.circuit.network import RATE_NAMES, Floats
from infodyn.circuit.relabelling import RATE_PERMUTATIONS
from infodyn.circuit.topology import topology
from infodyn.optima.search.problem import Candidate, Problem

# Rates this close count as equal. Any less, and the search's own error would decide.
_EQUAL_RATES = 1e-4
_R_SWAPPED = [RATE_NAMES.index({"r_m": "r_p", "r_p": "r_m"}.get(name, name)) for name in RATE_NAMES]


def oriented(problem: Problem, found: Candidate) -> Candidate:
    """Return the preferred one among the equivalents of `found` that the problem allows.

    These are its relabellings and, on a one-way ring, the circuit with r_m and r_p exchanged.
    """
    relabelled = found.rates[RATE_PERMUTATIONS]
    twins = np.vstack([relabelled, relabelled[:, _R_SWAPPED]])
    twins = twins[problem.space.contains(twins)]
    scored = map(Candidate, problem.score(twins).tolist(), twins)
    equals = [twin for twin in scored if twin.score >= found.least_equal_score]
    return max(equals, key=lambda twin: _preference(twin.rates), default=found)


def _preference(rates: Floats) -> tuple[float, ...]:
    u_m, u_p, d_m, d_p, r_m, r_p, s_m, s_p = rates.tolist()
    pairs = ((r_m + r_p, s_m + s_p), (u_p, d_m), (d_p, u_m), (r_m, r_p), (s_m, s_p))
    signs = [0 if np.isclose(a, b, rtol=_EQUAL_RATES, atol=0) else np.sign(a - b) for a, b in pairs]
    return topology(rates).forward == "activation", *signs
