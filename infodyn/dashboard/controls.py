"""The controls of the circuit, which every live view shares."""

from collections.abc import Iterable

from dash.development.base_component import Component

from infodyn.circuit.network import JUMPS, STATE_NAMES
from infodyn.circuit.units import NO_UNIT, TIME_UNITS
from infodyn.dashboard.components import button, checkbox, choices, el, number_box, slider
from infodyn.dashboard.presets import PRESETS, STORIES, Preset
from infodyn.optima.models import MODELS

MODEL_LABELS = {name: model.label for name, model in MODELS.items()}


def _steps(first: float, last: float, step: float) -> list[float]:
    return [round(first + index * step, 6) for index in range(round((last - first) / step) + 1)]


# In units of the sliders' ceiling.
# Round numbers, roughly even on a log scale, and few enough that each has a pixel of its own.
RATE_STOPS = [
    0.0,
    *(0.0001, 0.0002, 0.0003, 0.0005, 0.0007),
    *_steps(0.001, 0.0095, 0.0005),
    *_steps(0.01, 0.048, 0.002),
    *_steps(0.05, 0.295, 0.005),
    *_steps(0.3, 1, 0.02),
]
PROBABILITY_STOPS = _steps(0, 1, 0.01)


def circuit_controls() -> Component:
    """Build the column with the model, the presets, the eight rates and the start."""
    return el(
        "aside.controls",
        el(
            "div.control-group",
            *model_choice("model"),
            el("div.control-row", _presets(), button("reset", "Reset")),
        ),
        _rates("z", "input", "The input z", _time_unit()),
        _rates("x", "output", "The output x", _ceiling()),
        _start(),
        id="controls",
        aria_label="Circuit",
    )


def readout() -> Component:
    """Build the headline, and the delay that it is read at."""
    return el(
        "section.readout",
        headline(
            "bits",
            el("p", id="share"),
            el("div.meter", el("div", id="share-bar"), aria_hidden="true"),
        ),
        el(
            "div.delay",
            delay_slider("tau"),
            el(
                "div.delay-actions",
                button("go-to-optimum", "Go to optimum", "primary"),
                checkbox("follow", "Follow the optimum"),
            ),
        ),
        id="readout",
        aria_label="Result",
    )


def model_choice(element_id: str) -> tuple[Component, Component]:
    """Build the heading, with room for the model's description, and the six models."""
    description = el("span.hint", id=f"{element_id}-description")
    head = el("div.control-head", el("h2", "Model"), description)
    return head, choices(element_id, "Model", MODEL_LABELS)


def headline(element_id: str, *comparison: Component) -> Component:
    """Build a large number of bits, and what stands beside it."""
    figure = el("strong", id=element_id, data_value=""), el("span", id=f"{element_id}-unit")
    return el("div.headline", el("p.bits", *figure), el("div.share", *comparison))


def delay_slider(element_id: str) -> Component:
    """Build a slider for τ."""
    return slider(element_id, "τ", "delay, in relaxation times", "delay-slider")


def start_sliders(prefix: str) -> list[Component]:
    """Build a slider for each probability of a start."""
    return [
        slider(f"{prefix}-{state}", f"p₀{name}", "", "probability")
        for state, name in enumerate(STATE_NAMES)
    ]


def _presets() -> Component:
    def group(label: str, presets: Iterable[Preset]) -> Component:
        options = (el("option", preset.name, value=preset.name) for preset in presets)
        return el("optgroup", *options, label=label)

    return el(
        "select",
        el("option", "Choose a preset…", value=""),
        group("Circuits", PRESETS),
        group("From biology", (story.preset for story in STORIES.values())),
        id="preset",
        aria_label="Preset",
    )


def _time_unit() -> Component:
    labels = {NO_UNIT: "no unit", **{symbol: f"per {symbol}" for symbol in TIME_UNITS}}
    options = (el("option", label, value=symbol) for symbol, label in labels.items())
    return el("select.unit", *options, id="unit", aria_label="Unit of time", title="Unit of time")


def _ceiling() -> Component:
    box = number_box("Ceiling: the fastest rate allowed", id="ceiling")
    return el("div.ceiling", el("span.hint.rich", "ceiling"), box)


def _rates(variable: str, style: str, title: str, tool: Component) -> Component:
    sliders = (
        slider(f"rate-{jump.name}", jump.name, jump.meaning, style)
        for jump in JUMPS
        if jump.variable == variable
    )
    return el("div.control-group", el("div.rates-head", el("h2.rich", title), tool), *sliders)


def _start() -> Component:
    modes = {"stationary": "Stationary", "best": "Best", "worst": "Worst", "custom": "Custom"}
    return el(
        "div.control-group",
        el(
            "div.control-head.start-head",
            el("h2.rich", "Start (x, z)"),
            choices("start", "Start", modes),
        ),
        *start_sliders("p0"),
    )
