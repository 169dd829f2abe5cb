"""Inference of a sheet's dialect: the separator, the decimal mark and R's row names."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, zip_longest

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.tables import sequences, vocabulary
from infodyn.tables.formats.sheet import FrameSheet, RawSheet, Row, Sheet
from infodyn.tables.formats.text import TextSheet, split_line
from infodyn.tables.inference.header import DataSample, filled_length, infer_first_row, infer_header
from infodyn.tables.parsing.table import split_labels
from infodyn.tables.plan import SEPARATORS, AmbiguityError, Answer, Plan
from infodyn.tables.values import AMBIGUOUS_NUMBER, parse_field, unambiguous_decimal_mark
from infodyn.tables.vocabulary import fold_name
from infodyn.traces.data import format_count

_DECIMAL_SAMPLE_ROWS = 60

_NUMBER = re.compile(r"[-+−]?(\d{1,3}([.,]\d{3})+([.,]\d+)?|\d+([.,]\d+|\.)?|\.\d+)([eE][-+]?\d+)?")
_SAMPLE_CHARACTERS, _SAMPLE_COLUMNS = 2000, 200


def infer_dialect(sheet: Sheet, plan: Plan) -> Plan:
    """Infer the separator, the header, the first row, the decimal mark and R's row names."""
    if isinstance(sheet, FrameSheet):
        own = tuple(range(1, len(sheet.header) + 1))
        return replace(plan, separator=None, header=own, first_row=len(own) + 1, row_names=None)
    assert isinstance(sheet, RawSheet)
    lines = sheet.lower_lines if isinstance(sheet, TextSheet) else None
    separator = None if lines is None else plan.separator or infer_separator(lines)
    plan = replace(plan, separator=separator)
    top, body = _sample_rows(sheet, plan)
    header = infer_header(top, body, plan) if plan.header is None else plan.header
    first_row = plan.first_row or infer_first_row(top, body, header)
    first_rows = [row for number, row in top.items() if number >= first_row][:_DECIMAL_SAMPLE_ROWS]
    decimal = plan.decimal or infer_decimal_mark([*first_rows, *body.rows], separator)
    plan = replace(plan, header=header, first_row=first_row, decimal=decimal)
    if plan.row_names is not None or not header or header[0] not in top:
        return plan
    labels, data = (
        split_labels(top[header[0]], plan, body.width),
        [*filter(body.is_data, first_rows)],
    )
    _check_surplus_names(labels, [*data, *body.rows], plan)
    is_quoted = lines is not None and lines[-1].startswith('"')
    has_row_names = (
        data and len(header) == 1 and _has_row_names(labels, data, body, plan, is_quoted=is_quoted)
    )
    return replace(plan, row_names=True) if has_row_names else plan


def _sample_rows(sheet: RawSheet, plan: Plan) -> tuple[dict[int, Row], DataSample]:
    """Return the first rows that are not blank, by number, and a sample of the data."""
    body = DataSample(sheet.lower_rows(plan))
    rows = sheet.top_rows(plan, max(plan.header) + _DECIMAL_SAMPLE_ROWS if plan.header else 0)
    top = {number: row for number, row in enumerate(rows, 1) if any(row)}
    if not body.rows:
        body = DataSample(list(top.values()))
    if not body.kinds:
        raise InputError("file", f"Found no column of numbers in {sheet.origin}.")
    return top, body


def _channel_positions(labels: Row, plan: Plan) -> list[int]:
    wanted = set(map(fold_name, plan.channels))
    return [at for at, label in enumerate(labels) if fold_name(label) in wanted]


def _check_surplus_names(labels: Row, rows: list[Row], plan: Plan) -> None:
    # Between spaces, "GFP mean" is two names, and all after it stand over the wrong columns.
    values = max(map(filled_length, rows))
    if plan.separator == "space" and len(labels) > values and _channel_positions(labels, plan):
        cause = f"The header has {len(labels)} names, but the rows have only {values} values."
        answers = [Answer("the last names have no values", {"row_names": False})]
        remedy = "Put names with spaces in quotation marks, or save the table with tabs."
        raise AmbiguityError("header", f"{cause} {remedy}", answers)


def _has_row_names(
    labels: Row, rows: list[Row], body: DataSample, plan: Plan, *, is_quoted: bool
) -> bool:
    """Return whether each row starts with a name that has no heading, as R writes it."""
    named = filled_length(labels)
    spare = [at for at in body.used if at >= named]
    if not spare or not all(labels[:named]):
        return False
    could_be_names = spare == [named] and len({row[0] for row in rows}) == len(rows)
    channels = _channel_positions(labels, plan)
    is_possible = could_be_names and {at + 1 for at in channels} <= body.kinds.keys()
    if is_possible and (
        is_quoted or _fits_better_shifted(labels, rows, begins_with_channel=0 in channels)
    ):
        return True
    numeric = [at for at in spare if at in body.kinds]
    if numeric and (len(labels) < body.width or spare == [named]):
        raise _unnamed_columns_error(
            named, numeric[0], rows[0][0] if could_be_names else None, plan
        )
    return False


