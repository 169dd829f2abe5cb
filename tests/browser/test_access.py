"""The page on a phone, by keyboard, and under axe-core."""

import pytest
from playwright.sync_api import expect

from infodyn.dashboard.controls import RATE_STOPS
from tests.support.page_checks import grave_violations
from tests.support.stock_page import VIEWS


def show(app, view):
    app.click(f'#tabs [data-view="{view}"]')
    if view == "design":
        app.click("#design-stop")
    if view in ("landscape", "molecules"):
        expect(app(f"#{view}-cost .js-line").first).to_be_attached()


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_grave(app, theme):
    app.open(f"?theme={theme}&story=p53&pins=0.1,0,0,0.1,1,1,0,0&oops=1")
    for view in VIEWS:
        show(app, view)
        # The top bar and the sliders are the same as in Explore.
        assert grave_violations(app, None if view == "explore" else f"#view-{view}") == [], view
    show(app, "lessons")
    app("#lesson-cards a").first.click()
    app.click(".lesson-choices button >> nth=0")
    app.click("#lesson-hand-in")
    assert grave_violations(app) == []
    app.click("#hand-in-close")
    app.click("#display-menu summary")
    expect(app("#lesson")).to_be_visible()
    assert grave_violations(app) == []
    app.click("#share-open")
    assert grave_violations(app, "#share-dialog") == []


def test_the_keyboard_reaches_every_control_with_a_visible_focus(app):
    app.open()
    # The term p₀ is reached once, and not again in its other sliders' labels.
    terms = ".term:not(.probability + .probability *)"
    assert app(f'{terms}[data-term="p₀"]:visible').count() > 0
    controls = app(
        f":is(a, button, select, summary, {terms}, input:not([type=radio]), :checked):visible"
    )
    controls.evaluate_all("all => (window.unreached = new Set(all))")
    for _ in range(controls.count() + 1):
        app.page.keyboard.press("Tab")
        assert app.page.evaluate("""() => {
          const focused = document.activeElement;
          window.unreached.delete(focused);
          const ringed = focused.type === "radio" ? focused.nextElementSibling : focused;
          return focused === document.body || getComputedStyle(ringed).outlineStyle !== "none";
        }""")
    assert app.page.evaluate("[...window.unreached].map(one => one.outerHTML)") == []
    slider = app.page.get_by_role("slider", name="u_m, z turns on while x is off")
    slider.press("ArrowRight")
    expect(slider).to_have_attribute("aria-valuetext", "0.125")


def test_a_phone_scrolls_one_way_and_keeps_the_result_in_sight(phone):
    phone.open()
    before = phone.bits
    track = phone("#rate-s_p").get_by_role("slider")
    track.scroll_into_view_if_needed()
    box = track.bounding_box()
    phone.touch([(box["x"] + along, box["y"] + box["height"] / 2) for along in (10, 40, 90)])
    assert phone.bits < before
    assert phone.page.evaluate("scrollY") > 0
    expect(phone("#bits")).to_be_in_viewport(ratio=1)
    phone("#bits-unit .term").tap()
    expect(phone("#term-tip")).to_be_in_viewport(ratio=1)

    for view in VIEWS:
        show(phone, view)
        assert phone.page.evaluate("[innerWidth, document.body.scrollWidth]") == [390, 390], view


STRAIGHT = [(0, -20 * step) for step in range(6)]
SLANTED = [(6 * step, -20 * step) for step in range(6)]
CURVED = [(0, 0), (10, -5), (13, -14), (15, -40), (16, -120)]


@pytest.mark.parametrize(
    ("along", "swipe"), [(0.03, STRAIGHT), (0.7, STRAIGHT), (0.5, SLANTED), (0.5, CURVED)]
)
def test_a_vertical_swipe_on_a_slider_only_scrolls(phone, along, swipe):
    before = phone.open().link
    for slider in ("rate-u_p", "p0-1"):
        track = phone(f"#{slider}").get_by_role("slider")
        track.evaluate("track => track.scrollIntoView({block: 'center'})")
        box, stop = track.bounding_box(), track.input_value()
        scrolled = phone.page.evaluate("scrollY")
        x, y = box["x"] + along * box["width"], box["y"] + box["height"] / 2
        phone.touch([(x + right, y + down) for right, down in swipe])
        assert phone.page.evaluate("scrollY") > scrolled
        assert (phone.link, track.input_value()) == (before, stop)
    expect(phone("#undo")).to_be_disabled()


def test_a_drag_that_the_browser_takes_over_is_undone(phone):
    before = phone.open("?model=C&tau=0.5&follow=1").link
    track = phone("#rate-u_m").get_by_role("slider")
    for kind, x in (("pointerdown", 100), ("pointermove", 200)):
        track.dispatch_event(kind, {"pointerType": "touch", "clientX": x})
    assert "100% of" not in phone.settle()("#share").inner_text()
    track.dispatch_event("pointercancel")
    assert phone.settle().link == before
    expect(phone("#undo")).to_be_disabled()


def test_a_tap_on_a_track_sets_the_slider_unless_it_is_disabled(phone):
    phone.open("?model=A&tau=1")
    phone("#rate-u_m").get_by_role("slider").tap()
    assert abs(RATE_STOPS.index(phone.circuit[0].u_m) - (len(RATE_STOPS) - 1) / 2) <= 0.5
    before = phone.link
    held = phone("#rate-s_m").get_by_role("slider")
    held.tap(force=True)
    box = held.bounding_box()
    phone.touch([(box["x"] + along, box["y"] + box["height"] / 2) for along in (10, 40, 90)])
    assert phone.link == before


@pytest.mark.parametrize("device", ["app", "phone"])
def test_the_longest_stop_of_the_delay_fits_its_box(request, device):
    box = request.getfixturevalue(device).open("?tau=0.0125")("#tau input[type=text]")
    assert box.input_value() == "0.0125"
    assert box.evaluate("box => box.scrollWidth - box.clientWidth") == 0
