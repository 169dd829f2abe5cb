"""`infodyn serve --reload`: the server runs in a child process, which each edit replaces.

The listening socket stays with the parent, so a browser that asks during a restart simply waits.
"""

from collections.abc import Callable
from pathlib import Path

import watchfiles

from infodyn.dashboard.delivery.assets import assets_folder


def run_until_interrupted(
    server: Callable[..., None], arguments: tuple[object, ...], lessons_dir: Path | None
) -> None:
    """Call `server` in a new interpreter, and again after each change of what it is built from."""
    folders = [Path(__file__).parents[1], assets_folder()]
    if lessons_dir is not None and lessons_dir.is_dir():
        folders.append(lessons_dir)
    print(f"It restarts when a file changes in {', '.join(map(str, folders))}", flush=True)
    watchfiles.run_process(*folders, target=server, args=arguments, callback=_report)


def _report(changes: set[tuple[watchfiles.Change, str]]) -> None:
    names = sorted({Path(path).name for _, path in changes})
    print(f"Restarting for {', '.join(names)}. Reload the page to see it.", flush=True)
