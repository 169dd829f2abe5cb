"""Layout of the Data view: its pre-rendered frame, and the Dash components in the frame's slots."""

from collections.abc import Callable
from typing import Any

from dash import dcc
from dash.development.base_component import Component

from infodyn.dashboard.components import NEEDS_PYTHON, Caption, Child, Portal, button, el, panel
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

BOXES = {"start": "From time", "end": "to time", "tau": "Fit at τ"}
PLACEHOLDERS = {"start": "the first", "end": "the last", "tau": "1"}

_STORES = ("request", "form", "results", "choices", "shown")
CAPTIONED = (*TITLES, "rates")


def data_view_data() -> dict[str, Any]:
    """Return the upload limits for the page's scripts."""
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
    return el("div.data", _source_column(), _outcome_section(), *panels, id="data")


def _slot(name: str) -> Component:
    return el("div.slot-content", id=f"slot-{name}", data_slot=name, data_slot_title="Data")


def _source_column() -> Component:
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


def _outcome_section() -> Component:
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
        el(
            "div.data-notice",
            el("p", id="data-trouble", role="status"),
            button("data-swap", "", hidden=True),
            id="data-notice",
            hidden=True,
        ),
        _slot("data-answer"),
        el("div.data-actions", work, _slot("data-actions")),
        _slot("data-fit"),
        el("div.data-welcome", *welcome, id="data-promises"),
        id="data-outcome",
        aria_label="Outcome",
    )


def dash_components() -> list[Component]:
    """Build the view's share of Dash's layout."""
    # The boxes are never drawn anew, so that nothing is lost of what is being typed.
    boxes = el("div.fields", *map(_box, BOXES), id="data-boxes", hidden=True)
    form = el("div.control-group", el("div.fields", id="data-menus"), boxes, id="data-columns")
    slots = slot_contents(_graph) | {"data-form": [form]}
    return [
        *(dcc.Store(f"data-{name}") for name in _STORES),
        dcc.Download(id="data-download"),
        *(Portal(name, children) for name, children in slots.items()),
        *(Caption(f"data-{name}", "") for name in CAPTIONED),
    ]


def _box(name: str) -> Component:
    box = dcc.Input("", id={"data-box": name}, debounce=True, placeholder=PLACEHOLDERS[name])
    return el("label.field", el("span", BOXES[name]), box, data_field=name)


def slot_contents(graph: Callable[[str], Component]) -> dict[str, list[Component]]:
    """Build the empty results, by slot. `graph` builds the place of a figure."""
    actions = (
        button("data-measure", "Measure", "primary", hidden=True),
        button("data-fit", "Fit a circuit", "primary", hidden=True),
        button("data-compare", "", hidden=True),
        button("data-report", "Report", hidden=True),
        button("data-csv", "CSV", hidden=True),
    )
    fit = el(
        "div.data-fit",
        _answer_block("h3", "data-fit-headline", "data-fit-verdict", "data-warnings"),
        button("data-open", "Open in Explore", "primary", hidden=True),
        button("data-unfold", "", hidden=True),
        id="data-fit-outcome",
        hidden=True,
    )
    return {
        "data-answer": [
            _answer_block("h2", "data-headline", "data-verdict", "data-remarks"),
            el("p", id="data-size"),
            el("div.data-buttons", id="data-answers"),
        ],
        "data-actions": [el("div.data-buttons", *actions)],
        "data-fit": [fit],
        "data-table": [
            _scroll_box(id="data-rows", aria_label="The first rows"),
            el("ul", id="data-notes"),
        ],
        "data-findings": [el("dl", id="data-findings-list")],
        "data-rates": [
            _scroll_box(el("table", id="data-rate-table"), aria_label="The eight rates")
        ],
        **{f"data-{name}": [graph(f"data-{name}")] for name in TITLES},
    }


def _graph(name: str) -> Component:
    config = {"displayModeBar": False, "doubleClick": False}
    return dcc.Graph(f"plot-{name}", config=config, responsive=True)  # type: ignore[arg-type]


def _answer_block(tag: str, headline: str, line: str, remarks: str) -> Component:
    status = el("div", el(tag, id=headline), el("p", id=line), role="status")
    return el("div.data-status", status, el("ul", id=remarks))


def _scroll_box(*children: Child, **attributes: str) -> Component:
    return el("div.scrolling", *children, tabIndex=0, role="group", **attributes)
