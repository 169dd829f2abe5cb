"""The `infodyn` command: it runs a module of `infodyn.commands`, and sets the exit status."""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from infodyn.circuit.errors import InfodynError
from infodyn.commands import console
from infodyn.interrupts import ctrl_c_deferred

if TYPE_CHECKING:
    from flask import Flask

SYSTEM_ERROR, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 1, 2, 130, 141


def main(argv: Sequence[str] | None = None, server: "Flask | None" = None) -> int:
    """Run one command and return its exit status.

    A script that has built its own `server` passes it, and `serve` then runs that one.
    """
    console.tolerate_any_encoding()
    try:
        try:
            with ctrl_c_deferred():
                from infodyn.commands.dispatch import run
            run(list(sys.argv[1:] if argv is None else argv), server)
        finally:
            sys.stdout.flush()
    except InfodynError as error:
        console.print_error(error)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        console.discard_unwritten_output()
        return PIPE_CLOSED
    except OSError as error:
        console.discard_unwritten_output()
        console.print_error(error)
        return SYSTEM_ERROR
    return 0
