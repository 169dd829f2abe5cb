import re

import numpy as np
import pytest
from playwright.sync_api import expect

import infodyn
from infodyn.dashboard.presets import PRESETS
from infodyn.optima.models import MODELS

GEOMETRY = """plots => plots.map(plot => ({
  dots: [...plot.querySelectorAll('.scatterlayer .point, .textpoint text')].map(dot => {
    const {x, y} = dot.getBoundingClientRect(); return [x, y]; }),
  lines: [...plot.querySelectorAll('.scatterlayer .js-line')].map(line =>
    [0, 0.3, 0.6, 1].map(part => {
      const {x, y} = line.getPointAtLength(part * line.getTotalLength()); return [x, y]; })),
}))"""


def test_it_opens_on_one_screen_with_the_right_number(app):
    app.open()
    assert app.bits == pytest.approx(infodyn.rescaled_information(*app.circuit), rel=1e-9)
    overflowing = app("html, .controls, .panel, .caption").evaluate_all(
        """all => all.filter(e => e.scrollHeight > e.clientHeight + 1
                               || e.scrollWidth > e.clientWidth + 1).map(e => e.id || e.tagName)"""
    )
    assert overflowing == []
    assert app.notices == ""


def test_a_drag_updates_every_panel_and_makes_no_request(app):
    app.open()
    before = app.bits
    app.requests.clear()
    app.drag("rate-u_m", 0.62, release=False)
    rates, tau, _ = app.circuit
    rate = infodyn.relaxation_rate(rates)
    assert app.bits != before
    assert app.bits == pytest.approx(infodyn.rescaled_information(rates, tau), rel=1e-9)
    curve = app.trace("time", "I(t)")
    assert curve["y"] == pytest.approx(infodyn.information(rates, curve["x"]), abs=1e-9)
    assert app.trace("time", "readout")["x"] == pytest.approx([tau / rate])
    assert app.trace("time", "most informative delay")["x"] == pytest.approx(
        [infodyn.peak_delay(rates)], rel=1e-5
    )
    curve = app.trace("hull", "this circuit")
    assert curve["y"] == pytest.approx(infodyn.rescaled_information(rates, curve["x"]), abs=1e-9)
    assert app.trace("spectrum", "eigenvalue")["x"] == pytest.approx(infodyn.spectrum(rates).real)
    joint = infodyn.joint_distribution(rates, tau / rate)
    assert app("#joint-10").inner_text() == f"{joint[1, 0]:.3f}"
    expect(app('#network [data-state="0"]')).to_contain_text(f"{infodyn.stationary(rates)[0]:.0%}")
    assert [url for url in app.requests if "icon" not in url] == []


@pytest.mark.parametrize("query", ["", "?scale=log&hulls=all"])
def test_moved_points_land_where_plotly_would_draw_them(app, query):
    app.open(query)
    before = app(".js-plotly-plot").evaluate_all(GEOMETRY)
    app.drag("rate-d_p", 0.5, release=False)
    moved = app(".js-plotly-plot").evaluate_all(GEOMETRY)
    app(".js-plotly-plot").evaluate_all("plots => Promise.all(plots.map(p => Plotly.redraw(p)))")
    redrawn = app(".js-plotly-plot").evaluate_all(GEOMETRY)
    for old, ours, theirs in zip(before, moved, redrawn, strict=True):
        assert ours != old
        np.testing.assert_allclose(ours["dots"], theirs["dots"], atol=0.1)
        if not query:  # Plotly cuts off what leaves a log axis.
            np.testing.assert_allclose(ours["lines"], theirs["lines"], atol=1)


def test_rate_sliders_reach_zero_and_resolve_both_ends(app):
    app.open()
    app.drag("rate-r_m", -0.1)
    assert app.circuit[0].r_m == 0
    expect(app('#network [data-rate="r_m"]')).to_have_class(re.compile("absent"))
    expect(app('#network [data-state="2"]')).to_contain_text("absorbing")
    reached = set()
    track = app("#rate-r_m").get_by_role("slider")
    for _ in range(int(track.get_attribute("max"))):
        app.page.keyboard.press("ArrowRight")
        reached.add(app.call("state/store", "m.getState().rates[4]"))
    assert {0.001, 0.9, 1} <= reached


def test_arrows_widen_with_their_rates_and_light_up(app):
    app.open()
    width = "path => path.getBBox().height"
    assert app('[data-rate="r_p"] path').evaluate(width) > app('[data-rate="u_m"] path').evaluate(
        width
    )
    app("#rate-d_p").hover()
    expect(app("#network .lit")).to_have_attribute("data-rate", "d_p")
    app("#rate-s_m").get_by_role("slider").focus()
    expect(app("#network .lit")).to_have_attribute("data-rate", "s_m")


