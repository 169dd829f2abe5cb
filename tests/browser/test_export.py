"""Taking results away: figures, circuit files, SBML and Python."""

import csv
import json
import re
import struct
from xml.etree import ElementTree

import libsbml
import pytest
from playwright.sync_api import expect

import infodyn
from infodyn.cli import main
from infodyn.files.circuit_file import read_circuit
from infodyn.theme import COLORS, DARK_COLORS
from tests.support.downloads import (
    SAMPLE,
    choose,
    downloaded,
    figure,
    load,
    run_copied,
    table,
    words,
)

LINK = "?model=C~&tau=0.37&u_m=0.1715728752538097&d_p=0.1&r_m=1&r_p=0.75&s_m=1e-7"


def test_every_figure_downloads_as_a_picture_that_stands_alone(app):
    app.open(LINK)
    app.page.add_style_tag(content=":root { --input: #abcdef; --output: #abcdef }")
    assert app("#view-explore .panel-tools .figure-menu").count() == 4
    labels = {"network": "0.75", "time": "readout", "spectrum": "imaginary", "hull": "this circuit"}
    for panel, label in labels.items():
        text = figure(app, panel, "SVG").decode()
        picture = ElementTree.fromstring(text)
        assert picture.get("width") == "960"
        assert app(f"#title-{panel}").text_content() == picture[0].text
        assert label in "".join(picture.itertext())
        assert not re.search(r"var\(|color-mix|class=|rgb\(171, 205, 239\)", text)
        assert panel != "network" or "rgb(0, 104, 168)" in text
    for panel in ("network", "hull"):
        png = figure(app, panel, "PNG")
        assert (png[1:4], struct.unpack(">I", png[16:20])) == (b"PNG", (2880,))
        assert len(png) > 60_000, "a blank picture is far smaller"

    app.page.emulate_media(color_scheme="dark")
    expect(app("html")).to_have_attribute("data-theme", "dark")
    ink, dark_ink = (tuple(bytes.fromhex(colors["ink"][1:])) for colors in (COLORS, DARK_COLORS))
    for panel in ("network", "time"):
        text = figure(app, panel, "SVG").decode()
        assert f"rgb{ink}" in text
        assert f"rgb{dark_ink}" not in text


def test_a_figure_says_which_circuit_it_shows_unless_it_is_bare(app):
    app.open(f"{LINK}&p0=0.5,0.25,0.25,0&pins=0.3,0,0,0.3,1,1,0,0&cells=300&seed=7")
    rates, tau, p0 = app.circuit
    circuit = (
        f"Model C~ at τ = 0.37: {infodyn.rescaled_information(rates, tau, p0):.4g} bit.",
        "um = 0.1716, dp = 0.1, rm = 1, rp = 0.75, sm = 1\u00d710⁻⁷; the rest are 0.",
        "= 0.5, p₀(\u2212,+) = 0.25",
    )
    delay = f"readout t = {tau / infodyn.spectrum(rates)[1].real:.4g}"
    shown = words(app, "time")
    for part in (*circuit, delay, "Pin 1. Rates: um = 0.3", "Information, I(t)"):
        assert part in shown
    bare = words(app, "hull", "svg-bare")
    assert "this circuit" in bare
    assert not re.search("Model|Rates|Against|τ = ", bare)
    heights = [
        struct.unpack(">I", figure(app, "hull", kind)[20:24]) for kind in ("png-bare", "png")
    ]
    assert heights[0] < heights[1]

    app.click("#tabs [data-view=cells]")
    shown = words(app, "estimate")
    for part in (*circuit, delay, "300 cells, seed 7"):
        assert part in shown
    assert "Pin 1" not in shown


def test_a_figure_of_optima_names_its_own_model_and_circuit(app):
    app.open("?view=optima&model=A&tau=0.5")
    assert "model A (simple activation" in words(app, "envelope")
    assert "Model B (no feedback" in words(app, "uneven-B")
    assert "τ = 0.5" in words(app, "start-gain")
    assert "τ = 0.5" not in words(app, "start-gain", "svg-bare")
    activator, repressor = (words(app, "relabellings", nth=nth) for nth in (0, 1))
    assert "rm = 1, rp = 1; the rest are 0" in activator
    assert "sm = 1, sp = 1; the rest are 0" in repressor


