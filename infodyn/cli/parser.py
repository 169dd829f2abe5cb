"""The argument parser, and the table of commands."""

import argparse
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

from infodyn import __version__
from infodyn.circuit.errors import InputError
from infodyn.cli import circuit, dashboard, optima, output, traces

if TYPE_CHECKING:
    from flask import Flask


class Command(NamedTuple):
    """A subcommand: its line in the help, and the functions that define and run it."""

    summary: str
    add_arguments: Callable[[argparse.ArgumentParser], None]
    run: Callable[[argparse.Namespace], None]


COMMANDS = {
    "serve": Command(
        "start the dashboard and open it in a browser",
        dashboard.add_serve_arguments,
        dashboard.run_serve,
    ),
    "export": Command(
        "write the dashboard as one HTML file that needs no server",
        dashboard.add_export_arguments,
        dashboard.run_export,
    ),
    "evaluate": Command(
        "print the information, spectrum and stationary state of one circuit",
        circuit.add_evaluate_arguments,
        circuit.run_evaluate,
    ),
    "optimize": Command(
        "search for the most informative circuit of a model at one delay",
        optima.add_optimize_arguments,
        optima.run_optimize,
    ),
    "hull": Command(
        "print the best circuit of a model at each of many delays",
        optima.add_hull_arguments,
        optima.run_hull,
    ),
    "measure": Command(
        "tell whether two measured channels move together, with which sign and delay",
        traces.add_measure_arguments,
        traces.run_measure,
    ),
    "fit": Command(
        "fit the eight rates to measured traces, and check the model",
        traces.add_fit_arguments,
        traces.run_fit,
    ),
    "verify": Command(
        "recompute the claims of the paper, and say where each holds",
        output.add_format_flags,
        optima.run_verify,
    ),
}


def dispatch(words: list[str], server: "Flask | None") -> None:
    """Parse a command line and run its command. The default command is `serve`."""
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
        summary = command.summary
        command.add_arguments(choices.add_parser(name, help=summary, description=summary))
    arguments = parser.parse_args(words, argparse.Namespace(server=server))
    COMMANDS[arguments.command].run(arguments)


class Parser(argparse.ArgumentParser):
    """A parser that raises on bad input, so that it is reported like any other error."""

    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(allow_abbrev=False, **options)
        # Take -1e-3 and -1/4 for values, so that the error is about their range.
        self._negative_number_matcher = re.compile(r"-[.,]?\d")

    def error(self, message: str) -> NoReturn:
        raise InputError("arguments", f"{message}. See `{self.prog} --help`.")
