"""What a column is likely to hold, by its name."""

import re
from collections import defaultdict

from infodyn.traces.reading.table import SUMMARY, Table

# Each list has the likeliest first. A name is matched in lower case, with its words joined by "_".
_CELL_NAMES = (
    r"(track|trace|traj|trajectory|particle)_?(id|n|no|nr|number|index)?|trackobjects_label\w*",
    r"(cell|nucleus|roi|molecule)_?(id|n|no|nr|number|index|label|name)?",
    r"object_?(label|id)|id",
)
_TIME_NAMES = (
    r"(elapsed_?)?time(_?stamp|_?point)?(_\w+)?|t(_(in_)?(ms|s|sec|min|h|hr|d))?|zeit(_\w+)?",
    r"(milli)?seconds?|secs?|minutes?|mins?|hours?|hrs?|days?",
    r"frame_?(n|no|nr|id|number|index)?|slice",
    r"position_t",
)
_CHANNEL_NAMES = (r"z|input", r"x|output")
_READING_NAMES = r".*(intens|ratio|fluor|[gryc]fp|cherry|signal|mean).*"
_BACKGROUND = re.compile(r"back_?ground|(?<![a-z])(bg|bkg|blank)(?![a-z])")
# As ERK_0, ERK.1 or "ERK t=2.5". In ERK_-5 the time is negative, but not in ERK-5.
_SERIES = re.compile(
    r"(.*?[^\W\d_].*?)[\s_.:@-]*?(?:(?<=[\s_.])t=?)?((?:(?<=[_=])-)?\d+(?:\.\d+)?)"
)
# What ImageJ's Multi Measure writes for each region, as Mean1 or Mean(nucleus).
_MEASURE = re.compile(
    r"(Area|Mean|StdDev|Mode|Min|Max|Median|IntDen|RawIntDen|XM?|YM?|Perim\.|B[XY]|Width|Height"
    r"|Major|Minor|Angle|Circ\.|AR|Round|Solidity|Skew|Kurt|%Area)(\d+|\(.*\))"
)
# A channel of a table with a row a cell has at least so many columns.
_LEAST_SERIES = 3


def guess_cell(table: Table) -> list[int]:
    """Return the column that obviously names the cells, or none."""
    return _first_match(table, _CELL_NAMES, numeric=False)[:1]


def guess_time(table: Table) -> int | None:
    """Return the column that obviously holds the times, preferring one that names its unit."""
    found = _first_match(table, _TIME_NAMES, numeric=False)
    with_unit = [column for column in found if table.time_unit(column) != "none"]
    return next(iter(with_unit or found), None)


def named_channel(table: Table, channel: int) -> int | None:
    """Return the column that is called z or input, or x or output."""
    return next(
        iter(_first_match(table, _CHANNEL_NAMES[channel : channel + 1], numeric=True)), None
    )


def likely_readings(table: Table) -> list[int]:
    """Return the columns of numbers that are no ids or times, the likeliest readings first."""
    taken = {
        column
        for name in (*_CELL_NAMES, *_TIME_NAMES)
        for column in _first_match(table, (name,), False)
    }
    others = [
        index
        for index, is_numeric in enumerate(table.is_numeric)
        if is_numeric and index not in taken
    ]
    return sorted(
        others, key=lambda index: not re.fullmatch(_READING_NAMES, _key(table.names[index]))
    )


def is_background(name: str) -> bool:
    """Tell whether a column of a table with a column a cell holds no cell."""
    return bool(_BACKGROUND.search(_key(name)))


def is_summary(name: str) -> bool:
    """Tell whether a column of a table with a column a cell sums up the others."""
    return bool(SUMMARY.fullmatch(name))


def measures(table: Table, chosen: list[int]) -> dict[str, list[int]]:
    """Group columns such as Area1, Mean1, Area2, Mean2 by what they measure; or return nothing."""
    found: dict[str, dict[str, int]] = defaultdict(dict)
    for column in chosen:
        match = _MEASURE.fullmatch(table.names[column])
        if match is None:
            return {}
        found[match[1]][match[2]] = column
    return {name: list(cells.values()) for name, cells in found.items()}


def series(table: Table) -> dict[str, dict[int, float]]:
    """For each name such as ERK in the columns ERK_0, ERK_1, …, return their times by column."""
    found: dict[str, dict[int, float]] = defaultdict(dict)
    for column, name in enumerate(table.names if table.has_header else []):
        if match := _SERIES.fullmatch(name):
            found[match[1]][column] = float(match[2])
    return {name: times for name, times in found.items() if len(times) >= _LEAST_SERIES}


def _key(name: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", name.lower()))


def _first_match(table: Table, patterns: tuple[str, ...], numeric: bool) -> list[int]:
    for pattern in patterns:
        found = [
            index for index, name in enumerate(table.names) if re.fullmatch(pattern, _key(name))
        ]
        if found := [index for index in found if table.is_numeric[index] or not numeric]:
            return found
    return []
