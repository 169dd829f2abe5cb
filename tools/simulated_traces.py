"""Traces of a known circuit, for the benchmarks and tests of fitting."""

from collections.abc import Callable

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
# Both ways round the ring, the rates have one product.
AT_EQUILIBRIUM = infodyn.Rates(
    u_m=0.03, u_p=0.09, d_m=0.09, d_p=0.03, r_m=0.24, r_p=0.24, s_m=0.08, s_p=0.08
)
UNLINKED = infodyn.Rates(u_m=0.04, u_p=0.04, d_m=0.06, d_p=0.06, r_m=0.1, r_p=0.1, s_m=0.1, s_p=0.1)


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


def linked(cells: int, frames: int, link: float, delay: int, rng: np.random.Generator) -> Floats:
    """Return two graded signals with memory, which correlate by `link` at `delay`."""
    memory, signals = 0.7, rng.normal(size=(2, cells, frames + delay))
    for frame in range(1, frames + delay):
        signals[..., frame] *= np.sqrt(1 - memory**2)
        signals[..., frame] += memory * signals[..., frame - 1]
    z, own = signals
    return np.stack([z[:, delay:], link * z[:, :frames] + np.sqrt(1 - link**2) * own[:, :frames]])


def _with_stimulus(values: Floats, _rng: np.random.Generator) -> Floats:
    return np.asarray(values + 3 * (np.arange(values.shape[2]) >= values.shape[2] / 3))


def _with_bleaching(values: Floats, _rng: np.random.Generator) -> Floats:
    return np.asarray((10 + values) * 0.5 ** np.linspace(0, 1, values.shape[2]))


def _with_brightness(values: Floats, rng: np.random.Generator) -> Floats:
    return np.asarray((10 + values) * rng.lognormal(0, 0.25, (values.shape[1], 1)))


# Each makes both channels correlate, if they are pooled, and links them in no cell.
NUISANCES: dict[str, Callable[[Floats, np.random.Generator], Floats]] = {
    "stationary": lambda values, _rng: values,
    "stimulus": _with_stimulus,
    "bleaching": _with_bleaching,
    "unequal brightness": _with_brightness,
    "stimulus and unequal brightness": lambda values, rng: _with_brightness(
        _with_stimulus(values, rng), rng
    ),
}


def _steps(group: Floats, time: Floats, _rng: np.random.Generator) -> Floats:
    return np.asarray(time > (group + 1) / (group.max() + 2), np.float64)


def _waves(group: Floats, time: Floats, rng: np.random.Generator) -> Floats:
    return np.asarray(np.sin(2 * np.pi * ((group + 1) * time + rng.random(group.shape))))


# The time course of each group at [group, frame], in units of the noise. Time runs from 0 to 1.
GROUP_COURSES: dict[str, Callable[[Floats, Floats, np.random.Generator], Floats]] = {
    "unequal responses": lambda group, time, _rng: (time > 1 / 3) * group / group.max(),
    "steps at different times": _steps,
    "waves": _waves,
}


def in_groups(
    values: Floats, course: str, groups: int, amplitude: float, rng: np.random.Generator
) -> Floats:
    """Deal the cells to groups in turn, and add each group's time course to both channels."""
    _, cells, frames = values.shape
    numbers = np.arange(groups, dtype=np.float64)[:, None]
    courses = GROUP_COURSES[course](numbers, np.linspace(0, 1, frames), rng)
    return np.asarray(values + amplitude * courses[np.arange(cells) % groups])


def drifting_cell(frames: int, drift: float, rng: np.random.Generator) -> infodyn.Traces:
    """One cell whose unlinked channels each rise by `drift` times their noise."""
    return traces_of(linked(1, frames, 0, 0, rng) + drift * np.linspace(0, 1, frames))


def induced(cells: int, frames: int, rng: np.random.Generator) -> infodyn.Traces:
    """Two unlinked genes that are both off at time 0, and then mostly turn on."""
    rates = infodyn.Rates(
        u_m=0.06, u_p=0.06, d_m=0.01, d_p=0.01, r_m=0.01, r_p=0.06, s_m=0.06, s_p=0.01
    )
    states = infodyn.simulate(rates, frames, cells=cells, p0=[1, 0, 0, 0], seed=rng).at(
        range(frames)
    )
    return traces_of(rng.normal(np.stack([states % 2, states // 2]), 0.25))


def ragged(cells: int, frames: int, rng: np.random.Generator) -> infodyn.Traces:
    """Unlinked channels under a stimulus. Each cell has its own first, last and exact times."""
    values = _with_stimulus(linked(cells, frames, 0, 0, rng), rng)
    first, last = rng.integers(0, frames // 2, (2, cells, 1))
    values[:, (np.arange(frames) < first) | (np.arange(frames) >= frames - last)] = np.nan
    return traces_of(values, np.arange(frames) + rng.uniform(-0.3, 0.3, (cells, frames)))
