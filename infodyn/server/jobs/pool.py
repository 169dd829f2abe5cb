"""The pool of job processes, and the supervisor that enforces CPU time limits and cancellation."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, Literal

import psutil

from infodyn.server.clients import Clients
from infodyn.server.errors import ClientDisconnectedError, JobCrashError, UnavailableError
from infodyn.server.jobs import worker
from infodyn.server.jobs.worker import STOP_SIGNAL

_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Python gives little memory back. An idle job process that holds more than the first amount is
# ended after a while, and one that holds more than the second at once.
_MAX_IDLE_BYTES, _MAX_RETAINED_BYTES, _IDLE_SECONDS = 110_000_000, 250_000_000, 60
_STARVED_MESSAGE = "The server's machine is too busy to finish this in time. Try again."

StopReason = Literal["left", "too long", "starved"]

_POLL_SECONDS = 0.03
# A job that is asked to stop may take this long to reach a checkpoint. Killing it at once would
# cost the next job the start of a new process.
_GRACE_CPU_SECONDS, _GRACE_SECONDS = 0.15, 2


class ProcessPool:
    """A pool of job processes, started on demand, with `seconds` of CPU time per job."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        # Each with the timer that ends it, which runs only for a large one.
        self._idle: dict[subprocess.Popen[bytes], threading.Timer] = {}

    def run(
        self, job: str, arguments: list[Any], clients: Clients, deadline: float
    ) -> dict[str, Any]:
        """Return the result of `worker.run_job`, or raise if the job was stopped or crashed."""
        problem = json.dumps([job, arguments])
        answer = self._ask(problem, clients, deadline)
        is_on_upload = job in worker.JOBS_ON_UPLOADS
        if "crash" in answer:
            subject = f"job to {job} a table" if is_on_upload else f"search for {problem}"
            raise JobCrashError(f"The {subject} crashed: {answer['crash']}")
        if "stopped" not in answer:
            return answer
        limit = f"this server's limit of {self._seconds:g} s of processor time"
        too_long = f"The search did not finish within {limit}."
        if is_on_upload:
            remedy = "The command line has no limit: infodyn fit FILE."
            too_long = f"This table needs more than {limit}. {remedy}"
        raise {
            "left": ClientDisconnectedError(),
            "too long": UnavailableError(too_long),
            "starved": UnavailableError(_STARVED_MESSAGE, 5),
        }.get(answer["stopped"], UnavailableError("The search was interrupted. Ask again.", 1))

    def _ask(self, problem: str, clients: Clients, deadline: float) -> dict[str, Any]:
        """Return a job process's answer; if it gives none, why it was stopped or how it crashed."""
        process, line = self._take(), b""
        assert process.stdin is not None
        assert process.stdout is not None
        supervisor = Supervisor(process, self._seconds, deadline, clients)
        supervisor.start()
        try:
            process.stdin.write(problem.encode() + b"\n")
            process.stdin.flush()
            while "answer" not in (message := json.loads(line := process.stdout.readline())):
                if "pid" in message:
                    supervisor.start_cpu_clock(message["pid"])
                else:
                    clients.report_progress(message)
        except (OSError, ValueError):
            supervisor.finish()
            _kill(process)
            if line.endswith(b"\n"):
                return {"crash": f"its process wrote {line[:200]!r}"}
            if supervisor.reason or _was_killed(process.returncode):
                return {"stopped": supervisor.reason}
            return {"crash": f"its process ended with status {process.returncode}"}
        supervisor.finish()
        if supervisor.has_killed or message["bytes"] > _MAX_RETAINED_BYTES:
            _kill(process)
        else:
            self._keep(process, is_large=message["bytes"] > _MAX_IDLE_BYTES)
        return dict(message["answer"] or {"stopped": supervisor.reason})

    def _keep(self, process: "subprocess.Popen[bytes]", is_large: bool) -> None:
        def end_if_idle() -> None:
            with suppress(KeyError):
                del self._idle[process]
                _kill(process)

        timer = threading.Timer(_IDLE_SECONDS, end_if_idle)
        timer.daemon = True
        self._idle[process] = timer
        if is_large:
            timer.start()

    def _take(self) -> "subprocess.Popen[bytes]":
        with suppress(KeyError):
            while True:
                process, timer = self._idle.popitem()
                timer.cancel()
                if process.poll() is None:
                    return process
                _kill(process)
        # The worker's own path, in its order, so that the job process imports the very same
        # modules.
        path = os.pathsep.join(str(Path(folder).absolute()) for folder in sys.path)
        env = {**os.environ, **_ONE_THREAD, "PYTHONPATH": path}
        command = [sys.executable, "-P", "-m", worker.__name__]
        with _block_stop_signals():
            return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env)


@contextmanager
def _block_stop_signals() -> Iterator[None]:
    # A job process inherits this, which shields it until it can ignore the signals itself.
    with ExitStack() as undo:
        if sys.platform != "win32":
            before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
            undo.callback(signal.pthread_sigmask, signal.SIG_SETMASK, before)
        yield


def _was_killed(status: int) -> bool:
    """Return whether a process was killed from outside, and not by a fault of its own."""
    if sys.platform == "win32":
        return status < 0xC0000000  # Windows reports a fault by a status from here up.
    return -status in (signal.SIGKILL, signal.SIGHUP)


def _kill(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with suppress(OSError):
        process.communicate()


class Supervisor(threading.Thread):
    """A thread that stops a job at its time limits, or when its clients have disconnected.

    `seconds` limits CPU time, and `deadline` is by `time.monotonic`.
    """

    def __init__(
        self, process: "subprocess.Popen[bytes]", seconds: float, deadline: float, clients: Clients
    ) -> None:
        super().__init__(daemon=True)
        self.reason: StopReason | None = None
        self.has_killed = False
        self._process, self._clients = process, clients
        self._seconds, self._deadline = seconds, deadline - _GRACE_SECONDS
        self._pid, self._cpu_seconds_at_start = process.pid, float("inf")
        self._is_over = threading.Event()

    def start_cpu_clock(self, pid: int) -> None:
        """Count CPU time from now. On Windows, `pid` may be a child of the process."""
        self._pid = pid
        self._cpu_seconds_at_start = self._cpu_seconds()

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

    def _reason_to_stop(self) -> StopReason | None:
        if self._clients.are_disconnected():
            return "left"
        if self._cpu_seconds() - self._cpu_seconds_at_start > self._seconds:
            return "too long"
        return "starved" if time.monotonic() > self._deadline else None

    def _stop(self) -> None:
        most_used = self._cpu_seconds() + _GRACE_CPU_SECONDS
        latest = time.monotonic() + _GRACE_SECONDS
        if STOP_SIGNAL is not None:
            self._process.send_signal(STOP_SIGNAL)
        while not self._is_over.wait(_POLL_SECONDS):
            if self._cpu_seconds() > most_used or time.monotonic() > latest:
                self.has_killed = True
                self._process.kill()
                return

    def _cpu_seconds(self) -> float:
        with suppress(psutil.Error):
            times = psutil.Process(self._pid).cpu_times()
            return float(times.user + times.system)
        return 0.0
