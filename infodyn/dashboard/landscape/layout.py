"""Layout of the Landscape view: a toolbar and four panels."""

from typing import TYPE_CHECKING, Any

from dash import dcc, html
from dash.development.base_component import Component

from infodyn.dashboard.extensible import Extensible
from infodyn.dashboard.landscape.axes import AUTOMATIC, GROUPS

if TYPE_CHECKING:
    from infodyn.dashboard.app import Dashboard

_PANELS = {
    "landscape-map": "The map",
    "landscape-tolerances": "Tolerances",
    "landscape-starts": "From the worst start to the best",
    "landscape-cost": "What the start costs",
}
_COLORS = {"bits": "bits", "lambda": "λ", "entropy": "entropy"}
_HELD = {"tau": "τ", "t": "time t"}


def add_layout(page: "Dashboard | Extensible") -> None:
    """Add the view and its panels, with empty figures."""
    bar = [
        _choice("landscape-x", "Across", _axis_labels()),
        _choice("landscape-y", "Up", _axis_labels()),
        _choice("landscape-color", "Colour", _COLORS),
        _choice("landscape-hold", "Hold", _HELD),
    ]
    page.add_view(
        "landscape",
        "Landscape",
        html.Div(bar, className="tool-row"),
        description="See why the optimum is where it is, how fragile, and what a start costs.",
        in_link=["landscape-x", "landscape-y", "landscape-color", "landscape-hold"],
    )
    for name, title in _PANELS.items():
        graph = dcc.Graph(name, config={"displayModeBar": False, "doubleClick": False})
        stores = [dcc.Store("landscape-shown"), dcc.Store("landscape-loaded")]
        below = [_point_form(), *stores] if name == "landscape-map" else []
        page.add_panel(name, title, [graph, *below], view="landscape")


def _axis_labels() -> dict[str, Any]:
    labels: dict[str, Any] = {AUTOMATIC: "automatic"}
    for group in GROUPS:
        symbols = [part for name in group for part in (" = ", name[0], html.Sub(name[2]))]
        labels[",".join(group)] = html.Span(symbols[1:])
    return labels


def _choice(component_id: str, name: str, labels: dict[str, Any]) -> Component:
    # A dropdown even for two options: Dash's radio items confuse screen readers.
    options: list[Any] = [{"label": label, "value": value} for value, label in labels.items()]
    first = options[0]["value"]
    dropdown = dcc.Dropdown(options, first, id=component_id, clearable=False, searchable=False)
    parts = [html.Label(name, htmlFor=component_id), dropdown]
    return html.Div(parts, role="group", **{"aria-label": name})  # type: ignore[arg-type]


def _point_form() -> Component:
    # What a click on the map does, by keyboard.
    typed = [
        html.Label(["across", dcc.Input(id="landscape-typed-x")]),
        html.Label(["up", dcc.Input(id="landscape-typed-y")]),
        html.Button("Load", id="landscape-load-typed"),
    ]
    form = [
        html.Span("Click a point, or"),
        html.Button("Load the best", id="landscape-load-best"),
        html.Div(typed, role="group"),
        html.Span(id="landscape-status", role="status"),
    ]
    return html.Div(form, className="tool-row")
