"""No step in the Data view loses a result, a running fit or what was typed."""

import random

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.support.data_view import choose, drop, wait_for
from tools.simulated_traces import ACTIVATOR, readings

Z, X = readings(ACTIVATOR, 8, np.arange(40.0), 0.2, np.random.default_rng(0)).round(2)
TABLE = "dose,cell,t,z,x\n" + "".join(
    f"{c % 2},{c},{f},{Z[c, f]},{X[c, f]}\n" for c in range(8) for f in range(40)
)
WRONG_FILES = {
    "plate.csv": ("well,dose\nA1,1\nA2,5\nA3,2\n", "plate.csv: "),
    "twice.csv": (TABLE + TABLE.split("\n", 1)[1], "both have"),
    "empty.csv": ("", "The file is empty."),
    "run.csv": (TABLE, "open already"),
}


def box(app, name):
    return app(f'[data-field="{name}"] input')


def open_table(app):
    app.expected_errors = ("400", "ERR_FAILED", "Callback failed", "Failed to fetch")
    wait_for(app.open("?view=data"), "waiting")
    drop(app, "run.csv", TABLE)
    wait_for(app, "measured")


class Held:
    """Requests that wait until they are released."""

    def __init__(self, app, pattern):
        self.page, self.pattern, self.routes = app.page, pattern, []
        app.page.route(pattern, lambda route: self.routes.append(route))

    def wait(self):
        while not self.routes:
            self.page.wait_for_timeout(20)

    def release(self):
        for route in self.routes:
            route.continue_()
        self.page.unroute(self.pattern)


class Walk:
    """A user's steps, with a model of what must then be on the screen."""

    def __init__(self, app, rng):
        self.app, self.rng, self.start, self.has_fit = app, rng, 0, False

    def check(self):
        wait_for(self.app, "done" if self.has_fit else "measured")
        expect(self.app("#data-size")).to_contain_text(f"8 cells of {40 - self.start} frames")
        expect(self.app("#data-fit-headline")).to_be_visible(visible=self.has_fit)
        expect(box(self.app, "start")).to_have_value(str(self.start or ""))
        expect(self.app("#data-name")).to_have_text("run.csv")

    def type_start(self, start):
        box(self.app, "start").fill(str(start))
        box(self.app, "start").press("Enter")

    def drop_a_wrong_file(self):
        name, (text, trouble) = self.rng.choice(sorted(WRONG_FILES.items()))
        drop(self.app, name, text)
        expect(self.app("#data-trouble")).to_contain_text(trouble)

    def fit_through_a_wrong_file(self):
        if not self.has_fit:
            held = Held(self.app, "**/_data/fit")
            self.app.click("#data-fit")
            held.wait()
            self.drop_a_wrong_file()
            held.release()
            self.has_fit = True

    def cut(self):
        self.start, self.has_fit = self.start % 9 + 1, False
        self.type_start(self.start)

    def cut_past_the_end(self):
        self.type_start(99)
        expect(self.app("#data-trouble")).to_contain_text("No frame lies between 99")

    def stop_a_change(self):
        held = Held(self.app, "**/_data/measure")
        self.type_start(20) if self.rng.random() < 0.5 else choose(self.app, "by", "dose")
        held.wait()
        self.app.click("#data-stop")
        held.release()
        expect(self.app("#data-trouble")).to_have_text("Stopped. What was shown is unchanged.")
        expect(self.app('[data-field="by"] button')).to_contain_text("nothing")

    def look_at_a_question_and_return(self):
        drop(self.app, "twice.csv", WRONG_FILES["twice.csv"][0])
        self.app.page.get_by_text("Open twice.csv anyway").click()
        expect(self.app("#data-verdict")).to_contain_text("both have")
        self.app.page.get_by_text("Back to the").filter(visible=True).click()


def test_a_random_walk_never_loses_a_result(app):
    open_table(app)
    walk = Walk(app, rng := random.Random(0))
    steps = [
        walk.drop_a_wrong_file,
        walk.fit_through_a_wrong_file,
        walk.cut,
        walk.cut_past_the_end,
        walk.stop_a_change,
        walk.look_at_a_question_and_return,
    ]
    for step in [walk.fit_through_a_wrong_file, *rng.sample(steps * 2, 12)]:
        step()
        walk.check()


@pytest.mark.parametrize("press_ms", [0, 300])
def test_typing_outlasts_a_redraw_and_a_click_on_fit_outlasts_typing(app, press_ms):
    open_table(app)
    held = Held(app, "**/_data/measure")
    box(app, "start").fill("5")
    box(app, "start").press("Enter")
    held.wait()
    box(app, "end").press_sequentially("29")
    held.release()
    expect(app("#data-size")).to_contain_text("8 cells of 35 frames")
    wait_for(app, "measured")
    expect(box(app, "end")).to_have_value("29")
    app("#data-fit").click(delay=press_ms)
    wait_for(app, "done")
    expect(app("#data-size")).to_contain_text("8 cells of 25 frames")


def test_a_fit_that_arrives_as_the_network_drops_is_drawn_when_it_is_back(app):
    open_table(app)
    held = Held(app, "**/_data/fit")
    app.click("#data-fit")
    held.wait()
    app.page.route("**/_dash-update-component*", lambda route: route.abort())
    held.release()
    wait_for(app, "undrawn")
    expect(app("#data-work")).to_be_hidden()
    app.page.unroute("**/_dash-update-component*")
    wait_for(app, "done")
