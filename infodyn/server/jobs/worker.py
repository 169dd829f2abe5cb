"""The job process. It reads one line of JSON per job on standard input, and writes several.

It writes its `pid` when a job begins, then any progress, and last the `answer` with the `bytes` of
memory that it holds. In a process of its own, a job does not block the server, and can be killed.
It exits when its input closes, so it outlives its server worker by one job at most.
"""

import json
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import Any

import numpy as np
import psutil

from infodyn.circuit.checkpoints import observed_by
from infodyn.circuit.errors import InputError
from infodyn.optima.constraints import Constraints
from infodyn.optima.drafts import draft
from infodyn.optima.optimization import solve
from infodyn.tables.limits import (
    too_large_error,
)

JOBS_ON_UPLOADS = ("read", "measure", "fit", "example")
# It ends the job at its next checkpoint. Windows has no such signal.
STOP_SIGNAL: int | None = getattr(signal, "SIGUSR1", None)

# How much a job may add to its process's address space, whatever a file declares.
_MAX_JOB_BYTES = 2_000_000_000


class _StoppedError(BaseException):
    """Cancels a job. Like KeyboardInterrupt, it must pass handlers of ordinary errors."""


def run_job(job: str, arguments: list[Any]) -> dict[str, Any]:
    """Return the job's result, the error, or the traceback of a crash."""
    try:
        function = _job_function(job)
        with _memory_limit() if job in JOBS_ON_UPLOADS else nullcontext():
            return {job: function(*arguments)}
    except InputError as error:
        return {"refusal": [error.field, error.message]}
    except Exception as error:
        if job in JOBS_ON_UPLOADS:  # The error's message may quote the data.
            return {
                "crash": "".join([*traceback.format_tb(error.__traceback__), type(error).__name__])
            }
        return {"crash": traceback.format_exc()}


def _job_function(job: str) -> Callable[..., object]:
    functions: dict[str, Callable[..., object]] = {"optimum": _optimum_job, "drafts": _drafts_job}
    if job in JOBS_ON_UPLOADS:
        from infodyn.dashboard.data import jobs  # Slow to import, and searches do not need it.

        functions = {
            "read": jobs.read_job,
            "measure": jobs.measure_job,
            "fit": jobs.fit_job,
            "example": jobs.example_job,
        }
    return functions[job]


def _optimum_job(model: str, tau: float, constraints: object) -> dict[str, Any]:
    return solve(model, tau, Constraints.from_dict(constraints)).to_dict()


def _drafts_job(problems: list[Any], initial_circuits: list[list[float]]) -> list[Any]:
    requests = [(model, tau, Constraints.from_dict(demands)) for model, tau, demands in problems]
    return [
        found and found.to_dict()
        for found in draft(requests, np.reshape(initial_circuits, (-1, 8)))
    ]


def _write(message: dict[str, Any]) -> None:
    # Unbuffered, so that nothing is left to write at exit if the worker has died.
    unwritten = memoryview(json.dumps(message).encode() + b"\n")
    while unwritten:
        unwritten = unwritten[os.write(sys.stdout.fileno(), unwritten) :]


def _serve_job(job: str, arguments: list[Any], stop: threading.Event) -> None:
    def observe(stage: str, done: float) -> None:
        if stop.is_set():
            raise _StoppedError
        if stage:
            _write({"stage": stage, "done": done})

    _job_function(job)  # Its imports do not count towards the job's time.
    _write({"pid": os.getpid()})
    found = None
    with suppress(_StoppedError), observed_by(observe):
        found = run_job(job, arguments)
    _write({"answer": found, "bytes": psutil.Process().memory_info().rss})


def main() -> None:
    """Answer until the input closes."""
    # A signal to the whole group must leave the job that the worker is waiting for.
    for ignored in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ignored, signal.SIG_IGN)
    stop = threading.Event()
    if STOP_SIGNAL is not None:
        signal.signal(STOP_SIGNAL, lambda *_: stop.set())
    with suppress(BrokenPipeError):
        for line in sys.stdin:
            stop = threading.Event()
            job, arguments = json.loads(line)
            _serve_job(job, arguments, stop)
            del line, arguments  # An upload must not wait here for the next job.


@contextmanager
def _memory_limit() -> Iterator[None]:
    """Limit the address space inside the block, where the system allows that."""
    # Where the system has such limits.
    process, before = psutil.Process(), None
    with suppress(AttributeError, OSError, ValueError):
        before = process.rlimit(psutil.RLIMIT_AS)
        process.rlimit(psutil.RLIMIT_AS, (process.memory_info().vms + _MAX_JOB_BYTES, before[1]))
    try:
        yield
    except MemoryError:
        raise too_large_error(f"needs over {_MAX_JOB_BYTES / 1e9:g} GB of memory") from None
    finally:
        if before is not None:
            process.rlimit(psutil.RLIMIT_AS, before)


if __name__ == "__main__":
    main()
