"""On a phone and on a projector, what a step talks about is in sight."""

import pytest
from playwright.sync_api import expect

from infodyn.dashboard.controls import RATE_STOPS
from tests.browser.test_lessons import LAYOUT_FAULTS, solution
from tests.dashboard.scenes import LESSONS


def test_all_five_panels_fit_a_projector(app):
    app.open("?present=1&panels=controls,readout,network,time,joint,spectrum,hull")
    assert app.page.evaluate(LAYOUT_FAULTS) == []


@pytest.mark.parametrize("name", LESSONS)
def test_on_a_phone_a_challenge_shows_its_goals_its_picture_and_its_sliders(phone, name):
    # As in Safari, which lets the page shift when something above grows.
    phone.open(f"?lesson={name}&step={len(LESSONS[name]['steps'])}")
    phone.page.add_style_tag(content="* { overflow-anchor: none }")
    phone(".panel.leading").evaluate("panel => scrollBy(0, panel.getBoundingClientRect().top - 9)")
    for rate, value in solution(name).items():
        track = phone(f"#rate-{rate}").get_by_role("slider")
        box = track.bounding_box()
        assert box["y"] + box["height"] < phone(".goal-box").bounding_box()["y"]
        thumb = box["height"] * 1.6 / 2.1
        start, end = (
            box["x"] + thumb / 2 + (box["width"] - thumb) * stop / (len(RATE_STOPS) - 1)
            for stop in (int(track.input_value()), RATE_STOPS.index(value))
        )
        phone.touch([(x, box["y"] + box["height"] / 2) for x in (start, start + 25, end)])
        assert track.bounding_box()["y"] == pytest.approx(box["y"], abs=1)
    expect(phone("#lesson-status")).to_contain_text("Challenge met")
    for part in (".goal-box", ".panel.leading"):
        expect(phone(part)).to_be_in_viewport(ratio=1)
    phone("#lesson-to-text").tap()
    expect(phone("#lesson-reveal")).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("query", ["?lesson=bit&step=4", "?lesson=one-shot&step=3&revealed=1"])
def test_on_a_phone_the_population_plays_in_sight(phone, query):
    phone.page.set_viewport_size({"width": 375, "height": 667})
    phone.open(query)("#cells-play").evaluate("play => play.scrollIntoView({block: 'end'})")
    phone("#cells-play").tap()
    for part in ("#cells-play", "#panel-population"):
        expect(phone(part)).to_be_in_viewport(ratio=1)
