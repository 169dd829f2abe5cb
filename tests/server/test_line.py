import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from infodyn.server.solving.errors import BusyError, ClientLeftError
from infodyn.server.solving.line import URGENT, Line


def soon(seconds=30):
    return time.monotonic() + seconds


def pass_through(line, key, seconds=30):
    with line.front(key, soon(seconds)):
        return key


def test_whoever_was_turned_away_comes_before_a_newcomer():
    line = Line(room=2)

    with line.front("served", soon()):
        for key in ("early", "late"):
            with pytest.raises(BusyError):
                pass_through(line, key, seconds=0.01)
    with ThreadPoolExecutor() as pool:
        with line.front("early", soon()):
            # There is room for one more to wait, but it is kept for "late".
            newcomer = pool.submit(pass_through, line, "newcomer")
            assert isinstance(newcomer.exception(timeout=10), BusyError)
            late = pool.submit(pass_through, line, "late")
        assert late.result() == "late"


def test_places_of_those_who_never_return_hold_nobody_up():
    line = Line(room=1)
    with line.front("served", soon()):
        for key in range(5):
            with pytest.raises(BusyError):
                pass_through(line, str(key))
    assert pass_through(line, "newcomer") == "newcomer"


def test_an_urgent_key_need_not_wait_for_an_earlier_one():
    line = Line(3)
    with line.front("earlier", soon()):
        with line.front(f"{URGENT}drafts", soon(1)):
            pass
        with pytest.raises(BusyError), line.front("later", soon(0.05)):
            pass


def test_each_hears_its_place_and_whoever_leaves_gives_it_up():
    line, places = Line(room=3), []

    def leave(place):
        places.append(place)
        raise ClientLeftError

    with line.front("served", soon()):
        with pytest.raises(BusyError) as refusal:
            pass_through(line, "returns", seconds=0.01)
        for key in ("leaves", "leaves too"):
            with pytest.raises(ClientLeftError), line.front(key, soon(), leave):
                pass
    assert (refusal.value.place, places) == (2, [3, 3])
