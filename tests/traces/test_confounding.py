"""What must not change the verdict on coupling, and how the verdict is worded."""

import csv
import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import infodyn
from infodyn.dashboard.data import jobs
from infodyn.traces.coupling import Measurement
from infodyn.traces.presentation.export import report_without_plotly, results_csv
from infodyn.traces.presentation.formatting import short_names, sort_labels
from tests.support.layouts import FAULTS
from tools.simulated_traces import GROUP_COURSES, drifting_cell, in_groups, linked, traces_of

RUNS, rng = 40, np.random.default_rng


def measure(traces):
    return Measurement(traces, scale_cells=False)


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.integers(0, 999), st.sampled_from([2, 4, 7, 33]), st.booleans(), st.booleans())
def test_no_result_depends_on_the_names_or_the_order_of_cells_and_rows(
    seed, cells, is_binary, is_compared
):
    own = rng(seed)
    values = in_groups(linked(cells, 30, 0.2, 1, own), "waves", 2, own.choice([0, 3]), own)
    z, x = (1.0 * (values > 0) if is_binary else values).reshape(2, -1)
    cell, time = np.divmod(np.arange(len(z)), 30)
    kept = np.flatnonzero(own.random(len(z)) < 0.9)

    def results(names, rows):
        table = {"cell": names[cell], "dish": cell % 2, "time": time, "z": z, "x": x}
        shuffled = {name: column[rows] for name, column in table.items()}
        traces = infodyn.read_traces(shuffled, by="dish" if is_compared else None)
        return infodyn.coupling(traces).to_dict(), infodyn.measured_information(traces).to_dict()

    renamed = np.array([f"c{at}" for at in own.permutation(cells)])
    assert results(np.arange(cells), kept) == results(renamed, own.permutation(kept))


def test_a_fit_does_not_depend_on_the_order_of_cells():
    values = linked(6, 30, 0.8, 1, rng(0))
    first, second = (infodyn.fit(traces_of(one)) for one in (values, values[:, ::-1]))
    assert first.to_dict() == second.to_dict()
    assert second.traces.readings[0, 0] == values[0, -1, 0]


def test_a_column_that_names_the_groups_is_allowed_for_and_offered():
    first, second = (
        measure(infodyn.read_traces(FAULTS / name, input="GFP", output="RFP")).to_dict()
        for name in ("conditions-cells-in-order.csv", "conditions-cells-renumbered.csv")
    )
    assert first["coupling"] == second["coupling"]
    assert (first["coupling"]["grouped_by"], first["coupling"]["p_value"] > 0.05) == (
        "treatment",
        True,
    )
    assert "Compare by “treatment”" in first["remarks"][0]


@pytest.mark.parametrize("groups", [2, 3])
@pytest.mark.parametrize("course", GROUP_COURSES)
def test_hidden_groups_seldom_raise_an_alarm(course, groups):
    """At a true rate of 5%, over 6 alarms in 40 come by chance 3 times in 1,000."""
    designs = ((rng(seed), (1, 2, 3, 6)[seed % 4]) for seed in range(RUNS))
    values = (
        in_groups(linked(30, 80, 0, 0, own), course, groups, size, own) for own, size in designs
    )
    assert sum(infodyn.coupling(traces_of(one)).p_value < 0.05 for one in values) <= 6


@pytest.mark.parametrize("is_ragged", [False, True])
def test_a_repression_is_found_under_hidden_groups_and_they_are_named(is_ragged):
    values = in_groups(linked(30, 80, -0.5, 3, rng(0)), "waves", 2, 4, rng(0))
    if is_ragged:
        values[:, np.arange(80) >= rng(1).integers(15, 80, (30, 1))] = np.nan
    found = measure(traces_of(values)).to_dict()
    assert "x falls as z rises and lags it by about 3 frames" in found["sentence"]
    assert "time course" in found["remarks"][0]
    assert is_ragged or found["coupling"]["hidden_groups"] == [15, 15]


def test_one_drifting_cell_seldom_raises_an_alarm():
    cells = [drifting_cell(300, (3, 10, 30, 300)[seed % 4], rng(seed)) for seed in range(RUNS)]
    assert sum(infodyn.coupling(one).p_value < 0.05 for one in cells) <= 6
    sample = infodyn.read_traces(FAULTS / "one-cell-straight-drift.csv", input="GFP", output="RFP")
    assert infodyn.coupling(sample).p_value > 0.05


