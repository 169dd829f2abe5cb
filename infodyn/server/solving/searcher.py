"""The program that a worker starts to search for it: a JSON problem a line in, an answer out.

In a process of its own and at low priority, a search never holds up a page, and can be ended.
It exits when its input closes, so it outlives its worker by one search at most.
"""

import json
import os
import signal
import sys
import time
import traceback
from contextlib import suppress
from typing import Any

from infodyn.circuit.errors import InputError
from infodyn.optima.constraints import Constraints
from infodyn.optima.optimization import solve
from infodyn.optima.search.problem import SearchTimeoutError


def answer(model: str, tau: float, constraints: dict[str, Any], seconds: float) -> dict[str, Any]:
    """Return the optimum, the refusal, word that time ran out, or the traceback of a crash."""
    try:
        found = solve(model, tau, Constraints.from_dict(constraints), time.monotonic() + seconds)
        return {"optimum": found.to_dict()}
    except InputError as error:
        return {"refusal": [error.field, error.message]}
    except SearchTimeoutError:
        return {"timeout": True}
    except Exception:
        return {"crash": traceback.format_exc()}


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
            os.write(sys.stdout.fileno(), json.dumps(answer(*json.loads(line))).encode() + b"\n")


if __name__ == "__main__":
    main()
