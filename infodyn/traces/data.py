"""Readings of an input and an output in many cells, as a validated value."""

from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT, parse_unit
from infodyn.circuit.validation import as_floats, as_number, brief

Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]
Groupings = Mapping[str, Sequence[str]]

# Squares of readings, and rates per unit of time, must stay within a float's range.
_LARGEST = 1e100


class Traces:
    """Readings of the input z and the output x of independent cells over time.

    Parameters
    ----------
    z, x : array_like of shape (cells, frames) or (frames,)
        The readings, in any unit. NaN or a mask is a missing reading. A channel with just two
        distinct values is taken for the state itself.
    times : array_like of shape (frames,) or (cells, frames), optional
        The time of each frame. Gaps may be uneven. By default time counts frames.
    names : (str, str), default ("z", "x")
        What the two channels are called in results.
    unit : {"none", "ms", "s", "min", "h", "d"}, default "none"
        The unit of `times`. It only labels results.
    conditions : sequence, optional
        A label for each cell, such as its treatment. `coupling` compares them.

    Attributes
    ----------
    cells, frames : int
        The cells that have a reading, and the pairs of cell and time that have one.
    cell, time : ndarray of shape (frames,)
        Each such frame's cell, counted from 0, and its time; sorted by both.
    readings : ndarray of shape (2, frames)
        Its z and x.
    conditions : tuple of str
        Each cell's condition, or nothing.
    files : tuple of str
        From `read_traces`: the names of the files.
    notes : tuple of str
        From `read_traces`: what was read, and what was left out.
    plan : dict
        From `read_traces`: how the table was read, as that function's keywords.

    Raises
    ------
    InputError
        If the shapes differ, there is no reading, or a cell has two frames at one time.

    Examples
    --------
    >>> traces = infodyn.Traces([[0, 1, 1], [1, 1, 0]], [[0, 0, 1], [1, 1, 1]], times=[0, 5, 10])
    >>> traces
    <Traces of z and x: 2 cells, 6 frames>
    """

    cell: Indices
    time: Floats
    readings: Floats
    names: tuple[str, str]
    unit: str
    conditions: tuple[str, ...]
    files: tuple[str, ...]
    notes: tuple[str, ...]
    plan: dict[str, Any]
    # Each cell's label in other columns of its table, by the column's name.
    _groupings: dict[str, tuple[str, ...]]
    # Each cell's number when the traces were built. It outlasts cutting and sorting.
    _ids: Indices | None = None
    # If a stretch of time was chosen: its ends, and the traces that it was cut from.
    _stretch: tuple[float, float] = (-np.inf, np.inf)
    _uncut: "Traces | None" = None

    def __init__(
        self,
        z: ArrayLike,
        x: ArrayLike,
        times: ArrayLike | None = None,
        *,
        names: tuple[str, str] = ("z", "x"),
        unit: str = NO_UNIT,
        conditions: Sequence[object] | None = None,
    ) -> None:
        inputs, outputs = _parse_channel("z", z), _parse_channel("x", x)
        if inputs.shape != outputs.shape:
            message = f"z and x must have one shape, not {inputs.shape} and {outputs.shape}."
            raise InputError("x", message)
        if isinstance(names, str) or not isinstance(names, Sequence) or len(names) != 2:
            raise InputError("names", f"names must be two texts, not {brief(names)}.")
        moments = (
            np.arange(inputs.shape[1]) if times is None else as_floats("times", fill_masked(times))
        )
        if moments.shape not in (inputs.shape, inputs.shape[1:], (inputs.size,)):
            message = f"times must have the shape {inputs.shape[1:]} or {inputs.shape}"
            raise InputError("times", f"{message}, not {moments.shape}.")
        cell = np.repeat(np.arange(len(inputs)), inputs.shape[1])
        time = np.resize(moments, inputs.size).astype(np.float64)
        if conditions is not None and np.shape(np.array(conditions, dtype=object)) != (
            len(inputs),
        ):
            message = f"conditions must have a label for each of the {len(inputs)} cells."
            raise InputError("conditions", message)
        labels = [] if conditions is None else [str(label) for label in conditions]
        self._set(cell, time, np.stack([inputs.ravel(), outputs.ravel()]), labels)
        self.names, self.unit = (str(names[0]), str(names[1])), parse_unit(unit)

    def _set(
        self,
        cell: Indices,
        time: Floats,
        readings: Floats,
        conditions: Sequence[str],
        groupings: Groupings | None = None,
    ) -> None:
        is_empty = np.isnan(readings[0]) & np.isnan(readings[1])
        if is_empty.all():
            raise InputError("traces", "There is no reading: every value is missing.")
        if is_empty.any():
            cell, time, readings = cell[~is_empty], time[~is_empty], readings[:, ~is_empty]
        if not (np.abs(time) < _LARGEST).all():
            raise InputError("times", "Every frame with a reading needs a finite time.")
        if (np.abs(readings) > _LARGEST).any():
            message = f"Readings must be at most {_LARGEST:g} in size; mark a missing one as NaN."
            raise InputError("traces", message)
        order = np.lexsort((time, cell))
        cell, self.time, self.readings = cell[order], time[order], readings[:, order]
        for at in np.flatnonzero((np.diff(cell) == 0) & (np.diff(self.time) == 0))[:1]:
            raise InputError("times", f"Cell {cell[at]} has two frames at time {self.time[at]:g}.")
        self.cell = np.cumsum(np.diff(cell, prepend=cell[0]) != 0)
        kept = cell[is_first_frame(self)].tolist()
        self._ids = np.arange(len(kept)) if self._ids is None else self._ids[kept]
        self.conditions = tuple(conditions[one] for one in kept) if conditions else ()
        self._groupings = {
            name: tuple(labels[one] for one in kept) for name, labels in (groupings or {}).items()
        }
        self.files, self.notes, self.plan = (), (), {}
        for array in (self.cell, self.time, self.readings):
            array.flags.writeable = False

    def __repr__(self) -> str:
        size = f"{format_count(self.cells, 'cell')}, {format_count(self.frames, 'frame')}"
        return f"<Traces of {self.names[0]} and {self.names[1]}: {size}>"

    @property
    def cells(self) -> int:
        """The number of cells that have a reading."""
        return int(self.cell[-1]) + 1

    @property
    def frames(self) -> int:
        """The number of pairs of cell and time that have a reading."""
        return len(self.time)

    def between(self, start: float | None = None, end: float | None = None) -> "Traces":
        """Return the frames from the time `start` to the time `end`, both included.

        Examples
        --------
        >>> infodyn.Traces([0, 1, 1, 0], [0, 0, 1, 1], times=[0, 5, 10, 15]).between(5, 10)
        <Traces of z and x: 1 cell, 2 frames>
        """
        low = -np.inf if start is None else as_number("start", start, -_LARGEST, _LARGEST)
        high = np.inf if end is None else as_number("end", end, -_LARGEST, _LARGEST)
        is_outside = (self.time < low) | (self.time > high)
        if is_outside.all():
            times = f"The times run from {self.time.min():.10g} to {self.time.max():.10g}."
            raise InputError("start", f"No frame lies between {low:.10g} and {high:.10g}. {times}")
        ends = [
            f"{word} {at:.10g}"
            for word, at in (("before", low), ("after", high))
            if np.isfinite(at)
        ]
        note = f"Left out {format_count(int(is_outside.sum()), 'frame')} {' or '.join(ends)}."
        readings = np.where(is_outside, np.nan, self.readings)
        cut = replace_readings(self, readings, *([note] if is_outside.any() else []))
        cut._stretch = max(low, self._stretch[0]), min(high, self._stretch[1])
        cut._uncut = self._uncut or self
        return cut


