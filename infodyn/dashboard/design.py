"""The Design view: the best circuit under constraints."""

from typing import Any

from dash.development.base_component import Component

from infodyn.circuit.network import RATE_NAMES
from infodyn.dashboard.components import (
    SCALES,
    button,
    checkbox,
    choices,
    el,
    landscape_link,
    number_box,
    panel,
    plot,
    slider,
)
from infodyn.dashboard.controls import delay_slider, headline, model_choice, start_sliders
from infodyn.dashboard.design_examples import CURVE_BUDGETS, CURVE_DELAYS, EXAMPLE_TAU, EXAMPLES

_ROUND_NUMBERS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
_BUDGET_STOPS = [
    0,
    *(round(step * 10.0**power, 6) for power in range(-2, 3) for step in _ROUND_NUMBERS),
    1000,
]


def design_data() -> dict[str, Any]:
    """Return the slider stops, curve points and examples for the view's scripts."""
    return {
        "budgetStops": _BUDGET_STOPS,
        "delays": CURVE_DELAYS,
        "budgets": CURVE_BUDGETS,
        "examples": [example._asdict() for example in EXAMPLES],
        "exampleTau": EXAMPLE_TAU,
    }


def design_view() -> Component:
    """Build the constraints, the result and the four panels."""
    return el(
        "div.design",
        _constraints(),
        _result(),
        _examples(),
        panel(
            "design-best",
            "The best circuit",
            el("div.diagram", id="design-network"),
            tools=(button("design-open", "Open in Explore"),),
        ),
        panel(
            "design-hull",
            "The constrained hull",
            plot("design-hull"),
            tools=(choices("design-scale", "Scale", SCALES),),
        ),
        panel(
            "design-sensitivity",
            "What a small change loses",
            plot("design-sensitivity"),
            tools=(landscape_link("to-tolerances", "Tolerances", "landscape-tolerances"),),
        ),
        panel("design-budget", "What energy buys", plot("design-budget")),
    )


def _examples() -> Component:
    buttons = (button(f"example-{at}", one.question) for at, one in enumerate(EXAMPLES))
    return el("div.examples", el("span.hint", "Try"), *buttons, role="group", aria_label="Examples")


def _result() -> Component:
    progress = el(
        "div.progress.with-server",
        el("span.hint", id="design-count"),
        el("progress", id="design-progress", aria_label="Points confirmed"),
    )
    return el(
        "section.readout",
        headline("design-bits", el("p", id="design-cost", role="status")),
        el(
            "div.delay",
            delay_slider("design-tau"),
            progress,
            button("design-stop", "Stop", "with-server"),
        ),
        id="design-result",
        aria_label="Constrained result",
    )


def _constraints() -> Component:
    known = {"nothing": "Nothing", "prior": "The input's odds", "p0": "All of p₀"}
    return el(
        "aside.controls",
        el("div.control-group", *model_choice("design-model")),
        el(
            "div.control-group",
            el(
                "div.control-head",
                el("h2", "Rates", id="design-rates-heading"),
                button("clear-constraints", "Clear all"),
            ),
            el(
                "div.slider.max-rate",
                el("span.slider-symbol", "≤"),
                el("span.slider-meaning", "ceiling over all rates", aria_hidden="true"),
                number_box("Fastest rate allowed", id="max-rate"),
            ),
            slider("floor", "≥", "leak floor under all rates", "floor"),
            el("p.hint.reason", id="floor-reason"),
            _bounds_table(),
        ),
        el(
            "div.control-group",
            el("h2", "Energy"),
            checkbox("limit-energy", "Limit the dissipation"),
            slider("budget", "≤", "nats per relaxation time", "budget"),
            el("p.hint.reason", id="budget-reason"),
        ),
        el(
            "div.control-group",
            el("h2", "Known about the start"),
            choices("known", "Known about the start", known),
            slider("input-prior", "P(z₀ = +)", "", "probability"),
            el("div", *start_sliders("known-p0"), id="known-p0"),
            el("p.hint.reason", id="start-reason"),
        ),
        aria_label="Constraints",
    )


def _bounds_table() -> Component:
    def row(name: str) -> Component:
        ends = (
            el("td", number_box(f"{name}, {end} bound", id=f"{end}-{name}"))
            for end in ("lower", "upper")
        )
        lock = el("input", type="checkbox", id=f"lock-{name}", aria_label=f"Lock {name}")
        return el("tr", el("th.rich", name, scope="row"), *ends, el("td", lock))

    heads = (el("th.hint", text, scope="col") for text in ("rate", "at least", "at most", "lock"))
    return el("table.bounds", el("thead", el("tr", *heads)), el("tbody", *map(row, RATE_NAMES)))
