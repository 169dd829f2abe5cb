"""The model-free analysis: `coupling`, its result, and `Measurement`, which adds the bits."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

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
    remove_drift,
    residuals,
    signed_lags,
    standardize,
    sums_by_cell,
)
from infodyn.traces.data import (
    Groupings,
    Indices,
    Traces,
    cell_groupings,
    frame_interval,
    sort_cells,
    traces_metadata,
)
from infodyn.traces.groups import (
    build_grid,
    confounding_column,
    count_components,
    find_clusters,
    group_codes,
    remove_components,
)
from infodyn.traces.information import measured_information
from infodyn.traces.permutation import (
    MIN_PERMUTED_CELLS,
    Block,
    build_blocks,
    coupling_p_value,
    frame_numbers,
)
from infodyn.traces.preparation import check_traces, prepare_traces, require_traces
from infodyn.traces.presentation.formatting import sort_labels
from infodyn.traces.presentation.summary import Presentation, present_measurement
from infodyn.traces.results import SIGNIFICANCE, CorrelationCurve, peak_index

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_Key = TypeVar("_Key", bound=Hashable)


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
    differs_in : tuple of str
        How the conditions differ: in "sign", "strength" or "delay", or else in "shape".
    grouped_by : str or None
        The table's column whose groups of cells were each given their own time course.
    hidden_groups : tuple of int
        The sizes of groups that no column names, which were each given their own time course.
    adjusted_correlation : float or None
        If cells differ in their time course but form no groups: the peak of the correlation
        without the main ways in which they differ. The test is of that.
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
        values |= {
            name: getattr(self, name)
            for name in (*others, "difference_p", "grouped_by", "adjusted_correlation")
        }
        values |= {name: list(getattr(self, name)) for name in ("differs_in", "hidden_groups")}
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


class _Strata(NamedTuple):
    """The blocks of groups of cells that each share a time course.

    `tested` is for the test of coupling, and `compared` for that between conditions. `clusters` has
    the sizes of unnamed groups. `is_heterogeneous` if cells within a group differ in their course.
    """

    scores: list[Block]
    residuals: list[Block]
    tested: list[Block]
    compared: list[Block]
    clusters: list[int]
    is_heterogeneous: bool


class _Readings(NamedTuple):
    """Some readings' cells and frames, and their values and scores at [channel, reading]."""

    cell: Indices
    frame: Indices
    values: Floats
    scores: Floats

    def split(self, keys: Iterable[_Key]) -> "dict[_Key, _Readings]":
        """Split the readings by a key for each of their cells."""
        codes: dict[_Key, int] = {}
        of_cell = [codes.setdefault(key, len(codes)) for key in keys]
        if len(codes) == 1:
            return dict.fromkeys(codes, self)
        of_reading = np.repeat(of_cell, np.unique(self.cell, return_counts=True)[1])
        parts = np.split(of_reading.argsort(kind="stable"), np.bincount(of_reading).cumsum()[:-1])
        return {
            key: _Readings(
                self.cell[own], self.frame[own], self.values[:, own], self.scores[:, own]
            )
            for key, own in zip(codes, parts, strict=True)
        }


@one_blas_thread()
def estimate_coupling(traces: Traces, seed: int) -> Coupling:
    """Estimate the coupling. Each condition has its own time course; all share the ranks."""
    traces = sort_cells(traces)
    scores = np.array([normal_scores(channel) for channel in traces.readings])
    readings = _Readings(traces.cell, frame_numbers(traces), traces.readings, scores)
    labels, longest = traces.conditions or ("",) * traces.cells, max_lag(traces.cell)
    grouped_by = _confounding_column(readings, labels, cell_groupings(traces))
    groups = group_codes(cell_groupings(traces)[grouped_by]) if grouped_by else [0] * traces.cells
    strata: dict[str, list[_Strata]] = {label: [] for label in labels}
    for (label, _), own in readings.split(zip(labels, groups, strict=True)).items():
        strata[label].append(_build_strata(own, longest, is_compared=bool(traces.conditions)))
    merged = {label: _merge(own) for label, own in strata.items()}
    together = _merge(merged.values())
    lags, rng = signed_lags(together.residuals, longest), np.random.default_rng(seed)
    whole = replace(_estimate_curve(traces, together, lags, rng), grouped_by=grouped_by)
    if not traces.conditions:
        return whole
    conditions = {label: _estimate_curve(traces, own, lags, rng) for label, own in merged.items()}
    compared = [
        sums_by_cell(merged[label].compared, lags)
        for label, own in conditions.items()
        if own.cells >= MIN_PERMUTED_CELLS
    ]
    difference_p = difference_p_value(compared, rng) if len(compared) > 1 else None
    in_order = {label: conditions[label] for label in sort_labels(conditions)}
    return replace(whole, conditions=in_order, difference_p=difference_p)


