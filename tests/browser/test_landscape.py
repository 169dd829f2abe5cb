"""The Landscape view, and Explore's worst start."""

from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

import infodyn
from infodyn.files.circuit_file import read_circuit
from infodyn.theme import DARK_COLORS
from tests.support.downloads import downloaded, figure, run_copied, table, words

CALLBACKS = "**/_dash-update-component*"
PANELS = [f"landscape-{name}" for name in ("map", "tolerances", "starts", "cost")]
HEATMAP = """({_fullData: [{x, y, z}]}) =>
  ({x: [...x], y: [...y], z: [...z].map((row) => [...row])})"""


def drawn(app):
    """Wait until every figure answers the present state."""
    app.page.wait_for_timeout(200)
    expect(app("#landscape-cost :is(.js-line, .annotation)").first).to_be_attached()
    app.page.wait_for_function("() => !store.getState().isLoading")
    expect(app(".dash-graph--pending, [data-stale]")).to_have_count(0)
    return app.settle()


def heatmap(app):
    return app("#landscape-map .js-plotly-plot").evaluate(HEATMAP)


def assert_map_is_of(app, x, y, **options):
    rates, tau, _ = app.circuit
    shown = heatmap(drawn(app))
    expected = infodyn.landscape(rates, tau, (x, shown["x"]), (y, shown["y"]), **options)
    np.testing.assert_allclose(shown["z"], expected.bits, rtol=1e-12)


def test_it_asks_only_while_it_is_shown_and_follows_a_release(app):
    app.open().drag("tau", 0.5)
    assert [url for url in app.requests if "update" in url] == []
    app.click('#tabs [data-view="landscape"]')
    assert_map_is_of(app, ("u_m", "d_p"), "r_m")
    app.requests.clear()
    app.drag("tau", 0.2, release=False)
    assert app.requests == []
    app.page.mouse.up()
    assert_map_is_of(app, ("u_m", "d_p"), "r_m")


@pytest.mark.parametrize("hold", ["tau", "t"])
def test_a_click_and_the_keyboard_load_the_circuit_of_a_point(app, hold):
    shown = heatmap(
        drawn(
            app.open(
                f"?view=landscape&landscape-x=u_m,d_p&landscape-y=r_m,r_p&landscape-hold={hold}"
            )
        )
    )
    before, area = app.bits, app("#landscape-map .nsewdrag")
    box = area.bounding_box()
    area.click(
        position={"x": box["width"] * 40.5 / 101, "y": box["height"] * 40.5 / 101}, force=True
    )
    expect(app("#bits")).not_to_have_attribute("data-value", str(before))
    rates = app.circuit[0]
    column, row = shown["x"].index(rates.u_m), shown["y"].index(rates.r_p)
    assert (rates.d_p, rates.r_m) == (rates.u_m, rates.r_p)
    assert (column, row) == pytest.approx((40, 60), abs=1)
    assert app.bits == pytest.approx(shown["z"][row][column], rel=1e-9)
    assert (app.link["landscape-x"], app.link["landscape-y"]) == ("u_m,d_p", "r_m,r_p")
    app.click("#undo")
    assert drawn(app).bits == before

    if hold == "tau":
        app("#landscape-load-best").press("Enter")
        assert drawn(app).bits == pytest.approx(infodyn.hull("C").at(0.7).bits, rel=1e-5)
    app("#landscape-typed-x").fill("fast")
    app("#landscape-typed-x").press("Enter")
    expect(app("#landscape-status")).to_contain_text("u_m must be a number")
    app("#landscape-typed-x").fill("1/4")
    app("#landscape-load-typed").press("Enter")
    expect(app("#rate-d_p input[type=text]")).to_have_value("0.25")


def test_its_choices_stand_in_the_link_and_come_back(app):
    drawn(app.open("?view=landscape&model=C&tau=1&landscape-x=u_m&landscape-y=d_p"))
    assert_map_is_of(app, "u_m", "d_p")
    expect(app("#caption-landscape-map")).to_contain_text("cusp")
    app.click("#landscape-hold")
    app.page.get_by_role("option", name="time t").click()
    assert_map_is_of(app, "u_m", "d_p", fixed="t")
    expect(app("#caption-landscape-map")).to_contain_text("melts")
    assert app.link["landscape-hold"] == "t"
    (u_m,) = (row for row in table(app, "landscape-tolerances") if row["rate"] == "u_m")
    assert float(u_m["low"]) / float(u_m["value"]) == pytest.approx(1 - 0.8352, abs=1e-4)

    app.page.evaluate("history.pushState(null, '', '?view=landscape&landscape-x=s_m')")
    app.go(-1).go(1)
    expect(app("#landscape-hold")).to_have_text("τ")
    expect(app("#landscape-map .legend")).to_contain_text("= 0")
    assert "landscape-hold must be one of tau, t" in app.open("?landscape-hold=x").notices


