"""`infodyn serve` as on Windows: waitress, a short select() and a registry with wrong types."""

import re
import sys
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from infodyn.dashboard.data.jobs import example_csv
from tests.support.client import PATIENCE_SECONDS, assert_solves, delays, eventually, http
from tests.support.sites import SCRIPT
from tools.serving import free_port, running

CONNECTIONS_A_BROWSER = 6
AS_ON_WINDOWS = """
import mimetypes, select, socket, sys, types
from infodyn.cli import main
from infodyn.server import run

def short_select(*arguments, real=select.select):
    if max(map(len, arguments[:3])) > 512:
        raise ValueError("too many file descriptors in select()")
    return real(*arguments)

def listen(*arguments, real=socket.create_server, **options):
    # Linux would take a whole download into the socket's buffer at once.
    listener = real(*arguments, **options)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 65536)
    return listener

select.select, socket.create_server = short_select, listen
for suffix in (".js", ".mjs", ".css", ".svg", ".json"):
    mimetypes.add_type("text/plain", suffix)
run.sys = types.SimpleNamespace(platform="win32")
sys.exit(main())
"""


@pytest.fixture(scope="module")
def server():
    port = free_port()
    command = [sys.executable, "-c", AS_ON_WINDOWS, "--no-browser", "--port", str(port)]
    with running(command, port) as started:
        assert http("GET", started.url).headers["Server"] == "waitress"
        yield started


@pytest.fixture
def connect(server):
    def opened():
        # Less patient than waitress's two minutes, after which it would make room by itself.
        connection = HTTPConnection(urlsplit(server.url).netloc, timeout=PATIENCE_SECONDS)
        connection.connect()
        connection.auto_open = False
        return connections.enter_context(closing(connection))

    with ExitStack() as connections:
        yield opened


def scripts(server):
    (main,) = re.findall(SCRIPT, http("GET", server.url).text)
    return [main, *re.findall(SCRIPT, http("GET", server.url + main[1:]).text)]


def visit(connection):
    connection.request("GET", "/healthz")
    with connection.getresponse() as answer:
        assert (answer.status, b"version" in answer.read()) == (200, True)
    return connection


def test_sixty_browsers_keep_their_connections_and_a_search_is_answered(server, connect):
    held = [visit(connect()) for _ in range(60 * CONNECTIONS_A_BROWSER)]
    assert_solves(server.url, next(delays()))
    for connection in held:
        visit(connection)


def test_past_the_limit_of_select_idle_connections_make_room_and_busy_ones_stay(server, connect):
    (plotly,) = (path for path in scripts(server) if "plotly" in path)
    download, upload = connect(), connect()
    download.request("GET", plotly)
    body = b'{"rates": {"r_m": 1}}'
    upload.request("POST", "/api/v1/evaluate", body[:5], {"Content-Length": len(body)})

    for _ in range(100 * CONNECTIONS_A_BROWSER):
        visit(connect())

    upload.send(body[5:])
    assert upload.getresponse().status == 200
    assert download.getresponse().read() == http("GET", server.url + plotly[1:]).content


def test_no_type_comes_from_the_system(server):
    answers = [http("HEAD", server.url + path[1:]) for path in scripts(server)]
    assert {one.headers["Content-Type"] for one in answers} == {"text/javascript; charset=utf-8"}


def test_a_body_beyond_every_limit_is_refused_before_it_is_stored(connect):
    connection = connect()
    connection.request("POST", "/api/v1/fit", b"", {"Content-Length": 30_000_000})
    assert connection.getresponse().status == 413


def test_a_job_ends_when_its_client_leaves(server):
    accept, files = {"Accept": "application/x-ndjson"}, {"file": example_csv()}
    answer = http("POST", f"{server.url}_data/fit", files=files, headers=accept, stream=True)
    answer.close()
    eventually(lambda: "fit stopped: The connection was closed" in server.log.read_text())
