"""The page arrives in stages: the frame, the controls, the plots, and Dash."""

import pytest
from playwright.sync_api import expect
from plotly.offline import get_plotlyjs

import infodyn
from tests.support.client import http
from tests.support.sites import MAIN, held

PLOTLY = "**/_scripts/plotly.*.js"
RECORD_SHIFTS = """window.shifts = [];
new PerformanceObserver((list) => {
  const moved = list.getEntries().flatMap((shift) => shift.sources);
  shifts.push(...moved.map(({node}) => node?.id || node?.className));
}).observe({type: "layout-shift", buffered: true});"""


def release(app, routes):
    while not routes:
        app.settle()
    routes[0].continue_()


@pytest.mark.parametrize(
    ("device", "query"),
    [
        ("app", ""),
        ("phone", ""),
        ("app", "?view=optima"),
        ("app", "?lesson=bit&step=2"),
        ("app", "?embed=1&panels=time,network,controls"),
    ],
)
def test_nothing_jumps_between_the_stages(request, device, query):
    app = request.getfixturevalue(device)
    app.page.add_init_script(RECORD_SHIFTS)
    stages = {".started": held(app.page, MAIN), ".ready": held(app.page, PLOTLY)}
    app.page.goto(app.site + query, wait_until="commit")
    app.page.wait_for_selector("script[src]", state="attached")
    for stage, routes in stages.items():
        release(app.settle(), routes)
        app.page.wait_for_selector(f".page{stage}")
    assert app.settle().page.evaluate("shifts") == []


def test_the_frame_needs_no_file_and_the_controls_need_no_plots(app):
    main, plotly = held(app.page, MAIN), held(app.page, PLOTLY)
    app.page.goto(app.site, wait_until="commit")
    expect(app("#title-network")).to_be_visible()
    expect(app("#rate-u_m")).to_be_hidden()

    release(app, main)
    app.type("rate-u_m", "0.3")
    rates, tau, _ = app.circuit
    assert rates.u_m == 0.3
    assert app.bits == pytest.approx(infodyn.rescaled_information(rates, tau), rel=1e-9)
    expect(app("#network svg")).to_be_visible()
    assert app(".main-svg").count() == 0

    release(app, plotly)
    app.page.wait_for_selector(".page.ready")
    readout = app("#plot-time .js-plotly-plot").evaluate("graph => graph.data.flatMap((t) => t.y)")
    assert app.bits in readout


def test_missing_plots_are_told_and_can_be_fetched_again(app):
    app.expected_errors = ("ERR_FAILED",)
    app.page.route(PLOTLY, lambda route: route.abort())
    app.page.goto(app.site)
    expect(app("#notices")).to_contain_text("The plots need a file from the server")
    app.page.unroute(PLOTLY)
    app.page.get_by_role("button", name="Try again").click()
    expect(app(".ready #plot-time .main-svg").first).to_be_visible()
    assert app.notices == ""


def test_every_view_opens_once_the_server_is_gone(app):
    app.expected_errors = ("ERR_FAILED",)
    app.open().page.route("**/*", lambda route: route.abort())
    for view in ("optima", "design", "cells", "lessons", "help", "data"):
        app.click(f'#tabs [data-view="{view}"]')
        drawn = ":is(.main-svg, canvas, [data-lesson], .timeline, #data-example):visible"
        expect(app(f"#view-{view} {drawn}").first).to_be_visible()


def test_dash_starts_after_the_plots_and_brings_no_second_plotly(app):
    plotly = held(app.page, PLOTLY)
    app.page.goto(app.site, wait_until="commit")
    app.page.wait_for_selector(".page.started")
    waiting = app("#plot-time").evaluate("plot => getComputedStyle(plot, '::after').content")
    assert "on its way" in waiting
    assert [url for url in app.requests if "_dash" in url] == []

    release(app, plotly)
    app.page.wait_for_selector(".page.ready")
    assert any(url.endswith("_dash-layout") for url in app.requests)
    (address,) = (url for url in app.requests if "plotly" in url)
    assert http("GET", address).content == get_plotlyjs().encode()


@pytest.mark.parametrize("part", ["**/dash_renderer*", "**/_dash-layout"])
def test_without_the_renderer_the_page_says_so_and_works(app, part):
    app.expected_errors = ("ERR_FAILED",)
    app.page.route(part, lambda route: route.abort())
    app.open()
    assert "written in Python did not load" in app.notices
    app.type("rate-u_m", "0.3")
    assert app.bits == pytest.approx(infodyn.rescaled_information(*app.circuit), rel=1e-9)
