"""The File menu: the ways in which a circuit leaves the page, and comes back."""

from dash.development.base_component import Component

from infodyn.dashboard.elements import button, el, menu
from infodyn.files.strict_json import MAX_BYTES, TOO_LARGE


def file_menu() -> Component:
    """Build the menu. The hidden file input carries the reader's limit to the page."""
    return menu(
        "file-menu",
        "File",
        button("save-circuit", "Save circuit"),
        button("load-circuit", "Load circuit…"),
        button("copy-python", "Copy as Python"),
        button("export-sbml", "Export as SBML"),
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
