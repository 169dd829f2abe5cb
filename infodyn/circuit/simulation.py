"""Exact stochastic trajectories of single cells, by Gillespie's direct method.

A cell waits an exponential time, at the total rate of leaving its state, and then flips z or x in
proportion to their two rates. A cell in a state with no way out stays there.
"""

import math
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from infodyn.circuit.checked import one_circuit, one_start, propagator, stationary
from infodyn.circuit.errors import InputError, UndefinedError
from infodyn.circuit.network import Floats, Table, generator
from infodyn.circuit.rates import RatesLike
from infodyn.circuit.validation import as_delays, as_number, as_whole_number

MAX_CELLS = 1_000_000
MAX_JUMPS = 20_000_000
_DRAWS_AT_ONCE = 4096

States = NDArray[np.int8]


@dataclass(frozen=True, eq=False)
class Trajectories:
    """The jumps of independent cells. `simulate` returns it.

    A state is the number 2x + z, with − as 0 and + as 1. Times are in the rates' unit of time.

    Attributes
    ----------
    duration : float
        How long the cells were followed.
    times : tuple of ndarray
        For each cell, 0 and then the time of each jump.
    states : tuple of ndarray
        For each cell, the state that it enters at each of those times.

    Examples
    --------
    >>> run = infodyn.simulate({"u_m": 2, "r_p": 2}, duration=100, p0=[1, 0, 0, 0], seed=1)
    >>> run.states[0].tolist(), len(run.times[0])
    ([0, 1, 3], 3)
    """

    duration: float
    times: tuple[Floats, ...] = field(repr=False)
    states: tuple[States, ...] = field(repr=False)

    def at(self, t: ArrayLike) -> States:
        """Return every cell's state at the given times.

        Parameters
        ----------
        t : float or array_like
            Times from 0 to `duration`. At the very time of a jump, the state is the new one.

        Returns
        -------
        ndarray of shape (cells, *t.shape)
            The states, as 2x + z.

        Examples
        --------
        >>> run = infodyn.simulate({"u_m": 2}, duration=100, cells=2, p0=[1, 0, 0, 0], seed=1)
        >>> run.at([0, 100]).tolist()
        [[0, 1], [0, 1]]
        """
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

    def to_table(self, t: ArrayLike | None = None) -> Table:
        """Return the run as columns, for ``pandas.DataFrame(run.to_table())``.

        Parameters
        ----------
        t : float or array_like, optional
            Times at which to read every cell, like the frames of a movie. By default a cell has a
            row for its start and one for each jump.

        Returns
        -------
        dict of ndarray
            ``cell``, counted from 0; ``time``; ``state``; and ``x`` and ``z``, as 0 or 1.

        Examples
        --------
        >>> import pandas as pd
        >>> run = infodyn.simulate({"u_m": 2}, duration=100, cells=2, p0=[1, 0, 0, 0], seed=1)
        >>> pd.DataFrame(run.to_table(t=[0, 100]))
           cell   time  state  x  z
        0     0    0.0      0  0  0
        1     0  100.0      1  0  1
        2     1    0.0      0  0  0
        3     1  100.0      1  0  1
        """
        if t is None:
            times, states = self.times, self.states
        else:
            moments = as_delays("t", t).ravel()
            times, states = (moments,) * len(self.times), tuple(self.at(moments))
        state = np.concatenate(states).astype(np.int64)
        cell = np.repeat(np.arange(len(times)), [len(own) for own in times])
        time = np.concatenate(times)
        return {"cell": cell, "time": time, "state": state, "x": state // 2, "z": state % 2}


def simulate(
    rates: RatesLike,
    duration: float,
    *,
    cells: int = 1,
    p0: ArrayLike | None = None,
    seed: int | np.random.Generator | None = None,
) -> Trajectories:
    """Follow independent cells of one circuit, jump by jump, by Gillespie's exact method.

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (8,)
        One circuit, per unit of time. See `Rates` for the names and their order.
    duration : float
        How long to follow the cells, in the rates' unit of time.
    cells : int, default 1
        The number of cells, up to 1,000,000.
    p0 : array_like of shape (4,), optional
        The probabilities of (x, z) = (−,−), (−,+), (+,−), (+,+) at time 0. A sum within 0.5% of 1
        is normalized. The default is the stationary state.
    seed : int or numpy.random.Generator, optional
        The same whole number gives the same run. A generator is drawn from, and so advances. By
        default each run is new.

    Returns
    -------
    Trajectories
        Each cell's jumps. A cell in a state with no way out makes no more.

    Raises
    ------
    InputError
        If the run needs more than 20,000,000 jumps.
    UndefinedError
        If `p0` is left out and the circuit has no single stationary state.

    Examples
    --------
    >>> import numpy as np
    >>> push_pull = infodyn.Rates(u_m=0.1, d_p=0.1, r_m=1, r_p=1)
    >>> run = infodyn.simulate(push_pull, duration=5, cells=5000, seed=np.random.default_rng(1))
    >>> z_before, x_after = run.at(0) % 2, run.at(1) // 2
    >>> round(float(np.mean(z_before == x_after)), 1)
    0.9
    """
    circuit = one_circuit(rates)
    duration = as_number("duration", duration, 0, math.inf)
    cells = as_whole_number("cells", cells, 1, MAX_CELLS)
    random = _random_generator(seed)
    start = _start(circuit, p0)
    if cells * _jumps_per_cell(circuit, duration, start) > MAX_JUMPS:
        raise _too_much_work()
    return _run(circuit, duration, random.choice(4, cells, p=start).tolist(), _draws(random))


def _run(
    circuit: Floats, duration: float, firsts: list[int], draws: Iterator[tuple[float, float]]
) -> Trajectories:
    matrix = generator(circuit)
    exits = matrix.diagonal().tolist()
    input_share = [-float(matrix[state ^ 1, state]) / (exits[state] or 1) for state in range(4)]
    times, states, ends = array("d"), array("b"), [0]
    most_entries = MAX_JUMPS + len(firsts)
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


def _random_generator(seed: object) -> np.random.Generator:
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    try:
        return np.random.default_rng(as_whole_number("seed", seed, 0))
    except InputError as error:
        raise InputError("seed", f"{error} It may also be a numpy.random.Generator.") from None


def _too_much_work() -> InputError:
    return InputError(
        "duration",
        f"This simulation needs more than {MAX_JUMPS:,} jumps. Lower duration or cells; "
        "joint_distribution gives the exact law at any delay.",
    )
