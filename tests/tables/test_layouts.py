"""Made-up tables in the layouts of labs' programs. `layouts/cases.json` says what must come out."""

import csv
import io
import json
import shlex

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from infodyn import InputError, read_traces
from infodyn.cli import main
from infodyn.tables.plan import AmbiguityError
from infodyn.traces.data import frame_interval
from tests.support.layouts import CASES, LAYOUTS, READABLE
from tests.support.tables import notes, workbook


def read_case(case, folder=LAYOUTS):
    """Where a refusal is allowed, its first advice must lead to the right result."""
    files = [folder / name for name in case["files"]]
    try:
        return read_traces(files, **case["arguments"])
    except AmbiguityError as question:
        if not case.get("may_refuse"):
            raise
        return read_traces(files, **case["arguments"] | question.answers[0].arguments)


def assert_same(traces, expected):
    for name in ("cell", "time", "readings"):
        assert_array_equal(getattr(traces, name), getattr(expected, name))
    assert traces.unit == expected.unit


@pytest.mark.parametrize("name", READABLE)
def test_a_layout_is_read_rightly_and_its_plan_reads_it_again(name):
    traces, expected = read_case(CASES[name]), dict(CASES[name]["expected"])
    assert traces.cells >= expected.pop("cells_at_least", 1)
    assert np.bincount(traces.cell).max() <= expected.pop("longest_at_most", traces.frames)
    ends = set(traces.time[np.diff(traces.cell, append=-1) != 0].tolist())
    found = {
        "cells": traces.cells,
        "frames": traces.frames,
        "interval": pytest.approx(frame_interval(traces)),
        "unit": traces.unit,
        "names": list(traces.names),
        "last_time_of_each_cell": ends.pop() if len(ends) == 1 else ends,
    }
    assert {key: found[key] for key in expected} == expected
    plan = json.loads(json.dumps(traces.plan))
    assert_same(read_traces([LAYOUTS / one for one in CASES[name]["files"]], **plan), traces)


def as_german_csv(rows):
    width, text = max(map(len, rows)), io.StringIO()
    commas = [[one.replace(".", ",") if is_number(one) else one for one in row] for row in rows]
    csv.writer(text, delimiter=";").writerows(row + [""] * (width - len(row)) for row in commas)
    return text.getvalue().encode("cp1252")


def as_unicode_text(rows):
    return "".join("\t".join(row) + "\r\n" for row in rows).encode("utf-16")


def as_xlsx(rows):
    return workbook(
        Run=[[float(one) if is_number(one) else one or None for one in row] for row in rows]
    )


def is_number(text):
    return text.lstrip("-").replace(".", "", 1).isdigit()


@pytest.mark.parametrize("save", [as_german_csv, as_unicode_text, as_xlsx])
def test_the_same_tables_as_a_spreadsheet_saves_them(save, tmp_path):
    for name in READABLE:
        if name.endswith(".csv") and not name.startswith(("east-asian", "coordinates")):
            for file in CASES[name]["files"]:
                rows = list(csv.reader((LAYOUTS / file).read_text("utf-8").splitlines()))
                (tmp_path / file).write_bytes(save(rows))
            assert_same(read_case(CASES[name], tmp_path), read_case(CASES[name]))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("cellprofiler-untracked.csv", "Track the objects first"),
        ("formulas-not-computed.xlsx", "recalculate it, and save"),
    ],
)
def test_what_cannot_be_read_is_refused_with_the_way_out(name, cause):
    with pytest.raises(InputError, match=cause):
        read_traces(LAYOUTS / name, **CASES[name]["arguments"])


@pytest.mark.parametrize(
    ("name", "note"),
    [
        ("trackmate-division.csv", "Left out 40 rows from the division of 1 track on"),
        ("ilastik-untracked-minus-one.csv", "Left out 30 rows of untracked objects"),
        ("two-files-extra-columns.in.csv", "of no cell: 'FrameCounter' and 'Flags'"),
        ("hidden-larger-sheet.xlsx", "Left out 'old'"),
    ],
)
def test_what_is_left_out_is_counted(name, note):
    assert note in notes(read_case(CASES[name]))


def test_the_commands_advice_and_its_plan_work_as_they_are_printed(capsys):
    command = [
        "fit",
        *(str(LAYOUTS / name) for name in CASES["matrix-row-a-cell-two-files.in.csv"]["files"]),
    ]
    assert main([*command, "--plan"]) == 2
    advice = shlex.split(capsys.readouterr().err.split("`")[1])
    assert advice == ["--cell", "@rows", "--time", "@columns"]
    assert main([*command, *advice, "--plan"]) == 0
    printed = capsys.readouterr().out
    assert "4 cells of 30 frames" in printed
    assert main([*command, *shlex.split(printed.splitlines()[-1]), "--plan", "--json"]) == 0
    again = json.loads(capsys.readouterr().out)
    assert (again["cells"], again["plan"]["header"]) == (4, [])
