"""`infodyn serve --reload`: the server runs in a child process, which each edit replaces.

The listening socket stays with the parent, so a browser that asks during a restart simply waits.
"""

import shutil
import subprocess
from collections.abc import Callable, Iterable
from pathlib import Path

import watchfiles

from infodyn.dashboard.prerender import BUNDLE, assets_folder


def run_until_interrupted(
    server: Callable[..., None], arguments: tuple[object, ...], also_watch: Iterable[Path | None]
) -> None:
    """Call `server` in a new interpreter, and again after each change of what it is built from."""
    paths = [Path(__file__).parents[1], assets_folder()]
    paths += [path for path in also_watch if path is not None and path.exists()]
    print(f"It restarts when a file changes in {', '.join(map(str, paths))}", flush=True)
    # The bundle changes only in answer to another change, which restarts the server anyway.
    sources = watchfiles.DefaultFilter(ignore_paths=[assets_folder() / BUNDLE])
    watchfiles.run_process(
        *paths, target=server, args=arguments, callback=_on_change, watch_filter=sources
    )


def _on_change(changes: set[tuple[watchfiles.Change, str]]) -> None:
    names = sorted({Path(path).name for _, path in changes})
    if any(name.endswith(".mjs") for name in names):
        _build_bundle()
    print(f"Restarting for {', '.join(names)}. Reload the page to see it.", flush=True)


def _build_bundle() -> None:
    """If the build fails, esbuild says why, and the last bundle stays."""
    clone, npm = assets_folder().parent, shutil.which("npm")
    if npm and (clone / "node_modules/esbuild").is_dir():
        subprocess.run([npm, "run", "--silent", "build"], cwd=clone, check=False)
    else:
        print(
            "The page keeps its old script. To bundle changed modules, install Node.js and run "
            "“npm ci” in a clone.",
            flush=True,
        )
