"""Dash callbacks of the Data view, and its form. They neither store nor log results."""

import json
import traceback
import uuid
from collections.abc import Mapping, Sequence
from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, dcc, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_number
from infodyn.dashboard.callback_errors import report_error
from infodyn.dashboard.components import el
from infodyn.dashboard.data import results
from infodyn.dashboard.data.layout import BOXES, PLACEHOLDERS
from infodyn.traces.presentation.export import self_contained_report

# A plan is shown as soon as it is known, and before anything is computed.
_READ_AND_MEASURE = ["read", "measure"]
_BUTTONS = ("measure", "fit", "compare")

# The fields of the upload's form, each with its texts. One that is left out is inferred.
Choices = dict[str, list[str]]
Changes = Mapping[str, list[str] | None]

# These say what is asked of a table, and not how it is read.
_NOT_GUESSED = {"input", "output", "by", "where", "scale_cells", *BOXES}
# Dash takes an empty value for no choice.
_UNCHANGED = "{}"
_MIN_SEARCHABLE_OPTIONS = 12


def add_callbacks(app: Dash) -> None:
    """Register the Data view's callbacks."""
    options: dict[str, Any] = {"prevent_initial_call": True, "on_error": _report_without_data}
    app.callback(
        Output("data-request", "data"),
        Input({"data-menu": ALL}, "value"),
        Input({"data-box": ALL}, "value"),
        Input({"data-command": ALL}, "n_clicks"),
        *[Input(f"data-{name}", "n_clicks") for name in _BUTTONS],
        State("data-request", "data"),
        State("data-choices", "data"),
        State("data-shown", "data"),
        **options,
    )(request_jobs)
    app.callback(
        Output("data-menus", "children"),
        Output("data-boxes", "hidden"),
        Output({"data-box": ALL}, "value"),
        Output("data-choices", "data"),
        Input("data-form", "data"),
        State({"data-box": ALL}, "value"),
        State("data-choices", "data"),
        **options,
    )(show_form)
    app.callback(
        output={
            "shown": {key: Output(*_id_and_property(key)) for key in results.EMPTY},
            "clicks": Output("data-unfold", "n_clicks"),
        },
        inputs=[Input("data-results", "data"), Input("data-unfold", "n_clicks")],
        **options,
    )(show_results)
    app.callback(
        Output("data-download", "data"),
        Input("data-report", "n_clicks"),
        Input("data-csv", "n_clicks"),
        State("data-results", "data"),
        **options,
    )(download)


def request_jobs(
    menus: list[str],
    boxes: list[str | None],
    _commands: object,
    measure: int | None,
    fit: int | None,
    compare: int | None,
    last: dict[str, Any] | None,
    held: dict[str, Any] | None,
    shown: dict[str, Any] | None,
) -> dict[str, Any]:
    """Turn a change in the form, or a click, into the jobs that the upload is to ask for."""
    if not (held and shown and boxes):
        raise PreventUpdate
    # Dash drops a call that a later one overtakes, so clicks are counted and not taken from `ctx`.
    clicks = dict(zip(_BUTTONS, (measure or 0, fit or 0, compare or 0), strict=True))
    handled = last["clicks"] if last else {}
    pending = (name for name, count in clicks.items() if count > handled.get(name, 0))
    choices, clicked = held["choices"], _clicked_command() or next(pending, "")
    typed = box_changes(choices, dict(zip(BOXES, boxes, strict=True)))
    changes = [json.loads(value) for value in menus]
    if clicked == "guess":
        changes.append(dict.fromkeys(inferable_fields(choices)))
    elif clicked.startswith("answer"):
        changes.append(held["answers"][int(clicked.split()[1])])
    elif clicked == "compare":
        changes.append({"by": [shown["grouped_by"]]})
    if clicked == "fit":
        jobs = ["fit"]
    elif clicked or any(changes) or set(typed) - {"tau"}:
        jobs = _READ_AND_MEASURE
    elif typed and shown["state"] == "done":
        jobs = ["fit"]
    else:
        raise PreventUpdate
    wanted = apply_changes(choices, *changes, typed)
    # A form that is drawn anew calls too, while the job for what was typed is under way.
    if not clicked and last and (last["choices"], last["resets"]) == (wanted, held["resets"]):
        raise PreventUpdate
    # The same may be asked again after Stop, and Dash passes on only what has changed.
    return {
        "jobs": jobs,
        "choices": wanted,
        "resets": held["resets"],
        "clicks": clicks,
        "id": uuid.uuid4().hex,
    }


def _id_and_property(key: str) -> tuple[str, str]:
    component, _, name = key.partition(".")
    return component, name


