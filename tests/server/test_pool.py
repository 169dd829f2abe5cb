"""Real searcher processes: what they import, and what the client is told when one fails."""

import logging
import subprocess
import sys

import pytest

from infodyn.server.settings import Settings
from infodyn.server.solving import pool
from infodyn.server.wsgi import create_server
from tests.serving import ROOT

# Each searcher runs this at its start. The delay that is asked for picks the fault.
FAULTY_SOLVER = """
import os, resource, signal, time
from infodyn.optima import optimization

resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
faults = {
    0.111: lambda: 1 / 0,
    0.222: lambda: signal.raise_signal(signal.SIGSEGV),
    0.333: lambda: os._exit(3),
    0.444: lambda: print("stray", flush=True),
    0.555: lambda: signal.raise_signal(signal.SIGKILL),
    0.666: lambda: time.sleep(600),
}
optimization.solve = lambda model, tau, *_: faults[tau]()
"""


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    """Its own server, since the shared one may hold a sound searcher already."""
    return create_server(Settings(cache_dir=tmp_path_factory.mktemp("cache"))).test_client()


@pytest.fixture
def ask(client, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(FAULTY_SOLVER)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    return lambda tau: client.post("/api/v1/optimize", json={"model": "A", "tau": tau})


@pytest.mark.parametrize(
    ("tau", "cause"),
    [(0.111, "ZeroDivisionError"), (0.222, "status -11"), (0.333, "status 3"), (0.444, "stray")],
)
def test_a_crash_is_logged_and_not_worth_asking_again(ask, tau, cause, caplog, monkeypatch):
    monkeypatch.setattr(logging.getLogger("infodyn"), "handlers", [caplog.handler])
    answer = ask(tau)
    assert (answer.status_code, answer.headers.get("Retry-After")) == (500, None)
    assert cause in caplog.text
    assert f'["A", {tau},' in caplog.text
    assert cause not in answer.text


def test_a_killed_searcher_is_worth_asking_again_unless_it_ran_out_of_time(ask, monkeypatch):
    killed = ask(0.555)
    assert (killed.status_code, killed.headers.get("Retry-After")) == (503, "1")
    monkeypatch.setattr(pool, "GRACE_SECONDS", 0.5 - Settings().solve_seconds)
    hung = ask(0.666)
    assert (hung.status_code, hung.headers.get("Retry-After")) == (503, None)
    assert "limit of 20 s" in hung.json["error"]


def test_an_installed_searcher_prefers_the_standard_library(tmp_path):
    (tmp_path / "infodyn").symlink_to(ROOT / "infodyn")
    (tmp_path / "dataclasses.py").write_text("raise ImportError('an old backport')")
    worker = f"""
import sys, sysconfig
sys.path.insert(sys.path.index(sysconfig.get_path("purelib")), {str(tmp_path)!r})
from infodyn.server.solving import pool
print(pool.__file__, *pool.Pool(60).search("optimum", ["A", 0.123, {{}}]))
"""
    printed = subprocess.check_output([sys.executable, "-P", "-c", worker], text=True)
    assert printed.split() == [str(tmp_path / "infodyn/server/solving/pool.py"), "optimum"]
