"""Inference of what distinguishes the two channels, and of the columns that hold readings."""

import re
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.tables import sequences, vocabulary
from infodyn.tables.columns import TextColumn
from infodyn.tables.inference import keys
from infodyn.tables.inference.keys import cell_column, column_codes, columns_named, free_columns
from infodyn.tables.parsing.rows import (
    channel_value,
    column_labels,
    columns_with_part,
    headed_columns,
    key_columns,
    parse_rows,
)
from infodyn.tables.parsing.table import Table, has_value
from infodyn.tables.plan import (
    CHANNELS,
    NAME,
    PART,
    REST,
    AmbiguityError,
    Answer,
    Name,
    Plan,
    format_names,
    header_row,
    is_column,
)
from infodyn.tables.vocabulary import NUMBER, fold_name, follow_usual_pattern, name_pattern

# A column with more distinct values than this holds no channels.
_MAX_CHANNELS = 12
_NUMBERED = re.compile(
    r"(.*?[^\W\d_].*?)[\s_.:@-]*?(?:(?<=[\s_.])t=?)?(?:(?<=[_=])-)?\d+(?:\.\d+)?"
)
_NUMBERED_FIRST = re.compile(r"[^\W\d_]*[ _]?\d+[\s_.:-]+(.*[^\W\d_].*)")

_MAX_SUGGESTIONS = 3
_NOT_READINGS = (
    vocabulary.CELL,
    vocabulary.TIME,
    vocabulary.FRAME,
    vocabulary.INSTRUMENT,
    vocabulary.NUMBERED_IN_EACH_IMAGE,
    vocabulary.PLACE,
    vocabulary.POSITION,
    vocabulary.CHANNEL,
)


def infer_channels(table: Table, plan: Plan) -> Plan:
    """Infer the input, the output, and the source that distinguishes them."""
    plan = _fill_default_channels(table, plan)
    if fold_name(plan.input) == fold_name(plan.output):
        raise InputError("output", f"The input and the output are both {brief(plan.input)}.")
    if plan.channel is None:
        plan = replace(plan, channel=_channel_source(table, plan))
    if plan.channel == PART and plan.ignore is None:
        plan = replace(plan, ignore=table.references(_off_pattern_columns(table, plan)))
    return plan


def likely_channels(table: Table, plan: Plan) -> list[str]:
    """Return the candidates for a channel, the likeliest first."""
    free = free_columns(table, plan, [])
    keys = columns_named(table, free, vocabulary.CELL, vocabulary.TIME, vocabulary.FRAME)
    keys += columns_named(table, free, vocabulary.INDEX) if table.header else []
    numeric = [
        at for at in range(len(table.names)) if table.columns[at].is_numeric and at not in keys
    ]
    values = [
        name if isinstance(table.columns[at], TextColumn) else f"{table.names[at]}={name}"
        for at in columns_named(table, free, vocabulary.CHANNEL)
        if 2 <= len(names := table.labels(at).names) <= _MAX_CHANNELS
        for name in names
    ]
    # Where rows are the frames of many cells, columns such as MEAN_CH1 and MEAN_CH2 are no group.
    has_tracks = cell_column(table, free, has_many_rows=True) is not None
    groups, grouped = ([], set[int]()) if has_tracks else _column_groups(table, numeric)
    # Such a column says which one channel the whole table is of.
    stated = [
        at
        for at in columns_named(table, free, vocabulary.CHANNEL)
        if column_codes(table, at).max() == 0
    ]
    single = [at for at in numeric if at not in grouped and at in free and at not in stated]
    return [*values, *groups, *table.references(_readings_first(table, single))]


