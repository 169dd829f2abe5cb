"""What a user set stays until they change it, or the page says so and offers the way back."""

import json
import random
import re

import pytest
from playwright.sync_api import expect

import infodyn
from infodyn.dashboard.presets import PRESETS
from tests.support.downloads import PER_MINUTE, downloaded, load, table, words
from tests.support.driver import Driver

CIRCUIT = {"rates", "start", "model"}
SETTINGS = [*CIRCUIT, "tau", "unit", "ceiling", "read_at", "pins", "story", "floor", "bounds"]
MODELS = ["A", "B", "C", "A~", "B~", "C~"]
OWN = "?model=C&tau=1&u_m=0.4&d_p=0.3&u_p=0.01&r_m=2.5&r_p=2&unit=min&story=p53"


def settings(app):
    state = app.page.evaluate("infodyn.getState()")
    return {key: state[key] for key in SETTINGS}


def is_own_work(app):
    return app.call("state/own-work", "m.isOwnWork(infodyn.getState())")


def show(app, view):
    app.click(f'#tabs [data-view="{view}"]')


def actions(app, pick):
    """Each has its view, what it does, and the settings that the user asks it to change."""
    name = pick(["u_m", "r_m"])
    # A circuit that is a preset or an optimum is one click away, and so no setting.
    replaceable = set() if is_own_work(app) else {"rates", "start"}
    preset = pick([PRESETS[1].name, "p53 and Mdm2", "A receptor"])
    start = pick(["stationary", "best", "worst", "custom"])
    units = {"unit", "rates", "ceiling", "read_at", "pins", "floor", "bounds"}
    frees_start = {"start"} if settings(app)["start"] == "stationary" else set()
    return [
        ("explore", lambda: app.type(f"rate-{name}", pick(["0.02", "3", "40"])), {"rates"}),
        ("explore", lambda: app.drag(f"rate-{name}", pick([0.3, 0.7])), {"rates"}),
        ("explore", lambda: app.type("ceiling", pick(["1", "2.5", "60"])), {"ceiling"}),
        ("explore", lambda: app.type("tau", pick(["0.3", "1", "2"])), {"tau", "read_at"}),
        ("explore", lambda: app.choose("start", start), {"start"}),
        (
            "explore",
            lambda: app.choose("model", pick(MODELS)),
            {"model", *replaceable, *frees_start},
        ),
        ("explore", lambda: app.click("#go-to-optimum"), {"rates", *replaceable}),
        ("explore", lambda: app("#preset").select_option(preset), {*CIRCUIT, "tau", "story"}),
        ("explore", lambda: app("#unit").select_option(pick(["min", "h"])), units),
        ("explore", lambda: app.click("#pin"), {"pins"}),
        ("optima", lambda: app.choose("optima-model", pick(MODELS)), {"model", *replaceable}),
        ("optima", lambda: app.click("#optima-open"), {"rates", *replaceable}),
        ("design", lambda: app.type(f"upper-{name}", pick(["1", "2.5"])), {"bounds"}),
        ("design", lambda: app.type("max-rate", pick(["1", "2.5", "10"])), {"ceiling"}),
    ]


@pytest.mark.parametrize("seed", [1, 2])
def test_a_random_walk_changes_no_setting_in_silence(app, seed):
    pick, told = random.Random(seed).choice, 0
    app.open(OWN).page.add_style_tag(content=".notices {left: auto; right: 0; translate: none}")
    for step in range(30):
        view, act, asked = pick(actions(app, pick))
        before = settings(app)
        show(app, view)
        assert settings(app) == before
        act()
        after = settings(app.settle())
        unasked = {key for key in SETTINGS if after[key] != before[key]} - asked
        assert after["ceiling"] >= before["ceiling"] or "ceiling" in asked
        if unasked:
            undo = app("#notices :text('Undo')")
            assert undo.count() == 1, (step, unasked, before, after)
            undo.click()
            assert settings(app.settle()) == before
            app.click("#redo")
            told += 1
    assert told >= 3


def test_go_to_optimum_goes_to_the_one_that_the_headline_names(app):
    app.open("?model=C&tau=0.3&u_m=0.1&d_p=0.1&r_m=1&r_p=1&p0=best")
    app.click("#go-to-optimum")
    expect(app("#share")).to_contain_text("100%")
    assert (app.bits, app.link["p0"]) == (pytest.approx(infodyn.hull("C~", 0.3)[0].bits), "best")


def test_pins_and_names_outlast_back_and_forward(app):
    app.open(PER_MINUTE + "&view=optima")
    app.page.evaluate("infodyn.update({names: {z: 'GFP', x: 'RFP'}})")
    show(app, "explore")
    app.click("#pin")
    app("#unit").select_option("h")
    assert app.link["pins"] == "30,0,0,30,150,150,0,0"
    assert app.go(-1).link["pins"] == "0.5,0,0,0.5,2.5,2.5,0,0"
    assert app.go(1).link["pins"] == "30,0,0,30,150,150,0,0"
    expect(app("#caption-network")).to_contain_text("GFP")


