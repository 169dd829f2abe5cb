"""Direct manipulation of the readout and of the arrows, by mouse and by touch."""

import re
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

import infodyn
from infodyn.circuit.network import JUMPS

# Where Plotly itself puts a value of the x axis.
PIXEL = """(graph, x) => {
  const {xaxis} = graph._fullLayout, {left, top, height} = graph.getBoundingClientRect();
  return [left + xaxis._offset + xaxis.d2p(x), top + height / 2];
}"""


def point(app, plot, x):
    return np.array(app(f"#plot-{plot} .js-plotly-plot").evaluate(PIXEL, x))


def centre(locator):
    box = locator.bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def knob(app, name):
    return centre(app(f'#network [data-rate="{name}"] .knob'))


def direction(name):
    """The way that an arrow points on the screen: z grows to the right, and x upward."""
    (change,) = (jump.target - jump.source for jump in JUMPS if jump.name == name)
    return np.array([np.sign(change), 0] if abs(change) == 1 else [0, -np.sign(change)])


def drag(app, start, end, release=True):
    app.page.mouse.move(*start)
    app.page.mouse.down()
    app.page.mouse.move(*end, steps=4)
    if release:
        app.page.mouse.up()
    app.settle()


def drag_arrow(app, name, pixels, release=True):
    drag(app, knob(app, name), knob(app, name) + pixels * direction(name), release)


def state(app):
    return app.call("state/store", "m.getState()")


def rates_of(app):
    return infodyn.Rates.from_array(state(app)["rates"])


def readout_time(app):
    return state(app)["tau"] / infodyn.relaxation_rate(rates_of(app))


def test_the_readout_follows_a_drag_or_a_click_and_makes_no_request(app):
    first = app.open().link
    app.requests.clear()
    drag(app, point(app, "time", readout_time(app)), point(app, "time", 6))
    assert readout_time(app) == pytest.approx(6, abs=0.06)
    app.click("#undo")
    assert app.link == first
    expect(app("#undo")).to_be_disabled()

    # The axis keeps still, even at its end.
    edge = point(app, "time", 10)
    drag(app, point(app, "time", 3), np.add(edge, (40, 0)), release=False)
    assert (state(app)["tau"], readout_time(app)) == (2.8, pytest.approx(9.7, abs=0.01))
    assert point(app, "time", 10) == pytest.approx(edge)
    app.page.mouse.up()

    drag(app, point(app, "hull", 3), point(app, "hull", 1.5))
    assert state(app)["tau"] == pytest.approx(1.5, abs=0.02)
    app.page.mouse.click(*point(app, "hull", 4))
    assert state(app)["tau"] == pytest.approx(4, abs=0.05)
    assert app.settle().bits == pytest.approx(infodyn.rescaled_information(*app.circuit))
    assert [url for url in app.requests if "icon" not in url] == []


@pytest.mark.parametrize("query", ["?time_scale=log", "?model=C&tau=2&follow=1", "?unit=min"])
def test_a_click_lands_on_a_log_axis_and_while_following(app, query):
    app.open(query).page.mouse.click(*point(app, "time", 2.5))
    assert readout_time(app) == pytest.approx(2.5, rel=0.02)


def test_without_plotlys_drag_layer_the_margins_locate_the_axis(app):
    target = point(app.open(), "hull", 2)
    app("#plot-hull .nsewdrag").evaluate("layer => layer.setAttribute('class', '')")
    app.page.mouse.click(*target)
    assert state(app)["tau"] == pytest.approx(2, abs=0.02)


def test_each_arrow_rises_to_the_ceiling_and_falls_to_exactly_zero(app):
    first = rates_of(app.open("?max_rate=2&u_m=0.1234&d_p=0.2&r_m=1&r_p=1"))
    app.requests.clear()
    for name, rate in first.to_dict().items():
        drag_arrow(app, name, 8, release=False)
        assert rate < rates_of(app).to_dict()[name] < 2
        app.page.mouse.move(*(knob(app, name) + 130 * direction(name)))
        app.page.mouse.up()
        assert (rates_of(app), state(app)["ceiling"]) == (replace(first, **{name: 2}), 2)
        drag_arrow(app.settle(), name, -130)
        assert rates_of(app) == replace(first, **{name: 0})
        for _ in range(2):
            app.page.keyboard.press("Control+z")
        assert rates_of(app.settle()) == first
    app.page.mouse.click(*knob(app, "u_m"))
    assert rates_of(app) == first
    assert [url for url in app.requests if "icon" not in url] == []


