"""What a searcher process does with an uploaded table. Nothing of it is kept or logged."""

import base64
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import PurePath
from typing import Any

import numpy as np
import psutil

from infodyn.circuit.errors import InputError
from infodyn.circuit.report import plain
from infodyn.traces.data import Traces, counted, identical_channels_warning, with_readings
from infodyn.traces.example import example_csv
from infodyn.traces.fitting.analysis import Analysis
from infodyn.traces.preparation import prepared
from infodyn.traces.presentation.report import PLOTLY_PLACE, report_without_plotly
from infodyn.traces.presentation.summary import traces_panel
from infodyn.traces.presentation.wording import size_text
from infodyn.traces.reading.opening.files import open_file
from infodyn.traces.reading.opening.source import Source
from infodyn.traces.reading.plan import Plan
from infodyn.traces.reading.plan_text import as_form_fields, fields_of, plan_of_fields
from infodyn.traces.reading.preview.attempt import attempted
from infodyn.traces.reading.preview.first_rows import first_rows
from infodyn.traces.reading.preview.menus import menus, option
from infodyn.traces.reading.questions import Question
from infodyn.traces.reading.steps import read_sources
from infodyn.traces.result import Fit, presented
from infodyn.traces.upload_limits import MOST_FITTED_FRAMES, SERVER_LIMITS, too_large

# How much a job may add to its process's address space, whatever a file declares.
_MOST_MEMORY = 2_000_000_000


def read_job(files: list[list[str]], options: dict[str, Any], _deadline: float) -> dict[str, Any]:
    """Return the plan for reading the table; and some of its traces, or why there are none."""
    with _bounded_memory():
        return _read(files, options)


def fit_job(files: list[list[str]], options: dict[str, Any], deadline: float) -> dict[str, Any]:
    """Return what `Fit.to_dict` gives, and for the page also its presentation and report."""
    with _bounded_memory():
        return _fit(files, options, deadline)


def example_job(deadline: float) -> dict[str, Any]:
    """Return both answers for the example, so that a page with no server can show it."""
    files = [["example.csv", base64.b64encode(example_csv().encode()).decode()]]
    options = {"choices": {}, "tau": 1.0, "scale_cells": False, "for_page": True}
    shown = _read(files, options)
    return {
        "preview": shown,
        "result": _fit(files, options | {"choices": shown["choices"]}, deadline),
    }


def _read(files: list[list[str]], options: dict[str, Any]) -> dict[str, Any]:
    attempt = attempted(*_opened(files, options))
    answer: dict[str, Any] = {
        "choices": fields_of(attempt.choices.arguments()),
        "menus": menus(attempt),
        "tables": [
            first_rows(table)
            for table in attempt.tables[:2]
            if table is attempt.tables[0] or table.channels == (1,)
        ],
    }
    if isinstance(problem := attempt.problem, Question):
        answers = [
            option(meaning[0].upper() + meaning[1:], one) for meaning, one in problem.answers
        ]
        return answer | {"problem": problem.cause, "answers": answers}
    if (traces := attempt.traces) is None:
        return answer | {"problem": str(problem)}
    answer |= {
        "notes": traces.notes,
        "size": size_text(traces),
        "traces": traces_panel(traces, None),
    }
    try:
        prepared(traces, options["scale_cells"])
    except InputError as error:
        return answer | {"problem": str(error)}
    return answer | {"warnings": list(filter(None, [identical_channels_warning(traces)]))}


def _fit(files: list[list[str]], options: dict[str, Any], deadline: float) -> dict[str, Any]:
    try:
        traces, cuts = _bounded(read_sources(*_opened(files, options)))
    except Question as question:
        raise InputError(question.field, question.worded(as_form_fields)) from None
    found = Fit(Analysis(traces, options["tau"], options["scale_cells"], 0, deadline))
    answer = found.to_dict()
    answer["warnings"] += cuts
    if options["for_page"]:
        shown = presented(found)._replace(warnings=answer["warnings"])
        answer["presentation"] = plain(shown._asdict())
        answer["report"] = report_without_plotly(shown).split(PLOTLY_PLACE)
    return answer


def _opened(files: list[list[str]], options: dict[str, Any]) -> tuple[list[Source], Plan]:
    choices = plan_of_fields(options["choices"])
    names = [PurePath(name).stem for name, _ in files]
    if len(set(names)) < len(names):
        names = [f"{name} ({number})" for number, name in enumerate(names, 1)]
    sources = [
        open_file(name, base64.b64decode(content), SERVER_LIMITS)
        for name, (_, content) in zip(names, files, strict=True)
    ]
    # The page names the input's file.
    return sources[::-1] if names[-1] == choices.input else sources, choices


def _bounded(traces: Traces) -> tuple[Traces, list[str]]:
    """Keep as many cells as a request has time for, at random; and warn if that is not all."""
    if traces.frames <= MOST_FITTED_FRAMES:
        return traces, []
    turn = np.random.default_rng(0).permutation(traces.cells)[traces.cell]
    is_kept = np.zeros(traces.frames, dtype=bool)
    is_kept[np.argsort(turn, kind="stable")[:MOST_FITTED_FRAMES]] = True
    cells = counted(len(np.unique(traces.cell[is_kept])), "cell")
    warning = (
        f"This server takes {MOST_FITTED_FRAMES:,} of the {traces.frames:,} frames, from {cells} "
        "chosen at random. The command line takes them all: infodyn fit FILE."
    )
    return with_readings(traces, np.where(is_kept, traces.readings, np.nan), warning), [warning]


@contextmanager
def _bounded_memory() -> Iterator[None]:
    """Where the system has such limits."""
    process, before = psutil.Process(), None
    with suppress(AttributeError, OSError, ValueError):
        before = process.rlimit(psutil.RLIMIT_AS)
        process.rlimit(psutil.RLIMIT_AS, (process.memory_info().vms + _MOST_MEMORY, before[1]))
    try:
        yield
    except MemoryError:
        raise too_large(f"needs over {_MOST_MEMORY / 1e9:g} GB of memory") from None
    finally:
        if before is not None:
            process.rlimit(psutil.RLIMIT_AS, before)
