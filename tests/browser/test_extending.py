"""The interface for programs, under gunicorn with two workers, a URL prefix and a password."""

import json
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

import infodyn
from infodyn.theme import COLORS, DARK_COLORS
from tests.support.downloads import downloaded
from tests.support.driver import Driver, shared_context
from tests.support.lab_traces import TRACES
from tools.serving import free_port, running

HAS_SEEN = """expected => {
  const circuit = JSON.parse(document.getElementById("seen-text")?.textContent || "{}");
  const values = {...circuit, ...circuit.rates};
  return Object.entries(expected).every(
    ([key, value]) => JSON.stringify(values[key]) === JSON.stringify(value));
}"""
PASSWORD = "lab password"
PUSH_PULL = infodyn.Rates(u_m=0.12, d_p=0.12, r_m=1, r_p=1).to_dict()


@pytest.fixture(scope="module")
def server():
    port = free_port()
    command = [
        *(sys.executable, "-m", "gunicorn", "tests.support.lab_program:server", "--workers=2"),
        *("--threads=4", f"--bind=127.0.0.1:{port}", "--no-control-socket"),
    ]
    settings = {"INFODYN_URL_PREFIX": "/lab/", "INFODYN_PASSWORD": PASSWORD}
    with running(command, port, settings) as gunicorn:
        yield gunicorn


@pytest.fixture(scope="module")
def context(browser, server):
    student = {"username": "student", "password": PASSWORD}
    size = {"width": 1366, "height": 768}
    with shared_context(browser, server.url, viewport=size, http_credentials=student) as own:
        yield own


@pytest.fixture
def lab(context, server):
    with Driver(context.new_page(), f"{server.url}lab/") as driver:
        yield driver


def seen(app, **expected):
    """Wait until the last circuit that Python got has these values, and return it."""
    app.page.wait_for_function(HAS_SEEN, arg=expected)
    return json.loads(app("#seen-text").inner_text())


def write(app, value, over_the_circuit=False):
    app("#writer-text").fill("+" * over_the_circuit + json.dumps(value))
    with app.page.expect_response(lambda answer: "writer-go" in (answer.request.post_data or "")):
        app("#writer-go").click()
    app.page.wait_for_function("() => !store.getState().isLoading")
    return app.settle()


def state(app):
    return app.call("state/store", "m.getState()")


def callback_bodies(app):
    bodies = []
    app.page.on("request", lambda one: one.method == "POST" and bodies.append(one.post_data_json))
    return bodies


def look(app, graph):
    script = (
        "({_fullLayout: layout}) => [layout.paper_bgcolor, layout.font.color, layout.font.size]"
    )
    return app(f"#{graph} .js-plotly-plot").evaluate(script)


def test_the_first_call_has_the_circuit_of_the_link(lab):
    bodies = callback_bodies(lab)
    lab.open("?model=B~&tau=2&u_m=3&u_p=3&r_m=1&r_p=1&p0=best&unit=min")
    rates = infodyn.Rates(u_m=3, u_p=3, r_m=1, r_p=1)
    assert seen(lab, tau=2) == {
        "model": "B~",
        "tau": 2,
        "unit": "min",
        "rates": rates.to_dict(),
        "start": "best",
        "p0": pytest.approx(infodyn.best_start(rates, 2)),
    }
    # By `dash.callback`, from State, into a component that was appended to app.layout.
    expect(lab("#footer-text")).to_have_text("B~")
    given = [one for body in bodies for one in body["inputs"] if one["id"] == "circuit"]
    assert {one["value"]["tau"] for one in given} == {2}
    assert (lab.page.title(), lab.page.evaluate("hooked")) == ("Our lab", True)
    # This was written before its view was ever shown.
    lab.click('#tabs [data-view="parts"]')
    expect(lab("#parts-size")).to_have_text("0")
    expect(lab("#caption-seen var")).to_have_count(2)

    lab.open("?r_m=1&r_p=1")
    assert seen(lab, p0=None)["start"] == "stationary"


def test_a_drag_reaches_only_a_live_panel_and_its_end_reaches_all(lab):
    seen(lab.open(), tau=0.7)
    expect(lab("#fragile-text")).to_have_text("0.7")
    bodies = callback_bodies(lab)
    lab.drag("rate-u_m", 0.8, release=False)
    held = state(lab)["rates"][0]
    expect(lab("#held-text")).to_have_text(str(held))
    assert (held != 0.12, bodies) == (True, [])
    lab.page.mouse.up()
    seen(lab, u_m=held)
    assert len([body for body in bodies if body["output"] == "seen-text.children"]) == 1


def test_a_view_has_a_tab_and_its_own_store_waits_until_it_is_shown(lab):
    bodies = callback_bodies(lab)
    lab.open().type("tau", "2")
    seen(lab, tau=2)
    assert "parts-text.children" not in [body["output"] for body in bodies]
    lab.page.get_by_role("link", name="Parts").click()
    expect(lab("#parts-text")).to_have_text("2")
    assert lab.link["view"] == "parts"
    lab.type("tau", "1")
    expect(lab("#parts-text")).to_have_text("1")

    file = {"name": "table.csv", "mimeType": "text/csv", "buffer": b"1" * 300_000}
    lab("#parts-upload input").set_input_files(file)
    expect(lab("#parts-size")).to_contain_text("4000")