def test_an_arrow_keeps_the_models_ties_and_lights_its_slider(app):
    app.open("?model=A&tau=1")
    app.page.mouse.move(*knob(app, "r_p"))
    assert app.settle()(".slider.lit").evaluate_all("all => all.map(one => one.id)") == [
        "rate-r_m",
        "rate-r_p",
    ]
    drag_arrow(app, "d_m", -20)
    inputs = rates_of(app).to_array()[:4]
    assert len(set(inputs)) == 1
    assert 0 < inputs[0] < infodyn.hull("A").at(1).rates.u_m
    expect(app('#network [data-rate="s_m"] .knob')).to_be_hidden()
    label = centre(app('#network [data-rate="s_m"] text').first)
    drag(app, label, label - (0, 40))
    assert rates_of(app).s_m == 0


def test_the_root_locus_passes_through_the_spectrum_at_every_value(app):
    first = rates_of(app.open())
    plot = app("#plot-spectrum")
    drag_arrow(app, "u_m", 10, release=False)
    expect(plot).to_contain_text(re.compile("u.*from 0 to 1"))
    locus = app.trace("spectrum", "root locus")
    points = np.array(locus["x"], dtype=float) + 1j * np.array(locus["y"], dtype=float)
    circuits = [replace(first, u_m=value) for value in np.linspace(0, 1, 201)]
    roots = infodyn.spectrum(circuits)[:, 1:].ravel()
    distances = np.abs(points[~np.isnan(points), None] - roots)
    assert distances.min(axis=0).max() < 0.02
    assert np.nanmax(np.abs(np.diff(points))) <= 0.02
    assert np.nanmax(points.imag) == pytest.approx(roots.imag.max())
    assert roots.imag.max() > 0.1
    app.page.mouse.up()
    expect(plot).not_to_contain_text("from 0 to 1")

    app.drag("rate-r_p", 0.5, release=False)
    expect(plot).to_contain_text(re.compile("r.*from 0 to 1"))
    app.page.mouse.up()
    app("#rate-d_p .slider-track").press("ArrowRight")
    expect(plot).to_contain_text(re.compile("d.*from 0 to 1"))


def swipe(phone, start, shift):
    parts = (0, 0.25, 0.5, 0.75, 1)
    phone.touch([tuple(start + np.array(shift) * part) for part in parts])


def test_a_finger_drags_sideways_or_by_a_knob_and_otherwise_scrolls(phone):
    def scroll_to(panel):
        phone(panel).evaluate("one => scrollBy(0, one.getBoundingClientRect().top - 250)")
        return phone.settle().page.evaluate("scrollY")

    def assert_scrolls(start):
        before, top = state(phone), phone.page.evaluate("scrollY")
        swipe(phone, start, (0, -100))
        phone.page.wait_for_function("top => scrollY > top + 40", arg=top)
        assert state(phone) == before
        # Until the page has come to rest, a touch only stops it.
        phone.page.wait_for_function(
            "() => new Promise(done => { const y = scrollY; "
            "setTimeout(() => done(scrollY === y), 150); })"
        )

    phone.open()
    top = scroll_to("#panel-time")
    phone.touch([tuple(point(phone, "time", 2))])
    assert readout_time(phone.settle()) == pytest.approx(2, abs=0.1)
    start = point(phone, "time", readout_time(phone))
    swipe(phone, start, point(phone, "time", 6) - start)
    assert (readout_time(phone), phone.page.evaluate("scrollY")) == (pytest.approx(6, abs=0.1), top)
    assert_scrolls(point(phone, "time", 6))

    top, first = scroll_to("#panel-network"), rates_of(phone)
    swipe(phone, knob(phone, "u_m"), 30 * direction("u_m"))
    swipe(phone, knob(phone, "s_m"), 30 * direction("s_m"))
    assert rates_of(phone).u_m > first.u_m
    assert rates_of(phone).s_m > 0
    assert phone.page.evaluate("scrollY") == top
    assert_scrolls(knob(phone, "d_p"))
    scroll_to("#panel-network")
    # The knob of r_p is at the head of its arrow, and this is the tail.
    assert_scrolls(np.add(knob(phone, "r_p"), (0, 30)))
