"""A real server among clients who leave, stall or come late."""

import json
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest
import requests

from infodyn.dashboard.data.jobs import example_csv
from tests.support.client import PATIENCE_SECONDS, eventually, http, job_processes
from tools.serving import dashboard

TABLE = example_csv().encode()
FIELDS = {"input": "3", "output": "4"}


@pytest.fixture(scope="module")
def lab():
    """One slot, so that whatever holds it holds up all."""
    with dashboard({"INFODYN_WORKERS": "1", "INFODYN_MAX_SOLVES": "1"}) as started:
        yield started


def send(lab, route, name, table=TABLE, **options):
    return http("POST", lab.url + route, files={"file": (name, table)}, data=FIELDS, **options)


class Follower:
    """The page's request, which hears how far its job is."""

    def __init__(self, lab, job, name):
        accept = {"Accept": "application/x-ndjson"}
        self.answer = send(lab, f"_data/{job}", name, headers=accept, stream=True)
        self.lines = map(json.loads, self.answer.iter_lines(chunk_size=None))

    def until(self, **expected):
        return next(line for line in self.lines if expected.items() <= line.items())


def sent_by_hand(lab, route, name, share_of_body=1.0):
    prepared = requests.Request(
        "POST", lab.url, files={"file": (name, TABLE)}, data=FIELDS
    ).prepare()
    headers = "".join(f"{key}: {value}\r\n" for key, value in prepared.headers.items())
    address = urlsplit(lab.url)
    connection = socket.create_connection((address.hostname, address.port), PATIENCE_SECONDS)
    connection.sendall(f"POST /{route} HTTP/1.1\r\nHost: lab\r\n{headers}\r\n".encode())
    connection.sendall(prepared.body[: int(share_of_body * len(prepared.body))])
    return connection


def logged(lab, text):
    return lab.log.read_text("utf-8").count(text)


@pytest.fixture
def frozen_fit(lab):
    """A fit in the slot, which goes on only once its job process is resumed."""
    fit = Follower(lab, "fit", "first.csv")
    fit.until(stage="rates")
    (job_process,) = job_processes(lab)
    job_process.suspend()
    yield fit, job_process
    job_process.resume()


def test_a_fit_tells_its_stages_and_ends_with_its_answer(lab):
    *progress, last = Follower(lab, "fit", "told.csv").lines
    stages = list(dict.fromkeys(line["stage"] for line in progress))
    assert stages == ["start", "rates", "intervals", "check"]
    assert (last["status"], "presentation" in last["answer"]["results"]) == (200, True)


def test_a_preview_passes_the_fits_that_wait_and_each_hears_its_place(lab, frozen_fit):
    first, job_process = frozen_fit
    waiting = [Follower(lab, "fit", f"{place}.csv") for place in (1, 2)]
    assert [next(one.lines) for one in waiting] == [{"place": 1}, {"place": 2}]
    preview = Follower(lab, "read", "late.csv")
    assert next(preview.lines) == {"place": 1}
    job_process.resume()
    first.until(status=200)
    with ThreadPoolExecutor() as pool:

        def time_of(follower, **line):
            return pool.submit(lambda: follower.until(**line) and time.monotonic())

        previewed, next_fit = time_of(preview, stage="start"), time_of(waiting[0], stage="start")
        assert previewed.result() < next_fit.result()
    for one in waiting:
        one.answer.close()
    assert preview.until(status=200)["answer"]["results"]["size"].startswith("60 cells")


def test_a_job_whose_client_has_left_never_starts(lab, frozen_fit):
    first, job_process = frozen_fit
    with ExitStack() as connections:
        for count in range(3):
            connections.enter_context(sent_by_hand(lab, "api/v1/fit", f"{count}.csv"))
    eventually(lambda: logged(lab, "POST /api/v1/fit 499") == 3)
    job_process.resume()
    first.until(status=200)


def test_a_running_job_ends_when_its_client_leaves(lab):
    before = logged(lab, "fit stopped: The connection was closed")
    fit = Follower(lab, "fit", "left.csv")
    fit.until(stage="rates")
    fit.answer.close()
    eventually(lambda: logged(lab, "fit stopped: The connection was closed") > before)
    assert send(lab, "_data/read", "next.csv").status_code == 200


def test_a_shared_job_goes_on_for_whoever_stays(lab, frozen_fit):
    first, job_process = frozen_fit
    before = logged(lab, "fit stopped")
    with ThreadPoolExecutor() as pool:
        twin = pool.submit(send, lab, "_data/fit", "first.csv")
        time.sleep(1)  # Nothing shows that it has joined.
        first.answer.close()
        time.sleep(0.2)
        job_process.resume()
        assert (twin.result().status_code, logged(lab, "fit stopped")) == (200, before)


@pytest.mark.thorough
def test_a_stalled_body_is_refused_though_it_trickles(lab):
    with sent_by_hand(lab, "api/v1/fit", "slow.csv", share_of_body=0.5) as connection:
        for _ in range(5):
            time.sleep(2)
            connection.sendall(b"0")
        answer = b"".join(iter(lambda: connection.recv(4096), b""))
    assert answer.startswith(b"HTTP/1.1 408")
    assert b"stalled" in answer


def test_a_job_process_that_a_large_table_has_swollen_is_not_kept(lab):
    rows = b"".join(
        b"%d,%d,%d,%d\n" % (at // 500, at % 500, at % 7, at % 11) for at in range(10**6)
    )
    assert send(lab, "_data/read", "large.csv", b"cell,time,a,b\n" + rows).status_code == 200
    assert [one for one in job_processes(lab) if one.memory_info().rss > 250e6] == []


def test_reading_heeds_the_limit():
    rows = b"".join(b"%d,%d,0.5,1.5\n" % divmod(at, 500) for at in range(400_000))
    with dashboard({"INFODYN_WORKERS": "1", "INFODYN_SOLVE_SECONDS": "0.01"}) as strict:
        refusal = send(strict, "_data/read", "large.csv", b"cell,time,a,b\n" + rows)
    assert (refusal.status_code, refusal.headers.get("Retry-After")) == (503, None)
    assert "This table needs more than" in refusal.json()["error"]
