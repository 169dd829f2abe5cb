"""On a phone and on a projector, what a step talks about is in sight."""

import pytest
from playwright.sync_api import expect

from infodyn.dashboard.controls import RATE_STOPS
from tests.browser.test_lessons import press, solution, wait_for_scene
from tests.dashboard.scenes import LESSONS

FAULTS = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)].filter(one => one.offsetWidth);
  const box = (element) => element.getBoundingClientRect();
  const body = box(document.getElementById("lesson-body"));
  const caption = (table) => table.closest(".panel").querySelector(".caption");
  return [
    ...all(".unanswered button, .goal-box").filter(one => box(one).bottom > body.bottom),
    ...all(".number, .caption, .panel td").filter(one =>
      one.scrollWidth > one.clientWidth || one.scrollHeight > one.clientHeight + 1),
    ...all(".panel table").filter(table => box(table).bottom > box(caption(table)).top),
    ...all(".panel, .watched").filter(one => box(one).bottom > innerHeight),
    ...all(".chosen .diagram").filter(one => box(one.querySelector(".rim")).width < 55),
  ].map(one => one.id || one.outerHTML);
}"""


def test_every_step_fits_a_projector(app):
    app.open("?view=lessons&present=1")
    for name, lesson in LESSONS.items():
        press(app, f'[data-lesson="{name}"] a.button')
        for number, step in enumerate(lesson["steps"], 1):
            wait_for_scene(app, step["scene"])
            assert app.settle().page.evaluate(FAULTS) == [], (name, number)
            if "predict" in step:
                press(app, ".lesson-choices button >> nth=0")
                assert app.settle().page.evaluate(FAULTS) == [], (name, number, "revealed")
            press(app, "#lesson-next")


def test_all_five_panels_fit_a_projector(app):
    app.open("?present=1&panels=controls,readout,network,time,joint,spectrum,hull")
    assert app.page.evaluate(FAULTS) == []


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
