"""Slips of a student's finger or a teacher's link, and the keyboard's way through the page."""

from urllib.parse import urlencode

from playwright.sync_api import expect

from tests.support.scenes import LESSONS


def challenge_of(name):
    step = [bool(step["goal"]) for step in LESSONS[name]["steps"]].index(True) + 1
    return f"?lesson={name}&step={step}"


def reload(app):
    assert "lesson" in app.link
    app.page.reload()
    app.page.wait_for_selector(".page.ready")
    return app.settle()


def centre(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def focus_is_in(app, selector):
    return app.page.evaluate("where => !!document.activeElement.closest(where)", selector)


def test_the_second_tap_of_a_double_tap_does_nothing(phone):
    phone.open("?view=lessons")
    for step, button in enumerate(('[data-lesson="bit"] .primary', "#lesson-next"), 1):
        spot = centre(phone(button))
        phone.page.touchscreen.tap(*spot)
        under_finger = "([x, y]) => document.elementFromPoint(x, y).closest('#page')"
        assert phone.page.evaluate(under_finger, spot) is None
        phone.page.touchscreen.tap(*spot)
        expect(phone(".tap-cover")).to_have_count(0)
        assert (int(phone.link.get("step", 1)), phone.link.get("revealed", "0")) == (step, "0")


def test_a_double_click_moves_one_step(app):
    app.open("?lesson=bit")
    app("#lesson-next").dblclick()
    assert app.link["step"] == "2"


def test_a_lessons_link_can_be_put_after_the_pages_address(app):
    lesson = app.open("?lesson=bit&step=2").link
    own = app.open("?model=A&tau=2&theme=dark&present=1").link
    app.open(f"?{urlencode(own)}?lesson=bit&step=2")
    assert (app.link, app.notices) == (lesson | {"theme": "dark", "present": "1"}, "")
    app.click("#lesson-close")
    assert app.link == own


def test_a_met_challenge_has_its_tick_and_stays_met(app):
    start = app.open(challenge_of("hull")).link
    app.type("rate-u_m", "0.3")
    expect(app("#lesson-steps [aria-current]")).to_have_class("answered")
    app.click("#share-open")
    expect(app("#share-spoiler")).to_contain_text("gives the answer away")
    app.click("#share-answer")
    assert app("#share-link").input_value() == app.site + challenge_of("hull")
    app.click("#share-close")
    app.type("rate-u_m", "0.001")
    expect(app("#lesson-status")).to_contain_text("Challenge met")
    app.click("#reset")
    assert app.link == start
    app.click("#share-open")
    expect(app("#share-spoiler")).to_be_hidden()


def test_the_optimum_and_one_key_are_not_the_students_solution(app):
    app.open(challenge_of("hull"))
    app.click("#go-to-optimum")
    app("#rate-u_m input[type=range]").press("ArrowRight")
    expect(app(".goals li:not(.met)")).to_have_count(0)
    expect(app("#lesson-status")).to_contain_text("The page found that one")
    app.open("?" + urlencode(app.link))
    app("#rate-u_m input[type=range]").press("ArrowLeft")
    assert app.settle().page.evaluate("localStorage.getItem('infodyn-answers')") is None


def test_a_typed_solution_counts_though_it_is_proportional_to_an_optimum(app):
    app.open(challenge_of("relaxation"))
    for has_peeked in (False, True):
        app.page.evaluate("localStorage.clear()")
        app.click("#lesson-restart")
        if has_peeked:
            app.click("#go-to-optimum")
        app.type("rate-u_m", "0.025")
        app.type("rate-r_m", "0.05")
        expect(app("#lesson-status")).to_have_text("✓ Challenge met!")


def test_a_reload_does_not_make_the_optimum_the_students(app):
    app.open(challenge_of("hull")).click("#go-to-optimum")
    app.type("rate-u_m", "0.1")
    reload(app).type("rate-u_m", "0.3")
    expect(app("#lesson-status")).to_contain_text("The page found that one")
    app.type("rate-u_m", "0.02")
    app.type("rate-u_m", "0.3")
    expect(app("#lesson-status")).to_have_text("✓ Challenge met!")


def test_a_met_challenge_looks_met_after_a_reload(app):
    app.open(challenge_of("hull")).type("rate-u_m", "0.3")
    app.type("rate-u_m", "0.001")
    expect(reload(app)("#lesson-status")).to_contain_text("Challenge met")
    expect(app("#lesson-reveal")).to_be_visible()


def test_the_skip_link_leads_to_the_lesson(app):
    app.open("?lesson=hull").page.keyboard.press("Tab")
    app.page.keyboard.press("Enter")
    assert focus_is_in(app, "#lesson")


def test_the_focus_moves_with_the_view(app):
    app.open("?view=help")
    app.page.keyboard.press("Tab")
    expect(app("#skip-to-view")).to_be_focused()
    app.page.keyboard.press("Enter")
    top = app("#help-timeline").bounding_box()["y"]
    app.page.keyboard.press("PageDown")
    app.page.wait_for_function(
        "top => document.getElementById('help-timeline').getBoundingClientRect().y < top", arg=top
    )
    app('#tabs [data-view="cells"]').press("Enter")
    assert focus_is_in(app.settle(), "#view-cells")
    app.open(f"?lesson=bit&step={len(LESSONS['bit']['steps'])}")
    app("#lesson-next").press("Enter")
    assert focus_is_in(app.settle(), "#view-lessons")


def test_a_menu_closes_when_the_focus_leaves_it(app):
    app.open()
    app("#file-menu summary").press("Enter")
    app("#file-menu button").last.press("Tab")
    expect(app(".menu[open]")).to_have_count(0)
