"""Fits of simulated traces: against reference maxima, with faults, and at the edges."""

import json
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import infodyn
from infodyn.cli import main
from infodyn.traces.fitting.likelihood import Likelihood
from infodyn.traces.fitting.maximization import maximize_with_restarts, maximum_likelihood
from tools import simulated_traces
from tools.serving import ROOT
from tools.simulated_traces import ACTIVATOR, LEAKY_PUSH_PULL, readings, traces_of

FOLDER = ROOT / "tests/reference/traces"
REFERENCES = json.loads((FOLDER / "fits.json").read_text("utf-8"))
FRAMES = np.arange(100.0)


def simulated(rates=ACTIVATOR, cells=12, noise=0.2, seed=0):
    return readings(rates, cells, FRAMES, noise, np.random.default_rng(seed))


def changed(values, where, value):
    values[where] = value
    return values


def sound_fit(values, **keywords):
    found = infodyn.fit(traces_of(values), **keywords)
    json.dumps(found.to_dict(), allow_nan=False)
    for name, (low, high) in found.intervals.items():
        assert 0 <= low <= getattr(found.rates, name) <= high
    return found


@pytest.mark.parametrize("reference", REFERENCES, ids=lambda reference: reference["file"])
def test_the_reference_maximum_is_reached(reference):
    found = infodyn.fit(infodyn.read_traces(FOLDER / f"{reference['file']}.gz"))
    assert found.log_likelihood == pytest.approx(reference["log_likelihood"], abs=0.01)
    for name, (low, high) in found.intervals.items():
        rate = reference["rates"][name]
        assert getattr(found.rates, name) == pytest.approx(rate, abs=0.02 * (high - low))
        assert low == 0 or rate > 0
    assert found.adequate
    assert found.links[0] == infodyn.topology(reference["truth"]).forward


def test_an_interval_ends_where_the_profile_has_fallen_enough(monkeypatch):
    traces = traces_of(simulated(LEAKY_PUSH_PULL, 20, 0.3))
    found, likelihood = infodyn.fit(traces), Likelihood(traces)
    best, free = maximum_likelihood(likelihood), likelihood.bounds()
    for index, name in ((1, "u_p"), (5, "r_p")):
        for end in filter(None, found.intervals[name]):
            held = changed(free.copy(), (slice(None), index), end)
            monkeypatch.setattr(likelihood, "bounds", lambda held=held: held)
            assert best.value - maximize_with_restarts(
                likelihood, best.point, 1e-6
            ).value == pytest.approx(1.92, abs=0.1)


def test_units_of_time_and_of_readings_change_only_the_units():
    values = simulated()
    plain = infodyn.fit(traces_of(values))
    other = infodyn.fit(traces_of(1e-9 * values + 5e-9, 3600 * FRAMES + 1e6))
    assert_allclose(3600 * other.rates.to_array(), plain.rates.to_array(), atol=1e-4)
    assert other.log_likelihood == pytest.approx(plain.log_likelihood + values.size * np.log(1e9))
    assert_allclose(other.share, plain.share, rtol=0.02)


def test_what_follows_from_the_rates():
    found = sound_fit(simulated(cells=40), tau=0.5)
    assert found.bits.value == pytest.approx(infodyn.rescaled_information(found.rates, 0.5))
    assert found.share.value == pytest.approx(found.bits.value / infodyn.hull("C").at(0.5).bits)
    for estimate, function in (
        (found.relaxation_rate, infodyn.relaxation_rate),
        (found.peak_delay, infodyn.peak_delay),
        (found.dissipation, infodyn.dissipation),
    ):
        assert estimate.value == pytest.approx(function(found.rates))
        assert estimate.low < function(ACTIVATOR) < estimate.high
    assert (found.links, found.feedback_p > 0.05) == (("activation", "unclear"), True)


def test_unrelated_genes_get_no_link_and_no_information():
    found = sound_fit(simulated(replace(ACTIVATOR, r_m=0.1, r_p=0.1, s_m=0.1, s_p=0.1), 40))
    assert found.motif == "unclear"
    assert found.measured.bits.max() < found.measured.chance_at_any_delay
    assert (found.measured.low == 0).mean() > 0.8
    assert (found.measured.bits <= found.measured.chance).mean() > 0.8


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (simulated_traces.fast_and_slow_cells, "fast and slow cells"),
        (simulated_traces.bleaching, "bleaching"),
        (simulated_traces.speeding_up, "the rates or the noise drift"),
    ],
)
def test_the_check_names_the_fault_and_marks_all_as_rough(fault, cause):
    found = infodyn.fit(fault(80, 120, np.random.default_rng(0)))
    assert not found.adequate
    assert cause in " ".join(found.warnings)
    assert found.links == ("unclear", "unclear")
    assert "of the best known" not in found.report()
    assert len(set(found.warnings)) == len(found.warnings)
    assert "rough" in found.figures()["hull"].layout.title.text


