"""The Data view's preview of a table: its first rows, and a menu for each field of the plan."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, TypedDict

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.units import NO_UNIT, TIME_UNITS
from infodyn.tables import pipeline
from infodyn.tables.formats.sheet import RawSheet, Source
from infodyn.tables.inference import keys
from infodyn.tables.inference.channels import likely_channels
from infodyn.tables.parsing.rows import key_columns, reading_columns
from infodyn.tables.parsing.table import Table
from infodyn.tables.pipeline import PlannedTable
from infodyn.tables.plan import (
    CHANNELS,
    COLUMNS,
    NAME,
    PART,
    REST,
    RESTARTS,
    ROWS,
    SEPARATORS,
    SHEET,
    AmbiguityError,
    Name,
    Plan,
    format_fields,
    header_row,
    is_column,
    is_header_source,
)
from infodyn.tables.vocabulary import fold_name
from infodyn.traces.data import Traces

_SHOWN_ROWS, _SHOWN_SKIPPED_ROWS, _MAX_TEXT_LENGTH = 5, 3, 40
# This many columns of each role are shown, or all if the table has no more than the second.
_SHOWN_OF_A_ROLE, _NARROW_TABLE = 2, 8
_GAP = -1

_MAX_COLUMNS, _MAX_ROWS = 200, 30
# What depends on the channels, and what depends on how the sheet is split, is inferred anew.
_RESET_BY_CHANNELS = dict.fromkeys(("channel", "readings", "ignore", "align"))
_RESET_BY_COLUMNS = _RESET_BY_CHANNELS | dict.fromkeys(
    (*CHANNELS, "cell", "time", "where", "by", "start", "end", "unit", "row_names")
)
_RESET_BY_HEADER = _RESET_BY_COLUMNS | dict.fromkeys(("header", "first_row"))
_YES_OR_NO = {
    "row_names": ("First column", "has no heading, as from R", "has a heading"),
    "day_first": ("Dates", "day first", "month first"),
    "cut_divisions": ("Dividing tracks", "end at the division", "are refused"),
    "align": ("Output's times", "move to the input's", "stay as they are"),
}

# What each value of a menu is called.
Labels = dict[Name | None, str]


@dataclass
class ReadAttempt:
    """The outcome of `try_read`, which may be partial.

    `choices` are the user's. The plans of `tables` may be incomplete if there is a `problem`.
    """

    sources: Sequence[Source]
    choices: Plan
    tables: list[PlannedTable] = field(default_factory=list)
    traces: Traces | None = None
    problem: InputError | None = None


def try_read(sources: Sequence[Source], choices: Plan) -> ReadAttempt:
    """Read a table as far as possible. Channels that are not chosen default to the likeliest."""
    attempt = ReadAttempt(sources, choices)
    try:
        attempt.tables, notes = pipeline.split_tables(sources, choices)
        attempt.tables = pipeline.complete_plans(attempt.tables)
        attempt.traces = pipeline.read_tables(sources, attempt.tables, choices, notes)
    except AmbiguityError as question:
        if question.field in CHANNELS and getattr(choices, question.field) is None:
            return try_read(sources, replace(choices, **question.answers[0].arguments))
        attempt.problem = question
    except InputError as error:
        if not attempt.tables:
            raise
        attempt.problem = error
    return attempt


class PreviewRow(TypedDict):
    """One row of a table preview.

    `kind` is "skipped", "header" or "data". `gives` is the role of a row of the header.
    """

    number: int
    kind: str
    gives: str
    fields: list[str]


class PreviewTable(TypedDict):
    """The first rows of a table, with the role of each column.

    `roles` has a word for each shown column; it is empty for one that is not read.
    """

    title: str
    roles: list[str]
    rows: list[PreviewRow]


def first_rows(planned: PlannedTable) -> PreviewTable:
    """Return what the page draws of a table."""
    table, plan, roles = planned.table, planned.plan, _column_roles(planned)
    columns = _shown_columns(roles, len(table.names))

    def row(number: int, kind: str, fields: list[str], gives: str = "") -> PreviewRow:
        padded = fields + [""] * len(table.names)
        texts = ["…" if at == _GAP else _truncate(padded[at]) for at in columns]
        return {"number": number, "kind": kind, "gives": gives, "fields": texts}

    top, above = table.sheet.top_rows(plan, table.first_row), table.sheet.rows_above
    skipped = [
        row(above + number, "skipped", fields)
        for number, fields in enumerate(top[: table.first_row - 1], 1)
        if any(fields) and number not in table.header
    ]
    header = [
        row(above + number, "header", labels, _header_row_roles(number, plan))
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


def _truncate(text: str) -> str:
    return re.sub(r"(?<=\.\d{4})\d{2,}$", "…", text)[:_MAX_TEXT_LENGTH]


def _column_roles(planned: PlannedTable) -> dict[int, str]:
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


def _header_row_roles(number: int, plan: Plan) -> str:
    has_names = (plan.header or (0,))[0] == number
    own = {header_row(number), *((NAME, PART, REST) if has_names else ())}
    parts = {"channel": [plan.channel], "cell": plan.cell or (), "time": [plan.time]}
    given = [part for part, sources in parts.items() if own & set(sources)]
    return ", ".join(given) if plan.is_wide else ""


class Option(TypedDict):
    """One option of a menu.

    `changes` has the new texts of each field, or None for a field that is to be inferred.
    """

    label: str
    changes: dict[str, list[str] | None]


class Menu(TypedDict):
    """A dropdown for one field of the plan.

    `chosen` indexes `options`. `group` is "reading", "rare" or "question".
    """

    name: str
    label: str
    options: list[Option]
    chosen: int
    group: str


def build_option(label: str, arguments: dict[str, Any]) -> Option:
    """Return the option that sets these keywords of `read_traces`."""
    chosen = format_fields({name: value for name, value in arguments.items() if value is not None})
    return {"label": label, "changes": dict.fromkeys(arguments) | chosen}


def build_menus(attempt: ReadAttempt) -> list[Menu]:
    """Return the menus that make sense for this table, showing the plan that it was read by."""
    if not attempt.tables:
        return []
    table, plan = attempt.tables[0].table, attempt.tables[0].plan
    usual = [
        *_sheet_menu(attempt, plan),
        *_channel_menus(attempt, table, plan),
        *_cell_menus(attempt, table, plan),
        *_time_menus(table, plan),
    ]
    rare = [*_rare_role_menus(table, plan), *_splitting_menus(table, plan), *_flag_menus(plan)]
    return [
        *usual,
        *(menu | {"group": "rare"} for menu in rare),
        *(menu | {"group": "question"} for menu in _condition_menus(table, plan)),
    ]


def scaling_menu(scale_cells: bool) -> Menu:
    """Return the menu of `scale_cells`, which is no part of a plan."""
    texts = {False: "as read", True: "the same in each cell"}
    options = {flag: build_option(text, {"scale_cells": flag}) for flag, text in texts.items()}
    return _build_menu("scale", "Brightness", scale_cells, options) | {"group": "question"}


def _build_menu(name: str, label: str, chosen: object, options: dict[Any, Option]) -> Menu:
    # `options` are by their values. A value that is not among them is shown all the same.
    if chosen not in options:
        options = {
            chosen: build_option("choose…" if chosen is None else str(chosen), {}),
            **options,
        }
    place = list(options).index(chosen)
    return {
        "name": name,
        "label": label,
        "options": [*options.values()],
        "chosen": place,
        "group": "reading",
    }


def _column_labels(table: Table) -> Labels:
    shown = range(min(len(table.names), _MAX_COLUMNS))
    return dict(zip(table.references(shown), table.names, strict=False))


def _header_rows(table: Table) -> Labels:
    numbers = (
        sorted(table.header)
        if len(table.header) > 1 or "" in next(iter(table.header.values()), [])
        else []
    )
    return {header_row(row): f"the header's row {table.sheet.rows_above + row}" for row in numbers}


def _sheet_menu(attempt: ReadAttempt, plan: Plan) -> Iterator[Menu]:
    if len(names := attempt.sources[0].sheet_names) < 2:
        return
    options = {
        name: build_option(name, _RESET_BY_HEADER | {"sheet": name})
        for name in names[:_MAX_COLUMNS]
    }
    several = "one for each channel" if plan.channel == SHEET else "all with these columns"
    if plan.sheet is None:
        options = {several: build_option(several, {}), **options}
    yield _build_menu("sheet", "Sheet", plan.sheet or several, options)


def _channel_menus(attempt: ReadAttempt, table: Table, plan: Plan) -> Iterator[Menu]:
    # Both channels are tables of their own, or neither is.
    if len(attempt.sources) == 2:
        tables = [source.name for source in attempt.sources]
    else:
        sheets = attempt.sources[0].sheet_names
        tables = [*attempt.tables[0].block_titles] or (sheets[:_MAX_COLUMNS] if sheets[1:] else [])
    within = [] if plan.channel == SHEET else likely_channels(table, Plan())[:_MAX_COLUMNS]
    for channel, (part, other_part) in enumerate((CHANNELS, CHANNELS[::-1])):
        own, other = plan.channels[channel], plan.channels[1 - channel]
        options = {}
        for name in [*within, *tables]:
            stays = (name in tables) == (plan.channel == SHEET)
            partner = own if fold_name(name) == fold_name(other) else other
            changes = _RESET_BY_CHANNELS | {part: name, other_part: partner}
            if not stays:
                partner = next(one for one in tables if one != name)
                changes = _RESET_BY_HEADER | {"sheet": None, part: name, other_part: partner}
            options[name] = build_option(name if stays else f"the sheet {name}", changes)
        yield _build_menu(part, part.capitalize(), own, options)
    if plan.channel is not None and not is_header_source(plan.channel):
        columns = {None: "every column of numbers"} | _column_labels(table)
        afresh = dict.fromkeys(("cell", "time", "ignore"))
        by_column = {
            name: build_option(
                label, afresh | {"readings": name} | ({} if name else {"cell": [NAME]})
            )
            for name, label in columns.items()
        }
        yield _build_menu("readings", "Readings", plan.readings, by_column)


def _sources_in_header(table: Table, plan: Plan) -> Labels:
    if plan.channel == NAME and not plan.is_wide:
        return {}
    if plan.channel == PART:
        return {REST: "the rest of each name", **_header_rows(table)}
    return {NAME: "each column's name", **_header_rows(table)}


def _cell_menus(attempt: ReadAttempt, table: Table, plan: Plan) -> Iterator[Menu]:
    sources = _sources_in_header(table, plan)
    if sources:
        sources |= {COLUMNS: "each column", ROWS: "each row"}
    if attempt.sources[0].sheet_names[1:]:
        sources[SHEET] = "each sheet or file"
    sources |= {**_column_labels(table), RESTARTS: "each new start of the time"}
    first, second, *more = [*(plan.cell or ()), None, None]

    def cell_option(text: str, *cell: Name | None) -> Option:
        changes: dict[str, Any] = {"cell": list(dict.fromkeys(filter(None, [*cell, *more])))}
        # If the table is turned round, the time must come from elsewhere.
        if any(map(is_header_source, cell)) != any(map(is_header_source, plan.cell or ())):
            changes |= dict.fromkeys(("time", "ignore", "unit"))
        return build_option(text, changes | ({"sheet": None} if SHEET in cell else {}))

    texts = {None: "none: one cell"} | sources
    yield _build_menu(
        "cell", "Cell", first, {one: cell_option(texts[one], one, second) for one in texts}
    )
    if first is not None:
        texts[None] = "nothing else"
        options = {one: cell_option(texts[one], first, one) for one in texts}
        yield _build_menu("cell-too", "and", second, options)


def _time_menus(table: Table, plan: Plan) -> Iterator[Menu]:
    sources = _sources_in_header(table, plan)
    counts: Labels = {COLUMNS: "none: count columns"} if sources else {}
    options = {}
    for source, text in {
        ROWS: "none: count rows",
        **counts,
        **sources,
        **_column_labels(table),
    }.items():
        turns = is_header_source(source) != is_header_source(plan.time)
        afresh = dict.fromkeys(("unit", "start", "end", *(("cell", "ignore") if turns else ())))
        options[source] = build_option(text, afresh | {"time": source})
    yield _build_menu("time", "Time", plan.time, options)
    units = {NO_UNIT: "no unit", **{symbol: f"{unit.word}s" for symbol, unit in TIME_UNITS.items()}}
    options = {unit: build_option(text, {"unit": unit}) for unit, text in units.items()}
    yield _build_menu("unit", "Its unit", plan.unit or NO_UNIT, options)


def _condition_menus(table: Table, plan: Plan) -> Iterator[Menu]:
    values: dict[Name | None, list[str]] = {
        name: table.labels(at).names[:_MAX_COLUMNS]
        for at, name in enumerate(_column_labels(table))
        if name in (*plan.where, plan.by) or keys.holds_conditions(table, at)
    }
    if not values:
        return
    others = [name for name in values if name not in (plan.time, plan.channel, *(plan.cell or ()))]
    options = {name: build_option(str(name or "nothing"), {"by": name}) for name in [None, *others]}
    if others or plan.by:
        yield _build_menu("by", "Compare by", plan.by, options)
    column = next(iter(plan.where), None)
    options = {
        name: build_option(str(name), {"where": {name: own[:1]}}) for name, own in values.items()
    }
    none = build_option("no condition", {"where": None})
    yield _build_menu("condition", "Only rows with", column, {None: none} | options)
    if column is not None and column in values:
        options = {
            value: build_option(value, {"where": {column: [value]}}) for value in values[column]
        }
        yield _build_menu("value", "equal to", plan.where[column][0], options)


def _rare_role_menus(table: Table, plan: Plan) -> Iterator[Menu]:
    if plan.channel != SHEET:
        sources = {NAME: "their columns' names", PART: "a part of the names"} | _header_rows(table)
        afresh = _RESET_BY_CHANNELS | dict.fromkeys(("cell", "time"))
        options = {
            source: build_option(text, afresh | {"channel": source})
            for source, text in (sources | _column_labels(table)).items()
        }
        yield _build_menu("channel", "Channels differ in", plan.channel, options)
    # Each option repeats the whole list, so a long one is left to the notes.
    if plan.is_wide and len(plan.ignore or ()) <= _MAX_ROWS:
        candidates = list(_column_labels(table))
        for source in filter(is_column, (plan.cell or ()) if is_header_source(plan.time) else ()):
            candidates = list(table.labels(table.lookup.index("cell", source)).names[:_MAX_COLUMNS])
        yield _set_menu("ignore", "Left out", plan.ignore or (), candidates, {})


def _set_menu(
    name: str,
    label: str,
    members: Sequence[Any],
    candidates: Sequence[Any],
    afresh: dict[str, None],
) -> Menu:
    """Show a set. Each option adds a member, or takes one out."""
    options = {
        one: build_option(
            f"{'−' if one in members else '+'} {one}",
            afresh
            | {
                name: [other for other in members if other != one]
                if one in members
                else [*members, one]
            },
        )
        for one in dict.fromkeys([*members, *candidates])
    }
    shown = ", ".join(map(str, members)) or "none"
    return _build_menu(name, label, None, {None: build_option(shown, {})} | options)


def _splitting_menus(table: Table, plan: Plan) -> Iterator[Menu]:
    if not isinstance(table.sheet, RawSheet):
        return
    if plan.separator:
        options = {
            mark: build_option(name, _RESET_BY_HEADER | {"separator": mark})
            for mark, name in SEPARATORS.items()
        }
        yield _build_menu("separator", "Separator", plan.separator, options)
    marks = {".": "point", ",": "comma"}
    options = {mark: build_option(name, {"decimal": mark}) for mark, name in marks.items()}
    yield _build_menu("decimal", "Decimal mark", plan.decimal, options)
    header, rows = plan.header or (), range(1, table.first_row + _MAX_ROWS)
    names = {0: "none"} | {row: f"row {row}" for row in rows}
    by_row = {
        row: build_option(text, _RESET_BY_HEADER | {"header": [row]}) for row, text in names.items()
    }
    yield _build_menu("names", "Names are in", header[0] if header else 0, by_row)
    if header:
        yield _set_menu("header", "Header's rows", header, rows, {"first_row": None})
    later = [row for row in rows if row > max(header, default=0)]
    by_row = {
        row: build_option(f"row {row}", {"first_row": row, "header": list(header)}) for row in later
    }
    yield _build_menu("first-row", "Data begin in", plan.first_row, by_row)


def _flag_menus(plan: Plan) -> Iterator[Menu]:
    for name, (label, yes, no) in _YES_OR_NO.items():
        texts = {None: "as the table shows", True: yes, False: no}
        afresh = _RESET_BY_COLUMNS if name == "row_names" else {}
        options = {flag: build_option(text, afresh | {name: flag}) for flag, text in texts.items()}
        yield _build_menu(name.replace("_", "-"), label, getattr(plan, name), options)
