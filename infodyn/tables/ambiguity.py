"""Ambiguity checks of an inferred plan against the rest of its table.

Each check raises `AmbiguityError`, with the arguments that would resolve it.
"""

from collections.abc import Sequence

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.circuit.units import SYMBOLS_BY_SPELLING, TIME_UNITS
from infodyn.circuit.validation import brief
from infodyn.tables import sequences, vocabulary
from infodyn.tables.inference import keys
from infodyn.tables.inference.roles import cell_sources, time_source_in_header
from infodyn.tables.parsing.rows import (
    Rows,
    after_division,
    column_labels,
    follows_break,
    key_columns,
    reading_columns,
)
from infodyn.tables.parsing.table import Table
from infodyn.tables.plan import (
    COLUMNS,
    COUNT_ROWS,
    NAME,
    RESTARTS,
    ROWS,
    AmbiguityError,
    Answer,
    Name,
    Plan,
    is_column,
    is_header_source,
)
from infodyn.tables.values import DAY, convert_times
from infodyn.tables.vocabulary import follow_usual_pattern, name_pattern
from infodyn.traces.data import Indices, Traces

_WRAPS = {DAY: "midnight", DAY // 2: "twelve o'clock", DAY // 24: "the full hour"}
# A time that only begins again with each cell falls in at most this share of the rows.
_MAX_RESTARTS_SHARE = 0.25

# An id names at least this many rows on average, and a stretch that may be a cell has this many.
_MIN_ROWS_OF_ID, _MIN_ROWS_OF_STRETCH = 3, 5
# Ids come round in turn if they do in this share of the rows; in the others a cell is missing.
_IN_TURN_SHARE = 0.9
# Cells are filmed in turn if the id changes at this share of the times. A stimulus lasts longer.
_ALTERNATING_SHARE = 0.5
_ID_SAMPLE_ROWS = 100

# In fewer rows, readings may rise throughout or stay the same by chance.
_MIN_ROWS_OF_CLOCK = _MIN_ROWS_OF_CONSTANT = 9
_SAMPLE_ROWS = _SAMPLE_COLUMNS = 200
# Neighbours are clearly more alike one way if their correlation is greater by this much, and by so
# many of its standard errors.
_CLEAR_DIFFERENCE, _CLEAR_ERRORS = 0.2, 3

# White noise turns at two frames in three, and a zigzag at nearly all.
_TURNING_SHARE, _MIN_TURNS, _SAMPLE_FRAMES = 0.9, 30, 5000

_MAX_ANSWERS_PER_KIND = 2


def check_ambiguities(rows: Rows, plan: Plan, choices: Plan, channels: tuple[int, ...]) -> None:
    """Reject a table that contradicts its plan. What the user chose is doubted only then."""
    taken = [at for channel in channels for at in reading_columns(rows.table, plan, channel)]
    unused = keys.free_columns(rows.table, plan, taken)
    if rows.is_time_of_day:
        _check_clock_wraparound(rows, plan)
    if choices.time is None and is_column(plan.time) and unused:
        _check_decreasing_time(rows, plan, unused)
    _check_duplicate_times(rows, plan, unused)
    if plan.is_wide:
        _check_wide_table(rows, plan, choices, channels[0])
    if is_header_source(plan.time):
        return
    if choices.cell is None and unused:
        _check_merged_cells(rows, plan, unused)
        _check_reused_ids(rows, plan, unused)
    if choices.cell is None and plan.time == ROWS and not rows.cells:
        _check_blank_row_breaks(rows, plan)
    if choices.time is None and plan.time == ROWS:
        _check_unused_clock(rows, plan, unused)


def check_alternating_rows(traces: Traces, rows: Rows, plan: Plan, choices: Plan) -> None:
    """Ask if both channels zigzag from frame to frame, as rows of two wavelengths do."""
    first = slice(_SAMPLE_FRAMES)
    steps = np.diff(traces.readings[:, first])[:, np.diff(traces.cell[first]) == 0]
    turns = steps[:, 1:] * steps[:, :-1]
    turns = turns[:, ~np.isnan(turns).any(axis=0)]
    is_confirmed = choices.time is not None and choices.cell is not None
    if (
        is_confirmed
        or turns.shape[1] < _MIN_TURNS
        or (turns < 0).mean(axis=1).min() < _TURNING_SHARE
    ):
        return
    table, answers = rows.table, []
    for column in keys.free_columns(table, plan, []):
        codes = keys.column_codes(table, column) if keys.holds_conditions(table, column) else None
        if (
            codes is not None
            and (sequences.steps_within(rows.series(), codes.astype(np.float64)) != 0).mean()
            > _TURNING_SHARE
        ):
            name = table.lookup.reference(column)
            answers += [
                Answer(
                    f"only the rows with {name} = {value} are meant",
                    {"where": {**plan.where, name: [value]}},
                )
                for value in table.labels(column).names[:_MAX_ANSWERS_PER_KIND]
            ]
    as_read = {"cell": list(plan.cell or ()), "time": plan.time}
    cause = (
        "Both channels go up and down in turn from each frame to the next, as if the rows "
        "alternated between two wavelengths. Keep the rows of one, or give each its own column."
    )
    answers = [*answers[:_MAX_ANSWERS_PER_KIND], Answer("the signals do zigzag", as_read)]
    raise AmbiguityError("time", cause, answers)


def _check_clock_wraparound(rows: Rows, plan: Plan) -> None:
    # Sorted by the time of day, the end of a night's film would come before its start.
    column = rows.table.lookup.index("time", plan.time)
    seconds = convert_times(rows.time, plan.unit, "s")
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
            f"The clock in {rows.table.format_columns([column])} seems to pass "
            f"{_WRAPS[periods[0]]}. Add the date, or give the time since the start."
        )
        raise AmbiguityError("time", cause, [COUNT_ROWS])


