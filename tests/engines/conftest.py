import sys

import pytest

from tests.support import engine_launch as launch
from tests.support.engine_tab import Tab
from tools.serving import dashboard


@pytest.fixture(scope="module")
def site():
    # Tests run side by side, which can starve a search.
    with dashboard({"INFODYN_SOLVE_SECONDS": "120"}) as server:
        yield server.url


@pytest.fixture(scope="module", params=["firefox", "webkit"])
def engine(request, site, tmp_path_factory):
    """Each browser in turn. On Linux a missing browser is an error."""
    if sys.platform != "linux":
        pytest.skip("Firefox and WebKitGTK are driven as Debian ships them.")
    home = tmp_path_factory.mktemp(request.param)
    with getattr(launch, request.param)(home) as browser:
        browser.set_window_size(1366, 850)
        yield Tab(browser, site, home / "Downloads")


@pytest.fixture
def tab(engine):
    """An error in the page, or a notice, fails the test."""
    yield engine
    assert engine.run("return errors") == []
    assert engine.read("#notices", "it.textContent") == ""
