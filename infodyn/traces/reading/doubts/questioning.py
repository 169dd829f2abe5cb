"""Which doubts apply to a plan, and in which order."""

from infodyn.traces.reading.doubts.clocks import (
    question_ignored_clock,
    question_unlikely_time,
    question_wrapping,
)
from infodyn.traces.reading.doubts.merged_cells import (
    question_breaks,
    question_merged_cells,
    question_reused_names,
)
from infodyn.traces.reading.doubts.repeats import question_repeats
from infodyn.traces.reading.doubts.spread import question_spread
from infodyn.traces.reading.guessing import keys
from infodyn.traces.reading.plan import ROWS, Plan, is_column, labels_columns
from infodyn.traces.reading.rows import Rows
from infodyn.traces.reading.selection import reading_columns


def question(rows: Rows, plan: Plan, choices: Plan, channels: tuple[int, ...]) -> None:
    """Refuse a table that contradicts its plan. What the user chose is doubted only then."""
    taken = [at for channel in channels for at in reading_columns(rows.table, plan, channel)]
    aside = keys.free_columns(rows.table, plan, taken)
    if rows.is_time_of_day:
        question_wrapping(rows, plan)
    if choices.time is None and is_column(plan.time) and aside:
        question_unlikely_time(rows, plan, aside)
    question_repeats(rows, plan, aside)
    if plan.is_spread:
        question_spread(rows, plan, choices, channels[0])
    if labels_columns(plan.time):
        return
    if choices.cell is None and aside:
        question_merged_cells(rows, plan, aside)
        question_reused_names(rows, plan, aside)
    if choices.cell is None and plan.time == ROWS and not rows.cells:
        question_breaks(rows, plan)
    if choices.time is None and plan.time == ROWS:
        question_ignored_clock(rows, plan, aside)
