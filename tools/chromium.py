"""Find the Chromium that browser tests and benchmarks drive.

`python -m tests.chromium` installs one if there is none.
"""

import os
import shutil
import subprocess
import sys

from tools.programs import apt_install

SETTING = "INFODYN_CHROMIUM"
COMMANDS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
LAUNCH_ARGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
_PLAYWRIGHT_PATH = """
from playwright.sync_api import sync_playwright
with sync_playwright() as playwright:
    print(playwright.chromium.executable_path)
"""


class ChromiumNotFoundError(RuntimeError):
    """There is no browser to drive."""


def find_chromium() -> str:
    """Return the browser that the setting names, else the one on PATH, else Playwright's."""
    if chosen := os.environ.get(SETTING):
        if path := shutil.which(chosen):
            return path
        raise ChromiumNotFoundError(f"{SETTING}={chosen} is not a program; mend it or unset it.")
    for command in COMMANDS:
        if path := shutil.which(command):
            return path
    if path := _playwright_chromium():
        return path
    raise ChromiumNotFoundError(
        f"Chromium was not found. Run `make chromium` to install it, or set {SETTING} to its path."
    )


def find_chromedriver() -> str:
    """Return the driver through which `dash.testing` reaches Chromium."""
    if path := shutil.which("chromedriver"):
        return path
    raise ChromiumNotFoundError(
        "chromedriver was not found. Run `make chromium`, or put it on PATH."
    )


def _playwright_chromium() -> str | None:
    # In a process of its own, since the caller may be inside Playwright's event loop already.
    asked = subprocess.run([sys.executable, "-c", _PLAYWRIGHT_PATH], capture_output=True, text=True)
    return shutil.which(asked.stdout.strip())


def _install() -> None:
    """Install the system's package where that needs no password, else Playwright's build."""
    apt_install("chromium", "fonts-dejavu-core")
    if not shutil.which("chromium"):
        subprocess.run([sys.executable, "-m", "playwright", "install", "--no-shell", "chromium"])


def find_or_install() -> str:
    """Return the browser, after installing one if none is found and none was named."""
    try:
        return find_chromium()
    except ChromiumNotFoundError:
        if not os.environ.get(SETTING):
            _install()
    return find_chromium()


if __name__ == "__main__":
    try:
        print(f"Browser: {find_or_install()}")
        if not shutil.which("chromedriver"):
            apt_install("chromium-driver")
    except ChromiumNotFoundError as error:
        sys.exit(str(error))
