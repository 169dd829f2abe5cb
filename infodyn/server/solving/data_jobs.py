"""What a searcher process does with an uploaded table. Nothing of it is kept or logged."""

import base64
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace
from pathlib import PurePath
from typing import Any

import numpy as np
import psutil

from infodyn.circuit.errors import InputError
from infodyn.circuit.report import plain
from infodyn.traces.data import Traces, counted, with_readings
from infodyn.traces.example import example_csv
from infodyn.traces.fitting.analysis import Analysis
from infodyn.traces.measured import measured_information
from infodyn.traces.presentation.report import PLOTLY_PLACE, report_without_plotly
from infodyn.traces.presentation.summary import information_panel
from infodyn.traces.reading.choices import Choices, names_sheets, traces_of_files, traces_of_table
from infodyn.traces.reading.grids import TableFile, too_large
from infodyn.traces.reading.preview import preview, with_guesses
from infodyn.traces.reading.table import table_of
from infodyn.traces.result import Fit, presented
from infodyn.traces.upload_limits import MOST_FITTED_FRAMES, MOST_UNPACKED_BYTES

# How much a job may add to its process's address space, whatever a file declares.
_MOST_MEMORY = 2_000_000_000


def read_job(files: list[list[str]], options: dict[str, Any], _deadline: float) -> dict[str, Any]:
    """Return a preview and our guesses; and the measured information, or why there is none."""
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
    tables, names, choices = _opened(files, options)
    answer: dict[str, Any] = {"sheets": tables[0].sheets, "layout": "channels"}
    has_one_table = len(tables) == 1 and not names_sheets(tables[0], choices)
    sheet = choices.sheet if has_one_table or len(tables) == 2 else choices.input
    table = table_of(tables[0].grid(sheet), choices.decimal)
    answer |= preview(table)
    if has_one_table:
        answer["layout"], choices = "columns", with_guesses(table, choices)
    elif len(tables) == 2:
        answer["channels"], choices = names, replace(choices, input=names[0], output=names[1])
    answer["choices"] = asdict(choices)
    try:
        traces = (
            traces_of_table(table, choices)
            if has_one_table
            else traces_of_files(tables, names, choices)
        )
        traces = _bounded(traces)[0]
        answer |= {"notes": traces.notes, "unit": traces.unit}
        measured = measured_information(traces, scale_cells=options["scale_cells"])
    except InputError as error:
        return answer | {"problem": str(error)}
    return answer | {"information": information_panel(traces, measured, None)}


def _fit(files: list[list[str]], options: dict[str, Any], deadline: float) -> dict[str, Any]:
    traces, cuts = _bounded(traces_of_files(*_opened(files, options)))
    found = Fit(Analysis(traces, options["tau"], options["scale_cells"], 0, deadline))
    answer = found.to_dict()
    answer["warnings"] += cuts
    if options["for_page"]:
        shown = presented(found)._replace(warnings=answer["warnings"])
        answer["presentation"] = plain(shown._asdict())
        answer["report"] = report_without_plotly(shown).split(PLOTLY_PLACE)
    return answer


def _opened(
    files: list[list[str]], options: dict[str, Any]
) -> tuple[list[TableFile], list[str], Choices]:
    choices = Choices(**options["choices"])
    names = [PurePath(name).stem for name, _ in files]
    if len(set(names)) < len(names):
        names = [f"{name} ({number})" for number, name in enumerate(names, 1)]
    if names[-1] == choices.input:  # The page names the input's file.
        files, names = files[::-1], names[::-1]
    tables = [TableFile(base64.b64decode(content), MOST_UNPACKED_BYTES) for _, content in files]
    return tables, names, choices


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
        raise too_large(MOST_UNPACKED_BYTES) from None
    finally:
        if before is not None:
            process.rlimit(psutil.RLIMIT_AS, before)
