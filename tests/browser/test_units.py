"""Rates in a unit of time, and the sliders' ceiling."""

import json
import re
from urllib.parse import urlencode

import libsbml
import numpy as np
import pytest
from playwright.sync_api import expect

import infodyn
from infodyn.dashboard.controls import RATE_STOPS
from tests.support.downloads import FAST, PER_MINUTE, SAMPLE, choose, downloaded, load, table, words
from tests.support.scenes import LESSONS

RATES = infodyn.Rates(u_m=0.5, d_p=0.5, r_m=2.5, r_p=2.5)
BITS = infodyn.rescaled_information(RATES, 1)
LAST_STOP = len(RATE_STOPS) - 1


def stop(app, name):
    return int(app(f"#rate-{name} input[type=range]").input_value())


def arrows(app):
    return app("#network .arrow path").evaluate_all("all => all.map(one => one.getAttribute('d'))")


def axis(app, plot, letter="x"):
    return app(f"#plot-{plot} .js-plotly-plot").evaluate(f"graph => graph.layout.{letter}axis")


def set_unit(app, unit):
    app("#unit").select_option(unit)
    app.settle()


def test_a_faster_copy_looks_the_same(app):
    app.open("?model=C&tau=1&u_m=0.2&d_p=0.2&r_m=1&r_p=1")
    before = arrows(app), stop(app, "u_m"), stop(app, "r_m")
    app.open(FAST)
    assert (app.notices, app.bits) == ("", pytest.approx(BITS))
    assert (arrows(app), stop(app, "u_m"), stop(app, "r_m")) == before
    assert axis(app, "spectrum")["range"][1] > infodyn.spectrum(RATES).real.max()


def test_another_unit_converts_everything_and_keeps_the_circuit(app):
    app.open(FAST + "&pins=1,0,0,1,2,2,0,0&floor=0.05&bounds=s_m:0.1:,u_p:0:1")
    set_unit(app, "min")
    per_minute = app.link
    assert app.circuit[0] == RATES
    set_unit(app, "h")
    assert app.link == per_minute | {
        **{"u_m": "30", "d_p": "30", "r_m": "150", "r_p": "150", "unit": "h", "floor": "3"},
        **{"pins": "60,0,0,60,120,120,0,0", "bounds": "u_p:0:60,s_m:6:"},
    }
    for unit in ("ms", "d", "s", "min"):
        set_unit(app, unit)
        assert app.bits == pytest.approx(BITS, rel=1e-12)
    assert app.link == per_minute
    app.click("#undo")
    expect(app("#unit")).to_have_value("s")

    app.open("?u_m=1&r_p=1e17&unit=s")
    set_unit(app, "d")
    assert "above the limit" in app.notices
    expect(app("#unit")).to_have_value("s")


def test_the_unit_is_on_axes_captions_and_downloads(app):
    app.open(PER_MINUTE)
    assert "(min)" in axis(app, "time")["title"]["text"]
    assert all("(1/min)" in axis(app, "spectrum", letter)["title"]["text"] for letter in "xy")
    expect(app("#caption-spectrum")).to_contain_text("λ = 1.5/min")
    expect(app("#caption-time")).to_contain_text("t* = 0.284 min")
    expect(app("#caption-time")).to_contain_text("0.667 min")
    app.click("#show-matrix")
    expect(app("#energy")).to_contain_text("0.21/min")
    app.click("#show-matrix")
    assert "Rates per minute" in words(app, "time")
    assert "delay t (min)" in table(app, "time")[0]
    assert table(app, "network")[0]["unit"] == "1/min"
    choose(app, "copy-python")
    assert "# Rates per minute" in app.page.evaluate("navigator.clipboard.readText()")
    sbml = libsbml.readSBMLFromString(downloaded(app, "#file-menu", "SBML").read_text("utf-8"))
    assert sbml.getModel().getTimeUnits() == "minute"
    app.click('#tabs [data-view="cells"]')
    app.click("#cells-readout")
    expect(app("#cells-time")).to_have_text("t = 0.67 min")
    assert "(min)" in axis(app, "estimate")["title"]["text"]
    assert "time t (min)" in table(app, "traces")[0]


def test_a_file_carries_its_unit(app):
    saved = downloaded(app.open(PER_MINUTE), "#file-menu", "Save circuit").read_bytes()
    assert json.loads(saved) == json.loads(SAMPLE.with_name("version-2.json").read_bytes())
    load(app.open("?unit=h&pins=60,0,0,60,60,60,0,0"), saved)
    expect(app("#unit")).to_have_value("min")
    assert (app.circuit[0], app.link["pins"]) == (RATES, "1,0,0,1,1,1,0,0")
    load(app, SAMPLE.read_bytes())
    expect(app("#unit")).to_have_value("none")


