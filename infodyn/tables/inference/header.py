"""Inference of the header rows and the first data row, by comparison with a sample of the data."""

from collections import Counter
from enum import Enum, auto
from itertools import pairwise

from infodyn.tables import vocabulary
from infodyn.tables.columns import is_mostly
from infodyn.tables.formats.sheet import Row
from infodyn.tables.parsing.table import COMMENT_MARKS, split_labels
from infodyn.tables.plan import Plan
from infodyn.tables.values import is_missing, is_written_time, parse_field
from infodyn.tables.vocabulary import fold_name

# Where this many plain rows of data follow each other, the header has been passed.
_PLAIN_ROWS = 3
# A row of rising numbers is a header if it has this many; or the fewer, after a word such as
# "cell".
_MIN_RISING, _MIN_RISING_AFTER_CELL = 6, 3
_SAMPLE_LABELS = 60

# Of a wide table, the first this many columns are sampled, and as many of the others.
_SAMPLE_COLUMNS = 30
# A column that is filled in over the first share is in use, and over the second always filled.
_USED_SHARE, _FULL_SHARE = 0.5, 0.8


class DataSample:
    """Column types of a sample of data rows, against which other rows are classified.

    `width` is the usual number of fields, and `used` are the sampled columns that are in use.
    """

    def __init__(self, sample: list[Row]) -> None:
        widest = max(map(filled_length, sample), default=0)
        step = widest // _SAMPLE_COLUMNS + 1
        judged = sorted({*range(min(widest, _SAMPLE_COLUMNS)), *range(widest - 1, -1, -step)})
        rows = [
            row for row in sample if any(_field_kind(row, at) is FieldKind.NUMBER for at in judged)
        ]
        self.rows = [row for row in rows if not _is_summary_row(row)] or rows
        self.kinds: dict[int, FieldKind] = {}
        self.used: list[int] = []
        self._always_filled: list[int] = []
        for at in judged:
            counts = Counter(_field_kind(row, at) for row in self.rows)
            filled = 1 - counts.pop(FieldKind.BLANK, 0) / max(len(self.rows), 1)
            known = [kind for kind in counts.elements() if kind is not FieldKind.MISSING]
            if is_mostly([kind is not FieldKind.TEXT for kind in known]):
                self.kinds[at] = FieldKind.TIME if FieldKind.TIME in known else FieldKind.NUMBER
            if self.rows and filled > _USED_SHARE:
                self.used.append(at)
            if self.rows and filled > _FULL_SHARE:
                self._always_filled.append(at)
        self.width = max(self.used, default=-1) + 1

    def count_matching_and_text(self, row: Row) -> tuple[int, int]:
        """Count a row's fields that match their numeric column, and those with text."""
        found = [(_field_kind(row, at), usual) for at, usual in self.kinds.items()]
        fitting = sum(kind in (FieldKind.NUMBER, usual) for kind, usual in found)
        return fitting, sum(
            kind in (FieldKind.TEXT, FieldKind.TIME) and kind != usual for kind, usual in found
        )

    def begins_like_data(self, row: Row) -> bool:
        """Return whether a row's first field fits, and is no word such as Time or Temperature."""
        if not self._always_filled:
            return True
        lead = self._always_filled[0]
        kind = _field_kind(row, lead)
        if lead in self.kinds:
            return kind in (FieldKind.NUMBER, FieldKind.MISSING, self.kinds[lead])
        return kind is not FieldKind.BLANK and not names_row_of_header(row[lead])

    def is_data(self, row: Row) -> bool:
        """Return whether a row could be data, perhaps with a stray word or with gaps."""
        fitting, other = self.count_matching_and_text(row)
        return fitting > other and self.begins_like_data(row)

    def is_plain_data(self, row: Row) -> bool:
        """Return whether a row is data beyond doubt."""
        filled = sum(_field_kind(row, at) is not FieldKind.BLANK for at in self.used)
        is_full = filled > _FULL_SHARE * len(self.used)
        return is_full and self.is_data(row) and self.count_matching_and_text(row)[1] == 0


