"""The first rows of a table, with the roles that its plan gives to columns and rows."""

import re
from contextlib import suppress
from typing import TypedDict

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.traces.reading.plan import CHANNELS, NAME, PART, REST, SHEET, Plan, header_row
from infodyn.traces.reading.selection import key_columns, reading_columns
from infodyn.traces.reading.steps import PlannedTable

_SHOWN_ROWS, _SHOWN_SKIPPED_ROWS, _MAX_TEXT_LENGTH = 5, 3, 40
# So many columns of each role are shown, or all if the table has no more than the second.
_SHOWN_OF_A_ROLE, _NARROW_TABLE = 2, 8
_GAP = -1


class ShownRow(TypedDict):
    """`kind` is "skipped", "header" or "data". `gives` is the role of a row of the header."""

    number: int
    kind: str
    gives: str
    fields: list[str]


class ShownTable(TypedDict):
    """`roles` has a word for each shown column; it is empty for one that is not read."""

    title: str
    roles: list[str]
    rows: list[ShownRow]


def first_rows(planned: PlannedTable) -> ShownTable:
    """Return what the page draws of a table."""
    table, plan, roles = planned.table, planned.plan, _roles(planned)
    columns = _shown_columns(roles, len(table.names))

    def row(number: int, kind: str, fields: list[str], gives: str = "") -> ShownRow:
        padded = fields + [""] * len(table.names)
        texts = ["…" if at == _GAP else _shortened(padded[at]) for at in columns]
        return {"number": number, "kind": kind, "gives": gives, "fields": texts}

    top, above = table.sheet.top_rows(plan, table.first_row), table.sheet.rows_above
    skipped = [
        row(above + number, "skipped", fields)
        for number, fields in enumerate(top[: table.first_row - 1], 1)
        if any(fields) and number not in table.header
    ]
    header = [
        row(above + number, "header", labels, _given_by(number, plan))
        for number, labels in table.header.items()
    ]
    numbers = table.row_numbers(np.arange(min(_SHOWN_ROWS, len(table)))).tolist()
    data = [
        row(number, "data", [table.text(at, column) for column in range(max(columns) + 1)])
        for at, number in enumerate(numbers)
    ]
    rows = sorted([*skipped[-_SHOWN_SKIPPED_ROWS:], *header, *data], key=lambda one: one["number"])
    title = table.sheet.name
    if plan.channel == SHEET:
        title = f"The {CHANNELS[planned.channels[0]]}: {plan.channels[planned.channels[0]]}"
    return {"title": title, "roles": [roles.get(at, "") for at in columns], "rows": rows}


def _shortened(text: str) -> str:
    return re.sub(r"(?<=\.\d{4})\d{2,}$", "…", text)[:_MAX_TEXT_LENGTH]


def _roles(planned: PlannedTable) -> dict[int, str]:
    roles: dict[int, str] = {}
    # A plan that was refused may lack any part.
    with suppress(InputError):
        roles |= key_columns(planned.table, planned.plan)
    for channel in planned.channels if planned.plan.channel is not None else ():
        with suppress(InputError):
            for column in reading_columns(planned.table, planned.plan, channel):
                roles[column] = "readings" if roles.get(column) in CHANNELS else CHANNELS[channel]
    return roles


def _shown_columns(roles: dict[int, str], width: int) -> list[int]:
    """Return the first columns of each role, with `_GAP` in place of those between them."""
    if width <= _NARROW_TABLE:
        return list(range(width))
    has_readings = bool({*CHANNELS, "readings"} & set(roles.values()))
    shown: list[int] = []
    counts: dict[str, int] = {}
    for column in range(width):
        role = roles.get(column, "")
        counts[role] = counts.get(role, 0) + 1
        # Once the readings are known, columns that are not read would only push them out of sight.
        if counts[role] <= (_SHOWN_OF_A_ROLE if role else _NARROW_TABLE * (not has_readings)):
            shown.append(column)
        elif shown[-1:] != [_GAP]:
            shown.append(_GAP)
    return shown


def _given_by(number: int, plan: Plan) -> str:
    has_names = (plan.header or (0,))[0] == number
    own = {header_row(number), *((NAME, PART, REST) if has_names else ())}
    parts = {"channel": [plan.channel], "cell": plan.cell or (), "time": [plan.time]}
    given = [part for part, sources in parts.items() if own & set(sources)]
    return ", ".join(given) if plan.is_spread else ""
