"""Typed columns. Numeric data stay numeric, and each distinct text is parsed only once."""

import datetime
import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT
from infodyn.tables.values import (
    Times,
    is_missing,
    is_written_time,
    parse_compact_dates,
    parse_field,
    parse_number_column,
    parse_time_column,
    to_ascii_width,
)
from infodyn.traces.data import Flags, Indices

# A column of texts is classified on this many of its rows.
_SAMPLED_ROWS = 200
# A spreadsheet shows a time of 24 hours or more as a date in its first year.
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 31)


class Labels(NamedTuple):
    """A column as categories: `codes` index `names`, and are −1 for a missing value."""

    codes: Indices
    names: list[str]


class Column(ABC):
    """The data rows of one column of a sheet."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def text(self, row: int) -> str:
        """Return a field as it is shown."""

    @abstractmethod
    def is_blank(self, rows: Indices | slice) -> Flags:
        """Return which of these fields are empty."""

    @abstractmethod
    def numbers(self) -> tuple[Floats, Flags]:
        """Return the numbers, with NaN where there is none; and which fields hold other text."""

    @abstractmethod
    def times(self, unit: str, day_first: bool | None) -> Times:
        """Return the fields as times. The arguments are those of `parse_time_column`."""

    @property
    @abstractmethod
    def labels(self) -> Labels:
        """The fields as names, with shorter ones first, so that 2 comes before 10."""

    @property
    @abstractmethod
    def is_numeric(self) -> bool:
        """Whether it holds numbers, apart from some stray text."""

    @property
    @abstractmethod
    def is_written_time(self) -> bool:
        """Whether it holds clocks, durations or dates."""


class NumberColumn(Column):
    """A column that is stored as a numeric array.

    `unit` is "s" if the numbers were dates or durations. `as_written` gives the texts.
    """

    def __init__(
        self,
        values: NDArray[Any],
        unit: str = NO_UNIT,
        as_written: Callable[[], Column] | None = None,
    ) -> None:
        self._values, self._unit, self._as_written = values, unit, as_written

    def __len__(self) -> int:
        return len(self._values)

    def text(self, row: int) -> str:
        return format_value(self._values[row].item())

    def is_blank(self, rows: Indices | slice) -> Flags:
        return np.asarray(np.isnan(self._values[rows]))

    def numbers(self) -> tuple[Floats, Flags]:
        numbers = np.asarray(self._values, dtype=np.float64)
        if (is_infinite := np.isinf(numbers)).any():
            numbers = np.where(is_infinite, np.nan, numbers)
        return numbers, np.zeros(len(numbers), dtype=bool)

    def times(self, unit: str, day_first: bool | None) -> Times:
        numbers, is_text = self.numbers()
        if (seconds := parse_compact_dates(numbers)) is not None:
            return Times(seconds, is_text, "s")
        return Times(numbers, is_text, self._unit)

    @cached_property
    def factors(self) -> tuple[Indices, NDArray[Any]]:
        """Each row's place among the distinct numbers, or −1; and those numbers in order."""
        codes, distinct = pd.factorize(self._values, sort=True)
        return codes, distinct

    @cached_property
    def labels(self) -> Labels:
        codes, distinct = self.factors
        if self._as_written and (distinct != np.floor(distinct)).any():
            return self._as_written().labels  # As names, 1.1 and 1.10 differ.
        return Labels(codes, [format_value(value) for value in distinct.tolist()])

    @cached_property
    def is_numeric(self) -> bool:
        return self._unit == NO_UNIT and not np.isnan(self._values).all()

    @property
    def is_written_time(self) -> bool:
        return self._unit != NO_UNIT


