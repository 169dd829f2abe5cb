"""The answers that several questions share."""

from collections.abc import Sequence

from infodyn.traces.reading.plan import ROWS, Name, Plan
from infodyn.traces.reading.questions import Answer
from infodyn.traces.reading.rows import Rows

_MAX_ANSWERS_PER_KIND = 2
COUNT_ROWS = Answer("the rows are evenly spaced frames", {"time": ROWS})


def cell_answer(rows: Rows, plan: Plan, columns: Sequence[int]) -> Answer:
    """Return the answer that these columns are a part of the cell too."""
    cell: list[Name] = [*rows.table.references(columns), *(plan.cell or ())]
    verb = "tells" if len(columns) == 1 else "tell"
    return Answer(f"{rows.table.listed(columns)} {verb} the cells apart", {"cell": cell})


def time_answer(rows: Rows, column: int) -> Answer:
    """Return the answer that this column is the time."""
    arguments = {"time": rows.table.lookup.reference(column)}
    return Answer(f"{rows.table.listed([column])} is the time", arguments)