def test_an_added_panel_stands_below_and_can_be_chosen(lab):
    lab.open()
    own, added = (lab(f"#panel-{name}").bounding_box() for name in ("hull", "seen"))
    assert own["y"] + own["height"] < added["y"] < 768
    lab.click("#display-menu summary")
    lab.page.get_by_label("Under a drag", exact=True).and_(lab("input")).uncheck()
    expect(lab("#panel-held")).to_be_hidden()
    lab.open("?panels=seen")
    assert [one.get_attribute("id") for one in lab(".panel:visible").all()] == ["panel-seen"]
    seen(lab, tau=0.7)


def test_each_written_key_does_what_its_control_does_in_one_step_of_undo(lab):
    before = seen(lab.open(), tau=0.7)
    even = [0.25] * 4
    cases = [
        ({"tau": 2, "rates": {"u_m": 0.5}}, {"tau": 2, "rates": PUSH_PULL | {"u_m": 0.5}}),
        ({"rates": [1] * 8, "model": "b"}, {"model": "B", "rates": dict.fromkeys(PUSH_PULL, 1)}),
        ({"model": "C~"}, {"model": "C~", "start": "best", "rates": PUSH_PULL}),
        ({"p0": even}, {"start": "custom", "p0": even}),
        ({"start": "custom"}, {"start": "custom", "p0": before["p0"]}),
        ({"unit": "minutes"}, {"unit": "min", "rates": PUSH_PULL}),
    ]
    # The first again, since the same value must count each time that it is written.
    for written, expected in [cases[0], *cases]:
        seen(write(lab, written), **expected)
        assert lab.notices == ""
        lab.click("#undo")
        assert seen(lab, **before) == before
    expect(lab("#undo")).to_have_attribute("aria-disabled", "true")

    seen(write(lab, {"rates": [0.5] * 8}, over_the_circuit=True), start="stationary", p0=even)
    seen(write(lab, {"p0": [1, 0, 0, 0]}, over_the_circuit=True), start="custom")
    seen(write(lab, {"p0": None, "unit": "min"}), start="stationary", unit="min")
    seen(write(lab, {"unit": "h"}), u_m=30)
    seen(write(lab, {"model": "A", "rates": PUSH_PULL}), model="C", rates=PUSH_PULL)
    assert "shown in model C" in lab.notices


def test_a_write_in_answer_to_the_circuit_is_undone_with_its_cause(lab):
    lab.open().type("rate-s_m", "0.25")
    seen(lab, s_m=0.25, s_p=0.25)
    lab.click("#undo")
    seen(lab, s_m=0, s_p=0)
    lab.click("#redo")
    seen(lab, s_m=0.25, s_p=0.25)


def test_writing_the_same_circuit_back_keeps_following_the_optimum(lab):
    seen(lab.open("?model=C&tau=1&follow=1"), tau=1)
    assert state(write(lab, {}, over_the_circuit=True))["follow"]
    seen(write(lab, {"tau": 2}), rates=infodyn.hull("C").at(2).rates.to_dict())


def test_a_figure_keeps_its_height_and_its_zoom_and_a_link_opens_in_place(lab):
    lab.open("?view=zoom")
    graph = lab("#zoom-graph .js-plotly-plot")
    expect(lab("#zoom-graph .point")).to_have_count(3)
    expect(lab("#zoom-graph")).to_have_css("height", "700px")
    graph.hover()
    graph.get_by_role("button", name="Zoom in").click()
    zoomed = graph.evaluate("graph => graph.layout.xaxis.range")
    lab.click("#display-menu summary")
    lab.choose("theme", "dark")
    lab.page.keyboard.press("Escape")
    lab.type("tau", "2")
    lab.page.wait_for_function("graph => graph.data[0].y[1] === 2", arg=graph.element_handle())
    assert graph.evaluate("graph => graph.layout.xaxis.range") == zoomed

    lab.page.get_by_role("link", name="Onward").click()
    expect(lab("#parts-text")).to_have_text("2.5")


def test_a_wrong_value_gets_a_message_and_changes_nothing(lab):
    before = state(lab.open())
    for written, cause in [
        ({"tau": 1, "rates": {"u_m": -1}}, "u_m must be between 0"),
        ({"tau": 50}, "tau must be between 0.01 and 10"),
        ({"tau": None}, "tau must be a number"),
        ({"tau": [1]}, "tau must be a number"),
        ({"model": "D"}, "model must be one of"),
        ({"rates": {"q": 1}}, "“q” is not a rate"),
        ({"rates": [1, 2]}, "all eight"),
        ({"p0": [1, 1, 0, 0]}, "p0 must sum to 1"),
        ({"start": "late"}, "start must be one of"),
        ({"unit": "week"}, "unit must be one of"),
        ({"bits": 1}, "“bits” is not a known field"),
        ("tau", "must be a dict"),
    ]:
        write(lab, written)
        expect(lab("#notices")).to_contain_text(cause)
        assert state(lab) == before