def test_a_download_marks_drafts_and_a_bare_one_has_no_cursor(app):
    app.page.route("**/api/v1/optimize", lambda route: None)
    app.open("?view=design&floor=0.017&max_dissipation=0.5")
    expect(app("#caption-design-budget")).to_contain_text("drafts")
    drafts = [row for row in table(app, "design-hull") if row["series"] == "constrained, draft"]
    assert len(drafts) > 10
    assert "are drafts" in words(app, "design-budget")
    app.click("#plot-design-hull >> xpath=ancestor::section[1] >> summary")
    with app.page.expect_download() as bare:
        app.click(".figure-menu[open] [value=svg-bare]")
    picture = bare.value.path().read_text("utf-8")
    assert ("constrained, draft" in picture, "τ = " in picture) == (True, False)

    point = app("#plot-design-budget .point").last.bounding_box()
    app.page.mouse.click(point["x"] + 3, point["y"] + 3, delay=100)
    expect(app("#notices")).to_contain_text("beyond your energy budget of 0.5")


def test_optima_opens_the_typed_delay_at_once(phone):
    phone.open("?view=optima")
    phone("#optima-tau input[type=text]").fill("1.3456")
    phone("#optima-open").tap()
    expect(phone("#share")).to_contain_text("100%")
    assert phone.link["tau"] == "1.3456"


def test_a_click_does_not_act_on_the_value_before_a_refused_one(app):
    app.open(PER_MINUTE)
    app("#tau input[type=text]").fill("soon")
    app.click("#go-to-optimum")
    assert (app.link["u_m"], "left as it was" in app.notices) == ("0.5", True)


def test_a_file_keeps_the_story_the_names_and_the_ceiling(app):
    app.open("?story=p53")
    app.type("ceiling", "4")
    app.page.evaluate("infodyn.update({names: {z: 'GFP', x: 'RFP'}})")
    before = settings(app)
    saved = downloaded(app, "#file-menu", "Save circuit").read_bytes()
    assert json.loads(saved)["version"] == 3
    load(app.open(), saved)
    expect(app("#caption-network")).to_contain_text("GFP")
    assert settings(app) == before


def test_a_file_keeps_a_typed_time(app):
    app.open("?unit=min").type("tau", "3 min")
    before = settings(app)
    saved = downloaded(app, "#file-menu", "Save circuit").read_bytes()
    load(app.open(), saved)
    expect(app("#tau")).to_contain_text("you typed 3")
    assert settings(app) == before


def test_a_story_is_not_told_of_another_wiring(app):
    app.open("?story=p53")
    app.choose("model", "B~")
    assert (app("#story").is_hidden(), "not wired like" in app.notices) == (True, True)
    app.choose("model", "C")
    expect(app("#story")).to_contain_text("pulses")
    app.type("rate-u_p", "0.9")
    expect(app("#story")).to_contain_text("no longer act on each other")


def test_the_page_notices_that_the_server_is_back(app):
    app.expected_errors = ("net::ERR_FAILED",)
    app.page.route("**/api/v1/optimize", lambda route: route.abort())
    app.open("?model=A&tau=0.7123")
    expect(app("#notices")).to_contain_text("cannot be reached")
    app.page.unroute("**/api/v1/optimize")
    expect(app("#share")).to_contain_text("100%")
    assert app.notices == ""


def test_a_share_can_be_typed_as_a_percentage(app):
    app.open("?view=cells&cells=5").type("p0-0", "20 %")
    assert app.circuit[2][0] == 0.2
    tables = []
    for noise in ("20%", "0.2"):
        app.click("#cells-table summary")
        app.type("cells-noise", noise)
        with app.page.expect_download() as saved:
            app.click("#cells-download")
        tables.append(saved.value.path().read_bytes())
    assert (tables[0], app.notices) == (tables[1], "")


def test_a_refused_noise_downloads_nothing(app):
    downloads = []
    app.page.on("download", downloads.append)
    app.open("?view=cells&cells=5")
    app.click(".menu:has(#cells-noise) summary")
    app.type("cells-noise", "a third")
    app.click("#cells-download")
    assert ("Nothing was downloaded" in app.notices, downloads) == (True, [])


def test_no_link_or_message_repeats_a_password(desktop, site):
    with Driver(desktop.new_page(), site.replace("//", "//anyone:secret@")) as app:
        app.open("?nonsense=1")
        app.click("#share-open")
        shown = [app(f"#share-{box}").input_value() for box in ("link", "embed")]
        assert not re.search("secret|anyone", " ".join([*shown, app.notices]))
        assert "nonsense" in app.notices
        app.requests.clear()
