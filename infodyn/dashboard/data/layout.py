"""The Dash components in the frame's slots. `results` and `form` fill them."""

from collections.abc import Callable

from dash import dcc
from dash.development.base_component import Component

from infodyn.dashboard.components import Caption, Portal
from infodyn.dashboard.elements import Child, button, el
from infodyn.traces.presentation.summary import TITLES

_STORES = ("request", "form", "results", "choices", "shown")
CAPTIONED = (*TITLES, "rates")


def content() -> list[Component]:
    """Build the view's share of Dash's layout."""
    slots = slot_contents(_graph) | {"data-form": [el("div.control-group", id="data-columns")]}
    return [
        *(dcc.Store(f"data-{name}") for name in _STORES),
        dcc.Download(id="data-download"),
        *(Portal(name, children) for name, children in slots.items()),
        *(Caption(f"data-{name}", "") for name in CAPTIONED),
    ]


def slot_contents(graph: Callable[[str], Component]) -> dict[str, list[Component]]:
    """Build the empty results, by slot. `graph` builds the place of a figure."""
    actions = (
        button("data-measure", "Measure", "primary", hidden=True),
        button("data-fit", "Fit a circuit", "primary", hidden=True),
        button("data-report", "Report", hidden=True),
        button("data-csv", "CSV", hidden=True),
    )
    fit = el(
        "div.data-fit",
        _answer("h3", "data-fit-headline", "data-fit-verdict", "data-warnings"),
        button("data-open", "Open in Explore", "primary", hidden=True),
        button("data-unfold", "", hidden=True),
        id="data-fit-outcome",
        hidden=True,
    )
    return {
        "data-answer": [
            _answer("h2", "data-headline", "data-verdict", "data-remarks"),
            el("p", id="data-size"),
            el("div.data-buttons", id="data-answers"),
        ],
        "data-actions": [el("div.data-buttons", *actions)],
        "data-fit": [fit],
        "data-table": [
            _scrolling(id="data-rows", aria_label="The first rows"),
            el("ul", id="data-notes"),
        ],
        "data-findings": [el("dl", id="data-findings-list")],
        "data-rates": [_scrolling(el("table", id="data-rate-table"), aria_label="The eight rates")],
        **{f"data-{name}": [graph(f"data-{name}")] for name in TITLES},
    }


def _graph(name: str) -> Component:
    config = {"displayModeBar": False, "doubleClick": False}
    return dcc.Graph(f"plot-{name}", config=config, responsive=True)  # type: ignore[arg-type]


def _answer(tag: str, headline: str, line: str, remarks: str) -> Component:
    status = el("div", el(tag, id=headline), el("p", id=line), role="status")
    return el("div.data-status", status, el("ul", id=remarks))


def _scrolling(*children: Child, **attributes: str) -> Component:
    return el("div.scrolling", *children, tabIndex=0, role="group", **attributes)