def build_traces(
    cell: Indices,
    time: Floats,
    readings: Floats,
    names: tuple[str, str],
    unit: str,
    conditions: Sequence[str] = (),
    groupings: Groupings | None = None,
) -> Traces:
    """Build traces from frames in any order, whose cells may differ in length."""
    traces = Traces.__new__(Traces)
    traces._set(cell, time, readings, conditions, groupings)
    traces.names, traces.unit = names, unit
    return traces


def replace_readings(traces: Traces, readings: Floats, *notes: str) -> Traces:
    """Return a copy with other readings. A frame that is left with none is dropped."""
    changed = copy(traces)
    changed._set(traces.cell, traces.time, readings, traces.conditions, traces._groupings)
    changed.notes, changed.plan, changed.files = (*traces.notes, *notes), traces.plan, traces.files
    return changed


def sort_cells(traces: Traces) -> Traces:
    """Return a copy with the cells in a canonical order, which only their readings determine.

    Results that are computed from it do not depend on how the cells were named or listed. The first
    key is a hash of a cell's rises and falls, so that a change of scale keeps the order too.
    """
    is_first = is_first_frame(traces)
    firsts = np.flatnonzero(is_first)
    place = (np.arange(traces.frames) - firsts[traces.cell]).astype(np.uint64)
    rises = (np.diff(traces.readings, prepend=np.nan) > 0) & ~is_first
    shape = _hash(4 * place + (2 * rises[0] + rises[1]).astype(np.uint64))
    content = place
    for values in (traces.time, *np.nan_to_num(traces.readings, nan=np.inf)):
        content = _hash(content + (values + 0.0).view(np.uint64))
    order = np.lexsort([np.add.reduceat(key, firsts) for key in (content, shape)])
    sizes = np.diff(firsts, append=traces.frames)[order]
    result, cells = copy(traces), order.tolist()
    result.cell = np.repeat(np.arange(len(order)), sizes)
    frames = np.arange(traces.frames) + (firsts[order] - np.cumsum(sizes) + sizes)[result.cell]
    result.time, result.readings = traces.time[frames], traces.readings[:, frames]
    result._ids = None if traces._ids is None else traces._ids[order]
    result.conditions = tuple(traces.conditions[one] for one in cells) if traces.conditions else ()
    result._groupings = {
        name: tuple(labels[one] for one in cells) for name, labels in traces._groupings.items()
    }
    return result


