import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from infodyn.server.errors import BusyError, ClientDisconnectedError
from infodyn.server.jobs.queue import URGENT, JobQueue


def soon(seconds=30):
    return time.monotonic() + seconds


def pass_through(line, key, seconds=30):
    with line.wait_for_turn(key, soon(seconds)):
        return key


def test_whoever_was_turned_away_comes_before_a_newcomer():
    line = JobQueue(capacity=2)

    with line.wait_for_turn("served", soon()):
        for key in ("early", "late"):
            with pytest.raises(BusyError):
                pass_through(line, key, seconds=0.01)
    with ThreadPoolExecutor() as pool:
        with line.wait_for_turn("early", soon()):
            # There is room for one more to wait, but it is kept for "late".
            newcomer = pool.submit(pass_through, line, "newcomer")
            assert isinstance(newcomer.exception(timeout=10), BusyError)
            late = pool.submit(pass_through, line, "late")
        assert late.result() == "late"


def test_places_of_those_who_never_return_hold_nobody_up():
    line = JobQueue(capacity=1)
    with line.wait_for_turn("served", soon()):
        for key in range(5):
            with pytest.raises(BusyError):
                pass_through(line, str(key))
    assert pass_through(line, "newcomer") == "newcomer"


def test_an_urgent_key_need_not_wait_for_an_earlier_one():
    line = JobQueue(3)
    with line.wait_for_turn("earlier", soon()):
        with line.wait_for_turn(f"{URGENT}drafts", soon(1)):
            pass
        with pytest.raises(BusyError), line.wait_for_turn("later", soon(0.05)):
            pass


def test_each_hears_its_place_and_whoever_leaves_gives_it_up():
    line, places = JobQueue(capacity=3), []

    def leave(place):
        places.append(place)
        raise ClientDisconnectedError

    with line.wait_for_turn("served", soon()):
        with pytest.raises(BusyError) as refusal:
            pass_through(line, "returns", seconds=0.01)
        for key in ("leaves", "leaves too"):
            with pytest.raises(ClientDisconnectedError), line.wait_for_turn(key, soon(), leave):
                pass
    assert (refusal.value.position, places) == (2, [3, 3])