def test_a_box_takes_a_rate_with_a_unit(app):
    app.open()
    app.type("rate-r_m", "2.5/min")
    assert (app.link["unit"], app.circuit[0].r_m) == ("min", 2.5)
    for text in ("0.5", "30/h", "30 per Hour", "30 1/h", "0,5 min^-1", "720 d⁻¹", "1/2 min"):
        app.type("rate-u_m", "0")
        app.type("rate-u_m", text)
        assert app.circuit[0].u_m == 0.5, text
    for text, cause in (
        ("3/week", "not a unit"),
        ("3 min", "is a time"),
        ("-1/h", "between"),
        ("1,000/h", "write 1000 or 1.000"),
    ):
        app.type("rate-u_m", text)
        assert cause in app.notices
    assert app.circuit[0].u_m == 0.5


def test_the_readout_can_be_typed_in_plain_time(app):
    app.open(PER_MINUTE + "&follow=1")
    for text, tau in (("2 min", 3), ("read at 40 s", 1), ("t = 1", 1.5), ("0.7", 0.7)):
        app.type("tau", text)
        assert app.circuit[:2] == (RATES, tau)
    app.type("tau", "2 h")
    assert "can be read from 0.000111\u00a0h to 0.111\u00a0h" in app.notices
    assert app.circuit[1] == 0.7


def test_the_ceiling_stays_when_the_fastest_rate_is_lowered(app):
    app.open(PER_MINUTE.replace("r_p=2.5", "r_p=1"))
    held = stop(app, "r_p")
    app.drag("rate-r_m", 0.3)
    assert (stop(app, "r_p"), app.circuit[0].r_m < 1) == (held, True)
    app.open("?" + urlencode(app.link))
    app.drag("rate-r_m", 1)
    assert (app.circuit[0].r_m, stop(app, "r_m"), app.notices) == (2.5, LAST_STOP, "")


def test_the_ceiling_rises_when_it_must_and_a_lower_one_slows_the_circuit(app):
    app.open(PER_MINUTE)
    app.type("rate-u_m", "4")
    assert "rose from 2.5/min to 4/min" in app.notices
    app.click("#notices :text('Undo')")
    assert (app("#ceiling").input_value(), app.circuit[0], app.notices) == ("2.5", RATES, "")
    app.type("ceiling", "10")
    assert app.circuit[0] == RATES
    app.type("ceiling", "0.5")
    assert "slowed by a factor of 5" in app.notices
    assert (app.circuit[0].r_m, app.bits) == (0.5, pytest.approx(BITS))


@pytest.mark.parametrize(("query", "bound"), [(PER_MINUTE, "2.5"), ("?model=C", "1")])
def test_a_bound_typed_at_the_ceiling_is_a_bound(app, query, bound):
    app.open(query + "&view=design")
    app.type("upper-r_m", bound)
    app.open("?" + urlencode(app.link))
    app.type("max-rate", "10")
    assert [app(f"#upper-{name}").input_value() for name in ("r_m", "r_p")] == [bound, "10"]
    app.type("upper-r_m", "")
    expect(app("#upper-r_m")).to_have_value("10")


def test_an_old_links_bound_of_one_follows_the_ceiling(app):
    app.open("?model=C&u_m=0.1&r_m=1&view=design&bounds=s_m:0.02:1")
    app.type("max-rate", "10")
    expect(app("#upper-s_m")).to_have_value("10")


SLOW_INPUT = "?model=C&tau=1&u_m=0.005&d_p=0.005&r_m=2.5&r_p=2.5&unit=min"


def readout_time(app):
    rates, tau, _ = app.circuit
    return tau / infodyn.relaxation_rate(rates)


@pytest.mark.parametrize(
    ("view", "box", "button"),
    [("explore", "tau", "#go-to-optimum"), ("design", "design-tau", "#design-open")],
)
def test_an_optimum_is_read_at_the_typed_time(app, view, box, button):
    app.open(f"{SLOW_INPUT}&view={view}")
    app.type(box, "20 min")
    app.click(button)
    expect(app("#share")).to_contain_text("100%")
    assert (readout_time(app), app.link["max_rate"], app.notices) == (pytest.approx(20), "2.5", "")


