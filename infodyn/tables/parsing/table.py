"""`Table`: a sheet split into a header and named columns, and filtered to its data rows."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT
from infodyn.circuit.validation import brief
from infodyn.tables import vocabulary
from infodyn.tables.columns import Column, Labels, TextColumn
from infodyn.tables.formats.sheet import Row, Sheet
from infodyn.tables.plan import (
    SEPARATORS,
    Name,
    Plan,
    format_names,
    format_row_numbers,
    header_row_number,
)
from infodyn.tables.values import Times, is_missing, is_written_time, parse_field
from infodyn.tables.vocabulary import fold_name, heading_unit
from infodyn.traces.data import Flags, Indices, format_count

_MAX_SUGGESTIONS = 12

COMMENT_MARKS = ("#", "//", "%")

_MAX_SHOWN_VALUES, _MAX_COMPARED_ROWS = 8, 200
_COMMENT_STARTS = tuple(f"{mark} " for mark in COMMENT_MARKS)


class NameIndex:
    """A lookup of columns or sheets by name, in any letter case, or by number from 1."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self._places: dict[str, list[int]] = defaultdict(list)
        for place, name in enumerate(names):
            self._places[fold_name(name)].append(place)

    def find_all(self, name: Name | None) -> list[int]:
        """Return every index that has `name`."""
        found = self._places.get(fold_name(name), []) if isinstance(name, str) else []
        return [at for at in found if self._names[at] == str(name).strip()] or found

    def index(self, field: str, wanted: Name | None) -> int:
        """Return the one index that is meant."""
        if len(found := self.find_all(wanted)) == 1:
            return found[0]
        if found:
            numbers = " and ".join(str(index + 1) for index in found[:2])
            raise InputError(
                field, f"{brief(wanted)} is the name of both {numbers}; give the number."
            )
        number = re.fullmatch(r"(?:column )?([0-9]{1,9})", str(wanted).strip())
        if number and 1 <= int(number[1]) <= len(self._names):
            return int(number[1]) - 1
        shown = ", ".join(brief(name) for name in self._names[:_MAX_SUGGESTIONS])
        raise InputError(
            field,
            f"There is no {brief(wanted)} for the {field}. Choose from {shown}"
            f"{', …' if self._names[_MAX_SUGGESTIONS:] else ''}, "
            f"or give a number from 1 to {len(self._names)}.",
        )

    def reference(self, index: int) -> str:
        """Return the name that selects `index` unambiguously in a plan."""
        name = self._names[index]
        return name if len(self.find_all(name)) == 1 else f"column {index + 1}"


