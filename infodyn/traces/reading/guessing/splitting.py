"""The parts of a plan that split a sheet into a header and columns."""

from dataclasses import replace

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.traces.data import counted
from infodyn.traces.reading import sequences, vocabulary
from infodyn.traces.reading.guessing.body import Body, filled_length
from infodyn.traces.reading.guessing.header import first_row_of, header_of
from infodyn.traces.reading.guessing.marks import decimal_mark_of, separator_of
from infodyn.traces.reading.header import labels_in
from infodyn.traces.reading.opening.sheet import FrameSheet, RawSheet, Row, Sheet
from infodyn.traces.reading.opening.text import TextSheet
from infodyn.traces.reading.plan import Plan
from infodyn.traces.reading.questions import Answer, Question
from infodyn.traces.reading.table import folded
from infodyn.traces.reading.values.numbers import number_in

_DECIMAL_SAMPLE_ROWS = 60


def with_splitting(sheet: Sheet, plan: Plan) -> Plan:
    """Fill in the separator, the header, the first row, the decimal mark and R's row names."""
    if isinstance(sheet, FrameSheet):
        own = tuple(range(1, len(sheet.header) + 1))
        return replace(plan, separator=None, header=own, first_row=len(own) + 1, row_names=None)
    assert isinstance(sheet, RawSheet)
    if isinstance(sheet, TextSheet):
        plan = replace(plan, separator=plan.separator or separator_of(sheet.lower_lines))
    else:
        plan = replace(plan, separator=None)
    body = Body(sheet.lower_rows(plan))
    rows = sheet.top_rows(plan, max(plan.header or (0,)) + _DECIMAL_SAMPLE_ROWS * bool(plan.header))
    top = {number: row for number, row in enumerate(rows, 1) if any(row)}
    if not body.rows:
        body = Body(list(top.values()))
    if not body.kinds:
        raise InputError("file", f"Found no column of numbers in {sheet.origin}.")
    header = plan.header
    if header is None:
        above = {number: row for number, row in top.items() if number < (plan.first_row or np.inf)}
        header = header_of(
            top if plan.first_row is None else above | _as_data(body, plan), body, plan
        )
    first_row = plan.first_row or first_row_of(top, body, header)
    first_rows = [row for number, row in top.items() if number >= first_row][:_DECIMAL_SAMPLE_ROWS]
    decimal = plan.decimal or decimal_mark_of([*first_rows, *body.rows], plan.separator)
    plan = replace(plan, header=header, first_row=first_row, decimal=decimal)
    if plan.row_names is None and header and header[0] in top:
        labels = labels_in(top[header[0]], plan, body.width)
        is_quoted = isinstance(sheet, TextSheet) and sheet.lower_lines[-1].startswith('"')
        data = list(filter(body.is_data, first_rows))
        _refuse_surplus_names(labels, [*data, *body.rows], plan)
        if (
            data
            and len(header) == 1
            and _has_row_names(labels, data, body, plan, is_quoted=is_quoted)
        ):
            plan = replace(plan, row_names=True)
    return plan


def _as_data(body: Body, plan: Plan) -> dict[int, Row]:
    """Stand in for the rows from the user's first row on, whatever those look like."""
    return dict(enumerate(filter(body.is_plain_data, body.rows), plan.first_row or 1))


def _refuse_surplus_names(labels: Row, rows: list[Row], plan: Plan) -> None:
    """Between spaces, "GFP mean" is two names, and all after it stand over the wrong columns."""
    values = max(map(filled_length, rows))
    wanted = [at for at, label in enumerate(labels) if folded(label) in map(folded, plan.channels)]
    if plan.separator == "space" and len(labels) > values and wanted:
        cause = f"The header has {len(labels)} names, but the rows have only {values} values."
        answers = [Answer("the last names have no values", {"row_names": False})]
        remedy = "Put names with spaces in quotation marks, or save the table with tabs."
        raise Question("header", f"{cause} {remedy}", answers)


def _has_row_names(
    labels: Row, rows: list[Row], body: Body, plan: Plan, *, is_quoted: bool
) -> bool:
    """R writes a name before each row, and no heading over them."""
    named = filled_length(labels)
    spare = [at for at in body.used if at >= named]
    if not spare or not all(labels[:named]):
        return False
    could_be_names = spare == [named] and len({row[0] for row in rows}) == len(rows)
    channels = [
        at for at, label in enumerate(labels) if folded(label) in map(folded, plan.channels)
    ]
    keeps_channels_numeric = all(at + 1 in body.kinds for at in channels)
    if (
        could_be_names
        and keeps_channels_numeric
        and (is_quoted or _fits_better_shifted(labels, rows, begins_with_channel=0 in channels))
    ):
        return True
    numeric = [at for at in spare if at in body.kinds]
    if not numeric or (len(labels) >= body.width and spare != [named]):
        return False
    answers = [Answer("the last columns have no names", {"row_names": False})]
    if could_be_names:
        meaning = "the first column names the rows, as R writes it"
        answers.insert(rows[0][0] != "1", Answer(meaning, {"row_names": True}))
    cause = f"The header names {counted(named, 'column')}, "
    cause += f"but the rows have numbers in column {numeric[0] + 1} too."
    if plan.separator == "," and named == 1:
        answers.insert(0, Answer("the commas mark decimals", {"separator": ";", "decimal": ","}))
    elif plan.separator == ",":
        cause += (
            " If commas both separate and mark decimals, save the table with semicolons or tabs."
        )
    raise Question("row_names", cause, answers)


def _fits_better_shifted(labels: Row, rows: list[Row], *, begins_with_channel: bool) -> bool:
    """Tell whether the first column could name rows, and the first name suits the second column."""
    first, second = (np.array([number_in(row[at]) for row in rows], dtype=float) for at in (0, 1))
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
