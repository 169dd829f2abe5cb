"""`infodyn serve`: the dashboard."""

import math
from argparse import ArgumentParser, Namespace

from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_number
from infodyn.circuit.validation import as_number, brief

SUMMARY = "start the dashboard and open it in a browser"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--host", help="address to listen on (default: this computer only)")
    parser.add_argument("--port", help="port to listen on")
    parser.add_argument("--workers", help="number of server workers")
    parser.add_argument(
        "--no-browser",
        dest="open_browser",
        action="store_false",
        help="do not open a browser",
    )
    parser.add_argument(
        "--reload",
        action="store_true",
        help="restart when the source or a lesson file changes",
    )


def run(arguments: Namespace) -> None:
    port = _whole_number("port", arguments.port, 0, 65535)
    workers = _whole_number("workers", arguments.workers, 1, math.inf)
    # Imported late, so that the other commands do not wait for Dash.
    from infodyn.server.run import serve

    serve(
        host=arguments.host,
        port=port,
        workers=workers,
        open_browser=arguments.open_browser,
        reload=arguments.reload,
        server=arguments.server,
    )


def _whole_number(field: str, text: str | None, low: float, high: float) -> int | None:
    if text is None:
        return None
    if not text.strip().removeprefix("-").isdecimal():
        raise InputError(field, f"{field} must be a whole number, not {brief(text)}.")
    return int(as_number(field, parse_number(field, text), low, high))
