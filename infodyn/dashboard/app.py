"""`Dashboard`: the Dash application that serves the pre-rendered page, and can be extended."""

import inspect
import mimetypes
import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import Any

from dash import ClientsideFunction, Dash, Input, State, dcc, html, jupyter_dash
from dash.development.base_component import Component
from flask_caching import Cache

from infodyn import molecules
from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.dashboard import landscape
from infodyn.dashboard.callback_errors import ERROR_STORE, report_error
from infodyn.dashboard.components import Root
from infodyn.dashboard.data.callbacks import add_callbacks
from infodyn.dashboard.data.layout import dash_components
from infodyn.dashboard.extensible import (
    AddedPanel,
    AddedView,
    Addition,
    Layout,
    circuit_store,
    components_in,
    settings_store,
)
from infodyn.dashboard.layout import all_views, page_layout
from infodyn.dashboard.prerender import (
    BUNDLE,
    Document,
    Script,
    assets_folder,
    hash_script,
    plotly_script,
    render_document,
)
from infodyn.theme import COLORS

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
# The renderer's hooks that `assets/js/dash/hooks.mjs` has.
_RENDERER_HOOKS = ("layout_post", "request_pre", "callback_resolved")

# `panels=` in a link takes these too.
_FRAME_NAMES = ("controls", "readout")
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_-]*")
_DEFAULTS: dict[str, Any] = {
    "title": "infodyn",
    "update_title": None,
    "index_string": _INDEX,
    "include_pages_meta": False,
    "enable_mcp": False,
    "compress": True,
    "on_error": report_error,
}