@dataclass(frozen=True, eq=False)
class Table:
    """A sheet split into a header and named columns.

    `kept` indexes the rows that are still in use, and `notes` say why others were dropped.
    `header` has its rows by their numbers in the sheet, the one with the names first.
    """

    sheet: Sheet
    header: dict[int, Row]
    names: list[str]
    lookup: NameIndex
    columns: list[Column]
    first_row: int
    kept: Indices | slice
    notes: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.columns[0]) if isinstance(self.kept, slice) else len(self.kept)

    @cached_property
    def places(self) -> Indices:
        """Where each row is in the columns."""
        return np.arange(len(self.columns[0]))[self.kept]

    def row_numbers(self, rows: Flags | Indices) -> Indices:
        """Return the numbers that `rows` have in the file."""
        return self.places[rows] + self.first_row + self.sheet.rows_above

    def drop_rows(self, is_left_out: Flags, reason: str | None) -> "Table":
        """Drop the flagged rows, and note the reason. Only blank rows have none."""
        if not is_left_out.any():
            return self
        notes = self.notes
        if reason is not None:
            count, rows = format_count(int(is_left_out.sum()), "row"), self.row_numbers(is_left_out)
            notes += (f"Left out {count} {reason} ({format_row_numbers(rows)}).",)
        if is_left_out.all():
            raise InputError("file", f"No row of data is left. {notes[-1]}")
        return replace(self, kept=self.places[~is_left_out], notes=notes)

    def text(self, row: int, column: int) -> str:
        """Return one field."""
        return self.columns[column].text(int(self.places[row]))

    def numbers(self, column: int) -> tuple[Floats, Flags]:
        """Return a column's numbers, and which rows hold other text."""
        numbers, is_text = self.columns[column].numbers()
        return numbers[self.kept], is_text[self.kept]

    def times(self, column: int, unit: str | None, day_first: bool | None) -> Times:
        """Return a column's times."""
        times = self.columns[column].times(unit or NO_UNIT, day_first)
        return times._replace(values=times.values[self.kept], is_text=times.is_text[self.kept])

    def labels(self, column: int) -> Labels:
        """Return a column's fields as names."""
        codes, names = self.columns[column].labels
        return Labels(codes[self.kept], names)

    def heading(self, column: int) -> str:
        """Return a column's name with the header labels below it, such as its unit."""
        named_in = next(iter(self.header), 0)
        below = (row[column] for number, row in self.header.items() if number > named_in)
        return " ".join([self.names[column], *below])

    def format_columns(self, columns: Iterable[int], conjunction: str = "and") -> str:
        """Name some columns in a sentence."""
        return format_names((self.names[column] for column in columns), conjunction)

    def references(self, columns: Iterable[int]) -> tuple[str, ...]:
        """Return the names that select `columns` in a plan."""
        return tuple(self.lookup.reference(column) for column in columns)


def build_table(sheet: Sheet, plan: Plan) -> Table:
    """Split a sheet by the plan's separator and header. All rows under the header are kept."""
    columns = list(sheet.columns(plan))
    width = len(columns)
    while width > 1 and columns[width - 1].is_blank(slice(None)).all():
        width -= 1
    if width == 0 or len(columns[0]) == 0:
        raise InputError("file", f"Found no row of data in {sheet.origin}.")
    header = header_rows(sheet, plan, width - bool(plan.row_names))
    width = max(width, min(_named_width(header), len(columns)))
    header = {number: (row + [""] * width)[:width] for number, row in header.items()}
    for number in map(header_row_number, [plan.channel, plan.time, *(plan.cell or ())]):
        if number is not None and number not in header:
            rows = ", ".join(map(str, sorted(header))) or "none"
            raise InputError(
                "header", f"Row {number} is not in the header, whose rows are: {rows}."
            )
    names = _column_names(header, width)
    if not (columns[0].is_numeric or columns[0].is_written_time) and _is_row_of_times(names):
        names[0] = ""  # "Time [s]" says what its row holds, and not what its column does.
    names = [name or f"column {at + 1}" for at, name in enumerate(names)]
    note, first_row = _dialect_note(sheet, plan), plan.first_row or 1
    return Table(
        sheet, header, names, NameIndex(names), columns[:width], first_row, slice(None), (note,)
    )


def _is_row_of_times(labels: Row) -> bool:
    is_named = vocabulary.is_named(labels[0], vocabulary.TIME, vocabulary.PERHAPS_TIME)
    return is_named and all(label[:1].isdigit() for label in labels[1:] if label)


def _dialect_note(sheet: Sheet, plan: Plan) -> str:
    note = f"Read {sheet.origin}"
    if plan.separator:
        note += f", separated by {SEPARATORS[plan.separator]}"
    note += ", with decimal commas. " if plan.decimal == "," else ". "
    header = plan.header or ()
    note += (
        f"Row {sheet.rows_above + header[0]} names the columns" if header else "It has no header"
    )
    note += ", but for the first, which names the rows." if plan.row_names else "."
    passed = [
        sheet.rows_above + number
        for number, row in enumerate(sheet.top_rows(plan, plan.first_row or 0), 1)
        if number < (plan.first_row or 1) and number not in header and any(row)
    ]
    if header[1:]:
        note += (
            " The header also has "
            f"{format_row_numbers(sheet.rows_above + row for row in header[1:])}."
        )
    return note + (f" Passed over {format_row_numbers(passed)}." if passed else "")