def test_a_figure_of_design_names_its_constraints(app):
    app.expected_errors = ("ERR_FAILED",)
    app.page.route("**/api/**", lambda route: route.abort())
    app.page.route("**/_design/**", lambda route: route.abort())
    app.open("?view=design&model=C&tau=2&floor=0.01&bounds=u_m:0.1:0.5,r_m:1:1&max_dissipation=3")
    bounds = (
        "leak floor of 0.01 under all eight rates; um at least 0.1 and at most 0.5; rm locked at 1"
    )
    assert f"{bounds}; dissipation at most 3 nats per relaxation time." in words(app, "design-hull")
    app.open("?view=design&model=C~&input_prior=0.3")
    assert "odds are known, P(z₀ = +) = 0.3." in words(app, "design-hull")


def test_the_download_menu_can_be_reached_in_the_smallest_panels(app):
    reachable = """button => {
      button.scrollIntoView({block: "nearest"});
      const {left, right, bottom} = button.getBoundingClientRect();
      return [left + 8, right - 8].every(x => document.elementFromPoint(x, bottom - 4) === button);
    }"""
    app.page.set_viewport_size({"width": 900, "height": 620})
    app.open("?view=cells")
    for opener in app("#view-cells .figure-menu summary").all():
        opener.click()
        app.settle()
        buttons = app(".figure-menu[open] button").all()
        assert [button.evaluate(reachable) for button in buttons] == [True] * 5
        app.page.keyboard.press("Escape")


def test_csv_holds_the_numbers_on_screen(app):
    app.open(LINK).drag("rate-u_p", 0.6)
    rates = app.circuit[0]
    rows = table(app, "time")
    assert {row["series"] for row in rows} <= {"I(t)", "readout", "most informative delay"}
    exact = infodyn.information(rates, [float(row["delay t"]) for row in rows])
    assert [float(row["bits"]) for row in rows] == pytest.approx(exact, rel=1e-9, abs=0)
    assert float(rows[-1]["bits"]) == app.bits
    assert table(app, "hull")[-1]["series"] == "this circuit (marker)"
    assert table(app, "spectrum")[0]["imaginary part"] == ""

    rows = table(app, "network")
    assert {row["name"]: float(row["value"]) for row in rows[:8]} == rates.to_dict()
    shares = [float(row["value"]) for row in rows if row["quantity"] == "state probability"]
    assert shares == pytest.approx(infodyn.stationary(rates), rel=1e-9)

    traces = [
        {"name": '=1+1,"a"', "mode": "lines", "x": [1, 2, 3], "y": [-0.5, None, 1e-9]},
        {"name": "up", "type": "bar", "x": ["u<sub>m</sub>", "+5%"], "y": [1, 2]},
        {"hoverinfo": "skip", "x": [0], "y": [0]},
        {"name": "cursor", "hoverinfo": "skip", "showlegend": False, "x": [0], "y": [0]},
    ]
    rows = app.call("export/plot-rows", "m.plotRows(arg)", {"layout": {}, "traces": traces})
    assert list(csv.reader(app.call("export/csv", "m.toCsv(arg)", rows).splitlines()))[1:] == [
        ['\'=1+1,"a"', "1", "-0.5"],
        ['\'=1+1,"a"', "2", ""],
        ['\'=1+1,"a"', "3", "1e-9"],
        ["up", "u_m", "1"],
        ["up", "'+5%", "2"],
    ]