class Dashboard(Dash):
    """A `dash.Dash` that shows infodyn's page. `create_app` makes one.

    Extend it with `add_panel` and `add_view`. Its callbacks meet the page through the ``data`` of
    four kinds of store.

    ``circuit``
        A dict of ``model``, ``tau``, ``unit``, ``rates`` (all eight, by name), ``start`` (how it
        was chosen) and ``p0`` (the four probabilities in force, or None if there are none). It
        changes when a drag ends.
    ``circuit:NAME``
        The same for the panel or view NAME. It changes only while that is shown.
    ``set-circuit``
        Write any of those keys to change the page, as one step of Undo.
    ``page-settings``
        The ``theme`` in force, "light" or "dark", and the ``ceiling`` on the rates.

    Attributes
    ----------
    cache : flask_caching.Cache
        For ``@app.cache.memoize()``. It holds what a callback could return, for all workers.
    colors : mapping of str to str
        The page's palette, such as "input", "output", "accent" and "muted". In a figure, these
        colours follow the theme.

    Examples
    --------
    >>> import dash
    >>> isinstance(infodyn.create_app(), dash.Dash)
    True
    """

    colors: Mapping[str, str] = MappingProxyType(COLORS)

    def __init__(
        self, name: str, page_data: Mapping[str, Any], cache: Cache, **arguments: Any
    ) -> None:
        # Dash asks the system for these, and Windows may call a script plain text.
        for kind, ending in [("javascript", ".js"), ("javascript", ".mjs"), ("css", ".css")]:
            mimetypes.add_type(f"text/{kind}", ending)
        # Plugins are set up within Dash's constructor, and may add panels there.
        self.cache, self.page_data = cache, page_data
        self.additions: tuple[Addition, ...] = ()
        self._contents_by_name: dict[str, list[Component]] = {}
        self._linked_ids: set[str] = set()
        self._contents = [
            circuit_store("circuit"),
            settings_store(),
            dcc.Store("set-circuit"),
            dcc.Store(ERROR_STORE),
        ]
        self._root = Root(self._contents)
        plugins = [landscape, molecules, *(arguments.pop("plugins", None) or [])]
        hooks = _merge_renderer_hooks(arguments.pop("hooks", None) or {})
        super().__init__(name, **(_DEFAULTS | arguments), plugins=plugins, hooks=hooks)
        if self.layout is None:
            self.layout = html.Div([self._root], disable_n_clicks=True)
        if Path(self.config.assets_folder).resolve() == assets_folder():
            self._ignore_own_assets()
        self._call_in_page("setCircuit", Input("set-circuit", "data"))
        self._call_in_page("showError", Input(ERROR_STORE, "data"))
        self._contents += dash_components()
        add_callbacks(self)
        self._call_in_page("sendTable", Input("data-request", "data"))
        self._call_in_page("showData", Input("data-shown", "data"))

    def add_panel(
        self,
        name: str,
        title: str,
        layout: Layout,
        *,
        caption: str = "",
        view: str = "explore",
        live: bool = False,
    ) -> None:
        """Add a panel below those of a view. It can be chosen under Display, and by ``panels=``.

        Parameters
        ----------
        name : str
            Its name in links, such as ``"output"``.
        title : str
            Its heading.
        layout : Dash component, str or list of those
            Its content.
        caption : str, optional
            A line below it. A callback can change it, as ``Output("caption-NAME", "children")``.
        view : str, optional
            ``"explore"``, or the name of an added view.
        live : bool, optional
            Whether the store ``circuit:NAME`` also changes a few times a second during a drag.

        Raises
        ------
        InputError
            If the name, or an id in `layout`, is taken. In a notebook, a name is replaced.

        Examples
        --------
        >>> from dash import Input, Output, html
        >>> app = infodyn.create_app()
        >>> app.add_panel("speed", "Relaxation", html.P(id="speed-text"))
        >>> @app.callback(Output("speed-text", "children"), Input("circuit", "data"))
        ... def describe(circuit):
        ...     return f"λ = {infodyn.relaxation_rate(circuit['rates']):.3g}"
        """
        self._add(AddedPanel(name, title, layout, live, view, caption))

    def add_view(
        self,
        name: str,
        title: str,
        layout: Layout,
        *,
        description: str = "",
        live: bool = False,
        in_link: Sequence[str] = (),
    ) -> None:
        """Add a view, with a tab and the sliders beside it. ``?view=NAME`` opens it.

        Parameters
        ----------
        name : str
            Its name in links, such as ``"sweep"``.
        title : str
            The text of its tab.
        layout : Dash component, str or list of those
            Its content. If panels are added to the view, this is the bar above them.
        description : str, optional
            Its line in Help.
        live : bool, optional
            Whether the store ``circuit:NAME`` also changes a few times a second during a drag.
        in_link : sequence of str, optional
            The ids of dropdowns, radio items, sliders and number boxes in `layout` whose value
            stands in the link. Each id is the key there, and must be in lower case and start with
            ``NAME-``.

        Raises
        ------
        InputError
            If the name, or an id in `layout`, is taken. In a notebook, a name is replaced.

        Examples
        --------
        >>> from dash import dcc
        >>> app = infodyn.create_app()
        >>> app.add_view("notes", "Notes", dcc.Markdown("Try **u_m = 0.17**."))
        """
        self._add(AddedView(name, title, layout, live, description, in_link))

    @property
    def page_scripts(self) -> tuple[Script, Script]:
        """The scripts that the server must have at their paths."""
        return self._rendered_page[1], plotly_script()

    def get_layout(self) -> Any:
        """Return the layout. One that has replaced `app.layout` still gets the added parts."""
        return self._add_root(super().get_layout())

    def index(self, *args: Any, **kwargs: Any) -> Any:
        """Return the index. If the layout is a function, it lists the ids for callbacks."""
        if self.validation_layout is not None:
            self.validation_layout = self._add_root(self.validation_layout)
        return super().index(*args, **kwargs)  # type: ignore[no-untyped-call]

    def interpolate_index(self, **parts: str) -> str:  # type: ignore[override]
        """Put the pre-rendered page first. Dash's scripts wait in a template until it runs them."""
        page, main = self._rendered_page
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
        """Run the development server. `INFODYN_HOST` and `INFODYN_PORT` precede Dash's defaults."""
        host, port = host or os.getenv("INFODYN_HOST"), port or os.getenv("INFODYN_PORT")
        super().run(host, port, *args, **kwargs)

    def enable_dev_tools(self, *args: Any, **kwargs: Any) -> bool:
        """Enable Dash's dev tools, by default without their check for new versions."""
        given = inspect.signature(super().enable_dev_tools).bind(*args, **kwargs).arguments
        if given.get("dev_tools_disable_version_check") is None:
            given["dev_tools_disable_version_check"] = True
        return super().enable_dev_tools(**given)

    def _add(self, addition: Addition) -> None:
        # In a notebook, a cell that is run again replaces what it added.
        may_replace = jupyter_dash.active
        earlier = self._contents_by_name.get(addition.name, []) if may_replace else []
        others = tuple(one for one in self.additions if not earlier or one.name != addition.name)
        contents = [part for part in self._contents if all(part is not one for one in earlier)]
        present, self._contents[:] = list(self._contents), contents
        try:
            _check_addition(addition, others, [self._root, self.layout])
        except InputError:
            self._contents[:] = present
            raise
        by_name = {one.name: one for one in (*self.additions, addition)}
        self.additions = tuple(by_name.values())
        for component in sorted(addition.linked_choices().keys() - self._linked_ids):
            self._call_in_page("setChoice", Input(component, "value"), State(component, "id"))
            self._linked_ids.add(component)
        self._contents_by_name[addition.name] = addition.content()
        self._contents += self._contents_by_name[addition.name]
        self.__dict__.pop("_rendered_page", None)

    def _call_in_page(self, function: str, *arguments: Input | State) -> None:
        """Register one of the functions that `assets/js/dash/renderer.mjs` offers."""
        named = ClientsideFunction("infodyn", function)
        self.clientside_callback(named, *arguments, hidden=True)  # type: ignore[no-untyped-call]

    def _add_root(self, layout: Any) -> Any:
        if any(isinstance(part, Root) for part in components_in(layout)):
            return layout
        return html.Div([*(layout if isinstance(layout, list | tuple) else [layout]), self._root])

    @cached_property
    def _rendered_page(self) -> tuple[Document, Script]:
        plotly_address = self._address(plotly_script())
        page = render_document(self.additions, {**self.page_data, "plotlyAddress": plotly_address})
        return page, hash_script("main", page.script)

    def _address(self, of: Script) -> str:
        return f"{self.config.requests_pathname_prefix}{of.path}"

    def _ignore_own_assets(self) -> None:
        # The page has its own scripts and styles already. Dash loads any other file there.
        own_scripts = rf"\.mjs$|^{re.escape(Path(BUNDLE).name)}$"
        self.config.assets_ignore = "|".join(filter(None, [own_scripts, self.config.assets_ignore]))
        self.config.assets_path_ignore = ["^css$", *(self.config.assets_path_ignore or [])]


