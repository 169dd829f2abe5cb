"""`infodyn hull`: the optima over a range of delays."""

from argparse import ArgumentParser, Namespace

import infodyn
from infodyn.circuit.parsing import parse_number
from infodyn.commands import output
from infodyn.commands.arguments import MODEL_HELP, add_format_flags
from infodyn.commands.constraint_flags import add_constraint_flags, read_constraints
from infodyn.commands.optimum_records import csv_record, table_record
from infodyn.optima.constraints import ConstraintError, Constraints
from infodyn.optima.models import MODELS, TAU_RANGE, get_model
from infodyn.optima.optimization import validate

SUMMARY = "print the best circuit of a model at each of many delays"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("model", nargs="?", help=f"{MODEL_HELP} (default: all six)")
    parser.add_argument(
        "--tau",
        nargs="+",
        action="extend",
        help="delays in relaxation times (default: those of the precomputed hulls)",
    )
    add_constraint_flags(parser)
    add_format_flags(parser)


def run(arguments: Namespace) -> None:
    names = list(MODELS) if arguments.model is None else [get_model(arguments.model).name]
    delays = arguments.tau and [parse_number("tau", text) for text in arguments.tau]
    constraints = read_constraints(arguments)
    # One model must not be searched for minutes before the next one refuses the constraints.
    for name in names:
        try:
            validate(name, TAU_RANGE[0], Constraints(**constraints))
        except ConstraintError as error:
            if arguments.model is not None:
                raise
            advice = "With no model named, all six must take the constraints."
            raise ConstraintError(error.field, f"{advice} {error}") from None
    optima = [optimum for name in names for optimum in infodyn.hull(name, delays, **constraints)]
    if arguments.format == "json":
        output.print_json([optimum.to_dict() for optimum in optima])
    elif arguments.format == "csv":
        output.print_csv([csv_record(optimum) for optimum in optima])
    else:
        output.print_table([table_record(optimum) for optimum in optima])
