"""Traces of a known circuit, for the benchmarks and tests of fitting."""

import numpy as np

import infodyn
from infodyn.circuit.network import Floats

# Per frame.
LEAKY_PUSH_PULL = infodyn.Rates(
    u_m=0.03, u_p=0.005, d_m=0.004, d_p=0.036, r_m=0.24, r_p=0.3, s_m=0.007, s_p=0.012
)
ACTIVATOR = infodyn.Rates(
    u_m=0.04, u_p=0.04, d_m=0.06, d_p=0.06, r_m=0.3, r_p=0.25, s_m=0.02, s_p=0.03
)


def readings(
    rates: infodyn.Rates, cells: int, times: Floats, noise: float, rng: np.random.Generator
) -> Floats:
    """Return z and x at [channel, cell, frame]. Their levels are 0 and 1."""
    states = infodyn.simulate(rates, times[-1], cells=cells, seed=rng).at(times)
    return rng.normal(np.stack([states % 2, states // 2]), noise)


def traces_of(values: Floats, times: Floats | None = None) -> infodyn.Traces:
    """Return readings at [channel, cell, frame] as traces."""
    return infodyn.Traces(values[0], values[1], times)


def fast_and_slow_cells(cells: int, frames: int, rng: np.random.Generator) -> infodyn.Traces:
    """Half of the cells are three times as slow."""
    halves = [
        readings(ACTIVATOR, cells // 2, np.arange(frames, dtype=np.float64) * speed, 0.25, rng)
        for speed in (1.0, 1 / 3)
    ]
    return traces_of(np.concatenate(halves, axis=1))


def bleaching(cells: int, frames: int, rng: np.random.Generator) -> infodyn.Traces:
    """The output fades by a quarter over the experiment."""
    values = readings(ACTIVATOR, cells, np.arange(frames, dtype=float), 0.25, rng)
    values[1] *= 0.75 ** np.linspace(0, 1, frames)
    return traces_of(values)


def speeding_up(cells: int, frames: int, rng: np.random.Generator) -> infodyn.Traces:
    """All rates rise threefold over the experiment."""
    return traces_of(
        readings(ACTIVATOR, cells, np.cumsum(np.linspace(0.5, 1.5, frames)), 0.25, rng)
    )
