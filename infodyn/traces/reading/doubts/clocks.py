"""Doubts about the time: a clock that wraps round, one that was left aside, or none at all."""

import numpy as np

from infodyn.circuit.units import NO_UNIT
from infodyn.traces.reading import sequences
from infodyn.traces.reading.doubts.answers import _MAX_ANSWERS_PER_KIND, COUNT_ROWS, time_answer
from infodyn.traces.reading.guessing import keys
from infodyn.traces.reading.plan import RESTARTS, Plan
from infodyn.traces.reading.questions import Answer, Question
from infodyn.traces.reading.rows import Rows
from infodyn.traces.reading.values.times import DAY, converted

_WRAPS = {DAY: "midnight", DAY // 2: "twelve o'clock", DAY // 24: "the full hour"}
# A time that only begins again with each cell falls in at most this share of the rows.
_MAX_RESTARTS_SHARE = 0.25


def question_wrapping(rows: Rows, plan: Plan) -> None:
    """Sorted by the time of day, the end of a night's film would come before its start."""
    column = rows.table.lookup.index("time", plan.time)
    seconds = rows.time
    if plan.unit not in (None, NO_UNIT):
        seconds = converted(seconds, plan.unit, "s")
    steps = sequences.steps_within(rows.series(), seconds)
    has_gap = np.diff(np.unique(seconds)).max(initial=0) > DAY / 2
    # In shuffled rows the time falls too, but not to one step after the time of the day before.
    rises, falls = steps[steps > 0], steps[steps < 0]
    periods = [DAY] if has_gap else []
    if 0 < len(falls) < len(rises):
        step = 2 * np.median(rises)
        periods += [one for one in _WRAPS if abs(falls + one).max() <= step < one / 2]
    if periods:
        cause = (
            f"The clock in {rows.table.listed([column])} seems to pass {_WRAPS[periods[0]]}. "
            "Add the date, or give the time since the start."
        )
        raise Question("time", cause, [COUNT_ROWS])


def question_ignored_clock(rows: Rows, plan: Plan, aside: list[int]) -> None:
    """Ask before time counts rows, if a column could be the time."""
    table, series = rows.table, rows.series()
    clocks = keys.clocks_among(table, series, aside, plan)
    answers = {column: time_answer(rows, column) for column in clocks}
    for column in aside:
        values = keys.values_of(table, column, plan)
        if values is None or column in clocks or not sequences.steps_within(series, values).any():
            continue
        if len(sequences.repeats(series, values)[0]) == 0:
            if keys.is_time_named(table, column):
                answers[column] = time_answer(rows, column)
        elif sequences.restarts_like_clock(values[sequences.order_by(series)]):
            meaning = f"{table.listed([column])} is the time, and begins again with each cell"
            cell = [*(plan.cell or ()), RESTARTS]
            answers[column] = Answer(
                meaning, {"cell": cell, "time": table.lookup.reference(column)}
            )
    if answers:
        cause = f"Time would count rows, but {table.listed(answers, 'or')} may be a clock."
        raise Question("time", cause, [*[*answers.values()][:_MAX_ANSWERS_PER_KIND], COUNT_ROWS])


def question_unlikely_time(rows: Rows, plan: Plan, aside: list[int]) -> None:
    """A countdown, or a temperature called T, has the name of a time but runs against the clock."""
    table, series = rows.table, rows.series()
    falls = sequences.steps_within(series, rows.time) < 0
    if falls.sum() <= _MAX_RESTARTS_SHARE * len(falls):
        return
    # If the time is a clock in rows that were sorted anew, an unnamed counter just numbers those.
    if sequences.clock_kind(series, rows.time):
        aside = [at for at in aside if keys.is_time_named(table, at)]
    for column in aside:
        values = keys.values_of(table, column, plan)
        if values is None or keys.is_index(table, column, series, values):
            continue
        is_rising = (sequences.steps_within(series, values) > 0).all()
        if is_rising and sequences.clock_kind(series, values) == "even":
            guessed = table.lookup.index("time", plan.time)
            cause = (
                f"{table.listed([guessed])} was taken for the time, "
                f"but it falls where {table.listed([column])} rises like a clock."
            )
            answers = [time_answer(rows, column)]
            if len(sequences.repeats(series, rows.time)[0]) == 0:
                answers.append(time_answer(rows, guessed))
            raise Question("time", cause, answers)
