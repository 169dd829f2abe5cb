"""The layout of the whole page: the list of views, the header, the toolbar and its dialogs."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from dash.development.base_component import Component

from infodyn.dashboard.cells import cells_view
from infodyn.dashboard.components import NEEDS_PYTHON, button, checkbox, choices, dialog, el, menu
from infodyn.dashboard.controls import circuit_controls, readout
from infodyn.dashboard.data.layout import data_view
from infodyn.dashboard.design import design_view
from infodyn.dashboard.explore import explore_view
from infodyn.dashboard.extensible import AddedPanel, AddedView, Addition
from infodyn.dashboard.help import help_view, welcome_strip
from infodyn.dashboard.lessons.layout import hand_in_dialog, lesson_pane, lessons_view
from infodyn.dashboard.optima import optima_view
from infodyn.files.circuit_file import MAX_BYTES, TOO_LARGE

_MAX_TABS_BESIDE_TAGLINE = 9

_THEMES = {"auto": "System", "light": "Light", "dark": "Dark"}

_ONE_FILE = "One HTML file that works with no server"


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


def all_views(additions: Sequence[Addition]) -> dict[str, View]:
    """Return all views in the order of their tabs: the added ones follow the model's own."""
    added = {
        view.name: View(view.title, view.frame, live=True, purpose=view.description)
        for view in additions
        if isinstance(view, AddedView)
    }
    *of_model, data, lessons = _OWN_VIEWS.items()
    views = dict([*of_model, *added.items(), data, lessons])
    purposes = {view.title: view.purpose for view in views.values() if view.purpose}
    return views | {"help": View("Help", partial(help_view, purposes), live=True)}


def page_layout(additions: Sequence[Addition] = ()) -> Component:
    """Build the whole page. The browser shows the view that the link names."""

    def built(name: str, view: View) -> Component:
        panels = [one for one in additions if isinstance(one, AddedPanel) and one.view == name]
        scrolls = panels or any(one.name == name for one in additions)
        content = view.build(*(panel.frame() for panel in panels))
        return el(
            "div.view.scrolls" if scrolls else "div.view", content, id=f"view-{name}", hidden=True
        )

    views = all_views(additions)
    frame = welcome_strip(), lesson_pane(), circuit_controls(), readout(), _story_card()
    return el(
        "div.page",
        el("a.skip-link", "Skip to the view", id="skip-to-view", href="#page"),
        el("a.skip-link", "Skip to the sliders", id="skip-to-controls", href="#controls"),
        _header(views),
        el("main.workspace", *frame, *(built(*named) for named in views.items())),
        _share_dialog(),
        _open_link_dialog(),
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
        _toolbar(),
    )


def _toolbar() -> Component:
    """Build the buttons at the right of the masthead."""
    return el(
        "div.toolbar",
        button("undo", "", "icon", aria_label="Undo", title="Undo (Ctrl+Z)"),
        button("redo", "", "icon", aria_label="Redo", title="Redo (Ctrl+Shift+Z)"),
        menu(
            "display-menu",
            "Display",
            choices("theme", "Theme", _THEMES),
            checkbox("present", "Presenter mode"),
            el("fieldset.panel-choice", el("legend.hint", "Panels"), el("div", id="panel-choice")),
        ),
        button("share-open", "Share"),
        _file_menu(),
    )


def _share_dialog() -> Component:
    """Build the dialog with the link, its QR code and the code to embed it."""
    return dialog(
        "share",
        "Share what you see",
        el(
            "p.warning.with-server",
            "This address works on this computer only, so students cannot open it. To serve the "
            "room, restart with ",
            el("code", "infodyn serve --host 0.0.0.0"),
            ", open the network address that it prints, and share from there.",
            id="share-local",
        ),
        el(
            "p.warning",
            "This page is not on a web site, so others cannot just follow the link. In their own "
            "copy of infodyn, they can paste it under File, Open link.",
            id="share-no-site",
        ),
        el(
            "div.warning",
            el("p", "As the step stands now, its link gives the answer away to students."),
            checkbox("share-answer", "Include the answer"),
            id="share-spoiler",
        ),
        el("div.qr.with-server", id="share-qr"),
        el("p.hint.without-server", f"There is no QR code here. {NEEDS_PYTHON}"),
        el("p.hint", id="share-status", role="status"),
        _copy_field("share-link", "Link", "Copy link"),
        _copy_field(
            "share-embed", "For a course page: the panels chosen under Display", "Copy code"
        ),
        el(
            "p.hint.with-server",
            "The server must allow that page’s site, in INFODYN_EMBED_ORIGINS.",
        ),
    )


def _copy_field(element_id: str, label: str, command: str) -> Component:
    box = el("input.number", type="text", id=element_id, readOnly=True)
    return el(
        "div.copyable",
        el("label", el("span.hint", label), box),
        button(f"{element_id}-copy", command),
    )


def _file_menu() -> Component:
    """Build the menu. The hidden file input carries the reader's limit to the page."""
    return menu(
        "file-menu",
        "File",
        button("save-circuit", "Save circuit"),
        button("load-circuit", "Load circuit…"),
        button("open-link", "Open link…"),
        button("copy-python", "Copy as Python"),
        button("export-sbml", "Export as SBML"),
        button("download-page", "Download the dashboard", "with-server", title=_ONE_FILE),
        el(
            "input",
            id="circuit-file",
            type="file",
            accept=".json,application/json",
            hidden=True,
            aria_label="Circuit file",
            data_max_bytes=MAX_BYTES,
            data_too_large=TOO_LARGE,
        ),
    )


def _open_link_dialog() -> Component:
    """Build the dialog that takes a pasted link."""
    label = el("span.hint", "Paste a link to infodyn, from any server or file")
    box = el("input.number", type="text", id="open-link-text", spellCheck=False)
    return dialog(
        "open-link",
        "Open a link",
        el("div.copyable", el("label", label, box), button("open-link-confirm", "Open", "primary")),
        el("p.hint", id="open-link-status", role="status"),
    )


def _story_card() -> Component:
    """Build the card that tells the story of the present preset."""
    return el(
        "section.story",
        el(
            "p",
            el("strong", id="story-title"),
            el("span", id="story-text"),
            el("span.hint", "This illustrates a topology; the rates are not fitted to data."),
        ),
        button("story-close", "Back to z and x"),
        id="story",
        hidden=True,
        aria_label="Story",
    )
