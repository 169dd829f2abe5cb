"""Many requests at once, across real workers."""

import re
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import pytest

from tests.support.client import PATIENCE_SECONDS, ask, best, delays, server, solves

MAX_SOLVES = 2
SHARED, *DIFFERENT = delays()


@pytest.fixture(scope="module")
def crowded():
    with server(workers=2, max_solves=MAX_SOLVES, max_waiting=1) as started:
        yield started


def all_at_once(url, taus):
    """Ask as the page does. Return the results, and every answer that said "busy"."""
    refusals, deadline = [], time.monotonic() + 2 * PATIENCE_SECONDS

    def persist(tau):
        while (answer := ask(url, tau)).status_code == 429 and time.monotonic() < deadline:
            refusals.append(answer)
            time.sleep(int(answer.headers["Retry-After"]))
        return answer.json()

    with ThreadPoolExecutor(len(taus)) as pool:
        return list(pool.map(persist, taus)), refusals


def span(line):
    """When a logged search began and ended, less the log's rounding."""
    end = datetime.strptime(line[:23], "%Y-%m-%d %H:%M:%S,%f").timestamp()
    return end - int(re.search(r"(\d+) ms", line)[1]) / 1000 + 0.002, end


def test_a_class_that_asks_for_one_optimum_causes_one_search(crowded):
    results, _ = all_at_once(crowded.url, [SHARED] * 100)
    assert results == [best(SHARED)] * 100
    assert len(solves(crowded, SHARED)) == 1
    assert len(set(re.findall(r"\[(\d+)\] POST", crowded.log.read_text()))) == 2, "both workers"


def test_a_burst_is_told_to_retry_and_searches_stay_within_their_bound(crowded):
    results, refusals = all_at_once(crowded.url, DIFFERENT)
    assert results == [best(tau) for tau in DIFFERENT]
    assert refusals
    assert all("busy" in answer.json()["error"] for answer in refusals)
    spans = [span(line) for tau in DIFFERENT for line in solves(crowded, tau)]
    assert len(spans) == len(DIFFERENT)
    assert max(sum(a <= start < b for a, b in spans) for start, _ in spans) <= MAX_SOLVES
