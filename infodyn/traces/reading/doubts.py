"""Tests of a plan against the rest of its table. Where a guess is in doubt, the user is asked."""

from collections.abc import Sequence

import numpy as np

from infodyn.circuit.units import NO_UNIT
from infodyn.circuit.validation import brief
from infodyn.traces.data import Indices
from infodyn.traces.reading import sequences, vocabulary
from infodyn.traces.reading.guessing import keys
from infodyn.traces.reading.plan import RESTARTS, ROWS, Name, Plan, labels_columns
from infodyn.traces.reading.questions import Answer, Question
from infodyn.traces.reading.rows import Rows, after_division, follows_break
from infodyn.traces.reading.selection import key_columns, reading_columns
from infodyn.traces.reading.spread_doubts import question_spread
from infodyn.traces.reading.values.times import DAY, converted

_MOST_ANSWERS_OF_A_KIND = 2
# An id names at least so many rows, on average.
_LEAST_ROWS_OF_ID = 3
_WRAPS = {DAY: "midnight", DAY // 2: "twelve o'clock", DAY // 24: "the full hour"}
_LEAST_ROWS_OF_STRETCH = 5
_COUNT_ROWS = Answer("the rows are evenly spaced frames", {"time": ROWS})


def question(rows: Rows, plan: Plan, choices: Plan, channels: tuple[int, ...]) -> None:
    """Refuse a table that contradicts its plan. What the user chose is doubted only then."""
    taken = [at for channel in channels for at in reading_columns(rows.table, plan, channel)]
    aside = keys.free_columns(rows.table, plan, taken)
    if rows.is_time_of_day:
        _question_midnight(rows, plan)
    _question_repeats(rows, plan, aside)
    if plan.is_spread:
        question_spread(rows, plan, choices, channels[0])
    if labels_columns(plan.time):
        return
    if choices.cell is None:
        _question_merged_cells(rows, plan, aside)
    if choices.cell is None and plan.time == ROWS and not rows.cells:
        _question_breaks(rows, plan)
    if choices.time is None and plan.time == ROWS:
        _question_ignored_clock(rows, plan, aside)


def _cell_answer(rows: Rows, plan: Plan, columns: Sequence[int]) -> Answer:
    cell: list[Name] = [*rows.table.references(columns), *(plan.cell or ())]
    verb = "tells" if len(columns) == 1 else "tell"
    return Answer(f"{rows.table.listed(columns)} {verb} the cells apart", {"cell": cell})


def _time_answer(rows: Rows, column: int) -> Answer:
    arguments = {"time": rows.table.lookup.reference(column)}
    return Answer(f"{rows.table.listed([column])} is the time", arguments)


def _question_midnight(rows: Rows, plan: Plan) -> None:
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
        raise Question("time", cause, [_COUNT_ROWS])


def _question_repeats(rows: Rows, plan: Plan, aside: list[int]) -> None:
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
    apart = keys.columns_that_tell_apart(rows, aside)[:_MOST_ANSWERS_OF_A_KIND]
    answers = [_cell_answer(rows, plan, columns) for columns in apart]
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
            "cell", cause, [_cell_answer(rows, plan, per_image)._replace(meaning=meaning)]
        )
    answers += _other_ways_out(rows, plan, aside, has_column=bool(answers))
    raise Question("cell", cause if answers else f"{cause} Delete one of them.", answers)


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
            answers.append(_time_answer(rows, column))
    is_surely_time = keys.named(
        rows.table, [rows.table.lookup.index("time", plan.time)], vocabulary.TIME, vocabulary.FRAME
    )
    if not (is_surely_time or has_column):
        answers.append(_COUNT_ROWS)
    if rows.cells and not (has_column or are_copies) and not after_division(rows).all():
        meaning = "a cell divides there, and its track is to end"
        answers.append(Answer(meaning, {"cut_divisions": True}))
    return answers