def test_the_old_figures_stay_dimmed_and_only_the_latest_circuit_is_asked_for(app):
    before, held = heatmap(drawn(app.open("?view=landscape"))), []
    app.page.route(CALLBACKS, lambda route: held.append(route), times=1)
    app.type("tau", "2")
    for panel in PANELS:
        expect(app(f"#{panel}")).to_have_css("opacity", "0.45")
    assert heatmap(app) == before

    asked = []
    app.page.on("request", lambda one: "-map.figure" in (one.post_data or "") and asked.append(one))
    for tau in ("2.5", "2.8", "3"):
        app.type("tau", tau)
        app.page.wait_for_timeout(200)
    assert asked == []
    held[0].continue_()
    expect(app("#caption-landscape-starts")).to_contain_text("τ = 3")
    assert [one.post_data_json["inputs"][0]["value"]["tau"] for one in asked] == [3]
    assert_map_is_of(app, ("u_m", "d_p"), "r_m")
    assert app.link["tau"] == "3"
    for panel in PANELS:
        expect(app(f"#{panel}")).to_have_css("opacity", "1")


def test_a_tap_near_the_star_loads_it_and_a_swipe_scrolls(phone):
    drawn(phone.open("?view=landscape"))
    star = phone("#landscape-map .scatterlayer .point").first
    star.scroll_into_view_if_needed()
    box = star.bounding_box()
    phone.page.touchscreen.tap(box["x"] + box["width"] / 2 + 3, box["y"] + box["height"] / 2 + 3)
    expect(phone("#share")).to_contain_text("100% of")
    assert phone.bits == pytest.approx(infodyn.hull("C").at(0.7).bits, rel=1e-5)

    drawn(phone)
    before, session = phone.page.evaluate("scrollY"), phone.page.context.new_cdp_session(phone.page)
    for kind, step in [("touchStart", 0), *(("touchMove", at) for at in range(1, 9))]:
        point = {"x": box["x"], "y": box["y"] + 60 - 15 * step}
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    phone.page.wait_for_function("before => scrollY > before + 50", arg=before)


def test_a_typed_time_stays_a_message_leaves_and_axes_follow_the_unit(app):
    drawn(app.open("?view=landscape&landscape-hold=t&unit=min"))
    app.type("tau", "3.4 min")
    drawn(app)
    expect(app("#title-landscape-starts")).to_be_in_viewport(ratio=0.9)
    app("#landscape-typed-x").fill("6/h")
    app("#landscape-typed-x").press("Enter")
    expect(app("#rate-u_m input[type=text]")).to_have_value("0.1")
    assert drawn(app).call("state/store", "m.getState().read_at") == 3.4
    app("#landscape-typed-x").fill("fast")
    app("#landscape-typed-x").press("Enter")
    expect(app("#landscape-status")).to_contain_text("must be a number")
    app.page.select_option("#unit", "s")
    expect(app("#landscape-status")).to_be_empty()
    assert max(heatmap(drawn(app))["x"]) < 1


def test_each_figure_has_units_and_downloads_in_the_light_palette(app):
    drawn(app.open("?view=landscape&unit=min&theme=dark"))
    card = app("#landscape-map .js-plotly-plot").evaluate("it => it._fullLayout.paper_bgcolor")
    assert card == DARK_COLORS["card"]
    red, green, blue = bytes.fromhex(DARK_COLORS["ink"][1:])
    for panel, word in zip(PANELS, ("(1/min)", "(1/min)", "stationary", "(min)"), strict=True):
        assert word in words(app, panel)
        assert f"rgb({red}, {green}, {blue})".encode() not in figure(app, panel, "svg")
    assert figure(app, "landscape-map", "png").startswith(b"\x89PNG")
    rows = [row for row in table(app, "landscape-map") if row["series"] == "bits"]
    assert [float(row["value"]) for row in rows] == np.ravel(heatmap(app)["z"]).tolist()
    assert "readout" in {row["series"] for row in table(app, "landscape-starts")}
    app.page.pdf()
    assert app("#view-landscape .print-copy").count() == 4


def test_explore_and_design_lead_here(app):
    app.open("?model=C&tau=1&s_m=0.1&u_m=0.2&d_p=0.2&r_m=1&r_p=1&matrix=1")
    assert "stationary dissipation" in app("#energy").inner_text()
    app.click("#to-cost")
    expect(drawn(app)("#landscape-cost")).to_be_in_viewport(ratio=0.5)

    app.click('#tabs [data-view="design"]')
    expect(app("#caption-design-sensitivity")).to_contain_text("at a fixed τ")
    app.click("#to-tolerances")
    expect(drawn(app)("#landscape-tolerances")).to_be_in_viewport(ratio=0.5)
    assert app.bits == pytest.approx(infodyn.hull("C").at(1).bits)


def test_the_worst_start_follows_a_drag_and_goes_into_links_files_and_python(app, capsys):
    app.open().choose("start", "worst")
    app.drag("rate-u_m", 0.5, release=False)
    rates = infodyn.Rates.from_array(app.call("state/store", "m.getState().rates"))
    bits = infodyn.rescaled_information(rates, 0.7, infodyn.worst_start(rates, 0.7))
    assert app.bits == pytest.approx(bits, rel=1e-9)
    app.page.mouse.up()
    assert app.link["p0"] == "worst"
    assert run_copied(app, capsys) == [pytest.approx(bits, rel=1e-9)]
    saved = Path(downloaded(app, "#file-menu", "Save circuit")).read_bytes()
    assert (read_circuit(saved).p0, b'"version": 3' in saved) == ("worst", True)
    app.click("#pin")
    assert app.link["pins"].count(",") == 11
    assert app.open("?p0=worst&tau=0.1").bits == 0
