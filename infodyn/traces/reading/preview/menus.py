"""A menu for each part of a plan. An option says how it changes the fields of the page's form."""

from collections.abc import Iterator, Sequence
from typing import Any, TypedDict

from infodyn.circuit.units import NO_UNIT, TIME_UNITS
from infodyn.traces.reading.guessing import keys
from infodyn.traces.reading.guessing.channels import likely_channels
from infodyn.traces.reading.opening.sheet import RawSheet
from infodyn.traces.reading.plan import (
    CHANNELS,
    COLUMNS,
    NAME,
    PART,
    REST,
    RESTARTS,
    ROWS,
    SEPARATORS,
    SHEET,
    Name,
    Plan,
    header_row,
    is_column,
    labels_columns,
)
from infodyn.traces.reading.plan_text import fields_of
from infodyn.traces.reading.preview.attempt import Attempt
from infodyn.traces.reading.table import Table, folded

_MAX_COLUMNS, _MAX_ROWS = 200, 30
# What depends on the channels, and what depends on how the sheet is split, is guessed anew.
_OF_CHANNELS = dict.fromkeys(("channel", "readings", "ignore", "align"))
_OF_COLUMNS = _OF_CHANNELS | dict.fromkeys(
    (*CHANNELS, "cell", "time", "where", "by", "start", "end", "unit", "row_names")
)
_OF_HEADER = _OF_COLUMNS | dict.fromkeys(("header", "first_row"))
_YES_OR_NO = {
    "row_names": ("First column", "has no heading, as from R", "has a heading"),
    "day_first": ("Dates", "day first", "month first"),
    "cut_divisions": ("Dividing tracks", "end at the division", "are refused"),
    "align": ("Output's times", "move to the input's", "stay as they are"),
}

# What each value of a menu is called.
Labels = dict[Name | None, str]


class Option(TypedDict):
    """`changes` has the new texts of each field, or None for a field that is to be guessed."""

    label: str
    changes: dict[str, list[str] | None]


class Menu(TypedDict):
    """`chosen` indexes `options`. `group` is "reading", "rare" or "question"."""

    name: str
    label: str
    options: list[Option]
    chosen: int
    group: str


def option(label: str, arguments: dict[str, Any]) -> Option:
    """Return the option that sets these keywords of `read_traces`."""
    chosen = fields_of({name: value for name, value in arguments.items() if value is not None})
    return {"label": label, "changes": dict.fromkeys(arguments) | chosen}


def menus(attempt: Attempt) -> list[Menu]:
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
    options = {flag: option(text, {"scale_cells": flag}) for flag, text in texts.items()}
    return _menu("scale", "Brightness", scale_cells, options) | {"group": "question"}


def _menu(name: str, label: str, chosen: object, options: dict[Any, Option]) -> Menu:
    """`options` are by their values. A value that is not among them is shown all the same."""
    if chosen not in options:
        options = {chosen: option("choose…" if chosen is None else str(chosen), {}), **options}
    place = list(options).index(chosen)
    return {
        "name": name,
        "label": label,
        "options": [*options.values()],
        "chosen": place,
        "group": "reading",
    }


def _columns(table: Table) -> Labels:
    shown = range(min(len(table.names), _MAX_COLUMNS))
    return dict(zip(table.references(shown), table.names, strict=False))


def _header_rows(table: Table) -> Labels:
    numbers = (
        sorted(table.header)
        if len(table.header) > 1 or "" in next(iter(table.header.values()), [])
        else []
    )
    return {header_row(row): f"the header's row {table.sheet.rows_above + row}" for row in numbers}


def _sheet_menu(attempt: Attempt, plan: Plan) -> Iterator[Menu]:
    if len(names := attempt.sources[0].sheet_names) < 2:
        return
    options = {name: option(name, _OF_HEADER | {"sheet": name}) for name in names[:_MAX_COLUMNS]}
    several = "one for each channel" if plan.channel == SHEET else "all with these columns"
    if plan.sheet is None:
        options = {several: option(several, {}), **options}
    yield _menu("sheet", "Sheet", plan.sheet or several, options)


def _channel_menus(attempt: Attempt, table: Table, plan: Plan) -> Iterator[Menu]:
    """Both channels are tables of their own, or neither is."""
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
            partner = own if folded(name) == folded(other) else other
            changes = _OF_CHANNELS | {part: name, other_part: partner}
            if not stays:
                partner = next(one for one in tables if one != name)
                changes = _OF_HEADER | {"sheet": None, part: name, other_part: partner}
            options[name] = option(name if stays else f"the sheet {name}", changes)
        yield _menu(part, part.capitalize(), own, options)
    if plan.channel is not None and not labels_columns(plan.channel):
        columns = {None: "every column of numbers"} | _columns(table)
        afresh = dict.fromkeys(("cell", "time", "ignore"))
        by_column = {
            name: option(label, afresh | {"readings": name} | ({} if name else {"cell": [NAME]}))
            for name, label in columns.items()
        }
        yield _menu("readings", "Readings", plan.readings, by_column)


def _sources_in_header(table: Table, plan: Plan) -> Labels:
    if plan.channel == NAME and not plan.is_spread:
        return {}
    if plan.channel == PART:
        return {REST: "the rest of each name", **_header_rows(table)}
    return {NAME: "each column's name", **_header_rows(table)}


