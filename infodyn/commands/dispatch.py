"""Pick the module that a command line names, and run it."""

from argparse import Namespace
from typing import TYPE_CHECKING

from infodyn import __version__
from infodyn.commands import evaluate, export, fit, hull, measure, optimize, serve, verify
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


def run(words: list[str], server: "Flask | None") -> None:
    """With no command among `words`, serve."""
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
