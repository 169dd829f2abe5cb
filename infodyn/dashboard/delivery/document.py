"""The parts of the page's HTML document, and its main script."""

import base64
import json
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from infodyn.dashboard.additions import Addition
from infodyn.dashboard.delivery.assets import BUNDLE, assets_folder, read_beside
from infodyn.dashboard.delivery.markup import markup
from infodyn.dashboard.layout import page, views_with
from infodyn.theme import style_sheet


class Document(NamedTuple):
    """`icon`, `styles` and `body` are HTML; `script` is the code that starts the page."""

    icon: str
    styles: str
    body: str
    script: str


def document(additions: Sequence[Addition], data: Mapping[str, Any]) -> Document:
    """Build the page with these panels and views; its script hands it `data`."""
    icon = base64.b64encode((assets_folder() / "icon.svg").read_bytes()).decode()
    body = (
        f"{read_beside('startup.html')}<script>{read_beside('startup.js')}</script>\n"
        f"{markup(page(additions))}\n<script>{read_beside('first-frame.js')}</script>\n"
    )
    views = views_with(additions)
    live_views = [name for name, view in views.items() if view.live]
    choices = {
        key: choice._asdict() for one in additions for key, choice in one.linked_choices().items()
    }
    return Document(
        f'<link rel="icon" href="data:image/svg+xml;base64,{icon}">',
        _styles(),
        body,
        _main_script({**data, "views": list(views), "liveViews": live_views, "choices": choices}),
    )


def _main_script(data: Mapping[str, Any]) -> str:
    # A browser parses JSON faster than the same text as code.
    data_text = json.dumps(json.dumps(data, separators=(",", ":"), allow_nan=False))
    bundle = (assets_folder() / BUNDLE).read_text("utf-8")
    # The bundle's own "use strict" counts only at the very start of a script.
    return f'"use strict";\nwindow.infodynPageData = JSON.parse({data_text});\n{bundle}'


def _styles() -> str:
    """They stand in the document, so that its first bytes are enough to draw the frame."""
    sheets = {"theme": style_sheet()} | {
        path.stem: re.sub(r"(?s)/\*.*?\*/", "", path.read_text("utf-8"))
        for path in sorted((assets_folder() / "css").glob("*.css"))
    }
    return "\n".join(f'<style id="style-{name}">{rules}</style>' for name, rules in sheets.items())
