"""Exact stochastic trajectories of single cells, by Gillespie's direct method.

A cell waits an exponential time, at the total rate of leaving its state, and then flips z or x in
proportion to their two rates. A cell in a state with no way out stays there.
"""

import math
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike, NDArray

from infodyn.circuit.checked import one_circuit, one_start, propagator, stationary
from infodyn.circuit.errors import InputError, UndefinedError
from infodyn.circuit.network import Floats, generator
from infodyn.circuit.rates import RatesLike
from infodyn.circuit.validation import as_delays, as_number, brief

MOST_CELLS = 1_000_000
MOST_JUMPS = 20_000_000
_DRAWS_AT_ONCE = 4096

States = NDArray[np.int8]


@dataclass(frozen=True, eq=False)
class Trajectories:
    """Cell i enters `states[i][k]` at `times[i][k]`; its first time is 0. A state is 2x + z."""

    duration: float
    times: tuple[Floats, ...] = field(repr=False)
    states: tuple[States, ...] = field(repr=False)

    def at(self, t: ArrayLike) -> States:
        """Return every cell's state at the times `t`, with shape (cells, *t.shape)."""
        moments = as_delays("t", t)
        if (moments > self.duration).any():
            raise InputError(
                "t",
                f"t must be at most the duration, {self.duration!r}, not "
                f"{float(moments.max())!r}; simulate for longer.",
            )
        paths = zip(self.times, self.states, strict=True)
        return np.array(
            [states[times.searchsorted(moments, "right") - 1] for times, states in paths]
        )


def simulate(
    rates: RatesLike,
    duration: float,
    *,
    cells: int = 1,
    p0: ArrayLike | None = None,
    seed: int | None = None,
) -> Trajectories:
    """Follow independent cells from t = 0 to `duration`. With no `p0` the start is stationary."""
    circuit = one_circuit(rates)
    duration = as_number("duration", duration, 0, math.inf)
    cells = _whole_number("cells", cells, 1, MOST_CELLS)
    random = np.random.default_rng(None if seed is None else _whole_number("seed", seed, 0))
    start = _start(circuit, p0)
    if cells * _jumps_per_cell(circuit, duration, start) > MOST_JUMPS:
        raise _too_much_work()
    return _run(circuit, duration, random.choice(4, cells, p=start).tolist(), _draws(random))


def _run(
    circuit: Floats, duration: float, firsts: list[int], draws: Iterator[tuple[float, float]]
) -> Trajectories:
    matrix = generator(circuit)
    exits = matrix.diagonal().tolist()
    input_share = [-float(matrix[state ^ 1, state]) / (exits[state] or 1) for state in range(4)]
    times, states, ends = array("d"), array("b"), [0]
    most_entries = MOST_JUMPS + len(firsts)
    for first in firsts:
        time, state = 0.0, first
        while time <= duration:
            times.append(time)
            states.append(state)
            if not exits[state]:
                break
            # The mean can be modest while one rare cell switches without end.
            if len(times) > most_entries:
                raise _too_much_work()
            wait, pick = next(draws)
            time += wait / exits[state]
            state ^= 1 if pick < input_share[state] else 2
        ends.append(len(times))
    all_times, all_states = np.asarray(times), np.asarray(states)
    all_times.flags.writeable = all_states.flags.writeable = False
    return Trajectories(
        duration,
        tuple(all_times[begin:end] for begin, end in pairwise(ends)),
        tuple(all_states[begin:end] for begin, end in pairwise(ends)),
    )


def _draws(random: np.random.Generator) -> Iterator[tuple[float, float]]:
    """Yield pairs of a standard exponential and a uniform number."""
    while True:
        waits, picks = random.standard_exponential(_DRAWS_AT_ONCE), random.random(_DRAWS_AT_ONCE)
        yield from zip(waits.tolist(), picks.tolist(), strict=True)


def _jumps_per_cell(circuit: Floats, duration: float, start: Floats) -> float:
    """Return the mean number of jumps, or rather less: the integral of the mean rate of jumping."""
    moments = duration * np.linspace(0, 1, 33)
    activity = propagator(circuit, moments) @ start @ generator(circuit).diagonal()
    return duration * float(np.minimum(activity[:-1], activity[1:]).mean())


def _start(circuit: Floats, p0: ArrayLike | None) -> Floats:
    if p0 is None:
        try:
            return stationary(circuit)
        except UndefinedError as error:
            raise UndefinedError(f"{error} Or give p0.") from None
    start = one_start(p0)
    return start / float(start.sum())


def _whole_number(name: str, value: object, low: int, high: float = math.inf) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool) and low <= int(value) <= high:
        return int(value)
    allowed = f"of at least {low}" if high == math.inf else f"from {low} to {high:,}"
    raise InputError(name, f"{name} must be a whole number {allowed}, not {brief(value)}.")


def _too_much_work() -> InputError:
    return InputError(
        "duration",
        f"This simulation needs more than {MOST_JUMPS:,} jumps. Lower duration or cells; "
        "joint_distribution gives the exact law at any delay.",
    )
