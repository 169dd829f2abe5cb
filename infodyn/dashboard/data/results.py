"""The properties of the Data view's components, for the result of an upload."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from dash.development.base_component import Component

from infodyn.dashboard.components import el
from infodyn.dashboard.data.layout import CAPTIONED
from infodyn.theme import figure_template
from infodyn.traces.presentation.summary import FIGURES_OF_FIT, TITLES, FitAnswer, Presentation

# By a component's id, a dot and the property's name.
Properties = dict[str, Any]
Results = Mapping[str, Any]

_RATES_CAPTION = "The last column counts jumps between thresholded readings, so noise inflates it."
_TEXTS = (
    *("headline", "verdict", "remarks", "size", "answers"),
    *("fit-headline", "fit-verdict", "warnings", "unfold", "compare"),
    *("rows", "notes", "findings-list", "rate-table"),
)
_HIDDEN = ("measure", "fit", "compare", "report", "csv", "fit-outcome", "open", "unfold")

# The view with no table. Its keys are all the properties that there are to fill.
EMPTY: Properties = {
    **{f"data-{name}.children": None for name in _TEXTS},
    **{f"data-{name}.hidden": True for name in _HIDDEN},
    **{f"plot-data-{name}.figure": {"data": [], "layout": {}} for name in TITLES},
    **{f"caption-data-{name}.children": "" for name in CAPTIONED},
    "data-open.data-circuit": "",
    "data-shown.data": {"state": "waiting", "panels": [], "isDoubtful": False},
}


def properties(results: Results | None, *, is_unfolded: bool) -> Properties:
    """Return all properties. A rough fit shows its numbers and figures only if `is_unfolded`."""
    if not results:
        return EMPTY
    table = {"data-rows.children": list(map(_first_rows, results["tables"]))}
    if "presentation" not in results:
        return EMPTY | table | _preview_properties(results)
    presentation: Presentation = results["presentation"]
    fit, grouped_by = presentation.get("fit"), presentation["grouped_by"]
    shows_fit = fit is not None and (is_unfolded or not fit["is_rough"])
    figures = {
        name: panel
        for name, panel in presentation["panels"].items()
        if shows_fit or name not in FIGURES_OF_FIT
    }
    answer, source = (
        presentation["answer"],
        f"{', '.join(presentation['files'])}: {presentation['size']}",
    )
    numbers = [*answer["results"], *(fit["results"] if fit and shows_fit else [])]
    panels = [*figures, "table", "findings", *(["rates"] if shows_fit else [])]
    return {
        **EMPTY,
        **table,
        **_figure_properties(
            figures, [source, fit["line"] or fit["headline"]] if fit else [source]
        ),
        **(_fit_properties(fit, is_unfolded) if fit else {"data-fit.hidden": False}),
        "data-headline.children": answer["headline"],
        "data-verdict.children": answer["line"] or None,
        "data-remarks.children": _items(answer["remarks"]),
        "data-size.children": presentation["size"],
        "data-notes.children": _items([*presentation["notes"], *answer["folded"]]),
        "data-findings-list.children": [
            el(tag, text) for row in numbers for tag, text in zip(("dt", "dd"), row, strict=True)
        ],
        "data-compare.children": f"Compare by {grouped_by}",
        "data-compare.hidden": grouped_by is None,
        "data-report.hidden": False,
        "data-csv.hidden": False,
        "data-shown.data": {
            "state": "done" if fit else "measured",
            "panels": panels,
            "isDoubtful": False,
            "grouped_by": grouped_by,
        },
    }


def _preview_properties(results: Results) -> Properties:
    problem, answers = results.get("problem"), results.get("answers", [])
    figures = {"traces": results["traces"]} if "traces" in results else {}
    headline = "Which is right?" if answers else "Check how the table is read"
    buttons = [
        el("button.button", label, id={"data-command": f"answer {at}"}, type="button")
        for at, label in enumerate(answers)
    ]
    panels = [*figures, *(["table"] if results["tables"] else [])]
    return {
        **_figure_properties(figures, [results.get("size", "")]),
        "data-headline.children": headline if problem else "The table is read like this",
        "data-verdict.children": problem,
        "data-size.children": results.get("size"),
        "data-answers.children": buttons,
        "data-notes.children": _items(results.get("notes", [])),
        "data-measure.hidden": bool(problem),
        "data-shown.data": {
            "state": "waiting" if problem else "read",
            "panels": panels,
            "isDoubtful": bool(problem),
        },
    }


def _fit_properties(fit: FitAnswer, is_unfolded: bool) -> Properties:
    (heading, *rows), folded = fit["rates"], fit["folded"] if is_unfolded else []
    header = el("thead", el("tr", *(el("th", text, scope="col") for text in heading)))
    body = (
        el(
            "tr",
            el("th", el("i", name[0], el("sub", name[2])), scope="row"),
            *(el("td", text) for text in texts),
        )
        for name, *texts in rows
    )
    return {
        "data-fit-outcome.hidden": False,
        "data-fit-headline.children": fit["headline"],
        "data-fit-verdict.children": fit["line"] or None,
        "data-warnings.children": _items([*fit["remarks"], *folded]),
        "data-open.hidden": fit["circuit"] is None,
        "data-open.data-circuit": json.dumps(fit["circuit"]),
        "data-unfold.hidden": not fit["is_rough"],
        "data-unfold.children": "Hide the rough fit" if is_unfolded else "Show the rough fit",
        "data-rate-table.children": [header, el("tbody", *body)],
        "caption-data-rates.children": _RATES_CAPTION,
    }


def _figure_properties(panels: Mapping[str, Any], source: list[str]) -> Properties:
    # `source` stands under a figure that is downloaded.
    filled = {}
    for name, panel in panels.items():
        layout = panel["figure"]["layout"] | {"template": figure_template()}
        meta = layout.get("meta", {}) | {"caption": source}
        filled[f"plot-data-{name}.figure"] = panel["figure"] | {"layout": layout | {"meta": meta}}
        filled[f"caption-data-{name}.children"] = panel["caption"]
    return filled


def _items(texts: Sequence[str]) -> list[Component]:
    return [el("li", text) for text in texts]


def _first_rows(table: Mapping[str, Any]) -> Component:
    """Build the first rows, under a row that names each column's role."""
    roles, rows = table["roles"], table["rows"]

    def role_text(column: int) -> str:
        is_gap = all(row["fields"][column] == "…" for row in rows)
        return str(roles[column] or ("…" if is_gap else "not read"))

    def shown(row: Mapping[str, Any]) -> Component:
        number = el(
            "th", f"{row['number']} {row['gives']}".strip(), scope="row", data_role=row["gives"]
        )
        own = [""] * len(roles) if row["kind"] == "skipped" else roles
        fields = (
            el("td", text, data_role=role) for text, role in zip(row["fields"], own, strict=True)
        )
        return el("tr", number, *fields, data_kind=row["kind"])

    heads = (el("th", role_text(at), scope="col", data_role=role) for at, role in enumerate(roles))
    return el(
        "table",
        el("caption", table["title"]) if table["title"] else None,
        el("thead", el("tr", el("th", "row", scope="col"), *heads)),
        el("tbody", *map(shown, rows)),
    )
