"""The program that a worker starts to search for it: a JSON job a line in, an answer out.

In a process of its own and at low priority, a search never holds up a page, and can be ended.
It exits when its input closes, so it outlives its worker by one search at most.
"""

import json
import os
import signal
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.optima.constraints import Constraints
from infodyn.optima.hulls.drafts import draft
from infodyn.optima.optimization import solve

JOBS_ON_UPLOADS = ("read", "measure", "fit", "example")


def answer(job: str, arguments: list[Any], seconds: float) -> dict[str, Any]:
    """Return the job's result, the refusal, word that time ran out, or the traceback of a crash."""
    try:
        return {job: _JOBS[job](*arguments, time.monotonic() + seconds)}
    except InputError as error:
        return {"refusal": [error.field, error.message]}
    except TimeoutError:
        return {"timeout": True}
    except Exception as error:
        if job in JOBS_ON_UPLOADS:  # The error's message may quote the data.
            return {
                "crash": "".join([*traceback.format_tb(error.__traceback__), type(error).__name__])
            }
        return {"crash": traceback.format_exc()}


def _optimum(model: str, tau: float, constraints: object, deadline: float) -> dict[str, Any]:
    return solve(model, tau, Constraints.from_dict(constraints), deadline).to_dict()


def _drafts(problems: list[Any], at_hand: list[list[float]], deadline: float) -> list[Any]:
    requests = [(model, tau, Constraints.from_dict(demands)) for model, tau, demands in problems]
    drafts = draft(requests, np.reshape(at_hand, (-1, 8)), deadline)
    return [found and found.to_dict() for found in drafts]


def _on_upload(job: str, *arguments: Any) -> object:
    from infodyn.server.solving import data_jobs  # Slow to import, and searches do not need it.

    jobs: dict[str, Callable[..., object]] = {
        "read": data_jobs.read_job,
        "measure": data_jobs.measure_job,
        "fit": data_jobs.fit_job,
        "example": data_jobs.example_job,
    }
    return jobs[job](*arguments)


_JOBS: dict[str, Callable[..., object]] = {
    "optimum": _optimum,
    "drafts": _drafts,
    **{job: partial(_on_upload, job) for job in JOBS_ON_UPLOADS},
}


def main() -> None:
    """Answer until the input closes."""
    # A signal to the whole group must leave the search that the worker is waiting for.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.SIG_IGN)
    if sys.platform != "win32":
        os.nice(5)  # Any lower, and other work on the machine could starve it into its time limit.
    # Unbuffered, so that nothing is left to write at exit if the worker has died.
    with suppress(BrokenPipeError):
        for line in sys.stdin:
            unwritten = memoryview(json.dumps(answer(*json.loads(line))).encode() + b"\n")
            while unwritten:
                unwritten = unwritten[os.write(sys.stdout.fileno(), unwritten) :]
            del line, unwritten  # An upload must not wait here for the next job.


if __name__ == "__main__":
    main()
