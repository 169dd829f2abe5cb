"""The frame of the page, and the list of its views."""

from collections.abc import Callable
from typing import NamedTuple

from dash.development.base_component import Component

from infodyn.dashboard.cells import cells_view
from infodyn.dashboard.controls import circuit_controls, readout
from infodyn.dashboard.design import design_view
from infodyn.dashboard.elements import el
from infodyn.dashboard.explore import explore_view
from infodyn.dashboard.lessons import lesson_pane, lessons_view
from infodyn.dashboard.optima import optima_view
from infodyn.dashboard.stories import story_card
from infodyn.dashboard.toolbar import share_dialog, toolbar


class View(NamedTuple):
    """A view's title and builder. A live view stands beside the controls of the circuit."""

    title: str
    build: Callable[[], Component]
    live: bool


VIEWS = {
    "explore": View("Explore", explore_view, live=True),
    "optima": View("Optima", optima_view, live=False),
    "design": View("Design", design_view, live=False),
    "cells": View("Cells", cells_view, live=True),
    "lessons": View("Lessons", lessons_view, live=False),
}


def page() -> Component:
    """Build the whole page. The browser shows the view that the link names."""
    views = (
        el("div.view", view.build(), id=f"view-{name}", hidden=True) for name, view in VIEWS.items()
    )
    return el(
        "div.page",
        _header(),
        el("main.workspace", lesson_pane(), circuit_controls(), readout(), story_card(), *views),
        share_dialog(),
        el("div.notices", id="notices", role="alert"),
        id="page",
    )


def _header() -> Component:
    tabs = (
        el("a", view.title, href=f"?view={name}", data_view=name) for name, view in VIEWS.items()
    )
    return el(
        "header.masthead",
        el("h1", "infodyn"),
        el("nav.tabs", *tabs, id="tabs", aria_label="Views"),
        el("p.tagline.rich", "How much does the output x tell about the earlier input z?"),
        toolbar(),
    )
