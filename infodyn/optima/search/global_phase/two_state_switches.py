"""The circuits that carry most at equilibrium, written down directly: two-state switches.

A switch jumps between two opposite states a and b through a third, which it leaves at once: for a
with probability q_a, and for b with q_b. The fourth state is never entered. With the rates

    a → third = λ/(2·q_b),    b → third = λ/(2·q_a)

it relaxes at λ, spends half its time in either state, and has the correlation μ = e^(−τ).

Any state may be the third, so there are four switches with the same bits. A small budget buys a
resonance of the fourth state, but the bounds may allow that in only one of them, and an evolution
strategy cannot tell which.
"""

import numpy as np

from infodyn.circuit.network import SOURCES, TARGETS
from infodyn.optima.search.global_phase.penalized_objective import FLOOR_MARGIN
from infodyn.optima.search.problem import Candidate, Problem


def two_state_switches(problem: Problem) -> list[Candidate]:
    """Return the four switches, each as slow as the bounds allow. Bounds may also spoil them."""
    space, switches = problem.space, []
    for third in range(4):
        fourth = 3 - third
        exits, entries = np.flatnonzero(third == SOURCES), np.flatnonzero(third == TARGETS)
        # The entry from a goes with the exit to b.
        onward = np.where(TARGETS[exits] == SOURCES[entries], exits[::-1], exits)
        chances = space.high[onward] / space.high[onward].sum()
        relaxation = max(
            FLOOR_MARGIN**2 * problem.floor,
            (2 * chances * space.low[entries]).max(),
            space.low[fourth == SOURCES].sum(),  # A resonance needs it to be left at about λ.
        )
        rates = np.where(fourth == TARGETS, 0, space.high)
        rates[entries] = np.nan_to_num(relaxation / (2 * chances))
        switches.append(problem.best_of(space.project(rates[None])))
    return switches
