"""What the page shows of a table before the fit: its columns, its first rows, and our guesses."""

from collections import Counter
from dataclasses import replace
from typing import Any

from infodyn.traces.reading import columns
from infodyn.traces.reading.choices import Choices, chosen_cell, chosen_time
from infodyn.traces.reading.table import Table

_SHOWN_ROWS, _SHOWN_COLUMNS, _LONGEST_TEXT = 6, 40, 40
# A column may hold conditions if it has from two to so many values, each in several rows.
_MOST_CONDITIONS = 24


def with_guesses(table: Table, choices: Choices) -> Choices:
    """Fill in the input, the output, the cells and the time, where they are not chosen."""
    names, series = unique_names(table), list(columns.series(table))
    named = [columns.named_channel(table, channel) for channel in range(2)]
    likely = [names[column] for column in columns.likely_readings(table)]
    if len(series) >= 2 and columns.guess_time(table) is None:
        likely = series
    wanted = [choices.input, choices.output]
    for channel, column in enumerate(named):
        wanted[channel] = wanted[channel] or (None if column is None else names[column])
    for channel in range(2):
        wanted[channel] = wanted[channel] or next(
            (one for one in likely if one not in wanted), None
        )
    time = chosen_time(table, choices)
    cell = [names[column] for column in chosen_cell(table, choices)]
    return replace(
        choices,
        input=wanted[0],
        output=wanted[1],
        cell=cell,
        time="" if time is None else names[time],
    )


def unique_names(table: Table) -> list[str]:
    """Return what chooses each column: its name, or its number where another has that name too."""
    counts = Counter(name.casefold() for name in table.names)
    return [
        name if counts[name.casefold()] == 1 else str(at + 1) for at, name in enumerate(table.names)
    ]


def preview(table: Table) -> dict[str, Any]:
    """Return the first rows, what may be chosen, and the values of each column of conditions."""
    names, series = unique_names(table), columns.series(table)
    is_wide = len(series) >= 2 and columns.guess_time(table) is None
    in_series = {column for times in series.values() for column in times} if is_wide else set()
    single = [column for column in range(len(names)) if column not in in_series]
    conditions = {}
    for column in single[:_SHOWN_COLUMNS]:
        values = dict.fromkeys(table.texts[:, column].tolist())
        if 2 <= len(values) <= min(_MOST_CONDITIONS, len(table.texts) / 2):
            conditions[names[column]] = sorted(values, key=lambda value: (len(value), value))
    rows = [names, *table.texts[:_SHOWN_ROWS].tolist()]
    return {
        "rows": [[text[:_LONGEST_TEXT] for text in row[:_SHOWN_COLUMNS]] for row in rows],
        "columns": [names[column] for column in single],
        "channels": [
            *(series if is_wide else []),
            *(names[at] for at in single if table.is_numeric[at]),
        ],
        "conditions": conditions,
    }
