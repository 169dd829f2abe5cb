"""A worker's searcher processes, started when first needed and then kept."""

import json
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from infodyn.server.solving import searcher
from infodyn.server.solving.clients import Clients
from infodyn.server.solving.errors import ClientLeftError, SearchCrashError, UnavailableError
from infodyn.server.solving.supervisor import Supervisor

_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Python gives little memory back. An idle searcher that holds more than the first amount is ended
# after a while, and one that holds more than the second at once.
_BYTES_KEPT, _BYTES_KEPT_A_WHILE, _IDLE_SECONDS = 110_000_000, 250_000_000, 60
_STARVED = "The server's machine is too busy to finish this in time. Try again."


class Pool:
    """Runs jobs for up to `seconds` of processor time each; the caller bounds how many at once."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        # Each with the timer that ends it, which runs only for a large one.
        self._idle: dict[subprocess.Popen[bytes], threading.Timer] = {}

    def run(
        self, job: str, arguments: list[Any], clients: Clients, deadline: float
    ) -> dict[str, Any]:
        """Return what `searcher.answer` gives, unless the job was stopped or crashed."""
        problem = json.dumps([job, arguments])
        answer = self._ask(problem, clients, deadline)
        is_on_upload = job in searcher.JOBS_ON_UPLOADS
        if "crash" in answer:
            subject = f"job to {job} a table" if is_on_upload else f"search for {problem}"
            raise SearchCrashError(f"The {subject} crashed: {answer['crash']}")
        if "stopped" not in answer:
            return answer
        limit = f"this server's limit of {self._seconds:g} s of processor time"
        too_long = f"The search did not finish within {limit}."
        if is_on_upload:
            remedy = "The command line has no limit: infodyn fit FILE."
            too_long = f"This table needs more than {limit}. {remedy}"
        raise {
            "left": ClientLeftError(),
            "too long": UnavailableError(too_long),
            "starved": UnavailableError(_STARVED, 5),
        }.get(answer["stopped"], UnavailableError("The search was interrupted. Ask again.", 1))

    def _ask(self, problem: str, clients: Clients, deadline: float) -> dict[str, Any]:
        """Return a searcher's answer; if it gives none, why it was stopped or how it crashed."""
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
                    supervisor.count_from_now(message["pid"])
                else:
                    clients.tell(message)
        except (OSError, ValueError):
            supervisor.finish()
            _end(process)
            if line.endswith(b"\n"):
                return {"crash": f"its process wrote {line[:200]!r}"}
            if supervisor.reason or _was_killed(process.returncode):
                return {"stopped": supervisor.reason}
            return {"crash": f"its process ended with status {process.returncode}"}
        supervisor.finish()
        if supervisor.has_killed or message["bytes"] > _BYTES_KEPT_A_WHILE:
            _end(process)
        else:
            self._keep(process, is_large=message["bytes"] > _BYTES_KEPT)
        return dict(message["answer"] or {"stopped": supervisor.reason})

    def _keep(self, process: "subprocess.Popen[bytes]", is_large: bool) -> None:
        def end_if_idle() -> None:
            with suppress(KeyError):
                del self._idle[process]
                _end(process)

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
                _end(process)
        # The worker's own path, in its order, so that the searcher imports the very same modules.
        path = os.pathsep.join(str(Path(folder).absolute()) for folder in sys.path)
        env = {**os.environ, **_ONE_THREAD, "PYTHONPATH": path}
        command = [sys.executable, "-P", "-m", searcher.__name__]
        with _stop_signals_blocked():
            return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env)


@contextmanager
def _stop_signals_blocked() -> Iterator[None]:
    """A searcher inherits this, which shields it until it can ignore the signals itself."""
    with ExitStack() as undo:
        if sys.platform != "win32":
            before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
            undo.callback(signal.pthread_sigmask, signal.SIG_SETMASK, before)
        yield


def _was_killed(status: int) -> bool:
    """Tell an end that came from outside from the process's own fault, such as a segfault."""
    if sys.platform == "win32":
        return status < 0xC0000000  # Windows reports a fault by a status from here up.
    return -status in (signal.SIGKILL, signal.SIGHUP)


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with suppress(OSError):
        process.communicate()
