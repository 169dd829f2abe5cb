"""Short jobs and long ones share the slots, across workers."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from infodyn.server.errors import BusyError
from infodyn.server.jobs.queue import Locks
from infodyn.server.settings import Settings


@pytest.mark.parametrize(("is_long", "own_slot"), [(False, "slot-0"), (True, "slot-1")])
def test_a_kind_may_take_all_slots_but_gives_back_the_others_own(tmp_path, is_long, own_slot):
    def slot(is_long, seconds, while_waiting=lambda: None):
        worker = Locks(Settings(cache_dir=tmp_path, max_solves=2))
        return worker.slot(is_long, time.monotonic() + seconds, while_waiting)

    def wait_and_hold():
        taken = slot(is_long, 30, lambda: (is_waiting.set(), may_go_on.wait()))
        taken.release()
        return taken.lock_file

    _own, borrowed = slot(not is_long, 1), slot(not is_long, 1)
    is_waiting, may_go_on = threading.Event(), threading.Event()
    with ThreadPoolExecutor() as pool:
        other_kind = pool.submit(wait_and_hold)
        is_waiting.wait()
        borrowed.release()
        try:
            with pytest.raises(BusyError):
                slot(not is_long, 0.05)
        finally:
            may_go_on.set()
        assert other_kind.result().endswith(own_slot)
