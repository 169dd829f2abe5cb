"""Servers and held requests around the page: example programs, a course site, the main script."""

import sys
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import infodyn
from tests.support.driver import Driver
from tools.serving import ROOT, free_port, running

MAIN = "**/_scripts/main.*.js"

EXAMPLES = ROOT / "examples"
SCRIPT = r'"(/_scripts/[^"\\]+)'


def held(page, pattern):
    """Keep the requests for a file unanswered, and return the list that collects them."""
    routes = []
    page.route(pattern, lambda route: routes.append(route))
    return routes


@contextmanager
def program(desktop, folder, name, env=None):
    """Run `python NAME` in `folder`, as a user does."""
    port = free_port()
    variables = {"PORT": str(port), "INFODYN_PORT": str(port), **(env or {})}
    with (
        running([sys.executable, name], port, variables, cwd=folder) as server,
        Driver(desktop.new_page(), server.url) as app,
    ):
        yield app


def assert_the_panel_follows_the_sliders(app):
    app.open().type("rate-s_m", "0.3")
    on = infodyn.stationary(app.circuit[0])[2:].sum()
    app.page.wait_for_function(
        """on => document.querySelector("#output-graph .js-plotly-plot")
          ?._fullData?.[0]?.y.every((y) => Math.abs(y - on) < 1e-9)""",
        arg=on,
    )


@contextmanager
def course_site(folder):
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as site:
        threading.Thread(target=site.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{site.server_port}"
        finally:
            site.shutdown()
