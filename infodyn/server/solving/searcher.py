"""The program that a worker starts to do its jobs: a line of JSON in, and several out.

It writes its `pid` when a job begins, then any progress, and last the `answer` with the `bytes` of
memory that it holds. In a process of its own, a job does not hold up the worker, and can be ended.
It exits when its input closes, so it outlives its worker by one job at most.
"""

import json
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import psutil

from infodyn.circuit.checkpoints import observed_by
from infodyn.circuit.errors import InputError
from infodyn.optima.constraints import Constraints
from infodyn.optima.drafts import draft
from infodyn.optima.optimization import solve

JOBS_ON_UPLOADS = ("read", "measure", "fit", "example")
# It ends the job at its next checkpoint. Windows has no such signal.
STOP_SIGNAL: int | None = getattr(signal, "SIGUSR1", None)


class _StoppedError(BaseException):
    """Like KeyboardInterrupt, it must pass any handler of ordinary errors."""


def answer(job: str, arguments: list[Any]) -> dict[str, Any]:
    """Return the job's result, the refusal, or the traceback of a crash."""
    try:
        return {job: _function(job)(*arguments)}
    except InputError as error:
        return {"refusal": [error.field, error.message]}
    except Exception as error:
        if job in JOBS_ON_UPLOADS:  # The error's message may quote the data.
            return {
                "crash": "".join([*traceback.format_tb(error.__traceback__), type(error).__name__])
            }
        return {"crash": traceback.format_exc()}


def _function(job: str) -> Callable[..., object]:
    functions: dict[str, Callable[..., object]] = {"optimum": _optimum, "drafts": _drafts}
    if job in JOBS_ON_UPLOADS:
        from infodyn.dashboard.data import jobs  # Slow to import, and searches do not need it.

        functions = {
            "read": jobs.read_job,
            "measure": jobs.measure_job,
            "fit": jobs.fit_job,
            "example": jobs.example_job,
        }
    return functions[job]


def _optimum(model: str, tau: float, constraints: object) -> dict[str, Any]:
    return solve(model, tau, Constraints.from_dict(constraints)).to_dict()


def _drafts(problems: list[Any], initial_circuits: list[list[float]]) -> list[Any]:
    requests = [(model, tau, Constraints.from_dict(demands)) for model, tau, demands in problems]
    return [
        found and found.to_dict()
        for found in draft(requests, np.reshape(initial_circuits, (-1, 8)))
    ]


def _write(message: dict[str, Any]) -> None:
    """Unbuffered, so that nothing is left to write at exit if the worker has died."""
    unwritten = memoryview(json.dumps(message).encode() + b"\n")
    while unwritten:
        unwritten = unwritten[os.write(sys.stdout.fileno(), unwritten) :]


def _do(job: str, arguments: list[Any], stop: threading.Event) -> None:
    def observe(stage: str, done: float) -> None:
        if stop.is_set():
            raise _StoppedError
        if stage:
            _write({"stage": stage, "done": done})

    _function(job)  # Its imports do not count towards the job's time.
    _write({"pid": os.getpid()})
    found = None
    with suppress(_StoppedError), observed_by(observe):
        found = answer(job, arguments)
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
            _do(job, arguments, stop)
            del line, arguments  # An upload must not wait here for the next job.


if __name__ == "__main__":
    main()
