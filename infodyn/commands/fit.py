"""`infodyn fit`: the circuit that explains a table of traces."""

from argparse import ArgumentParser, Namespace

import infodyn
from infodyn.circuit.parsing import parse_number
from infodyn.commands import findings_output, output
from infodyn.commands.table_flags import add_table_arguments, traces_of

SUMMARY = "fit the eight rates to measured traces, and check the model"


def add_arguments(parser: ArgumentParser) -> None:
    add_table_arguments(parser)
    parser.add_argument(
        "--tau", default="1", help="the delay at which to compare with the hull (default: 1)"
    )
    findings_output.add_output_arguments(parser)


def run(arguments: Namespace) -> None:
    report, traces = findings_output.report_path(arguments), traces_of(arguments)
    if arguments.plan:
        findings_output.print_plan(traces, as_json=arguments.json)
        return
    from infodyn.traces.fitting.fit import present_fit  # SciPy is slow to import.

    found = infodyn.fit(
        traces, tau=parse_number("tau", arguments.tau), scale_cells=arguments.scale_cells
    )
    if arguments.json:
        output.print_json(found.to_dict())
    else:
        findings_output.print_findings(present_fit(found))
    if report:
        report.write_text(found.report(), "utf-8")
