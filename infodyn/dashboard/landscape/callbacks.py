"""Dash callbacks of the Landscape view."""

import threading
from typing import Any

from dash import Dash, Input, Output, State, ctx, no_update
from flask_caching import Cache

from infodyn.circuit.errors import InputError
from infodyn.dashboard.landscape import panels, points
from infodyn.dashboard.landscape.axes import central_decade
from infodyn.dashboard.landscape.circuit import Circuit

_OTHER_PANELS = ("landscape-tolerances", "landscape-starts", "landscape-cost")
_A_DAY = 24 * 3600
# Python computes in one thread at a time anyway. Taking turns keeps a worker free for the page.
_one_at_a_time = threading.Lock()


def add_callbacks(app: Dash, cache: Cache) -> None:
    """Register the view's callbacks. They run only once it is opened, and are memoized."""

    @cache.memoize(_A_DAY)
    def map_panel(*arguments: Any) -> tuple[Any, ...]:
        with _one_at_a_time:
            return panels.map_panel(*arguments)

    @cache.memoize(_A_DAY)
    def other_panels(*arguments: Any) -> tuple[Any, ...]:
        with _one_at_a_time:
            return panels.other_panels(*arguments)

    @app.callback(
        *_figure_and_caption("landscape-map"),
        Output("landscape-shown", "data"),
        Input("circuit:landscape", "data"),
        State("landscape-shown", "data"),
        *(Input(f"landscape-{choice}", "value") for choice in ("x", "y", "color", "hold")),
        running=[(Output(panel, "style"), {"opacity": 0.45}, {}) for panel in _OTHER_PANELS],
        prevent_initial_call=True,
    )
    def draw_map(circuit: Any, shown: Any, *choices: str) -> tuple[Any, ...]:
        return map_panel(circuit, central_decade(Circuit.of(circuit).rates, shown), *choices)

    # These wait for the map, so that it need not share the server or the browser with them.
    @app.callback(
        [output for panel in _OTHER_PANELS for output in _figure_and_caption(panel)],
        Input("landscape-shown", "data"),
        prevent_initial_call=True,
    )
    def draw_others(shown: Any) -> tuple[Any, ...]:
        return other_panels(shown["circuit"], shown["hold"])

    @app.callback(
        Output("set-circuit", "data", allow_duplicate=True),
        Output("landscape-x", "value"),
        Output("landscape-y", "value"),
        Output("landscape-status", "children"),
        Input("landscape-map", "clickData"),
        State("landscape-typed-x", "value"),
        State("landscape-typed-y", "value"),
        State("landscape-shown", "data"),
        *(Input(f"landscape-load-{button}", "n_clicks") for button in ("best", "typed")),
        *(Input(f"landscape-typed-{box}", "n_submit") for box in "xy"),
        prevent_initial_call=True,
    )
    def load(click: Any, typed_x: Any, typed_y: Any, shown: Any, *_: object) -> tuple[Any, ...]:
        try:
            if not shown or "x" not in shown:
                raise InputError("map", "There is no map yet.")
            if ctx.triggered_id == "landscape-map":
                point = points.clicked(shown, click["points"][0])
            elif ctx.triggered_id == "landscape-load-best":
                point = points.best(shown)
            else:
                point = points.typed(shown, typed_x, typed_y)
            changes, remark = points.changes_for(shown, point)
        except InputError as error:
            return no_update, no_update, no_update, str(error)
        # An automatic axis is now named, so that the map stays under the pointer.
        return changes, ",".join(shown["x"]), ",".join(shown["y"]), remark


def _figure_and_caption(panel: str) -> tuple[Output, Output]:
    return Output(panel, "figure"), Output(f"caption-{panel}", "children")
