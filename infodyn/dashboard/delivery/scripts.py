"""The page's two large scripts. Each address holds a hash of the content.

So a browser may keep them for ever, and a document never gets those of another version.
"""

import hashlib
from functools import cache
from typing import NamedTuple

from plotly.offline import get_plotlyjs

FOLDER = "_scripts"


class Script(NamedTuple):
    """A script, and its path below the URL prefix."""

    path: str
    code: bytes


def script(name: str, code: str) -> Script:
    """Give `code` its path."""
    encoded = code.encode()
    return Script(f"{FOLDER}/{name}.{hashlib.sha256(encoded).hexdigest()[:12]}.js", encoded)


@cache
def plotly_script() -> Script:
    """Return plotly.js, as the plotly package ships it."""
    return script("plotly", get_plotlyjs())
