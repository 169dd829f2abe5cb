"""The fitted example as HTML and figures, for the single file, which has no Dash renderer."""

from collections.abc import Mapping
from typing import Any

from infodyn.dashboard.additions import components_in
from infodyn.dashboard.data.layout import CAPTIONED, slot_contents
from infodyn.dashboard.data.results import properties
from infodyn.dashboard.delivery.markup import markup
from infodyn.dashboard.elements import plot
from infodyn.traces.presentation.export import PLOTLY_PLACEHOLDER, report_without_plotly


def drawn_example(answer: Mapping[str, Any]) -> dict[str, Any]:
    """Fill the view's components as its callback would, and return what the page puts in place."""
    results = answer["results"]
    filled, slots = properties(results, is_unfolded=False), slot_contents(plot)
    by_id = {getattr(one, "id", None): one for one in components_in(list(slots.values()))}
    figures = {}
    for key, value in filled.items():
        component, name = key.split(".")
        if name == "figure":
            figures[component.removeprefix("plot-")] = value
        elif component in by_id:
            setattr(by_id[component], name, value)
    return {
        "slots": {name: markup(children) for name, children in slots.items()},
        "figures": figures,
        "captions": {f"data-{name}": filled[f"caption-data-{name}.children"] for name in CAPTIONED},
        "shown": filled["data-shown.data"],
        "csv": results["csv"],
        "report": report_without_plotly(results["presentation"]).split(PLOTLY_PLACEHOLDER),
    }
