"""`infodyn fit`: the circuit that explains a table of traces."""

import textwrap
from argparse import ArgumentParser, Namespace
from pathlib import Path

import infodyn
from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_number
from infodyn.commands import output
from infodyn.traces.presentation.summary import Presentation
from infodyn.traces.reading.choices import parse_conditions
from infodyn.traces.result import presented

SUMMARY = "fit the eight rates to measured traces, and check the model"
_WIDTH = 100


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV, TSV, text, gzip, zip or xlsx")
    parser.add_argument(
        "output_file",
        nargs="?",
        metavar="OUTPUT_FILE",
        help="if each channel has a file of its own",
    )
    table = parser.add_argument_group("the table", "COL is a name, or a number from 1.")
    for channel in ("input", "output"):
        table.add_argument(
            f"--{channel}", metavar="COL", help=f"the column or sheet of the {channel}"
        )
    table.add_argument(
        "--cell",
        nargs="+",
        action="extend",
        metavar="COL",
        help="what names a cell (default: an obvious one)",
    )
    table.add_argument("--time", metavar="COL", help="the times (default: an obvious one)")
    table.add_argument("--sheet", help="a sheet, or a file in a zip (default: the largest)")
    table.add_argument(
        "--where",
        action="append",
        default=[],
        metavar="COL=VALUE",
        help="keep only these rows; may be repeated",
    )
    table.add_argument(
        "--unit", help="of the times: none, ms, s, min, h or d (default: as their heading says)"
    )
    table.add_argument(
        "--decimal", choices=".,", metavar="MARK", help="the decimal mark, if it is unclear"
    )
    parser.add_argument(
        "--scale-cells", action="store_true", help="scale each cell to mean 0 and spread 1"
    )
    parser.add_argument(
        "--tau", default="1", help="the delay at which to compare with the hull (default: 1)"
    )
    parser.add_argument("--json", action="store_true", help="print JSON, at full precision")
    parser.add_argument("--report", metavar="OUT.html", help="also write a self-contained report")


def run(arguments: Namespace) -> None:
    files = [arguments.file, *filter(None, [arguments.output_file])]
    report = arguments.report and Path(arguments.report)
    if report and (
        not report.parent.is_dir() or report.resolve() in {Path(file).resolve() for file in files}
    ):
        raise InputError(
            "report", f"Cannot write {report}: its folder is missing, or it is the data itself."
        )
    keywords = ("input", "output", "cell", "time", "sheet", "unit", "decimal")
    choices = {name: getattr(arguments, name) for name in keywords}
    traces = infodyn.read_traces(files, where=parse_conditions(arguments.where), **choices)
    found = infodyn.fit(
        traces, tau=parse_number("tau", arguments.tau), scale_cells=arguments.scale_cells
    )
    if arguments.json:
        output.print_json(found.to_dict())
    else:
        _print_summary(presented(found))
    if report:
        report.write_text(found.report(), "utf-8")


def _print_summary(summary: Presentation) -> None:
    def paragraphs(texts: list[str], bullet: str = "") -> None:
        for text in texts:
            print(
                textwrap.fill(
                    _printable(text),
                    _WIDTH,
                    initial_indent=bullet,
                    subsequent_indent=" " * len(bullet),
                )
            )

    paragraphs(summary.notes)
    print()
    paragraphs([summary.verdict])
    paragraphs(summary.warnings, "- ")
    print(f"\n{summary.headline}\n")
    output.print_columns([(label, _printable(text)) for label, text in summary.results])
    print()
    output.print_columns(summary.rates)


def _printable(text: str) -> str:
    """A column's name must not reach the terminal as a control code."""
    return "".join(char if char.isprintable() else " " for char in text)
