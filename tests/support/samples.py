"""Circuits on which numerical methods tend to fail, as dicts of rates."""

import math

import numpy as np

from infodyn.circuit.network import RATE_NAMES

EDGE_OF_OSCILLATION = 3 - 2 * math.sqrt(2)
UNEVEN_START = (0.1, 0.2, 0.3, 0.4)
ALIGNED_START = (0.5, 0, 0, 0.5)
GENERIC = dict(zip(RATE_NAMES, (0.11, 0.23, 0.37, 0.05, 0.93, 0.71, 0.02, 0.13), strict=True))
FROZEN_INPUT = {"r_m": 1, "r_p": 1}


def activator(u, r=1.0):
    return {"u_m": u, "u_p": u, "d_m": u, "d_p": u, "r_m": r, "r_p": r}


def push_pull(u, r=1.0):
    return {"u_m": u, "d_p": u, "r_m": r, "r_p": r}


def named(values):
    return dict(zip(RATE_NAMES, map(float, values), strict=True))


def with_pattern(pattern, values):
    """Keep rate i if bit i of `pattern` is set."""
    return named(value * (pattern >> bit & 1) for bit, value in enumerate(values))


def log_uniform(seed, count, slowest):
    """Return circuits with rates between `slowest` and 1, a fifth of them set to 0."""
    random = np.random.default_rng(seed)
    rates = 10 ** random.uniform(math.log10(slowest), 0, (count, 8))
    return [named(row) for row in rates * (random.random((count, 8)) > 0.2)]


# Each family has a multiple eigenvalue at distance 0.
MULTIPLE_ROOTS = {
    "double, activator": lambda d: activator(0.5 + d),
    "double, push-pull": lambda d: push_pull(EDGE_OF_OSCILLATION + d),
    "double and slow, chain": lambda d: {"r_p": 1, "d_p": 0.3, "r_m": 0.3 + d},
    "double and stiff, chain": lambda d: {"r_p": 1, "d_p": 1e-9, "r_m": 1e-9 * (1 + d)},
    "double and fast, chain": lambda d: {"r_p": 1e-9, "d_p": 0.7, "r_m": 0.7 + d},
    "double, not defective": lambda d: named([0.7] * 7 + [0.7 + d]),
    "triple, chain": lambda d: {"r_p": 0.7 + d, "d_p": 0.7, "r_m": 0.7 - d},
    "triple, one rate moved": lambda d: {"r_p": 0.7 + d, "d_p": 0.7, "r_m": 0.7},
    "triple, ring closed": lambda d: {"r_p": 0.7, "d_p": 0.7, "r_m": 0.7, "u_m": abs(d)},
    "triple, step back": lambda d: {"r_p": 0.7, "d_p": 0.7, "r_m": 0.7, "u_p": abs(d)},
}
DISTANCES = [0.0] + [sign * 10.0**-power for power in range(1, 18) for sign in (1, -1)]
# The speeds of circuits, in some unit of time.
SCALES = [1e-9, 1 / 3600, 2.5, 60, 8.64e4, 1e9]


def scaled(rates, factor):
    return {name: rate * factor for name, rate in rates.items()}


def hard_circuits(scale):
    """Return multiple eigenvalues, their neighbours and stiff circuits, all times `scale`."""
    near = [family(distance) for family in MULTIPLE_ROOTS.values() for distance in (0, 1e-9)]
    return [scaled(rates, scale) for rates in [*near, *log_uniform(5, 8, 1e-9), FROZEN_INPUT]]