def _hash(keys: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """Mix the bits of each key, by multiplications and shifts."""
    for _ in range(2):
        keys = (keys + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
        keys ^= keys >> np.uint64(31)
    return keys


def chosen_stretch(traces: Traces) -> tuple[float, float]:
    """Return the ends of the stretch of time that was kept. They may be infinite."""
    return traces._stretch


def frames_outside_stretch(traces: Traces, cell: int) -> tuple[Floats, Floats]:
    """Return the times of a cell before the stretch was cut, and its readings outside of that."""
    whole = traces._uncut
    if whole is None or whole._ids is None or traces._ids is None:
        return np.empty(0), np.empty((2, 0))
    own = whole._ids[whole.cell] == traces._ids[cell]
    time, (low, high) = whole.time[own], traces._stretch
    return time, np.where((time < low) | (time > high), whole.readings[:, own], np.nan)


def cell_groupings(traces: Traces) -> Groupings:
    """Return each cell's label in the columns of its table that sort the cells into groups."""
    return traces._groupings


def is_first_frame(traces: Traces) -> Flags:
    """Return which frames begin a cell."""
    return np.asarray(np.diff(traces.cell, prepend=-1) != 0)


def frame_interval(traces: Traces) -> float:
    """Return the median time between a cell's frames."""
    gaps = np.diff(traces.time)[~is_first_frame(traces)[1:]]
    if len(gaps) == 0:
        raise InputError(
            "cell",
            "Every cell is seen only once, so nothing shows how cells change in time. "
            "The column of cells must name a track, and not a single spot.",
        )
    return float(np.median(gaps))


def identical_channels_warning(traces: Traces) -> str | None:
    """Return a warning if the output is a copy of the input."""
    if not np.array_equal(traces.readings[0], traces.readings[1], equal_nan=True):
        return None
    return (
        "The input and the output have the very same readings. "
        "Look whether one channel was exported or chosen twice."
    )


def format_count(count: int, noun: str) -> str:
    """Return a count with its noun, as "1 cell" or "1,200 cells"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def fill_masked(values: Any) -> Any:
    """Return a masked array, or a list of them, with each masked value as a missing one."""
    if isinstance(values, list | tuple) and any(map(np.ma.isMaskedArray, values)):
        return [fill_masked(row) for row in values]
    if not np.ma.isMaskedArray(values):
        return values
    if values.dtype.kind in "mM":
        return values.filled(values.dtype.type("NaT"))
    return np.ma.asarray(values, np.float64 if values.dtype.kind in "biuf" else object).filled(
        np.nan
    )


def _parse_channel(field: str, values: ArrayLike) -> Floats:
    values = fill_masked(values)
    is_boolean = getattr(values, "dtype", None) == np.bool_
    readings = as_floats(field, np.asarray(values, dtype=np.float64) if is_boolean else values)
    if readings.ndim not in (1, 2):
        message = f"{field} must have the shape (cells, frames), not {readings.shape}."
        raise InputError(field, message)
    return np.atleast_2d(readings)


def traces_metadata(traces: Traces) -> dict[str, Any]:
    """Return the description of the data that heads a result in JSON."""
    return {
        "files": list(traces.files),
        "cells": traces.cells,
        "frames": traces.frames,
        "input": traces.names[0],
        "output": traces.names[1],
        "unit": traces.unit,
        "notes": list(traces.notes),
    }