def test_models_tie_the_sliders(app):
    app.open()
    app.choose("model", "A")
    app.type("rate-d_m", "0.3")
    assert app.circuit[0] == infodyn.Rates(u_m=0.3, u_p=0.3, d_m=0.3, d_p=0.3, r_m=1, r_p=1)
    expect(app("#rate-s_m").get_by_role("slider")).to_be_disabled()
    app.choose("model", "B")
    app.type("rate-u_p", "0.2")
    assert app.circuit[0] == infodyn.Rates(u_m=0.2, u_p=0.2, d_m=0.3, d_p=0.3, r_m=1, r_p=1)
    app.click("#reset")
    assert app.circuit[0] == PRESETS[0].rates


def test_the_start_keeps_summing_to_one_and_is_measured_against_the_free_hull(app):
    app.open()
    app.drag("p0-1", 1.1)
    assert app.circuit[2] == [0, 1, 0, 0]
    app.drag("p0-1", 0.4)
    app.type("p0-3", "1/3")
    rates, tau, p0 = app.circuit
    assert (p0[3], sum(p0)) == (1 / 3, pytest.approx(1, abs=1e-15))
    share = app.bits / infodyn.hull("C~").at(tau).bits
    expect(app("#share")).to_contain_text(
        f"{int(share * 1000) / 10:g}% of the best known for model C̃"
    )
    app.choose("start", "best")
    assert app.bits == pytest.approx(
        infodyn.rescaled_information(rates, tau, infodyn.best_start(rates, tau)), rel=1e-9
    )


def test_go_to_optimum_keeps_full_precision(app):
    app.open()
    for model in MODELS:
        app.choose("model", model)
        app.click("#go-to-optimum")
        best = infodyn.hull(model).at(PRESETS[0].tau)
        assert app.circuit[0] == best.rates
        assert app.bits == pytest.approx(best.bits, rel=1e-9)
        expect(app("#share")).to_contain_text("100% of")


def test_looking_at_a_number_does_not_round_it(app):
    app.open("?model=C&tau=1")
    app.click("#rate-u_m input[type=text]")
    app.page.keyboard.press("Enter")
    app.page.keyboard.press("Tab")
    assert app.circuit[0] == infodyn.hull("C").at(1).rates
    expect(app("#caption-spectrum")).to_contain_text("double root")


def test_following_moves_the_rates_along_the_hull(app):
    app.open("?model=C~&tau=1")
    app.click("#follow")
    app.requests.clear()
    for fraction in (0.1, 0.55, 0.95):
        app.drag("tau", fraction)
        rates, tau, p0 = app.circuit
        best = infodyn.hull("C~").at(tau)
        assert (rates, tuple(p0)) == (best.rates, best.p0)
    assert [url for url in app.requests if "icon" not in url] == []
    app.drag("rate-s_m", 0.3)
    expect(app("#follow")).not_to_be_checked()


def test_a_delay_between_the_stops_is_solved_by_the_server(app):
    app.open("?model=A~&tau=1&follow=1")
    app.type("tau", "0.123")
    expect(app("#share")).to_contain_text("100% of")
    assert app.bits == pytest.approx(infodyn.optimize("A~", 0.123).bits, rel=1e-9)


def test_every_preset_loads(app):
    app.open()
    for preset in PRESETS:
        app("#preset").select_option(preset.name)
        assert app.settle().circuit[:2] == (preset.rates, preset.tau)
        expect(app("#motif-name")).to_have_text(infodyn.topology(preset.rates).name)
        oscillates = "oscillates" in app("#caption-spectrum").inner_text()
        assert oscillates == (preset.name == "Oscillator")


def test_the_other_hulls_come_on_request(app):
    app.open()
    app.click("#all-hulls")
    app.choose("scale", "log")
    for name, model in MODELS.items():
        assert app.trace("hull", f"best {model.label}")["y"] == infodyn.hull(name).bits.tolist()
    assert app("#plot-hull .js-plotly-plot").evaluate("graph => graph.layout.yaxis.type") == "log"


@pytest.mark.parametrize("rates", ["u_m=1&d_p=1&r_m=1&r_p=1", "u_m=1e-7&d_p=1e-7&r_m=1&r_p=1"])
def test_the_log_time_axis_holds_the_readout(app, rates):
    app.open(f"?model=C&tau=0.01&{rates}")
    app.click("#log-time")
    assert app.link["time_scale"] == "log"
    times, (readout,) = app.trace("time", "I(t)")["x"], app.trace("time", "readout")["x"]
    assert times[0] <= readout <= times[-1]
    assert times[1] / times[0] == pytest.approx(times[-1] / times[-2])
    assert app("#plot-time .js-plotly-plot").evaluate("plot => plot.layout.xaxis.type") == "log"
