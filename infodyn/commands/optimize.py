"""`infodyn optimize`: search one model at one delay."""

from argparse import ArgumentParser, Namespace

import infodyn
from infodyn.circuit.parsing import parse_number
from infodyn.commands import output
from infodyn.commands.arguments import MODEL_HELP, add_format_flags
from infodyn.commands.constraint_flags import add_constraint_flags, read_constraints
from infodyn.commands.optimum_records import csv_record, table_record
from infodyn.optima.models import TAU_RANGE, get_model

SUMMARY = "search for the most informative circuit of a model at one delay"


def add_arguments(parser: ArgumentParser) -> None:
    low, high = TAU_RANGE
    parser.add_argument("model", help=MODEL_HELP)
    parser.add_argument(
        "--tau", required=True, help=f"delay in relaxation times, from {low:g} to {high:g}"
    )
    add_constraint_flags(parser)
    add_format_flags(parser)


def run(arguments: Namespace) -> None:
    model, tau = get_model(arguments.model).name, parse_number("tau", arguments.tau)
    best = infodyn.optimize(model, tau, **read_constraints(arguments))
    if arguments.format == "json":
        output.print_json(best.to_dict())
    elif arguments.format == "csv":
        output.print_csv([csv_record(best)])
    else:
        output.print_columns(table_record(best).items())
        if best.note:
            print(f"\n{best.note}")
