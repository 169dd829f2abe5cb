"""Pre-rendering: the page as HTML text and scripts, for the server's index and for the single file.

The browser can show it before any script has arrived. `delivery/` holds the inline start-up code.
"""

import base64
import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from functools import cache
from html import escape
from pathlib import Path
from string import Template
from typing import Any, NamedTuple

from dash.development.base_component import Component
from plotly.offline import get_plotlyjs

from infodyn.dashboard.components import plot
from infodyn.dashboard.data.layout import CAPTIONED, slot_contents
from infodyn.dashboard.data.results import properties
from infodyn.dashboard.design_examples import load_answers
from infodyn.dashboard.extensible import Addition, components_in
from infodyn.dashboard.layout import all_views, page_layout
from infodyn.optima.result import Optimum
from infodyn.theme import style_sheet
from infodyn.traces.presentation.export import PLOTLY_PLACEHOLDER, report_without_plotly

# The browser then refuses any request that the page might make by mistake.
_SINGLE_FILE_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
    "img-src data: blob:; base-uri 'none'; form-action 'none'"
)
_SINGLE_FILE = Template(f"""<!DOCTYPE html>
<html lang="en" class="single-file">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_SINGLE_FILE_POLICY}">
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

SCRIPTS_FOLDER = "_scripts"

_TAGS_WITHOUT_CONTENT = {"br", "hr", "img", "input"}
_FORM_CONTROLS = {"button", "input", "select", "textarea"}
_ATTRIBUTE_NAMES = {"className": "class", "htmlFor": "for"}
# These are written as "true" or "false". Any other flag is true by being present.
_SPELLED_FLAGS = ("aria-", "data-", "spellcheck", "draggable")
# As in React, a number in `style` is in pixels, but for variables and these properties.
_UNITLESS = re.compile(
    r"--.*|.*(opacity|-count|-weight|-index)|aspect-ratio|flex(-grow|-shrink)?|line-height|order|"
    r"grid-(area|(row|column)(-start|-end)?)|orphans|scale|tab-size|widows|zoom"
)

# What `make scripts` makes of the modules beside it.
BUNDLE = "js/main.min.js"


class Document(NamedTuple):
    """The parts of the page: `icon`, `styles` and `body` as HTML, and the main `script`."""

    icon: str
    styles: str
    body: str
    script: str


def render_document(additions: Sequence[Addition], data: Mapping[str, Any]) -> Document:
    """Build the page with these panels and views; its script hands it `data`."""
    icon = base64.b64encode((assets_folder() / "icon.svg").read_bytes()).decode()
    body = (
        f"{_read_startup_file('startup.html')}<script>{_read_startup_file('startup.js')}</script>\n"
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        ""
        f"{render_html(page_layout(additions))}\n<script>{_read_startup_file('first-frame.js')}</script>\n"
        ""
    )
    views = all_views(additions)
    live_views = [name for name, view in views.items() if view.live]
    choices = {
        key: choice._asdict() for one in additions for key, choice in one.linked_choices().items()
    }
    return Document(
        f'<link rel="icon" href="data:image/svg+xml;base64,{icon}">',
        _inline_styles(),
        body,
        _main_script({**data, "views": list(views), "liveViews": live_views, "choices": choices}),
    )


def _main_script(data: Mapping[str, Any]) -> str:
    # A browser parses JSON faster than the same text as code.
    data_text = json.dumps(json.dumps(data, separators=(",", ":"), allow_nan=False))
    bundle = (assets_folder() / BUNDLE).read_text("utf-8")
    # The bundle's own "use strict" counts only at the very start of a script.
    return f'"use strict";\nwindow.infodynPageData = JSON.parse({data_text});\n{bundle}'


def _inline_styles() -> str:
    # They stand in the document, so that its first bytes are enough to draw the frame.
    sheets = {"theme": style_sheet()} | {
        path.stem: re.sub(r"(?s)/\*.*?\*/", "", path.read_text("utf-8"))
        for path in sorted((assets_folder() / "css").glob("*.css"))
    }
    return "\n".join(f'<style id="style-{name}">{rules}</style>' for name, rules in sheets.items())


def render_single_file(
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
        "example": _render_example(example),
        "designAnswers": load_answers(),
        "link": link,
        "optima": [optimum.to_dict() for optimum in optima],
        "isInNotebook": is_in_notebook,
    }
    icon, styles, body, main = render_document(additions, {**data, "singleFile": own_data})
    # plotly.js is last, so that the controls work while a web host is still sending it.
    scripts = _inline_script("main", main) + _inline_script("plotly", get_plotlyjs())
    return _SINGLE_FILE.substitute(icon=icon, styles=styles, body=body, scripts=scripts)


def _inline_script(name: str, code: str) -> str:
    # Such markup can only be in a string or a pattern, where the escape means the same.
    escaped = _MARKUP_IN_SCRIPT.sub(r"\\x3C", code)
    return f'<script id="script-{name}">{escaped}</script>\n'


def _render_example(answer: Mapping[str, Any]) -> dict[str, Any]:
    """Render the fitted example of the Data view, as its callback would with a server."""
    results = answer["results"]
    filled, slots = properties(results, is_unfolded=False), slot_contents(plot)
    by_id = {getattr(one, "id", None): one for one in components_in(list(slots.values()))}
    figures = {}
    for key, value in filled.items():
        component, name = key.split(".")
        if name == "figure":
            figures[component.removeprefix("plot-")] = value
        elif component in by_id:
            setattr(by_id[component], name, value)
    return {
        "slots": {name: render_html(children) for name, children in slots.items()},
        "figures": figures,
        "captions": {f"data-{name}": filled[f"caption-data-{name}.children"] for name in CAPTIONED},
        "shown": filled["data-shown.data"],
        "csv": results["csv"],
        "report": report_without_plotly(results["presentation"]).split(PLOTLY_PLACEHOLDER),
    }


class Script(NamedTuple):
    """A script, and its path below the URL prefix."""

    path: str
    code: bytes


def hash_script(name: str, code: str) -> Script:
    """Return a script whose path has a hash of its content, so that browsers may cache it."""
    encoded = code.encode()
    return Script(f"{SCRIPTS_FOLDER}/{name}.{hashlib.sha256(encoded).hexdigest()[:12]}.js", encoded)


@cache
def plotly_script() -> Script:
    """Return plotly.js, as the plotly package ships it."""
    return hash_script("plotly", get_plotlyjs())


def render_html(node: object) -> str:
    """Render a component of `dash.html`, a text, or a list of those as HTML."""
    if node is None:
        return ""
    if isinstance(node, list | tuple):
        return "".join(map(render_html, node))
    if not isinstance(node, Component):
        return escape(str(node), quote=False)
    described = node.to_plotly_json()  # type: ignore[no-untyped-call]
    if described["namespace"] != "dash_html_components":
        raise TypeError(
            f"{described['type']} needs Dash's renderer, so it cannot be pre-rendered. "
            "Put it in a panel or a view, with add_panel or add_view."
        )
    tag, properties = described["type"].lower(), described["props"]
    if tag in _FORM_CONTROLS:
        # Otherwise a reload would put back what was entered before, over what the link says.
        properties.setdefault("autoComplete", "off")
    content = render_html(properties.pop("children", None))
    opening = (
        f"<{tag}{''.join(_render_attribute(name, value) for name, value in properties.items())}>"
    )
    return opening if tag in _TAGS_WITHOUT_CONTENT else f"{opening}{content}</{tag}>"


def _render_attribute(prop: str, value: object) -> str:
    name = _ATTRIBUTE_NAMES.get(prop, prop.lower())
    if isinstance(value, Mapping):
        value = ";".join(
            _render_declaration(*entry) for entry in value.items() if entry[1] is not None
        )
    if isinstance(value, bool):
        if not name.startswith(_SPELLED_FLAGS):
            return f" {name}" if value else ""
        value = str(value).lower()
    return "" if value is None else f' {name}="{escape(str(value))}"'


def _render_declaration(key: str, value: object) -> str:
    """Write one entry of `style`, whose key may be in camelCase, as CSS."""
    name = key if key.startswith("--") else re.sub("(?=[A-Z])", "-", key).lower()
    is_length = isinstance(value, int | float) and not _UNITLESS.fullmatch(name)
    return f"{name}:{value}{'px' if is_length else ''}"


def assets_folder() -> Path:
    """Return the assets: inside the package once installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    for folder in (package / "assets", package.parent / "assets"):
        if (folder / BUNDLE).is_file():
            return folder
    raise FileNotFoundError(f"The assets folder is missing from {package}; reinstall infodyn.")


def _read_startup_file(name: str) -> str:
    return (Path(__file__).with_name("delivery") / name).read_text("utf-8")
