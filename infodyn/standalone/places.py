"""Where a page can be shown from Python: in a notebook's cell, or else in the browser."""

import re
import shutil
import sys
import tempfile
import time
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Any

_CONSOLE = re.compile(r"jupyter[-_ ]console|qtconsole")
_PAGES_FOLDER, _PREFIX, _SUFFIX = "infodyn-pages", "infodyn-", ".html"
_SECONDS_KEPT = 7 * 24 * 3600


def notebook_display() -> Any:
    """Return `IPython.display` in a notebook, and otherwise None. IPython is never imported."""
    ipython = sys.modules.get("IPython")
    has_kernel = ipython is not None and hasattr(ipython.get_ipython(), "kernel")
    return sys.modules.get("IPython.display") if has_kernel and not _is_in_console() else None


def open_in_browser(page: str) -> None:
    """The file stays, since the browser may read it after Python has ended."""
    with tempfile.NamedTemporaryFile(
        prefix=_PREFIX, suffix=_SUFFIX, dir=_folder_for_snaps(), delete=False
    ) as file:
        file.write(page.encode())
    has_opened = webbrowser.open(Path(file.name).as_uri())
    print(f"{'Opened' if has_opened else 'No browser was found. Open'} {file.name}")


def _is_in_console() -> bool:
    """A console cannot show a page, and its kernel can tell only by who has started it."""
    import psutil

    if "spyder_kernels" in sys.modules:
        return True
    with suppress(psutil.Error):
        # On Windows, a launcher stands between the two.
        starters = psutil.Process().parents()[: 2 if sys.platform == "win32" else 1]
        return any(_CONSOLE.search(" ".join(one.cmdline()[:3])) for one in starters)
    return False


def _folder_for_snaps() -> Path | None:
    """A browser that is a snap sees neither the temporary folder nor hidden ones in the home."""
    with suppress(OSError, RuntimeError):
        if sys.platform == "linux" and (shutil.which("snap") or (Path.home() / "snap").is_dir()):
            folder = Path.home() / _PAGES_FOLDER
            folder.mkdir(mode=0o700, exist_ok=True)
            for page in folder.glob(f"{_PREFIX}{'?' * 8}{_SUFFIX}"):
                if time.time() - page.stat().st_mtime > _SECONDS_KEPT:
                    page.unlink()
            return folder
    return None
