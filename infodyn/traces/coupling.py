"""The model-free analysis: `coupling`, its result, and `Measurement`, which adds the bits."""

from dataclasses import dataclass, field, replace
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from infodyn.blas_threads import one_blas_thread
from infodyn.circuit.network import Floats
from infodyn.circuit.report import plain
from infodyn.circuit.validation import as_whole_number
from infodyn.traces.correlation import (
    difference_p_value,
    independent_sums,
    jackknife_margin,
    max_lag,
    normal_scores,
    remove_cell_gain,
    residuals,
    signed_lags,
    sums_by_cell,
)
from infodyn.traces.data import Indices, Traces, frame_interval, traces_metadata
from infodyn.traces.information import measured_information
from infodyn.traces.permutation import (
    MIN_PERMUTED_CELLS,
    Block,
    build_blocks,
    coupling_p_value,
    frame_numbers,
)
from infodyn.traces.preparation import prepare_traces
from infodyn.traces.presentation.summary import Presentation, present_measurement
from infodyn.traces.results import CorrelationCurve, peak_index

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Coupling(CorrelationCurve):
    """The correlation of two channels at signed delays. `coupling` returns it.

    Attributes
    ----------
    delays : ndarray
        In the traces' unit of time. At a positive one the output is read later than the input.
    correlation : ndarray
        Within cells: of the ranks, without each time's mean and each cell's.
    low, high : ndarray
        Its 95% band, for each delay by itself.
    pooled : ndarray
        The correlation of all ranks as they are. Time courses and brightness add to it.
    implied_bits : ndarray
        What `correlation` would be worth between two normal variables. It is not measured.
    best_delay : float
        Where `correlation` is furthest from 0.
    peaks_at_last_delay : bool
        Whether that is the longest delay that was tried, so that the true one may lie beyond.
    has_clear_lead : bool
        Whether the correlation there differs beyond doubt from that at the opposite delay.
    p_value : float
        Of the test that the channels are unrelated at all delays. It is at least 0.005.
    conditions : dict of str to Coupling
        The same for each of the traces' conditions, if they have any.
    difference_p : float or None
        Of the test that all conditions have one curve. It needs two conditions of five cells.
    cells : int
        How many there are.
    names : (str, str)
        Of the input and the output.
    unit : str
        Of the delays.

    Examples
    --------
    >>> import numpy as np
    >>> signal = np.random.default_rng(0).normal(size=(20, 52))
    >>> found = infodyn.coupling(infodyn.Traces(signal[:, 2:], -signal[:, :-2]))
    >>> found
    <Coupling of z and x: r = -1.00 at a delay of 2, p = 0.005>
    """

    conditions: "dict[str, Coupling]" = field(default_factory=dict)

    def __repr__(self) -> str:
        peak = f"r = {self.correlation[peak_index(self)]:.2f} at a delay of {self.best_delay:g}"
        return f"<Coupling of {self.names[0]} and {self.names[1]}: {peak}, p = {self.p_value:.2g}>"

    def to_dict(self) -> dict[str, Any]:
        """Return the attributes as plain values, ready for JSON.

        Examples
        --------
        >>> traces = infodyn.Traces([0, 0, 1, 1, 1] * 9, [1, 0, 0, 1, 1] * 9)
        >>> infodyn.coupling(traces).to_dict()["conditions"]
        {}
        """
        arrays = ("delays", "correlation", "low", "high", "pooled", "implied_bits")
        others = ("best_delay", "peaks_at_last_delay", "has_clear_lead", "p_value", "cells")
        values = {name: getattr(self, name).tolist() for name in arrays}
        values |= {name: getattr(self, name) for name in (*others, "difference_p")}
        conditions = {label: own.to_dict() for label, own in self.conditions.items()}
        return {**plain(values), "conditions": conditions}

    def figure(self) -> "Figure":
        """Return the Plotly figure of the correlation, within cells and pooled, or by condition.

        Examples
        --------
        >>> traces = infodyn.Traces([0, 0, 1, 1, 1] * 9, [1, 0, 0, 1, 1] * 9)
        >>> infodyn.coupling(traces).figure().layout.title.text
        'Do the two move together?'
        """
        from infodyn.traces.presentation.export import titled_coupling_figure

        return titled_coupling_figure(self)


class _BlockSets(NamedTuple):
    """The blocks of some cells: normal scores, residuals, and standardized residuals."""

    scores: list[Block]
    residuals: list[Block]
    tested: list[Block]


