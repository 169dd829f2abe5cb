"""Which columns hold a channel's readings under a plan, and what their headings say of them."""

import re
from collections.abc import Sequence

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.units import NO_UNIT
from infodyn.circuit.validation import brief
from infodyn.traces.reading.plan import (
    CHANNELS,
    COLUMNS,
    NAME,
    PART,
    REST,
    Name,
    Plan,
    header_row_number,
    is_column,
    labels_columns,
)
from infodyn.traces.reading.table import Table, folded
from infodyn.traces.reading.values.times import Times, times_in

_GAPS = " _.:@-|/,=+()[]"


def key_columns(table: Table, plan: Plan) -> dict[int, str]:
    """Return the columns that say something of their rows' readings, each with its part."""
    sources = [
        *(("condition", name) for name in plan.where),
        ("condition", plan.by),
        *(("cell", name) for name in plan.cell or ()),
        ("time", plan.time),
        ("channel", plan.channel),
    ]
    return {table.lookup.index(part, name): part for part, name in sources if is_column(name)}


def ignored_columns(table: Table, plan: Plan) -> set[int]:
    """Return those of `ignore` that this table has."""
    ignored: set[int] = set()
    for name in plan.ignore or ():
        number = re.fullmatch(r"(?:column )?([0-9]{1,9})", str(name))
        is_numbered = number and (isinstance(name, int) or str(name).startswith("column"))
        ignored.update(
            [int(number[1]) - 1] if number and is_numbered else table.lookup.called(name)
        )
    return ignored


def reading_columns(table: Table, plan: Plan, channel: int) -> list[int]:
    """Return the columns of the input (0) or the output (1)."""
    field, wanted = CHANNELS[channel], plan.channels[channel]
    if plan.channel == NAME and not (plan.is_spread and table.lookup.called(wanted)):
        return [table.lookup.index(field, wanted)]
    if not labels_columns(plan.channel) and plan.readings is not None and not plan.is_spread:
        return [table.lookup.index("readings", plan.readings)]
    excluded = ignored_columns(table, plan) | set(key_columns(table, plan))
    columns = [at for at in headed_columns(table, plan, channel) if at not in excluded]
    if not columns:
        raise InputError(field, f"The table has no column of readings for the {field}.")
    return columns


def headed_columns(table: Table, plan: Plan, channel: int) -> list[int]:
    """Return the columns whose headings fit a channel, whether ignored or not."""
    wanted, other = plan.channels[channel], plan.channels[1 - channel]
    if plan.channel == PART:
        # The columns of GFP2 are not those of GFP.
        is_longer = len(str(other)) > len(str(wanted))
        others = set(columns_with_part(table, other)) if is_longer else set()
        return [at for at in columns_with_part(table, wanted) if at not in others]
    if plan.channel == NAME:
        return table.lookup.called(wanted)
    if labels_columns(plan.channel):
        labels = column_labels(table, plan, plan.channel, range(len(table.names)), channel)
        pattern, places = part_pattern(wanted), range(len(labels))
        whole = [at for at in places if folded(labels[at]) == folded(wanted)]
        return whole or [at for at in places if pattern.search(labels[at])]
    if plan.readings is not None:
        return table.lookup.called(plan.readings) or columns_with_part(table, plan.readings)
    return [at for at, column in enumerate(table.columns) if column.is_numeric]


def part_pattern(part: Name | None) -> re.Pattern[str]:
    """Return what finds a part in a name, though not inside a longer word or number."""
    text = str(part).strip()
    before = r"(?<!\d)" if text[:1].isdigit() else r"(?<![^\W\d_])"
    after = r"(?!\d)" if text[-1:].isdigit() else r"(?![^\W\d_])"
    return re.compile(before + re.escape(text) + after, re.IGNORECASE)


def columns_with_part(table: Table, part: Name | None) -> list[int]:
    """Return the columns that have this part in their names."""
    pattern = part_pattern(part)
    return [at for at, name in enumerate(table.names) if pattern.search(name)]


def column_labels(
    table: Table, plan: Plan, source: Name | None, columns: Sequence[int], channel: int
) -> list[str]:
    """Return what a source in the header says of each of a channel's columns."""
    if source == COLUMNS:
        return [str(place) for place in range(len(columns))]
    if source == REST:
        pattern = part_pattern(plan.channels[channel] if plan.channel == PART else plan.readings)
        rests = [pattern.sub("", table.names[at], 1) for at in columns]
        # In ERK_-5 the time is negative, but in ERK-5 only if others have no dash.
        is_dash_a_gap = not any(re.match(r"\+?\d", rest) for rest in rests)
        signed = re.compile(r"[_=](-\d.*)" if is_dash_a_gap else r"[_=]?(-\d.*)")
        return [
            match[1] if (match := signed.fullmatch(rest)) else rest.strip(_GAPS) for rest in rests
        ]
    if (number := header_row_number(source)) is None:
        return [table.names[at] for at in columns]
    labels = list(table.header[number])
    for at in range(1, len(labels)):
        labels[at] = labels[at] or labels[at - 1]  # A label may span the blanks after it.
    return [labels[at] for at in columns]


def times_in_labels(labels: Sequence[str], plan: Plan) -> Times:
    """Return the times in labels such as 5, 0:05:00, t=5 or frame_5."""
    unit = plan.unit or NO_UNIT
    times = times_in(labels, plan.decimal or ".", unit, plan.day_first)
    if not times.is_text.any():
        return times
    bare = [re.sub(r"^\D*?((?<=[_=])-)?(?=\d)", r"\1", label).rstrip(")]") for label in labels]
    return times_in(bare, plan.decimal or ".", unit, plan.day_first)


def column_times(table: Table, plan: Plan, columns: Sequence[int], channel: int) -> Times:
    """Return the time of each of a channel's columns."""
    labels = column_labels(table, plan, plan.time, columns, channel)
    times = times_in_labels(labels, plan)
    for at in np.flatnonzero(np.isnan(times.values))[:1]:
        message = f"The heading {brief(labels[at])} of column {columns[at] + 1} holds no time."
        raise InputError("time", f"{message} Ignore that column, or take the time from elsewhere.")
    return times
