"""The jobs on an uploaded table: preview, measure and fit. They run in a job process.

Nothing of a table is stored or logged.
"""

import base64
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.rates import Rates
from infodyn.circuit.report import plain
from infodyn.circuit.simulation import simulate
from infodyn.tables.formats.files import open_file
from infodyn.tables.formats.sheet import Source
from infodyn.tables.limits import (
    MAX_FITTED_FRAMES,
    MAX_MEASURED_FRAMES,
    SERVER_LIMITS,
)
from infodyn.tables.pipeline import read_sources
from infodyn.tables.plan import (
    AmbiguityError,
    Plan,
    format_fields,
    format_form_fields,
    parse_fields,
)
from infodyn.tables.preview import (
    ReadAttempt,
    build_menus,
    build_option,
    first_rows,
    scaling_menu,
    try_read,
)
from infodyn.traces.coupling import Measurement
from infodyn.traces.data import Traces, format_count, replace_readings, sort_cells
from infodyn.traces.fitting.fit import fit, present_fit
from infodyn.traces.preparation import prepare_traces
from infodyn.traces.presentation.export import results_csv
from infodyn.traces.presentation.formatting import format_size
from infodyn.traces.presentation.summary import Presentation, traces_panel

Files = list[list[str]]
Options = dict[str, Any]
# The values for JSON, and their presentation.
_Analysis = tuple[dict[str, Any], Presentation]

EXAMPLE_NAME = "simulated-example.csv"
# Per minute.
HIDDEN_RATES = Rates(
    u_m=0.02, u_p=0.002, d_m=0.002, d_p=0.02, r_m=0.15, r_p=0.15, s_m=0.005, s_p=0.005
)
_CELLS, _MINUTES = 60, np.arange(0, 300, 2)
# For each channel: the − level, the step up to +, and the noise as a share of that step.
_READINGS = ((200, 300, 0.35), (50, 120, 0.35))


def read_job(files: Files, options: Options) -> dict[str, Any]:
    """Return the preview of a table: its plan, and some traces or the reason for none."""
    return _preview(try_read(*_open_upload(files, options)), options)


def measure_job(files: Files, options: Options) -> dict[str, Any]:
    """Return the preview of a table, with its model-free results."""
    return _analyze_for_page(files, options, _measure)


def fit_job(files: Files, options: Options) -> dict[str, Any]:
    """Fit a table. Return `Fit.to_dict`, or for the page the preview with all results."""
    if options["for_page"]:
        return _analyze_for_page(files, options, _fit)
    try:
        traces = read_sources(*_open_upload(files, options))
    except AmbiguityError as question:
        raise InputError(question.field, question.format_message(format_form_fields)) from None
    return _fit(traces, options)[0]


def example_job() -> dict[str, Any]:
    """Return the page's result of fitting the example, which is the same for everyone."""
    files = [[EXAMPLE_NAME, base64.b64encode(example_csv().encode()).decode()]]
    options = {"choices": {}, "tau": 1.0, "scale_cells": False, "for_page": True}
    return fit_job(files, options)


def _preview(attempt: ReadAttempt, options: Options) -> dict[str, Any]:
    """Return the data of the stores `data-form` and `data-results`."""
    problem, traces = attempt.problem, attempt.traces
    first_of_channels = {table.channels: table for table in reversed(attempt.tables)}
    results: dict[str, Any] = {
        "tables": [first_rows(table) for _, table in sorted(first_of_channels.items())]
    }
    answers = []
    if traces is not None:
        results |= {
            "notes": traces.notes,
            "size": format_size(traces),
            "traces": traces_panel(sort_cells(traces)),
        }
        try:
            prepare_traces(traces, options["scale_cells"])
        except InputError as error:
            problem = error
    if isinstance(problem, AmbiguityError):
        answers = [
            build_option(meaning[0].upper() + meaning[1:], own) for meaning, own in problem.answers
        ]
        results |= {"problem": problem.cause, "answers": [one["label"] for one in answers]}
    elif problem is not None:
        # No menu mends a stretch of time that holds no frame.
        results |= {"problem": str(problem), "is_refusal": problem.field in ("start", "end")}
    settings = {"tau": options["tau"], "scale_cells": options["scale_cells"]}
    form = {
        "choices": format_fields(attempt.choices.arguments() | settings),
        "menus": [*build_menus(attempt), scaling_menu(options["scale_cells"])],
        "answers": [one["changes"] for one in answers],
    }
    return {"form": form, "results": results}


