"""`infodyn hull`: the precomputed optima."""

from argparse import ArgumentParser, Namespace

import infodyn
from infodyn.commands import output
from infodyn.commands.arguments import MODEL_HELP, add_format_flags
from infodyn.commands.optimum_records import csv_record, table_record
from infodyn.optima.models import MODELS, get_model

SUMMARY = "print the precomputed best circuit of a model at every delay"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("model", nargs="?", help=f"{MODEL_HELP} (default: all six)")
    add_format_flags(parser)


def run(arguments: Namespace) -> None:
    names = list(MODELS) if arguments.model is None else [get_model(arguments.model).name]
    optima = [optimum for name in names for optimum in infodyn.hull(name)]
    if arguments.format == "json":
        output.print_json([optimum.to_dict() for optimum in optima])
    elif arguments.format == "csv":
        output.print_csv([csv_record(optimum) for optimum in optima])
    else:
        output.print_table([table_record(optimum) for optimum in optima])
