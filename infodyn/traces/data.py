"""Readings of an input and an output in many cells, as a validated value."""

from collections.abc import Sequence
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

# Squares of readings, and rates per unit of time, must stay within a float's range.
_LARGEST = 1e100


class Traces:
    """Readings of the input z and the output x of independent cells over time.

    Parameters
    ----------
    z, x : array_like of shape (cells, frames) or (frames,)
        The readings, in any unit. NaN is a missing reading. A channel with just two distinct values
        is taken for the state itself.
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
        moments = np.arange(inputs.shape[1]) if times is None else as_floats("times", times)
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
        self, cell: Indices, time: Floats, readings: Floats, conditions: Sequence[str]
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
        kept = cell[is_first_frame(self)].tolist() if conditions else []
        self.conditions = tuple(conditions[one] for one in kept)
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
        return replace_readings(self, readings, *([note] if is_outside.any() else []))


def build_traces(
    cell: Indices,
    time: Floats,
    readings: Floats,
    names: tuple[str, str],
    unit: str,
    conditions: Sequence[str] = (),
) -> Traces:
    """Build traces from frames in any order, whose cells may differ in length."""
    traces = Traces.__new__(Traces)
    traces._set(cell, time, readings, conditions)
    traces.names, traces.unit = names, unit
    return traces


def replace_readings(traces: Traces, readings: Floats, *notes: str) -> Traces:
    """Return a copy with other readings. A frame that is left with none is dropped."""
    changed = copy(traces)
    changed._set(traces.cell, traces.time, readings, traces.conditions)
    changed.notes, changed.plan, changed.files = (*traces.notes, *notes), traces.plan, traces.files
    return changed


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


def _parse_channel(field: str, values: ArrayLike) -> Floats:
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