def _confounding_column(
    readings: _Readings, labels: Sequence[str], groupings: Groupings
) -> str | None:
    if not groupings:
        return None
    left = np.empty_like(readings.scores)
    for own in readings.split(labels).values():
        parts = [residuals(channel, own.cell, own.frame)[0] for channel in own.scores]
        left[:, np.isin(readings.cell, own.cell)] = parts
    return confounding_column(build_grid(readings.cell, readings.frame, left), groupings)


def _build_strata(
    readings: _Readings, longest: int, *, is_compared: bool, may_cluster: bool = True
) -> _Strata:
    """Take the time course out of some cells, or out of each cluster that they form."""
    cell, frame, values, ranked = readings
    if cell[0] == cell[-1]:
        ranked = np.array([normal_scores(remove_drift(channel, frame)) for channel in values])
    parts = [residuals(channel, cell, frame) for channel in ranked]
    left = np.array([own for own, _ in parts])
    grid = build_grid(cell, frame, left)
    removed, are_evident = count_components(grid)
    if are_evident and may_cluster and (groups := find_clusters(grid, removed)) is not None:
        clusters = [
            _build_strata(own, longest, is_compared=is_compared, may_cluster=False)
            for own in readings.split(groups).values()
        ]
        return _merge(clusters)._replace(clusters=np.unique(groups, return_counts=True)[1].tolist())

    def blocks(residuals: Floats) -> list[Block]:
        return list(build_blocks(cell, frame, residuals, longest))

    scaled = np.array([remove_cell_gain(own, course, cell) for own, course in parts])
    compared = tested = blocks(scaled) if is_compared or not removed else []
    if removed:
        rest = remove_components(scaled, cell, frame, build_grid(cell, frame, scaled), removed)
        tested = blocks(np.array([standardize(channel, cell) for channel in rest]))
    return _Strata(blocks(readings.scores), blocks(left), tested, compared, [], are_evident)


def _merge(strata: Iterable[_Strata]) -> _Strata:
    *lists, flags = zip(*strata, strict=True)
    scores, left, tested, compared, clusters = (list(chain(*own)) for own in lists)
    return _Strata(scores, left, tested, compared, clusters, any(flags))


def _estimate_curve(
    traces: Traces, layouts: _Strata, lags: Indices, rng: np.random.Generator
) -> Coupling:
    sums, adjusted = independent_sums(layouts.residuals, lags), None
    p_value = coupling_p_value(layouts.tested, lags, rng)
    if layouts.is_heterogeneous:
        rest = independent_sums(layouts.tested, lags)
        curves = (one.total().correlation() for one in (sums, rest))
        whole, adjusted = (float(curve[abs(curve).argmax()]) for curve in curves)
        # The sign that is reported must be the one that the test has found.
        if p_value < SIGNIFICANCE and whole * adjusted < 0:
            sums = rest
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
        p_value=p_value,
        has_clear_lead=bool(lead > jackknife_margin(left_out[:, best] - left_out[:, mirrored])),
        cells=sum(len(block.cells) for block in layouts.scores),
        names=traces.names,
        unit=traces.unit,
        hidden_groups=tuple(sorted(layouts.clusters, reverse=True)),
        adjusted_correlation=adjusted,
    )


class Measurement:
    """The coupling and the measured information of some traces."""

    def __init__(self, traces: Traces, *, scale_cells: bool) -> None:
        self._traces = prepare_traces(sort_cells(traces), scale_cells)
        self._scale_cells = scale_cells
        self._coupling = coupling(traces)
        self.measured = measured_information(traces, scale_cells=scale_cells)

    def present(self) -> Presentation:
        """Return the text, tables and figures."""
        return present_measurement(self._traces, self._coupling, self.measured, self._scale_cells)

    def to_dict(self) -> dict[str, Any]:
        """Return plain values, ready for JSON."""
        answer = self.present()["answer"]
        return {
            **traces_metadata(self._traces),
            "sentence": answer["headline"],
            "remarks": [*answer["remarks"], *answer["folded"]],
            "coupling": self._coupling.to_dict(),
            "measured": self.measured.to_dict(),
        }


def coupling(traces: Traces, seed: int = 0) -> Coupling:
    """Return whether two channels move together within cells, with which sign and delay. No model.

    Pooled over cells and times, two channels also correlate if all cells follow one time course,
    if groups of cells each follow one, or if cells differ in brightness. All that is taken out. A
    lead does not show a cause.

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
    check_traces(require_traces(traces))  # Outliers stay: they do no harm to ranks.
    return estimate_coupling(traces, as_whole_number("seed", seed, 0))
