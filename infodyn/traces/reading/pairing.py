"""The input's and the output's readings, joined by cell and time into frames."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.traces.data import Indices
from infodyn.traces.reading import sequences
from infodyn.traces.reading.plan import COLUMNS, RESTARTS, ROWS, SHEET, Plan, labels_columns
from infodyn.traces.reading.questions import Answer, Question, listed
from infodyn.traces.reading.readings import CellName, Readings

# Of the frames of the channel that has fewer, this share should have the other's reading too.
_MIN_SHARED_FRAMES = 0.5


class Frames(NamedTuple):
    """Frames in any order. `readings` is at [channel, frame]."""

    cell: Indices
    time: Floats
    readings: Floats
    notes: list[str]


def concatenated(parts: list[Readings]) -> Readings:
    """Join one channel's readings from tables that have no cell in common."""
    if len(parts) == 1:
        return parts[0]
    starts = np.cumsum([0, *(len(part.cell_names) for part in parts[:-1])])
    return Readings(
        [name for part in parts for name in part.cell_names],
        np.concatenate([part.cell + start for part, start in zip(parts, starts, strict=True)]),
        np.concatenate([part.time for part in parts]),
        np.concatenate([part.values for part in parts]),
        [note for part in parts for note in part.notes],
        {name: label for part in parts for name, label in part.conditions.items()},
    )


def paired(inputs: Readings, outputs: Readings, plan: Plan) -> Frames:
    """Lay both channels on the cells and times of either."""
    notes = [*inputs.notes, *outputs.notes]
    if outputs.cell_names != inputs.cell_names:
        partners, remarks = _partners(inputs, outputs, plan)
        outputs, notes = outputs._replace(cell=partners[outputs.cell]), notes + remarks
    if np.array_equal(inputs.cell, outputs.cell) and np.array_equal(inputs.time, outputs.time):
        return Frames(inputs.cell, inputs.time, np.stack([inputs.values, outputs.values]), notes)
    if plan.align:
        moved = _nearest_times(inputs, outputs)
        shift = np.median(abs(moved - outputs.time))
        notes.append(f"Moved each output to the nearest time of the input, usually by {shift:g}.")
        outputs = outputs._replace(time=moved)
    time_codes, times = pd.factorize(np.concatenate([inputs.time, outputs.time]), sort=True)
    keys = np.concatenate([inputs.cell, outputs.cell]).astype(np.int64) * len(times) + time_codes
    frames, places = np.unique(keys, return_inverse=True)
    sizes = len(inputs.time), len(outputs.time)
    if plan.align is None and sum(sizes) - len(frames) < _MIN_SHARED_FRAMES * min(sizes):
        _refuse_separate_times(inputs, outputs, shared=sum(sizes) - len(frames))
    readings = np.full((2, len(frames)), np.nan)
    readings[0, places[: sizes[0]]], readings[1, places[sizes[0] :]] = inputs.values, outputs.values
    return Frames(frames // len(times), times[frames % len(times)], readings, notes)


def _partners(inputs: Readings, outputs: Readings, plan: Plan) -> tuple[Indices, list[str]]:
    """Return which of the input's cells each of the output's is, and a note if names don't tell."""
    ours, theirs = inputs.cell_names, outputs.cell_names
    has_header_names = any(map(labels_columns, plan.cell or ()))
    shared = set(ours) & set(theirs)
    lone = [name for name in ours + theirs if name not in shared]
    if not shared and (by_number := _partners_by_number(ours, theirs)):
        return np.array(by_number), ["The two channels' cells are paired by their numbers."]
    if not shared and len(ours) == len(theirs) and (has_header_names or labels_columns(plan.time)):
        note = "The two channels' cells are paired by their order, since names do not pair them."
        return np.arange(len(ours)), [note]
    is_numbered = any(source in (ROWS, COLUMNS, RESTARTS) for source in plan.cell or ())
    if not shared or (lone and is_numbered):
        message = f"The input has {len(ours):,} cells and the output {len(theirs):,}, and no names"
        raise InputError(
            "cell", f"{message} pair them. Give both the same cells, or the same names."
        )
    if lone and has_header_names and plan.channel == SHEET:
        labels = list(dict.fromkeys(name[0] for name in lone))
        cause = f"Both channels must have the same cells, but only one has {listed(labels)}."
        arguments = {"ignore": [*(plan.ignore or ()), *labels]}
        raise Question("ignore", cause, [Answer("those can be left out", arguments)])
    places = {name: place for place, name in enumerate(dict.fromkeys(ours + theirs))}
    notes = [f"Only one channel has {listed(' '.join(name) for name in lone)}."] if lone else []
    return np.array([places[name] for name in theirs], dtype=np.intp), notes


def _partners_by_number(ours: list[CellName], theirs: list[CellName]) -> list[int]:
    """Pair GFP_3 with RFP_3. A number in all of a channel's names, as 488, does not count."""

    def numbers(names: list[CellName]) -> list[tuple[str, ...]]:
        found = [re.findall(r"\d+", " ".join(name)) for name in names]
        varying = [own for own in zip(*found, strict=False) if len(set(own)) > 1]
        return list(zip(*varying, strict=True))

    places = {key: place for place, key in enumerate(numbers(ours))}
    are_the_same = len(places) == len(ours) and sorted(places) == sorted(numbers(theirs))
    return [places[key] for key in numbers(theirs)] if are_the_same else []


def _nearest_times(inputs: Readings, outputs: Readings) -> Floats:
    """Return the input's time that is nearest to each output's, if it is within half a frame."""
    steps = sequences.steps_within(inputs.cell, inputs.time, is_sorted=True)
    nearest = pd.merge_asof(
        pd.DataFrame({"cell": outputs.cell, "time": outputs.time})
        .sort_values("time")
        .reset_index(),
        pd.DataFrame({"cell": inputs.cell, "time": inputs.time, "moved": inputs.time}).sort_values(
            "time"
        ),
        on="time",
        by="cell",
        direction="nearest",
        tolerance=float(np.median(steps)) / 2 if len(steps) else None,
    ).sort_values("index")
    moved = np.array(nearest["moved"].fillna(nearest["time"]))
    # Of two outputs that are nearest to one input, the second keeps its own time.
    second = sequences.repeats(outputs.cell, moved)[1]
    moved[second] = outputs.time[second]
    return moved


def _refuse_separate_times(inputs: Readings, outputs: Readings, shared: int) -> None:
    cause = (
        f"The two channels have {'few times' if shared else 'no time'} in common: the input begins "
        f"at {inputs.time.min():g}, and the output at {outputs.time.min():g}."
    )
    answers = [Answer("each channel is to keep its own times", {"align": False})]
    if inputs.time.min() <= outputs.time.max() and outputs.time.min() <= inputs.time.max():
        answers.insert(
            0, Answer("they were read one after the other in each frame", {"align": True})
        )
    raise Question("align", cause, answers)
