"""The Explore view: one circuit, seen five ways."""

from dash.development.base_component import Component

from infodyn.dashboard.elements import button, checkbox, choices, el, landscape_link, panel, plot

SCALES = {"linear": "Linear", "log": "Log"}
MOST_PINS = 3


def explore_view(*added: Component) -> Component:
    """Build the panels, and put the `added` ones below them."""
    return el(
        "div.explore.with-added" if added else "div.explore",
        panel(
            "network",
            "The circuit",
            el("div.diagram", id="network", aria_describedby="caption-network"),
            el(
                "div.motif-box",
                el("div", id="motif"),
                el("p", id="motif-name"),
                landscape_link("to-cost", "Cost of the start", "landscape-cost"),
            ),
            tools=(el("span.hint", id="energy"),),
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
        panel("joint", "Joint law p(x′, z)", _joint_table()),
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
