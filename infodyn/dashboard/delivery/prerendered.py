"""Dash with infodyn's page in its index, and a renderer that starts after the first plots."""

import inspect
import mimetypes
import os
import re
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from dash import ClientsideFunction, Dash, Input, State, dcc, html

from infodyn.dashboard.additions import Addition, circuit_store, components_in
from infodyn.dashboard.callback_errors import ERROR_STORE, report_error
from infodyn.dashboard.components import Root
from infodyn.dashboard.delivery.assets import BUNDLE, assets_folder
from infodyn.dashboard.delivery.document import Document, document
from infodyn.dashboard.delivery.scripts import Script, plotly_script, script
from infodyn.dashboard.extensible import Extensible

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>
{%metas%}
<title>{%title%}</title>
{%favicon%}
{%css%}
</head>
<body>
{%app_entry%}
{%config%}
{%scripts%}
{%renderer%}
</body>
</html>
"""
_DEFAULTS: dict[str, Any] = {
    "title": "infodyn",
    "update_title": None,
    "index_string": _INDEX,
    "include_pages_meta": False,
    "enable_mcp": False,
    "compress": True,
    "on_error": report_error,
}
# The renderer's hooks that `assets/js/dash/hooks.mjs` has.
_RENDERER_HOOKS = ("layout_post", "callback_resolved")


class PrerenderedDash(Extensible, Dash):
    """Dash for a page that starts with `page_data`. Other arguments are those of `Dash`."""

    def __init__(self, name: str, page_data: Mapping[str, Any], **arguments: Any) -> None:
        # Dash asks the system for these, and Windows may call a script plain text.
        for kind, ending in [("javascript", ".js"), ("javascript", ".mjs"), ("css", ".css")]:
            mimetypes.add_type(f"text/{kind}", ending)
        # Plugins are set up within Dash's constructor, and may add panels there.
        self._page_data = page_data
        self._contents = [
            circuit_store("circuit"),
            dcc.Store("set-circuit"),
            dcc.Store(ERROR_STORE),
        ]
        self._root = Root(self._contents)
        hooks = _with_page_hooks(arguments.pop("hooks", None) or {})
        super().__init__(name, **(_DEFAULTS | arguments), hooks=hooks)
        if self.layout is None:
            self.layout = html.Div([self._root], disable_n_clicks=True)
        if Path(self.config.assets_folder).resolve() == assets_folder():
            self._ignore_own_assets()
        for function, store in [("setCircuit", "set-circuit"), ("showError", ERROR_STORE)]:
            self._call_in_page(function, Input(store, "data"))

    @property
    def page_data(self) -> Mapping[str, Any]:
        """What the page's script starts with."""
        return self._page_data

    @property
    def page_scripts(self) -> tuple[Script, Script]:
        """The scripts that the server must have at their paths."""
        return self._served[1], plotly_script()

    def get_layout(self) -> Any:
        """Return the layout. One that has replaced `app.layout` still gets the added parts."""
        return self._with_root(super().get_layout())

    def index(self, *args: Any, **kwargs: Any) -> Any:
        """Return the index. If the layout is a function, it lists the ids for callbacks."""
        if self.validation_layout is not None:
            self.validation_layout = self._with_root(self.validation_layout)
        return super().index(*args, **kwargs)  # type: ignore[no-untyped-call]

    def interpolate_index(self, **parts: str) -> str:  # type: ignore[override]
        """Put the pre-rendered page first. Dash's scripts wait in a template until it runs them."""
        page, main = self._served
        is_dash_icon = "_favicon.ico" in parts["favicon"]
        dash_scripts = parts["scripts"] + parts["renderer"]
        ours = {
            "favicon": page.icon if is_dash_icon else parts["favicon"],
            "css": page.styles + parts["css"],
            "app_entry": page.body + parts["app_entry"],
            "scripts": f'<script src="{self._address(main)}"></script>',
            "renderer": f'<template id="dash-scripts">{dash_scripts}</template>',
        }
        return str(super().interpolate_index(**(parts | ours)))  # type: ignore[no-untyped-call]

    def run(
        self, host: str | None = None, port: str | int | None = None, *args: Any, **kwargs: Any
    ) -> None:
        """As in Dash. `INFODYN_HOST` and `INFODYN_PORT`, if set, come before Dash's defaults."""
        host, port = host or os.getenv("INFODYN_HOST"), port or os.getenv("INFODYN_PORT")
        super().run(host, port, *args, **kwargs)

    def enable_dev_tools(self, *args: Any, **kwargs: Any) -> bool:
        """As in Dash, but unless told to, the tools do not ask Plotly's server for new versions."""
        given = inspect.signature(super().enable_dev_tools).bind(*args, **kwargs).arguments
        if given.get("dev_tools_disable_version_check") is None:
            given["dev_tools_disable_version_check"] = True
        return super().enable_dev_tools(**given)

    def _call_in_page(self, function: str, *arguments: Input | State) -> None:
        """Register one of the functions that `assets/js/dash/renderer.mjs` offers."""
        named = ClientsideFunction("infodyn", function)
        self.clientside_callback(named, *arguments, hidden=True)  # type: ignore[no-untyped-call]

    def _with_root(self, layout: Any) -> Any:
        if any(isinstance(part, Root) for part in components_in(layout)):
            return layout
        return html.Div([*(layout if isinstance(layout, list | tuple) else [layout]), self._root])

    def _add(self, addition: Addition, dash_layout: object = None) -> None:
        super()._add(addition, [self._root, self.layout])
        for component in addition.linked_choices():
            self._call_in_page("setChoice", Input(component, "value"), State(component, "id"))
        self._contents += addition.content()
        self.__dict__.pop("_served", None)

    @cached_property
    def _served(self) -> tuple[Document, Script]:
        plotly_address = self._address(plotly_script())
        page = document(self.additions, {**self._page_data, "plotlyAddress": plotly_address})
        return page, script("main", page.script)

    def _address(self, of: Script) -> str:
        return f"{self.config.requests_pathname_prefix}{of.path}"

    def _ignore_own_assets(self) -> None:
        """The page has its own scripts and styles already. Dash loads any other file there."""
        own_scripts = rf"\.mjs$|^{re.escape(Path(BUNDLE).name)}$"
        self.config.assets_ignore = "|".join(filter(None, [own_scripts, self.config.assets_ignore]))
        self.config.assets_path_ignore = ["^css$", *(self.config.assets_path_ignore or [])]


def _with_page_hooks(hooks: Mapping[str, str]) -> Any:
    """Return the renderer's hooks. The page's own run before those of the program."""

    def both(name: str) -> str:
        then = f"({hooks[name]})(...given);" if name in hooks else ""
        return f"(...given) => {{ infodyn.hooks.{name}(...given); {then} }}"

    return {**hooks, **{name: both(name) for name in _RENDERER_HOOKS}}
