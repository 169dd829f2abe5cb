"""Two replicas on a real Redis, behind a real nginx."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from redis import Redis

from infodyn.dashboard.data.jobs import example_csv
from infodyn.files.circuit_file import MAX_BYTES, TOO_LARGE
from infodyn.tables.limits import MAX_UPLOAD_BYTES
from tests.support import client
from tests.support.client import ask, assert_solves, best, held_in_mid_solve, http, solves
from tests.support.cluster import cluster
from tools.serving import ROOT

DELAYS = client.delays()


@pytest.fixture(scope="module")
def lab():
    with cluster() as started:
        yield started


def test_replicas_share_one_result_as_json(lab):
    tau = next(DELAYS)
    for _ in range(6):
        assert_solves(lab.url, tau)
    assert all("POST /infodyn/api/v1/optimize 200" in one.log.read_text() for one in lab.replicas)
    assert sorted(len(solves(replica, tau)) for replica in lab.replicas) == [0, 1]

    with Redis("127.0.0.1", lab.redis_port) as store:
        (key,) = store.keys(f"*{tau}*")
        assert json.loads(store.get(key).removeprefix(b"!"))["value"]["optimum"] == best(tau)
        assert store.ttl(key) > 0
        memory = store.info("memory")
    assert (memory["maxmemory"] > 0, memory["maxmemory_policy"]) == (True, "allkeys-lru")


def test_the_largest_circuit_file_passes_the_proxy(lab):
    circuit = (ROOT / "tests/files/version-1.json").read_bytes()
    assert http("POST", f"{lab.url}_files/read", data=circuit.ljust(MAX_BYTES)).status_code == 200
    refusal = http("POST", f"{lab.url}_files/read", data=circuit.ljust(MAX_BYTES + 1))
    assert (refusal.status_code, refusal.json()["error"]) == (413, TOO_LARGE)


@pytest.mark.parametrize("job", ["read", "measure", "fit"])
def test_each_upload_of_the_page_passes_the_proxy(lab, job):
    table = b"a\n".ljust(3_000_000, b"\n")
    answer = http("POST", f"{lab.url}_data/{job}", data={"tau": "-1"}, files={"file": table})
    assert (answer.status_code, answer.json()["field"]) == (400, "tau")


def test_a_large_table_passes_the_proxy_and_a_larger_one_gets_advice(lab):
    def fit(size):
        table = example_csv().encode().ljust(size, b"\n")
        return http(
            "POST", f"{lab.url}api/v1/fit", data={"input": 3, "output": 4}, files={"file": table}
        )

    assert fit(3_000_000).json()["frames"] == 9000
    # The replica refuses the first of these, and the proxy the second.
    for size in (MAX_UPLOAD_BYTES + 1, 30_000_000):
        refusal = fit(size)
        assert (refusal.status_code, "infodyn fit FILE" in refusal.json()["error"]) == (413, True)
    assert http("POST", f"{lab.url}api/v1/optimize", data=bytes(3_000_000)).status_code == 413


def test_the_other_replica_takes_over_from_a_killed_worker_or_a_stopped_replica(lab):
    tau = next(DELAYS)
    with ThreadPoolExecutor() as pool:
        held = held_in_mid_solve(lab.replicas, lambda: pool.submit(ask, lab.url, tau))
        with held as (job_process, asked):
            job_process.parent().kill()
        assert asked.result().json() == best(tau)

    lab.replicas[0].process.terminate()
    assert lab.replicas[0].process.wait(client.PATIENCE_SECONDS) == 0
    for _ in range(4):
        assert_solves(lab.url, tau)


def test_the_proxy_logs_a_failure_but_no_address_query_or_referrer(lab):
    """It comes last, since it stops the replicas."""
    for replica in lab.replicas:
        replica.process.terminate()
        replica.process.wait(client.PATIENCE_SECONDS)
    answer = http("GET", f"{lab.url}?u_m=unpublished", headers={"Referer": "http://a/?unpublished"})
    log = client.eventually(
        lambda: "GET /infodyn/ 502" in (text := lab.proxy.log.read_text()) and text
    )
    assert (answer.status_code, "unpublished" in log, "client:" in log) == (502, False, False)