def _cell_menus(attempt: Attempt, table: Table, plan: Plan) -> Iterator[Menu]:
    sources = _sources_in_header(table, plan)
    if sources:
        sources |= {COLUMNS: "each column", ROWS: "each row"}
    if attempt.sources[0].sheet_names[1:]:
        sources[SHEET] = "each sheet or file"
    sources |= {**_columns(table), RESTARTS: "each new start of the time"}
    first, second, *more = [*(plan.cell or ()), None, None]

    def cell_option(text: str, *cell: Name | None) -> Option:
        changes: dict[str, Any] = {"cell": list(dict.fromkeys(filter(None, [*cell, *more])))}
        # If the table is turned round, the time must come from elsewhere.
        if any(map(labels_columns, cell)) != any(map(labels_columns, plan.cell or ())):
            changes |= dict.fromkeys(("time", "ignore", "unit"))
        return option(text, changes | ({"sheet": None} if SHEET in cell else {}))

    texts = {None: "none: one cell"} | sources
    yield _menu("cell", "Cell", first, {one: cell_option(texts[one], one, second) for one in texts})
    if first is not None:
        texts[None] = "nothing else"
        options = {one: cell_option(texts[one], first, one) for one in texts}
        yield _menu("cell-too", "and", second, options)


def _time_menus(table: Table, plan: Plan) -> Iterator[Menu]:
    sources = _sources_in_header(table, plan)
    counts: Labels = {COLUMNS: "none: count columns"} if sources else {}
    options = {}
    for source, text in {ROWS: "none: count rows", **counts, **sources, **_columns(table)}.items():
        turns = labels_columns(source) != labels_columns(plan.time)
        afresh = dict.fromkeys(("unit", "start", "end", *(("cell", "ignore") if turns else ())))
        options[source] = option(text, afresh | {"time": source})
    yield _menu("time", "Time", plan.time, options)
    units = {NO_UNIT: "no unit", **{symbol: f"{unit.word}s" for symbol, unit in TIME_UNITS.items()}}
    options = {unit: option(text, {"unit": unit}) for unit, text in units.items()}
    yield _menu("unit", "Its unit", plan.unit or NO_UNIT, options)


def _condition_menus(table: Table, plan: Plan) -> Iterator[Menu]:
    values: dict[Name | None, list[str]] = {
        name: table.labels(at).names[:_MAX_COLUMNS]
        for at, name in enumerate(_columns(table))
        if name in (*plan.where, plan.by) or keys.holds_conditions(table, at)
    }
    if not values:
        return
    others = [name for name in values if name not in (plan.time, plan.channel, *(plan.cell or ()))]
    options = {name: option(str(name or "nothing"), {"by": name}) for name in [None, *others]}
    if others or plan.by:
        yield _menu("by", "Compare by", plan.by, options)
    column = next(iter(plan.where), None)
    options = {name: option(str(name), {"where": {name: own[:1]}}) for name, own in values.items()}
    none = option("no condition", {"where": None})
    yield _menu("condition", "Only rows with", column, {None: none} | options)
    if column is not None and column in values:
        options = {value: option(value, {"where": {column: [value]}}) for value in values[column]}
        yield _menu("value", "equal to", plan.where[column][0], options)


def _rare_role_menus(table: Table, plan: Plan) -> Iterator[Menu]:
    if plan.channel != SHEET:
        sources = {NAME: "their columns' names", PART: "a part of the names"} | _header_rows(table)
        afresh = _OF_CHANNELS | dict.fromkeys(("cell", "time"))
        options = {
            source: option(text, afresh | {"channel": source})
            for source, text in (sources | _columns(table)).items()
        }
        yield _menu("channel", "Channels differ in", plan.channel, options)
    # Each option repeats the whole list, so a long one is left to the notes.
    if plan.is_spread and len(plan.ignore or ()) <= _MAX_ROWS:
        candidates = list(_columns(table))
        for source in filter(is_column, (plan.cell or ()) if labels_columns(plan.time) else ()):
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
        one: option(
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
    return _menu(name, label, None, {None: option(shown, {})} | options)


def _splitting_menus(table: Table, plan: Plan) -> Iterator[Menu]:
    if not isinstance(table.sheet, RawSheet):
        return
    if plan.separator:
        options = {
            mark: option(name, _OF_HEADER | {"separator": mark})
            for mark, name in SEPARATORS.items()
        }
        yield _menu("separator", "Separator", plan.separator, options)
    marks = {".": "point", ",": "comma"}
    options = {mark: option(name, {"decimal": mark}) for mark, name in marks.items()}
    yield _menu("decimal", "Decimal mark", plan.decimal, options)
    header, rows = plan.header or (), range(1, table.first_row + _MAX_ROWS)
    names = {0: "none"} | {row: f"row {row}" for row in rows}
    by_row = {row: option(text, _OF_HEADER | {"header": [row]}) for row, text in names.items()}
    yield _menu("names", "Names are in", header[0] if header else 0, by_row)
    if header:
        yield _set_menu("header", "Header's rows", header, rows, {"first_row": None})
    later = [row for row in rows if row > max(header, default=0)]
    by_row = {
        row: option(f"row {row}", {"first_row": row, "header": list(header)}) for row in later
    }
    yield _menu("first-row", "Data begin in", plan.first_row, by_row)


def _flag_menus(plan: Plan) -> Iterator[Menu]:
    for name, (label, yes, no) in _YES_OR_NO.items():
        texts = {None: "as the table shows", True: yes, False: no}
        afresh = _OF_COLUMNS if name == "row_names" else {}
        options = {flag: option(text, afresh | {name: flag}) for flag, text in texts.items()}
        yield _menu(name.replace("_", "-"), label, getattr(plan, name), options)
