"""Tables that invite a crash or a wrong reading, and random mutations of all samples."""

import io
import random
import tracemalloc
from contextlib import suppress

import numpy as np
import openpyxl
import polars as pl
import pytest
from numpy.testing import assert_array_equal
from scipy.io import savemat

import infodyn
from infodyn import InputError, read_traces
from infodyn.tables import pipeline
from infodyn.tables.formats.files import open_file
from infodyn.tables.limits import Limits
from infodyn.tables.plan import Plan
from infodyn.tables.preview import build_menus, try_read
from infodyn.traces.coupling import Measurement
from infodyn.traces.data import frame_interval
from tests.support.layouts import CASES, FAULT_CASES, FAULTS, LAYOUTS
from tests.support.tables import after_each_answer, asked, notes, workbook, zipped

A, B = np.random.default_rng(0).normal(size=(2, 40)).round(3)
CELL, TIME = np.divmod(np.arange(40), 10)


def read_fault(name, **choices):
    return read_traces(FAULTS / name, **FAULT_CASES[name]["arguments"] | choices)


@pytest.mark.parametrize("name", [name for name, case in FAULT_CASES.items() if case["expected"]])
def test_a_faulty_sample_is_read_rightly(name):
    case = FAULT_CASES[name]
    traces = after_each_answer(read_fault, name)[0] if case.get("may_refuse") else read_fault(name)
    found = {"cells": traces.cells, "frames": traces.frames, "names": list(traces.names)}
    found["interval"] = pytest.approx(frame_interval(traces))
    assert {key: found[key] for key in case["expected"]} == case["expected"]
    assert not np.isnan(traces.readings).any()


def test_alternating_wavelengths_are_asked_about_and_never_called_coupling(read):
    (insisted,) = after_each_answer(read_fault, "wavelengths-in-alternate-rows.csv")
    assert "zigzag" in Measurement(insisted, scale_cells=False).to_dict()["sentence"]
    rows = (f"{t},{t % 2},{A[t] + 9 * (t % 2)},{B[t] + 9 * (t % 2)}\n" for t in range(40))
    first, second, _ = after_each_answer(read, f"time,state,a,b\n{''.join(rows)}", cell=[])
    assert (first.time.tolist(), second.time[0]) == (list(range(0, 40, 2)), 1)


@pytest.mark.parametrize("first", [0, 1])
def test_a_frame_begins_with_the_channel_that_is_read_first(read, first):
    times = np.arange(40) + np.random.default_rng(1).normal(0, 1e-3, 40)
    rows = (f"{t},{'ab'[(at + first) % 2]},{at // 2}\n" for at, t in enumerate(times))
    traces = read(f"time,channel,value\n{''.join(rows)}", align=True)
    assert_array_equal(traces.readings, [np.arange(20)] * 2)


def test_one_imagej_file_asks_for_the_other_and_never_offers_the_background(read):
    header = " ,Mean(Background)," + ",".join(f"Mean(Cell{at})" for at in range(1, 5))
    rows = (",".join(map(str, [row + 1, *A[5 * row : 5 * row + 5]])) for row in range(8))
    question = asked(read, "\n".join([header, *rows]), input=None, output=None)
    assert "other channel" in question.cause
    assert question.answers[0].arguments == {"input": "Mean(Cell1)", "output": "Mean(Cell2)"}


def test_a_rare_spelling_joins_the_usual_one_with_a_note():
    dose = np.where(CELL < 2, "low", "high")
    dose[3] = "Low"
    table = {"dose": dose, "cell": CELL, "time": TIME, "z": A, "x": B}
    traces = read_traces(table, by="dose")
    assert (traces.cells, set(traces.conditions)) == (4, {"low", "high"})
    assert "Took 'Low' for 'low' in 'dose' (row 5)." in traces.notes
    distinct = read_traces(table | {"cell": np.array(list("aAbc"))[CELL]})
    assert (distinct.cells, "Kept 'a' apart from 'A'" in notes(distinct)) == (4, True)


def test_masked_values_are_missing():
    masked = np.ma.masked_array(np.arange(40), np.arange(40) == 7)
    built = [
        infodyn.Traces(masked, B),
        infodyn.Traces([masked[:20], masked[20:]], B.reshape(2, 20)),
        read_traces({"cell": CELL, "time": TIME, "z": masked, "x": B}),
    ]
    assert [np.flatnonzero(np.isnan(one.readings[0])).tolist() for one in built] == [[7]] * 3


class Batch:
    """Like pyarrow's RecordBatch, whose `columns` are arrays."""

    column_names, columns = ("cell", "time", "z", "x"), (CELL, TIME, A, B)

    def __getitem__(self, name):
        return self.columns[self.column_names.index(name)]


def test_frames_of_unusual_types_are_read():
    plain = {"cell": CELL, "time": TIME, "z": A, "x": B}
    swapped = {name: one.astype(one.dtype.newbyteorder(">")) for name, one in plain.items()}
    labelled = plain | {"cell": CELL.astype(">U2")}
    nested = pl.DataFrame(plain).with_columns(place=pl.struct("cell", "time"))
    for frame in (swapped, labelled, nested, Batch()):
        traces = read_traces(frame)
        assert (traces.cells, traces.readings.tolist()) == (4, [A.tolist(), B.tolist()])


