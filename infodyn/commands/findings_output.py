"""What `measure` and `fit` share: their flags for output, and their text."""

import textwrap
from argparse import ArgumentParser, Namespace
from pathlib import Path

from infodyn.circuit.errors import InputError
from infodyn.commands import output
from infodyn.commands.table_flags import files_of
from infodyn.tables.plan import format_flags
from infodyn.traces.data import Traces
from infodyn.traces.presentation.formatting import format_size
from infodyn.traces.presentation.summary import Answer, Presentation

_WIDTH = 100


def add_output_arguments(parser: ArgumentParser) -> None:
    """Add the flags that follow those of the table."""
    parser.add_argument("--plan", action="store_true", help="show how the table is read, and stop")
    parser.add_argument(
        "--scale-cells", action="store_true", help="scale each cell to mean 0 and spread 1"
    )
    parser.add_argument("--json", action="store_true", help="print JSON, at full precision")
    parser.add_argument("--report", metavar="OUT.html", help="also write a self-contained report")


def report_path(arguments: Namespace) -> Path | None:
    """Return where the report goes. A wrong place is refused before any work is done."""
    if not arguments.report:
        return None
    report, data = Path(arguments.report), {Path(file).resolve() for file in files_of(arguments)}
    if not report.parent.is_dir() or report.resolve() in data:
        message = f"Cannot write {report}: its folder is missing, or it is the data itself."
        raise InputError("report", message)
    return report


def print_plan(traces: Traces, *, as_json: bool) -> None:
    """Print how a table was read, and the flags that would read it so."""
    if as_json:
        size = {"cells": traces.cells, "frames": traces.frames}
        output.print_json({"plan": traces.plan, **size, "notes": traces.notes})
        return
    _print_paragraphs([*traces.notes, format_size(traces)])
    print(f"\n{_printable(format_flags(traces.plan))}")


def print_findings(presentation: Presentation) -> None:
    """Print what was read, what the readings say, and then the fit if there is one."""
    _print_paragraphs([*presentation["notes"], presentation["size"]])
    _print_answer(presentation["answer"])
    if fit := presentation.get("fit"):
        _print_answer(fit)
        print()
        output.print_columns([list(map(_printable, row)) for row in fit["rates"]])


def _print_answer(answer: Answer) -> None:
    print()
    _print_paragraphs(list(filter(None, [answer["headline"], answer["line"]])))
    _print_paragraphs([*answer["remarks"], *answer["folded"]], "- ")
    print()
    output.print_columns([list(map(_printable, row)) for row in answer["results"]])


def _print_paragraphs(texts: list[str], bullet: str = "") -> None:
    indent = " " * len(bullet)
    for text in map(_printable, texts):
        print(textwrap.fill(text, _WIDTH, initial_indent=bullet, subsequent_indent=indent))


def _printable(text: str) -> str:
    """A column's name must not reach the terminal as a control code."""
    return "".join(char if char.isprintable() else " " for char in text)
