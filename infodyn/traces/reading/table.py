"""A sheet, split by a plan into named columns and rows of data."""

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
from infodyn.traces.data import Flags, Indices, counted
from infodyn.traces.reading import vocabulary
from infodyn.traces.reading.header import column_names, header_rows, named_width
from infodyn.traces.reading.opening.sheet import Row, Sheet
from infodyn.traces.reading.plan import SEPARATORS, Name, Plan, header_row_number
from infodyn.traces.reading.questions import listed, listed_rows
from infodyn.traces.reading.values.column import Column, Labels
from infodyn.traces.reading.values.numbers import number_in
from infodyn.traces.reading.values.times import Times

_MAX_SUGGESTIONS = 12


class Names:
    """Finds a column or a sheet by its name, in any letter case, or by its number from 1."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self._places: dict[str, list[int]] = defaultdict(list)
        for place, name in enumerate(names):
            self._places[folded(name)].append(place)

    def called(self, name: Name | None) -> list[int]:
        """Return the indices of all that have this name."""
        found = self._places.get(folded(name), []) if isinstance(name, str) else []
        return [at for at in found if self._names[at] == str(name).strip()] or found

    def index(self, field: str, wanted: Name | None) -> int:
        """Return the one index that is meant."""
        if len(found := self.called(wanted)) == 1:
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
        """Return what chooses this one and no other."""
        name = self._names[index]
        return name if len(self.called(name)) == 1 else f"column {index + 1}"


def folded(name: object) -> str:
    """Return a name as it is compared."""
    return " ".join(str(name).casefold().split())


@dataclass(frozen=True, eq=False)
class Table:
    """`kept` are the rows of the columns that are still in use. `notes` say why others are not.

    `header` has its rows by their numbers in the sheet, the one with the names first.
    """

    sheet: Sheet
    header: dict[int, Row]
    names: list[str]
    lookup: Names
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
        """Return what some rows are numbered in the file."""
        return self.places[rows] + self.first_row + self.sheet.rows_above

    def without(self, is_left_out: Flags, reason: str | None) -> "Table":
        """Leave out some rows, and note why. Only blank rows have no reason."""
        if not is_left_out.any():
            return self
        notes = self.notes
        if reason is not None:
            count, rows = counted(int(is_left_out.sum()), "row"), self.row_numbers(is_left_out)
            notes += (f"Left out {count} {reason} ({listed_rows(rows)}).",)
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
        """Return a column's name with all that stands under it, such as its unit."""
        named_in = next(iter(self.header), 0)
        below = (row[column] for number, row in self.header.items() if number > named_in)
        return " ".join([self.names[column], *below])

    def listed(self, columns: Iterable[int], conjunction: str = "and") -> str:
        """Name some columns in a sentence."""
        return listed((self.names[column] for column in columns), conjunction)

    def references(self, columns: Iterable[int]) -> tuple[str, ...]:
        """Return what chooses these columns in a plan."""
        return tuple(self.lookup.reference(column) for column in columns)


def table_of(sheet: Sheet, plan: Plan) -> Table:
    """Split a sheet by the plan's separator and header. All rows under the header are kept."""
    columns = list(sheet.columns(plan))
    width = len(columns)
    while width > 1 and columns[width - 1].is_blank(slice(None)).all():
        width -= 1
    if width == 0 or len(columns[0]) == 0:
        raise InputError("file", f"Found no row of data in {sheet.origin}.")
    header = header_rows(sheet, plan, width - bool(plan.row_names))
    width = max(width, min(named_width(header), len(columns)))
    header = {number: (row + [""] * width)[:width] for number, row in header.items()}
    for number in map(header_row_number, [plan.channel, plan.time, *(plan.cell or ())]):
        if number is not None and number not in header:
            rows = ", ".join(map(str, sorted(header))) or "none"
            raise InputError(
                "header", f"Row {number} is not in the header, whose rows are: {rows}."
            )
    names = column_names(header, width)
    if not (columns[0].is_numeric or columns[0].is_written_time) and _is_row_of_times(names):
        names[0] = ""  # "Time [s]" says what its row holds, and not what its column does.
    names = [name or f"column {at + 1}" for at, name in enumerate(names)]
    note, first_row = _how_it_is_split(sheet, plan), plan.first_row or 1
    return Table(
        sheet, header, names, Names(names), columns[:width], first_row, slice(None), (note,)
    )


def _is_row_of_times(labels: Row) -> bool:
    is_named = vocabulary.is_named(labels[0], vocabulary.TIME, vocabulary.PERHAPS_TIME)
    return is_named and all(label[:1].isdigit() for label in labels[1:] if label)


def _how_it_is_split(sheet: Sheet, plan: Plan) -> str:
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
        note += f" The header also has {listed_rows(sheet.rows_above + row for row in header[1:])}."
    return note + (f" Passed over {listed_rows(passed)}." if passed else "")


def has_value(table: Table, column: int, values: Iterable[object], decimal: str | None) -> Flags:
    """Tell which rows hold one of these values. 2 is 2.0, and letter case does not matter."""

    def key(text: str) -> object:
        number = number_in(text, decimal or ".")
        return text.casefold() if number is None or np.isnan(number) else number

    wanted, (codes, names) = {key(str(value).strip()) for value in values}, table.labels(column)
    is_found = np.array([*(key(name) in wanted for name in names), False])[codes]
    for row in np.flatnonzero(codes < 0).tolist():  # A blank or NA may be asked for too.
        is_found[row] = key(table.text(row, column)) in wanted
    return is_found
