"""The page's HTML document and its scripts, from the layout, the assets and the page's data."""

import base64
import hashlib
import json
import re
from collections.abc import Mapping
from string import Template
from typing import Any

from dash.development.base_component import Component

from infodyn.dashboard.delivery.assets import assets_folder, read_beside
from infodyn.dashboard.delivery.bundles import MAIN, bundles
from infodyn.dashboard.delivery.markup import markup
from infodyn.plotly_script import plotly_script
from infodyn.theme import style_sheet

_INLINE_SCRIPTS = ("startup.js", "first-frame.js")
# The styles stand in the document, so that its first bytes are enough to draw the frame.
_DOCUMENT = Template("""<!DOCTYPE html>
<html lang="en" class="$root_class">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
$head<title>infodyn</title>
<link rel="icon" href="data:image/svg+xml;base64,$icon">
$styles
</head>
<body>
$startup_message<script>$startup</script>
$layout
<script>$first_frame</script>
$scripts
</body>
</html>
""")


def document(layout: Component, scripts: str, head: str = "", root_class: str = "") -> str:
    """Return the HTML. `scripts` is markup for the end of the body, and `head` for the head."""
    startup, first_frame = map(read_beside, _INLINE_SCRIPTS)
    return _DOCUMENT.substitute(
        root_class=root_class,
        head=head,
        icon=base64.b64encode((assets_folder() / "icon.svg").read_bytes()).decode(),
        styles=_styles(),
        startup_message=read_beside("startup.html"),
        startup=startup,
        layout=markup(layout),
        first_frame=first_frame,
        scripts=scripts,
    )


def inline_script_hashes() -> list[str]:
    """Return the sources by which a Content-Security-Policy allows the document's own scripts."""
    digests = (hashlib.sha256(read_beside(name).encode()).digest() for name in _INLINE_SCRIPTS)
    return [f"'sha256-{base64.b64encode(digest).decode()}'" for digest in digests]


def packed_scripts() -> tuple[str, dict[str, str]]:
    """Return the modules that the page starts with, and by name the scripts that it needs later."""
    later = bundles(assets_folder() / "js")
    return later.pop(MAIN), later | {"plotly": plotly_script()}


def main_script(modules: str, data: Mapping[str, Any], addresses: Mapping[str, str]) -> str:
    """Return the script that starts the page; `addresses` says where the later scripts are."""
    # A browser parses JSON faster than the same text as code.
    data_text = json.dumps(json.dumps(data, separators=(",", ":"), allow_nan=False))
    return (
        f"{read_beside('loader.js')}"
        f"infodynLoader.addresses = {json.dumps(addresses)};\n"
        f"window.infodynPageData = JSON.parse({data_text});\n"
        f'{modules}infodynLoader.require("{MAIN}");\n'
    )


def _styles() -> str:
    sheets = {"theme": style_sheet()} | {
        path.stem: re.sub(r"(?s)/\*.*?\*/", "", path.read_text("utf-8"))
        for path in sorted((assets_folder() / "css").glob("*.css"))
    }
    return "\n".join(f'<style id="style-{name}">{rules}</style>' for name, rules in sheets.items())
