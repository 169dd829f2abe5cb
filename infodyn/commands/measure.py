"""`infodyn measure`: what a table of traces says with no model."""

from argparse import ArgumentParser, Namespace

from infodyn.commands import findings_output, output
from infodyn.commands.table_flags import add_table_arguments, traces_of

SUMMARY = "tell whether two measured channels move together, with which sign and delay"


def add_arguments(parser: ArgumentParser) -> None:
    add_table_arguments(parser)
    findings_output.add_output_arguments(parser)


def run(arguments: Namespace) -> None:
    report, traces = findings_output.report_path(arguments), traces_of(arguments)
    if arguments.plan:
        findings_output.print_plan(traces, as_json=arguments.json)
        return
    from infodyn.traces.coupling import Measurement  # SciPy is slow to import.

    found = Measurement(traces, scale_cells=arguments.scale_cells)
    if arguments.json:
        output.print_json(found.to_dict())
    else:
        findings_output.print_findings(found.present())
    if report:
        # Plotly is slow to import.
        from infodyn.traces.presentation.export import self_contained_report

        report.write_text(self_contained_report(found.present()), "utf-8")