def _check_unused_clock(rows: Rows, plan: Plan, unused: list[int]) -> None:
    """Ask before time counts rows, if a column could be the time."""
    table, series = rows.table, rows.series()
    clocks = keys.clock_columns(table, series, unused, plan)
    answers = {column: _time_answer(rows, column) for column in clocks}
    for column in unused:
        values = keys.clock_values(table, column, plan)
        if values is None or column in clocks or not sequences.steps_within(series, values).any():
            continue
        if len(sequences.duplicate_pairs(series, values)[0]) == 0:
            if keys.is_time_named(table, column):
                answers[column] = _time_answer(rows, column)
        elif sequences.restarts_like_clock(values[sequences.sort_order(series)]):
            meaning = (
                f"{table.format_columns([column])} is the time, and begins again with each cell"
            )
            cell = [*(plan.cell or ()), RESTARTS]
            answers[column] = Answer(
                meaning, {"cell": cell, "time": table.lookup.reference(column)}
            )
    if answers:
        cause = f"Time would count rows, but {table.format_columns(answers, 'or')} may be a clock."
        raise AmbiguityError(
            "time", cause, [*[*answers.values()][:_MAX_ANSWERS_PER_KIND], COUNT_ROWS]
        )


def _check_decreasing_time(rows: Rows, plan: Plan, unused: list[int]) -> None:
    # A countdown, or a temperature called T, has the name of a time but runs against the clock.
    table, series = rows.table, rows.series()
    falls = sequences.steps_within(series, rows.time) < 0
    if falls.sum() <= _MAX_RESTARTS_SHARE * len(falls):
        return
    # If the time is a clock in rows that were sorted anew, an unnamed counter just numbers those.
    if sequences.clock_kind(series, rows.time):
        unused = [at for at in unused if keys.is_time_named(table, at)]
    for column in unused:
        values = keys.clock_values(table, column, plan)
        if values is None or keys.is_index(table, column, series, values):
            continue
        is_rising = (sequences.steps_within(series, values) > 0).all()
        if is_rising and sequences.clock_kind(series, values) == "even":
            guessed = table.lookup.index("time", plan.time)
            cause = (
                f"{table.format_columns([guessed])} was taken for the time, "
                f"but it falls where {table.format_columns([column])} rises like a clock."
            )
            answers = [_time_answer(rows, column)]
            if len(sequences.duplicate_pairs(series, rows.time)[0]) == 0:
                answers.append(_time_answer(rows, guessed))
            raise AmbiguityError("time", cause, answers)


