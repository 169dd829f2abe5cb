"""The browser's kernel, held to the library and to the oracle."""

import json

import numpy as np
import pytest

import infodyn
from infodyn.circuit import classes
from infodyn.circuit.checked import named_start
from infodyn.optima.models import MODELS
from tests.support import exact, samples
from tests.support.driver import Driver
from tools.serving import ROOT

REFERENCE = json.loads((ROOT / "tests/reference/circuits.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def app(desktop, site):
    with Driver(desktop.new_page(), site) as driver:
        yield driver.open()


@pytest.fixture(scope="module")
def circuits():
    """Every pattern of zeros, with ordinary and stiff rates, then optima and reference circuits."""
    random = np.random.default_rng(7)
    patterns = (np.arange(256)[:, None] >> np.arange(8)) & 1
    optima = [point for model in MODELS for point in infodyn.hull(model)[::12]]
    rates = np.concatenate(
        [
            patterns * random.random((256, 8)),
            patterns * 10 ** random.uniform(-9, 0, (256, 8)),
            random.random((100, 8)),
            [point.rates.to_array() for point in optima],
            [infodyn.Rates(**case["rates"]).to_array() for case in REFERENCE],
        ]
    )
    starts = random.dirichlet(np.ones(4), len(rates))
    return list(zip(rates, starts, 10 ** random.uniform(-2, 1, len(rates)), strict=True))


def readings(app, circuits, mode):
    cases = [
        {"rates": rates.tolist(), "tau": float(tau), "start": mode or start.tolist()}
        for rates, start, tau in circuits
    ]
    return app.call("state/reading", "arg.map(m.read)", cases)


def test_information_matches_the_reference_circuits(app):
    for case in REFERENCE:
        rates = infodyn.Rates(**case["rates"]).to_array().tolist()
        argument = [rates, case["t"], case["p0"] or case["stationary"]]
        bits = app.call(
            "kernel/information", "arg[1].map(t => m.information(arg[0], t, arg[2]))", argument
        )
        assert bits == pytest.approx(case["bits"], abs=1e-9), case["name"]


def test_information_matches_the_library(app, circuits):
    delays = [0, 1e-3, 0.7, 30, 1e4, 1e9]
    cases = [[rates.tolist(), start.tolist()] for rates, start, _ in circuits]
    script = f"arg.map(([rates, p0]) => {delays}.map(t => m.information(rates, t, p0)))"
    expected = [infodyn.information(rates, delays, start) for rates, start in cases]
    np.testing.assert_allclose(app.call("kernel/information", script, cases), expected, 0, 1e-9)


@pytest.mark.parametrize("mode", ["stationary", "best", "worst", None])
def test_rescaled_information_matches_the_library(app, circuits, mode):
    for (rates, start, tau), reading in zip(circuits, readings(app, circuits, mode), strict=True):
        if not classes.relaxes(rates):
            assert (reading["bits"], reading["lambda"]) == (None, None)
            continue
        p0 = named_start(mode, rates, tau) if mode else start
        # 1e-24 bit is a correlation of 1e-12, of which rounding leaves under six digits.
        expected = pytest.approx(infodyn.rescaled_information(rates, tau, p0), rel=1e-6, abs=1e-24)
        assert reading["bits"] == expected, rates


def test_spectrum_and_structure_match_the_library(app, circuits):
    for (rates, _, _), reading in zip(circuits, readings(app, circuits, None), strict=True):
        roots = np.array([complex(root["re"], root["im"]) for root in reading["eigenvalues"]])
        expected = infodyn.spectrum(rates)
        np.testing.assert_allclose(roots.real, expected.real, rtol=1e-8)
        np.testing.assert_allclose(
            np.sort(roots.imag), np.sort(expected.imag), rtol=0, atol=1e-8 * rates.max()
        )
        assert reading["topology"]["name"] == infodyn.topology(rates).name
        assert tuple(reading["absorbing"]) == classes.absorbing_states(rates)
        assert len(reading["classes"]) == len(classes.closed_classes(rates))
        if classes.relaxes(rates):
            assert reading["current"] == pytest.approx(infodyn.ring_current(rates), 1e-8, 0)
            assert reading["dissipation"] == pytest.approx(infodyn.dissipation(rates), 1e-8, 0)


def test_the_peak_is_as_high_as_the_librarys(app, circuits):
    sample = circuits[::5]
    cases = readings(app, sample, None)
    peaks = app.call("kernel/peak", "arg.map(c => m.peak(c.rates, c.start, c.eigenvalues))", cases)
    for (rates, start, _), peak in zip(sample, peaks, strict=True):
        delay = min(infodyn.peak_delay(rates, start), 1e40)
        assert peak["bits"] == pytest.approx(infodyn.information(rates, delay, start), abs=1e-9)


@pytest.mark.parametrize("tiny", [1e-30, 1e-200, 5e-324])
def test_extreme_rates_give_a_number_or_a_reason(app, tiny):
    app.call("state/store", "m.update({rates: arg})", [tiny, 0, 0, tiny, 1, 1, 0, 0])
    app.settle()
    if tiny > 1e-300:
        assert app.bits == pytest.approx(infodyn.rescaled_information(*app.circuit), rel=1e-6)
    else:
        assert app.bits is None
        assert "too slowly" in app("#share").inner_text()


@pytest.mark.parametrize("scale", samples.SCALES)
def test_any_speed_matches_the_oracle(app, scale):
    start = list(samples.UNEVEN_START)
    for named in samples.hard_circuits(scale):
        rates = infodyn.Rates(**named).to_array()
        case = {"rates": rates.tolist(), "tau": 0.5, "start": start, "t": 1.3 / scale}
        bits = app.call("kernel/information", "m.information(arg.rates, arg.t, arg.start)", case)
        assert bits == pytest.approx(exact.information(named, case["t"], start), 0, 1e-12)
        if classes.relaxes(rates):
            reading = app.call("state/reading", "m.read(arg)", case)
            assert reading["lambda"] == pytest.approx(exact.relaxation_rate(named), 1e-9, 0)
            expected = exact.rescaled_information(named, 0.5, start)
            assert reading["bits"] == pytest.approx(expected, 1e-7, 1e-20)
            assert reading["current"] == pytest.approx(infodyn.ring_current(rates), 1e-8, 0)
