import csv

import numpy as np
import pytest
from playwright.sync_api import expect

import infodyn
from tests.support.simulation_laws import (
    CHI_SQUARED_LIMIT,
    DELAYS,
    LAWS,
    UNEVEN,
    worst_misfit,
    wrong_circuits,
)

TABLES = """(() => {
  const population = m.createPopulation({...arg, seed: 1, cells: 40000});
  return arg.delays.map(t => (population.advance(t, Infinity), population.count()));
})()"""

# The same run, reached in one go and in uneven steps, some of them refused as too much work.
STEPPINGS = """[[1, 300], [37, 300], [1, 20]].map(([steps, cells]) => {
  const population = m.createPopulation({...arg, cells});
  for (let step = 1; step <= steps; step++) {
    if (steps > 1 && population.advance(1000, 50) !== null) throw new Error("not refused");
    population.advance(9 * (step / steps) ** 2, Infinity);
  }
  return [...population.due];
})"""

COUNT_WAKEUPS = """window.wakeups = 0;
for (const name of ["requestAnimationFrame", "setTimeout", "setInterval"]) {
  const original = window[name];
  window[name] = (call, ...rest) => original((...a) => (window.wakeups++, call(...a)), ...rest);
}"""

SET_HIDDEN = """hidden => {
  Object.defineProperty(document, "hidden", {value: hidden, configurable: true});
  document.dispatchEvent(new Event("visibilitychange"));
}"""

# The share of a dish's opaque pixels that are in the output's colour.
PAINTED_ON = """canvas => {
  const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let [on, all] = [0, 0];
  for (let at = 0; at < data.length; at += 4) {
    if (data[at + 3] > 128) [on, all] = [on + (data[at] - data[at + 2] > 100), all + 1];
  }
  return on / all;
}"""


def clock(app):
    return float(app("#cells-clock").get_attribute("data-value"))


def counts(app):
    return np.array([[int(app(f"#count-{x}{z}").inner_text()) for z in (0, 1)] for x in (0, 1)])


def wait_until(app, time):
    app.page.wait_for_function(
        "time => document.getElementById('cells-clock').dataset.value >= time", arg=time
    )


def wakeups(app):
    app.page.wait_for_timeout(350)
    app.page.evaluate("window.wakeups = 0")
    app.page.wait_for_timeout(300)
    return app.page.evaluate("window.wakeups")


def plug_in(table):
    joint = np.reshape(table, (2, 2)) / np.sum(table)
    independent = np.outer(joint.sum(1), joint.sum(0))
    seen = joint > 0
    return (joint[seen] * np.log2(joint[seen] / independent[seen])).sum()


def test_the_simulator_is_exact_and_the_band_is_honest(app):
    app.open("?view=cells")
    for name, (rates, p0) in LAWS.items():
        start = p0 or infodyn.stationary(rates).tolist()
        setup = {"rates": rates.to_array().tolist(), "start": start, "delays": list(DELAYS)}
        tables = app.call("cells/gillespie", TABLES, setup)
        assert worst_misfit(tables, rates, p0) < CHI_SQUARED_LIMIT, name
        if name == "a given start":
            for wrong in wrong_circuits():
                assert worst_misfit(tables, wrong, p0) > CHI_SQUARED_LIMIT

    setup = {"rates": UNEVEN.to_array().tolist(), "start": [0.25] * 4, "seed": 2**32 - 1}
    at_once, in_steps, fewer = app.call("cells/gillespie", STEPPINGS, setup)
    assert in_steps == at_once
    assert fewer == at_once[:20]

    random = np.random.default_rng(0)
    ordinary = [[0.25] * 4, [0.26, 0.24, 0.24, 0.26], [0.4, 0.1, 0.1, 0.4]]
    awkward = [[0.5, 0, 0, 0.5], [0.81, 0.09, 0.09, 0.01], [0.5, 0.49, 0, 0.01], [0.7, 0, 0.3, 0]]
    summary = """arg.map(([truth, tables]) => {
      const all = JSON.parse(tables).map(m.estimate);
      const mean = value => all.reduce((sum, one) => sum + value(one), 0) / all.length;
      return [mean(({low, high}) => low <= truth + 1e-12 && truth <= high), mean(e => e.bits)];
    })"""
    for cells in (1, 10, 100, 1000, 10_000):
        trials = [
            [plug_in(law), str(random.multinomial(cells, law, 4000).tolist())]
            for law in ordinary + awkward
        ]
        coverage, means = np.transpose(app.call("cells/estimator", summary, trials))
        assert coverage.min() > 0.93, cells
        if cells >= 1000:
            assert coverage[: len(ordinary)].max() < 0.985
            bias = app.call("cells/estimator", "m.bias(arg)", cells)
            assert means[0] == pytest.approx(bias, rel=0.1)


