"""The labels that the rows of a plan's header give to each column."""

import re

from infodyn.circuit.errors import InputError
from infodyn.circuit.units import NO_UNIT
from infodyn.traces.reading.opening.sheet import Row, Sheet
from infodyn.traces.reading.plan import Plan
from infodyn.traces.reading.vocabulary import unit_named_in

COMMENT_MARKS = ("#", "//", "%")


def header_rows(sheet: Sheet, plan: Plan, width: int) -> dict[int, Row]:
    """Return the header's rows by their numbers, with the one that names the columns first."""
    numbers = plan.header or ()
    top = sheet.top_rows(plan, max(numbers)) if numbers else []
    if numbers and max(numbers) > len(top):
        raise InputError("header", f"There is no row {max(numbers)}; the table has {len(top)}.")
    shift = [""] if plan.row_names else []
    return {number: shift + labels_in(top[number - 1], plan, width) for number in numbers}


def labels_in(row: Row, plan: Plan, width: int) -> Row:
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
    return joined


def named_width(header: dict[int, Row]) -> int:
    """Return the number of the last column that has a label."""
    return max(
        (at for row in header.values() for at, label in enumerate(row, 1) if label), default=0
    )


def column_names(header: dict[int, Row], width: int) -> list[str]:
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
        unit_named_in(label) != NO_UNIT and len(re.findall(r"[^\W_]+", label)) == 1
        for label in labels
    )
