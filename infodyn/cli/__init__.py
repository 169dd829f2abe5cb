"""The `infodyn` command. Start at `main`, and at the table of commands in `parser`.

They are in `circuit`, `optima`, `traces` and `dashboard`, and raise `InfodynError` on bad input.
"""

import codecs
import io
import os
import sys
import unicodedata
from collections.abc import Sequence
from typing import TYPE_CHECKING

from infodyn.circuit.errors import InfodynError
from infodyn.interrupts import ctrl_c_deferred

if TYPE_CHECKING:
    from flask import Flask

SYSTEM_ERROR, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 1, 2, 130, 141

_SPELLED = {"τ": "tau", "λ": "lambda", "μ": "mu", "−": "-", "→": "->", "\N{COMBINING TILDE}": "~"}


def main(argv: Sequence[str] | None = None, server: "Flask | None" = None) -> int:
    """Run one command and return its exit status.

    A script that has built its own `server` passes it, and `serve` then runs that one.
    """
    _tolerate_any_encoding()
    try:
        try:
            with ctrl_c_deferred():
                from infodyn.cli.parser import dispatch
            dispatch(list(sys.argv[1:] if argv is None else argv), server)
        finally:
            sys.stdout.flush()
    except InfodynError as error:
        _print_error(error)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _discard_unwritten_output()
        return PIPE_CLOSED
    except OSError as error:
        _discard_unwritten_output()
        _print_error(error)
        return SYSTEM_ERROR
    return 0


def _tolerate_any_encoding() -> None:
    """Spell out in ASCII whatever the console cannot show."""
    codecs.register_error("infodyn.spell", _spell_in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="infodyn.spell")


def _print_error(error: Exception) -> None:
    """Print an error on one line, even if it quotes an argument with line breaks."""
    print("infodyn:", *str(error).split(), file=sys.stderr)


def _discard_unwritten_output() -> None:
    """Keep Python from failing once more when it flushes the output at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _spell_in_ascii(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    letters = unicodedata.normalize("NFKD", error.object[error.start : error.end])
    return "".join(c if c.isascii() else _SPELLED.get(c, "?") for c in letters), error.end
