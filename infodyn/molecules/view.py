"""The layout and the Dash callbacks of the Molecules view."""

from numbers import Real
from typing import Any

from dash import Input, Output, dcc, html
from dash.development.base_component import Component

import infodyn

from . import analysis, figures

_PANELS = {
    "molecules-counts": "Counts",
    "molecules-map": "How many, and how long-lived",
    "molecules-cost": "What the bits cost",
    "molecules-relays": "Relays",
}
_CONTROLS = {
    "molecules-copies": ("The number of copies", 1, analysis.MAX_COPIES),
    "molecules-lifetime": ("The lifetime", 1e-9, 1e9),
    "molecules-relay-rate": ("The relays' rate", 1e-9, 1e9),
}
_NO_LAMBDA = (
    "This circuit never forgets its start, so it has no λ and no readout time. "
    "The headline says which rate to raise."
)
_A_DAY = 24 * 3600


def add_layout(app: Any) -> None:
    """Add the view and its panels to a `Dashboard`, with empty figures."""
    marks: Any = {count: str(count) for count in (1, 25, 50, 75, analysis.MAX_COPIES)}
    copies = dcc.Slider(1, analysis.MAX_COPIES, 1, marks=marks, value=10, id="molecules-copies")
    controls = [
        html.Div(["Copies", copies], role="group", **{"aria-label": "Copies"}),  # type: ignore[arg-type]
        _number_box("molecules-lifetime", "Lifetime"),
        _number_box("molecules-relay-rate", "Relays' rate"),
        dcc.Store("molecules-shown"),
    ]
    app.add_view(
        "molecules",
        "Molecules",
        [
            html.P(id="molecules-sentence", className="view-sentence", role="status"),
            html.Div(controls, className="tool-row"),
        ],
        description="See what molecule counts and relay steps add, and what the bits cost.",
        in_link=list(_CONTROLS),
    )
    for name, title in _PANELS.items():
        graph = dcc.Graph(name, config={"displayModeBar": False, "doubleClick": False})
        app.add_panel(name, title, graph, view="molecules")


def _number_box(name: str, label: str) -> Component:
    _, low, high = _CONTROLS[name]
    box = dcc.Input(1, "number", id=name, min=low, max=high, step="any", debounce=True)
    return html.Label([label, box, html.Span(id=f"{name}-unit")])


def plug(app: "infodyn.Dashboard") -> None:
    """Add the view to `app`. Its callbacks run only once it is opened, and are memoized."""
    add_layout(app)

    @app.cache.memoize(_A_DAY)
    def counts(circuit: Any, copies: float, lifetime: float) -> tuple[Any, ...]:
        gene = analysis.read_gene(circuit)
        found = analysis.analyze_counts(gene, copies, lifetime)
        sentence = figures.headline(gene, found, copies, lifetime)
        return sentence, *figures.counts_panel(gene, found, app.colors)

    @app.cache.memoize(_A_DAY)
    def map_and_cost(circuit: Any) -> tuple[Any, ...]:
        gene = analysis.read_gene(circuit)
        while_on, while_off = analysis.analyze_map(gene, "on"), analysis.analyze_map(gene, "off")
        cost = figures.cost_panel(gene, while_on, while_off, app.colors)
        return *figures.map_panel(gene, while_on), *cost

    @app.cache.memoize(_A_DAY)
    def relays(circuit: Any, rate: float) -> tuple[Any, ...]:
        gene = analysis.read_gene(circuit)
        return figures.relays_panel(gene, analysis.analyze_relays(gene, rate), app.colors)

    @app.callback(
        Output("molecules-sentence", "children"),
        *_figures_and_captions("molecules-counts"),
        Output("molecules-shown", "data"),
        Output("molecules-lifetime-unit", "children"),
        Output("molecules-relay-rate-unit", "children"),
        Input("circuit:molecules", "data"),
        *(Input(name, "value") for name in _CONTROLS),
        prevent_initial_call=True,
    )
    def draw_counts(circuit: Any, *choices: Any) -> tuple[Any, ...]:
        copies, lifetime, _ = _checked(choices)
        units = ("", "") if circuit["unit"] == "none" else (circuit["unit"], f"/{circuit['unit']}")
        try:
            return *counts(circuit, copies, lifetime), [circuit, *choices], *units
        except infodyn.UndefinedError as error:
            return _reason(circuit, error), *_blank(circuit), [circuit, *choices], *units

    # These wait for the sentence, so that it need not share the server or the browser with them.
    @app.callback(
        _figures_and_captions("molecules-map", "molecules-cost", "molecules-relays"),
        Input("molecules-shown", "data"),
        prevent_initial_call=True,
    )
    def draw_others(shown: list[Any]) -> tuple[Any, ...]:
        circuit, (copies, lifetime, rate) = shown[0], _checked(shown[1:])
        try:
            figure, *rest = map_and_cost(circuit)
            return figures.mark_choice(figure, copies, lifetime), *rest, *relays(circuit, rate)
        except infodyn.UndefinedError:
            return _blank(circuit) * 3

    @app.callback(
        Output("molecules-copies", "value"),
        Output("molecules-lifetime", "value"),
        Input("molecules-map", "clickData"),
        prevent_initial_call=True,
    )
    def choose(click: Any) -> tuple[int, float]:
        point = click["points"][0]
        return round(point["x"]), float(f"{point['y']:.3g}")


def _checked(choices: Any) -> list[float]:
    for value, (label, low, high) in zip(choices, _CONTROLS.values(), strict=True):
        if not (isinstance(value, Real) and low <= float(value) <= high):
            raise infodyn.InputError(label, f"{label} must be a number from {low:g} to {high:g}.")
    return [float(value) for value in choices]


def _has_lambda(circuit: Any) -> bool:
    try:
        infodyn.relaxation_rate(circuit["rates"])
    except infodyn.UndefinedError:
        return False
    return True


def _reason(circuit: Any, error: Exception) -> str:
    return str(error) if _has_lambda(circuit) else _NO_LAMBDA


def _blank(circuit: Any) -> figures.Panel:
    if _has_lambda(circuit):
        return figures.blank_figure("The rates lie<br>too far apart"), ""
    return figures.blank_figure("No λ: the circuit never<br>forgets its start"), ""


def _figures_and_captions(*panels: str) -> list[Output]:
    pairs = ((Output(name, "figure"), Output(f"caption-{name}", "children")) for name in panels)
    return [output for pair in pairs for output in pair]