def _clicked_command() -> str:
    """Return the command that was clicked. One that was just drawn calls too, with None."""
    for trigger in ctx.triggered:
        if trigger["prop_id"].endswith(".n_clicks") and trigger["value"]:
            button = ctx.triggered_prop_ids[trigger["prop_id"]]
            if not isinstance(button, str):
                return str(button["data-command"])
    return ""


def show_form(
    read: dict[str, Any] | None, boxes: list[str | None], held: dict[str, Any] | None
) -> tuple[object, bool, list[object], object]:
    """Draw the form, and store the choices that a change applies to.

    A box keeps its text, unless the form is reset or something else has changed its choice.
    """
    if not read:
        return None, True, [""] * len(boxes), None
    choices, values = read["choices"], list[object]()
    is_reset = held is None or held["resets"] != read.get("resets")
    different = box_changes(choices, dict(zip(BOXES, boxes, strict=True)))
    for name in BOXES:
        has_changed = held is not None and choices.get(name) != held["choices"].get(name)
        is_due = is_reset or (name in different and has_changed)
        values.append(choices.get(name, [""])[0].removesuffix(".0") if is_due else no_update)
    now = {"choices": choices, "answers": read["answers"], "resets": read.get("resets")}
    return build_form(read["menus"], choices), False, values, now


def show_results(found: results.Results | None, clicks: int | None) -> dict[str, Any]:
    """Draw the results. New ones begin folded."""
    count = clicks or 0 if ctx.triggered_id == "data-unfold" else 0
    return {"shown": results.properties(found, is_unfolded=count % 2 == 1), "clicks": count}


def download(_report: object, _csv: object, found: results.Results) -> object:
    """Return the report, or the numbers as CSV."""
    name = "infodyn-fit" if "fit" in found["presentation"] else "infodyn-measured"
    if ctx.triggered_id == "data-csv":
        return dcc.send_string(found["csv"], f"{name}.csv", "text/csv")  # type: ignore[attr-defined, no-untyped-call]
    report = self_contained_report(found["presentation"])
    return dcc.send_string(report, f"{name}.html", "text/html")  # type: ignore[attr-defined, no-untyped-call]


def _report_without_data(error: Exception) -> None:
    # The error's message may quote a name or a number of the table.
    where = "".join(traceback.format_tb(error.__traceback__))
    report_error(RuntimeError(f"{type(error).__name__} in the Data view:\n{where}"))


def build_form(menus: Sequence[Mapping[str, Any]], choices: Choices) -> list[Component]:
    """Build the controls. The value of a menu's option is the change that it makes."""
    fields = {
        group: [_menu(menu) for menu in menus if menu["group"] == group]
        for group in ("reading", "rare", "question")
    }
    again = el("button.button", "Guess all again", id={"data-command": "guess"}, type="button")
    rare = el("details", el("summary", "More"), el("div.fields", *fields["rare"]), id="data-more")
    return [
        el("h2", "How it is read"),
        *fields["reading"],
        *([rare] if fields["rare"] else []),
        *([again] if inferable_fields(choices) else []),
        el("h2", "What is asked"),
        *fields["question"],
    ]


def inferable_fields(choices: Choices) -> set[str]:
    """Return the user's choices that could be inferred instead."""
    return set(choices) - _NOT_GUESSED


def apply_changes(choices: Choices, *changes: Changes) -> Choices:
    """Return the choices after some changes."""
    merged = {name: texts for one in (choices, *changes) for name, texts in one.items()}
    return {name: texts for name, texts in merged.items() if texts}


def box_changes(choices: Choices, typed: Mapping[str, str | None]) -> Changes:
    """Return the boxes whose number is no longer the chosen one, however it is spelled."""

    def meaning(name: str, text: str) -> object:
        try:
            return parse_number(name, text or PLACEHOLDERS[name])
        except InputError:
            return text

    texts = {name: (text or "").strip() for name, text in typed.items()}
    return {
        name: [text] if text else None
        for name, text in texts.items()
        if meaning(name, text) != meaning(name, choices.get(name, [""])[0])
    }


def _menu(menu: Mapping[str, Any]) -> Component:
    options: list[Any] = [
        {
            "label": option["label"],
            "value": _UNCHANGED if at == menu["chosen"] else json.dumps(option["changes"]),
        }
        for at, option in enumerate(menu["options"])
    ]
    dropdown = dcc.Dropdown(
        options,
        _UNCHANGED,
        id={"data-menu": menu["name"]},
        clearable=False,
        searchable=len(options) >= _MIN_SEARCHABLE_OPTIONS,
    )
    label = el("span", menu["label"])
    return el(
        "div.field",
        label,
        dropdown,
        role="group",
        aria_label=menu["label"],
        data_field=menu["name"],
    )
