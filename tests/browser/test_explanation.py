"""Explore explains its result: the previous curve, why an optimum wins, and the mathematics."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.stats import entropy

import infodyn
from infodyn.circuit.network import RATE_NAMES
from infodyn.dashboard.presets import PRESETS
from infodyn.optima.models import MODELS

# For each circuit: the caption after Go to optimum, and the circuit that the page has then.
GO_FROM_EACH = """async (circuits) => {
  const frame = () => new Promise(requestAnimationFrame);
  const results = [];
  for (const circuit of circuits) {
    infodyn.update(circuit);
    document.getElementById("go-to-optimum").click();
    await frame();
    await frame();
    results.push([document.getElementById("caption-time").textContent, infodyn.getState()]);
  }
  return results;
}"""
REASON = re.compile(r"wins (.*?):.*t = ([\d.]+) (?:instead of ([\d.]+)|as before).* (\S+) bit")


def names(app):
    return app("#plot-time .js-plotly-plot").evaluate("graph => graph.data.map(one => one.name)")


def axis_end(app):
    return app("#plot-time .js-plotly-plot").evaluate("graph => graph.layout.xaxis.range[1]")


def assert_previous_is(app, rates, tau, p0=None):
    curve, t = app.trace("time", "before"), tau / infodyn.relaxation_rate(rates)
    assert curve["y"] == pytest.approx(infodyn.information(rates, curve["x"], p0), abs=1e-9)
    readout = app.trace("time", "readout before")
    assert [*readout["x"], *readout["y"]] == pytest.approx([t, infodyn.information(rates, t, p0)])


def test_the_first_click_keeps_the_old_curve_and_its_axis_and_says_why(app):
    first, end = app.open().circuit, axis_end(app)
    app.click("#go-to-optimum")
    assert_previous_is(app, *first)
    assert axis_end(app) == end
    expect(app("#caption-time")).to_contain_text(
        re.compile(r"timing alone.*1\.19 instead of 2\.42")
    )
    app.click("#go-to-optimum")
    assert_previous_is(app, *first)

    app.type("rate-s_m", "0.1")
    assert "before" not in names(app)
    expect(app("#caption-time")).to_contain_text("You read")
    # The focus is still in the box.
    app.page.keyboard.press("Control+z")
    assert app.circuit[0] == infodyn.hull("C").at(first[1]).rates
    expect(app("#rate-s_m .number")).to_have_value("0")
    assert_previous_is(app, *first)


def test_a_preset_a_point_of_optima_and_a_sought_optimum_keep_the_old_curve(app):
    before = app.open().circuit
    app("#preset").select_option("Oscillator")
    assert_previous_is(app.settle(), *before)
    expect(app("#caption-time")).not_to_contain_text("optimum")
    before = app.circuit
    app.click('#tabs [data-view="optima"]')
    app.click("#optima-open")
    assert_previous_is(app, *before)

    before = app.open("?model=A&tau=0.1234&u_m=0.3&u_p=0.3&d_m=0.3&d_p=0.3&r_m=1&r_p=1").circuit
    app.click("#go-to-optimum")
    expect(app("#caption-time")).to_contain_text("The optimum wins")
    assert_previous_is(app, *before)


def test_a_far_slower_old_circuit_does_not_flatten_the_new_curve(app):
    app.open("?model=C&tau=1&u_m=0.001&d_p=0.001&r_m=1&r_p=1").click("#go-to-optimum")
    assert axis_end(app) <= 10
    assert "before, read at 499" in names(app)


def random_circuits():
    random = np.random.default_rng(27)
    for name, model in MODELS.items():
        for start in ("stationary", "best", "worst", [0.1, 0.2, 0.3, 0.4]):
            for speed in (1, 1, 0.1):
                rates = np.zeros(8)
                for group in model.groups:
                    rates[[RATE_NAMES.index(rate) for rate in group]] = 10 ** random.uniform(-2, 0)
                rates *= speed / rates.max()
                tau = float(random.choice([0.1, 0.7, 3]))
                yield {"model": name, "tau": tau, "rates": rates.tolist(), "start": start}


def start_of(circuit):
    kind = circuit["start"]
    if kind in ("best", "worst"):
        return getattr(infodyn, f"{kind}_start")(circuit["rates"], circuit["tau"])
    return None if kind == "stationary" else kind


def test_the_reason_is_true_for_every_model_and_start(app):
    circuits, seen = list(random_circuits()), set()
    results = app.open("?panels=readout,time").page.evaluate(GO_FROM_EACH, circuits)
    for old, (sentence, best) in zip(circuits, results, strict=True):
        times = [one["tau"] / infodyn.relaxation_rate(one["rates"]) for one in (best, old)]
        bits, old_bits = (
            infodyn.information(one["rates"], t, start_of(one))
            for one, t in zip((best, old), times, strict=True)
        )
        as_fast = np.array(old["rates"]) / max(old["rates"])
        rival = infodyn.information(as_fast, times[0], start_of(old))
        cause, now, before, told = REASON.search(sentence).groups()
        assert [float(now), float(before or now)] == pytest.approx(times, rel=5e-3), sentence
        if rival > 1e-4:
            assert float(told) == pytest.approx(rival, rel=5e-3), sentence
        assert ("timing" in cause) == (rival - old_bits >= 0.1 * (bits - old_bits)), sentence
        assert ("higher curve" in cause) == (bits > rival), sentence
        assert ("same fastest rate" in sentence) == (max(old["rates"]) < 0.5), sentence
        seen.add(cause)
    assert len(seen) == 4


def test_the_reason_when_there_is_no_gain_to_explain(app):
    best = infodyn.hull("C").at(1).rates.to_array()
    slowed = {"model": "C", "tau": 1, "rates": (best / 2).tolist(), "start": "stationary"}
    frozen = slowed | {"rates": [0, 0, 0, 0, 1, 1, 0, 0]}
    (same, _), (none, _) = app.open().page.evaluate(GO_FROM_EACH, [slowed, frozen])
    assert re.search(r"1\.71 instead of 3\.41, and tells as much", same)
    assert re.search(r"no relaxation time.*t = 1\.71", none)


@pytest.mark.parametrize("query", ["", "?story=heat-shock", "?model=B~&tau=1"])
def test_the_entropy_bar_splits_the_entropy_of_z_into_the_headline_and_the_rest(app, query):
    rates, tau, p0 = app.open(query).circuit
    joint = infodyn.joint_distribution(rates, tau / infodyn.relaxation_rate(rates), p0)
    whole = entropy(joint.sum(axis=0), base=2)
    left = entropy(joint.ravel(), base=2) - entropy(joint.sum(axis=1), base=2)
    assert app(".entropy dd").all_inner_texts() == [
        f"{whole:.3f}",
        f"{left:.3f}",
        f"{app.bits:.3f}",
    ]
    full, *parts = app(".entropy .meter, .entropy .meter div").evaluate_all(
        "all => all.map(one => one.getBoundingClientRect().width)"
    )
    assert np.array(parts) / full == pytest.approx([whole, app.bits], abs=0.005)


def test_the_matrix_is_the_live_generator_and_brings_the_energy_with_it(app):
    app.open()
    assert (app("#energy").inner_text(), app("#to-cost").is_visible()) == ("", False)
    app.click("#show-matrix")
    app.type("rate-s_p", "0.25")
    shown = app("#generator tbody td").evaluate_all(
        "all => all.map(cell => (cell.querySelector('b') ?? cell).textContent.replace('−', '-'))"
    )
    assert np.array(shown, dtype=float) == pytest.approx(infodyn.generator(app.circuit[0]).ravel())
    app("#generator-10").hover()
    expect(app(".slider.lit")).to_have_id("rate-u_m")
    expect(app("#network")).to_be_hidden()
    expect(app("#energy")).to_contain_text("dissipation")
    assert app.link["matrix"] == "1"
    expect(app.open("?lesson=cost")("#energy")).to_contain_text("dissipation")


def test_a_drag_falls_back_to_plotly_if_its_internals_change(app):
    app.open().page.evaluate("""() => {
      const react = Plotly.react;
      Plotly.react = (graph, ...rest) => {
        if (graph.hidden_layout) graph._fullLayout = graph.hidden_layout;
        react(graph, ...rest);
        graph.hidden_layout = graph._fullLayout;
        graph._fullLayout = {...graph._fullLayout, xaxis: {...graph._fullLayout.xaxis, l2p: null}};
      };
    }""")
    app.click("#go-to-optimum")
    before = app("#plot-time .js-line").last.get_attribute("d")
    app.drag("rate-u_m", 0.8, release=False)
    assert app.bits == pytest.approx(infodyn.rescaled_information(*app.circuit), rel=1e-9)
    assert app("#plot-time .js-line").last.get_attribute("d") != before
    assert app(".failed").count() == 0


def test_a_panel_that_throws_is_marked_and_stops_no_other(app):
    app.expected_errors = ("broken on purpose",)
    app.open().page.evaluate("""() => {
      const react = Plotly.react;
      Plotly.react = (graph, ...rest) => {
        if (graph.closest("#plot-time") && !window.isMended) throw new Error("broken on purpose");
        react(graph, ...rest);
      };
    }""")
    app("#preset").select_option(PRESETS[1].name)
    rates, tau, _ = app.settle().circuit
    assert app.bits == pytest.approx(infodyn.rescaled_information(rates, tau), rel=1e-9)
    assert app.trace("spectrum", "eigenvalue")["x"] == pytest.approx(infodyn.spectrum(rates).real)
    expect(app(".failed")).to_have_id("plot-time")
    assert app.errors
    app.page.evaluate("window.isMended = true")
    app.type("tau", "1")
    assert app(".failed").count() == 0
