"""Ask a running server, and watch its processes and its log."""

import json
import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from functools import cache
from tempfile import NamedTemporaryFile

import psutil
import requests

from infodyn.server.jobs import worker
from tools.serving import free_port, running

PATIENCE_SECONDS = 60
# Quick to search, and not among the precomputed optima.
MODEL = "B"
ENTRY = re.compile(r"\d{4}-\d\d-\d\d [\d:,]{12} [A-Z]+ \[\d+\] .+|infodyn is running at .+")


@contextmanager
def server(*wrapper, **settings):
    """Run `infodyn serve`. Whatever befalls it, it must log whole lines to standard output."""
    port = free_port()
    env = {f"INFODYN_{name.upper()}": str(value) for name, value in settings.items()}
    serve = [sys.executable, "-m", "infodyn", "serve", "--no-browser", "--port", str(port)]
    with NamedTemporaryFile("r") as errors:
        command = ["sh", "-c", 'exec "$@" 2>"$0"', errors.name, *wrapper, *serve]
        try:
            with running(command, port, env) as started:
                health(started.url + str(settings.get("url_prefix", "/"))[1:])
                yield started
                lines = started.log.read_text("utf-8").splitlines()
                assert [line for line in lines if not ENTRY.fullmatch(line)] == []
        finally:
            complaints = errors.read()
            assert complaints == "", complaints


def delays():
    """Delays that one server has not seen. Each server gets the same, to share `best`."""
    return (0.1234 + step / 100 for step in range(8))


def best(tau):
    return _optima()[tau]


@cache
def _optima():
    """With one BLAS thread, as on the server: the last digits depend on their number."""
    found = f"[infodyn.optimize({MODEL!r}, tau).to_dict() for tau in {list(delays())}]"
    command = [sys.executable, "-c", f"import infodyn, json; print(json.dumps({found}))"]
    printed = subprocess.check_output(command, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
    return dict(zip(delays(), json.loads(printed), strict=True))


def http(method, url, **options):
    with requests.Session() as session:
        session.trust_env = False
        return session.request(method, url, timeout=PATIENCE_SECONDS, **options)


def ask(url, tau, **options):
    return http("POST", f"{url}api/v1/optimize", json={"model": MODEL, "tau": tau}, **options)


def assert_solves(url, tau, **options):
    answer = ask(url, tau, **options)
    assert (answer.status_code, answer.json()) == (200, best(tau))


def health(url):
    answer = http("GET", f"{url}healthz")
    assert answer.status_code == 200
    return answer.json()["status"], answer.json()["cache"]["state"]


def eventually(condition, pause=0.02):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(pause)
    return result


def solves(started, tau=""):
    """The log's lines for finished searches."""
    lines = started.log.read_text("utf-8").splitlines()
    return [line for line in lines if re.search(rf'\] solve .*"{MODEL}", {tau}.* ms, ', line)]


def assert_uncached(started, tau):
    """The cache is out of order: health says so, and the answer is still right."""
    assert health(started.url) == ("degraded", "unavailable")
    assert_solves(started.url, tau)
    assert solves(started, tau)[-1].endswith("not cached")
    assert http("GET", started.url).status_code == 200


def assert_recovers(started, tau):
    eventually(lambda: health(started.url) == ("ok", "ok"), pause=0.2)
    before = len(solves(started, tau))
    assert_solves(started.url, tau)
    assert_solves(started.url, tau)
    assert len(solves(started, tau)) == before + 1


def job_processes(started):
    """The server's living job processes, each with the CPU time that it has used."""
    found = {}
    for child in psutil.Process(started.process.pid).children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            if child.cmdline()[-1:] == [worker.__name__]:
                found[child] = child.cpu_times().user
    return found


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@contextmanager
def held_in_mid_solve(servers, begin):
    """Call `begin`, and suspend the job process that starts; yield it and the result of `begin`."""

    def work():
        return {one: used for started in servers for one, used in job_processes(started).items()}

    before, begun = work(), begin()
    (busy,) = eventually(lambda: [p for p, t in work().items() if t > before.get(p, 0) + 0.02], 0)
    busy.suspend()
    try:
        assert not begun.done()
        yield busy, begun
    finally:
        with suppress(psutil.NoSuchProcess):
            busy.resume()
