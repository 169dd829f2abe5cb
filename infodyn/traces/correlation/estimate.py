"""From traces to their `Coupling`."""

from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.optima.search.blas_threads import one_blas_thread
from infodyn.traces.cell_blocks import Block, blocks_of, frame_numbers
from infodyn.traces.correlation import lagged
from infodyn.traces.correlation.residuals import normal_scores, residuals, without_own_gain
from infodyn.traces.correlation.significance import (
    p_of_coupling,
    p_of_difference,
)
from infodyn.traces.coupling_result import Coupling
from infodyn.traces.data import Indices, Traces, frame_interval
from infodyn.traces.unrelated import MIN_PAIRED_CELLS


class _Layouts(NamedTuple):
    """Some cells' scores, their residuals, and those residuals as they are tested."""

    scores: list[Block]
    residuals: list[Block]
    tested: list[Block]


@one_blas_thread()
def estimate_coupling(traces: Traces, seed: int) -> Coupling:
    """Each condition has its own time course, but all share the ranks."""
    scores = np.array([normal_scores(channel) for channel in traces.readings])
    frame, longest = frame_numbers(traces), lagged.longest_lag(traces.cell)
    labels = np.array(traces.conditions or [""] * traces.cells)
    layouts = {}
    for label in sorted(set(labels.tolist()), key=lambda text: (len(text), text)):
        own = (labels == label)[traces.cell]
        layouts[label] = _layouts(traces.cell[own], frame[own], scores[:, own], longest)
    together = _Layouts(*(list(chain(*parts)) for parts in zip(*layouts.values(), strict=True)))
    lags, rng = lagged.signed_lags(together.residuals, longest), np.random.default_rng(seed)
    whole = _coupling(traces, together, lags, rng)
    if not traces.conditions:
        return whole
    conditions = {label: _coupling(traces, own, lags, rng) for label, own in layouts.items()}
    compared = [
        lagged.sums_by_cell(layouts[label].tested, lags)
        for label, own in conditions.items()
        if own.cells >= MIN_PAIRED_CELLS
    ]
    difference_p = p_of_difference(compared, rng) if len(compared) > 1 else None
    return replace(whole, conditions=conditions, difference_p=difference_p)


def _layouts(cell: Indices, frame: Indices, scores: Floats, longest: int) -> _Layouts:
    parts = [residuals(channel, cell, frame) for channel in scores]
    left = np.array([own for own, _ in parts])
    tested = np.array([without_own_gain(own, course, cell) for own, course in parts])
    return _Layouts(*(list(blocks_of(cell, frame, one, longest)) for one in (scores, left, tested)))


def _coupling(
    traces: Traces, layouts: _Layouts, lags: Indices, rng: np.random.Generator
) -> Coupling:
    sums = lagged.independent_sums(layouts.residuals, lags)
    correlation, left_out = sums.total().correlation(), sums.leaving_each_out()
    margin, best = lagged.margin(left_out), int(abs(correlation).argmax())
    # One channel leads only if the curve is clearly higher at its peak than on the other side of 0.
    mirrored = len(lags) - 1 - best
    lead = abs(correlation[best] - correlation[mirrored])
    return Coupling(
        delays=lags.astype(np.float64) * frame_interval(traces),
        correlation=correlation,
        low=np.maximum(correlation - margin, -1),
        high=np.minimum(correlation + margin, 1),
        pooled=lagged.sums_by_cell(layouts.scores, lags).total().correlation(),
        p_value=p_of_coupling(layouts.tested, lags, rng),
        has_clear_lead=bool(lead > lagged.margin(left_out[:, best] - left_out[:, mirrored])),
        cells=sum(len(block.cells) for block in layouts.scores),
        names=traces.names,
        unit=traces.unit,
    )
