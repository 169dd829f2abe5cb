"""The page as one HTML file that makes no request: the served document, with its scripts inside."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from dash.development.base_component import Component

from infodyn.dashboard.delivery.document import document, main_script, packed_scripts
from infodyn.optima.result import Optimum

# The browser then refuses any request that the page might make by mistake.
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
    "img-src data: blob:; base-uri 'none'; form-action 'none'"
)
_HEAD = f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
# Either would change where HTML takes a script to end.
_MARKUP_IN_SCRIPT = re.compile(r"<(?=/script|!--)", re.IGNORECASE)


def single_file(
    layout: Component,
    data: Mapping[str, Any],
    example: Mapping[str, Any],
    *,
    link: str = "",
    optima: Sequence[Optimum] = (),
    is_in_notebook: bool = False,
) -> str:
    """Return the file's text.

    `example` is the Data view's example, already read and fitted. The page opens on `link` if its
    address has none, and knows `optima` besides the shipped ones.
    """
    own_data = {
        "example": example,
        "link": link,
        "optima": [optimum.to_dict() for optimum in optima],
        "isInNotebook": is_in_notebook,
    }
    modules, later = packed_scripts()
    plotly = later.pop("plotly")
    main = main_script("".join(later.values()) + modules, {**data, "singleFile": own_data}, {})
    # plotly.js is last, so that the controls work while a web host is still sending it.
    scripts = _script("main", main) + _script("plotly", plotly)
    return document(layout, scripts, _HEAD, root_class="single-file")


def _script(name: str, code: str) -> str:
    """Such markup can only be in a string or a pattern, where the escape means the same."""
    escaped = _MARKUP_IN_SCRIPT.sub(r"\\x3C", code)
    return f'<script id="script-{name}">{escaped}</script>\n'