def has_value(table: Table, column: int, values: Iterable[object], decimal: str | None) -> Flags:
    """Return which rows hold one of these values. 2 is 2.0, and letter case does not matter."""

    def key(text: str) -> object:
        number = parse_field(text, decimal or ".")
        return text.casefold() if number is None or np.isnan(number) else number

    wanted, (codes, names) = {key(str(value).strip()) for value in values}, table.labels(column)
    is_found = np.array([*(key(name) in wanted for name in names), False])[codes]
    for row in np.flatnonzero(codes < 0).tolist():  # A blank or NA may be asked for too.
        is_found[row] = key(table.text(row, column)) in wanted
    return is_found


def header_rows(sheet: Sheet, plan: Plan, width: int) -> dict[int, Row]:
    """Return the header's rows by their numbers, with the one that names the columns first."""
    numbers = plan.header or ()
    top = sheet.top_rows(plan, max(numbers)) if numbers else []
    if numbers and max(numbers) > len(top):
        raise InputError("header", f"There is no row {max(numbers)}; the table has {len(top)}.")
    shift = [""] if plan.row_names else []
    return {number: shift + split_labels(top[number - 1], plan, width) for number in numbers}


def split_labels(row: Row, plan: Plan, width: int) -> Row:
    """Return a row's labels. A header may be a comment, and be split otherwise than its data."""
    if not row:
        return row
    if width > 1 and not any(row[1:]):
        for gap in (r"\s{2,}|\t", r"\s+"):
            if len(labels := re.split(gap, row[0].lstrip("#% "))) == width:
                return labels
    labels = row[1:] if row[0] in COMMENT_MARKS and len(row) > width else list(row)
    labels[:1] = [re.sub(r"^[#%] ", "", label) for label in labels[:1]]
    if plan.separator != "space":
        return labels
    joined: Row = []
    for label in labels[labels[0] in COMMENT_MARKS :]:
        # The space in "Time (s)" parts no columns.
        is_unit = joined and len(labels) > width and label.startswith(("(", "["))
        joined.append(f"{joined.pop()} {label}" if is_unit else label)
    return joined or [""]


def _named_width(header: dict[int, Row]) -> int:
    """Return the number of the last column that has a label."""
    return max(
        (at for row in header.values() for at, label in enumerate(row, 1) if label), default=0
    )


def _column_names(header: dict[int, Row], width: int) -> list[str]:
    """Return a name for each column, or ""."""
    rows = [row + [""] * (width - len(row)) for row in header.values()]
    names = list(rows[0]) if rows else [""] * width
    if len(rows) > 1 and max(header) != next(iter(header)):
        last = rows[list(header).index(max(header))]
        leading = last[: [*last, ""].index("")]
        # Under a header of several rows, pandas names the index in a row of its own.
        if not any(last[len(leading) :]) and len(leading) < width / 2 and not _is_unit(leading):
            names[: len(leading)] = leading
    return names


def _is_unit(labels: Row) -> bool:
    return any(
        heading_unit(label) != NO_UNIT and len(re.findall(r"[^\W_]+", label)) == 1
        for label in labels
    )


def filter_data_rows(table: Table, plan: Plan) -> Table:
    """Keep the rows of data that meet the plan's conditions."""
    is_blank = _is_blank(table, table.columns)
    # Where time counts rows, it matters that a blank one between others is no frame.
    table = table.drop_rows(_trailing_run(is_blank), None)
    table = table.drop_rows(_is_blank(table, table.columns), "with no field filled")
    _check_repeated_header(table)
    table = table.drop_rows(
        _is_comment(table) | repeats_header(table), "of comments or repeated headers"
    )
    table = table.drop_rows(_is_summary(table), "of totals or means")
    table = table.drop_rows(_is_only_text(table), "of text")
    # A plate reader that was stopped early lists the frames that it did not take.
    is_unread = _is_blank(table, table.columns[1:] or table.columns)
    table = table.drop_rows(_trailing_run(is_unread), "with no reading")
    if plan.separator == "space":
        _check_short_rows(table)
    elif plan.separator == ",":
        _check_long_rows(table)
    for name, value in plan.where.items():
        table = _filter_by_value(table, table.lookup.index("condition", name), value, plan.decimal)
    return table