def _question_merged_cells(rows: Rows, plan: Plan, aside: list[int]) -> None:
    """Look for a column that would split what was taken for one cell."""
    table, places = rows.table, keys.named(rows.table, aside, vocabulary.PLACE)
    suspects = dict.fromkeys([*places, *(aside if plan.time == ROWS else [])])
    found = [at for at in suspects if _splits_cells(rows, plan, at, aside, is_place=at in places)]
    if not found:
        return
    # The times repeat as ids do. But most films have more frames than cells.
    found.sort(key=lambda at: (table.columns[at].is_numeric, keys.codes_of(table, at).max()))
    columns = found[:_MOST_ANSWERS_OF_A_KIND]
    whole = "Each cell has" if rows.cells else "All rows were taken for one cell, but have"
    cause = f"{whole} several values of {table.listed(columns)}, as different cells would."
    as_guessed = Answer("the cells are right as they are", {"cell": list(plan.cell or ())})
    if not rows.cells:
        as_guessed = Answer("all rows are one cell", {"cell": [], "time": plan.time})
    raise Question("cell", cause, [*(_cell_answer(rows, plan, [at]) for at in columns), as_guessed])


def _splits_cells(rows: Rows, plan: Plan, column: int, aside: list[int], *, is_place: bool) -> bool:
    table, cells = rows.table, rows.cell_codes()
    codes = keys.codes_of(table, column)
    groups = sequences.combined(cells, codes)
    count, is_remark = sequences.count_of(groups), (codes < 0).mean() > 0.5
    if is_remark or not sequences.count_of(cells) < count <= len(groups) / _LEAST_ROWS_OF_ID:
        return False
    if is_place and _changes_rarely(cells, groups):
        return True
    if plan.time != ROWS:
        return False
    if rows.cells:
        return _restarts_ids(cells, groups)
    if keys.clock_within(table, codes, aside, plan) is not None:
        return True
    values = keys.values_of(table, column, plan)
    is_clock = (
        values is not None and count**2 > len(codes) and sequences.restarts_like_clock(values)
    )
    return not is_clock and _repeats_like_id(codes)


def _changes_rarely(cells: Indices, groups: Indices) -> bool:
    """Tell a well, which a cell never returns to, from a position that moves to and fro."""
    return sequences.run_count(groups[sequences.order_by(cells)]) == sequences.count_of(
        groups
    ) or _repeats_like_id(groups)


def _repeats_like_id(codes: Indices) -> bool:
    """Tell whether each value has one stretch of rows, or all come round in turn."""
    count = sequences.count_of(codes)
    comes_round = (codes[count:] == codes[:-count]).mean() > 0.9 and sequences.run_count(
        codes
    ) > len(codes) / 2
    return sequences.run_count(codes) == count or bool(comes_round)


def _restarts_ids(cells: Indices, groups: Indices) -> bool:
    """Tell whether the cells' stretches come again, each time with another value of a column."""
    return sequences.run_count(cells) == sequences.count_of(groups) == sequences.run_count(groups)


def _question_breaks(rows: Rows, plan: Plan) -> None:
    """Cells may stand under each other, parted only by a blank row or a repeated header."""
    lengths = np.bincount(np.cumsum(follows_break(rows.table)))
    are_alike = len(lengths) > 2 or (len(lengths) == 2 and lengths[0] == lengths[1])
    if are_alike and lengths.min() >= _LEAST_ROWS_OF_STRETCH and not plan.where:
        answers = [
            Answer("each stretch is a cell", {"cell": [*(plan.cell or ()), RESTARTS]}),
            Answer("the stretches follow each other in time", {"cell": list(plan.cell or ())}),
        ]
        cause = f"Blank rows or headings part the rows into {len(lengths)} stretches."
        raise Question("cell", cause, answers)


def _question_ignored_clock(rows: Rows, plan: Plan, aside: list[int]) -> None:
    table, series = rows.table, rows.series()
    clocks = keys.clocks_among(table, series, aside, plan)
    answers = {column: _time_answer(rows, column) for column in clocks}
    for column in aside:
        values = keys.values_of(table, column, plan)
        if values is None or column in clocks or not sequences.steps_within(series, values).any():
            continue
        if len(sequences.repeats(series, values)[0]) == 0:
            if keys.is_time_named(table, column):
                answers[column] = _time_answer(rows, column)
        elif sequences.restarts_like_clock(values[sequences.order_by(series)]):
            meaning = f"{table.listed([column])} is the time, and begins again with each cell"
            cell = [*(plan.cell or ()), RESTARTS]
            answers[column] = Answer(
                meaning, {"cell": cell, "time": table.lookup.reference(column)}
            )
    if answers:
        cause = f"Time would count rows, but {table.listed(answers, 'or')} may be a clock."
        raise Question("time", cause, [*[*answers.values()][:_MOST_ANSWERS_OF_A_KIND], _COUNT_ROWS])