def _unnamed_columns_error(
    named: int, column: int, first_name: str | None, plan: Plan
) -> AmbiguityError:
    """Return the error for numbers beyond the header. `first_name` may be R's first row name."""
    answers = [Answer("the last columns have no names", {"row_names": False})]
    if first_name is not None:
        meaning = "the first column names the rows, as R writes it"
        answers.insert(first_name != "1", Answer(meaning, {"row_names": True}))
    cause = f"The header names {format_count(named, 'column')}, "
    cause += f"but the rows have numbers in column {column + 1} too."
    if plan.separator == "," and named == 1:
        answers.insert(0, Answer("the commas mark decimals", {"separator": ";", "decimal": ","}))
    elif plan.separator == ",":
        cause += (
            " If commas both separate and mark decimals, save the table with semicolons or tabs."
        )
    return AmbiguityError("row_names", cause, answers)


def _fits_better_shifted(labels: Row, rows: list[Row], *, begins_with_channel: bool) -> bool:
    """Return whether the first column could name rows, and the first name suits the second."""
    first, second = (np.array([parse_field(row[at]) for row in rows], dtype=float) for at in (0, 1))
    are_counted = first[0] >= 0 and (np.diff(first) > 0).all() and (first % 1 == 0).all()
    if not (are_counted or np.isnan(first).all()):
        return False
    # R counts its rows from 1. pandas counts from 0, but so may the time itself.
    may_be_time = first[0] == 0 and not vocabulary.is_named(labels[0], vocabulary.CELL)
    if not vocabulary.is_named(labels[0], vocabulary.CELL, vocabulary.TIME, vocabulary.FRAME):
        return begins_with_channel or not may_be_time
    if may_be_time:
        is_even = sequences.clock_kind(np.zeros(len(rows), np.intp), second) == "even"
        return is_even or sequences.restarts_like_clock(second)
    is_repeated = 2 * len({row[1] for row in rows}) <= len(rows)
    is_rising = (np.diff(second) > 0).all() or sequences.restarts_like_clock(second)
    return bool(is_repeated or is_rising or np.isnan(second).all())


def infer_separator(lines: list[str]) -> str:
    """Infer the separator (delimiter) that leaves most digits in parsable numbers.

    The rarer separator wins a tie.
    """
    starts = [line[:_SAMPLE_CHARACTERS] for line in lines]
    return max(SEPARATORS, key=lambda separator: _separator_score(starts, separator))


def _separator_score(lines: list[str], separator: str) -> tuple[int, int]:
    if separator == "space":  # Else it would gain from the space in "cell 12" or "5 min".
        rows = [line.split(" ") for line in map(str.strip, lines)]
    else:
        rows = [split_line(line, separator) for line in lines]
    split = [row for row in rows if len(row) > 1]
    numbers = (text for row in split for text in row if _NUMBER.fullmatch(text))
    return sum(sum(map(str.isdigit, text)) for text in numbers), len(split)


def infer_decimal_mark(rows: list[Row], separator: str | None) -> str | None:
    """Return the decimal mark of a sample of rows, or None if it is ambiguous."""
    columns = list(zip_longest(*(row[:_SAMPLE_COLUMNS] for row in rows), fillvalue=""))
    if mark := unambiguous_decimal_mark(chain(*columns)):
        return mark
    # 1.020 may be a thousand and twenty, though not in a workbook or between commas.
    marks = ".," if separator in (";", "tab") else ","
    if any(_may_have_thousands(column, marks) for column in columns):
        return None
    commas = _ambiguous_numbers(chain(*columns), ",")
    if not commas:
        return "."
    # Semicolons are used where commas mark decimals. But a round 1,000 is no evidence of that.
    return "," if separator == ";" and not all(text.endswith("00") for text in commas) else None


def _ambiguous_numbers(texts: Iterable[str], marks: str) -> list[str]:
    return [text for text in texts if AMBIGUOUS_NUMBER.fullmatch(text) and text[-4] in marks]


def _may_have_thousands(column: Sequence[str], marks: str) -> bool:
    # Thousands would stand beside smaller whole numbers.
    whole = r"[-+]?[1-9]\d{0,2}" if _ambiguous_numbers(column, ",") else r"[-+]?\d{3}"
    return bool(_ambiguous_numbers(column, marks)) and any(
        re.fullmatch(whole, text) for text in column
    )
