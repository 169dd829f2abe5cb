"""Play the lessons as a student does."""

from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

import infodyn
from infodyn.dashboard.controls import RATE_STOPS
from tests.support.driver import Driver
from tests.support.lesson_steps import LAYOUT_FAULTS, assert_shows, slide, solution
from tests.support.scenes import LESSONS, SAMPLE, Circuit, words
from tools.serving import dashboard


def assert_shows_whole(app, scene):
    assert_shows(app, scene)
    assert app.settle().page.evaluate(LAYOUT_FAULTS) == [], app.page.url


def press(app, selector):
    """By keyboard, which spares the wait for a still target that a click makes."""
    app(selector).press("Enter")
    app.settle()


def test_every_lesson_plays_through_on_a_projector_and_every_challenge_can_be_met(app):
    app.open("?view=lessons&present=1")
    expect(app("#lesson-faults")).to_be_hidden()
    for name, lesson in LESSONS.items():
        press(app, f'[data-lesson="{name}"] a.button')
        *steps, challenge = lesson["steps"]
        for number, step in enumerate(steps):
            assert_shows_whole(app, step["scene"])
            assert app("#lesson-reveal").count() == 0
            press(app, f".lesson-choices button >> nth={number % 2}")
            assert_shows_whole(app, step["reveal"]["scene"])
            verdict, explanation = app("#lesson-reveal").text_content().split(".", 1)
            assert (verdict == "As you predicted") == (number % 2 == step["predict"]["answer"])
            assert explanation.endswith(words(step["reveal"]["text"]))
            if app.bits is not None and app("#readout").is_visible():
                expected = Circuit(step["reveal"]["scene"]).bits
                assert app.bits == pytest.approx(expected, rel=1e-6, abs=1e-20)
            press(app, "#lesson-next")

        assert_shows_whole(app, challenge["scene"])
        for rate, value in solution(name).items():
            expect(app("#lesson-status")).to_contain_text("to go")
            expect(app("#lesson-reveal")).to_be_hidden()
            slide(app, rate, value)
            app.settle()
        expect(app("#lesson-status")).to_contain_text("Challenge met")
        expect(app("#lesson-reveal")).to_be_visible()
        press(app, "#lesson-next")
        expect(app(f'[data-lesson="{name}"] .lesson-badge')).to_be_visible()
    assert app.call("state/store", "m.getState()")["panels"] == []
    assert app.notices == ""


def test_a_challenge_has_no_short_cut_and_survives_a_reload(app):
    app.open("?lesson=Hull&step=4")
    assert_shows(app, LESSONS["hull"]["steps"][3]["scene"])
    status, share = app("#lesson-status"), app('[data-quantity="share"]')
    expect(share).to_contain_text(
        f"now {int(1000 * app.bits / infodyn.hull('A').at(1).bits) / 10}%"
    )

    app.type("tau", "0.07")
    expect(share.get_by_role("img")).to_have_accessible_name("Met")
    expect(status).to_have_text("1 condition to go.")
    app.click("#lesson-restart")
    app.choose("model", "A~")
    app.click("#go-to-optimum")
    expect(share.get_by_role("img")).to_have_accessible_name("Met")
    expect(status).to_contain_text("try by hand")
    app.click("#lesson-restart")
    app.click("#go-to-optimum")
    expect(status).to_contain_text("try by hand")
    expect(app("#lesson-reveal")).to_be_hidden()

    app.click("#lesson-restart")
    app.drag("rate-u_m", RATE_STOPS.index(0.34) / len(RATE_STOPS))
    expect(status).to_contain_text("Challenge met")
    link = app.link
    app.open("?" + app.page.url.partition("?")[2])
    assert app.link == link
    expect(status).to_contain_text("Challenge met")

    app.click('#tabs [data-view="lessons"]')
    expect(app("#lesson")).to_be_hidden()
    app.click('[data-lesson="hull"] button')
    assert app.link == link
    app.click("#lesson-close")
    assert app("#lesson:visible, .watched").count() == 0
    assert app("#view-explore .panel:visible").count() == 5


def test_a_teachers_folder_and_faulty_links(desktop, tmp_path):
    text = SAMPLE.read_text("utf-8")
    (tmp_path / "Mine.md").write_text(text, "utf-16")
    (tmp_path / "broken.md").write_text(text.replace("tau: 0.5", "<i>tau</i>: 0.5"), "utf-8")
    with (
        dashboard({"INFODYN_LESSONS_DIR": str(tmp_path)}) as server,
        Driver(desktop.new_page(), server.url) as app,
    ):
        app.open("?lesson=absent")
        assert "no lesson “absent”" in app.notices
        expect(app("#lesson-faults")).to_contain_text(
            "broken.md: line 9: '<i>tau</i>' is not known"
        )
        assert "broken.md: line 9" in server.log.read_text("utf-8")
        assert app("#lesson-cards > li").count() == len(LESSONS) + 1

        app.page.set_viewport_size({"width": 390, "height": 844})
        app.open("?lesson=mine&step=9")
        assert "no step 9" in app.notices
        expect(app("#lesson")).to_contain_text("<b>Raw HTML</b> stays text")
        assert app("#lesson b").count() == 0
        assert app("html").evaluate("page => page.scrollWidth") == 390


