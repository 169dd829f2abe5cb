"""Which states reach which. This depends only on which rates are exactly 0, never on a tolerance.

A closed class is a set of states that all reach each other and that no jump leaves. A circuit
has a unique stationary state, and a relaxation rate, exactly when it has one closed class.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from infodyn.circuit.network import JUMPS, SOURCES, TARGETS, Floats

_BITS = 1 << np.arange(8)


def zero_pattern(rates: Floats) -> NDArray[np.int64]:
    """Return a number from 0 to 255 whose bit i is set if rate i is positive."""
    return np.asarray((rates > 0) @ _BITS)


@cache
def _reachable(pattern: int) -> tuple[frozenset[int], ...]:
    step = np.eye(4, dtype=np.int64)
    step[SOURCES, TARGETS] = (pattern & _BITS) > 0
    reach = np.linalg.matrix_power(step, 3)
    return tuple(frozenset(np.flatnonzero(row).tolist()) for row in reach)


@cache
def _closed_classes(pattern: int) -> tuple[tuple[int, ...], ...]:
    reach = _reachable(pattern)
    closed = {states for states in reach if all(reach[other] == states for other in states)}
    return tuple(sorted(tuple(sorted(states)) for states in closed))


@cache
def _class_counts() -> NDArray[np.int64]:
    return np.array([len(_closed_classes(pattern)) for pattern in range(256)])


def closed_classes(rates: Floats) -> tuple[tuple[int, ...], ...]:
    """Return the closed classes of one circuit."""
    return _closed_classes(int(zero_pattern(rates)))


def relaxes(rates: Floats) -> NDArray[np.bool_]:
    """Return, for each circuit, whether it has exactly one closed class."""
    return np.asarray(_class_counts()[zero_pattern(rates)] == 1)


def absorbing_states(rates: Floats) -> tuple[int, ...]:
    """Return the states of one circuit that no jump leaves."""
    return tuple(states[0] for states in closed_classes(rates) if len(states) == 1)


def unvisited_states(rates: Floats, start: Floats) -> tuple[int, ...]:
    """Return the states that one circuit never enters from the distribution `start`."""
    reach = _reachable(int(zero_pattern(rates)))
    visited = set().union(*(reach[state] for state in range(4) if start[state] > 0))
    return tuple(state for state in range(4) if state not in visited)


def mending_rates(rates: Floats) -> tuple[str, ...]:
    """Return the zero rates of one circuit that, once raised, leave it fewer closed classes."""
    pattern = int(zero_pattern(rates))
    return tuple(
        jump.name
        for bit, jump in enumerate(JUMPS)
        if len(_closed_classes(pattern | 1 << bit)) < len(_closed_classes(pattern))
    )