def test_cells_of_different_brightness_fail_until_they_are_scaled():
    values = simulated(replace(ACTIVATOR, u_m=0.2, u_p=0.2, d_m=0.2, d_p=0.2), 20)
    values += np.random.default_rng(1).normal(0, 3, (1, 20, 1))
    raw, scaled = sound_fit(values), sound_fit(values, scale_cells=True)
    assert "scale each cell" in " ".join(raw.warnings)
    assert raw.measured.bits[-1] > 0.2 > 0.02 > scaled.measured.bits[-1]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (simulated(cells=1), "only one cell"),
        (simulated(noise=0)[[0, 0]], "is never seen"),
        (changed(simulated(noise=0), 0, np.arange(12)[:, None] % 2), "no relaxation rate"),
        (changed(simulated(), (1, 3, slice(40, 42)), 1e9), "Left out 2 outliers of x"),
        (
            changed(simulated(), (0, slice(None), slice(0, 100, 40)), 30),
            "Left out 36 outliers of z",
        ),
        (np.maximum(simulated(), 0), "cut off"),
        (np.random.default_rng(0).integers(2, size=(2, 5, 100)), "Take"),
        (np.array([[[0.0, 1]], [[0, 1]]]), "fewer than 10 times"),
    ],
)
def test_poor_data_give_a_sound_answer_and_a_warning(values, words):
    assert words in " ".join(sound_fit(values).warnings)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (changed(simulated(), 0, 3), "z is always 3"),
        (changed(simulated(), 1, np.nan), "x has no reading"),
        (simulated()[:, :, :1], "seen only once"),
        (
            changed(changed(simulated(), (0, slice(6)), np.nan), (1, slice(6, 12)), np.nan),
            "both channels",
        ),
    ],
)
def test_useless_data_are_refused_with_the_cause(values, words):
    for estimator in (infodyn.fit, infodyn.measured_information):
        with pytest.raises(infodyn.InputError, match=words):
            estimator(traces_of(values))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([0, 1], [0, 1, 1]), "one shape"),
        (([0, 1], [0, 1], [0, 1, 2]), "times must have"),
        (([0, 1], [0, 1], [3, 3]), "two frames at time 3"),
        (([0, 1], [0, 1], [0, np.nan]), "finite time"),
        (([0, np.inf], [0, 1]), "at most"),
        (([np.nan], [np.nan]), "no reading"),
    ],
)
def test_malformed_arrays_are_named(arguments, words):
    with pytest.raises(infodyn.InputError, match=words):
        infodyn.Traces(*arguments)


def test_measured_information_is_that_of_the_circuit_where_there_is_no_noise():
    measured = infodyn.measured_information(traces_of(simulated(LEAKY_PUSH_PULL, 300, 0)))
    exact = infodyn.information(LEAKY_PUSH_PULL, measured.delays)
    assert_allclose(measured.bits, exact, atol=0.02)
    assert ((measured.low <= exact) & (exact <= measured.high)).mean() > 0.8
    assert measured.best_delay in (2, 3)
    assert measured.reverse.bits[3] < measured.bits[3] / 2


def test_the_command_prints_the_librarys_fit_and_keeps_names_as_text(tmp_path, capsys):
    z, x = simulated().reshape(2, -1)
    name, path, report = "</script><b>GFP", tmp_path / "run.csv", tmp_path / "report.html"
    rows = (f"{at // 100},{at % 100},{z[at]},{x[at]}\n" for at in range(len(z)))
    path.write_text(f"track,minutes,{name},RFP\n{''.join(rows)}")
    flags = ["fit", str(path), "--input", "3", "--output", "rfp"]
    assert main([*flags, "--json", "--report", str(report)]) == 0
    found = infodyn.fit(infodyn.read_traces(path, input=3, output=4))
    assert json.loads(capsys.readouterr().out) == found.to_dict()
    assert name not in report.read_text("utf-8")
    marked = infodyn.fit(infodyn.Traces(z, x, names=("<b>GFP", "RFP")))
    assert "&lt;b&gt;GFP" in marked.figures()["traces"].data[0].name
    assert main(flags) == 0
    assert "told apart by 'track', and time is 'minutes'" in capsys.readouterr().out
    assert main([*flags, "--report", str(path)]) == 2
