"""Processes that die or are told to stop in the middle of a search."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psutil
import pytest
import requests

from tests.support import client
from tests.support.client import (
    ask,
    assert_solves,
    best,
    eventually,
    health,
    held_in_mid_solve,
    is_alive,
    server,
    solves,
)

DELAYS = client.delays()


@pytest.fixture(scope="module")
def one_slot():
    """With a single slot, any later search shows that the slot was freed."""
    with server(workers=2, max_solves=1) as started:
        yield started


@pytest.fixture
def pool():
    with ThreadPoolExecutor() as threads:
        yield threads


def solving(started, pool, tau):
    return held_in_mid_solve([started], lambda: pool.submit(ask, started.url, tau))


def test_a_killed_job_process_gives_a_clear_answer_and_is_replaced(one_slot, pool):
    tau = next(DELAYS)
    with solving(one_slot, pool, tau) as (job_process, asked):
        job_process.kill()
        answer = asked.result()
    assert (answer.status_code, answer.headers["Retry-After"]) == (503, "1")
    assert "interrupted" in answer.json()["error"]
    assert not job_process.is_running(), "not even as a zombie"
    assert_solves(one_slot.url, tau)

    # One that dies while idle costs nobody an answer.
    idle = client.job_processes(one_slot)
    for process in idle:
        process.kill()
    eventually(lambda: not any(map(is_alive, idle)))
    assert_solves(one_slot.url, next(DELAYS))


def test_a_killed_worker_frees_its_slot_leaves_no_orphan_and_is_replaced(one_slot, pool):
    tau, master = next(DELAYS), psutil.Process(one_slot.process.pid)
    with solving(one_slot, pool, tau) as (job_process, asked):
        worker = job_process.parent()
        worker.kill()
        assert isinstance(asked.exception(), requests.ConnectionError)
        assert_solves(one_slot.url, tau)
    eventually(lambda: not is_alive(job_process))
    eventually(lambda: len(set(master.children()) - {worker}) == 2)
    assert health(one_slot.url) == ("ok", "ok")
    assert f"pid:{worker.pid}" in one_slot.log.read_text()


@pytest.mark.parametrize("send", [os.kill, os.killpg], ids=["to the server", "to its whole group"])
def test_sigterm_lets_a_search_finish_and_waits_for_no_idle_connection(send, pool):
    tau = next(client.delays())
    # A server that sat out its grace period, of over ten minutes here, would fail the wait below.
    with server("setsid", workers=1, solve_seconds=600) as started:
        idle = HTTPConnection(urlsplit(started.url).netloc, timeout=client.PATIENCE_SECONDS)
        with solving(started, pool, tau) as (_, asked):
            family = psutil.Process(started.process.pid).children(recursive=True)
            idle.request("GET", "/healthz")
            with idle.getresponse() as answer:
                assert (bool(answer.read()), answer.will_close) == (True, False)
            send(started.process.pid, signal.SIGTERM)
            assert idle.sock.recv(1) == b""
            assert (started.process.poll(), asked.done()) == (None, False)
        assert asked.result().json() == best(tau)
        assert started.process.wait(client.PATIENCE_SECONDS) == 0
        idle.close()
        eventually(lambda: not any(map(is_alive, family)))
        assert len(solves(started, tau)) == 1
        assert "POST /api/v1/optimize 200" in started.log.read_text()