@pytest.mark.parametrize(
    ("second", "cells", "kind", "words"),
    [
        ((-0.86, 1), 20, "sign", "in “2”, x rises with z and lags it by about 5 min (r = 0.8"),
        ((-0.86, 1), 4, "sign", "in “10”, x falls as z rises"),
        ((0.86, 6), 20, "delay", "in “10”, x rises with z and lags it by about 30 min"),
        ((0.4, 1), 20, "strength", "moderate"),
        ((0, 1), 20, "strength", "in “10”, there is no evidence of coupling"),
    ],
)
def test_the_headline_says_how_conditions_differ_in_every_format(second, cells, kind, words):
    parts = linked(cells, 80, 0.86, 1, rng(1)), linked(cells, 80, *second, rng(2))
    z, x = np.concatenate(parts, axis=1)
    labels = [2] * cells + [10] * cells
    found = measure(infodyn.Traces(z, x, 5 * np.arange(80), unit="min", conditions=labels))
    values, shown = found.to_dict(), found.present()
    assert values["sentence"].startswith(f"The conditions differ in {kind}: ")
    assert (words in values["sentence"], values["coupling"]["differs_in"]) == (True, [kind])
    rows = {row[0]: row[1] for row in csv.reader(io.StringIO(results_csv(values, shown)))}
    assert (rows["sentence"], rows["differs_in"]) == (values["sentence"], kind)
    assert values["sentence"] in report_without_plotly(shown)


@pytest.mark.parametrize(
    ("shape", "link", "words"),
    [
        ((400, 100), 0.05, "x rises only very weakly with z"),
        ((60, 80), -0.2, "x falls only weakly as z rises"),
        ((30, 80), 0.9, ", strong)"),
        ((60, 80), 0, "no evidence that x moves with z within cells: any correlation is weak"),
        ((6, 8), 0, "cannot tell whether x moves with z"),
    ],
)
def test_the_headline_tells_strength_and_absence_of_evidence_apart(shape, link, words):
    assert words in measure(traces_of(linked(*shape, link, 1, rng(0)))).to_dict()["sentence"]


@pytest.mark.parametrize(
    ("names", "short"),
    [
        (("mCherry-p53", "NF-κB (N/C)"), ("mCherry-p53", "NF-κB (N/C)")),
        (("mCherry-p53", "mVenus-Mdm2"), ("mCherry-p53", "mVenus-Mdm2")),
        (("NF-κB (N/C)", "p53 (N/C)"), ("NF-κB", "p53")),
        (("Mean(nucleus)", "Mean(ring)"), ("nucleus", "ring")),
        (("GFP intensity", "GFP intensity (raw)"), ("GFP intensity", "GFP intensity (raw)")),
    ],
)
def test_a_name_is_shortened_only_by_leaving_out_a_part(names, short):
    assert short_names(names) == short


@pytest.mark.parametrize(
    "labels",
    [["-1", "0", "0.05", "0.5", "2", "10"], ["500 nM", "1 µM", "2.5 µM", "10 µM", "mock"]],
)
def test_doses_sort_as_numbers(labels):
    assert sort_labels(reversed(labels)) == labels


def test_the_traces_are_whole_on_their_own_times_and_show_the_stretch():
    values, times = linked(5, 2000, 0.5, 1, rng(0)), 100 + 2 * np.arange(2000)
    shown = measure(infodyn.Traces(*values, times, unit="min").between(500, 900)).present()
    figure = shown["panels"]["traces"]["figure"]
    lines = {line["name"]: line for line in figure["data"]}
    outside, inside = lines["z, cell 3, left out"], lines["z, cell 3, read"]
    assert (outside["x"][0], outside["x"][-1], inside["x"][0], inside["x"][-1]) == (
        100,
        4098,
        500,
        900,
    )
    (cell,) = np.flatnonzero(values[0, :, 200] == inside["y"][0])
    assert outside["y"][0] == values[0, cell, 0]
    assert [figure["layout"]["shapes"][0][end] for end in ("x0", "x1")] == [500, 900]
    assert "Times from 500 to 900 min." in shown["size"]


def test_after_a_fit_of_a_subsample_the_counts_and_the_curve_are_the_whole_tables(monkeypatch):
    monkeypatch.setattr(jobs, "MAX_FITTED_FRAMES", 1500)
    results = jobs.example_job()["results"]
    rows = list(csv.reader(io.StringIO(results["csv"])))
    counts = {row[0]: row[1] for row in rows}
    assert [counts[name] for name in ("cells", "frames", "fitted_frames")] == ["60", "9000", "1500"]
    drawn = results["presentation"]["panels"]["information"]["figure"]["data"][1]["y"]
    assert drawn == pytest.approx([float(row[1]) for row in rows if row[0] == "measured_bits"])
