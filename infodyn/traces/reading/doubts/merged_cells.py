"""Doubts whether what was taken for one cell is several."""

import numpy as np

from infodyn.traces.data import Indices
from infodyn.traces.reading import sequences, vocabulary
from infodyn.traces.reading.doubts.answers import _MAX_ANSWERS_PER_KIND, cell_answer
from infodyn.traces.reading.guessing import keys
from infodyn.traces.reading.plan import RESTARTS, ROWS, Plan
from infodyn.traces.reading.questions import Answer, Question
from infodyn.traces.reading.rows import Rows, follows_break
from infodyn.traces.reading.table import Table

# An id names at least so many rows on average, and a stretch that may be a cell has so many.
_MIN_ROWS_OF_ID, _MIN_ROWS_OF_STRETCH = 3, 5
# Ids come round in turn if they do in this share of the rows; in the others a cell is missing.
_IN_TURN_SHARE = 0.9
# Cells are filmed in turn if the id changes at this share of the times. A stimulus lasts longer.
_ALTERNATING_SHARE = 0.5
_ID_SAMPLE_ROWS = 100


def question_merged_cells(rows: Rows, plan: Plan, aside: list[int]) -> None:
    """Look for a column that would split what was taken for one cell."""
    table, places = rows.table, keys.named(rows.table, aside, vocabulary.PLACE)
    if _counts_images(plan):
        places += keys.named(table, aside, vocabulary.ABOUT_THE_FILM)
    if plan.time == ROWS:
        others = aside
    elif sequences.rises_evenly(rows.series(), rows.time):
        others = []
    else:
        others = [at for at in aside if _may_hold_ids(table, at)]
    suspects = dict.fromkeys([*places, *others])
    found = [at for at in suspects if _splits_cells(rows, plan, at, aside, is_place=at in places)]
    if not found:
        return
    # The times repeat as ids do. But most films have more frames than cells.
    found.sort(key=lambda at: (table.columns[at].is_numeric, keys.codes_of(table, at).max()))
    columns = found[:_MAX_ANSWERS_PER_KIND]
    whole = "Each cell has" if rows.cells else "All rows were taken for one cell, but have"
    cause = f"{whole} several values of {table.listed(columns)}, as different cells would."
    as_guessed = Answer("the cells are right as they are", {"cell": list(plan.cell or ())})
    if not rows.cells:
        as_guessed = Answer("all rows are one cell", {"cell": [], "time": plan.time})
    raise Question("cell", cause, [*(cell_answer(rows, plan, [at]) for at in columns), as_guessed])


def question_reused_names(rows: Rows, plan: Plan, aside: list[int]) -> None:
    """If the age of a track begins again, its name has passed to another cell."""
    ages = keys.named(rows.table, aside, vocabulary.AGE_OF_TRACK)
    values = keys.values_of(rows.table, ages[0], plan) if ages and _counts_images(plan) else None
    if values is not None and (sequences.steps_within(rows.series(), values) < 0).any():
        cell, age = list(plan.cell or ()), rows.table.lookup.reference(ages[0])
        answers = [
            Answer("a new cell begins there", {"cell": [*cell, RESTARTS], "time": age}),
            Answer("the cells are right as they are", {"cell": cell}),
        ]
        cause = f"{rows.table.listed(ages[:1])} begins again within a cell."
        raise Question("cell", cause, answers)


def _counts_images(plan: Plan) -> bool:
    return vocabulary.is_named(str(plan.time), vocabulary.IMAGE_NUMBER)


def question_breaks(rows: Rows, plan: Plan) -> None:
    """Cells may stand under each other, parted only by a blank row or a repeated header."""
    lengths = np.bincount(np.cumsum(follows_break(rows.table)))
    are_alike = len(lengths) > 2 or (len(lengths) == 2 and lengths[0] == lengths[1])
    if are_alike and lengths.min() >= _MIN_ROWS_OF_STRETCH and not plan.where:
        answers = [
            Answer("each stretch is a cell", {"cell": [*(plan.cell or ()), RESTARTS]}),
            Answer("the stretches follow each other in time", {"cell": list(plan.cell or ())}),
        ]
        cause = f"Blank rows or headings part the rows into {len(lengths)} stretches."
        raise Question("cell", cause, answers)


def _splits_cells(rows: Rows, plan: Plan, column: int, aside: list[int], *, is_place: bool) -> bool:
    table, cells = rows.table, rows.cell_codes()
    codes = keys.codes_of(table, column)
    groups = sequences.combined(cells, codes)
    count, is_remark = sequences.count_of(groups), (codes < 0).mean() > 0.5
    if is_remark or not sequences.count_of(cells) < count <= len(groups) / _MIN_ROWS_OF_ID:
        return False
    if is_place and _changes_rarely(cells, groups):
        return True
    if plan.time != ROWS:
        return _are_filmed_in_turn(rows, codes)
    if rows.cells:
        return _restarts_ids(cells, groups)
    if keys.clock_within(table, codes, aside, plan) is not None:
        return True
    values = keys.values_of(table, column, plan)
    is_clock = (
        values is not None and count**2 > len(codes) and sequences.restarts_like_clock(values)
    )
    return not is_clock and _repeats_like_id(codes)


def _may_hold_ids(table: Table, column: int) -> bool:
    """This spares sorting the many columns of readings."""
    if not table.columns[column].is_numeric:
        return True
    return not (table.numbers(column)[0][:_ID_SAMPLE_ROWS] % 1 > 0).any()


def _are_filmed_in_turn(rows: Rows, codes: Indices) -> bool:
    """A microscope visits its positions one after another, so their cells share no time stamp."""
    series = rows.series()
    groups = sequences.combined(series, codes)
    in_order_of_time = groups[sequences.order_by(series, rows.time)]
    stretches = sequences.run_count(in_order_of_time)
    is_alternating = stretches > _ALTERNATING_SHARE * len(groups)
    return is_alternating and sequences.clock_kind(groups, rows.time) == "even"


def _changes_rarely(cells: Indices, groups: Indices) -> bool:
    """Tell a well, which a cell never returns to, from a position that moves to and fro."""
    stretches = sequences.run_count(groups[sequences.order_by(cells)])
    return stretches == sequences.count_of(groups) or _repeats_like_id(groups)


def _repeats_like_id(codes: Indices) -> bool:
    """Tell whether each value has one stretch of rows, or all come round in turn."""
    count, stretches = sequences.count_of(codes), sequences.run_count(codes)
    is_periodic = (codes[count:] == codes[:-count]).mean() > _IN_TURN_SHARE
    return stretches == count or bool(is_periodic and 2 * stretches > len(codes))


def _restarts_ids(cells: Indices, groups: Indices) -> bool:
    """Tell whether the cells' stretches come again, each time with another value of a column."""
    return sequences.run_count(cells) == sequences.count_of(groups) == sequences.run_count(groups)
