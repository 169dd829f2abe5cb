"""Two rows for one cell and time, and all that could explain them."""

import numpy as np

from infodyn.circuit.units import SYMBOLS_BY_SPELLING, TIME_UNITS
from infodyn.circuit.validation import brief
from infodyn.traces.reading import sequences, vocabulary
from infodyn.traces.reading.doubts.answers import (
    _MAX_ANSWERS_PER_KIND,
    COUNT_ROWS,
    cell_answer,
    time_answer,
)
from infodyn.traces.reading.guessing import keys
from infodyn.traces.reading.plan import RESTARTS, ROWS, Plan, labels_columns
from infodyn.traces.reading.questions import Answer, Question
from infodyn.traces.reading.rows import Rows, after_division
from infodyn.traces.reading.selection import key_columns
from infodyn.traces.reading.table import Table


def question_repeats(rows: Rows, plan: Plan, aside: list[int]) -> None:
    """Refuse such rows. `aside` are the columns that the plan does not use."""
    table, series = rows.table, rows.series()
    earlier, later = sequences.repeats(series, rows.time)
    if len(earlier) == 0:
        return
    first, second = sorted(table.row_numbers(np.array([earlier[0], later[0]])).tolist())
    shared = " and ".join(
        f"{table.listed([at])} = {brief(table.text(earlier[0], at))}"
        for at, part in key_columns(table, plan).items()
        if part != "condition"
    )
    cause = f"Rows {first} and {second} both have {shared or 'the one cell that was chosen'}."
    apart = keys.columns_that_tell_apart(rows, aside)[:_MAX_ANSWERS_PER_KIND]
    if finer := [at for columns in apart for at in columns if _is_finer_time(table, plan, at)]:
        cause += f" The time seems to go on in {table.listed(finer)}. Write it in one column."
        raise Question("time", cause, [COUNT_ROWS])
    answers = [cell_answer(rows, plan, columns) for columns in apart]
    if labels_columns(plan.time):
        raise Question("cell", cause, [*answers, Answer("each row is a cell", {"cell": [ROWS]})])
    per_image = keys.named(table, aside, vocabulary.NUMBERED_IN_EACH_IMAGE)[:1]
    if per_image and not rows.cells and not answers:
        cause += (
            f" {table.listed(per_image)} counts the objects of each image anew, so it follows no "
            "cell. Track the objects first, as CellProfiler's TrackObjects does."
        )
        meaning = "each cell is known to keep its number in all images"
        raise Question(
            "cell", cause, [cell_answer(rows, plan, per_image)._replace(meaning=meaning)]
        )
    answers += _other_ways_out(rows, plan, aside, has_column=bool(answers))
    raise Question("cell", cause if answers else f"{cause} Delete one of them.", answers)


def _is_finer_time(table: Table, plan: Plan, column: int) -> bool:
    """Tell whether a column is called by a smaller unit than the time's, as hour beside day."""
    own = TIME_UNITS.get(SYMBOLS_BY_SPELLING.get(vocabulary.words_of(table.names[column]), ""))
    of_time = TIME_UNITS.get(plan.unit or "")
    return bool(own and of_time and own.milliseconds < of_time.milliseconds)


def _other_ways_out(rows: Rows, plan: Plan, aside: list[int], *, has_column: bool) -> list[Answer]:
    series, answers = rows.series(), []
    first, again = (int(own[0]) for own in sequences.repeats(series, rows.time))
    columns = range(len(rows.table.names))
    are_copies = all(rows.table.text(first, at) == rows.table.text(again, at) for at in columns)
    restarts = sequences.count_within(series, sequences.falls_within(series, rows.time))
    stretches = sequences.combined(series, restarts)
    shortest = np.bincount(stretches).min()
    stands_still = (sequences.steps_within(series, rows.time) == 0).any()
    if not (has_column or stands_still) and shortest > 1 and RESTARTS not in (plan.cell or ()):
        cell = [*(plan.cell or ()), RESTARTS]
        answers.append(Answer("a new cell begins wherever the time does", {"cell": cell}))
    for column in aside:
        values = keys.values_of(rows.table, column, plan)
        if values is None or not keys.is_time_named(rows.table, column):
            continue
        if len(sequences.repeats(series, values)[0]) == 0:
            answers.append(time_answer(rows, column))
    is_surely_time = keys.named(
        rows.table, [rows.table.lookup.index("time", plan.time)], vocabulary.TIME, vocabulary.FRAME
    )
    if not (is_surely_time or has_column):
        answers.append(COUNT_ROWS)
    if rows.cells and not (has_column or are_copies) and not after_division(rows).all():
        meaning = "a cell divides there, and its track is to end"
        answers.append(Answer(meaning, {"cut_divisions": True}))
    return answers
