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

import infodyn
from infodyn.server.solving import searcher
from infodyn.server.solving.errors import UnavailableError

# A searcher keeps its own time limit. This much later, start-up included, it is killed.
GRACE_SECONDS = 10
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Pool:
    """Runs searches; the caller bounds how many at a time."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._idle: list[subprocess.Popen[bytes]] = []

    def search(self, model: str, tau: float, constraints: dict[str, Any]) -> dict[str, Any]:
        """Return what `searcher.answer` gives, unless that is a timeout."""
        process = self._take()
        assert process.stdin is not None
        assert process.stdout is not None
        watchdog = threading.Timer(self._seconds + GRACE_SECONDS, process.kill)
        watchdog.start()
        try:
            process.stdin.write(
                json.dumps([model, tau, constraints, self._seconds]).encode() + b"\n"
            )
            process.stdin.flush()
            answer: dict[str, Any] = json.loads(process.stdout.readline())
        except (OSError, ValueError):
            _end(process)
            raise UnavailableError("The search was interrupted. Ask again.", 1) from None
        finally:
            watchdog.cancel()
        self._idle.append(process)
        if "timeout" in answer:
            raise UnavailableError(
                f"The search did not finish within this server's limit of {self._seconds:g} s."
            )
        return answer

    def _take(self) -> "subprocess.Popen[bytes]":
        with suppress(IndexError):
            while (process := self._idle.pop()).poll() is not None:
                _end(process)
            return process
        # The searcher must import this very copy of the package, whatever the working folder.
        paths = [str(Path(infodyn.__file__).parents[1]), os.environ.get("PYTHONPATH", "")]
        env = {**os.environ, **_ONE_THREAD, "PYTHONPATH": os.pathsep.join(filter(None, paths))}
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


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with suppress(OSError):
        process.communicate()
