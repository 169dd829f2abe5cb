"""The Data view: from a table of traces to a circuit under the hull."""

from typing import Any

from dash.development.base_component import Component

from infodyn.dashboard.elements import Child, button, checkbox, el, number_box, panel, plot
from infodyn.dashboard.needs_python import NEEDS_PYTHON
from infodyn.traces.presentation.summary import TITLES
from infodyn.traces.upload_limits import MOST_FITTED_FRAMES, MOST_UPLOAD_BYTES, UPLOAD_TOO_LARGE

_INVITATION = (
    "Two reporters, read in many cells over time, as CSV, text, zip, xlsx or MATLAB. "
    "Choose two files if each reporter has its own."
)
_PRIVACY = "The server reads the file, and keeps nothing of it."
_ONLY_EXAMPLE = "The example works here, but not a table of your own."
_PROMISES = (
    ("How much does the later output tell about the input?", "Measured, with no model."),
    ("Which eight rates explain that?", "Fitted through the noise, with intervals."),
    ("Does the model suit the data at all?", "Checked at many delays, and often it does not."),
    ("How far is the circuit from the best?", "Placed under the hull."),
)


def data_view_data() -> dict[str, Any]:
    """Return what the view's scripts need."""
    return {
        "mostBytes": MOST_UPLOAD_BYTES,
        "mostFrames": MOST_FITTED_FRAMES,
        "tooLarge": UPLOAD_TOO_LARGE,
        "figures": list(TITLES),
    }


def data_view() -> Component:
    """Build the source with its columns, and the panels."""
    figures = {
        name: panel(f"data-{name}", title, plot(f"data-{name}")) for name, title in TITLES.items()
    }
    return el(
        "div.data",
        _source(),
        _outcome(),
        panel(
            "data-table",
            "The table",
            _scrolling(id="data-rows", aria_label="The first rows"),
            el("ul", id="data-notes"),
        ),
        panel("data-findings", "Findings, with 95% intervals", el("dl", id="data-results")),
        figures["traces"],
        figures["levels"],
        figures["information"],
        figures["hull"],
        figures["network"],
        panel(
            "data-rates",
            "The eight rates",
            _scrolling(el("table", id="data-rate-table"), aria_label="The eight rates"),
        ),
        id="data",
    )


def _scrolling(*children: Child, **attributes: str) -> Component:
    return el("div.scrolling", *children, tabIndex=0, role="group", **attributes)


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
        el(
            "div.control-group",
            el("h2", "How it is read"),
            el("div.fields", id="data-menus"),
            el(
                "details",
                el("summary", "More"),
                el("div.fields", id="data-rare-menus"),
                id="data-more",
            ),
            button("data-guess", "Guess all again"),
            el(
                "label.field", el("span", "Compare at τ"), number_box("Compare at τ", id="data-tau")
            ),
            checkbox("data-scale", "Scale each cell to the same brightness"),
            id="data-columns",
        ),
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
            "A row a cell (GFP_0, GFP_1, …) works too, and so does a file or sheet a reporter.",
        ),
    )


def _outcome() -> Component:
    promises = (el("li", el("b", question), f" {answer}") for question, answer in _PROMISES)
    return el(
        "section.readout",
        el(
            "div.data-status",
            el("h2", id="data-headline"),
            el("p", id="data-verdict"),
            role="status",
        ),
        el(
            "div.data-buttons",
            el("progress", id="data-progress", aria_label="Progress"),
            button("data-stop", "Stop"),
            button("data-fit", "Fit the circuit", "primary"),
            button("data-open", "Open in Explore", "primary"),
            button("data-report", "Report"),
            button("data-csv", "CSV"),
        ),
        el("div.data-welcome", el("ol", *promises), _sample_table(), id="data-promises"),
        el("div.data-buttons", id="data-answers"),
        el("ul", id="data-warnings"),
        id="data-outcome",
        aria_label="Outcome",
    )
