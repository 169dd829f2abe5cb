"""The argument parser, and the flags that several commands have."""

import argparse
import re
from typing import Any, NoReturn

from infodyn.circuit.errors import InputError
from infodyn.optima.models import MODELS

MODEL_HELP = f"one of {', '.join(MODELS)}; with ~ the start is optimized too"


class Parser(argparse.ArgumentParser):
    """A parser that raises on bad input, so that it is reported like any other error."""

    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(allow_abbrev=False, **options)
        # Take -1e-3 and -1/4 for values, so that the error is about their range.
        self._negative_number_matcher = re.compile(r"-[.,]?\d")

    def error(self, message: str) -> NoReturn:
        raise InputError("arguments", f"{message}. See `{self.prog} --help`.")


def add_format_flags(parser: argparse.ArgumentParser) -> None:
    """Add --json and --csv, which set `format`; without them it is "table"."""
    group = parser.add_mutually_exclusive_group()
    for name in ("json", "csv"):
        group.add_argument(
            f"--{name}",
            dest="format",
            action="store_const",
            const=name,
            default="table",
            help=f"print {name.upper()}, at full precision",
        )
