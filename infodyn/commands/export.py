"""`infodyn export`: the dashboard as one file."""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from infodyn.circuit.errors import InputError
from infodyn.traces.data import format_count

SUMMARY = "write the dashboard as one HTML file that needs no server"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE.html", help="the file to write, or to replace")
    parser.add_argument(
        "--lessons",
        metavar="FOLDER",
        help="your own lessons, to add to it (default: INFODYN_LESSONS_DIR)",
    )


def run(arguments: Namespace) -> None:
    target = _checked_target(Path(arguments.file))
    folder = arguments.lessons or os.environ.get("INFODYN_LESSONS_DIR")
    # Imported late, so that the other commands do not wait for Dash.
    from infodyn.standalone.page import exported_page

    # Path's own expanduser raises for an unknown user.
    lessons_dir = Path(os.path.expanduser(folder)) if folder else None  # noqa: PTH111
    page, own_lessons = exported_page(lessons_dir)
    size = _replace(target, page.encode())
    lessons = f", with {format_count(own_lessons, 'lesson')} of your own" if own_lessons else ""
    print(f"Wrote {target} ({size / 1e6:.1f} MB){lessons}. Open it in a browser.")


def _checked_target(target: Path) -> Path:
    if target.suffix.lower() not in (".html", ".htm"):
        cause = "its name must end in .html, or a browser will not open it"
    elif target.is_dir():
        cause = "it is a folder"
    elif not target.parent.is_dir():
        cause = f"the folder {target.parent} does not exist"
    else:
        return target
    raise InputError("file", f"Cannot write {target}: {cause}.")


def _replace(target: Path, content: bytes) -> int:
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