def _readings_first(table: Table, columns: list[int]) -> list[int]:
    """Sort columns by how likely they hold a channel. Counters and the background come last."""
    unlikely = columns_named(
        table,
        columns,
        vocabulary.POSITION,
        vocabulary.PERHAPS_TIME,
        vocabulary.NUMBERED_IN_EACH_IMAGE,
        vocabulary.INSTRUMENT,
        vocabulary.PLACE,
    )
    background = columns_named(table, columns, vocabulary.BACKGROUND)
    likely = columns_named(table, columns, vocabulary.READING)
    ranked = dict.fromkeys([*likely, *(at for at in columns if at not in unlikely), *unlikely])
    return sorted(ranked, key=lambda at: at in background or is_counter_or_clock(table, at, Plan()))


def _column_groups(table: Table, numeric: list[int]) -> tuple[list[str], set[int]]:
    """Return the labels that the most columns share, as GFP in GFP_1, GFP_2; and those columns."""
    labelings = [[table.names[at] for at in numeric]]
    labelings += [column_labels(table, Plan(), header_row(row), numeric, 0) for row in table.header]
    for pattern in (_NUMBERED_FIRST, _NUMBERED):
        matches = (pattern.fullmatch(table.names[at]) if table.header else None for at in numeric)
        labelings.append([match[1] if match else "" for match in matches])
    for labels in labelings:
        counts = Counter(filter(None, labels))
        most = max(counts.values(), default=0)
        shared = [label for label, count in counts.items() if count >= max(most / 2, 2)]
        if 2 <= len(shared) <= _MAX_CHANNELS and not any(map(str.isdigit, shared)):
            return shared, {
                at for at, label in zip(numeric, labels, strict=True) if label in shared
            }
    return [], set()


def _fill_default_channels(table: Table, plan: Plan) -> Plan:
    free = free_columns(table, plan, [])
    numeric = [at for at in free if table.columns[at].is_numeric]
    # Beside y, or beside brighter things, x and z are positions.
    are_positions = bool(columns_named(table, numeric, [re.compile("y")], vocabulary.READING[:1]))
    wanted = list(plan.channels)
    for channel, pattern in enumerate(vocabulary.DEFAULT_CHANNELS):
        found = [
            at
            for at in columns_named(table, numeric, [pattern])
            if table.names[at][1:] or not are_positions
        ]
        if wanted[channel] is None and found:
            wanted[channel] = table.lookup.reference(found[0])
    if None not in wanted:
        return replace(plan, input=wanted[0], output=wanted[1])
    missing = [field for field, name in zip(CHANNELS, wanted, strict=True) if name is None]
    options = [
        one for one in likely_channels(table, plan) if fold_name(one) not in map(fold_name, wanted)
    ]
    measures = {match and match[1] for match in map(vocabulary.MEASURE.fullmatch, options)}
    if len(missing) == 2 and len(options) > _MAX_SUGGESTIONS and measures == {"Mean"}:
        cause = (
            f"The columns {format_names(options)} look like many cells of one channel. "
            "Give this file together with the other channel's."
        )
        pair = Answer(
            f"the channels are {format_names(options[:2])}",
            dict(zip(CHANNELS, options, strict=False)),
        )
        raise AmbiguityError("file", cause, [pair])
    raise missing_channels_error(missing, options)


def missing_channels_error(missing: list[str], options: list[str]) -> InputError:
    """Return the error to guess which channels are meant."""
    cause = f"Choose the {' and the '.join(missing)}"
    if len(options) < len(missing):
        return InputError(missing[0], f"{cause}. If each has a file of its own, give both files.")
    chosen = dict(zip(missing, options, strict=False))
    meaning = " and ".join(f"the {field} is {brief(name)}" for field, name in chosen.items())
    return AmbiguityError(
        missing[0], f"{cause}, from {format_names(options, 'or')}.", [Answer(meaning, chosen)]
    )


