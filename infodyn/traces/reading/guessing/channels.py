"""Where in a table the two channels are told apart."""

import re
from collections import Counter, defaultdict
from dataclasses import replace

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.traces.reading import vocabulary
from infodyn.traces.reading.guessing.keys import cell_column, codes_of, free_columns, named
from infodyn.traces.reading.guessing.patterns import NUMBER, name_pattern
from infodyn.traces.reading.plan import CHANNELS, NAME, PART, REST, Plan, header_row
from infodyn.traces.reading.questions import Answer, Question, listed
from infodyn.traces.reading.rows import channel_value
from infodyn.traces.reading.selection import column_labels, columns_with_part, headed_columns
from infodyn.traces.reading.table import Table, folded, has_value
from infodyn.traces.reading.values.column import TextColumn

# A column with more distinct values than this holds no channels.
_MAX_CHANNELS = 12
_NUMBERED = re.compile(
    r"(.*?[^\W\d_].*?)[\s_.:@-]*?(?:(?<=[\s_.])t=?)?(?:(?<=[_=])-)?\d+(?:\.\d+)?"
)
_NUMBERED_FIRST = re.compile(r"[^\W\d_]*[ _]?\d+[\s_.:-]+(.*[^\W\d_].*)")


def with_channels(table: Table, plan: Plan) -> Plan:
    """Fill in the input, the output, and what tells them apart."""
    plan = _with_default_channels(table, plan)
    if folded(plan.input) == folded(plan.output):
        raise InputError("output", f"The input and the output are both {brief(plan.input)}.")
    if plan.channel is None:
        plan = replace(plan, channel=_channel_source(table, plan))
    if plan.channel == PART and plan.ignore is None:
        plan = replace(plan, ignore=table.references(_of_other_patterns(table, plan)))
    return plan


def likely_channels(table: Table, plan: Plan) -> list[str]:
    """Return all that could be chosen as a channel, the likeliest first."""
    free = free_columns(table, plan, [])
    keys = named(table, free, vocabulary.CELL, vocabulary.TIME, vocabulary.FRAME)
    keys += named(table, free, vocabulary.INDEX) if table.header else []
    numeric = [
        at for at in range(len(table.names)) if table.columns[at].is_numeric and at not in keys
    ]
    values = [
        name if isinstance(table.columns[at], TextColumn) else f"{table.names[at]}={name}"
        for at in named(table, free, vocabulary.CHANNEL)
        if 2 <= len(names := table.labels(at).names) <= _MAX_CHANNELS
        for name in names
    ]
    # Where rows are the frames of many cells, columns such as MEAN_CH1 and MEAN_CH2 are no group.
    has_tracks = cell_column(table, free, has_many_rows=True) is not None
    groups, grouped = ([], set[int]()) if has_tracks else _groups(table, numeric)
    # Such a column says which one channel the whole table is of.
    stated = [at for at in named(table, free, vocabulary.CHANNEL) if codes_of(table, at).max() == 0]
    single = [at for at in numeric if at not in grouped and at in free and at not in stated]
    unlikely = named(
        table,
        single,
        vocabulary.POSITION,
        vocabulary.PERHAPS_TIME,
        vocabulary.NUMBERED_IN_EACH_IMAGE,
        vocabulary.INSTRUMENT,
        vocabulary.PLACE,
    )
    likely = named(table, single, vocabulary.READING)
    columns = dict.fromkeys([*likely, *(at for at in single if at not in unlikely), *unlikely])
    return [*values, *groups, *table.references(columns)]


def _groups(table: Table, numeric: list[int]) -> tuple[list[str], set[int]]:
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


def _with_default_channels(table: Table, plan: Plan) -> Plan:
    free = free_columns(table, plan, [])
    numeric = [at for at in free if table.columns[at].is_numeric]
    # Beside y, or beside brighter things, x and z are positions.
    are_positions = bool(named(table, numeric, [re.compile("y")], vocabulary.READING[:1]))
    wanted = list(plan.channels)
    for channel, pattern in enumerate(vocabulary.DEFAULT_CHANNELS):
        found = [
            at
            for at in named(table, numeric, [pattern])
            if table.names[at][1:] or not are_positions
        ]
        if wanted[channel] is None and found:
            wanted[channel] = table.lookup.reference(found[0])
    if None not in wanted:
        return replace(plan, input=wanted[0], output=wanted[1])
    missing = [field for field, name in zip(CHANNELS, wanted, strict=True) if name is None]
    options = [
        one for one in likely_channels(table, plan) if folded(one) not in map(folded, wanted)
    ]
    raise choice_of_channels(missing, options)


