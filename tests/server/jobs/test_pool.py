"""Real job processes: what they import, and what the client is told when one fails."""

import logging
import subprocess
import sys

import pytest

from infodyn.server.app import create_server
from infodyn.server.jobs import service
from infodyn.server.settings import Settings
from tools.serving import ROOT

# Each job process runs this at its start. The delay that is asked for picks the fault.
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
    0.777: lambda: sum(range(10**12)),
}
optimization.solve = lambda model, tau, *_: faults[tau]()
"""


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    """Its own server, since the shared one may hold a sound job process already."""
    settings = Settings(cache_dir=tmp_path_factory.mktemp("cache"), solve_seconds=0.5)
    return create_server(settings).test_client()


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


def test_a_killed_job_process_is_worth_asking_again(ask):
    killed = ask(0.555)
    assert (killed.status_code, killed.headers.get("Retry-After")) == (503, "1")


def test_a_job_that_never_comes_to_a_checkpoint_still_ends_at_its_limit(ask):
    endless = ask(0.777)
    assert (endless.status_code, endless.headers.get("Retry-After")) == (503, None)
    assert "limit of 0.5 s of processor time" in endless.json["error"]


def test_a_job_that_gets_no_processor_is_not_blamed(ask, tmp_path, monkeypatch):
    monkeypatch.setattr(service, "MAX_WAIT_SECONDS", 2)
    monkeypatch.setattr(service, "_MIN_SPARE_SECONDS", 4)
    client = create_server(Settings(cache_dir=tmp_path, solve_seconds=0.5)).test_client()
    starved = client.post("/api/v1/optimize", json={"model": "A", "tau": 0.666})
    assert (starved.status_code, starved.headers.get("Retry-After")) == (503, "5")
    assert "too busy" in starved.json["error"]


def test_an_installed_job_process_prefers_the_standard_library(tmp_path):
    (tmp_path / "infodyn").symlink_to(ROOT / "infodyn")
    (tmp_path / "dataclasses.py").write_text("raise ImportError('an old backport')")
    worker = f"""
import sys, sysconfig, time
sys.path.insert(sys.path.index(sysconfig.get_path("purelib")), {str(tmp_path)!r})
from infodyn.server import clients
from infodyn.server.jobs import pool
waiting = clients.Clients([clients.Client()])
answer = pool.ProcessPool(60).run("optimum", ["A", 0.123, {{}}], waiting, time.monotonic() + 60)
print(pool.__file__, *answer)
"""
    printed = subprocess.check_output([sys.executable, "-P", "-c", worker], text=True)
    assert printed.split() == [str(tmp_path / "infodyn/server/jobs/pool.py"), "optimum"]
