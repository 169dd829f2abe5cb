from itertools import pairwise

import numpy as np
import pytest

import infodyn
from infodyn.optima.models import MODELS
from infodyn.optima.regimes import regimes
from infodyn.paper.symmetric_families import symmetric_optimum
from tests.support.page_checks import PIXEL

REVISIONS = "graphs => graphs.map(graph => graph.layout.datarevision)"
CLIPPED = """all => all.filter(e => e.scrollHeight > e.clientHeight + 1).map(e => e.id)"""


def curves(app, plot):
    traces = app(f"#plot-{plot} .js-plotly-plot").evaluate("graph => graph.data")
    return [trace for trace in traces if "customdata" in trace and trace["mode"] == "lines"]


def click_point(app, plot, x, y):
    graph = app(f"#plot-{plot} .js-plotly-plot")
    graph.evaluate("graph => graph.scrollIntoView({block: 'center'})")
    app.page.mouse.click(*graph.evaluate(PIXEL, [x, y]))
    app("#view-explore").wait_for()
    app.settle()


def test_the_curves_are_the_optima_and_none_crosses_a_jump(app):
    app.open("?view=optima&model=A&tau=1")
    for name, model in MODELS.items():
        app.choose("optima-model", name)
        optima = infodyn.hull(name)
        assert app.trace("hulls", f"best {model.label}")["y"] == optima.bits.tolist()
        found = regimes(optima)
        assert app("#regimes button").count() == len(found)
        jumps = {(optima[r.first - 1].tau, optima[r.first].tau) for r in found if r.onset == "jump"}
        expected = {
            "best-rates": optima.rates,
            "best-start": optima.p0 if model.free_start else infodyn.stationary(optima.rates),
            "best-spectrum": infodyn.spectrum(optima.rates).real,
        }
        for plot, rows in expected.items():
            drawn = {tau: [] for tau in [*optima.tau, None]}
            for trace in curves(app, plot):
                assert not jumps & set(pairwise(trace["x"]))
                for tau, value in zip(trace["x"], trace["y"], strict=True):
                    drawn[tau].append(value)
            for tau, row in zip(optima.tau, rows, strict=True):
                close = np.isclose(row[row > 0][:, None], drawn[tau], rtol=2e-4, atol=0)
                assert close.any(axis=0).all(), (name, plot, tau)
                assert close.any(axis=1).all(), (name, plot, tau)
        examples = [one for one in curves(app, "envelope") if one["name"].startswith("best at τ")]
        assert len(examples) > 3
        for trace in examples:
            share = np.array(trace["y"]) / optima.bits
            assert share.max() == pytest.approx(1, abs=1e-6)
        assert app("#view-optima .caption").evaluate_all(CLIPPED) == []
    names = [trace["name"] for trace in curves(app, "best-rates")]
    assert names == ["dₚ = rₘ", "rₚ", "dₚ = rₘ = rₚ"]

    more, less = infodyn.hull("C").bits, infodyn.hull("B").bits
    assert app.trace("feedback-gain", "C over B")["y"] == pytest.approx(more - less)
    best = infodyn.hull("C")[150]
    twin, t = infodyn.open_loop(best.rates), best.tau / infodyn.relaxation_rate(best.rates)
    twins = {"τ": infodyn.rescaled_information(twin, best.tau), "t": infodyn.information(twin, t)}
    for clock, bits in twins.items():
        gains = app.trace("feedback-gain", f"C over its twin, equal {clock}")["y"]
        assert gains[150] == pytest.approx(best.bits - bits)
    assert "+0.21 bit at equal τ, but −0.049 bit at" in app("#caption-feedback-gain").inner_text()
    together = infodyn.hull("A").tau[np.isclose(less, infodyn.hull("A").bits, rtol=1e-6, atol=0)]
    assert f"coincide up to τ = {together.max():g}." in app("#caption-hulls").inner_text()
    app.choose("optima-scale", "log")
    assert app.trace("start-gain", "C̃ over C")["y"] == pytest.approx(optima.bits / more)
    assert app.link["scale"] == "log"


def test_points_and_buttons_open_their_circuit(app):
    app.open("?view=optima&model=C&tau=0.5")
    best = infodyn.hull("B~").at(2.5)
    click_point(app, "hulls", best.tau, best.bits)
    assert (app.link["model"], app.circuit[1]) == ("B~", best.tau)
    assert app.bits == pytest.approx(best.bits, rel=1e-9)

    app.click("#tabs [data-view=optima]")
    cards = app("#relabellings .specimen:visible")
    absorbing = cards.locator("[data-mark=absorbing]")
    assert sorted(absorbing.evaluate_all("all => all.map(e => e.dataset.state)")) == list("0123")
    assert cards.locator("[data-mark='never visited']").count() == 4

    app.choose("optima-model", "A")
    assert cards.locator(".hint").all_inner_texts() == ["activator", "repressor"]
    cards.last.get_by_role("button", name="Open in Explore").press("Enter")
    assert infodyn.topology(app.circuit[0]).name == "repressor"
    assert app.bits == pytest.approx(infodyn.hull("A").at(2.5).bits, rel=1e-9)

    app.click("#tabs [data-view=optima]")
    app("#ranges-C button").first.click()
    opened = []
    for side in range(2):
        app("#rivals-C").get_by_role("button", name="Open in Explore").nth(side).click()
        rates, tau, _ = app.circuit
        opened.append((rates.r_m == rates.r_p, app.bits))
        app.click("#tabs [data-view=optima]")
    assert opened == [
        (True, pytest.approx(symmetric_optimum("C", tau).bits, rel=1e-9)),
        (False, pytest.approx(infodyn.hull("C").at(tau).bits, rel=1e-9)),
    ]


def test_a_drag_redraws_no_figure_and_the_controls_stay_in_sight(app):
    app.open("?view=optima&model=C&tau=0.1").click("#welcome-close")
    app("#panel-uneven-C").scroll_into_view_if_needed()
    assert 0 <= app("#optima-tau").bounding_box()["y"] < 100
    graphs = app("#view-optima .js-plotly-plot")
    before = graphs.evaluate_all(REVISIONS)
    app.requests.clear()
    app.drag("optima-tau", 0.5, release=False)
    tau = app.circuit[1]
    assert f"At τ = {tau:g}," in app("#caption-uneven-C").inner_text()
    app.page.mouse.up()
    app.settle()
    cursors = graphs.evaluate_all("graphs => graphs.map(graph => graph.data[0].x)")
    assert cursors == [[tau, tau]] * len(before)
    assert app("#regimes [aria-current=true] .regime-number").inner_text() == "3"
    assert graphs.evaluate_all(REVISIONS) == before
    assert [url for url in app.requests if "icon" not in url] == []

    app.page.set_viewport_size({"width": 390, "height": 844})
    app("#panel-uneven-C").scroll_into_view_if_needed()
    app.settle()
    assert 0 <= app("#optima-tau").bounding_box()["y"] < 150
    assert app(".optima").evaluate("view => view.scrollWidth") <= 390
    assert app("#view-optima .caption").evaluate_all(CLIPPED) == []
