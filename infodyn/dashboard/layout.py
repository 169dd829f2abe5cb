"""The frame of the page, and the list of its views."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from dash.development.base_component import Component

from infodyn.dashboard.additions import AddedPanel, AddedView, Addition
from infodyn.dashboard.cells import cells_view
from infodyn.dashboard.controls import circuit_controls, readout
from infodyn.dashboard.data.frame import data_view
from infodyn.dashboard.design import design_view
from infodyn.dashboard.elements import el
from infodyn.dashboard.explore import explore_view
from infodyn.dashboard.file_menu import open_link_dialog
from infodyn.dashboard.help import help_view, welcome_strip
from infodyn.dashboard.lessons import hand_in_dialog, lesson_pane, lessons_view
from infodyn.dashboard.optima import optima_view
from infodyn.dashboard.stories import story_card
from infodyn.dashboard.toolbar import share_dialog, toolbar

_MAX_TABS_BESIDE_TAGLINE = 8


class View(NamedTuple):
    """A view's title, builder and line in Help. A live view stands beside the sliders."""

    title: str
    build: Callable[..., Component]
    live: bool
    purpose: str = ""


_OWN_VIEWS = {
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
        purpose="See whether your two reporters move together, and which circuit explains it.",
    ),
    "lessons": View(
        "Lessons",
        lessons_view,
        live=False,
        purpose="Learn the ideas step by step: predict, watch, then meet a challenge.",
    ),
}


def views_with(additions: Sequence[Addition]) -> dict[str, View]:
    """Return all views in the order of their tabs: the added ones stand before Lessons and Help."""
    added = {
        view.name: View(view.title, view.frame, live=True, purpose=view.description)
        for view in additions
        if isinstance(view, AddedView)
    }
    *first, lessons = _OWN_VIEWS.items()
    views = dict([*first, *added.items(), lessons])
    purposes = {view.title: view.purpose for view in views.values() if view.purpose}
    return views | {"help": View("Help", partial(help_view, purposes), live=True)}


def page(additions: Sequence[Addition] = ()) -> Component:
    """Build the whole page. The browser shows the view that the link names."""

    def built(name: str, view: View) -> Component:
        panels = [one for one in additions if isinstance(one, AddedPanel) and one.view == name]
        scrolls = panels or any(one.name == name for one in additions)
        content = view.build(*(panel.frame() for panel in panels))
        return el(
            "div.view.scrolls" if scrolls else "div.view", content, id=f"view-{name}", hidden=True
        )

    views = views_with(additions)
    frame = welcome_strip(), lesson_pane(), circuit_controls(), readout(), story_card()
    return el(
        "div.page",
        el("a.skip-link", "Skip to the view", id="skip-to-view", href="#page"),
        el("a.skip-link", "Skip to the sliders", id="skip-to-controls", href="#controls"),
        _header(views),
        el("main.workspace", *frame, *(built(*named) for named in views.items())),
        share_dialog(),
        open_link_dialog(),
        hand_in_dialog(),
        el("div.notices", id="notices", role="alert"),
        id="page",
    )


def _header(views: Mapping[str, View]) -> Component:
    tabs = (
        el("a", view.title, href=f"?view={name}", data_view=name) for name, view in views.items()
    )
    tagline = el("p.tagline.rich", "How much does gene x tell about the earlier gene z?")
    return el(
        "header.masthead",
        el("h1", "infodyn"),
        el("nav.tabs", *tabs, id="tabs", aria_label="Views"),
        tagline if len(views) <= _MAX_TABS_BESIDE_TAGLINE else None,
        toolbar(),
    )