def cell_files(odd=None):
    rng = np.random.default_rng(2)
    files = {
        f"cell_{at}.csv": f"# cell {at}\nt,dose,a,b\n"
        + "".join(f"{t},{at % 2},{rng.random():.3f},{rng.random():.3f}\n" for t in range(5 + at))
        for at in range(12)
    }
    files["cell_4.csv"] = files["cell_4.csv"].replace(*odd or ("", ""))
    return zipped(files)


@pytest.mark.parametrize(
    "odd",
    [None, ("\n2,", "\n\n2,"), ("\n2,", "\n,"), ("t,dose,a,b", "t,dose,b,a"), ("\n2,", "\n1,")],
)
@pytest.mark.parametrize("by", [None, "dose", "@sheet"])
def test_files_of_one_layout_give_what_each_gives_by_itself(read, monkeypatch, odd, by):
    def outcome():
        try:
            traces = read(cell_files(odd), by=by)
        except InputError as error:
            return str(error)
        conditions = np.array(traces.conditions or [""] * traces.cells)[traces.cell]
        frames = sorted(zip(*traces.readings, traces.time, conditions, strict=True))
        return traces.cells, frames, traces.plan, traces.notes[2:]

    inferred, infer = [], pipeline.infer_dialect
    monkeypatch.setattr(pipeline, "infer_dialect", lambda *both: inferred.append(1) or infer(*both))
    stacked = outcome()
    assert isinstance(stacked, str) or len(inferred) == (2 if odd else 1)
    monkeypatch.setattr(pipeline, "_MIN_STACKED_FILES", 100)
    assert stacked == outcome()


@pytest.mark.parametrize("stray", ["A1000000", "XFD30"])
def test_a_stray_cell_far_away_costs_no_memory(read, stray):
    data = workbook(stray, Run=[["t", "a", "b"], *zip(range(40), A, B, strict=True)])
    read(data)  # Imports are not counted.
    tracemalloc.start()
    traces = read(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (traces.frames, peak < 2e6, f"stray cells at '{stray}'" in notes(traces)) == (
        40,
        True,
        True,
    )


def test_a_newer_spreadsheet_error_is_a_missing_reading(read):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [("t", "a", "b"), (0, 1, 2), (1, "#SPILL!", 3), (2, 5, 1)]:
        book.active.append(row)
    book.active["B3"].data_type = "e"
    book.save(file)
    assert_array_equal(read(file.getvalue()).readings[0], [1, np.nan, 5])


def mutated_text(data, rng):
    lines = data.splitlines()[:80]
    junk = [
        b"",
        b"#",
        b"# ",
        b"%",
        b" ",
        b",",
        b"\t",
        b";",
        b'"',
        b"NA",
        b"-",
        b"1e999",
        b"0:61",
        b"x",
    ]
    for _ in range(rng.randint(1, 3)):
        at = min(int(rng.expovariate(0.3)), len(lines) - 1)
        line, cut = lines[at], rng.randint(0, len(lines[at]))
        lines[at : at + 1] = rng.choice(
            [
                [rng.choice(junk), line],
                [line, line],
                [line[:cut]],
                [line[:cut] + rng.choice(junk) + line[cut + rng.randint(0, 6) :]],
                [rng.choice(junk)],
            ]
        )
    return b"\n".join(lines[: rng.choice([2, 4, None, None, None])])


def matlab_value(rng, depth):
    size = rng.choice([6, 6, 6, 3])
    if depth and rng.random() < 0.75:
        if rng.random() < 0.5:
            names = rng.sample(["time", "GFP", "RFP", "cell", "note"], rng.randint(1, 5))
            return {name: matlab_value(rng, rng.randrange(depth)) for name in names}
        array = np.empty(rng.choice([(0,), (1,), (3,), (2, 2)]), dtype=object)
        for place in np.ndindex(array.shape):
            array[place] = matlab_value(rng, depth - 1)
        return array
    leaves = [A[:size], B[:size], np.arange(size), A[: 2 * size].reshape(size, 2), A[:size] > 0]
    others = [np.empty(0), 1.0, "text", np.array(["ab", "cd"]), 1j * A[:size], np.ones((2, 2, 2))]
    return rng.choice(leaves * 3 + others)


def mutated_samples(seed, count):
    rng = random.Random(seed)
    texts = [
        (folder / name, case["arguments"])
        for folder, cases in ((LAYOUTS, CASES), (FAULTS, FAULT_CASES))
        for name, case in cases.items()
        if name.endswith((".csv", ".txt", ".dat"))
    ]
    for _ in range(count):
        path, arguments = rng.choice(texts)
        yield mutated_text(path.read_bytes(), rng), arguments
        file, names = io.BytesIO(), rng.sample(["time", "GFP", "RFP", "cells"], rng.randint(1, 4))
        savemat(file, {name: matlab_value(rng, rng.randrange(4)) for name in names})
        yield file.getvalue(), {"input": "GFP", "output": "RFP"}


def test_a_mutated_table_is_read_or_refused(tmp_path):
    path, read = tmp_path / "table", 0
    for data, arguments in mutated_samples(seed=0, count=200):
        path.write_bytes(data)
        with suppress(InputError):
            read += isinstance(read_traces(path, **arguments), infodyn.Traces)
        with suppress(InputError):
            build_menus(try_read([open_file("table", data, Limits())], Plan()))
    assert 50 < read < 350
