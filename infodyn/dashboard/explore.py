"""The Explore view: one circuit, seen five ways."""

from dash.development.base_component import Component

from infodyn.circuit.network import JUMPS, STATE_NAMES
from infodyn.dashboard.components import (
    SCALES,
    button,
    checkbox,
    choices,
    el,
    landscape_link,
    panel,
    plot,
)

MAX_PINS = 3


def explore_view(*added: Component) -> Component:
    """Build the panels, and put the `added` ones below them."""
    return el(
        "div.explore.with-added" if added else "div.explore",
        panel(
            "network",
            "The circuit",
            el("div.diagram", id="network", aria_describedby="caption-network"),
            _generator_table(),
            el(
                "div.motif-box",
                el("div", id="motif"),
                el("p", id="motif-name"),
                landscape_link("to-cost", "Cost of the start", "landscape-cost"),
            ),
            tools=(el("span.hint", id="energy"), checkbox("show-matrix", "Matrix")),
        ),
        panel(
            "time",
            "Information, I(t)",
            plot("time"),
            tools=(
                el("span.chips", id="pins"),
                checkbox("log-time", "Log time"),
                button("pin", "Pin", title="Keep this circuit’s curves to compare with"),
            ),
        ),
        panel("joint", "Joint law p(x′, z)", _joint_table(), _entropy_bar()),
        panel("spectrum", "Eigenvalues", plot("spectrum")),
        panel(
            "hull",
            "Against the best, I(τ/λ)",
            plot("hull"),
            tools=(checkbox("all-hulls", "All six"), choices("scale", "Scale", SCALES)),
        ),
        *added,
    )


def _joint_table() -> Component:
    def row(x: int) -> Component:
        cells = (el("td", id=f"joint-{x}{z}") for z in range(2))
        return el("tr", el("th.rich", f"x′ {'−+'[x]}", scope="row"), *cells)

    heads = (el("th.rich", f"z {sign}", scope="col") for sign in "−+")
    return el(
        "table.joint",
        el("thead", el("tr", el("td"), *heads)),
        el("tbody", row(1), row(0)),
        id="joint",
    )


def _entropy_bar() -> Component:
    labels = {"input": "entropy H(z)", "remaining": "− left after x′", "told": "= information"}
    terms = (
        el(f"div.entropy-{name}", el("dt.rich", label), el("dd", id=f"entropy-{name}"))
        for name, label in labels.items()
    )
    bar = (el("div", id=f"entropy-bar-{name}") for name in ("input", "told"))
    return el("div.entropy", el("div.meter", *bar, aria_hidden="true"), el("dl", *terms))


def _generator_table() -> Component:
    def cell(target: int, source: int) -> Component:
        leaving = [jump for jump in JUMPS if jump.source == source]
        value = el("b", id=f"generator-{target}{source}")
        if target == source:
            return el("td", value, el("span.rich", "+".join(jump.name for jump in leaving)))
        for jump in leaving:
            if jump.target == target:
                role = "input" if jump.variable == "z" else "output"
                return el(f"td.{role}", value, el("span.rich", f"−{jump.name}"))
        return el("td.hint", "0")

    heads = (el("th", el("span", "from "), name, scope="col") for name in STATE_NAMES)
    rows = (
        el(
            "tr",
            el("th", el("span", "to "), name, scope="row"),
            *(cell(target, source) for source in range(4)),
        )
        for target, name in enumerate(STATE_NAMES)
    )
    table = el(
        "table.generator",
        el("thead", el("tr", el("td", el("var", "L")), *heads)),
        el("tbody", *rows),
        aria_label="The generator L",
    )
    return el("div.diagram", table, id="generator", hidden=True)
