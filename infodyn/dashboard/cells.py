"""The Cells view: the circuit simulated, in one cell and in a population."""

from dash.development.base_component import Component

from infodyn.dashboard.components import button, choices, el, menu, number_box, panel, plot

MAX_CELLS = 10_000
_SPEEDS = {"0.25": "¼×", "1": "1×", "4": "4×", "16": "16×"}


def cells_view() -> Component:
    """Build the bar of controls and the five panels."""
    return el(
        "div.cells",
        _bar(),
        panel(
            "cell",
            "One cell",
            el("div.diagram", id="cell-network"),
            tools=(button("cells-hop", "Next hop"),),
        ),
        panel("traces", "Its input z and output x over time", plot("traces")),
        panel("population", "A population, sorted by its first input", _dish(0), _dish(1)),
        panel("counts", "Counting the cells", _counts_table()),
        panel(
            "estimate",
            "Information from the counts",
            el("p.estimate-line", el("b", id="cells-estimate"), el("span", id="cells-exact")),
            plot("estimate"),
        ),
        id="cells",
    )


def _bar() -> Component:
    return el(
        "div.view-bar",
        el(
            "div.cells-group",
            button("cells-play", "Play", "primary"),
            button("cells-step", "Step"),
            button("cells-readout", "To readout", title="Go to the delay τ, and pause there"),
            button("cells-restart", "Restart"),
        ),
        el("div.cells-group", el("span.hint", "Speed"), choices("cells-speed", "Speed", _SPEEDS)),
        el(
            "p",
            el("b", id="cells-time"),
            el("span.hint", id="cells-relaxations"),
            id="cells-clock",
            role="timer",
        ),
        el(
            "div.cells-group",
            el("label", el("span.hint", "Cells"), number_box("Cells", id="cells-size")),
            el("label", el("span.hint", "Seed"), number_box("Seed", id="cells-seed")),
            button("cells-reseed", "New seed"),
            menu(
                "cells-table",
                "Table",
                el("p.hint", "The run as traces, which the Data view can fit."),
                el(
                    "label",
                    el("span.hint", "Noise, as a share of the step"),
                    number_box("Noise", id="cells-noise"),
                ),
                button("cells-download", "Download CSV"),
            ),
        ),
        role="group",
        aria_label="Simulation",
    )


def _dish(z: int) -> Component:
    return el(
        "div.dish",
        el(
            "p",
            el("b.rich", f"z was {('off', 'on')[z]}"),
            el("span.hint", id=f"dish-size-{z}"),
        ),
        el("div.dish-glass", id=f"dish-{z}", role="img"),
        el(
            "p.dish-share",
            el("span.dish-meter", el("span", id=f"dish-meter-{z}")),
            el("b", id=f"dish-share-{z}"),
            el("span.rich", "x on"),
        ),
    )


def _counts_table() -> Component:
    def row(x: int) -> Component:
        cells = (
            el("td", el("b", id=f"count-{x}{z}"), el("span.hint", id=f"expected-{x}{z}"))
            for z in range(2)
        )
        return el("tr", el("th.rich", f"x is {('off', 'on')[x]}", scope="row"), *cells)

    heads = (el("th.rich", f"z was {word}", scope="col") for word in ("off", "on"))
    return el(
        "table.counts",
        el("thead", el("tr", el("td"), *heads)),
        el("tbody", row(1), row(0)),
        aria_labelledby="title-counts",
    )
