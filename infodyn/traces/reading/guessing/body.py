"""What a table's rows of data look like, so that any row can be compared with them."""

from collections import Counter
from enum import Enum, auto

from infodyn.traces.reading import vocabulary
from infodyn.traces.reading.opening.sheet import Row
from infodyn.traces.reading.values.column import is_mostly
from infodyn.traces.reading.values.numbers import is_missing, number_in
from infodyn.traces.reading.values.times import is_written_time

# Of a wide table, the first so many columns are judged, and as many of the others.
_SAMPLE_COLUMNS = 30
# A column that is filled in over the first share is in use, and over the second always filled.
_USED_SHARE, _FULL_SHARE = 0.5, 0.8


class Kind(Enum):
    """What a field holds."""

    BLANK = auto()
    MISSING = auto()
    NUMBER = auto()
    TIME = auto()
    TEXT = auto()


def kind_of(row: Row, column: int) -> Kind:
    """Return what a field holds; a short row is blank at its end."""
    text = row[column] if column < len(row) else ""
    if not text:
        return Kind.BLANK
    if is_missing(text):
        return Kind.MISSING
    if number_in(text) is not None:
        return Kind.NUMBER
    return Kind.TIME if is_written_time(text) else Kind.TEXT


def filled_length(row: Row) -> int:
    """Return the number of a row's last field that is not blank."""
    return next((at for at in range(len(row), 0, -1) if row[at - 1]), 0)


class Body:
    """`width` is the usual number of fields, and `used` are the judged columns that are in use."""

    def __init__(self, sample: list[Row]) -> None:
        widest = max(map(filled_length, sample), default=0)
        step = widest // _SAMPLE_COLUMNS + 1
        judged = sorted({*range(min(widest, _SAMPLE_COLUMNS)), *range(widest - 1, -1, -step)})
        rows = [row for row in sample if any(kind_of(row, at) is Kind.NUMBER for at in judged)]
        self.rows = [row for row in rows if not _is_summary(row)] or rows
        self.kinds: dict[int, Kind] = {}
        self.used: list[int] = []
        self._always_filled: list[int] = []
        for at in judged:
            counts = Counter(kind_of(row, at) for row in self.rows)
            filled = 1 - counts.pop(Kind.BLANK, 0) / max(len(self.rows), 1)
            known = [kind for kind in counts.elements() if kind is not Kind.MISSING]
            if is_mostly([kind is not Kind.TEXT for kind in known]):
                self.kinds[at] = Kind.TIME if Kind.TIME in known else Kind.NUMBER
            if self.rows and filled > _USED_SHARE:
                self.used.append(at)
            if self.rows and filled > _FULL_SHARE:
                self._always_filled.append(at)
        self.width = max(self.used, default=-1) + 1

    def fitting_and_other(self, row: Row) -> tuple[int, int]:
        """Count a row's fields that hold what their column of numbers does, and those with text."""
        found = [(kind_of(row, at), usual) for at, usual in self.kinds.items()]
        fitting = sum(kind in (Kind.NUMBER, usual) for kind, usual in found)
        return fitting, sum(
            kind in (Kind.TEXT, Kind.TIME) and kind != usual for kind, usual in found
        )

    def begins_like_data(self, row: Row) -> bool:
        """Tell whether a row's first field fits, and is no word such as Time or Temperature."""
        if not self._always_filled:
            return True
        lead = self._always_filled[0]
        kind = kind_of(row, lead)
        if lead in self.kinds:
            return kind in (Kind.NUMBER, Kind.MISSING, self.kinds[lead])
        return kind is not Kind.BLANK and not names_row_of_header(row[lead])

    def is_data(self, row: Row) -> bool:
        """Tell whether a row could be data, perhaps with a stray word or with gaps."""
        fitting, other = self.fitting_and_other(row)
        return fitting > other and self.begins_like_data(row)

    def is_plain_data(self, row: Row) -> bool:
        """Tell whether a row is data beyond doubt."""
        filled = sum(kind_of(row, at) is not Kind.BLANK for at in self.used)
        is_full = filled > _FULL_SHARE * len(self.used)
        return is_full and self.is_data(row) and self.fitting_and_other(row)[1] == 0


def names_row_of_header(label: str) -> bool:
    """Tell whether the row that begins so holds times or settings, as a plate reader's does."""
    is_numbered = label[-1:].isdigit()
    kinds = (vocabulary.TIME, vocabulary.FRAME, vocabulary.INSTRUMENT)
    return not is_numbered and vocabulary.is_named(label, *kinds)


def _is_summary(row: Row) -> bool:
    return vocabulary.is_named(next(filter(None, row), ""), vocabulary.SUMMARY)