def test_the_spectrum_of_a_circuit_far_under_the_ceiling_fills_its_plot(app):
    app.open("?u_m=0.005&d_p=0.005&r_m=0.08&r_p=0.08&unit=min&max_rate=2.5")
    end = app("#plot-spectrum .js-plotly-plot").evaluate("plot => plot.layout.xaxis.range[1]")
    assert 0.1 < max(app.trace("spectrum", "eigenvalue")["x"]) / end < 1


def test_a_typed_time_that_is_missed_is_told_with_its_remedy(app):
    app.open(PER_MINUTE)
    app.type("tau", "0.1 min")
    app.click("#go-to-optimum")
    expect(app("#notices")).to_contain_text("Under the ceiling of 2.5/min")
    app.click("#notices :text('Raise the ceiling')")
    assert (readout_time(app), app.notices) == (pytest.approx(0.1), "")
    app.type("rate-u_m", "1")
    app.click("#notices :text('Read at 0.1')")
    assert (readout_time(app), app.notices) == (pytest.approx(0.1), "")


@pytest.mark.parametrize("tau", [1, 0.777])
def test_the_optimum_is_no_faster_than_the_circuit(app, tau):
    app.open(PER_MINUTE)
    app.type("tau", str(tau))
    app.click("#go-to-optimum")
    expect(app("#share")).to_contain_text("100%")
    best = infodyn.hull("C", tau, max_rate=2.5)[0]
    np.testing.assert_allclose(app.circuit[0].to_array(), best.rates.to_array(), rtol=1e-4)
    app.open(f"?model=C&tau={tau}&unit=h&max_rate=30")
    expect(app("#share")).to_contain_text("100%")
    assert app.circuit[0].to_array().max() == 30


def test_design_answers_at_the_ceiling(app):
    app.open(PER_MINUTE + "&view=design&floor=0.05")
    bounds = dict.fromkeys(RATES.to_dict(), (0.05, 2.5))
    best = infodyn.optimize("C", 1, bounds=bounds, max_rate=2.5)
    expect(app("#design-bits")).to_have_text(f"{best.bits:.3f}")
    app.click("#design-stop")
    app.type("lower-u_m", "3")
    expect(app("#design-cost")).to_contain_text("above the fastest rate allowed, 2.5/min")
    app.type("max-rate", "300/h")
    expect(app("#upper-u_m")).to_have_value("5")
    app.click("#design-open")
    rates = app.circuit[0]
    assert (rates.u_m >= 3, rates.to_array().max(), app.link["unit"]) == (True, 5, "min")


def test_bounds_outlast_a_reload_and_a_new_ceiling(app):
    app.open(PER_MINUTE + "&view=design&bounds=s_m:0:2.5")
    app.type("lower-u_m", "3")
    app.open("?" + urlencode(app.link))
    app.type("max-rate", "5")
    assert [app(f"#upper-{name}").input_value() for name in ("u_m", "s_m")] == ["5", "2.5"]


def test_undo_passes_over_an_optimum_that_arrived_late(app):
    app.open("?view=design&model=B&tau=0.779&u_m=0.5&u_p=0.5&d_m=0.5&d_p=0.5&r_m=2.5")
    app.choose("design-model", "A")
    expect(app.page).to_have_url(re.compile("model=A.*r_p=2.5"))
    app.click("#undo")
    assert app.link["model"] == "B"


def test_a_lesson_has_no_unit_and_gives_the_users_back(app):
    app.open(PER_MINUTE + "&view=lessons")
    app.click('[data-lesson="hull"] a >> nth=0')
    expect(app("#unit")).to_be_hidden()
    app.type("rate-r_m", "2/h")
    assert ("no unit in a lesson" in app.notices, "unit" in app.link) == (True, False)
    app.click("#lesson-close")
    assert (app.link["unit"], app.circuit[0]) == ("min", RATES)


def test_a_goal_on_time_is_not_met_by_a_faster_circuit(app):
    step = [bool(step["goal"]) for step in LESSONS["relaxation"]["steps"]].index(True) + 1
    circuit = "&model=A&tau=1&u_m=0.04&u_p=0.04&d_m=0.04&d_p=0.04&r_m=0.12&r_p=0.12"
    app.open(f"?lesson=relaxation&step={step}{circuit}")
    expect(app("#lesson-status")).to_contain_text("Challenge met")
    app.type("rate-r_m", "2")
    expect(app("#lesson-status")).to_have_text("Here no rate may be above 1.")