def _analyze_for_page(
    files: Files, options: Options, find: Callable[[Traces, Options], _Analysis]
) -> dict[str, Any]:
    attempt = try_read(*_open_upload(files, options))
    answer = _preview(attempt, options)
    if attempt.traces is None or "problem" in answer["results"]:
        return answer
    values, presentation = find(attempt.traces, options)
    shown = {"presentation": plain(presentation), "csv": results_csv(values, presentation)}
    return answer | {"results": {"tables": answer["results"]["tables"], **shown}}


def _measure(traces: Traces, options: Options) -> _Analysis:
    taken, cuts = _subsample(traces, MAX_MEASURED_FRAMES, "measures")
    found = Measurement(taken, scale_cells=options["scale_cells"])
    presentation = found.present()
    presentation["answer"]["remarks"][:0] = cuts
    return found.to_dict(), presentation


def _fit(traces: Traces, options: Options) -> _Analysis:
    taken, cuts = _subsample(traces, MAX_FITTED_FRAMES, "fits")
    found = fit(taken, tau=options["tau"], scale_cells=options["scale_cells"])
    values, whole, measure_cuts = found.to_dict(), None, list[str]()
    if cuts and options["for_page"]:  # The first answer must stay as it was before the fit.
        measured, measure_cuts = _subsample(traces, MAX_MEASURED_FRAMES, "measures")
        whole = Measurement(measured, scale_cells=options["scale_cells"])
        values |= whole.to_dict() | {"fitted": {"cells": taken.cells, "frames": taken.frames}}
    presentation = present_fit(found, whole)
    presentation["answer"]["remarks"][:0] = measure_cuts
    presentation["fit"]["line"] = " ".join(filter(None, [presentation["fit"]["line"], *cuts]))
    return values | {"warnings": values["warnings"] + cuts}, presentation


def _open_upload(files: Files, options: Options) -> tuple[list[Source], Plan]:
    choices = parse_fields(options["choices"])
    sources = [open_file(name, base64.b64decode(content), SERVER_LIMITS) for name, content in files]
    if len({source.name for source in sources}) < len(sources):
        sources = [one._replace(name=f"{one.name} ({at})") for at, one in enumerate(sources, 1)]
    # The page names the input's file.
    return sources[::-1] if sources[-1].name == choices.input else sources, choices


def _subsample(traces: Traces, most: int, verb: str) -> tuple[Traces, list[str]]:
    """Keep as many cells as a request has time for, at random; and warn if that is not all."""
    if traces.frames <= most:
        return traces, []
    traces = sort_cells(traces)
    turn = np.random.default_rng(0).permutation(traces.cells)[traces.cell]
    is_kept = np.zeros(traces.frames, dtype=bool)
    is_kept[np.argsort(turn, kind="stable")[:most]] = True
    cells = format_count(len(np.unique(traces.cell[is_kept])), "cell")
    warning = (
        f"This server {verb} {most:,} of the {traces.frames:,} frames, from {cells} "
        "chosen at random. The command line takes them all."
    )
    return replace_readings(traces, np.where(is_kept, traces.readings, np.nan), warning), [warning]


@cache
def example_csv() -> str:
    """Return the example table: a leaky push-pull circuit, simulated and read through noise."""
    rng = np.random.default_rng(1)
    table = simulate(HIDDEN_RATES, _MINUTES[-1], cells=_CELLS, seed=rng).to_table(_MINUTES)
    readings = [
        low + step * rng.normal(table[channel].astype(float), noise)
        for channel, (low, step, noise) in zip("zx", _READINGS, strict=True)
    ]
    rows = zip(table["cell"].tolist(), table["time"].tolist(), *readings, strict=True)
    lines = (f"{cell + 1},{time:g},{z:.1f},{x:.1f}\n" for cell, time, z, x in rows)
    return "Simulated by infodyn; not measured\ncell,time (min),GFP,RFP\n" + "".join(lines)