class TextColumn(Column):
    """A dictionary-encoded column of strings: `codes` index the stripped `texts`."""

    def __init__(self, codes: Indices, texts: list[str], decimal: str | None) -> None:
        self.codes, self.texts, self._decimal = codes, texts, decimal
        self._times: dict[tuple[str, bool | None], Times] = {}

    def __len__(self) -> int:
        return len(self.codes)

    def text(self, row: int) -> str:
        return self.texts[int(self.codes[row])]

    def rows_where(self, test: Callable[[str], object]) -> Flags:
        """Return which fields pass a test."""
        return np.array([bool(test(text)) for text in self.texts], dtype=bool)[self.codes]

    def is_blank(self, rows: Indices | slice) -> Flags:
        return self._is_blank[rows]

    @cached_property
    def _is_blank(self) -> Flags:
        return self.rows_where(lambda text: not text)

    @cached_property
    def _numbers(self) -> tuple[Floats, Flags]:
        return parse_number_column(self.texts, self._decimal)

    def numbers(self) -> tuple[Floats, Flags]:
        return self._numbers[0][self.codes], self._numbers[1][self.codes]

    def times(self, unit: str, day_first: bool | None) -> Times:
        if (unit, day_first) not in self._times:
            self._times[unit, day_first] = parse_time_column(
                self.texts, self._decimal, unit, day_first
            )
        times = self._times[unit, day_first]
        return times._replace(values=times.values[self.codes], is_text=times.is_text[self.codes])

    @cached_property
    def labels(self) -> Labels:
        # Tables that were joined may call one cell both 7 and 7.0.
        plain = [re.sub(r"^(\d+)[.,]0{1,2}$", r"\1", to_ascii_width(text)) for text in self.texts]
        # A lone dash may be a condition, as beside "+".
        known = {text for text in plain if text == "-" or not is_missing(text)}
        names = sorted(known, key=lambda text: (len(text), text))
        codes = {name: code for code, name in enumerate(names)}
        return Labels(np.array([codes.get(text, -1) for text in plain], np.intp)[self.codes], names)

    @cached_property
    def _sample(self) -> list[str]:
        filled = self.codes[~self.rows_where(is_missing)]
        return [self.texts[code] for code in filled[:: len(filled) // _SAMPLED_ROWS + 1].tolist()]

    @cached_property
    def is_numeric(self) -> bool:
        return is_mostly([parse_field(text) is not None for text in self._sample])

    @cached_property
    def is_written_time(self) -> bool:
        return is_mostly([is_written_time(text) for text in self._sample])


class UncomputedColumn(NumberColumn):
    """A workbook column of formulas that have no stored results."""

    def is_blank(self, rows: Indices | slice) -> Flags:
        return np.zeros(len(self), dtype=bool)[rows]

    def numbers(self) -> tuple[Floats, Flags]:
        raise InputError(
            "file",
            "A column holds formulas with no results. "
            "Open the workbook in a spreadsheet program, recalculate it, and save it.",
        )


def is_mostly(flags: list[bool]) -> bool:
    """Return whether over two thirds are true."""
    return 3 * sum(flags) > 2 * len(flags)


def build_column(
    values: NDArray[Any], decimal: str | None, as_written: Callable[[], Column] | None = None
) -> Column:
    """Return an array of any type as a column."""
    if not values.dtype.isnative:  # pandas hashes only the machine's own byte order.
        values = values.astype(values.dtype.newbyteorder("="))
    if values.dtype.kind == "f" and values.dtype.itemsize not in (4, 8):
        values = values.astype(np.float64)
    if values.dtype.kind in "iuf":
        return NumberColumn(values, as_written=as_written)
    if values.dtype.kind in "mM":
        elapsed = values - np.datetime64(0, "s") if values.dtype.kind == "M" else values
        return NumberColumn(elapsed / np.timedelta64(1, "s"), "s")
    try:
        codes, distinct = pd.factorize(values)
    except TypeError:  # Lists, say.
        codes, distinct = pd.factorize(np.array([str(value) for value in values], dtype=object))
    if pd.api.types.infer_dtype(distinct) in ("floating", "mixed-integer-float"):
        return NumberColumn(np.append(distinct.astype(np.float64), np.nan)[codes])
    # The code −1 of a missing value takes the last text.
    return TextColumn(codes, [*map(format_value, distinct.tolist()), ""], decimal)


def format_value(value: object) -> str:
    """Format a value of a workbook or data frame as text that parses back to it."""
    if isinstance(value, bytes):
        value = value.decode(errors="replace")
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 1e15:
            return str(int(value))
        return "" if np.isnan(value) else str(value)
    if isinstance(value, datetime.date) and value.year == _SPREADSHEET_EPOCH.year + 1:
        value = pd.Timestamp(value) - pd.Timestamp(_SPREADSHEET_EPOCH)
    if isinstance(value, datetime.timedelta):
        hours, seconds = divmod(round(abs(value.total_seconds()), 6), 3600)
        sign = "-" if value.days < 0 else ""
        clock = f"{sign}{hours:.0f}:{seconds // 60:02.0f}:{seconds % 60:09.6f}"
        return clock.removesuffix(".000000")
    return "" if value is None else str(value)