def _channel_source(table: Table, plan: Plan) -> str:
    called = [table.lookup.find_all(name) for name in plan.channels]
    numbers = [str(number) for number in range(1, len(table.names) + 1)]
    if all(own or str(name) in numbers for name, own in zip(plan.channels, called, strict=True)):
        return _source_of_named_columns(table, plan, called)
    wanted = set(map(fold_name, plan.channels))
    for row, labels in table.header.items():
        if wanted <= set(map(fold_name, labels)):
            return header_row(row)
    if column := _column_of_channels(table, plan):
        return column
    for source in [*([] if any(called) else [PART]), *map(header_row, list(table.header)[1:])]:
        if _both_have_columns(table, replace(plan, channel=source)):
            return source
    # This names the one that is missing, and what there is.
    for field, name in zip(CHANNELS, plan.channels, strict=True):
        if len(columns_with_part(table, name)) < 2:
            table.lookup.index(field, name)
    return NAME


def _source_of_named_columns(table: Table, plan: Plan, called: list[list[int]]) -> str:
    # A name may head more columns than its own: the blank ones after it, or GFP.1 and GFP2.
    free = free_columns(table, plan, [*called[0], *called[1]])
    has_cells = cell_column(table, free, has_many_rows=True) is not None
    if (
        has_cells
        or not all(called)
        or (plan.cell is not None and plan.time is not None and not plan.is_wide)
    ):
        return NAME
    as_parts = replace(plan, channel=PART)
    inputs, outputs = (
        [
            rest
            for rest in column_labels(
                table, as_parts, REST, headed_columns(table, as_parts, channel), channel
            )
            if rest.isdigit()
        ]
        for channel in (0, 1)
    )
    if inputs and inputs == outputs:
        return PART
    spanning = replace(plan, channel=header_row(next(iter(table.header), 0)))
    counts = {len(headed_columns(table, spanning, channel)) for channel in (0, 1) if table.header}
    is_spanning = len(counts) == 1 and min(counts) > len(called[0])
    return str(spanning.channel) if is_spanning else NAME


def _both_have_columns(table: Table, plan: Plan) -> bool:
    return all(headed_columns(table, plan, channel) for channel in (0, 1))


def _column_of_channels(table: Table, plan: Plan) -> str | None:
    """Find a column with both channels among its values, or the one that "Ch=1" names."""
    stated = (
        table.lookup.find_all(str(plan.input).partition("=")[0]) if "=" in str(plan.input) else []
    )
    if stated:
        return table.lookup.reference(stated[0])
    for at in free_columns(table, plan, []):
        if isinstance(table.columns[at], TextColumn) and not table.columns[at].is_numeric:
            values = [channel_value(name, table.names[at]) for name in plan.channels]
            if column_codes(table, at).max() < max(len(table) / 2, _MAX_CHANNELS) and all(
                has_value(table, at, [value], plan.decimal).any() for value in values
            ):
                return table.lookup.reference(at)
    return None


def _off_pattern_columns(table: Table, plan: Plan) -> list[int]:
    """Return columns such as GFP_mean or GFP_bg_1, among those such as GFP_1 and GFP_2."""
    groups: dict[str, list[int]] = defaultdict(list)
    columns = [headed_columns(table, plan, channel) for channel in (0, 1)]
    for channel, own in enumerate(columns):
        for at, rest in zip(own, column_labels(table, plan, REST, own, channel), strict=True):
            groups[name_pattern(rest) or NUMBER].append(at)
    numbered = [NUMBER] if NUMBER in groups else [one for one in groups if NUMBER in one]
    others = sorted(
        at for pattern, own in groups.items() if pattern not in numbered[:1] for at in own
    )
    if len(numbered) == 1:
        return others
    if not all(columns):
        return []
    all_cells = Answer("each of them is a cell, or a frame", {"channel": PART, "ignore": []})
    if numbered:
        meaning = f"only those like {table.format_columns(groups[numbered[0]][:1])} are meant"
        answers = [
            all_cells,
            Answer(meaning, {"channel": PART, "ignore": [*table.references(others)]}),
        ]
    else:
        pair = table.references(_readings_first(table, own)[0] for own in columns)
        two_columns = Answer(
            f"the channels are {format_names(pair)}", dict(zip(CHANNELS, pair, strict=True))
        )
        answers = [two_columns, all_cells][: len(columns[0])]
    found = table.format_columns(columns[0])
    cause = f"No column is called {brief(plan.input)}, but it is a part of {found}."
    raise AmbiguityError("input", cause, answers)