def test_closing_a_lesson_gives_back_the_circuit_and_its_undo(app):
    first = app.open("?story=p53&hulls=all&cells=3&pins=0.1,0,0,0.1,1,1,0,0").link
    app.type("rate-s_m", "1/3")
    own = app.link
    for reloaded in (False, True):
        app.click('#tabs [data-view="lessons"]')
        app.click('[data-lesson="hull"] a.button')
        assert not {"story", "hulls", "cells", "pins"} & set(app.link)
        app.click("#lesson-next")
        app.click('#tabs [data-view="lessons"]')
        app.click('[data-lesson="bit"] a.button')
        if reloaded:
            app.page.reload()
        app.click("#lesson-close")
        assert app.link == own
        if not reloaded:
            app.click("#redo")
            assert app.circuit[0] == Circuit(LESSONS["bit"]["steps"][0]["scene"]).rates
            app.click("#undo")
            app.click("#undo")
            assert app.link == first
            app.click("#redo")


def test_a_link_taken_after_a_reveal_opens_revealed(app):
    step = LESSONS["bit"]["steps"][0]
    before = "?" + urlencode(app.open("?lesson=bit").link)
    app.click(".lesson-choices button >> nth=0")
    after = app.link
    app.page.evaluate("localStorage.clear()")
    released = {key: value for key, value in after.items() if key != "revealed"}
    for fields in (after, released):
        app.open("?" + urlencode(fields))
        assert_shows(app, step["reveal"]["scene"])
        expect(app("#lesson-reveal")).to_contain_text("opens with the answer")
        assert app(".lesson-choices button:enabled, .answered").count() == 0
    app.click("#lesson-restart")
    assert_shows(app, step["scene"])
    for query in (before, before.replace("&revealed=0", "")):
        assert_shows(app.open(query), step["scene"])
        assert app(".lesson-choices button:enabled").count() == len(step["predict"]["choices"])


def test_a_released_link_opens_revealed_though_the_steps_panels_have_changed(app):
    circuit = "model=A&tau=0.13&u_m=0.1&u_p=0.1&d_m=0.1&d_p=0.1&r_m=1&r_p=1"
    app.open(f"?{circuit}&panels=controls,readout,network,time&lesson=bit&step=3")
    expect(app("#lesson-reveal")).to_be_visible()


def test_the_first_lesson_shows_only_the_controls_that_it_uses(app):
    def shown():
        return app("#controls .slider:visible, #tau:visible, #model:visible").evaluate_all(
            "all => all.map(one => one.id)"
        )

    app.open("?lesson=bit")
    assert (shown(), app("#go-to-optimum:visible, .knob:visible").count()) == ([], 0)
    expect(app("#lesson")).to_contain_text("entropy")
    app.click("#lesson-steps a >> nth=4")
    assert shown() == ["rate-u_m", "rate-r_m"]
    app.click("#lesson-close")
    assert (len(shown()), app(".unused").count()) == (14, 0)


def test_a_released_link_to_lesson_4_lets_the_student_find_the_cause(app):
    circuit = "model=C&tau=1&u_m=0.2&d_p=0.2&r_m=1&r_p=1"
    app.open(f"?{circuit}&panels=controls,readout,network,hull&lesson=feedback&revealed=1")
    expect(app("#panel-time")).to_be_visible()
    expect(app("#lesson-why p")).to_be_hidden()
    app.type("tau", "t = 2.5")
    app.click("#lesson-why summary")
    expect(app("#lesson-why p")).to_contain_text(f"only {app.bits:.3f} bit")


def test_own_pins_last_through_a_lesson_and_a_steps_pin_does_not(app):
    app.open("?lesson=bit&step=3").click(".lesson-choices button >> nth=1")
    app.click("#pin")
    app.click("#lesson-steps a >> nth=4")
    assert app("#pins .chip").count() == 2
    app.click("#lesson-steps a >> nth=2")
    assert app("#pins .chip").count() == 1


def test_play_does_not_carry_over(app):
    def assert_waits():
        expect(app("#cells-play")).to_have_text("Play")
        assert app.settle()("#cells-clock").get_attribute("data-value") == "0"
        expect(app('#cells-speed [value="1"]')).to_be_checked()
        app.choose("cells-speed", "4")
        app.click("#cells-play")
        expect(app("#cells-clock")).not_to_have_attribute("data-value", "0")

    app.open("?lesson=bit&step=4")
    assert_waits()
    app.click("#lesson-next")
    app.click("#lesson-back")
    assert_waits()
    app.click('#tabs [data-view="lessons"]')
    app.click('[data-lesson="feedback"] ol a >> nth=1')
    assert_waits()


def test_in_the_first_challenge_the_peak_moves_right_and_the_headline_rises(app):
    def peak():
        return app("#plot-time .point").first.bounding_box()

    app.open("?lesson=bit&step=5")
    first, bits, start = peak(), app.bits, app.circuit[0]
    for rate, value in solution("bit").items():
        slide(app, rate, value)
    assert app.settle().bits > bits
    assert peak()["x"] > first["x"] + 20
    assert peak()["y"] < first["y"] - 20
    for name, rates in (("pin 1", start), ("I(t)", app.circuit[0])):
        curve = app.trace("time", name)
        assert curve["y"] == pytest.approx(infodyn.information(rates, curve["x"]), abs=1e-9)
