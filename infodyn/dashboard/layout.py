"""The frame of the page, and the list of its views."""

from collections.abc import Callable
from typing import NamedTuple

from dash.development.base_component import Component

from infodyn.dashboard.cells import cells_view
from infodyn.dashboard.controls import circuit_controls, readout
from infodyn.dashboard.data import data_view
from infodyn.dashboard.design import design_view
from infodyn.dashboard.elements import el
from infodyn.dashboard.explore import explore_view
from infodyn.dashboard.file_menu import open_link_dialog
from infodyn.dashboard.help import help_view, welcome_strip
from infodyn.dashboard.lessons import hand_in_dialog, lesson_pane, lessons_view
from infodyn.dashboard.optima import optima_view
from infodyn.dashboard.stories import story_card
from infodyn.dashboard.toolbar import share_dialog, toolbar


class View(NamedTuple):
    """A view's title, builder and line in Help. A live view stands beside the sliders."""

    title: str
    build: Callable[[], Component]
    live: bool
    purpose: str = ""


def _help() -> Component:
    return help_view({view.title: view.purpose for view in VIEWS.values() if view.purpose})


VIEWS = {
    "explore": View(
        "Explore",
        explore_view,
        live=True,
        purpose="Drag the rates and the delay, and watch the information respond.",
    ),
    "optima": View(
        "Optima",
        optima_view,
        live=False,
        purpose="See which circuits tell most at each delay: the results of the paper.",
    ),
    "design": View(
        "Design",
        design_view,
        live=False,
        purpose="Find the best circuit within your own limits, such as leaks or an energy budget.",
    ),
    "cells": View(
        "Cells",
        cells_view,
        live=True,
        purpose="Watch your circuit run by chance, in one cell and in thousands.",
    ),
    "data": View(
        "Data",
        data_view,
        live=False,
        purpose="Fit a circuit to your own traces, and see how far it is from the best.",
    ),
    "lessons": View(
        "Lessons",
        lessons_view,
        live=False,
        purpose="Learn the ideas step by step: predict, watch, then meet a challenge.",
    ),
    "help": View("Help", _help, live=True),
}


def page() -> Component:
    """Build the whole page. The browser shows the view that the link names."""
    views = (
        el("div.view", view.build(), id=f"view-{name}", hidden=True) for name, view in VIEWS.items()
    )
    frame = welcome_strip(), lesson_pane(), circuit_controls(), readout(), story_card()
    return el(
        "div.page",
        _header(),
        el("main.workspace", *frame, *views),
        share_dialog(),
        open_link_dialog(),
        hand_in_dialog(),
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
        el("p.tagline.rich", "How much does gene x tell about the earlier gene z?"),
        toolbar(),
    )