def infer_header(top: dict[int, Row], body: DataSample, plan: Plan) -> tuple[int, ...]:
    """Return the header's rows, the one with the names first. `top` has no blank rows."""
    if plan.first_row is not None:
        # Typical rows stand in for those from the user's first row on, whatever they look like.
        data = enumerate(filter(body.is_plain_data, body.rows), plan.first_row)
        top = {number: row for number, row in top.items() if number < plan.first_row} | dict(data)
    named = _row_of_names(top, body, plan)
    if named is None:
        return ()
    numbers, at = list(top), list(top).index(named)
    header = [named]
    for number in reversed(numbers[:at]):
        if not _groups_columns(top[number], body):
            break
        header.insert(1, number)
    has_groups = any(_groups_columns(top[number], body) for number in header)
    for number in numbers[at + 1 :]:
        if _is_first_data(top[number], body, has_groups):
            break
        header.append(number)
    return tuple(header)


def infer_first_row(top: dict[int, Row], body: DataSample, header: tuple[int, ...]) -> int:
    """Return the number of the first row of data."""
    below = {number: row for number, row in top.items() if number > max(header, default=0)}
    if header:
        found = (number for number, row in below.items() if _is_first_data(row, body, False))
    else:
        needed = min(len(body.kinds), 2)
        found = (
            number
            for number, row in below.items()
            if body.is_data(row)
            and body.count_matching_and_text(row) >= (needed, 0)
            and not _is_comment(row)
        )
    return next(found, max(header, default=0) + 1)


def _is_first_data(row: Row, body: DataSample, has_groups: bool) -> bool:
    # Under names that group columns, a blank corner before numbers is one more row of labels.
    fitting, other = body.count_matching_and_text(row)
    is_missing_throughout = other == 0 and any(
        _field_kind(row, at) is FieldKind.MISSING for at in body.kinds
    )
    if fitting <= other and not (is_missing_throughout and "-" not in row):
        return False
    return body.begins_like_data(row) or (not row[0] and not has_groups)


def _row_of_names(top: dict[int, Row], body: DataSample, plan: Plan) -> int | None:
    numbers = list(top)
    end = _start_of_plain_data(list(top.values()), body)
    labels = {number: split_labels(top[number], plan, body.width) for number in numbers}
    # A table of settings above the real one may look like data too.
    with_channels = (at for at, row in enumerate(labels.values()) if _is_named_in(row, plan))
    end = max(end, next(with_channels, -1) + 1)
    candidates = [
        number
        for at, number in enumerate(numbers[:end])
        if _may_hold_names(top[number], labels[number], body, plan, is_above_data=at == end - 1)
    ]
    if candidates:
        ratings = {one: _names_score(labels[one], body, plan) for one in candidates}
        return max(candidates, key=lambda one: (*ratings[one], *_precedence(one, top[one], plan)))
    if end < len(numbers) - 1 and _is_numeric_header(top[numbers[end]], body):
        return numbers[end]
    return None


def _precedence(number: int, row: Row, plan: Plan) -> tuple[int, ...]:
    # Of equal rows the first has the names, unless it may be a title that fell into words.
    is_split_into_words = plan.separator == "space" or not any(row[1:])
    return (
        not _is_comment(row),
        not is_split_into_words,
        number * (is_split_into_words and not _is_comment(row)),
    )


def _start_of_plain_data(rows: list[Row], body: DataSample) -> int:
    run = 0
    for at, row in enumerate(rows, 1):
        run = run + 1 if body.is_plain_data(row) else 0
        if run == _PLAIN_ROWS:
            return at - run
    return len(rows) - run


def _is_comment(row: Row) -> bool:
    return row[0].startswith(COMMENT_MARKS)


def _is_named_in(labels: Row, plan: Plan) -> bool:
    """Return whether both channels are among these labels."""
    wanted = set(map(fold_name, plan.channel_names))
    return len(wanted) == 2 and wanted <= set(map(fold_name, labels[:_SAMPLE_LABELS]))


def _may_hold_names(
    row: Row, labels: Row, body: DataSample, plan: Plan, *, is_above_data: bool
) -> bool:
    if _is_named_in(labels, plan):
        return True
    if body.is_data(labels) and body.count_matching_and_text(labels)[1] == 0:
        return False
    if body.count_matching_and_text(labels)[1] == 0 and not (is_above_data or labels[0]):
        return False  # It is a row of data whose first field is missing.
    is_loose = plan.separator == "space" or _is_comment(row)
    if is_loose and filled_length(labels) not in (body.width, body.width - (not _is_comment(row))):
        return False  # It is a sentence, split into its words.
    filled = sum(_field_kind(labels, at) is not FieldKind.BLANK for at in body.used)
    if filled > len(body.used) / 2 and (filled > 1 or is_above_data):
        return True
    is_index_and_name = len(labels) == len(body.used) == 2 and not labels[0]
    return is_above_data and (is_index_and_name or _groups_columns(labels, body))


