"""How two channels move together: against a direct computation, and on traces that only seem to."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import infodyn
from infodyn.cli import main
from infodyn.traces.coupling import Measurement
from infodyn.traces.presentation.formatting import short_names
from tools import simulated_traces
from tools.simulated_traces import NUISANCES, linked, traces_of

RUNS = 40


def rng(seed=0):
    return np.random.default_rng(seed)


def sentence(traces):
    return Measurement(traces, scale_cells=False).to_dict()["sentence"]


def test_the_curves_are_those_of_a_direct_computation():
    values = NUISANCES["stimulus and unequal brightness"](linked(40, 30, 0.5, 2, rng()), rng())
    found = infodyn.coupling(traces_of(values, 5 * np.arange(30)))
    ranks = stats.rankdata(values.reshape(2, -1), axis=1).reshape(values.shape)
    scores = stats.norm.ppf((ranks - 0.5) / values[0].size)
    left = scores - scores.mean(axis=1, keepdims=True)
    left -= left.mean(axis=2, keepdims=True)
    for curve, (z, x) in ((found.correlation, left), (found.pooled, scores)):
        for lag in (-4, 0, 2):
            earlier, later = (
                (z[:, : 30 - lag], x[:, lag:]) if lag >= 0 else (z[:, -lag:], x[:, :lag])
            )
            expected = np.corrcoef(earlier.ravel(), later.ravel())[0, 1]
            assert curve[found.delays == 5 * lag] == pytest.approx(expected, abs=1e-9)
    assert (found.best_delay, found.has_clear_lead, found.p_value) == (10, True, 0.005)
    assert_allclose(found.implied_bits, -np.log2(1 - found.correlation**2) / 2)


def test_only_ranks_count_and_the_seed_moves_no_curve():
    values = linked(10, 40, 0.4, 1, rng())
    plain, other = (
        infodyn.coupling(traces_of(values)),
        infodyn.coupling(traces_of(np.exp(values)), seed=1),
    )
    assert_array_equal([plain.correlation, plain.low], [other.correlation, other.low])


UNLINKED = {
    **{
        name: lambda own, add=add: traces_of(add(linked(20, 50, 0, 0, own), own))
        for name, add in NUISANCES.items()
    },
    "induced": lambda own: simulated_traces.induced(20, 50, own),
    "ragged": lambda own: simulated_traces.ragged(20, 50, own),
    "three cells": lambda own: traces_of(NUISANCES["stimulus"](linked(3, 150, 0, 0, own), own)),
}


@pytest.mark.parametrize("design", UNLINKED)
def test_unlinked_channels_seldom_raise_an_alarm(design):
    """At a true rate of 5%, over 6 alarms in 40 come by chance 3 times in 1,000."""
    experiments = [UNLINKED[design](rng(seed)) for seed in range(RUNS)]
    assert sum(infodyn.coupling(one).p_value < 0.05 for one in experiments) <= 6
    if "brightness" not in design:
        measured = map(infodyn.measured_information, experiments)
        assert sum(one.bits.max() > one.chance_at_any_delay for one in measured) <= 6


@pytest.mark.parametrize("cells", [1, 3, 30])
def test_a_true_link_is_found_and_is_above_chance(cells):
    traces = traces_of(linked(cells, 2400 // cells, -0.5, 3, rng()))
    found, measured = infodyn.coupling(traces), infodyn.measured_information(traces)
    assert (found.best_delay, found.p_value < 0.05, found.correlation.min() < -0.4) == (
        3,
        True,
        True,
    )
    assert measured.bits.max() > 2 * measured.chance_at_any_delay
    remarks = " ".join(Measurement(traces, scale_cells=False).to_dict()["remarks"])
    assert ("One cell" in remarks, "shifted in time" in remarks) == (cells == 1, cells == 3)


def test_cells_that_were_filmed_one_after_another_share_their_start():
    values = NUISANCES["stimulus"](linked(12, 40, 0.5, 1, rng()), rng())
    apart = np.arange(40) + 1e4 * np.arange(12)[:, None]
    assert_allclose(
        *(infodyn.coupling(traces_of(values, times)).correlation for times in (apart, None))
    )


def test_conditions_get_their_curves_and_are_compared():
    def found(second_link):
        z, x = np.concatenate(
            [linked(20, 60, link, 2, own) for link, own in ((0.5, rng(1)), (second_link, rng(2)))],
            axis=1,
        )
        return infodyn.coupling(infodyn.Traces(z, x, conditions=["ctrl"] * 20 + ["drug"] * 20))

    alike, unlike = found(0.5), found(0)
    assert alike.difference_p > 0.05 > unlike.difference_p
    assert [own.p_value < 0.05 for own in unlike.conditions.values()] == [True, False]
    assert [trace.name for trace in unlike.figure().data if trace.showlegend is not False] == [
        "ctrl",
        "drug",
    ]
    with pytest.raises(infodyn.InputError, match="each of the 1 cells"):
        infodyn.Traces([0, 1], [1, 0], conditions="ab")


@pytest.mark.parametrize(
    ("link", "delay", "exchanged", "words"),
    [
        (0.6, 2, False, "Green rises with Cyan and lags it by about 9 min (r = 0."),
        (0.6, 1, True, "Green rises with Cyan and leads it by about 4.5 min"),
        (-0.6, 0, False, "Green falls as Cyan rises, at the same time (r = −0."),
        (0.9, 13, False, "lags it by 58.5 min or more"),
        (0, 0, False, "no evidence that Green moves with Cyan"),
    ],
)
def test_the_sentence(link, delay, exchanged, words):
    z, x = linked(60, 40, link, delay, rng())[:: -1 if exchanged else 1]
    names = ("Math_RatioCyan", "Math_RatioGreen")
    assert words in sentence(infodyn.Traces(z, x, 4.5 * np.arange(40), names=names, unit="min"))


def test_a_time_with_no_unit_is_told_in_frames():
    values = linked(30, 40, 0.6, 2, rng())
    assert "by about 2 frames (r" in sentence(traces_of(values))
    assert "by about 2 frames (0.5 time units)" in sentence(traces_of(values, np.arange(40) / 4))


@pytest.mark.parametrize(
    ("names", "short"),
    [
        (("GFP", "RFP"), ("GFP", "RFP")),
        (("MEAN_INTENSITY_CH1", "MEAN_INTENSITY_CH2"), ("CH1", "CH2")),
        (("Pa57-Intensity-Raw", "TS-Intensity-Raw"), ("Pa57", "TS")),
        (("Mean_Intensity_0", "Mean_Intensity_1"), ("Intensity_0", "Intensity_1")),
        (("run/Mean_Ch=1_Img=1.csv", "run/Mean_Ch=2_Img=1.csv"), ("Ch=1", "Ch=2")),
        (("Mean_Fluorescence_0", "Mean_Fluorescence_1"), ("…rescence_0", "…rescence_1")),
        (("AREA", "CIRCULARITY_OF_CELL"), ("AREA", "CIRCULARIT…")),
    ],
)
def test_long_names_keep_what_tells_them_apart(names, short):
    assert short_names(names, 11) == short


@pytest.mark.parametrize("shape", [(1, 2), (1, 3), (2, 2), (2, 9), (6, 2), (5, 4)])
def test_tiny_traces_give_a_plain_answer(shape):
    found = Measurement(traces_of(rng().normal(size=(2, *shape))), scale_cells=False).to_dict()
    words = "too few readings" if shape[0] < 5 else "cannot tell"
    assert words in json.loads(json.dumps(found, allow_nan=False))["sentence"]


def test_the_command_splits_by_condition_and_keeps_a_stretch_of_time(tmp_path, capsys):
    z, x = linked(12, 30, 0.7, 1, rng())
    rows = (
        f"{'ab'[c // 6]},{c % 6},{2 * f},{z[c, f]},{x[c, f]}\n"
        for c in range(12)
        for f in range(30)
    )
    path, report = tmp_path / "run 7.csv", tmp_path / "report.html"
    path.write_text(f"class,cell,t,z,x\n{''.join(rows)}")
    flags = ["measure", str(path), "--by", "class", "--start", "10", "--end", "48"]
    assert main([*flags, "--json", "--report", str(report)]) == 0
    printed = json.loads(capsys.readouterr().out)
    same = infodyn.Traces(z, x, 2 * np.arange(30), conditions=list("aaaaaabbbbbb")).between(10, 48)
    assert printed["coupling"] == infodyn.coupling(same).to_dict()
    assert printed["measured"] == infodyn.measured_information(same).to_dict()
    assert (printed["files"], printed["frames"]) == (["run 7.csv"], 240)
    assert "Left out 120 frames before 10 or after 48." in printed["notes"]
    assert all(text in report.read_text("utf-8") for text in ("run 7.csv", printed["sentence"]))
    assert main(flags) == 0
    assert "no evidence that the 2 conditions differ" in capsys.readouterr().out
    assert main([*flags[:4], "--start", "100"]) == 2
    assert "The times run from 0 to 58" in capsys.readouterr().err
