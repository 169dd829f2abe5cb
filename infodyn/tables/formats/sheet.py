"""The format-independent types: a `Source` is a file, and a `Sheet` one rectangle of its fields."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from infodyn.circuit.errors import InputError
from infodyn.tables.columns import Column, Labels, build_column, format_value
from infodyn.tables.plan import Plan

Row = list[str]

# A sample of rows has at most this many fields, but never fewer rows than this.
_SAMPLED_FIELDS, _MIN_SAMPLED_ROWS = 100_000, 12
# The header is looked for in the first this many rows. The columns are sampled on this many.
_MAX_TOP_ROWS, _MAX_LOWER_ROWS = 300, 60


class Sheet(ABC):
    """A rectangle of fields, with rows numbered from 1 as in a spreadsheet program.

    `origin` says what it is, for the notes. `size` orders the sheets of one file. A block of a
    larger sheet has `rows_above` it there. If files are stacked, `parts` has each data row's file.
    """

    parts: Labels | None = None

    def __init__(self, name: str, origin: str, size: int, rows_above: int = 0) -> None:
        self.name, self.origin, self.size, self.rows_above = name, origin, size, rows_above

    @abstractmethod
    def top_rows(self, plan: Plan, at_least: int = 0) -> list[Row]:
        """Return the first rows as texts."""

    @abstractmethod
    def columns(self, plan: Plan) -> list[Column]:
        """Return the columns from the plan's first row on."""


class Entry:
    """A named sheet of a source, opened lazily."""

    def __init__(self, name: str, open_sheet: Callable[[], Sheet], is_hidden: bool = False) -> None:
        self.name, self.is_hidden, self._open_sheet = name, is_hidden, open_sheet

    @cached_property
    def sheet(self) -> Sheet:
        """The sheet itself."""
        return self._open_sheet()


class Source(NamedTuple):
    """A file or data frame, with its sheets. Plain text and frames have one unnamed entry."""

    name: str
    entries: list[Entry]
    is_archive: bool = False
    file_name: str = ""

    @property
    def sheet_names(self) -> list[str]:
        """What can be chosen as the sheet."""
        return [entry.name for entry in self.entries if entry.name]


class RawSheet(Sheet):
    """A sheet whose header is unknown, and may stand under titles."""

    @abstractmethod
    def lower_rows(self, plan: Plan) -> list[Row]:
        """Return rows from all over the lower half, which no preamble reaches."""

    @abstractmethod
    def block(self, name: str, first_row: int, end_row: int | None) -> "RawSheet":
        """Return some rows as a sheet of their own."""


class FrameSheet(Sheet):
    """A sheet whose header and typed columns are known."""

    def __init__(self, name: str, origin: str, header: list[Row], columns: list[Column]) -> None:
        super().__init__(name, origin, sum(map(len, columns)))
        self.header, self._columns = header, columns

    def top_rows(self, plan: Plan, at_least: int = 0) -> list[Row]:
        rows = range(min(len(self._columns[0]), max(at_least - len(self.header), 0)))
        return [*self.header, *([column.text(row) for column in self._columns] for row in rows)]

    def columns(self, plan: Plan) -> list[Column]:
        return self._columns


class GridSheet(RawSheet):
    """A sheet backed by an array of values of any type, at [row, column]."""

    def __init__(
        self,
        name: str,
        origin: str,
        grid: NDArray[Any],
        rows_above: int = 0,
        checked: Callable[[int, Column], Column] = lambda _, column: column,
    ) -> None:
        super().__init__(name, origin, grid.size, rows_above)
        self._grid, self._checked = grid, checked

    def top_rows(self, plan: Plan, at_least: int = 0) -> list[Row]:
        return _format_grid(self._grid[: max(top_row_count(self._grid.shape[1]), at_least)])

    def lower_rows(self, plan: Plan) -> list[Row]:
        rows = self._filled_rows
        return _format_grid(self._grid[rows[lower_half_sample(len(rows), self._grid.shape[1])]])

    @cached_property
    def _filled_rows(self) -> NDArray[np.intp]:
        return np.flatnonzero(np.not_equal(self._grid, np.array(None)).any(axis=1))

    def columns(self, plan: Plan) -> list[Column]:
        body = self._grid[(plan.first_row or 1) - 1 :]
        return [self._checked(at, build_column(one, plan.decimal)) for at, one in enumerate(body.T)]

    def block(self, name: str, first_row: int, end_row: int | None) -> "GridSheet":
        rows = self._grid[first_row - 1 : end_row and end_row - 1]
        return GridSheet(name, self.origin, rows, first_row - 1, self._checked)


def top_row_count(width: int) -> int:
    """Return in how many rows the header of a table so wide is looked for."""
    return _row_count(width, _MAX_TOP_ROWS)


def lower_half_sample(length: int, width: int) -> list[int]:
    """Return evenly spread places in the second half of this many rows, or bytes."""
    count = min(_row_count(width, _MAX_LOWER_ROWS), length - length // 2)
    return [int(place) for place in np.linspace(length // 2, length - 1, count).round()]


def _row_count(width: int, most: int) -> int:
    return min(most, max(_SAMPLED_FIELDS // max(width, 1), _MIN_SAMPLED_ROWS))


def _format_grid(grid: NDArray[Any]) -> list[Row]:
    rows: Sequence[Sequence[object]] = grid.tolist()
    return [[format_value(value) for value in row] for row in rows]


def damaged_file_error() -> InputError:
    """Return the error of a file of a known kind that cannot be opened."""
    return InputError("file", "The file is damaged or has a password. Save it again, best as CSV.")
