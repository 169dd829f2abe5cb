"""The view's callbacks. They see results, and neither keep nor log them."""

import json
import traceback
import uuid
from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, dcc
from dash.exceptions import PreventUpdate

from infodyn.dashboard.callback_errors import report_error
from infodyn.dashboard.data import form, results
from infodyn.traces.presentation.export import self_contained_report

# A plan is shown as soon as it is known, and before anything is computed.
_READ_AND_MEASURE = ["read", "measure"]


def add_callbacks(app: Dash) -> None:
    """Register them all."""
    options: dict[str, Any] = {"prevent_initial_call": True, "on_error": _report_without_data}
    app.callback(
        Output("data-request", "data"),
        Input({"data-menu": ALL}, "value"),
        Input({"data-box": ALL}, "value"),
        Input({"data-command": ALL}, "n_clicks"),
        Input("data-measure", "n_clicks"),
        Input("data-fit", "n_clicks"),
        State("data-choices", "data"),
        State("data-shown", "data"),
        **options,
    )(ask)
    app.callback(
        Output("data-columns", "children"),
        Output("data-choices", "data"),
        Input("data-form", "data"),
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


def ask(
    menus: list[str],
    boxes: list[str | None],
    _commands: object,
    _measure: object,
    _fit: object,
    held: dict[str, Any] | None,
    shown: dict[str, Any] | None,
) -> dict[str, Any]:
    """Turn a change in the form, or a click, into the jobs that the upload is to ask for."""
    if not (held and shown and boxes):
        raise PreventUpdate
    choices, clicked = held["choices"], _clicked()
    typed = form.changes_of_boxes(choices, dict(zip(form.BOXES, boxes, strict=True)))
    changes = [json.loads(value) for value in menus]
    if clicked == "guess":
        changes.append(dict.fromkeys(form.guessable(choices)))
    elif clicked.startswith("answer"):
        changes.append(held["answers"][int(clicked.split()[1])])
    if clicked == "data-fit":
        jobs = ["fit"]
    elif clicked or any(changes) or set(typed) - {"tau"}:
        jobs = _READ_AND_MEASURE
    elif typed and shown["state"] == "done":
        jobs = ["fit"]
    else:
        raise PreventUpdate
    # The same may be asked again after Stop, and Dash passes on only what has changed.
    return {"jobs": jobs, "choices": form.changed(choices, *changes, typed), "id": uuid.uuid4().hex}


def _id_and_property(key: str) -> tuple[str, str]:
    component, _, name = key.partition(".")
    return component, name


def _clicked() -> str:
    """Return the button that was clicked. One that was just drawn calls too, with None."""
    for trigger in ctx.triggered:
        if trigger["prop_id"].endswith(".n_clicks") and trigger["value"]:
            button = ctx.triggered_prop_ids[trigger["prop_id"]]
            return str(button if isinstance(button, str) else button["data-command"])
    return ""


def show_form(read: dict[str, Any] | None) -> tuple[object, object]:
    """Draw the controls, and hold what a change in them starts from."""
    if not read:
        return None, None
    held = {"choices": read["choices"], "answers": read["answers"]}
    return form.form(read["menus"], read["choices"]), held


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
    """The error's message may quote a name or a number of the table."""
    where = "".join(traceback.format_tb(error.__traceback__))
    report_error(RuntimeError(f"{type(error).__name__} in the Data view:\n{where}"))
