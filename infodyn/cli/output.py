"""Output formats: aligned tables, rounded; JSON and CSV, at full precision."""

import argparse
import csv
import json
import sys
from collections.abc import Iterable, Mapping, Sequence

from infodyn.circuit.report import plain

Record = Mapping[str, object]


def print_json(data: object) -> None:
    """Print strict JSON."""
    print(json.dumps(plain(data), indent=2, allow_nan=False))


def print_csv(records: Sequence[Record]) -> None:
    """Print a header and a line for each record; None is an empty cell."""
    writer = csv.DictWriter(sys.stdout, list(records[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(records)


def print_table(records: Sequence[Record]) -> None:
    """Print a header and a line for each record."""
    print_columns([list(records[0]), *(record.values() for record in records)])


def print_columns(rows: Iterable[Iterable[object]]) -> None:
    """Print rows with their columns aligned."""
    cells = [[_format_cell(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def _format_cell(value: object) -> str:
    """Return a value as a table shows it: numbers have six digits."""
    if isinstance(value, list | tuple):
        return ", ".join(map(_format_cell, value))
    if isinstance(value, Mapping):
        return " ".join(f"{name}={_format_cell(item)}" for name, item in value.items())
    if isinstance(value, float | complex):
        return f"{value if value.imag else value.real:.6g}".replace("j", "i")
    return "undefined" if value is None else str(value)


def state_columns(name: str, probabilities: Sequence[float] | None) -> dict[str, float | None]:
    """Spread a distribution over the columns `name`_0 to `name`_3."""
    return {f"{name}_{i}": None if probabilities is None else probabilities[i] for i in range(4)}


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
