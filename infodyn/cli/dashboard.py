"""`infodyn serve` and `export`. They import Dash late, so that other commands start quickly."""

import math
import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_number
from infodyn.circuit.validation import as_number, brief
from infodyn.traces.data import format_count


def add_serve_arguments(parser: ArgumentParser) -> None:
    """Add the arguments of `infodyn serve`."""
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


def run_serve(arguments: Namespace) -> None:
    """Run `infodyn serve`."""
    port = _parse_integer("port", arguments.port, 0, 65535)
    workers = _parse_integer("workers", arguments.workers, 1, math.inf)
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


def _parse_integer(field: str, text: str | None, low: float, high: float) -> int | None:
    if text is None:
        return None
    if not text.strip().removeprefix("-").isdecimal():
        raise InputError(field, f"{field} must be a whole number, not {brief(text)}.")
    return int(as_number(field, parse_number(field, text), low, high))


def add_export_arguments(parser: ArgumentParser) -> None:
    """Add the arguments of `infodyn export`."""
    parser.add_argument("file", metavar="FILE.html", help="the file to write, or to replace")
    parser.add_argument(
        "--lessons",
        metavar="FOLDER",
        help="your own lessons, to add to it (default: INFODYN_LESSONS_DIR)",
    )


def run_export(arguments: Namespace) -> None:
    """Run `infodyn export`."""
    target = _check_target(Path(arguments.file))
    folder = arguments.lessons or os.environ.get("INFODYN_LESSONS_DIR")
    # Imported late, so that the other commands do not wait for Dash.
    from infodyn.dashboard.standalone import export_page

    # Path's own expanduser raises for an unknown user.
    lessons_dir = Path(os.path.expanduser(folder)) if folder else None  # noqa: PTH111
    page, own_lessons = export_page(lessons_dir)
    size = _write_atomically(target, page.encode())
    lessons = f", with {format_count(own_lessons, 'lesson')} of your own" if own_lessons else ""
    print(f"Wrote {target} ({size / 1e6:.1f} MB){lessons}. Open it in a browser.")


def _check_target(target: Path) -> Path:
    if target.suffix.lower() not in (".html", ".htm"):
        cause = "its name must end in .html, or a browser will not open it"
    elif target.is_dir():
        cause = "it is a folder"
    elif not target.parent.is_dir():
        cause = f"the folder {target.parent} does not exist"
    else:
        return target
    raise InputError("file", f"Cannot write {target}: {cause}.")


def _write_atomically(target: Path, content: bytes) -> int:
    """Write beside the target first, so that a full disk leaves an earlier file whole."""
    target = target.resolve()
    unfinished = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        size = unfinished.write_bytes(content)
        unfinished.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(target)) from None
    finally:
        if unfinished.exists():
            unfinished.unlink()
    return size
