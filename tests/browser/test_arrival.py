"""The page arrives in stages: the frame, the controls, the plots, and the other views."""

import re
from xml.etree.ElementTree import canonicalize

import pytest
from playwright.sync_api import expect
from plotly.offline import get_plotlyjs

import infodyn
from tests.browser.test_startup import MAIN, held

PLOTLY = "**/_scripts/plotly.*.js"
RECORD_SHIFTS = """window.shifts = [];
new PerformanceObserver((list) => {
  const moved = list.getEntries().flatMap((shift) => shift.sources);
  shifts.push(...moved.map(({node}) => node?.id || node?.className));
}).observe({type: "layout-shift", buffered: true});"""
DRAW_AGAIN = """async () => {
  window.figures ??= [...document.querySelectorAll(".js-plotly-plot")].map(
    ({data, layout}) => JSON.stringify({data, layout}));
  const draw = (figure) => Plotly.toImage(JSON.parse(figure), {format: "svg", imageDataOnly: true});
  return Promise.all(figures.map(draw));
}"""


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


def test_once_the_server_is_gone_only_the_data_view_is_missed(app):
    app.expected_errors = ("ERR_FAILED", "did not arrive")
    app.open().page.wait_for_load_state("networkidle")
    assert len(app.requests) <= 10
    app.page.route("**/*", lambda route: route.abort())
    for view in ("optima", "design", "cells", "lessons", "help"):
        app.click(f'#tabs [data-view="{view}"]')
        drawn = app(f"#view-{view} :is(.main-svg, canvas, [data-lesson], .timeline):visible")
        expect(drawn.first).to_be_visible()
    assert "did not arrive" not in app.notices

    app('#tabs [data-view="data"]').click()
    expect(app("#notices")).to_contain_text("This view did not arrive")
    app.page.unroute("**/*")
    app.page.get_by_role("button", name="Try again").click()
    expect(app("#data-example")).to_be_visible()


def test_the_shortened_plotly_draws_every_figure_as_the_whole_one_does(app):
    def drawings():
        # Plotly's ids are random, and the order of attributes varies.
        return [
            canonicalize(re.sub(r"(clip|defs-|trace|legend)[\da-f]{6}", "", svg))
            for svg in app.page.evaluate(DRAW_AGAIN)
        ]

    app.open("?view=data").click("#data-example")
    app("#data-report").wait_for(timeout=90_000)
    for view in ("explore", "optima", "design", "cells"):
        app.click(f'#tabs [data-view="{view}"]')
    shortened = drawings()
    app.page.route(
        "**/whole.js",
        lambda route: route.fulfill(body=get_plotlyjs(), content_type="text/javascript"),
    )
    app.page.add_script_tag(url="whole.js")
    assert app.page.evaluate("'scatter3d' in Plotly.PlotSchema.get().traces")
    assert any('class="trace bars"' in svg for svg in shortened)
    assert shortened == drawings()
