"""The toolbar: undo, how the page is displayed, sharing, and files."""

from dash.development.base_component import Component

from infodyn.dashboard.elements import button, checkbox, choices, dialog, el, menu
from infodyn.dashboard.file_menu import file_menu
from infodyn.dashboard.needs_python import NEEDS_PYTHON

_THEMES = {"auto": "System", "light": "Light", "dark": "Dark"}


def toolbar() -> Component:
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
        file_menu(),
    )


def share_dialog() -> Component:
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
        _copyable("share-link", "Link", "Copy link"),
        _copyable("share-embed", "For a course page: the panels chosen under Display", "Copy code"),
        el(
            "p.hint.with-server",
            "The server must allow that page’s site, in INFODYN_EMBED_ORIGINS.",
        ),
    )


def _copyable(element_id: str, label: str, command: str) -> Component:
    box = el("input.number", type="text", id=element_id, readOnly=True)
    return el(
        "div.copyable",
        el("label", el("span.hint", label), box),
        button(f"{element_id}-copy", command),
    )
