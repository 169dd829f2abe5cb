"""Which columns hold readings, in a table whose columns do not name the channels."""

from dataclasses import replace

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.traces.reading import sequences, vocabulary
from infodyn.traces.reading.guessing import keys
from infodyn.traces.reading.guessing.patterns import follow_usual_pattern
from infodyn.traces.reading.plan import Name, Plan, is_column
from infodyn.traces.reading.questions import Answer, Question
from infodyn.traces.reading.rows import rows_of
from infodyn.traces.reading.selection import key_columns
from infodyn.traces.reading.table import Table

_MAX_SUGGESTIONS = 3
_NO_CELLS = (
    vocabulary.CELL,
    vocabulary.TIME,
    vocabulary.FRAME,
    vocabulary.INSTRUMENT,
    vocabulary.NUMBERED_IN_EACH_IMAGE,
    vocabulary.PLACE,
    vocabulary.POSITION,
    vocabulary.CHANNEL,
)


def with_readings(table: Table, plan: Plan, own_name: Name | None) -> Plan:
    """Fill in the one column of readings, or their measure; if every column is a cell, leave it."""
    if plan.readings is not None:
        return plan
    if not plan.is_spread and len(called := table.lookup.called(own_name)) == 1:
        is_one_of_many = follow_usual_pattern(table.names)[called[0]]
        if not is_one_of_many:
            return replace(plan, readings=table.lookup.reference(called[0]))
    columns = possible_readings(table, plan)
    if not plan.is_spread and _has_a_row_a_reading(table, plan, columns):
        return replace(plan, readings=table.lookup.reference(_likeliest(table, columns)))
    measures = {
        match[1] if (match := vocabulary.MEASURE.fullmatch(table.names[at])) else ""
        for at in columns
    }
    if len(measures) < 2 or "" in measures:
        return plan
    if "Mean" in measures:
        return replace(plan, readings="Mean")
    answers = [Answer(f"{one} is the reading", {"readings": one}) for one in sorted(measures)]
    raise Question("readings", "The table has several measures of each cell.", answers)


def possible_readings(table: Table, plan: Plan) -> list[int]:
    """Return the columns of numbers that are no keys, counters, settings or background."""
    used = key_columns(table, plan)
    numeric = [
        at for at, column in enumerate(table.columns) if column.is_numeric and at not in used
    ]
    names = [table.names[at] for at in numeric]
    are_numbered = follow_usual_pattern(names) if table.header else [False] * len(names)
    if any(len(name) == 1 and name.lower() not in "txyz" for name in names):  # Cells are letters.
        are_numbered = [
            flag or name.lower() in ("x", "y", "z")
            for name, flag in zip(names, are_numbered, strict=True)
        ]
    columns = [
        at
        for at, name, is_numbered in zip(numeric, names, are_numbered, strict=True)
        if not vocabulary.is_named(name, vocabulary.BACKGROUND)
        and (
            is_numbered
            or not (vocabulary.is_named(name, *_NO_CELLS) or counts_or_times(table, at, plan))
        )
    ]
    if not numeric:
        raise InputError("readings", f"Found no column of readings in {table.sheet.origin}.")
    return columns or numeric[-1:]


def counts_or_times(table: Table, column: int, plan: Plan) -> bool:
    """Tell whether a column is a counter or a clock."""
    values = keys.values_of(table, column, plan)
    if values is None:
        return False
    is_index = column == 0 and vocabulary.is_named(table.names[0], vocabulary.INDEX)
    if (
        is_index
        and (np.diff(values) > 0).all()
        and (bool(table.header) or sequences.is_row_counter(values))
    ):
        return len(values) > 1
    return sequences.clock_kind(np.zeros(len(values), np.intp), values) == "even"


def _has_a_row_a_reading(table: Table, plan: Plan, columns: list[int]) -> bool:
    """Tell whether the rows come back to each cell, or to each time."""
    rows = rows_of(table, replace(plan, cell=None, time=None, cut_divisions=None))
    free = keys.free_columns(table, plan, [])
    chosen = [at for at, part in key_columns(table, plan).items() if part in ("cell", "time")]
    times = [at for at in free if keys.is_time_named(table, at)]
    are_numbered = follow_usual_pattern([table.names[at] for at in free])
    # With no times to go by, any column that is no cell itself may show it.
    others = [] if times else [at for at, flag in zip(free, are_numbered, strict=True) if not flag]
    for column in dict.fromkeys(
        [*chosen, *keys.named(table, free, vocabulary.CELL), *times, *others]
    ):
        codes = keys.codes_of(rows.table, column)
        if sequences.count_of(codes) < 2 or not sequences.is_lasting(
            sequences.combined(rows.channel, codes)
        ):
            continue
        if column not in others or keys.clock_within(rows.table, codes, others, plan) is not None:
            return True
    return is_column(plan.channel) and len(columns) == 1


def _likeliest(table: Table, columns: list[int]) -> int:
    columns = [at for at in columns if sequences.count_of(keys.codes_of(table, at)) > 1] or columns
    for kind in ([], *([pattern] for pattern in vocabulary.READING)):
        found = keys.named(table, columns, kind) if kind else columns
        if len(found) == 1:
            return found[0]
        if kind and found:
            break
    offered = list(dict.fromkeys([*keys.named(table, columns, vocabulary.READING), *columns]))
    answers = [
        Answer(f"{table.listed([at])} holds them", {"readings": table.lookup.reference(at)})
        for at in offered[:_MAX_SUGGESTIONS]
    ]
    raise Question("readings", f"The readings may be in {table.listed(offered)}.", answers)
