"""No text is cut off, too small or under other text, in the states with the longest texts."""

import pytest

from tests.support.page_checks import faults_at

PIN = "0.1,0,0,0.1,1,1,0,0"
LONG = (
    "?model=C&tau=0.0123&u_m=0.000123&u_p=0.00456&d_m=0.00078&d_p=0.0123&r_m=2.5&r_p=1.234"
    "&s_m=0.00012&s_p=0.00034&p0=0.123,0.234,0.345,0.298&unit=min&floor=0.0001&max_dissipation=2"
    f"&pins={PIN}:{PIN}:{PIN}&hulls=all"
)
VIEWS = [
    "explore",
    "optima",
    "design",
    "cells",
    "landscape",
    "molecules",
    "data",
    "lessons",
    "help",
]
SIZES = [(1366, 768), (1280, 720), (1024, 768), (360, 740)]


def test_the_search_finds_each_kind_of_fault(app):
    app.open("?present=1")
    app.page.add_style_tag(
        content="#caption-time {position: relative; top: -1.3em} #motif-name {font-size: 5px}"
        "#title-time {margin-left: -3rem}"
    )
    found = " ".join(faults_at(app, 1366, 768))
    assert [kind for kind in ("overlap", "5.0 px", "cut off") if kind not in found] == []


def test_text_fits_in_every_view(app):
    app.open(LONG + "&story=heat-shock")
    found = []
    for view in VIEWS:
        app.click(f'#tabs [data-view="{view}"]')
        if view == "design":
            app.click("#design-stop")
        if view in ("landscape", "molecules"):
            app(f"#{view}-map .heatmaplayer image").wait_for()
        found += [f"{view}, {fault}" for size in SIZES for fault in faults_at(app, *size)]
    assert not found, "\n".join(found)


@pytest.mark.parametrize("query", [LONG, "?story=p53", "?story=lactose", "?u_m=1&p0=best"])
def test_text_fits_on_a_projector(app, query):
    app.open(query + "&present=1")
    found = [fault for size in [(1366, 768), (1920, 1080)] for fault in faults_at(app, *size)]
    assert not found, "\n".join(found)


@pytest.mark.parametrize("query", ["?", "?matrix=1", "?present=1", "?story=heat-shock&matrix=1"])
def test_the_longest_reason_and_the_matrix_fit(app, query):
    app.open(f"{query}&u_m=0.000123&d_p=0.0456&r_m=0.123&r_p=0.234&max_rate=2.5&unit=min")
    app.click("#go-to-optimum")
    sizes = SIZES[:1] if "present" in query else SIZES
    found = [fault for size in sizes for fault in faults_at(app, *size)]
    assert not found, "\n".join(found)


def test_a_projector_shows_every_slider_and_what_share_says(app):
    app.open("?story=p53&present=1")
    assert app("#controls").evaluate("box => box.scrollHeight <= box.clientHeight")
    app.open("?lesson=bit&step=1&revealed=1&present=1")
    app.click("#share-open")
    app("#share-qr img").wait_for()
    app.click("#share-link-copy")
    assert app("#share-dialog").evaluate("box => box.scrollHeight <= box.clientHeight")
    assert not faults_at(app, 1366, 768)
