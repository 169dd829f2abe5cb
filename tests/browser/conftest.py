import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import Driver
from tests.chromium import LAUNCH_ARGS, find_chromium
from tests.serving import dashboard


@pytest.fixture(scope="session")
def site():
    # Tests run side by side, and a search yields to them.
    with dashboard({"INFODYN_SOLVE_SECONDS": "120"}) as server:
        yield server.url


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=find_chromium(), args=LAUNCH_ARGS)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def desktop(browser):
    """One context for most tests, so that plotly.js is fetched and compiled once."""
    context = browser.new_context(
        viewport={"width": 1366, "height": 768}, permissions=["clipboard-read", "clipboard-write"]
    )
    context.set_default_timeout(20_000)
    return context


@pytest.fixture
def app(desktop, site):
    """The dashboard in a new tab. A console error or a request to another host fails the test."""
    with Driver(desktop.new_page(), site) as driver:
        yield driver
        # The context is shared, and the next test expects a first visitor.
        if driver.page.url.startswith(site):
            driver.page.evaluate("localStorage.clear()")


@pytest.fixture
def phone(browser, site):
    """The same on a phone."""
    size = {"width": 390, "height": 844}
    with (
        browser.new_context(viewport=size, has_touch=True, is_mobile=True) as context,
        Driver(context.new_page(), site) as driver,
    ):
        yield driver
