"""Playing a lesson in the page."""

import re

from playwright.sync_api import expect

from infodyn.dashboard.controls import RATE_STOPS
from tests.support.manual import DOCS

LAYOUT_FAULTS = """() => {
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


def solution(name):
    """The rates with which the teacher's guide meets a lesson's challenge."""
    guide = (DOCS / "teaching.md").read_text("utf-8")
    cell = re.search(rf"\| `\?lesson={name}` \|.*\| (.*) \|", guide)[1]
    chains = [chain.split(" = ") for chain in cell.split(", ")]
    return {rate: float(value) for *rates, value in chains for rate in rates}


def slide(app, rate, value):
    app(f"#rate-{rate} input[type=range]").fill(str(RATE_STOPS.index(value)))


def assert_shows(app, scene):
    if scene["state"]["view"] == "data":
        expect(app("#data")).to_have_attribute("data-state", "done", timeout=60_000)
    state, watched = app.call(
        "state/store",
        """[m.getState(), [...document.querySelectorAll('.watched')]
             .filter(part => part.checkVisibility()).map(part => part.id).sort()]""",
    )
    wanted = {k: list(v) if isinstance(v, tuple) else v for k, v in scene["state"].items()}
    assert {key: state[key] for key in wanted} == wanted
    assert watched == sorted(part["id"] for part in scene["watch"])


def meet(app, name):
    for rate, value in solution(name).items():
        slide(app, rate, value)
    expect(app("#lesson-status")).to_contain_text("Challenge met")
