"""A page that cannot start says why, and one that can start is left alone."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.driver import shared_context
from tests.serving import ROOT

MISSING = "A part of the page did not arrive"
WAITING = "still waiting for the server"
PLOTLY, STYLE, MODULE = "**/plotly.v*.js", "**/frame.css*", "**/kernel/peak.mjs"
BRIDGE, LAYOUT = "**/bridge.js*", "**/_dash-layout"


@pytest.fixture(scope="module")
def context(browser, site):
    """Its own, since a clock that a test installs stays with the context."""
    with shared_context(browser, site, viewport={"width": 1366, "height": 768}) as own:
        yield own


@pytest.fixture
def page(context):
    """A tab in which errors are expected."""
    with context.new_page() as page:
        yield page


def message(page):
    return page.locator("#startup-message")


def held(page, pattern):
    """Keep the requests for a file unanswered, and return the list that collects them."""
    routes = []
    page.route(pattern, lambda route: routes.append(route))
    return routes


def with_code(page, pattern, code):
    page.route(pattern, lambda route: route.fulfill(body=code, content_type="text/javascript"))


def expect_start(page):
    expect(page.locator("#page.ready")).to_be_visible()
    expect(message(page)).to_have_count(0)


@pytest.mark.parametrize(
    ("pattern", "name"),
    [
        ("**/react-dom*.js", "react-dom"),
        ("**/dash_renderer*.js", "dash_renderer.min.js"),
        (MODULE, "peak.mjs"),
        (LAYOUT, "layout"),
        ("**/_dash-dependencies", "dependencies"),
    ],
)
def test_a_missing_file_is_named(page, site, pattern, name):
    page.route(pattern, lambda route: route.abort())
    page.goto(site)
    expect(message(page)).to_be_visible()
    expect(message(page)).to_contain_text(re.compile(f"{MISSING}.*{name}", re.DOTALL))
    expect(page.get_by_role("link", name="own tab")).to_be_hidden()


def test_reload_keeps_the_link_and_mends_a_passing_fault(page, site):
    page.route(BRIDGE, lambda route: route.fulfill(status=502))
    page.goto(site + "?view=optima")
    expect(message(page)).to_contain_text("bridge.js: the server answered with status 502.")
    page.unroute(BRIDGE)
    page.get_by_role("button", name="Reload").click()
    expect_start(page)
    expect(page.locator("#view-optima")).to_be_visible()


def test_a_missing_module_is_told_without_preloading(page, site):
    """Safari preloads modules only from version 17."""

    def without_preloads(route):
        index = route.fetch()
        route.fulfill(response=index, body=re.sub('<link rel="modulepreload".*', "", index.text()))

    page.route(site, without_preloads)
    page.route(MODULE, lambda route: route.abort())
    page.goto(site)
    expect(message(page)).to_contain_text(MISSING)


@pytest.mark.parametrize("pattern", [MODULE, STYLE, LAYOUT])
def test_a_wrong_type_is_named(page, site, pattern):
    plain = {"Content-Type": "text/plain", "X-Content-Type-Options": "nosniff"}
    page.route(pattern, lambda route: route.fulfill(response=route.fetch(), headers=plain))
    page.goto(site)
    expect(message(page)).to_contain_text("was sent as text/plain")


@pytest.mark.parametrize(("pattern", "name"), [(PLOTLY, "plotly.min.js"), (STYLE, "frame.css")])
def test_a_page_that_starts_without_a_part_says_so_until_dismissed(page, site, pattern, name):
    page.route(pattern, lambda route: route.abort())
    page.goto(site)
    dismiss = page.get_by_role("button", name="Use the page as it is")
    expect(dismiss).to_be_visible()
    expect(message(page)).to_contain_text(name)
    dismiss.click()
    expect_start(page)


def test_a_file_that_the_page_does_not_need_may_be_missing(page, site):
    page.route("**/dash_table/*", lambda route: route.abort())
    page.goto(site)
    expect_start(page)


@pytest.mark.parametrize(
    ("module", "code"),
    [
        ("ui/menus", "export function bindMenus() { null.menu; }"),
        ("ui/menus", "export function ("),
        ("controls/headline", "export function drawHeadline() { null.bits; }"),
    ],
    ids=["binding", "syntax", "first drawing"],
)
def test_an_error_while_starting_is_shown(page, site, module, code):
    with_code(page, f"**/{module}.mjs", code)
    page.goto(site)
    expect(message(page)).to_be_visible()
    expect(message(page)).to_contain_text("an error while starting")


def test_an_old_browser_is_told_which_are_new_enough(page, site):
    page.add_init_script("delete Array.prototype.toSorted")
    with_code(page, MODULE, "newer syntax")
    page.goto(site)
    expect(message(page)).to_be_visible()
    supported = json.loads((ROOT / "package.json").read_text("utf-8"))["browserslist"]
    for browser in supported:
        expect(message(page)).to_contain_text(browser.replace(">= ", "").replace("iOS", "Safari"))


@pytest.mark.parametrize(
    ("pattern", "name"),
    [(PLOTLY, "plotly.min.js"), (STYLE, "frame.css"), (MODULE, "modules"), (LAYOUT, "layout")],
)
def test_a_stalled_file_is_named_and_the_page_starts_when_it_comes(page, site, pattern, name):
    page.clock.install()
    routes = held(page, pattern)
    page.goto(site, wait_until="commit")
    expect(message(page)).to_be_attached()
    # Other files are still arriving, and each one starts the wait anew.
    for _ in range(100):
        page.clock.fast_forward(301_000)
        if routes and message(page).is_visible() and name in message(page).inner_text():
            break
        page.wait_for_timeout(100)
    expect(message(page)).to_contain_text(re.compile(f"{WAITING}.*{name}", re.DOTALL))
    routes[0].continue_()
    expect_start(page)


def test_a_slow_network_is_given_time_for_plotly(page, site):
    page.clock.install()
    small_file, plotly = held(page, "**/prop-types*.js"), held(page, PLOTLY)
    page.goto(site, wait_until="commit")
    page.wait_for_function("() => window.ReactDOM !== undefined")
    page.clock.fast_forward(15_000)
    small_file[0].continue_()
    page.wait_for_function("() => window.PropTypes !== undefined")
    page.clock.fast_forward(90_000)
    assert message(page).is_hidden()
    plotly[0].continue_()
    expect_start(page)