def _merge_renderer_hooks(hooks: Mapping[str, str]) -> Any:
    """Return the renderer's hooks. The page's own run before those of the program."""

    def both(name: str) -> str:
        then = f"({hooks[name]})(...given);" if name in hooks else ""
        return f"(...given) => {{ infodyn.hooks.{name}(...given); {then} }}"

    return {**hooks, **{name: both(name) for name in _RENDERER_HOOKS}}


def _check_addition(new: Addition, others: Sequence[Addition], dash_layout: object) -> None:
    """Raise `InputError` if the name or an id of `new` is invalid or taken."""
    _check_arguments(new)
    present = page_layout(others)
    panels = [getattr(part, "data-panel", "") for part in components_in(present)]
    # A link may spell a name in any case.
    if new.name.lower() in map(str.lower, [*_FRAME_NAMES, *panels, *all_views(others)]):
        raise InputError("name", f"A panel or a view is called {new.name!r} already; use another.")
    if isinstance(new, AddedPanel):
        allowed = ["explore", *(other.name for other in others if isinstance(other, AddedView))]
        if new.view not in allowed:
            raise InputError(
                "view", f"view must be one of {', '.join(allowed)}, not {brief(new.view)}."
            )
    in_page, taken = _count_ids(page_layout([*others, new])), _count_ids(dash_layout)
    for element_id in _count_ids(new.frame()):
        if in_page[element_id] > 1 or element_id in taken:
            message = f"The name {new.name!r} needs the id {element_id!r}, which is taken."
            raise InputError("name", f"{message} Use another name.")
    for element_id in _count_ids(new.layout):
        if (
            element_id in in_page
            or element_id in taken
            or _count_ids(new.content())[element_id] > 1
        ):
            message = f"The id {element_id!r} in the layout of {new.name!r} is taken already."
            raise InputError("layout", f"{message} Give that component another id.")


def _check_arguments(new: Addition) -> None:
    if not (isinstance(new.name, str) and _NAME.fullmatch(new.name)):
        raise InputError(
            "name",
            "name stands in links, so it must be a letter followed by letters, digits, - or _, "
            f"not {brief(new.name)}.",
        )
    if not (isinstance(new.title, str) and new.title.strip()):
        raise InputError("title", f"title must be a text, not {brief(new.title)}.")
    parts = new.layout if isinstance(new.layout, list | tuple) else [new.layout]
    for part in parts:
        if not isinstance(part, Component | str):
            raise InputError(
                "layout",
                "layout must be a Dash component, a text or a list of those, not a "
                f"{type(part).__name__}. Call a function first, and put a figure in dcc.Graph.",
            )
    for key, choice in new.linked_choices().items():
        is_own = re.fullmatch(rf"{new.name.lower()}-[a-z0-9_-]+", key)
        if not is_own or not choice.offers_default():
            raise InputError(
                "in_link",
                f"{brief(key)} must be a lower-case id that starts with {new.name.lower()}-, of a "
                "component in the layout whose value is one of its options, or within its range.",
            )


def _count_ids(layout: object) -> Counter[str]:
    """Count the ids. The dictionary of a pattern-matching id counts as its sorted items."""
    ids = (getattr(part, "id", None) for part in components_in(layout))
    return Counter(str(sorted(one.items())) if isinstance(one, dict) else one for one in ids if one)