def test_a_circuit_is_saved_and_loaded(app, capsys):
    app.open(f"{LINK}&p0=best")
    link, bits = app.link, app.bits
    saved = downloaded(app, "#file-menu", "Save circuit")
    assert main(["evaluate", str(saved), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["delays"][0]["bits"] == pytest.approx(bits, 1e-9)
    document = libsbml.readSBMLFromFile(str(downloaded(app, "#file-menu", "SBML")))
    assert document.getModel().getParameter("u_m").getValue() == float(link["u_m"])

    for data in (saved.read_bytes(), saved.read_text().upper().encode("utf-16")):
        app.type("tau", "2")
        load(app, data)
        expect(app("#bits")).to_have_attribute("data-value", repr(bits))
        assert app.link == link
    assert app("#circuit-file").input_value() == "", "or the same file would not load again"

    files = app.page.evaluate_handle(
        "text => { const d = new DataTransfer(); d.items.add(new File([text], 'a')); return d; }",
        SAMPLE.read_text(),
    )
    app("#network").dispatch_event("drop", {"dataTransfer": files})
    expect(app("#notices")).to_contain_text("Loaded “a”")
    assert app.link["p0"] == "0.5,0.125,0,0.375"


def test_a_refusal_leaves_the_page_as_it_was(app):
    app.expected_errors = ("status of 400", "ERR_FAILED")
    link = app.open(LINK).link
    load(app, SAMPLE.read_bytes().ljust(1_000_001))
    expect(app("#notices")).to_contain_text("larger than 1 MB")
    assert not any("_files/" in url for url in app.requests)
    load(app, SAMPLE.read_bytes().replace(b"0.75", b"-7.5"))
    expect(app("#notices")).to_contain_text("“mine.json” was not loaded. r_p must be between")
    app.page.route("**/_files/*", lambda route: route.abort())
    load(app, SAMPLE.read_bytes())
    expect(app("#notices")).to_contain_text("cannot be reached")
    choose(app, "save-circuit")
    expect(app("#notices")).to_contain_text("Nothing was saved")
    assert app.link == link


def test_copied_python_reproduces_the_number(app, capsys):
    app.open(LINK)
    for start in ("stationary", "best", [0.1, 0.2, 0.3, 0.4]):
        app.call("state/store", "m.update(arg)", {"start": start})
        assert run_copied(app, capsys) == [pytest.approx(app.bits, rel=1e-9)]

    # As on a plain-http address.
    app.page.evaluate("Object.defineProperty(navigator, 'clipboard', {value: undefined}) && 0")
    app.call("state/store", "m.update(arg)", {"rates": [0, 0, 0, 0, 1, 1, 0, 0]})
    printed = run_copied(app, capsys)
    frozen = infodyn.Rates(r_m=1, r_p=1)
    assert printed[-1] == infodyn.information(frozen, printed[-2], [0.1, 0.2, 0.3, 0.4])
    expect(app("#file-menu summary")).to_be_focused()


def test_other_views_give_their_optimum(app, capsys):
    app.open("?model=A&tau=1&u_m=1&u_p=1&d_m=1&d_p=1&r_m=0.1&r_p=0.1&view=optima")
    best = app.call("state/optima", "m.knownOptimum('A', 1)")
    saved = read_circuit(downloaded(app, "#file-menu", "Save circuit").read_bytes())
    assert saved.rates.to_array().tolist() == best["rates"]
    assert run_copied(app, capsys) == [pytest.approx(best["bits"], rel=1e-9)]
    figures = app("#view-optima :is(.plot, svg.network):visible")
    expect(app("#view-optima .figure-menu:visible")).to_have_count(figures.count())
    assert app("#view-optima .figure-menu.cornered").count() > 0
    assert app("[role=img] .figure-menu").count() == 0

    bounds = {"u_m": [0, 0.05], "r_m": [1, 1]}
    app.call("state/store", "m.update(arg)", {"view": "design", "bounds": bounds})
    designed = infodyn.optimize("A", 1, bounds=bounds)
    expect(app("#design-bits")).to_have_attribute("data-value", re.compile("0"))
    assert designed.bits < 0.99 * best["bits"]
    assert run_copied(app, capsys) == [pytest.approx(designed.bits, rel=1e-9)]
    saved = read_circuit(downloaded(app, "#file-menu", "Save circuit").read_bytes())
    assert saved.rates == designed.rates
