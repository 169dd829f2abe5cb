import csv
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

import infodyn
from infodyn.circuit.network import RATE_NAMES

SOLVER = "**/api/v1/optimize"
DRAFTS = "**/_design/drafts"


def designed_bits(app):
    expect(app("#design-bits")).not_to_have_attribute("data-value", "")
    return float(app("#design-bits").get_attribute("data-value"))


def wait_for(app, condition):
    for _ in range(400):
        if condition():
            return
        app.page.wait_for_timeout(50)
    raise TimeoutError


def test_the_best_circuit_its_cost_and_its_sensitivity(app):
    app.open("?view=design&model=B&tau=0.5")
    app.type("floor", "0,02")
    app.type("upper-r_m", "1/2")
    bounds = dict.fromkeys(RATE_NAMES, (0.02, 1)) | {"r_m": (0.02, 0.5)}
    best = infodyn.optimize("B", 0.5, bounds=bounds)
    assert designed_bits(app) == best.bits
    cost = infodyn.hull("B").at(0.5).bits - best.bits
    expect(app("#design-cost")).to_contain_text(f"cost {cost:.3g} bit")
    lowered = replace(best.rates, r_p=0.98 * best.rates.r_p)
    assert app.trace("design-sensitivity", "2% lower")["y"][5] == pytest.approx(
        best.bits - infodyn.rescaled_information(lowered, 0.5), rel=1e-6
    )
    assert (app.link["floor"], app.link["bounds"]) == ("0.02", "r_m:0:0.5")
    app.click("#design-open")
    assert app.circuit[0] == best.rates
    dissipation = infodyn.dissipation(best.rates)
    expect(app("#energy")).to_contain_text(f"dissipation {dissipation:.3g}")


def test_an_example_is_one_click_and_one_step_of_undo(app):
    own = app.open("?view=design&model=A&tau=1&bounds=u_m:0:0.1").link
    app.click("#example-2")
    assert "replaced your constraints" in app.notices
    assert designed_bits(app) == infodyn.optimize("C~", 1, input_prior=0.1).bits
    expect(app("#example-2")).to_have_attribute("aria-current", "true")
    app.click("#undo")
    assert app.link == own


def test_curves_fill_in_point_by_point_and_stop(app):
    app.open("?view=design&model=A&tau=1&bounds=u_m:0:0.1")
    wait_for(app, lambda: app.trace("design-budget", "without feedback (B)")["x"])
    app.click("#design-stop")
    asked = len(app.requests)
    hull = app.trace("design-hull", "constrained")
    assert 2 <= len(hull["x"]) < 10
    limit = {"u_m": (0, 0.1)}
    assert hull["y"] == [infodyn.optimize("A", tau, bounds=limit).bits for tau in hull["x"]]
    budget = app.trace("design-budget", "without feedback (B)")
    expected = infodyn.optimize("B", 1, bounds=limit, max_dissipation=budget["x"][0])
    assert budget["y"][0] == expected.bits
    app.page.wait_for_timeout(500)
    assert len(app.requests) == asked
    expect(app("#design-stop")).to_have_text("Resume")
    app.click("#design-stop")
    wait_for(app, lambda: len(app.trace("design-hull", "constrained")["x"]) > len(hull["x"]))


def test_whole_curves_are_drafted_and_then_confirmed_several_at_a_time(app):
    searches, drafts = [], []
    app.page.route(SOLVER, lambda route: searches.append(route))
    app.page.route(DRAFTS, lambda route: drafts.append(route))
    app.open("?view=design&model=C&tau=1&floor=0.0001")
    wait_for(app, lambda: searches and drafts)
    expect(app("#design-progress")).to_have_attribute("data-state", "drafting")
    drafts[0].continue_()
    expect(app("#design-progress")).to_have_attribute("data-state", "refining")
    wait_for(app, lambda: len(searches) >= 2)
    assert app("#design-bits").get_attribute("data-value") == ""
    expect(app("#caption-design-hull")).to_contain_text("drafts")
    for name in ("with feedback (C)", "without feedback (B)"):
        assert len(app.trace("design-budget", f"{name}, draft")["x"]) == 12
    hull = app.trace("design-hull", "constrained, draft")
    rates = np.array([circuit["rates"] for circuit in hull["customdata"]])
    assert (rates.shape, rates.min() >= 0.0001) == ((20, 8), True)
    assert hull["y"] == pytest.approx(infodyn.rescaled_information(rates, hull["x"]), rel=1e-9)

    best = infodyn.optimize("C", 1, bounds=dict.fromkeys(RATE_NAMES, (0.0001, 1)))
    searches[0].fulfill(json=best.to_dict())
    assert designed_bits(app) == best.bits
    assert app.trace("design-hull", "constrained")["x"] == [1]
    assert 1 not in app.trace("design-hull", "constrained, draft")["x"]

    free = infodyn.hull("C")
    traces = app("#plot-design-hull .js-plotly-plot").evaluate("graph => graph.data")
    dotted = next(
        one for one in traces if one.get("meta", {}).get("isDraft") and one["mode"] == "lines"
    )
    assert (np.interp(free.tau, dotted["x"], dotted["y"]) <= free.bits).all()

    with app.page.expect_download() as download:
        app.click("#panel-design-hull .figure-menu summary")
        app.click("#panel-design-hull .figure-menu button[value=csv]")
    series = [row[0] for row in csv.reader(download.value.path().read_text("utf-8").splitlines())]
    assert series.count("constrained") == 1
    assert series.count("constrained, draft") == len(
        app.trace("design-hull", "constrained, draft")["x"]
    )

    app.type("floor", "0.0002")
    wait_for(app, lambda: len(drafts) == 2)
    assert best.rates.to_array().tolist() in drafts[1].request.post_data_json["at_hand"]
    assert app.trace("design-hull", "constrained, draft")["x"] == []


