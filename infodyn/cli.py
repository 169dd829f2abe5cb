"""The `infodyn` command: it picks a module of `infodyn.commands`, and sets the exit status."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from typing import TYPE_CHECKING

from infodyn import __version__
from infodyn.circuit.errors import InfodynError
from infodyn.commands import console, evaluate, export, fit, hull, measure, optimize, serve, verify
from infodyn.commands.arguments import Parser

if TYPE_CHECKING:
    from flask import Flask

COMMANDS = {
    "serve": serve,
    "export": export,
    "evaluate": evaluate,
    "optimize": optimize,
    "hull": hull,
    "measure": measure,
    "fit": fit,
    "verify": verify,
}

SYSTEM_ERROR, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 1, 2, 130, 141


def main(argv: Sequence[str] | None = None, server: "Flask | None" = None) -> int:
    """Run one command and return its exit status.

    A script that has built its own `server` passes it, and `serve` then runs that one.
    """
    console.tolerate_any_encoding()
    try:
        try:
            _run(list(sys.argv[1:] if argv is None else argv), server)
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


def _run(words: list[str], server: "Flask | None") -> None:
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    parser = Parser(
        prog="infodyn",
        description="How much a two-gene circuit's delayed output tells about its earlier input.",
        epilog="With no command, infodyn serves the dashboard.",
    )
    parser.add_argument("--version", action="version", version=f"infodyn {__version__}")
    choices = parser.add_subparsers(dest="command", required=True, title="commands")
    for name, command in COMMANDS.items():
        summary = command.SUMMARY
        command.add_arguments(choices.add_parser(name, help=summary, description=summary))
    arguments = parser.parse_args(words, Namespace(server=server))
    COMMANDS[arguments.command].run(arguments)
