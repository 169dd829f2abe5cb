"""On a phone and on a projector, what a step talks about is in sight."""

import pytest
from playwright.sync_api import expect

from infodyn.dashboard.controls import RATE_STOPS
from tests.support.lesson_steps import LAYOUT_FAULTS, assert_shows, solution
from tests.support.page_checks import faults_at
from tests.support.scenes import LESSONS

FIGURE_HEIGHTS = """panels => panels.map(panel => [panel.id, Math.min(...[
  ...panel.querySelectorAll(".main-svg, .network, canvas, table, #data-findings-list")
].filter(one => one.checkVisibility()).map(one => one.getBoundingClientRect().height))])"""


def test_all_five_panels_fit_a_projector(app):
    app.open("?present=1&panels=controls,readout,network,time,joint,spectrum,hull")
    assert app.page.evaluate(LAYOUT_FAULTS) == []


@pytest.mark.parametrize("third", ["cell", "traces", "counts"])
def test_three_panels_of_cells_fit_a_projector(app, third):
    app.open(f"?view=cells&present=1&panels=controls,readout,population,estimate,{third}")
    assert faults_at(app, 1366, 768) == []
    heights = dict(app(".panel:visible").evaluate_all(FIGURE_HEIGHTS))
    assert min(heights.values()) > 150, heights


def test_a_projector_shows_all_rows_of_the_findings(app):
    app.open("?lesson=traces&step=3&revealed=1&present=1")
    expect(app("#data-findings-list dd").last).to_be_in_viewport(ratio=1, timeout=60_000)
    assert [fault for fault in faults_at(app, 1366, 768) if "cut off" in fault] == []


@pytest.mark.parametrize("name", LESSONS)
def test_on_a_phone_every_step_has_figures_with_height(phone, name):
    def assert_drawn(scene):
        assert_shows(phone, scene)
        panels = phone.settle()(".view .panel:visible")
        assert panels.count() == len(set(scene["state"]["panels"]) - {"controls", "readout"})
        for panel in panels.all():
            expect(panel.locator(".main-svg, .network, canvas, table, dl").first).to_be_visible()
        heights = dict(panels.evaluate_all(FIGURE_HEIGHTS))
        assert min(heights.values()) > 100, heights

    phone.open(f"?lesson={name}")
    for step in LESSONS[name]["steps"]:
        assert_drawn(step["scene"])
        if "predict" in step:
            phone(".lesson-choices button").first.press("Enter")
            assert_drawn(step["reveal"]["scene"])
        phone("#lesson-next").press("Enter")


def test_a_lesson_shows_the_progress_and_the_failure_of_its_fit(phone):
    phone.expected_errors, held = ("500",), []
    phone.page.route("**/_data/**", lambda route: held.append(route))
    with phone.page.expect_request("**/_data/**"):
        phone.open("?lesson=traces")
    expect(phone("#data-progress")).to_be_visible()
    held[0].fulfill(status=500, json={"error": "The fit failed."})
    expect(phone("#data-trouble")).to_be_visible()
    expect(phone("#data-trouble")).to_contain_text("Restart the step")
    phone.page.unroute("**/_data/**")
    phone("#lesson-restart").tap()
    expect(phone("#panel-data-traces .main-svg").first).to_be_visible(timeout=60_000)
    expect(phone("#data-outcome")).to_be_hidden()


def test_every_menu_of_cells_opens_inside_a_narrow_window(phone):
    phone.page.set_viewport_size({"width": 360, "height": 740})
    for menu in phone.open("?view=cells")(".menu:visible").all():
        menu.locator("summary").press("Enter")
        box = phone.settle()(".menu[open] .menu-sheet").bounding_box()
        assert 0 <= box["x"] <= 360 - box["width"]
        phone.page.keyboard.press("Escape")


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
