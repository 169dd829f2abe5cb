"""The page as a server sends it. Each script's address holds a hash of its content.

So a browser may keep the scripts for ever, and a document never gets those of another version.
"""

import hashlib
from collections.abc import Mapping
from typing import Any, NamedTuple

from dash.development.base_component import Component

from infodyn.dashboard.delivery.document import document, main_script, packed_scripts


class ServedPage(NamedTuple):
    """The document, and the scripts by their paths below the prefix."""

    html: str
    scripts: dict[str, str]


def served_page(layout: Component, data: Mapping[str, Any], prefix: str) -> ServedPage:
    """Build the page for browsers that see it under the path `prefix`."""
    modules, later = packed_scripts()
    paths = {name: _path(name, script) for name, script in later.items()}
    main = main_script(modules, data, {name: prefix + path for name, path in paths.items()})
    main_path = _path("main", main)
    html = document(layout, f'<script src="{prefix}{main_path}"></script>')
    return ServedPage(html, {main_path: main} | {paths[name]: later[name] for name in later})


def _path(name: str, script: str) -> str:
    stem = name.removesuffix(".mjs").replace("/", "-")
    return f"_scripts/{stem}.{hashlib.sha256(script.encode()).hexdigest()[:12]}.js"
