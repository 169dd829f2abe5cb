"""Doubts about a table with a column for each cell, or for each time."""

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.traces.reading import sequences, vocabulary
from infodyn.traces.reading.guessing import keys
from infodyn.traces.reading.guessing.patterns import follow_usual_pattern, name_pattern
from infodyn.traces.reading.guessing.spread import cell_sources, time_source_in_header
from infodyn.traces.reading.plan import COLUMNS, NAME, ROWS, Plan, is_column, labels_columns
from infodyn.traces.reading.questions import Answer, Question
from infodyn.traces.reading.rows import Rows
from infodyn.traces.reading.selection import column_labels, reading_columns
from infodyn.traces.reading.table import Table

# In fewer rows, readings may rise throughout or stay the same by chance.
_MIN_ROWS_OF_CLOCK = _MIN_ROWS_OF_CONSTANT = 9
_SAMPLE_ROWS = _SAMPLE_COLUMNS = 200
# Neighbours are clearly more alike one way if their correlation is greater by this much, and by so
# many of its standard errors.
_CLEAR_DIFFERENCE, _CLEAR_ERRORS = 0.2, 3


def question_spread(rows: Rows, plan: Plan, choices: Plan, channel: int) -> None:
    """Ask which way time runs, and whether an odd column is a cell, if the table leaves it open."""
    table, columns = rows.table, reading_columns(rows.table, plan, channel)
    if choices.cell is None and choices.time is None and not _axes_are_named(table, plan):
        _question_direction(rows, plan, columns, channel)
    if choices.time is None and is_column(plan.time):
        _question_own_clocks(table, plan, columns)
    if choices.ignore is None and plan.cell == (NAME,) and plan.readings is None:
        _question_odd_columns(table, plan, columns)


def _axes_are_named(table: Table, plan: Plan) -> bool:
    if any(map(is_column, plan.cell or ())):
        return True
    if not is_column(plan.time):
        return False
    column = table.lookup.index("time", plan.time)
    values = keys.values_of(table, column, plan)
    is_counter = values is not None and sequences.is_row_counter(values)
    # In a matrix of a few cells, the first column may rise by chance.
    is_short_matrix = not table.header and len(table) < _MIN_ROWS_OF_CLOCK
    return keys.is_time_named(table, column) or not (is_counter or is_short_matrix)


def _question_direction(rows: Rows, plan: Plan, columns: list[int], channel: int) -> None:
    table, own = rows.table, np.flatnonzero(rows.channel == 0)
    grid = np.array([table.numbers(at)[0][own[:_SAMPLE_ROWS]] for at in columns[:_SAMPLE_COLUMNS]])
    runs_down = not labels_columns(plan.time)
    cells, frames = (len(columns), len(own)) if runs_down else (len(own), len(columns))
    lead = _lead_of_frames(grid if runs_down else grid.T)
    source = (plan.cell or (COLUMNS,))[-1] if runs_down else plan.time
    label = column_labels(table, plan, source, columns[:1], channel)[0]
    says_so = vocabulary.is_named(
        label, vocabulary.NUMBERED_CELL if runs_down else vocabulary.NUMBERED_TIME
    )
    is_worded = (
        runs_down
        and source != COLUMNS
        and not label.isdigit()
        and not vocabulary.is_named(label, vocabulary.NUMBERED_BY_DEFAULT)
    )
    if says_so or lead > 0 or (lead == 0 and (frames >= cells or is_worded)):
        return
    down = Answer("each column is a cell", {"cell": list(cell_sources(table, plan, columns))})
    has_ids = 0 not in columns and keys.is_unique(table, 0)
    across = Answer(
        "each row is a cell",
        {
            "cell": [table.lookup.reference(0) if has_ids else ROWS],
            "time": time_source_in_header(table, plan, columns) or COLUMNS,
        },
    )
    cause = (
        f"Nothing says which way time runs: the table may hold {len(columns):,} cells of "
        f"{len(own):,} frames, or {len(own):,} cells of {len(columns):,} frames."
    )
    is_down_likelier = runs_down == (lead == 0 and frames >= cells)
    raise Question("time", cause, [down, across] if is_down_likelier else [across, down])


