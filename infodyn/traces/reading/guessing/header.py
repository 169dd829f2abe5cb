"""Which rows are the header, and where the data begin."""

from itertools import pairwise

from infodyn.traces.reading import vocabulary
from infodyn.traces.reading.guessing.body import (
    Body,
    Kind,
    filled_length,
    kind_of,
    names_row_of_header,
)
from infodyn.traces.reading.header import COMMENT_MARKS, labels_in
from infodyn.traces.reading.opening.sheet import Row
from infodyn.traces.reading.plan import Plan
from infodyn.traces.reading.table import folded
from infodyn.traces.reading.values.column import is_mostly
from infodyn.traces.reading.values.numbers import number_in

# Where so many plain rows of data follow each other, the header has been passed.
_PLAIN_ROWS = 3
# A row of rising numbers is a header if it has so many; or the fewer, after a word such as "cell".
_MIN_RISING, _MIN_RISING_AFTER_CELL = 6, 3
_SAMPLE_LABELS = 60


def header_of(top: dict[int, Row], body: Body, plan: Plan) -> tuple[int, ...]:
    """Return the header's rows, the one with the names first. `top` has no blank rows."""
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


def first_row_of(top: dict[int, Row], body: Body, header: tuple[int, ...]) -> int:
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
            and body.fitting_and_other(row) >= (needed, 0)
            and not _is_comment(row)
        )
    return next(found, max(header, default=0) + 1)


def _is_first_data(row: Row, body: Body, has_groups: bool) -> bool:
    """Under names that group columns, a blank corner before numbers is one more row of labels."""
    fitting, other = body.fitting_and_other(row)
    is_missing_throughout = other == 0 and any(
        kind_of(row, at) is Kind.MISSING for at in body.kinds
    )
    if fitting <= other and not (is_missing_throughout and "-" not in row):
        return False
    return body.begins_like_data(row) or (not row[0] and not has_groups)


def _row_of_names(top: dict[int, Row], body: Body, plan: Plan) -> int | None:
    numbers = list(top)
    end = _start_of_plain_data(list(top.values()), body)
    labels = {number: labels_in(top[number], plan, body.width) for number in numbers}
    # A table of settings above the real one may look like data too.
    with_channels = (at for at, row in enumerate(labels.values()) if _is_named_in(row, plan))
    end = max(end, next(with_channels, -1) + 1)
    candidates = [
        number
        for at, number in enumerate(numbers[:end])
        if _may_hold_names(top[number], labels[number], body, plan, is_above_data=at == end - 1)
    ]
    if candidates:
        ratings = {one: _rating(labels[one], body, plan) for one in candidates}
        return max(candidates, key=lambda one: (*ratings[one], *_precedence(one, top[one], plan)))
    if end < len(numbers) - 1 and _heads_with_numbers(top[numbers[end]], body):
        return numbers[end]
    return None


def _precedence(number: int, row: Row, plan: Plan) -> tuple[int, ...]:
    """Of equal rows the first has the names, unless it may be a title that fell into words."""
    is_split_into_words = plan.separator == "space" or not any(row[1:])
    return (
        not _is_comment(row),
        not is_split_into_words,
        number * (is_split_into_words and not _is_comment(row)),
    )


def _start_of_plain_data(rows: list[Row], body: Body) -> int:
    run = 0
    for at, row in enumerate(rows, 1):
        run = run + 1 if body.is_plain_data(row) else 0
        if run == _PLAIN_ROWS:
            return at - run
    return len(rows) - run


def _is_comment(row: Row) -> bool:
    return row[0].startswith(COMMENT_MARKS)


def _is_named_in(labels: Row, plan: Plan) -> bool:
    """Tell whether both channels are among these labels."""
    wanted = set(map(folded, plan.channel_names))
    return len(wanted) == 2 and wanted <= set(map(folded, labels[:_SAMPLE_LABELS]))


def _may_hold_names(row: Row, labels: Row, body: Body, plan: Plan, *, is_above_data: bool) -> bool:
    if _is_named_in(labels, plan):
        return True
    if body.is_data(labels) and body.fitting_and_other(labels)[1] == 0:
        return False
    if body.fitting_and_other(labels)[1] == 0 and not (is_above_data or labels[0]):
        return False  # It is a row of data whose first field is missing.
    is_loose = plan.separator == "space" or _is_comment(row)
    if is_loose and filled_length(labels) not in (body.width, body.width - (not _is_comment(row))):
        return False  # It is a sentence, split into its words.
    filled = sum(kind_of(labels, at) is not Kind.BLANK for at in body.used)
    if filled > len(body.used) / 2 and (filled > 1 or is_above_data):
        return True
    is_index_and_name = len(labels) == len(body.used) == 2 and not labels[0]
    return is_above_data and (is_index_and_name or _groups_columns(labels, body))


def _rating(labels: Row, body: Body, plan: Plan) -> tuple[int, ...]:
    """Names differ from each other, as groups and units do not."""
    used = [labels[at] for at in body.used if at < len(labels)]
    has_keys = any(vocabulary.is_named(label, vocabulary.CELL, vocabulary.TIME) for label in used)
    return (
        _is_named_in(labels, plan) and filled_length(labels) >= body.width - 1,
        len(set(used) - {""}) + (not labels[0] or filled_length(labels) == body.width - 1),
        has_keys,
        filled_length(labels) == body.width,
    )


def _groups_columns(row: Row, body: Body) -> bool:
    """Tell whether a row holds times, or labels several columns at once by repeats or blanks."""
    labels = row[: filled_length(row)]
    filled = list(filter(None, labels))
    if len(filled) < 2 or len(row) < body.width or _is_comment(row) or body.is_data(row):
        return False
    has_inner_blank = "" in labels[labels.index(filled[0]) :]
    is_row_of_times = (
        names_row_of_header(row[0]) and body.fitting_and_other(row)[0] > len(filled) / 2
    )
    return len(set(filled)) < len(filled) or has_inner_blank or is_row_of_times


def _heads_with_numbers(row: Row, body: Body) -> bool:
    """Tell whether what looks like data is the times or the numbers of the columns."""
    numbers = [number_in(text) for text in row[1 : filled_length(row)]]
    known = [number for number in numbers if number is not None]
    if len(known) < len(numbers) or not all(a < b for a, b in pairwise(known)):
        return False
    if any(other[:1] == row[:1] for other in body.rows if other != row):
        return False
    if (
        not row[0]
        or vocabulary.is_named(row[0], vocabulary.CELL)
        or folded(row[0]) in ("name", "well")
    ):
        return len(known) >= _MIN_RISING_AFTER_CELL
    if (corner := number_in(row[0])) is None:
        return len(known) >= _MIN_RISING
    steps = {round(b - a, 9) for a, b in pairwise([corner, *known])}
    is_whole = all(text.isdigit() for text in row if text) and min(steps, default=0) > 0
    others = [other for other in body.rows if other != row]
    # Whole numbers are labels if all that stands under them has decimals.
    has_fractions = all(
        is_mostly([not one[at].isdigit() for one in others if one[at:]]) for at in body.used
    )
    if is_whole and has_fractions and len(known) >= _MIN_RISING_AFTER_CELL - 1:
        return True
    return len(steps) == 1 and len(known) >= _MIN_RISING
