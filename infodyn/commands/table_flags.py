"""The flags that name a table of traces, and set the plan by which it is read."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace

import infodyn
from infodyn.circuit.errors import InputError
from infodyn.tables.plan import FLAGS, PARTS, AmbiguityError, format_flags, parse_fields
from infodyn.traces.data import Traces

# For each part of the plan: what its value is called, and its help.
_PARTS = {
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


def add_table_arguments(parser: ArgumentParser) -> None:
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
    for name, (value, about) in _PARTS.items():
        flag = f"--{name.replace('_', '-')}"
        if name in FLAGS:
            group.add_argument(flag, action=BooleanOptionalAction, help=about)
        elif name in ("cell", "ignore", "header"):
            group.add_argument(flag, nargs="+", action="extend", metavar=value, help=about)
        else:
            action = "append" if name == "where" else "store"
            group.add_argument(flag, action=action, metavar=value, help=about)


def files_of(arguments: Namespace) -> list[str]:
    """Return the one file, or the input's and the output's."""
    return [arguments.file, *filter(None, [arguments.output_file])]


def traces_of(arguments: Namespace) -> Traces:
    """Read the table. A refusal names flags, and not Python's keywords."""
    given = {name: value for name in PARTS if (value := getattr(arguments, name)) is not None}
    plan = parse_fields(
        {name: value if isinstance(value, list) else [str(value)] for name, value in given.items()}
    )
    try:
        return infodyn.read_traces(files_of(arguments), **plan.arguments())
    except AmbiguityError as question:
        raise InputError(question.field, question.format_message(format_flags)) from None
