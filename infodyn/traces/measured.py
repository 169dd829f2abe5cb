"""The information in the readings themselves, with no model.

Each channel is cut at one threshold, and pairs of frames are counted at each delay. Frames of one
cell are not independent, so the error comes from the jackknife over whole cells, or over blocks of
frames where there are few cells.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.optima.search.blas_threads import one_blas_thread
from infodyn.traces.chance import chance_bits
from infodyn.traces.data import Indices, Traces
from infodyn.traces.pairs import Pairs, pairs_by_delay, signed_root_bits
from infodyn.traces.preparation import prepared, thresholded

# With fewer cells than the first, the frames are cut into that many blocks. More blocks are shorter
# beside the cells' memory. Cells beyond the second share groups, which only saves time.
_MIN_GROUPS, _MAX_GROUPS = 10, 200


@dataclass(frozen=True, eq=False)
class MeasuredInformation:
    """What a later reading tells about an earlier one. `measured_information` returns it.

    Attributes
    ----------
    delays : ndarray
        The delays, in the traces' unit of time, from 0.
    bits : ndarray
        The information at each, corrected for the bias of a finite sample.
    low, high : ndarray
        Its 95% band, for each delay by itself.
    chance : ndarray
        The bits that unrelated channels with the same memory and the same time course stay under in
        95% of experiments. A single cell cannot show its time course.
    chance_at_any_delay : float
        The same for the most bits at any of the delays.
    best_delay : float
        The delay with most bits.
    peaks_at_last_delay : bool
        Whether that is the longest that was tried, so that the true one may lie beyond.
    reverse : MeasuredInformation or None
        The same with input and output exchanged. Its own `reverse` is None.

    Examples
    --------
    >>> traces = infodyn.Traces([0, 0, 1, 1] * 50, [1, 0, 0, 1] * 50)
    >>> measured = infodyn.measured_information(traces)
    >>> measured.best_delay, round(float(measured.bits.max()), 2)
    (1.0, 1.0)
    """

    delays: Floats
    bits: Floats
    low: Floats
    high: Floats
    chance: Floats
    chance_at_any_delay: float
    reverse: "MeasuredInformation | None" = None

    @property
    def best_delay(self) -> float:
        """The delay with most bits; the shortest, where several have as many to three digits."""
        return float(self.delays[(self.bits >= self.bits.max() * (1 - 1e-3)).argmax()])

    @property
    def peaks_at_last_delay(self) -> bool:
        """Whether the best delay is the longest that was tried."""
        return bool(self.best_delay == self.delays[-1])

    def to_dict(self) -> dict[str, Any]:
        """Return the attributes as plain values, ready for JSON.

        Examples
        --------
        >>> traces = infodyn.Traces([0, 0, 1, 1] * 50, [1, 0, 0, 1] * 50)
        >>> infodyn.measured_information(traces).to_dict()["delays"][:3]
        [0.0, 1.0, 2.0]
        """
        arrays = ("delays", "bits", "low", "high", "chance")
        values = {name: getattr(self, name).tolist() for name in arrays}
        reverse = {} if self.reverse is None else {"reverse": self.reverse.to_dict()}
        others = ("chance_at_any_delay", "best_delay", "peaks_at_last_delay")
        numbers = {name: getattr(self, name) for name in others}
        return {**values, **numbers, **reverse}


def measured_information(traces: Traces, *, scale_cells: bool = False) -> MeasuredInformation:
    """Return how much the later output tells about the input, against delay and with no model.

    It is the information of the noisy readings, each cut at one threshold. That of the circuit
    behind them, which `fit` estimates, is higher.

    Parameters
    ----------
    traces : Traces
        The readings.
    scale_cells : bool, default False
        Whether to scale each cell's readings to a mean of 0 and a spread of 1 first, as for `fit`.

    Returns
    -------
    MeasuredInformation
        The bits, their band and the level of chance, at up to 24 delays.

    Raises
    ------
    InputError
        If a channel is constant, no cell is seen twice, or the two are never read close in time.

    Examples
    --------
    >>> run = infodyn.simulate({"u_m": 0.1, "d_p": 0.1, "r_m": 1, "r_p": 1}, 50, cells=100, seed=1)
    >>> states = run.at(range(50))
    >>> measured = infodyn.measured_information(infodyn.Traces(states % 2, states // 2))
    >>> measured.best_delay, bool(measured.low[1] > measured.chance[1])
    (1.0, True)
    """
    traces = prepared(traces, scale_cells)
    states = thresholded(traces)
    return measure(traces, states, pairs_by_delay(traces, states))


def measure(traces: Traces, states: Floats, delays: list[Pairs]) -> MeasuredInformation:
    """Do the work of `measured_information`, on prepared traces."""
    groups = _groups(traces)
    with one_blas_thread():
        reverse = _curve(traces, states[::-1], delays, groups)
        return replace(_curve(traces, states, delays, groups), reverse=reverse)


def _groups(traces: Traces) -> Indices:
    if traces.cells >= _MIN_GROUPS:
        return traces.cell % _MAX_GROUPS
    return np.arange(traces.frames) * _MIN_GROUPS // traces.frames


def _curve(
    traces: Traces, states: Floats, delays: list[Pairs], groups: Indices
) -> MeasuredInformation:
    first, second = states
    read = [pairs.with_both(first, second) for pairs in delays]
    read = [pairs for pairs in read if len(pairs.earlier) > 1]
    if not read:
        message = "The input and the output are never read in one cell at nearby times."
        raise InputError("traces", f"{message} Check the columns of cells and times.")
    delay, bits, low, high = np.array([_at_one_delay(first, second, one, groups) for one in read]).T
    draws = chance_bits(traces, states, read)
    chance, at_any_delay = np.quantile(draws, 0.95, axis=1), np.quantile(draws.max(axis=0), 0.95)
    return MeasuredInformation(delay, bits, low, high, chance, float(at_any_delay))


def _at_one_delay(first: Floats, second: Floats, pairs: Pairs, groups: Indices) -> list[float]:
    """Return the delay, the bits, and the ends of their band."""
    from scipy.special import stdtrit  # Slow to import, and seldom needed.

    earlier, later = first[pairs.earlier] > 0, second[pairs.later] > 0
    cases = 4 * groups[pairs.earlier] + 2 * later + earlier
    counts = np.bincount(cases, minlength=4 * (groups.max() + 1)).reshape(-1, 4).astype(np.float64)
    counts = counts[counts.any(axis=1)]
    root, size = abs(float(signed_root_bits(counts.sum(axis=0)))), len(counts)
    variance = (size - 1) * float(signed_root_bits(counts.sum(axis=0) - counts).var())
    margin = float(stdtrit(size - 1, 0.975)) * variance**0.5 if size > 1 else 1
    # The mean of a square exceeds the square of the mean by the variance: that is the bias of I.
    bits = max(root**2 - variance, 0)
    low, high = max(root - margin, 0) ** 2, min(root + margin, 1) ** 2
    return [pairs.delay, bits, min(low, bits), high]
