"""Ends a searcher's job once it has had its time, or nobody waits for it any more."""

import subprocess
import threading
import time
from contextlib import suppress
from typing import Literal

import psutil

from infodyn.server.solving.clients import Clients
from infodyn.server.solving.searcher import STOP_SIGNAL

Reason = Literal["left", "too long", "starved"]

_POLL_SECONDS = 0.03
# A job that is asked to stop may take this long to reach a checkpoint. Killing it at once would
# cost the next job the start of a new process.
_PROCESSOR_SECONDS_TO_STOP, _SECONDS_TO_STOP = 0.15, 2


class Supervisor(threading.Thread):
    """`seconds` limits processor time, and `deadline` is by `time.monotonic`."""

    def __init__(
        self, process: "subprocess.Popen[bytes]", seconds: float, deadline: float, clients: Clients
    ) -> None:
        super().__init__(daemon=True)
        self.reason: Reason | None = None
        self.has_killed = False
        self._process, self._clients = process, clients
        self._seconds, self._deadline = seconds, deadline - _SECONDS_TO_STOP
        self._pid, self._used_before = process.pid, float("inf")
        self._is_over = threading.Event()

    def count_from_now(self, pid: int) -> None:
        """Leave out the start-up. On Windows, `pid` may be a child of the process started."""
        self._pid = pid
        self._used_before = self._used()

    def finish(self) -> None:
        """Note that the job is over. Nothing is done to the process after this."""
        self._is_over.set()
        self.join()

    def run(self) -> None:
        while not self._is_over.wait(_POLL_SECONDS):
            if reason := self._reason_to_stop():
                self.reason = reason
                self._stop()
                return

    def _reason_to_stop(self) -> Reason | None:
        if self._clients.have_left():
            return "left"
        if self._used() - self._used_before > self._seconds:
            return "too long"
        return "starved" if time.monotonic() > self._deadline else None

    def _stop(self) -> None:
        most_used = self._used() + _PROCESSOR_SECONDS_TO_STOP
        latest = time.monotonic() + _SECONDS_TO_STOP
        if STOP_SIGNAL is not None:
            self._process.send_signal(STOP_SIGNAL)
        while not self._is_over.wait(_POLL_SECONDS):
            if self._used() > most_used or time.monotonic() > latest:
                self.has_killed = True
                self._process.kill()
                return

    def _used(self) -> float:
        with suppress(psutil.Error):
            times = psutil.Process(self._pid).cpu_times()
            return float(times.user + times.system)
        return 0.0