def infer_readings(table: Table, plan: Plan, own_name: Name | None) -> Plan:
    """Fill in the one column of readings, or their measure; if every column is a cell, leave it."""
    if plan.readings is not None:
        return plan
    if not plan.is_wide and len(called := table.lookup.find_all(own_name)) == 1:
        is_one_of_many = follow_usual_pattern(table.names)[called[0]]
        if not is_one_of_many:
            return replace(plan, readings=table.lookup.reference(called[0]))
    columns = possible_readings(table, plan)
    if not plan.is_wide and _is_long_format(table, plan, columns):
        return replace(plan, readings=table.lookup.reference(_likeliest_readings(table, columns)))
    measures = {
        match[1] if (match := vocabulary.MEASURE.fullmatch(table.names[at])) else ""
        for at in columns
    }
    if len(measures) < 2 or "" in measures:
        return plan
    if "Mean" in measures:
        return replace(plan, readings="Mean")
    answers = [Answer(f"{one} is the reading", {"readings": one}) for one in sorted(measures)]
    raise AmbiguityError("readings", "The table has several measures of each cell.", answers)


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
            or not (
                vocabulary.is_named(name, *_NOT_READINGS) or is_counter_or_clock(table, at, plan)
            )
        )
    ]
    if not numeric:
        raise InputError("readings", f"Found no column of readings in {table.sheet.origin}.")
    return columns or numeric[-1:]


def is_counter_or_clock(table: Table, column: int, plan: Plan) -> bool:
    """Return whether a column is a counter or a clock."""
    values = keys.clock_values(table, column, plan)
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


def _is_long_format(table: Table, plan: Plan, columns: list[int]) -> bool:
    """Return whether the rows come back to each cell, or to each time."""
    rows = parse_rows(table, replace(plan, cell=None, time=None, cut_divisions=None))
    free = keys.free_columns(table, plan, [])
    chosen = [at for at, part in key_columns(table, plan).items() if part in ("cell", "time")]
    times = [at for at in free if keys.is_time_named(table, at)]
    are_numbered = follow_usual_pattern([table.names[at] for at in free])
    # With no times to go by, any column that is no cell itself may show it.
    others = [] if times else [at for at, flag in zip(free, are_numbered, strict=True) if not flag]
    for column in dict.fromkeys(
        [*chosen, *keys.columns_named(table, free, vocabulary.CELL), *times, *others]
    ):
        codes = keys.column_codes(rows.table, column)
        if sequences.count_distinct(codes) < 2 or not sequences.has_repeated_codes(
            sequences.combine_codes(rows.channel, codes)
        ):
            continue
        if (
            column not in others
            or keys.shared_clock_column(rows.table, codes, others, plan) is not None
        ):
            return True
    return is_column(plan.channel) and len(columns) == 1


def _likeliest_readings(table: Table, columns: list[int]) -> int:
    columns = [
        at for at in columns if sequences.count_distinct(keys.column_codes(table, at)) > 1
    ] or columns
    for kind in ([], *([pattern] for pattern in vocabulary.READING)):
        found = keys.columns_named(table, columns, kind) if kind else columns
        if len(found) == 1:
            return found[0]
        if kind and found:
            break
    offered = list(
        dict.fromkeys([*keys.columns_named(table, columns, vocabulary.READING), *columns])
    )
    answers = [
        Answer(f"{table.format_columns([at])} holds them", {"readings": table.lookup.reference(at)})
        for at in offered[:_MAX_SUGGESTIONS]
    ]
    raise AmbiguityError(
        "readings", f"The readings may be in {table.format_columns(offered)}.", answers
    )
