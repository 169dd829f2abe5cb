"""Stories, terms, pins, undo, sharing, themes and chosen panels."""

import io
import re

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

import infodyn
from infodyn.dashboard.help import TERMS
from infodyn.dashboard.presets import STORIES
from infodyn.theme import COLORS, DARK_COLORS
from tests.support.driver import Driver
from tools.serving import dashboard

LONE_LETTER = re.compile(r"(?<!\w)[xz](?!\w)")


def visible_panels(app):
    return app("[data-panel]:visible").evaluate_all("all => all.map(one => one.dataset.panel)")


def test_a_biological_preset_relabels_the_whole_page(app):
    app.open()
    for name, story in STORIES.items():
        app("#preset").select_option(story.preset.name)
        assert (app.settle().link["story"], app.circuit[0]) == (name, story.preset.rates)
        for part in (
            "#controls",
            "#network",
            "#motif",
            "#joint",
            "#caption-network",
            "#story-text",
        ):
            text = app(part).evaluate("part => part.innerText ?? part.textContent")
            assert story.z.name in text, part
            assert story.x.name in text, part
            assert not LONE_LETTER.search(text), part
        expect(app('#network [data-rate="r_p"]')).to_contain_text(story.x.turns_on)
        expect(app("#story")).to_contain_text("not fitted")
    app.click("#story-close")
    expect(app("#caption-network")).to_contain_text("z activates x")
    assert app.open("?story=p53").circuit[0] == STORIES["p53"].preset.rates


def test_terms_explain_themselves(app):
    app.open("?matrix=1")
    for term, meaning in TERMS.items():
        marked = app(f'[data-term="{term}"]:visible').first
        for reach in (marked.hover, marked.focus):
            reach()
            expect(app.page.get_by_role("tooltip")).to_have_text(meaning)
            app.page.keyboard.press("Escape")
            expect(app("#term-tip")).to_be_hidden()


def test_pins_and_undo(app):
    first = app.open().circuit[0]
    app.click("#pin")
    app.drag("rate-u_m", 0.9)
    dragged = app.circuit[0]
    for plot, exact in (("time", infodyn.information), ("hull", infodyn.rescaled_information)):
        ghost = app.trace(plot, "pin 1")
        assert ghost["y"] == pytest.approx(exact(first, ghost["x"]), abs=1e-9)

    app.click("#undo")
    assert (app.circuit[0], "pins" in app.link) == (first, True)
    app.page.keyboard.press("Control+z")
    assert "pins" not in app.link
    expect(app("#undo")).to_be_disabled()
    app.click("#redo")
    app.page.keyboard.press("Control+Shift+z")
    assert app.circuit[0] == dragged

    app.choose("start", "best")
    for _ in range(3):
        app.click("#pin")
    assert "pinned already" in app.notices
    link = app.link
    app.page.reload()
    app.page.get_by_label("Load pin 1").click()
    assert (app.link["pins"], app.circuit[0]) == (link["pins"], first)
    app.page.get_by_label("Remove pin 1").click()
    assert app.link["pins"] == link["pins"].split(":", 1)[1]


def test_sharing_and_embedding(app):
    app.open("?model=C~&tau=1&theme=dark&present=1")
    bits = app.bits
    app.click("#share-open")
    link = app("#share-link").input_value()
    assert link == app.page.url.removesuffix("&theme=dark&present=1")
    expect(app("#share-local")).to_contain_text("--host 0.0.0.0")
    expect(app("#share-local")).to_be_visible()
    picture = Image.open(io.BytesIO(app("#share-qr img").screenshot()))
    assert zxingcpp.read_barcode(picture).text == link
    app.click("#share-link-copy")
    assert app.page.evaluate("navigator.clipboard.readText()") == link

    source = re.search(r'src="(.*?)"', app("#share-embed").input_value())[1].replace("&amp;", "&")
    assert app.open(source.removeprefix(app.site)).bits == bits
    assert visible_panels(app) == ["network", "time"]
    expect(app(".masthead")).to_be_hidden()
    app.open("?embed=1&panels=hull")
    expect(app("#controls")).to_be_hidden()
    assert app("#panel-hull").bounding_box()["width"] > 1300


def test_themes_presenter_mode_and_chosen_panels(app):
    def drawn():
        line = app.trace("time", "I(t)")["line"]
        return line["color"], line["width"], app("#caption-time").bounding_box()["height"]

    app.open()
    color, width, type_size = drawn()
    assert color == COLORS["ink"]
    app.page.emulate_media(color_scheme="dark")
    expect(app("html")).to_have_attribute("data-theme", "dark")
    assert drawn()[0] == DARK_COLORS["ink"]
    app.click("#display-menu summary")
    app.choose("theme", "light")
    app.click("#present")
    assert drawn() == (color, pytest.approx(2 * width, 0.2), pytest.approx(1.35 * type_size, 0.1))
    assert visible_panels(app) == ["network", "time"]

    # A plot that was hidden while the circuit changed is up to date when it returns.
    app("#preset").select_option("Oscillator")
    app.click('#panel-choice [value="spectrum"]')
    expect(app("#plot-spectrum .point")).to_have_count(5)
    assert max(app.trace("spectrum", "eigenvalue")["y"]) > 0.5
    assert app.link["panels"] == "controls,readout,network,time,spectrum"


def test_without_the_server_explore_and_cells_go_on(desktop):
    with dashboard() as server:
        app = Driver(desktop.new_page(), server.url).open()
    with app:
        app.expected_errors = ["ERR_CONNECTION"]
        app.drag("rate-u_m", 0.8)
        app.type("tau", "0.123")
        assert app.bits == pytest.approx(infodyn.rescaled_information(*app.circuit), rel=1e-9)
        expect(app("#share")).to_contain_text("needs the server")
        app.click('#tabs [data-view="cells"]')
        before = app("#panel-counts").inner_text()
        app.click("#cells-play")
        expect(app("#panel-counts")).not_to_have_text(before, use_inner_text=True)
        app.click('#tabs [data-view="design"]')
        expect(app("#design-cost")).to_contain_text("needs the server")
        app.click("#share-open")
        expect(app("#share-qr")).to_contain_text("needs the server")
