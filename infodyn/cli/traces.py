"""`infodyn measure` and `fit`, and the flags that set the plan of a table."""

import textwrap
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from pathlib import Path

import infodyn
from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_number
from infodyn.cli import output
from infodyn.tables.plan import FLAGS, PARTS, AmbiguityError, format_flags, parse_fields
from infodyn.traces.data import Traces
from infodyn.traces.presentation.formatting import format_size
from infodyn.traces.presentation.summary import Answer, Presentation

# For each part of the plan: what its value is called, and its help.
_PLAN_FLAGS = {
    "input": ("COL", "the input's column, sheet, label, or part of names"),
    "output": ("COL", "the output's"),
    "cell": ("COL", "what names a cell: columns, @name, @rest, @rows, @columns, @sheet, @restarts"),
    "time": ("COL", "the times: a column, @name or @rest; @rows and @columns count those"),
    "sheet": ("SHEET", "a sheet, a file in a zip, or a MATLAB variable"),
    "where": ("COL=VALUE", "keep only these rows; may be repeated"),
    "by": ("COL", "the column of each cell's condition, or @sheet"),
    "start": ("TIME", "keep only the frames from this time on"),
    "end": ("TIME", "keep only the frames up to this time"),
    "unit": ("UNIT", "of the times: none, ms, s, min, h or d"),
    "channel": ("COL", "what tells input from output: @name, @part, @sheet or a column"),
    "readings": ("COL", "the column of readings, if the channel is a sheet or a column"),
    "ignore": ("COL", "columns or named rows that hold no cell"),
    "separator": ("MARK", "tab, space, or one of , ; |"),
    "decimal": ("MARK", "the decimal mark"),
    "header": ("ROW", "the header's rows, the one with the names first; 0 for none"),
    "first_row": ("ROW", "the first row of data"),
    "row_names": ("", "the first column has no heading, as from R"),
    "day_first": ("", "04/03/2026 is in March"),
    "cut_divisions": ("", "end a cell before the first time that it has twice"),
    "align": ("", "move each output to the nearest time of the input"),
}

_WIDTH = 100


def add_measure_arguments(parser: ArgumentParser) -> None:
    """Add the arguments of `infodyn measure`."""
    _add_table_arguments(parser)
    _add_output_arguments(parser)


def run_measure(arguments: Namespace) -> None:
    """Run `infodyn measure`."""
    report, traces = _report_path(arguments), _read_table(arguments)
    if arguments.plan:
        _print_plan(traces, as_json=arguments.json)
        return
    from infodyn.traces.coupling import Measurement  # SciPy is slow to import.

    found = Measurement(traces, scale_cells=arguments.scale_cells)
    if arguments.json:
        output.print_json(found.to_dict())
    else:
        _print_findings(found.present())
    if report:
        # Plotly is slow to import.
        from infodyn.traces.presentation.export import self_contained_report

        report.write_text(self_contained_report(found.present()), "utf-8")


def add_fit_arguments(parser: ArgumentParser) -> None:
    """Add the arguments of `infodyn fit`."""
    _add_table_arguments(parser)
    parser.add_argument(
        "--tau", default="1", help="the delay at which to compare with the hull (default: 1)"
    )
    _add_output_arguments(parser)


def run_fit(arguments: Namespace) -> None:
    """Run `infodyn fit`."""
    report, traces = _report_path(arguments), _read_table(arguments)
    if arguments.plan:
        _print_plan(traces, as_json=arguments.json)
        return
    from infodyn.traces.fitting.fit import present_fit  # SciPy is slow to import.

    found = infodyn.fit(
        traces, tau=parse_number("tau", arguments.tau), scale_cells=arguments.scale_cells
    )
    if arguments.json:
        output.print_json(found.to_dict())
    else:
        _print_findings(present_fit(found))
    if report:
        report.write_text(found.report(), "utf-8")


def _add_table_arguments(parser: ArgumentParser) -> None:
    """Add the files, and a flag for each part of the plan."""
    parser.add_argument("file", metavar="FILE", help="CSV, TSV, text, gzip, zip, xlsx or MATLAB")
    parser.add_argument(
        "output_file",
        nargs="?",
        metavar="OUTPUT_FILE",
        help="if each channel has a file of its own",
    )
    group = parser.add_argument_group(
        "the table",
        "What is left out is guessed. COL is a name or a number from 1; for the cell, the time "
        "and the channel it may be '@header 2', the labels in that row.",
    )
    for name, (value, about) in _PLAN_FLAGS.items():
        flag = f"--{name.replace('_', '-')}"
        if name in FLAGS:
            group.add_argument(flag, action=BooleanOptionalAction, help=about)
        elif name in ("cell", "ignore", "header"):
            group.add_argument(flag, nargs="+", action="extend", metavar=value, help=about)
        else:
            action = "append" if name == "where" else "store"
            group.add_argument(flag, action=action, metavar=value, help=about)


def _file_paths(arguments: Namespace) -> list[str]:
    """Return the one file, or the input's and the output's."""
    return [arguments.file, *filter(None, [arguments.output_file])]


def _read_table(arguments: Namespace) -> Traces:
    """Read the table. A error names flags, and not Python's keywords."""
    given = {name: value for name in PARTS if (value := getattr(arguments, name)) is not None}
    plan = parse_fields(
        {name: value if isinstance(value, list) else [str(value)] for name, value in given.items()}
    )
    try:
        return infodyn.read_traces(_file_paths(arguments), **plan.arguments())
    except AmbiguityError as question:
        raise InputError(question.field, question.format_message(format_flags)) from None


def _add_output_arguments(parser: ArgumentParser) -> None:
    """Add the flags that follow those of the table."""
    parser.add_argument("--plan", action="store_true", help="show how the table is read, and stop")
    parser.add_argument(
        "--scale-cells", action="store_true", help="scale each cell to mean 0 and spread 1"
    )
    parser.add_argument("--json", action="store_true", help="print JSON, at full precision")
    parser.add_argument("--report", metavar="OUT.html", help="also write a self-contained report")


def _report_path(arguments: Namespace) -> Path | None:
    """Return where the report goes. A wrong place is refused before any work is done."""
    if not arguments.report:
        return None
    report, data = Path(arguments.report), {Path(file).resolve() for file in _file_paths(arguments)}
    if not report.parent.is_dir() or report.resolve() in data:
        message = f"Cannot write {report}: its folder is missing, or it is the data itself."
        raise InputError("report", message)
    return report


def _print_plan(traces: Traces, *, as_json: bool) -> None:
    """Print how a table was read, and the flags that would read it so."""
    if as_json:
        size = {"cells": traces.cells, "frames": traces.frames}
        output.print_json({"plan": traces.plan, **size, "notes": traces.notes})
        return
    _print_paragraphs([*traces.notes, format_size(traces)])
    print(f"\n{_printable(format_flags(traces.plan))}")


def _print_findings(presentation: Presentation) -> None:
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
    # A column's name must not reach the terminal as a control code.
    return "".join(char if char.isprintable() else " " for char in text)
