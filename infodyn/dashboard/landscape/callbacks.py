"""Dash callbacks of the Landscape view."""

from typing import Any

from dash import Dash, Input, Output, State, ctx, no_update
from flask_caching import Cache

from infodyn.circuit.errors import InputError
from infodyn.circuit.rates import RATE_RANGE
from infodyn.circuit.validation import as_number
from infodyn.dashboard.landscape import panels, points
from infodyn.dashboard.landscape.axes import central_decade
from infodyn.dashboard.landscape.circuit import Circuit

_OTHER_PANELS = ("landscape-tolerances", "landscape-starts", "landscape-cost")
_A_DAY = 24 * 3600


def add_callbacks(app: Dash, cache: Cache) -> None:
    """Register the view's callbacks. They run only once it is opened, and are memoized."""

    @cache.memoize(_A_DAY)
    def map_panel(*arguments: Any) -> tuple[Any, ...]:
        return panels.map_panel(*arguments)

    @cache.memoize(_A_DAY)
    def other_panels(*arguments: Any) -> tuple[Any, ...]:
        return panels.other_panels(*arguments)

    @app.callback(
        *_figure_and_caption("landscape-map"),
        Output("landscape-shown", "data"),
        Output("landscape-status", "children", allow_duplicate=True),
        Input("circuit:landscape", "data"),
        State("page-settings", "data"),
        State("landscape-shown", "data"),
        State("landscape-loaded", "data"),
        *(Input(f"landscape-{choice}", "value") for choice in ("x", "y", "color", "hold")),
        prevent_initial_call=True,
    )
    def draw_map(data: Any, settings: Any, shown: Any, loaded: Any, *choices: str) -> Any:
        circuit = Circuit.of(data)
        has_same_unit = shown and shown["circuit"]["unit"] == circuit.unit
        decade = central_decade(circuit.rates, shown if has_same_unit else None)
        ceiling = as_number("ceiling", (settings or {}).get("ceiling", 1), *RATE_RANGE)
        # A message stays only while the circuit is the one that it is about.
        is_loaded = loaded and loaded.items() <= data["rates"].items()
        return *map_panel(data, decade, *choices, ceiling), no_update if is_loaded else ""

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
        Output("landscape-loaded", "data"),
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
            return no_update, no_update, no_update, str(error), None
        # An automatic axis is now named, so that the map stays under the pointer.
        return changes, ",".join(shown["x"]), ",".join(shown["y"]), remark, changes["rates"]


def _figure_and_caption(panel: str) -> tuple[Output, Output]:
    return Output(panel, "figure"), Output(f"caption-{panel}", "children")