def _check_duplicate_times(rows: Rows, plan: Plan, unused: list[int]) -> None:
    """Reject such rows. `unused` are the columns that the plan does not use."""
    table, series = rows.table, rows.series()
    earlier, later = sequences.duplicate_pairs(series, rows.time)
    if len(earlier) == 0:
        return
    first, second = sorted(table.row_numbers(np.array([earlier[0], later[0]])).tolist())
    shared = " and ".join(
        f"{table.format_columns([at])} = {brief(table.text(earlier[0], at))}"
        for at, part in key_columns(table, plan).items()
        if part != "condition"
    )
    cause = f"Rows {first} and {second} both have {shared or 'the one cell that was chosen'}."
    apart = keys.distinguishing_columns(rows, unused)[:_MAX_ANSWERS_PER_KIND]
    if finer := [at for columns in apart for at in columns if _is_finer_time(table, plan, at)]:
        cause += (
            f" The time seems to go on in {table.format_columns(finer)}. Write it in one column."
        )
        raise AmbiguityError("time", cause, [COUNT_ROWS])
    answers = [_cell_answer(rows, plan, columns) for columns in apart]
    if is_header_source(plan.time):
        raise AmbiguityError(
            "cell", cause, [*answers, Answer("each row is a cell", {"cell": [ROWS]})]
        )
    per_image = keys.columns_named(table, unused, vocabulary.NUMBERED_IN_EACH_IMAGE)[:1]
    if per_image and not rows.cells and not answers:
        cause += (
            f" {table.format_columns(per_image)} counts the objects of each image anew, so it "
            "follows no cell. Track the objects first, as CellProfiler's TrackObjects does."
        )
        meaning = "each cell is known to keep its number in all images"
        raise AmbiguityError(
            "cell", cause, [_cell_answer(rows, plan, per_image)._replace(meaning=meaning)]
        )
    answers += _other_duplicate_answers(rows, plan, unused, has_column=bool(answers))
    raise AmbiguityError("cell", cause if answers else f"{cause} Delete one of them.", answers)


def _is_finer_time(table: Table, plan: Plan, column: int) -> bool:
    """Return whether a column is called by a smaller unit than the time's, as hour beside day."""
    own = TIME_UNITS.get(
        SYMBOLS_BY_SPELLING.get(vocabulary.normalize_words(table.names[column]), "")
    )
    of_time = TIME_UNITS.get(plan.unit or "")
    return bool(own and of_time and own.milliseconds < of_time.milliseconds)


def _other_duplicate_answers(
    rows: Rows, plan: Plan, unused: list[int], *, has_column: bool
) -> list[Answer]:
    series, answers = rows.series(), []
    first, again = (int(own[0]) for own in sequences.duplicate_pairs(series, rows.time))
    columns = range(len(rows.table.names))
    are_copies = all(rows.table.text(first, at) == rows.table.text(again, at) for at in columns)
    restarts = sequences.count_within(series, sequences.falls_within(series, rows.time))
    stretches = sequences.combine_codes(series, restarts)
    shortest = np.bincount(stretches).min()
    stands_still = (sequences.steps_within(series, rows.time) == 0).any()
    if not (has_column or stands_still) and shortest > 1 and RESTARTS not in (plan.cell or ()):
        cell = [*(plan.cell or ()), RESTARTS]
        answers.append(Answer("a new cell begins wherever the time does", {"cell": cell}))
    for column in unused:
        values = keys.clock_values(rows.table, column, plan)
        if values is None or not keys.is_time_named(rows.table, column):
            continue
        if len(sequences.duplicate_pairs(series, values)[0]) == 0:
            answers.append(_time_answer(rows, column))
    is_surely_time = keys.columns_named(
        rows.table, [rows.table.lookup.index("time", plan.time)], vocabulary.TIME, vocabulary.FRAME
    )
    if not (is_surely_time or has_column):
        answers.append(COUNT_ROWS)
    if rows.cells and not (has_column or are_copies) and not after_division(rows).all():
        meaning = "a cell divides there, and its track is to end"
        answers.append(Answer(meaning, {"cut_divisions": True}))
    return answers