def test_the_curves_fill_in_without_drafts(app):
    app.expected_errors = ["status of 500"]
    app.page.route(DRAFTS, lambda route: route.fulfill(status=500, json={"error": "It failed."}))
    app.page.route(SOLVER, lambda route: route.fulfill(json=infodyn.hull("A").at(1).to_dict()))
    app.open("?view=design&model=A&tau=1")
    expect(app("#design-progress")).to_have_attribute("data-state", "done")
    assert (len(app.trace("design-budget", "with feedback (C)")["x"]), app.notices) == (12, "")


def test_an_answer_to_outdated_constraints_is_never_drawn(app):
    held = []
    app.page.route(SOLVER, lambda route: held.append(route))
    app.page.route(DRAFTS, lambda route: None)
    app.open("?view=design&model=A~&tau=1&input_prior=0.1")
    wait_for(app, lambda: held)
    app.type("input-prior", "0.3")
    wait_for(app, lambda: len(held) == 2)
    held[0].fulfill(json=infodyn.optimize("A~", 1, input_prior=0.1).to_dict())
    expect(app.settle()("#design-cost")).to_have_text("Searching…")
    assert app.trace("design-hull", "constrained")["x"] == []
    held[1].continue_()
    assert designed_bits(app) == infodyn.optimize("A~", 1, input_prior=0.3).bits


def test_constraints_that_a_model_cannot_take_are_disabled_and_come_back(app):
    def disabled():
        controls = {"floor": "#floor .number", "budget": "#limit-energy", "start": "#known input"}
        off = {name for name, control in controls.items() if app(control).first.is_disabled()}
        assert off == {name for name in controls if app(f"#{name}-reason").inner_text()}
        return off

    app.open("?view=design&model=A&tau=1&floor=0.02&max_dissipation=2&input_prior=0.3")
    assert disabled() == {"floor", "budget", "start"}
    expect(app("#lower-s_m")).to_be_disabled()
    assert designed_bits(app) == infodyn.hull("A").at(1).bits
    expect(app("#design-cost")).to_contain_text(
        "Not applied here: the leak floor, the energy budget and the input’s odds."
    )
    bounds = dict.fromkeys(RATE_NAMES, (0.02, 1))
    app.choose("design-model", "B~")
    assert disabled() == {"budget"}
    expect(app("#budget-reason")).to_contain_text("stationary start. Choose B or C.")
    assert designed_bits(app) == infodyn.optimize("B~", 1, bounds=bounds, input_prior=0.3).bits
    app.choose("design-model", "B")
    assert disabled() == {"start"}
    assert designed_bits(app) == infodyn.optimize("B", 1, bounds=bounds, max_dissipation=2).bits


def test_a_known_start_and_a_lock(app):
    app.open("?view=design&model=A~&tau=1")
    app.choose("known", "p0")
    assert designed_bits(app) == infodyn.optimize("A~", 1, p0=[0.25] * 4).bits
    app.click("#lock-u_m")
    low, high = app.link["bounds"].removeprefix("u_m:").split(":")
    assert low == high


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("floor=0.02&bounds=u_m:0:0.01", "floor of 0.02 is above the upper bound of u_m"),
        ("bounds=s_m:0:0,u_m:1:1,r_p:1:1,d_p:1:1,r_m:1:1", "untick"),
    ],
)
def test_contradictions_are_named_in_the_words_on_screen(app, query, words):
    app.expected_errors = ["status of 400"]
    app.open(f"?view=design&model=C&tau=1&max_dissipation=2&{query}")
    expect(app("#design-cost")).to_contain_text(words)
    assert app("#design-bits").get_attribute("data-value") == ""
    app.type("budget", "much")
    assert "The energy budget must be" in app.notices
    assert "max_dissipation" not in app("#page").inner_text()
