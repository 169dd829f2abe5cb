"""The plan by which a table is read. Its parts are the keywords of `read_traces`."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

from infodyn.circuit.errors import InputError
from infodyn.circuit.units import parse_unit
from infodyn.circuit.validation import as_whole_number, brief

# A column or a sheet, by its name or its number from 1; or one of the sources below.
Name = str | int

# Where a reading's cell, time or channel comes from, if not from a column.
NAME = "@name"  # The name of the reading's column.
PART = "@part"  # The channel is a part of that name, as GFP in GFP_3,
REST = "@rest"  # and the cell or the time is the rest.
SHEET = "@sheet"  # The file, the sheet, or the titled block of a sheet.
ROWS = "@rows"  # Each row is a cell of its own, or time counts rows.
COLUMNS = "@columns"  # The same of columns.
RESTARTS = "@restarts"  # A new cell begins wherever the time falls.
_HEADER_ROW = re.compile(r"@header ([0-9]{1,6})")

CHANNELS = ("input", "output")
SEPARATORS = {"tab": "tabs", ";": "semicolons", "|": "bars", ",": "commas", "space": "spaces"}
FLAGS = ("row_names", "day_first", "cut_divisions", "align")
_LAST_HEADER_ROW = 100_000


@dataclass(frozen=True)
class Plan:
    """A part that is None is still to be guessed, or the table does not need it."""

    input: Name | None = None
    output: Name | None = None
    channel: Name | None = None
    cell: tuple[Name, ...] | None = None
    time: Name | None = None
    readings: Name | None = None
    ignore: tuple[Name, ...] | None = None
    where: Mapping[Name, Any] = field(default_factory=dict)
    by: Name | None = None
    start: float | None = None
    end: float | None = None
    sheet: Name | None = None
    separator: str | None = None
    decimal: str | None = None
    header: tuple[int, ...] | None = None
    first_row: int | None = None
    row_names: bool | None = None
    unit: str | None = None
    day_first: bool | None = None
    cut_divisions: bool | None = None
    align: bool | None = None

    @property
    def channels(self) -> tuple[Name | None, Name | None]:
        """The input and the output."""
        return self.input, self.output

    @property
    def channel_names(self) -> list[str]:
        """Those of the two that are given by a name, and not by a number."""
        return [name for name in self.channels if isinstance(name, str) and not name.isdigit()]

    @property
    def is_spread(self) -> bool:
        """Whether a channel's readings lie in many columns, one for each cell or each time."""
        return any(map(labels_columns, [*(self.cell or ()), self.time]))

    def arguments(self) -> dict[str, Any]:
        """Return the parts that are set, as plain values that `read_traces` takes."""
        parts = {name: getattr(self, name) for name in PARTS} | {"where": dict(self.where) or None}
        return {
            name: list(value) if isinstance(value, tuple) else value
            for name, value in parts.items()
            if value is not None
        }


PARTS = tuple(part.name for part in fields(Plan))


def header_row(number: int) -> str:
    """Return the source that is this row of the header."""
    return f"@header {number}"


def header_row_number(source: Name | None) -> int | None:
    """Return which row of the header a source is, if it is one."""
    match = _HEADER_ROW.fullmatch(str(source))
    return int(match[1]) if match else None


def labels_columns(source: Name | None) -> bool:
    """Tell whether a source differs from column to column, and not from row to row."""
    return source in (NAME, PART, REST, COLUMNS) or header_row_number(source) is not None


def is_column(source: Name | None) -> bool:
    """Tell whether a source is a column of the table."""
    return source not in (None, SHEET, ROWS, RESTARTS) and not labels_columns(source)


def checked_plan(**parts: Any) -> Plan:
    """Return the plan that a caller's keywords mean."""
    parts["where"] = parts.get("where") or {}
    plan = Plan(**parts)
    if not isinstance(plan.where, Mapping):
        raise InputError("where", f"where must be like {{'class': 2}}, not {brief(plan.where)}.")
    if plan.decimal not in (None, ".", ","):
        raise InputError("decimal", f'decimal must be "." or ",", not {brief(plan.decimal)}.')
    for name in FLAGS:
        if (flag := getattr(plan, name)) not in (None, True, False):
            raise InputError(name, f"{name} must be true or false, not {brief(flag)}.")
    plan = replace(
        plan,
        cell=_several(plan.cell),
        time=ROWS if plan.time == "" else plan.time,
        ignore=_several(plan.ignore),
        separator=_checked_separator(plan.separator),
        unit=None if plan.unit is None else parse_unit(plan.unit),
    )
    _check_sources(plan)
    if labels_columns(plan.by):
        raise InputError("by", f"The conditions must be in a column, or be the sheets ({SHEET}).")
    return _with_checked_rows(plan)


def _several(names: Any) -> tuple[Any, ...] | None:
    if names is None:
        return None
    is_one = isinstance(names, str) or not hasattr(names, "__iter__")
    return tuple(name for name in ([names] if is_one else names) if name != "")


def _checked_separator(separator: object) -> str | None:
    name = {"\t": "tab", " ": "space"}.get(str(separator), str(separator))
    if separator is not None and name not in SEPARATORS:
        allowed = ", ".join(map(repr, SEPARATORS))
        raise InputError(
            "separator", f"separator must be one of {allowed}, not {brief(separator)}."
        )
    return None if separator is None else name


def _check_sources(plan: Plan) -> None:
    sources: dict[str, tuple[Sequence[Name | None], list[str]]] = {
        "channel": ([plan.channel], [NAME, PART, SHEET]),
        "cell": (plan.cell or (), [NAME, REST, SHEET, ROWS, COLUMNS, RESTARTS]),
        "by": ([plan.by], [SHEET]),
        "time": ([plan.time], [NAME, REST, ROWS, COLUMNS]),
    }
    for part, (chosen, allowed) in sources.items():
        for source in chosen:
            if (
                source in (NAME, PART, REST, SHEET, ROWS, COLUMNS, RESTARTS)
                and source not in allowed
            ):
                options = ", ".join([*allowed, header_row(2)])
                message = (
                    f"The {part} cannot come from {source}. Give a column, or one of {options}."
                )
                raise InputError(part, message)


def _with_checked_rows(plan: Plan) -> Plan:
    header, first_row = _several(plan.header), plan.first_row
    if header is not None:
        numbers = (as_whole_number("header", row, 0, _LAST_HEADER_ROW) for row in header)
        header = tuple(dict.fromkeys(filter(None, numbers)))
    if first_row is not None:
        after_header = max(header or (0,)) + 1
        first_row = as_whole_number("first_row", first_row, after_header, _LAST_HEADER_ROW + 1)
    return replace(plan, header=header, first_row=first_row)
