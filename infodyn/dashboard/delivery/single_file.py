"""The page as one HTML file that makes no request: the pre-rendered page and its scripts."""

import re
from collections.abc import Mapping, Sequence
from string import Template
from typing import Any

from plotly.offline import get_plotlyjs

from infodyn.dashboard.additions import Addition
from infodyn.dashboard.data.example import drawn_example
from infodyn.dashboard.delivery.document import document
from infodyn.dashboard.design_examples import load_answers
from infodyn.optima.result import Optimum

# The browser then refuses any request that the page might make by mistake.
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
    "img-src data: blob:; base-uri 'none'; form-action 'none'"
)
_HTML = Template(f"""<!DOCTYPE html>
<html lang="en" class="single-file">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>infodyn</title>
$icon
$styles
</head>
<body>
$body$scripts</body>
</html>
""")
# Either would change where HTML takes a script to end.
_MARKUP_IN_SCRIPT = re.compile(r"<(?=/script|!--)", re.IGNORECASE)


def single_file(
    additions: Sequence[Addition],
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
        "example": drawn_example(example),
        "designAnswers": load_answers(),
        "link": link,
        "optima": [optimum.to_dict() for optimum in optima],
        "isInNotebook": is_in_notebook,
    }
    icon, styles, body, main = document(additions, {**data, "singleFile": own_data})
    # plotly.js is last, so that the controls work while a web host is still sending it.
    scripts = _script("main", main) + _script("plotly", get_plotlyjs())
    return _HTML.substitute(icon=icon, styles=styles, body=body, scripts=scripts)


def _script(name: str, code: str) -> str:
    """Such markup can only be in a string or a pattern, where the escape means the same."""
    escaped = _MARKUP_IN_SCRIPT.sub(r"\\x3C", code)
    return f'<script id="script-{name}">{escaped}</script>\n'
