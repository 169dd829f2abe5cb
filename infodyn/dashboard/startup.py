"""The message that says why the page does not start. It is part of the HTML itself."""

import base64
import hashlib
from importlib.resources import files


def startup_markup() -> str:
    """Return the hidden message, and the script that fills and shows it."""
    return f"{_read('startup.html')}<script>{_read('startup.js')}</script>"


def startup_script_hash() -> str:
    """Return the source by which a Content-Security-Policy allows that script."""
    digest = hashlib.sha256(_read("startup.js").encode()).digest()
    return f"'sha256-{base64.b64encode(digest).decode()}'"


def _read(name: str) -> str:
    return files("infodyn.dashboard").joinpath(name).read_text("utf-8")
