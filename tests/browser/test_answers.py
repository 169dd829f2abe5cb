"""A student's answers: kept in the browser, handed in, and cleared."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from infodyn.circuit.network import RATE_NAMES
from infodyn.optima.models import MODELS
from tests.support.driver import Driver
from tests.support.lesson_steps import assert_shows, meet, solution
from tests.support.scenes import LESSONS

STORED = Path(__file__).with_name("answers-version-1.json")


def store(app, text):
    app.open().page.evaluate("text => localStorage.setItem('infodyn-answers', text)", text)


def solved_rates(name):
    state = LESSONS[name]["steps"][-1]["scene"]["state"]
    rates = dict(zip(RATE_NAMES, state["rates"], strict=True))
    for group in MODELS[state["model"]].groups:
        for rate in set(group) & set(solution(name)):
            rates |= dict.fromkeys(group, solution(name)[rate])
    return list(rates.values())


def test_answers_outlast_next_back_and_the_visit(app):
    app.open("?lesson=hull&step=3")
    app.click(".lesson-choices button >> nth=0")
    app.click("#lesson-next")
    meet(app, "hull")
    solved = app.circuit[0]
    app.click("#lesson-back")
    assert_shows(app, LESSONS["hull"]["steps"][2]["reveal"]["scene"])
    expect(app(".lesson-choices .wrong")).to_contain_text("Far apart")

    with Driver(app.page.context.new_page(), app.site) as later:
        expect(later.open("?lesson=hull&step=3")("#lesson-reveal")).to_contain_text("Not quite")
        later.click("#lesson-next")
        assert later.circuit[0] == solved
        later.click("#lesson-restart")
        expect(later("#lesson-status")).to_contain_text("to go")
        later.click('#tabs [data-view="lessons"]')
        expect(later('[data-lesson="hull"] .lesson-badge')).to_contain_text("Challenge met")
        later.click("#clear-menu summary")
        later.click("#clear-answers")
        assert later(".lesson-badge:visible").count() == 0
    assert app.open("?lesson=hull&step=3")("#lesson-reveal").count() == 0


def test_the_sheet_has_first_predictions_and_links_that_meet_the_challenges(app):
    app.open("?lesson=bit")
    app.click(".lesson-choices button >> nth=1")
    app.click("#lesson-restart")
    app.click(".lesson-choices button >> nth=2")
    expect(app("#lesson-reveal")).to_contain_text("Right this time")
    app.click("#lesson-steps a >> nth=4")
    meet(app, "bit")
    solved, asked = app.circuit[0], len(app.requests)
    app.click("#lesson-hand-in")
    app("#hand-in-name").fill("<b>Seat</b> 12")
    with app.page.expect_download() as started:
        app.click("#hand-in-download")
    assert [url for url in app.requests[asked:] if not url.startswith("blob:")] == []
    assert started.value.suggested_filename == "infodyn-answers-b-Seat-b-12.html"

    app.page.evaluate("localStorage.clear()")
    app.page.goto("about:blank")
    app.page.set_content(Path(started.value.path()).read_text("utf-8"))
    expect(app("h2")).to_have_text("infodyn lessons: <b>Seat</b> 12")
    expect(app("table")).to_have_css("border-collapse", "collapse")
    answers = [text.split("\n")[0] for text in app("td").all_inner_texts()]
    assert answers == ["Half a bit (wrong)", *["Not answered"] * 3, "Met"]

    # The teacher opens the link, which does not make the circuit their own answer.
    app.open(app("a").get_attribute("href").removeprefix(app.site))
    expect(app("#lesson-status")).to_contain_text("Challenge met by the link’s circuit")
    assert app.circuit[0] == solved
    app.click("#lesson-hand-in")
    expect(app("#hand-in-sheet")).to_contain_text("Nothing is answered yet")
    expect(app("#hand-in-download")).to_be_disabled()


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_all_lessons_print_on_one_sheet_without_the_page(app, paper):
    app.open("?view=lessons").call(
        "lessons/answers",
        """arg.map(([lesson, rates]) => lesson.steps.map(({predict, scene}, index) => predict
             ? m.savePrediction(lesson, index + 1, predict.choices[0])
             : m.saveSolution(lesson, index + 1, {...scene.state, rates})))""",
        [(lesson, solved_rates(name)) for name, lesson in LESSONS.items()],
    )
    app.click("#hand-in")
    assert len(re.findall(rb"/Type\s*/Page\b", app.page.pdf(format=paper))) == 1
    app.page.emulate_media(media="print")
    expect(app("#page")).to_be_hidden()
    steps = sum(len(lesson["steps"]) for lesson in LESSONS.values())
    assert app("#printed-sheet td b:visible").count() == steps


def test_a_kept_circuit_that_fails_the_goal_does_not_count(app):
    store(app, STORED.read_text("utf-8").replace("0.3", "0.03"))
    app.open("?view=lessons")
    expect(app('[data-lesson="bit"] .lesson-badge')).to_have_text("1 of 5 done")
    expect(app('[data-lesson="hull"] .lesson-badge')).to_be_hidden()


def test_choices_that_read_alike_are_told_apart(app):
    choices = app.open().call("lessons/answers", "m.distinctChoices(arg)", ["0.5", "1", "0.5"])
    assert choices == ["0.5", "1", "0.5 (2)"]


def test_answers_of_version_1_are_read(app):
    store(app, STORED.read_text("utf-8"))
    assert app.open("?lesson=hull&step=4").circuit[0].u_m == 0.3
    app.click("#lesson-hand-in")
    for words in ("Seat 12", "Half a bit (wrong)", "u_m 0.3"):
        expect(app("#hand-in-sheet")).to_contain_text(words)


@pytest.mark.parametrize(
    "text",
    ["{", "7", '{"steps": {"bit/One yes-or-no question/1": {"first": "A choice since cut"}}}'],
)
def test_storage_that_cannot_be_read_asks_again(app, text):
    store(app, text)
    app.open("?lesson=bit").click(".lesson-choices button >> nth=2")
    expect(app("#lesson-reveal")).to_contain_text("As you predicted")


def test_without_storage_answers_last_for_the_visit_and_the_student_is_told(app):
    app.page.add_init_script("Storage.prototype.setItem = () => { throw new DOMException('No'); }")
    app.open("?lesson=bit").click(".lesson-choices button >> nth=2")
    app.click("#lesson-hand-in")
    expect(app("#hand-in-unsaved")).to_be_visible()
    expect(app("#hand-in-sheet")).to_contain_text("Nothing (right)")