def test_a_callback_that_fails_is_told_calmly_and_the_rest_works(lab, server):
    lab.expected_errors = ("status of 500", "Callback error", "ERR_FAILED", "did not respond")
    lab.open()
    for tau, cause in [(3, "log has the cause"), (4, "status 500"), (5, "λ is undefined")]:
        lab.type("tau", str(tau))
        expect(lab(".notice.calm")).to_contain_text(cause)
        assert "“Writer” could not be updated" in lab.notices
        assert "inner detail" not in lab.page.content()
        seen(lab, tau=tau)
        lab.type("tau", "1")
        expect(lab(".notice")).to_have_count(0)
    (entry,) = (line for line in server.log.read_text("utf-8").splitlines() if "inner" in line)
    assert "Traceback" in entry

    lab.page.route("**/_dash-update-component*", lambda route: route.abort())
    lab.type("tau", "2")
    expect(lab(".notice.calm")).to_contain_text("The server did not answer")


def test_each_kind_of_trace_is_drawn_and_follows_the_theme_and_presenter_mode(lab):
    lab.open("?view=kinds&theme=dark")
    for kind in TRACES:
        expect(lab(f"#{kind} .main-svg").first).to_be_attached()
        drawn = lab(f"#{kind} .js-plotly-plot").evaluate("graph => graph._fullData[0].type")
        assert drawn == kind.removesuffix("gl")
        assert look(lab, kind) == [DARK_COLORS["card"], DARK_COLORS["ink"], 12]
    assert lab(".no-webgl").count() == 0
    assert lab("#pie").bounding_box()["height"] == 520
    lab.click("#display-menu summary")
    lab.choose("theme", "light")
    lab.click("#present")
    for kind in TRACES:
        *colors, size = look(lab, kind)
        assert (colors, size > 14) == ([COLORS["card"], COLORS["ink"]], True)


def test_what_the_policy_forbids_a_figure_is_named_with_the_remedy(lab):
    lab.expected_errors = ("Content Security Policy", "script-src")
    lab.open("?view=kinds")
    figure = {"data": [{"type": "parcoords", "dimensions": [{"values": [1, 2]}] * 2}]}
    # Later, since the policy does not bind what Playwright runs.
    script = "figure => setTimeout(dash_clientside.set_props, 0, 'heatmap', {figure})"
    lab.page.evaluate(script, figure)
    expect(lab("#notices")).to_contain_text("""allow={"script-src": ["'unsafe-eval'"]}""")


def test_a_password_in_the_address_does_not_stop_the_callbacks(browser, server):
    with browser.new_page() as page:
        page.goto(server.url.replace("//", "//me:lab%20password@") + "lab/?tau=2")
        expect(page.locator("#fragile-text")).to_have_text("2")


def test_the_single_file_says_which_parts_need_python(lab, tmp_path):
    file = tmp_path / "infodyn.html"
    file.write_bytes(Path(downloaded(lab.open(), "#file-menu", "the dashboard")).read_bytes())
    with Driver(lab.page.context.new_page(), file.as_uri()) as disk:
        assert "This needs Python" in disk.open()("#panel-seen").inner_text()
        disk.page.get_by_role("link", name="Parts").click()
        assert "This needs Python" in disk.settle()("#view-parts").inner_text()
        assert disk.notices == ""


def test_a_program_gets_its_drops_the_theme_and_a_slider_in_the_link(lab):
    lab.open("?view=parts&theme=dark&parts-level=7")
    expect(lab("#parts-theme")).to_have_text("dark")
    slider = lab("#parts-level [role=slider]")
    expect(slider).to_have_attribute("aria-valuenow", "7")
    slider.press("ArrowRight")
    lab.page.wait_for_url("**parts-level=8*")
    lab("#parts-upload button").evaluate("""(zone) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(["a,b"], "own.csv"));
      // A file that a script adds has no entry, which dcc.Upload would ask for.
      DataTransferItem.prototype.webkitGetAsEntry = undefined;
      zone.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
    }""")
    expect(lab("#parts-size")).not_to_have_text("0")
    assert (lab.link["view"], lab.notices) == ("parts", "")
    assert "parts-level must be between 0 and 10" in lab.open("?parts-level=11").notices


def test_a_reset_style_sheet_leaves_the_headings_and_the_headline_alone(lab):
    def looks():
        return lab("body, h1, h2, h3, #bits").evaluate_all("""all => all.map((one) => {
          const {fontSize, color, marginBottom, backgroundColor} = getComputedStyle(one);
          return [fontSize, color, marginBottom, backgroundColor];
        })""")

    lab.open("?theme=dark")
    before = looks()
    lab.page.evaluate("""() => document.body.append(Object.assign(document.createElement("style"), {
      textContent: `body {color: #222; background-color: #fff}
        h1, h2, h3 {font-size: 2rem; margin: 1em}`,
    }))""")
    assert looks() == before