def _check_merged_cells(rows: Rows, plan: Plan, unused: list[int]) -> None:
    """Check for a column that would split what was taken for one cell."""
    table, places = rows.table, keys.columns_named(rows.table, unused, vocabulary.PLACE)
    if _counts_images(plan):
        places += keys.columns_named(table, unused, vocabulary.ABOUT_THE_FILM)
    if plan.time == ROWS:
        others = unused
    elif sequences.rises_evenly(rows.series(), rows.time):
        others = []
    else:
        others = [at for at in unused if _may_hold_ids(table, at)]
    suspects = dict.fromkeys([*places, *others])
    found = [at for at in suspects if _splits_cells(rows, plan, at, unused, is_place=at in places)]
    if not found:
        return
    # The times repeat as ids do. But most films have more frames than cells.
    found.sort(key=lambda at: (table.columns[at].is_numeric, keys.column_codes(table, at).max()))
    columns = found[:_MAX_ANSWERS_PER_KIND]
    whole = "Each cell has" if rows.cells else "All rows were taken for one cell, but have"
    cause = f"{whole} several values of {table.format_columns(columns)}, as different cells would."
    as_guessed = Answer("the cells are right as they are", {"cell": list(plan.cell or ())})
    if not rows.cells:
        as_guessed = Answer("all rows are one cell", {"cell": [], "time": plan.time})
    raise AmbiguityError(
        "cell", cause, [*(_cell_answer(rows, plan, [at]) for at in columns), as_guessed]
    )


def _check_reused_ids(rows: Rows, plan: Plan, unused: list[int]) -> None:
    # If the age of a track begins again, its name has passed to another cell.
    ages = keys.columns_named(rows.table, unused, vocabulary.AGE_OF_TRACK)
    values = keys.clock_values(rows.table, ages[0], plan) if ages and _counts_images(plan) else None
    if values is not None and (sequences.steps_within(rows.series(), values) < 0).any():
        cell, age = list(plan.cell or ()), rows.table.lookup.reference(ages[0])
        answers = [
            Answer("a new cell begins there", {"cell": [*cell, RESTARTS], "time": age}),
            Answer("the cells are right as they are", {"cell": cell}),
        ]
        cause = f"{rows.table.format_columns(ages[:1])} begins again within a cell."
        raise AmbiguityError("cell", cause, answers)


def _counts_images(plan: Plan) -> bool:
    return vocabulary.is_named(str(plan.time), vocabulary.IMAGE_NUMBER)


def _check_blank_row_breaks(rows: Rows, plan: Plan) -> None:
    # Cells may stand under each other, parted only by a blank row or a repeated header.
    lengths = np.bincount(np.cumsum(follows_break(rows.table)))
    are_alike = len(lengths) > 2 or (len(lengths) == 2 and lengths[0] == lengths[1])
    if are_alike and lengths.min() >= _MIN_ROWS_OF_STRETCH and not plan.where:
        answers = [
            Answer("each stretch is a cell", {"cell": [*(plan.cell or ()), RESTARTS]}),
            Answer("the stretches follow each other in time", {"cell": list(plan.cell or ())}),
        ]
        cause = f"Blank rows or headings part the rows into {len(lengths)} stretches."
        raise AmbiguityError("cell", cause, answers)


def _splits_cells(
    rows: Rows, plan: Plan, column: int, unused: list[int], *, is_place: bool
) -> bool:
    table, cells = rows.table, rows.cell_codes()
    codes = keys.column_codes(table, column)
    groups = sequences.combine_codes(cells, codes)
    count, is_remark = sequences.count_distinct(groups), (codes < 0).mean() > 0.5
    if is_remark or not sequences.count_distinct(cells) < count <= len(groups) / _MIN_ROWS_OF_ID:
        return False
    if is_place and _changes_rarely(cells, groups):
        return True
    if plan.time != ROWS:
        return _are_filmed_in_turn(rows, codes)
    if rows.cells:
        return _restarts_ids(cells, groups)
    if keys.shared_clock_column(table, codes, unused, plan) is not None:
        return True
    values = keys.clock_values(table, column, plan)
    is_clock = (
        values is not None and count**2 > len(codes) and sequences.restarts_like_clock(values)
    )
    return not is_clock and _repeats_like_id(codes)


def _may_hold_ids(table: Table, column: int) -> bool:
    # This spares sorting the many columns of readings.
    if not table.columns[column].is_numeric:
        return True
    return not (table.numbers(column)[0][:_ID_SAMPLE_ROWS] % 1 > 0).any()


