"""The commands of the deployment and HTTP API pages work as written."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

import pytest
from werkzeug import Response
from werkzeug.serving import make_server

import infodyn
from infodyn.server.jobs.service import max_blocked_threads, max_request_seconds
from infodyn.server.settings import Settings
from tests.support.client import http
from tests.support.manual import DOCS, blocks
from tools.serving import free_port, running

GUNICORN = blocks("deployment.md", "sh")[-1].replace("\\\n", "")


@pytest.fixture(scope="module")
def by_hand():
    port = free_port()
    name, *options = shlex.split(GUNICORN.replace(":8050", f":{port}"))
    with running([str(Path(sys.executable).with_name(name)), *options], port) as started:
        yield started.url


def printed(url, language, interpreter):
    (example,) = blocks("http-api.md", language)
    command = [
        interpreter,
        "-e" if language == "r" else "-c",
        example.replace("http://localhost:8050/", url),
    ]
    env = os.environ | {"no_proxy": "127.0.0.1"}
    return subprocess.run(command, env=env, capture_output=True, text=True, check=True).stdout


def test_gunicorn_by_hand_has_room_for_the_defaults(by_hand):
    words = GUNICORN.split()
    assert int(words[words.index("--threads") + 1]) > max_blocked_threads(Settings())
    assert int(words[words.index("--graceful-timeout") + 1]) >= max_request_seconds(Settings())
    shown = json.loads(*blocks("deployment.md", "json"))
    assert http("GET", f"{by_hand}healthz").json() == shown | {"version": infodyn.__version__}


def test_the_curl_example(by_hand):
    report, hull = map(json.loads, printed(by_hand, "sh", "sh").splitlines())
    rates = infodyn.Rates(u_m=0.1, d_p=0.1, r_m=1, r_p=1)
    exact = [infodyn.rescaled_information(rates, tau) for tau in (0.5, 1)]
    assert [row["bits"] for row in report["delays"]] == pytest.approx(exact, rel=1e-12)
    assert hull == [optimum.to_dict() for optimum in infodyn.hull("C~")]


def test_the_python_example(by_hand):
    best = infodyn.optimize("A", 1, bounds={"u_m": (0, 0.1)})
    assert float(printed(by_hand, "python", sys.executable)) == pytest.approx(best.bits, 1e-12)


@pytest.fixture(scope="module")
def rscript():
    path = shutil.which("Rscript")
    if not path or subprocess.run([path, "-e", "library(httr2)"], capture_output=True).returncode:
        pytest.skip("The R example needs R with httr2 and jsonlite.")
    return path


def test_the_r_example(by_hand, rscript):
    best = infodyn.optimize("A", 1, bounds={"u_m": (0, 0.1)})
    assert printed(by_hand, "r", rscript).split() == ["[1]", f"{best.bits:.7g}"]


@pytest.mark.parametrize("language", ["python", "r"])
def test_an_example_asks_again_just_when_the_table_says_so(language, request):
    interpreter = request.getfixturevalue("rscript") if language == "r" else sys.executable
    table = (DOCS / "http-api.md").read_text("utf-8")
    rows = re.findall(r"^\| (429|5\d\d).*\| (yes|no)\b", table, re.MULTILINE)
    assert {verdict for _, verdict in rows} == {"yes", "no"}
    answers = []
    with make_server("127.0.0.1", 0, lambda *call: answers.pop(0)(*call)) as mock:
        threading.Thread(target=mock.serve_forever).start()
        try:
            for status, verdict in rows:
                headers = {"Retry-After": "0"} if verdict == "yes" else {}
                answers[:] = [
                    Response('{"error": "No."}', int(status), headers, "application/json"),
                    Response('{"bits": 0.25}', mimetype="application/json"),
                ]
                with suppress(subprocess.CalledProcessError):
                    printed(f"http://127.0.0.1:{mock.port}/", language, interpreter)
                assert len(answers) == (0 if verdict == "yes" else 1), (status, verdict)
        finally:
            mock.shutdown()