def test_a_run_lands_on_the_exact_curve_and_repeats_from_its_link(app):
    app.open("?view=cells&seed=5&cells=4000")
    overflowing = app("html, .view:not([hidden]) :is(.panel, .caption)").evaluate_all(
        "all => all.filter(e => e.scrollHeight > e.clientHeight + 1).map(e => e.id || e.tagName)"
    )
    assert overflowing == []
    rates, tau, _ = app.circuit
    readout = tau / infodyn.relaxation_rate(rates)
    wait_until(app, readout * (1 - 1e-9))
    table = counts(app)
    assert table.sum() == 4000
    assert app("#cells-estimate").inner_text() == f"{plug_in(table):.3f} bit"
    assert app("#cells-exact").inner_text().endswith(f"exact {app.bits:.3f}, the headline")
    assert app.trace("estimate", "estimate")["y"][-1] == pytest.approx(app.bits, abs=0.04)
    exact = app.trace("estimate", "exact I(t)")
    assert exact["y"] == pytest.approx(infodyn.information(rates, exact["x"]), abs=1e-9)
    assert "upward" in app("#caption-estimate").inner_text()
    for z in (0, 1):
        painted = app(f"#dish-{z} canvas").evaluate(PAINTED_ON)
        assert painted == pytest.approx(table[1, z] / table[:, z].sum(), abs=0.05)
        assert f"in {table[1, z]} of them" in app(f"#dish-{z}").get_attribute("aria-label")

    app.click("#cells-restart")
    app.click("#cells-step")
    assert clock(app) == pytest.approx(0.05 * readout / tau)
    app.choose("cells-speed", "0.25")
    app.click("#cells-play")
    wait_until(app, 0.06 * readout / tau)
    app.click("#cells-readout")
    wait_until(app, readout * (1 - 1e-9))
    assert np.array_equal(counts(app), table)

    before = int(app("#cell-token").get_attribute("data-state"))
    app.click("#cells-hop")
    expect(app("#cell-token")).not_to_have_attribute("data-state", str(before))
    after = int(app("#cell-token").get_attribute("data-state"))
    app.click("#panel-traces summary")
    with app.page.expect_download() as saved:
        app.click("#panel-traces button[value=csv]")
    rows = list(csv.DictReader(saved.value.path().read_text("utf-8-sig").splitlines()))
    assert {row["series"]: int(row["state"]) for row in rows} == {"z": after & 1, "x": after >> 1}
    assert float(rows[-1]["time t"]) == clock(app)

    app.type("cells-seed", "6")
    assert (app.link["seed"], clock(app)) == ("6", pytest.approx(readout))
    app.type("tau", "0.35")
    expect(app("#cells-clock")).to_contain_text(f"t = {readout / 2:.2f}")
    app.type("cells-size", "2,000")
    assert app.link["cells"] == "2000"
    app.type("cells-size", "10001")
    assert "between 1 and 10000" in app.notices
    app.click("#cells-step")
    app.drag("rate-u_m", 0.7, release=False)
    rates, tau, _ = app.circuit
    assert clock(app) == pytest.approx(tau / infodyn.relaxation_rate(rates))


def test_a_circuit_that_is_slow_to_simulate_waits_for_play(app):
    app.open("?view=cells&u_m=1e-9&d_p=1e-9&r_m=1&r_p=1&s_m=1&s_p=1")
    assert (clock(app), app.notices) == (0, "")


def test_nothing_runs_while_paused_or_out_of_sight(app):
    app.page.add_init_script(COUNT_WAKEUPS)
    app.page.emulate_media(reduced_motion="reduce")
    app.open("?view=cells")
    assert wakeups(app) == 0
    app.click("#cells-hop")
    expect(app("#cell-token")).to_have_class("gliding")
    expect(app("#cell-token")).to_have_css("transition-duration", "0s")
    app.click("#cells-play")
    assert wakeups(app) > 0
    app.page.evaluate(SET_HIDDEN, True)
    assert wakeups(app) == 0
    app.page.evaluate(SET_HIDDEN, False)
    wait_until(app, clock(app) + 0.01)
    app.click("#tabs [data-view=explore]")
    assert wakeups(app) == 0
    app.click("#tabs [data-view=cells]")
    wait_until(app, clock(app) + 0.01)
    app.click("#cells-play")
    assert wakeups(app) == 0


def test_awkward_circuits(app):
    def load(rates, start, **more):
        changes = {"rates": infodyn.Rates(**rates).to_array().tolist(), "start": start, **more}
        app.call("state/store", "m.update(arg)", changes)
        app.settle()

    app.open("?view=cells&model=C&u_m=0")
    expect(app("#cells-play")).to_be_disabled()
    assert "Choose a Custom start" in app("#caption-population").inner_text()

    load({}, [0.5, 0, 0, 0.5])
    expect(app("#cells-readout")).to_be_disabled()
    app.choose("cells-speed", "16")
    first = counts(app)
    app.click("#cells-play")
    expect(app("#cells-play")).to_have_text("Replay")
    assert np.array_equal(counts(app), first)

    load({"r_p": 1, "d_p": 1, "r_m": 1}, [0, 1, 0, 0], cells=1)
    app.click("#cells-play")
    expect(app("#cells-play")).to_have_text("Replay")
    assert counts(app).tolist() == [[0, 1], [0, 0]]
    assert "One dish is empty" in app("#caption-population").inner_text()
    assert "for ever" in app("#caption-cell").inner_text()
    assert "0.000 to 1.000" in app("#cells-exact").inner_text()

    # The rates are far apart, but the fast states are brief: few jumps, so no slowing down.
    load({"u_m": 1e-12, "d_p": 1e-12, "r_m": 1, "r_p": 1}, "stationary", cells=1000)
    app.click("#cells-play")
    wait_until(app, 1e12)
    load({"u_m": 1e-12, "d_p": 1e-12, "r_m": 1, "r_p": 1, "s_m": 1, "s_p": 1}, "stationary")
    expect(app("#notices")).to_contain_text("cannot keep up")
    wait_until(app, clock(app) + 1)
    app.click("#cells-play")
    assert app.notices == ""