def repeats_header(table: Table) -> Flags:
    """Return which rows begin as a row of the header does."""
    is_repeat = np.zeros(len(table), dtype=bool)
    for row in table.header.values():
        named = (at for at, label in enumerate(row) if parse_field(label) is None)
        at = next(named, None)
        if at is None or is_written_time(row[at]):
            continue
        if isinstance(column := table.columns[at], TextColumn):
            is_repeat |= column.rows_where(row[at].__eq__)[table.kept]
    return is_repeat


def _trailing_run(flags: Flags) -> Flags:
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
    """Return which rows have text in a column of numbers or of times."""
    has_text = np.zeros(len(table), dtype=bool)
    for column in table.columns:
        if isinstance(column, TextColumn) and (column.is_numeric or column.is_written_time):
            has_text |= column.rows_where(_is_word)[table.kept]
    return has_text


def _is_word(text: str) -> bool:
    return not text[:1].isdigit() and parse_field(text) is None and not is_written_time(text)


def _is_only_text(table: Table) -> Flags:
    rows = np.flatnonzero(_stray_texts(table))
    for at, column in enumerate(table.columns):
        if len(rows) and column.is_numeric:
            texts = [table.text(row, at) for row in rows.tolist()]
            rows = rows[[is_missing(text) or parse_field(text) is None for text in texts]]
    return _row_mask(table, rows)


def _row_mask(table: Table, rows: Indices | list[int]) -> Flags:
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
    return _row_mask(table, rows)


def _check_repeated_header(table: Table) -> None:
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


def _check_short_rows(table: Table) -> None:
    numeric = [at for at, column in enumerate(table.columns) if column.is_numeric]
    for last in reversed(numeric):
        if (is_short := table.columns[last].is_blank(table.kept)).mean() < 0.5:
            problem = "too few values, and spaces do not show which is missing. Write NaN for it"
            _reject_rows_with_number(table, is_short, numeric[0], problem)
            return


def _check_long_rows(table: Table) -> None:
    spare = _named_width(table.header)
    if not 0 < spare < len(table.columns):
        return
    if (is_long := ~table.columns[spare].is_blank(table.kept)).mean() <= 0.5:
        # A text that was pushed out of the last column has left a number in its place.
        column = spare if table.columns[spare - 1].is_numeric else spare - 1
        problem = "more values than the header has names. Look for a comma within a number"
        _reject_rows_with_number(table, is_long, column, problem)


def _reject_rows_with_number(table: Table, is_odd: Flags, column: int, problem: str) -> None:
    # A row of another length is a remark if it has words, and else may be shifted.
    for row in np.flatnonzero(is_odd).tolist():
        if re.fullmatch(r"[-+]?[\d.]+(e[-+]?\d+)?", table.text(row, column)):
            raise InputError("file", f"Row {table.row_numbers(np.array(row))} has {problem}.")


def _filter_by_value(table: Table, column: int, value: object, decimal: str | None) -> Table:
    values = value if isinstance(value, list | tuple | set) else [value]
    is_wanted = has_value(table, column, values, decimal)
    name, wanted = brief(table.names[column]), " or ".join(map(brief, values))
    if not is_wanted.any():
        present = ", ".join(map(brief, table.labels(column).names[:_MAX_SHOWN_VALUES]))
        raise InputError("where", f"No row has {name} = {wanted}; it has {present}.")
    return table.drop_rows(~is_wanted, f"where {name} is not {wanted}")