@one_blas_thread()
def estimate_coupling(traces: Traces, seed: int) -> Coupling:
    """Estimate the coupling. Each condition has its own time course; all share the ranks."""
    scores = np.array([normal_scores(channel) for channel in traces.readings])
    frame, longest = frame_numbers(traces), max_lag(traces.cell)
    labels = np.array(traces.conditions or [""] * traces.cells)
    layouts = {}
    for label in sorted(set(labels.tolist()), key=lambda text: (len(text), text)):
        own = (labels == label)[traces.cell]
        layouts[label] = _build_block_sets(traces.cell[own], frame[own], scores[:, own], longest)
    together = _BlockSets(*(list(chain(*parts)) for parts in zip(*layouts.values(), strict=True)))
    lags, rng = signed_lags(together.residuals, longest), np.random.default_rng(seed)
    whole = _estimate_curve(traces, together, lags, rng)
    if not traces.conditions:
        return whole
    conditions = {label: _estimate_curve(traces, own, lags, rng) for label, own in layouts.items()}
    compared = [
        sums_by_cell(layouts[label].tested, lags)
        for label, own in conditions.items()
        if own.cells >= MIN_PERMUTED_CELLS
    ]
    difference_p = difference_p_value(compared, rng) if len(compared) > 1 else None
    return replace(whole, conditions=conditions, difference_p=difference_p)


def _build_block_sets(cell: Indices, frame: Indices, scores: Floats, longest: int) -> _BlockSets:
    parts = [residuals(channel, cell, frame) for channel in scores]
    left = np.array([own for own, _ in parts])
    tested = np.array([remove_cell_gain(own, course, cell) for own, course in parts])
    return _BlockSets(
        *(list(build_blocks(cell, frame, one, longest)) for one in (scores, left, tested))
    )


def _estimate_curve(
    traces: Traces, layouts: _BlockSets, lags: Indices, rng: np.random.Generator
) -> Coupling:
    sums = independent_sums(layouts.residuals, lags)
    correlation, left_out = sums.total().correlation(), sums.leave_one_out()
    margin, best = jackknife_margin(left_out), int(abs(correlation).argmax())
    # One channel leads only if the curve is clearly higher at its peak than on the other side of 0.
    mirrored = len(lags) - 1 - best
    lead = abs(correlation[best] - correlation[mirrored])
    return Coupling(
        delays=lags.astype(np.float64) * frame_interval(traces),
        correlation=correlation,
        low=np.maximum(correlation - margin, -1),
        high=np.minimum(correlation + margin, 1),
        pooled=sums_by_cell(layouts.scores, lags).total().correlation(),
        p_value=coupling_p_value(layouts.tested, lags, rng),
        has_clear_lead=bool(lead > jackknife_margin(left_out[:, best] - left_out[:, mirrored])),
        cells=sum(len(block.cells) for block in layouts.scores),
        names=traces.names,
        unit=traces.unit,
    )


class Measurement:
    """The coupling and the measured information of some traces."""

    def __init__(self, traces: Traces, *, scale_cells: bool) -> None:
        self._traces, self._scale_cells = prepare_traces(traces, scale_cells), scale_cells
        self._coupling = coupling(traces)
        self._measured = measured_information(traces, scale_cells=scale_cells)

    def present(self) -> Presentation:
        """Return the text, tables and figures."""
        return present_measurement(self._traces, self._coupling, self._measured, self._scale_cells)

    def to_dict(self) -> dict[str, Any]:
        """Return plain values, ready for JSON."""
        answer = self.present()["answer"]
        return {
            **traces_metadata(self._traces),
            "sentence": answer["headline"],
            "remarks": [*answer["remarks"], *answer["folded"]],
            "coupling": self._coupling.to_dict(),
            "measured": self._measured.to_dict(),
        }


def coupling(traces: Traces, seed: int = 0) -> Coupling:
    """Return whether two channels move together within cells, with which sign and delay. No model.

    Pooled over cells and times, two channels also correlate if all cells follow one time course,
    or if cells differ in brightness. Both are taken out. A lead does not show a cause.

    Parameters
    ----------
    traces : Traces
        The readings. If they have `conditions`, each gets a curve, and these are compared.
    seed : int, default 0
        For the permutations of the tests. The curves and their bands do not depend on it.

    Returns
    -------
    Coupling
        Look at its `p_value` first.

    Raises
    ------
    InputError
        If a channel is constant, or no cell is seen twice.

    Notes
    -----
    The test pairs each cell's input with other cells' outputs at the same times. With under five
    cells it shifts the output in time instead. A single cell cannot show a time course: only a
    straight trend is taken out, and a stimulus can pose as coupling.

    Examples
    --------
    >>> run = infodyn.simulate({"u_m": 0.1, "d_p": 0.1, "r_m": 1, "r_p": 1}, 50, cells=100, seed=1)
    >>> states = run.at(range(50))
    >>> found = infodyn.coupling(infodyn.Traces(states % 2, states // 2))
    >>> found.best_delay, found.p_value < 0.05
    (1.0, True)
    """
    prepare_traces(traces, scale_cells=False)  # Only for its errors: outliers do no harm to ranks.
    return estimate_coupling(traces, as_whole_number("seed", seed, 0))
