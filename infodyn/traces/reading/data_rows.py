"""The rows of data, without comments, pasted headers, totals and other conditions."""

import re

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.traces.data import Flags, Indices
from infodyn.traces.reading import vocabulary
from infodyn.traces.reading.header import COMMENT_MARKS, named_width
from infodyn.traces.reading.plan import Plan
from infodyn.traces.reading.table import Table, has_value
from infodyn.traces.reading.values.column import Column, TextColumn
from infodyn.traces.reading.values.numbers import is_missing, number_in
from infodyn.traces.reading.values.times import is_written_time

_MAX_SHOWN_VALUES, _MAX_COMPARED_ROWS = 8, 200
_COMMENT_STARTS = tuple(f"{mark} " for mark in COMMENT_MARKS)


def data_rows(table: Table, plan: Plan) -> Table:
    """Keep the rows of data that meet the plan's conditions."""
    is_blank = _is_blank(table, table.columns)
    # Where time counts rows, it matters that a blank one between others is no frame.
    table = table.without(_is_among_last(is_blank), None)
    table = table.without(_is_blank(table, table.columns), "with no field filled")
    _refuse_reordered_header(table)
    table = table.without(
        _is_comment(table) | repeats_header(table), "of comments or repeated headers"
    )
    table = table.without(_is_summary(table), "of totals or means")
    table = table.without(_is_only_text(table), "of text")
    # A plate reader that was stopped early lists the frames that it did not take.
    is_unread = _is_blank(table, table.columns[1:] or table.columns)
    table = table.without(_is_among_last(is_unread), "with no reading")
    if plan.separator == "space":
        _refuse_short_rows(table)
    elif plan.separator == ",":
        _refuse_long_rows(table)
    for name, value in plan.where.items():
        table = _selected(table, table.lookup.index("condition", name), value, plan.decimal)
    return table


def repeats_header(table: Table) -> Flags:
    """Tell which rows begin as a row of the header does."""
    is_repeat = np.zeros(len(table), dtype=bool)
    for row in table.header.values():
        named = (at for at, label in enumerate(row) if number_in(label) is None)
        at = next(named, None)
        if at is None or is_written_time(row[at]):
            continue
        if isinstance(column := table.columns[at], TextColumn):
            is_repeat |= column.rows_where(row[at].__eq__)[table.kept]
    return is_repeat


def _is_among_last(flags: Flags) -> Flags:
    """Keep the flags that run on to the end, unless all do."""
    return np.logical_and.accumulate(flags[::-1])[::-1] & (not flags.all())


def _is_blank(table: Table, columns: list[Column]) -> Flags:
    is_blank = columns[0].is_blank(table.kept).copy()
    for column in columns[1:]:
        if not is_blank.any():
            break
        is_blank &= column.is_blank(table.kept)
    return is_blank


def _is_comment(table: Table) -> Flags:
    if not isinstance(first := table.columns[0], TextColumn):
        return np.zeros(len(table), dtype=bool)
    return first.rows_where(lambda text: f"{text} ".startswith(_COMMENT_STARTS))[table.kept]


def _stray_texts(table: Table) -> Flags:
    """Tell which rows have text in a column of numbers or of times."""
    has_text = np.zeros(len(table), dtype=bool)
    for column in table.columns:
        if isinstance(column, TextColumn) and (column.is_numeric or column.is_written_time):
            has_text |= column.rows_where(_is_word)[table.kept]
    return has_text


def _is_word(text: str) -> bool:
    return not text[:1].isdigit() and number_in(text) is None and not is_written_time(text)


def _is_only_text(table: Table) -> Flags:
    rows = np.flatnonzero(_stray_texts(table))
    for at, column in enumerate(table.columns):
        if len(rows) and column.is_numeric:
            texts = [table.text(row, at) for row in rows.tolist()]
            rows = rows[[is_missing(text) or number_in(text) is None for text in texts]]
    return _flags(table, rows)


def _flags(table: Table, rows: Indices | list[int]) -> Flags:
    flags = np.zeros(len(table), dtype=bool)
    flags[rows] = True
    return flags


def _is_summary(table: Table) -> Flags:
    """Find totals and means under the data. A word that recurs is a cell's name instead."""
    rows = []
    for row in range(len(table) - 1, 0, -1):
        at = next(at for at in range(len(table.columns)) if table.text(row, at))
        column, label = table.columns[at], table.text(row, at)
        if not (isinstance(column, TextColumn) and vocabulary.is_named(label, vocabulary.SUMMARY)):
            break
        if column.rows_where(label.__eq__).sum() > 1:
            break
        rows.append(row)
    return _flags(table, rows)


def _refuse_reordered_header(table: Table) -> None:
    names = next(iter(table.header.values()), [])
    for row in np.flatnonzero(_stray_texts(table))[:_MAX_COMPARED_ROWS].tolist():
        if table.text(row, 0) not in names:
            continue
        again = [table.text(row, at) for at in range(len(names))]
        if again != names and sorted(again) == sorted(names):
            message = (
                f"Row {table.row_numbers(np.array(row))} names the columns again, in another order."
            )
            raise InputError("file", f"{message} Give all rows one order of columns.")


def _refuse_short_rows(table: Table) -> None:
    numeric = [at for at, column in enumerate(table.columns) if column.is_numeric]
    for last in reversed(numeric):
        if (is_short := table.columns[last].is_blank(table.kept)).mean() < 0.5:
            problem = "too few values, and spaces do not show which is missing. Write NaN for it"
            _refuse_rows_with_number(table, is_short, numeric[0], problem)
            return


def _refuse_long_rows(table: Table) -> None:
    spare = named_width(table.header)
    if not 0 < spare < len(table.columns):
        return
    if (is_long := ~table.columns[spare].is_blank(table.kept)).mean() <= 0.5:
        # A text that was pushed out of the last column has left a number in its place.
        column = spare if table.columns[spare - 1].is_numeric else spare - 1
        problem = "more values than the header has names. Look for a comma within a number"
        _refuse_rows_with_number(table, is_long, column, problem)


def _refuse_rows_with_number(table: Table, is_odd: Flags, column: int, problem: str) -> None:
    """A row of another length is a remark if it has words, and else may be shifted."""
    for row in np.flatnonzero(is_odd).tolist():
        if re.fullmatch(r"[-+]?[\d.]+(e[-+]?\d+)?", table.text(row, column)):
            raise InputError("file", f"Row {table.row_numbers(np.array(row))} has {problem}.")


def _selected(table: Table, column: int, value: object, decimal: str | None) -> Table:
    values = value if isinstance(value, list | tuple | set) else [value]
    is_wanted = has_value(table, column, values, decimal)
    name, wanted = brief(table.names[column]), " or ".join(map(brief, values))
    if not is_wanted.any():
        present = ", ".join(map(brief, table.labels(column).names[:_MAX_SHOWN_VALUES]))
        raise InputError("where", f"No row has {name} = {wanted}; it has {present}.")
    return table.without(~is_wanted, f"where {name} is not {wanted}")
