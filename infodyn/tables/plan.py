"""The `Plan` by which a table is read, its text forms, and the error for an ambiguous table.

A plan's fields are the keywords of `read_traces`, the flags of the commands, and the fields of an
upload form.
"""

import re
import shlex
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_number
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

Fields = Mapping[str, Sequence[str]]

_REPEATABLE_FIELDS = ("cell", "ignore")
BOOLEANS = {"0": False, "false": False, "1": True, "true": True}

_MAX_LISTED = 4


@dataclass(frozen=True)
class Plan:
    """How to read a table. A field that is None is still to be inferred, or is not needed."""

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
    def is_wide(self) -> bool:
        """Whether a channel's readings lie in many columns, one for each cell or each time."""
        return any(map(is_header_source, [*(self.cell or ()), self.time]))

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


def is_header_source(source: Name | None) -> bool:
    """Return whether a source differs from column to column, and not from row to row."""
    return source in (NAME, PART, REST, COLUMNS) or header_row_number(source) is not None


def is_column(source: Name | None) -> bool:
    """Return whether a source is a column of the table."""
    return source not in (None, SHEET, ROWS, RESTARTS) and not is_header_source(source)


def build_plan(**parts: Any) -> Plan:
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
        cell=_as_tuple(plan.cell),
        time=ROWS if plan.time == "" else plan.time,
        ignore=_as_tuple(plan.ignore),
        separator=_parse_separator(plan.separator),
        unit=None if plan.unit is None else parse_unit(plan.unit),
    )
    _check_sources(plan)
    if is_header_source(plan.by):
        raise InputError("by", f"The conditions must be in a column, or be the sheets ({SHEET}).")
    return _parse_row_numbers(plan)


def _as_tuple(names: Any) -> tuple[Any, ...] | None:
    if names is None:
        return None
    is_one = isinstance(names, str) or not hasattr(names, "__iter__")
    return tuple(name for name in ([names] if is_one else names) if name != "")


def _parse_separator(separator: object) -> str | None:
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


def _parse_row_numbers(plan: Plan) -> Plan:
    header, first_row = _as_tuple(plan.header), plan.first_row
    if header is not None:
        numbers = (as_whole_number("header", row, 0, _LAST_HEADER_ROW) for row in header)
        header = tuple(dict.fromkeys(filter(None, numbers)))
    if first_row is not None:
        after_header = max(header or (0,)) + 1
        first_row = as_whole_number("first_row", first_row, after_header, _LAST_HEADER_ROW + 1)
    return replace(plan, header=header, first_row=first_row)


def parse_fields(fields: Fields) -> Plan:
    """Return the plan that texts mean. An empty cell, time or `ignore` says that there is none."""
    parts: dict[str, Any] = {}
    for name, texts in fields.items():
        if name in _REPEATABLE_FIELDS:
            parts[name] = texts
        elif name == "where":
            parts[name] = _parse_conditions(texts)
        elif name == "header" and any(texts):
            parts[name] = [_parse_row_number(name, text) for text in texts]
        elif texts[0] or name == "time":
            parts[name] = _parse_value(name, texts[0])
    return build_plan(**parts)


def format_fields(arguments: Mapping[str, Any]) -> dict[str, list[str]]:
    """Format keywords of `read_traces` as form fields; the inverse of `parse_fields`."""
    fields = {}
    for name, value in arguments.items():
        if name == "where":
            fields[name] = [
                f"{column}={one}"
                for column, values in value.items()
                for one in (values if isinstance(values, list | tuple | set) else [values])
            ]
        elif isinstance(value, list | tuple):
            fields[name] = [str(one) for one in value] or ["0" if name == "header" else ""]
        else:
            fields[name] = [str(value).lower() if isinstance(value, bool) else str(value)]
    return fields


def format_keywords(arguments: Mapping[str, Any]) -> str:
    """Format fields of a plan as Python keyword arguments."""
    return ", ".join(f"{name}={value!r}" for name, value in arguments.items())


def format_flags(arguments: Mapping[str, Any]) -> str:
    """Format fields of a plan as command-line flags."""
    words = []
    for name, texts in format_fields(arguments).items():
        flag = name.replace("_", "-")
        if name in FLAGS:
            words.append(f"--{flag}" if arguments[name] else f"--no-{flag}")
            continue
        for text in texts:
            words += [f"--{flag}={text}"] if text.startswith("-") else [f"--{flag}", text]
    return shlex.join(words)


def format_form_fields(arguments: Mapping[str, Any]) -> str:
    """Format fields of a plan as curl's options for a multipart form."""
    pairs = (f"{name}={text}" for name, texts in format_fields(arguments).items() for text in texts)
    # With -F, curl would take a value that begins with @ for a file.
    return " ".join(f"--form-string {shlex.quote(pair)}" for pair in pairs)


def _parse_value(name: str, text: str) -> object:
    if name in FLAGS:
        return BOOLEANS.get(text.lower(), text)
    if name in ("start", "end"):
        return parse_number(name, text)
    return _parse_row_number(name, text) if name == "first_row" else text


def _parse_row_number(name: str, text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text.strip()):
        raise InputError(name, f"{name} must be the number of a row, not {brief(text)}.")
    return int(text)


def _parse_conditions(entries: Sequence[str]) -> dict[Name, list[str]]:
    """Return `where` from texts such as "class=2". Values of one column are alternatives."""
    conditions: dict[Name, list[str]] = {}
    for entry in entries:
        column, equals, value = entry.partition("=")
        if not equals:
            raise InputError("where", f"A condition must be like class=2, not {brief(entry)}.")
        conditions.setdefault(column, []).append(value)
    return conditions


class Answer(NamedTuple):
    """One resolution of an ambiguity: if `meaning` is true, `arguments` read the table."""

    meaning: str
    arguments: dict[str, Any]


class AmbiguityError(InputError):
    """A table can be read in several ways. The message gives `answers` as Python keywords."""

    def __init__(self, field: str, cause: str, answers: Sequence[Answer]) -> None:
        self.cause, self.answers = cause, list(answers)
        super().__init__(field, self.format_message(format_keywords))

    def __reduce__(self) -> tuple[Any, ...]:
        return AmbiguityError, (self.field, self.cause, self.answers)

    def format_message(self, spell: Callable[[Mapping[str, Any]], str]) -> str:
        """Return the cause and the answers, with their arguments as `spell` writes them."""
        advice = (
            f"If {meaning}, give `{spell(arguments)}`." for meaning, arguments in self.answers
        )
        return " ".join([self.cause, *advice])


def format_names(names: Iterable[object], conjunction: str = "and") -> str:
    """Quote the first few of some names."""
    names = list(names)
    quoted = [brief(name) for name in names[:_MAX_LISTED]]
    if len(names) > _MAX_LISTED:
        quoted.append(f"{len(names) - _MAX_LISTED:,} more")
    return f" {conjunction} ".join(filter(None, [", ".join(quoted[:-1]), *quoted[-1:]]))


def format_row_numbers(numbers: Iterable[int]) -> str:
    """Format the first few row numbers for a message."""
    first = [str(number) for number, _ in zip(numbers, range(_MAX_LISTED + 1), strict=False)]
    shown = ", ".join(first[:_MAX_LISTED]) + (", …" if first[_MAX_LISTED:] else "")
    return f"row{'s' if first[1:] else ''} {shown}"


COUNT_ROWS = Answer("the rows are evenly spaced frames", {"time": ROWS})
