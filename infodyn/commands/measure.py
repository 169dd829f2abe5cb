"""`infodyn measure`: what a table of traces says with no model."""

from argparse import ArgumentParser, Namespace

from infodyn.commands import findings_output, output
from infodyn.commands.table_flags import add_table_arguments, traces_of
from infodyn.traces.measurement import Measurement

SUMMARY = "tell whether two measured channels move together, with which sign and delay"


def add_arguments(parser: ArgumentParser) -> None:
    add_table_arguments(parser)
    findings_output.add_output_arguments(parser)


def run(arguments: Namespace) -> None:
    report, traces = findings_output.report_path(arguments), traces_of(arguments)
    if arguments.plan:
        findings_output.print_plan(traces, as_json=arguments.json)
        return
    found = Measurement(traces, scale_cells=arguments.scale_cells)
    if arguments.json:
        output.print_json(found.to_dict())
    else:
        findings_output.print_findings(found.presented())
    if report:
        # Plotly is slow to import.
        from infodyn.traces.presentation.report import self_contained_report

        report.write_text(self_contained_report(found.presented()), "utf-8")