def _lead_of_frames(grid: Floats) -> int:
    """Return 1 if neighbours at [cell, frame] are more alike in time, −1 if across cells, or 0."""
    is_read = ~np.isnan(grid)
    if min(grid.shape) < 2 or not is_read.any():
        return 0
    scaled = grid / (abs(grid[is_read]).max() or 1)
    centred = np.where(is_read, scaled, scaled[is_read].mean())
    centred = centred - centred.mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    if not (variance := np.mean(centred**2)) > 0:
        return 0
    # Taking out the mean of n values makes them correlate by −1 / (n − 1).
    in_time, across = (
        np.mean(one[:, 1:] * one[:, :-1]) / variance + 1 / (one.shape[1] - 1)
        for one in (centred, centred.T)
    )
    margin = max(_CLEAR_DIFFERENCE, _CLEAR_ERRORS / np.sqrt(is_read.sum()))
    return int(np.sign(in_time - across)) if abs(in_time - across) > margin else 0


def _question_own_clocks(table: Table, plan: Plan, columns: list[int]) -> None:
    """Cells side by side may each have a column of times."""
    first = table.lookup.index("time", plan.time)
    if not keys.is_time_named(table, first):
        return
    pattern, times = name_pattern(table.names[first]), keys.values_of(table, first, plan)
    for column in keys.free_columns(table, plan, columns):
        if name_pattern(table.names[column].removesuffix(".1")) != pattern or times is None:
            continue
        own = keys.values_of(table, column, plan)
        if own is not None and (own != times)[~np.isnan(own)].any():
            answers = [
                Answer("the first holds for all cells", {"time": plan.time}),
                Answer("the rows are evenly spaced frames", {"time": ROWS}),
            ]
            cause = f"Columns {first + 1} and {column + 1} both hold times, but not the same ones."
            raise Question("time", cause, answers)


def _question_odd_columns(table: Table, plan: Plan, columns: list[int]) -> None:
    """A column that is not numbered as the cells are may be a setting or another measure."""
    are_numbered = follow_usual_pattern([table.names[at] for at in columns])
    numbered = [at for at, is_numbered in zip(columns, are_numbered, strict=True) if is_numbered]
    others = [at for at, is_numbered in zip(columns, are_numbered, strict=True) if not is_numbered]
    if len(columns) < 2:
        return
    odd = keys.named(table, others, vocabulary.SHAPE, vocabulary.PERHAPS_TIME)
    if numbered and others:
        cells = np.array([table.numbers(at)[0] for at in numbered[:_SAMPLE_COLUMNS]])
        low, high = np.fmin.reduce(cells, axis=None), np.fmax.reduce(cells, axis=None)
        for at in others:
            values = table.numbers(at)[0]
            if at not in odd and not ((low <= values) & (values <= high)).any():
                odd.append(at)
    elif len(readings := keys.named(table, others, vocabulary.READING)) == 1:
        odd = [at for at in others if at not in readings]
    if len(table) >= _MIN_ROWS_OF_CONSTANT:
        # One dead cell is named as the living are. Unused inputs of a device are not.
        patterns = {at: name_pattern(table.names[at]) for at in columns[:_SAMPLE_COLUMNS]}
        varying = {own for at, own in patterns.items() if np.ptp(table.numbers(at)[0]) != 0}
        odd += [at for at, own in patterns.items() if own not in varying and at not in odd]
    if 0 < len(odd) < len(columns):
        ignored = list(plan.ignore or ())
        answers = [
            Answer("that is no cell", {"ignore": [*ignored, *table.references(odd)]}),
            Answer("every column is a cell", {"ignore": ignored}),
        ]
        raise Question("ignore", f"The other columns are not like {table.listed(odd)}.", answers)