def _are_filmed_in_turn(rows: Rows, codes: Indices) -> bool:
    # A microscope visits its positions one after another, so their cells share no time stamp.
    series = rows.series()
    groups = sequences.combine_codes(series, codes)
    in_order_of_time = groups[sequences.sort_order(series, rows.time)]
    stretches = sequences.run_count(in_order_of_time)
    is_alternating = stretches > _ALTERNATING_SHARE * len(groups)
    return is_alternating and sequences.clock_kind(groups, rows.time) == "even"


def _changes_rarely(cells: Indices, groups: Indices) -> bool:
    """Return whether values act like wells, which a cell never returns to."""
    stretches = sequences.run_count(groups[sequences.sort_order(cells)])
    return stretches == sequences.count_distinct(groups) or _repeats_like_id(groups)


def _repeats_like_id(codes: Indices) -> bool:
    """Return whether each value has one stretch of rows, or all come round in turn."""
    count, stretches = sequences.count_distinct(codes), sequences.run_count(codes)
    is_periodic = (codes[count:] == codes[:-count]).mean() > _IN_TURN_SHARE
    return stretches == count or bool(is_periodic and 2 * stretches > len(codes))


def _restarts_ids(cells: Indices, groups: Indices) -> bool:
    """Return whether the cells' stretches come again, each time with another value of a column."""
    return (
        sequences.run_count(cells)
        == sequences.count_distinct(groups)
        == sequences.run_count(groups)
    )


def _check_wide_table(rows: Rows, plan: Plan, choices: Plan, channel: int) -> None:
    """Ask which way time runs, and whether an odd column is a cell, if the table leaves it open."""
    table, columns = rows.table, reading_columns(rows.table, plan, channel)
    if choices.cell is None and choices.time is None and not _axes_are_named(table, plan):
        _check_time_direction(rows, plan, columns, channel)
    if choices.time is None and is_column(plan.time):
        _check_per_cell_clocks(table, plan, columns)
    if choices.ignore is None and plan.cell == (NAME,) and plan.readings is None:
        _check_outlying_columns(table, plan, columns)


def _axes_are_named(table: Table, plan: Plan) -> bool:
    if any(map(is_column, plan.cell or ())):
        return True
    if not is_column(plan.time):
        return False
    column = table.lookup.index("time", plan.time)
    values = keys.clock_values(table, column, plan)
    is_counter = values is not None and sequences.is_row_counter(values)
    # In a matrix of a few cells, the first column may rise by chance.
    is_short_matrix = not table.header and len(table) < _MIN_ROWS_OF_CLOCK
    return keys.is_time_named(table, column) or not (is_counter or is_short_matrix)


def _check_time_direction(rows: Rows, plan: Plan, columns: list[int], channel: int) -> None:
    table, own = rows.table, np.flatnonzero(rows.channel == 0)
    grid = np.array([table.numbers(at)[0][own[:_SAMPLE_ROWS]] for at in columns[:_SAMPLE_COLUMNS]])
    runs_down = not is_header_source(plan.time)
    by_cell, is_long = (
        (grid, len(own) >= len(columns)) if runs_down else (grid.T, len(columns) >= len(own))
    )
    smoother = _smoother_axis(by_cell)
    source = (plan.cell or (COLUMNS,))[-1] if runs_down else plan.time
    label = column_labels(table, plan, source, columns[:1], channel)[0]
    kind = vocabulary.NUMBERED_CELL if runs_down else vocabulary.NUMBERED_TIME
    if smoother > 0 or vocabulary.is_named(label, kind):
        return
    is_default = label.isdigit() or vocabulary.is_named(label, vocabulary.NUMBERED_BY_DEFAULT)
    has_own_names = runs_down and source != COLUMNS and not is_default
    if smoother == 0 and (is_long or has_own_names):
        return
    cause = (
        f"Nothing says which way time runs: the table may hold {len(columns):,} cells of "
        f"{len(own):,} frames, or {len(own):,} cells of {len(columns):,} frames."
    )
    # The evidence is against the inferred direction, so the other one is offered first.
    down, across = _direction_answers(table, plan, columns)
    raise AmbiguityError("time", cause, [across, down] if runs_down else [down, across])


