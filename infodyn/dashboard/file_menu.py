"""The File menu: the ways in which a circuit leaves the page, and comes back."""

from dash.development.base_component import Component

from infodyn.dashboard.elements import button, dialog, el, menu
from infodyn.files.strict_json import MAX_BYTES, TOO_LARGE

_ONE_FILE = "One HTML file that works with no server"


def file_menu() -> Component:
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


def open_link_dialog() -> Component:
    """Build the dialog that takes a pasted link."""
    label = el("span.hint", "Paste a link to infodyn, from any server or file")
    box = el("input.number", type="text", id="open-link-text", spellCheck=False)
    return dialog(
        "open-link",
        "Open a link",
        el("div.copyable", el("label", label, box), button("open-link-confirm", "Open", "primary")),
        el("p.hint", id="open-link-status", role="status"),
    )