def _names_score(labels: Row, body: DataSample, plan: Plan) -> tuple[int, ...]:
    # Names differ from each other, as groups and units do not.
    used = [labels[at] for at in body.used if at < len(labels)]
    has_keys = any(vocabulary.is_named(label, vocabulary.CELL, vocabulary.TIME) for label in used)
    return (
        _is_named_in(labels, plan) and filled_length(labels) >= body.width - 1,
        len(set(used) - {""}) + (not labels[0] or filled_length(labels) == body.width - 1),
        has_keys,
        filled_length(labels) == body.width,
    )


def _groups_columns(row: Row, body: DataSample) -> bool:
    """Return whether a row holds times, or labels several columns at once by repeats or blanks."""
    labels = row[: filled_length(row)]
    filled = list(filter(None, labels))
    if len(filled) < 2 or len(row) < body.width or _is_comment(row) or body.is_data(row):
        return False
    has_inner_blank = "" in labels[labels.index(filled[0]) :]
    is_row_of_times = (
        names_row_of_header(row[0]) and body.count_matching_and_text(row)[0] > len(filled) / 2
    )
    return len(set(filled)) < len(filled) or has_inner_blank or is_row_of_times


def _is_numeric_header(row: Row, body: DataSample) -> bool:
    """Return whether a row that looks like data holds the columns' times or numbers."""
    numbers = [parse_field(text) for text in row[1 : filled_length(row)]]
    labels = [number for number in numbers if number is not None]
    others = [other for other in body.rows if other != row]
    is_rising = labels == numbers and all(a < b for a, b in pairwise(labels))
    if not is_rising or row[:1] in [other[:1] for other in others]:
        return False
    if _is_cell_heading(row[0]):
        return len(labels) >= _MIN_RISING_AFTER_CELL
    if (corner := parse_field(row[0])) is None:
        return len(labels) >= _MIN_RISING
    steps = {round(b - a, 9) for a, b in pairwise([corner, *labels])}
    if min(steps, default=0) > 0 and _is_integers_over_fractions(row, others, body):
        return len(labels) >= _MIN_RISING_AFTER_CELL - 1
    return len(steps) == 1 and len(labels) >= _MIN_RISING


def _is_cell_heading(label: str) -> bool:
    return (
        not label
        or vocabulary.is_named(label, vocabulary.CELL)
        or fold_name(label) in ("name", "well")
    )


def _is_integers_over_fractions(row: Row, others: list[Row], body: DataSample) -> bool:
    return all(text.isdigit() for text in row if text) and all(
        is_mostly([not one[at].isdigit() for one in others if one[at:]]) for at in body.used
    )


class FieldKind(Enum):
    """The type of a field's content."""

    BLANK = auto()
    MISSING = auto()
    NUMBER = auto()
    TIME = auto()
    TEXT = auto()


def _field_kind(row: Row, column: int) -> FieldKind:
    """Return what a field holds; a short row is blank at its end."""
    text = row[column] if column < len(row) else ""
    if not text:
        return FieldKind.BLANK
    if is_missing(text):
        return FieldKind.MISSING
    if parse_field(text) is not None:
        return FieldKind.NUMBER
    return FieldKind.TIME if is_written_time(text) else FieldKind.TEXT


def filled_length(row: Row) -> int:
    """Return the number of a row's last field that is not blank."""
    return next((at for at in range(len(row), 0, -1) if row[at - 1]), 0)


def names_row_of_header(label: str) -> bool:
    """Return whether the row that begins so holds times or settings, as a plate reader's does."""
    is_numbered = label[-1:].isdigit()
    kinds = (vocabulary.TIME, vocabulary.FRAME, vocabulary.INSTRUMENT)
    return not is_numbered and vocabulary.is_named(label, *kinds)


def _is_summary_row(row: Row) -> bool:
    return vocabulary.is_named(next(filter(None, row), ""), vocabulary.SUMMARY)