def _direction_answers(table: Table, plan: Plan, columns: list[int]) -> tuple[Answer, Answer]:
    has_ids = 0 not in columns and keys.is_unique(table, 0)
    across = {
        "cell": [table.lookup.reference(0) if has_ids else ROWS],
        "time": time_source_in_header(table, plan, columns) or COLUMNS,
    }
    down = {"cell": list(cell_sources(table, plan, columns))}
    return Answer("each column is a cell", down), Answer("each row is a cell", across)


def _smoother_axis(grid: Floats) -> int:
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


def _check_per_cell_clocks(table: Table, plan: Plan, columns: list[int]) -> None:
    # Cells side by side may each have a column of times.
    first = table.lookup.index("time", plan.time)
    if not keys.is_time_named(table, first):
        return
    pattern, times = name_pattern(table.names[first]), keys.clock_values(table, first, plan)
    for column in keys.free_columns(table, plan, columns):
        if name_pattern(table.names[column].removesuffix(".1")) != pattern or times is None:
            continue
        own = keys.clock_values(table, column, plan)
        if own is not None and (own != times)[~np.isnan(own)].any():
            answers = [
                Answer("the first holds for all cells", {"time": plan.time}),
                COUNT_ROWS,
            ]
            cause = f"Columns {first + 1} and {column + 1} both hold times, but not the same ones."
            raise AmbiguityError("time", cause, answers)


def _check_outlying_columns(table: Table, plan: Plan, columns: list[int]) -> None:
    # A column that is unlike the cells' may be a setting or another measure.
    if len(columns) < 2:
        return
    odd = [*dict.fromkeys([*_unlike_by_name(table, columns), *_constant_columns(table, columns)])]
    if 0 < len(odd) < len(columns):
        ignored = list(plan.ignore or ())
        answers = [
            Answer("that is no cell", {"ignore": [*ignored, *table.references(odd)]}),
            Answer("every column is a cell", {"ignore": ignored}),
        ]
        cause = f"The other columns are not like {table.format_columns(odd)}."
        raise AmbiguityError("ignore", cause, answers)


def _unlike_by_name(table: Table, columns: list[int]) -> list[int]:
    """Return the unnumbered columns that have a measure's name, or values outside the cells'."""
    is_numbered = np.array(follow_usual_pattern([table.names[at] for at in columns]))
    numbered, others = (np.array(columns)[mask].tolist() for mask in (is_numbered, ~is_numbered))
    odd = keys.columns_named(table, others, vocabulary.SHAPE, vocabulary.PERHAPS_TIME)
    if numbered and others:
        cells = np.array([table.numbers(at)[0] for at in numbered[:_SAMPLE_COLUMNS]])
        low, high = np.fmin.reduce(cells, axis=None), np.fmax.reduce(cells, axis=None)
        values = {at: table.numbers(at)[0] for at in others}
        return odd + [at for at, own in values.items() if not ((low <= own) & (own <= high)).any()]
    readings = keys.columns_named(table, others, vocabulary.READING)
    return [at for at in others if at not in readings] if len(readings) == 1 else odd


def _constant_columns(table: Table, columns: list[int]) -> list[int]:
    # One dead cell is named as the living are. Unused inputs of a device are not.
    if len(table) < _MIN_ROWS_OF_CONSTANT:
        return []
    patterns = {at: name_pattern(table.names[at]) for at in columns[:_SAMPLE_COLUMNS]}
    varying = {own for at, own in patterns.items() if np.ptp(table.numbers(at)[0]) != 0}
    return [at for at, own in patterns.items() if own not in varying]


def _cell_answer(rows: Rows, plan: Plan, columns: Sequence[int]) -> Answer:
    """Return the answer that these columns are a part of the cell too."""
    cell: list[Name] = [*rows.table.references(columns), *(plan.cell or ())]
    verb = "tells" if len(columns) == 1 else "tell"
    return Answer(f"{rows.table.format_columns(columns)} {verb} the cells apart", {"cell": cell})


def _time_answer(rows: Rows, column: int) -> Answer:
    """Return the answer that this column is the time."""
    arguments = {"time": rows.table.lookup.reference(column)}
    return Answer(f"{rows.table.format_columns([column])} is the time", arguments)
