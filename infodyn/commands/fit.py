"""`infodyn fit`: the circuit that explains a table of traces."""

import textwrap
from argparse import ArgumentParser, Namespace
from pathlib import Path

import infodyn
from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_number
from infodyn.commands import output
from infodyn.commands.table_flags import add_table_arguments, files_of, traces_of
from infodyn.traces.data import Traces
from infodyn.traces.presentation.summary import Presentation
from infodyn.traces.presentation.wording import size_text
from infodyn.traces.reading.plan_text import as_flags
from infodyn.traces.result import presented

SUMMARY = "fit the eight rates to measured traces, and check the model"
_WIDTH = 100


def add_arguments(parser: ArgumentParser) -> None:
    add_table_arguments(parser)
    parser.add_argument("--plan", action="store_true", help="show how the table is read, and stop")
    parser.add_argument(
        "--scale-cells", action="store_true", help="scale each cell to mean 0 and spread 1"
    )
    parser.add_argument(
        "--tau", default="1", help="the delay at which to compare with the hull (default: 1)"
    )
    parser.add_argument("--json", action="store_true", help="print JSON, at full precision")
    parser.add_argument("--report", metavar="OUT.html", help="also write a self-contained report")


def run(arguments: Namespace) -> None:
    files = files_of(arguments)
    report = arguments.report and Path(arguments.report)
    if report and (
        not report.parent.is_dir() or report.resolve() in {Path(file).resolve() for file in files}
    ):
        raise InputError(
            "report", f"Cannot write {report}: its folder is missing, or it is the data itself."
        )
    traces = traces_of(arguments)
    if arguments.plan:
        _print_plan(traces, as_json=arguments.json)
        return
    found = infodyn.fit(
        traces, tau=parse_number("tau", arguments.tau), scale_cells=arguments.scale_cells
    )
    if arguments.json:
        output.print_json(found.to_dict())
    else:
        _print_summary(presented(found))
    if report:
        report.write_text(found.report(), "utf-8")


def _print_plan(traces: Traces, *, as_json: bool) -> None:
    if as_json:
        size = {"cells": traces.cells, "frames": traces.frames}
        output.print_json({"plan": traces.plan, **size, "notes": traces.notes})
        return
    _print_paragraphs([*traces.notes, size_text(traces)])
    print(f"\n{_printable(as_flags(traces.plan))}")


def _print_paragraphs(texts: list[str], bullet: str = "") -> None:
    for text in texts:
        indent = " " * len(bullet)
        print(
            textwrap.fill(_printable(text), _WIDTH, initial_indent=bullet, subsequent_indent=indent)
        )


def _print_summary(summary: Presentation) -> None:
    _print_paragraphs(summary.notes)
    print()
    _print_paragraphs([summary.verdict])
    _print_paragraphs(summary.warnings, "- ")
    print(f"\n{summary.headline}\n")
    output.print_columns([(label, _printable(text)) for label, text in summary.results])
    print()
    output.print_columns(summary.rates)


def _printable(text: str) -> str:
    """A column's name must not reach the terminal as a control code."""
    return "".join(char if char.isprintable() else " " for char in text)
