"""Find the programs behind the tests in Firefox and WebKit.

`python -m tests.engines.install` installs those that are missing, from Debian's packages.
"""

import shutil
import sys

from tools.programs import ProgramNotFoundError, apt_install

# Debian's package, and the names that its program goes by.
COMMANDS = {
    "firefox-esr": ("firefox-esr", "firefox"),
    "webkit2gtk-driver": ("WebKitWebDriver",),
    "xvfb": ("Xvfb",),
}


def find_program(package: str) -> str:
    """Return the program of one of `COMMANDS`."""
    if path := _on_path(package):
        return path
    raise ProgramNotFoundError(
        f"{COMMANDS[package][0]} was not found. Install Debian's {package}, "
        "or run `python -m tests.engines.install` as root."
    )


def install_missing() -> None:
    """Install what is not on PATH, where that needs no password."""
    if missing := [package for package in COMMANDS if not _on_path(package)]:
        apt_install(*missing, "fonts-dejavu-core")


def _on_path(package: str) -> str | None:
    return next(filter(None, map(shutil.which, COMMANDS[package])), None)


if __name__ == "__main__":
    if sys.platform != "linux":
        print("The tests in Firefox and WebKit run on Linux only.")
        sys.exit()
    install_missing()
    try:
        for name in COMMANDS:
            print(f"{name}: {find_program(name)}")
    except ProgramNotFoundError as error:
        sys.exit(str(error))
