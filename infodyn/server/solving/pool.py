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
from infodyn.server.solving.errors import SearchCrashError, UnavailableError

# A searcher keeps its own time limit. This much later, start-up included, it is killed.
GRACE_SECONDS = 10
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Pool:
    """Runs searches; the caller bounds how many at a time."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._idle: list[subprocess.Popen[bytes]] = []

    def search(self, job: str, arguments: list[Any]) -> dict[str, Any]:
        """Return what `searcher.answer` gives, unless that is a timeout or a crash."""
        problem = json.dumps([job, arguments, self._seconds])
        answer = self._ask(problem)
        is_on_upload = job in searcher.JOBS_ON_UPLOADS
        if "crash" in answer:
            subject = f"job to {job} a table" if is_on_upload else f"search for {problem}"
            raise SearchCrashError(f"The {subject} crashed: {answer['crash']}")
        if "timeout" in answer and is_on_upload:
            raise UnavailableError(
                f"This table needs more than this server's limit of {self._seconds:g} s. "
                "The command line has no limit: infodyn fit FILE."
            )
        if "timeout" in answer:
            raise UnavailableError(
                f"The search did not finish within this server's limit of {self._seconds:g} s."
            )
        return answer

    def _ask(self, problem: str) -> dict[str, Any]:
        """Return a searcher's answer; if it gives none, the timeout or the crash that it met."""
        process, line = self._take(), b""
        assert process.stdin is not None
        assert process.stdout is not None
        overdue = threading.Event()

        def kill_overdue() -> None:
            overdue.set()
            process.kill()

        watchdog = threading.Timer(self._seconds + GRACE_SECONDS, kill_overdue)
        watchdog.start()
        try:
            process.stdin.write(problem.encode() + b"\n")
            process.stdin.flush()
            answer: dict[str, Any] = json.loads(line := process.stdout.readline())
        except (OSError, ValueError):
            _end(process)
            if line.endswith(b"\n"):
                return {"crash": f"its process wrote {line[:200]!r}"}
            if overdue.is_set():
                return {"timeout": True}
            if not _was_killed(process.returncode):
                return {"crash": f"its process ended with status {process.returncode}"}
            raise UnavailableError("The search was interrupted. Ask again.", 1) from None
        finally:
            watchdog.cancel()
        self._idle.append(process)
        return answer

    def _take(self) -> "subprocess.Popen[bytes]":
        with suppress(IndexError):
            while (process := self._idle.pop()).poll() is not None:
                _end(process)
            return process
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
