"""The Dash application, with the views that it comes with."""

from collections.abc import Mapping
from typing import Any

from dash import Input
from flask_caching import Cache

from infodyn.dashboard import landscape
from infodyn.dashboard.data.callbacks import add_callbacks
from infodyn.dashboard.data.layout import content
from infodyn.dashboard.delivery.prerendered import PrerenderedDash


class Dashboard(PrerenderedDash):
    """A `dash.Dash` that shows infodyn's page. `create_app` makes one.

    Extend it with `add_panel` and `add_view`. Its callbacks meet the page through the ``data`` of
    three kinds of store.

    ``circuit``
        A dict of ``model``, ``tau``, ``unit``, ``rates`` (all eight, by name), ``start`` (how it
        was chosen) and ``p0`` (the four probabilities in force, or None if there are none). It
        changes when a drag ends.
    ``circuit:NAME``
        The same for the panel or view NAME. It changes only while that is shown.
    ``set-circuit``
        Write any of those keys to change the page, as one step of Undo.

    Attributes
    ----------
    cache : flask_caching.Cache
        For ``@app.cache.memoize()``. It holds what a callback could return, for all workers.

    Examples
    --------
    >>> import dash
    >>> isinstance(infodyn.create_app(), dash.Dash)
    True
    """

    def __init__(
        self, name: str, page_data: Mapping[str, Any], cache: Cache, **arguments: Any
    ) -> None:
        self.cache = cache
        plugins = [landscape, *(arguments.pop("plugins", None) or [])]
        super().__init__(name, page_data, plugins=plugins, **arguments)
        self._contents += content()
        add_callbacks(self)
        self._call_in_page("sendTable", Input("data-request", "data"))
        self._call_in_page("showData", Input("data-shown", "data"))
