"""A page that cannot start says why, and one that can start is left alone."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.support.driver import shared_context
from tests.support.sites import MAIN, held
from tools.serving import ROOT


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


def with_code_first(page, code):
    """Put `code` at the start of the main script."""

    def changed(route):
        body = f"{code};\n{route.fetch().text()}"
        route.fulfill(body=body, content_type="text/javascript; charset=utf-8")

    page.route(MAIN, changed)


def expect_start(page):
    expect(page.locator("#page.ready")).to_be_visible()
    expect(message(page)).to_have_count(0)


def test_a_missing_file_is_named(page, site):
    page.route(MAIN, lambda route: route.abort())
    page.goto(site)
    expect(message(page)).to_be_visible()
    expect(message(page)).to_contain_text(re.compile("did not arrive.*main.js", re.DOTALL))
    expect(page.get_by_role("link", name="own tab")).to_be_hidden()


def test_reload_keeps_the_link_and_mends_a_passing_fault(page, site):
    page.route(MAIN, lambda route: route.fulfill(status=502))
    page.goto(site + "?view=optima")
    expect(message(page)).to_contain_text("main.js: the server answered with status 502.")
    page.unroute(MAIN)
    page.get_by_role("button", name="Reload").click()
    expect_start(page)
    expect(page.locator("#view-optima")).to_be_visible()


def test_a_wrong_type_is_named(page, site):
    plain = {"Content-Type": "text/plain", "X-Content-Type-Options": "nosniff"}
    page.route(MAIN, lambda route: route.fulfill(response=route.fetch(), headers=plain))
    page.goto(site)
    expect(message(page)).to_contain_text("was sent as text/plain")


@pytest.mark.parametrize("code", ["null.menu;", "not a script"], ids=["binding", "syntax"])
def test_an_error_while_starting_is_shown(page, site, code):
    with_code_first(page, code)
    page.goto(site)
    expect(message(page)).to_be_visible()
    expect(message(page)).to_contain_text("an error while starting")


def test_an_error_in_the_first_drawing_is_shown_until_dismissed(page, site):
    with_code_first(page, 'document.getElementById("share-bar").remove()')
    page.goto(site)
    expect(message(page)).to_contain_text("an error while starting")
    page.get_by_role("button", name="Use the page as it is").click()
    expect_start(page)


def test_an_old_browser_is_told_which_are_new_enough(page, site):
    page.add_init_script("delete Array.prototype.toSorted")
    with_code_first(page, "newer syntax")
    page.goto(site)
    expect(message(page)).to_be_visible()
    supported = json.loads((ROOT / "tools/node/package.json").read_text("utf-8"))["browserslist"]
    for browser in supported:
        expect(message(page)).to_contain_text(browser.replace(">= ", "").replace("iOS", "Safari"))


def test_a_stalled_file_is_named_and_the_page_starts_when_it_comes(page, site):
    page.clock.install()
    routes = held(page, MAIN)
    page.goto(site, wait_until="commit")
    page.wait_for_selector("script[src]", state="attached")
    page.clock.fast_forward(10_000)
    assert message(page).is_hidden()
    page.clock.fast_forward(11_000)
    expect(message(page)).to_contain_text(re.compile("still waiting.*main.js", re.DOTALL))
    routes[0].continue_()
    expect_start(page)
