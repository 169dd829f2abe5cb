"""The pre-rendered frame of the Data view: what the upload needs, and slots for all the rest."""

from typing import Any

from dash.development.base_component import Component

from infodyn.dashboard.elements import button, el, panel
from infodyn.dashboard.needs_python import NEEDS_PYTHON
from infodyn.tables.limits import MAX_FITTED_FRAMES, MAX_UPLOAD_BYTES, UPLOAD_TOO_LARGE
from infodyn.traces.presentation.summary import TITLES

_TITLES = TITLES | {
    "table": "The table",
    "findings": "Findings, with 95% intervals",
    "rates": "The eight rates",
}
# What needs no model comes first.
PANELS = (
    "coupling",
    "traces",
    "conditions",
    "table",
    "findings",
    "information",
    "levels",
    "hull",
    "network",
    "rates",
)

_INVITATION = (
    "Two reporters, read in many cells over time, as CSV, text, zip, xlsx or MATLAB. "
    "Choose two files if each reporter has its own."
)
_PRIVACY = "The server reads the file, and keeps nothing of it."
_ONLY_EXAMPLE = "The example works here, but not a table of your own."
_PROMISES = (
    ("Do the two move together within a cell?", "With which sign, and which one leads."),
    ("Is that stronger under a treatment?", "Each condition gets its curve."),
    ("How much does the later output tell about the input?", "Measured, with no model."),
    ("Does a four-state circuit explain it?", "If so: its rates, and how far it is from the best."),
)


def data_view_data() -> dict[str, Any]:
    """Return what the page's scripts need."""
    return {
        "mostBytes": MAX_UPLOAD_BYTES,
        "mostFrames": MAX_FITTED_FRAMES,
        "tooLarge": UPLOAD_TOO_LARGE,
    }


def data_view() -> Component:
    """Build the source, the outcome and the panels."""
    panels = (
        panel(f"data-{name}", _TITLES[name], _slot(f"data-{name}"), style="empty")
        for name in PANELS
    )
    return el("div.data", _source(), _outcome(), *panels, id="data")


def _slot(name: str) -> Component:
    return el("div.slot-content", id=f"slot-{name}", data_slot=name, data_slot_title="Data")


def _source() -> Component:
    return el(
        "aside.controls",
        el(
            "div.control-group",
            el("h2", "Your traces"),
            el("p.hint.with-server", _INVITATION, id="data-invitation"),
            el(
                "div.data-buttons",
                button("data-choose", "Choose a file…", "primary.with-server"),
                button("data-example", "Example"),
            ),
            el("input", id="data-file", type="file", multiple=True, hidden=True),
            el("p", id="data-name"),
            el("p.hint.with-server", _PRIVACY),
            el("p.hint.without-server", f"{_ONLY_EXAMPLE} {NEEDS_PYTHON}"),
        ),
        _slot("data-form"),
        aria_label="Traces and columns",
    )


def _sample_table() -> Component:
    def row(tag: str, texts: str) -> Component:
        return el("tr", *(el(tag, text) for text in texts.split(",")))

    rows = (
        row("td", texts) for texts in ("1,0,212,48", "1,2,495,61", "1,4,530,177", "2,0,188,164")
    )
    return el(
        "div.drop-zone.with-server",
        el("h3", "Drop a table like this anywhere on the page"),
        el("table", el("thead", row("th", "cell,time (min),GFP,RFP")), el("tbody", *rows)),
        el(
            "p.hint",
            "The layouts of trackers, plate readers, ImageJ, R, Prism and MATLAB work too.",
        ),
    )


def _outcome() -> Component:
    promises = (el("li", el("b", question), f" {answer}") for question, answer in _PROMISES)
    work = el(
        "div.data-buttons",
        el("span", id="data-work-text", role="status"),
        el("progress", id="data-progress", aria_label="Progress"),
        button("data-stop", "Stop"),
        id="data-work",
        hidden=True,
    )
    welcome = el("h2", "What do my traces say?"), el("ol", *promises), _sample_table()
    return el(
        "section.readout",
        el("p", id="data-trouble", role="status"),
        _slot("data-answer"),
        el("div.data-actions", work, _slot("data-actions")),
        _slot("data-fit"),
        el("div.data-welcome", *welcome, id="data-promises"),
        id="data-outcome",
        aria_label="Outcome",
    )