def choice_of_channels(missing: list[str], options: list[str]) -> InputError:
    """Return the refusal to guess which channels are meant."""
    cause = f"Choose the {' and the '.join(missing)}"
    if len(options) < len(missing):
        return InputError(missing[0], f"{cause}. If each has a file of its own, give both files.")
    chosen = dict(zip(missing, options, strict=False))
    meaning = " and ".join(f"the {field} is {brief(name)}" for field, name in chosen.items())
    return Question(
        missing[0], f"{cause}, from {listed(options, 'or')}.", [Answer(meaning, chosen)]
    )


def _channel_source(table: Table, plan: Plan) -> str:
    called = [table.lookup.called(name) for name in plan.channels]
    numbers = [str(number) for number in range(1, len(table.names) + 1)]
    if all(own or str(name) in numbers for name, own in zip(plan.channels, called, strict=True)):
        return _source_of_named_columns(table, plan, called)
    wanted = set(map(folded, plan.channels))
    for row, labels in table.header.items():
        if wanted <= set(map(folded, labels)):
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
    """A name may head more columns than its own: the blank ones after it, or GFP.1 and GFP2."""
    free = free_columns(table, plan, [*called[0], *called[1]])
    has_cells = cell_column(table, free, has_many_rows=True) is not None
    if (
        has_cells
        or not all(called)
        or (plan.cell is not None and plan.time is not None and not plan.is_spread)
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
        table.lookup.called(str(plan.input).partition("=")[0]) if "=" in str(plan.input) else []
    )
    if stated:
        return table.lookup.reference(stated[0])
    for at in free_columns(table, plan, []):
        if isinstance(table.columns[at], TextColumn) and not table.columns[at].is_numeric:
            values = [channel_value(name, table.names[at]) for name in plan.channels]
            if codes_of(table, at).max() < max(len(table) / 2, _MAX_CHANNELS) and all(
                has_value(table, at, [value], plan.decimal).any() for value in values
            ):
                return table.lookup.reference(at)
    return None


def _of_other_patterns(table: Table, plan: Plan) -> list[int]:
    """Return columns such as GFP_mean or GFP_bg_1, among those such as GFP_1 and GFP_2."""
    groups: dict[str, list[int]] = defaultdict(list)
    columns = [headed_columns(table, plan, channel) for channel in (0, 1)]
    for channel, own in enumerate(columns):
        for at, rest in zip(own, column_labels(table, plan, REST, own, channel), strict=True):
            groups[name_pattern(rest) or NUMBER].append(at)
    numbered = [pattern for pattern in groups if NUMBER in pattern]
    if NUMBER in groups or len(numbered) == 1:
        kept = NUMBER if NUMBER in groups else numbered[0]
        return sorted(at for pattern, own in groups.items() if pattern != kept for at in own)
    if not all(columns):
        return []
    first, second = table.references(own[0] for own in columns)
    answers = [Answer("each of them is a cell, or a frame", {"channel": PART, "ignore": []})]
    if numbered:
        others = sorted(
            at for pattern, own in groups.items() if pattern != numbered[0] for at in own
        )
        meaning = f"only those like {table.listed(groups[numbered[0]][:1])} are meant"
        answers.append(Answer(meaning, {"channel": PART, "ignore": list(table.references(others))}))
    else:
        meaning = f"the channels are {listed([first, second])}"
        answers = [
            Answer(meaning, {"input": first, "output": second}),
            *answers[: len(columns[0]) > 1],
        ]
    cause = (
        f"No column is called {brief(plan.input)}, but it is a part of {table.listed(columns[0])}."
    )
    raise Question("input", cause, answers)
