import pytest
from playwright.sync_api import sync_playwright

from tests.support.driver import Driver, shared_context
from tools.chromium import LAUNCH_ARGS, find_chromium
from tools.serving import dashboard


@pytest.fixture(scope="session")
def site():
    # Tests run side by side, which can starve a search.
    with dashboard({"INFODYN_SOLVE_SECONDS": "120"}) as server:
        yield server.url


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(
            executable_path=find_chromium(), args=[*LAUNCH_ARGS, "--process-per-site"]
        )
        yield chromium
        chromium.close()


def first_visit(context, site):
    """The dashboard in a new tab. A console error or a request to another host fails the test."""
    context.pages[0].evaluate("localStorage.clear()")
    return Driver(context.new_page(), site)


@pytest.fixture(scope="session")
def desktop(browser, site):
    size, clipboard = {"width": 1366, "height": 768}, ["clipboard-read", "clipboard-write"]
    return shared_context(browser, site, viewport=size, permissions=clipboard)


@pytest.fixture(scope="session")
def touch_screen(browser, site):
    size = {"width": 390, "height": 844}
    return shared_context(browser, site, viewport=size, has_touch=True, is_mobile=True)


@pytest.fixture
def app(desktop, site):
    with first_visit(desktop, site) as driver:
        yield driver


@pytest.fixture
def phone(touch_screen, site):
    with first_visit(touch_screen, site) as driver:
        yield driver
