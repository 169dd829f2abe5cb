"""Sheets, files or blocks that hold one channel each, and are named after it."""

from collections.abc import Sequence
from pathlib import PurePosixPath

from infodyn.traces.reading import vocabulary
from infodyn.traces.reading.plan import CHANNELS, Name, Plan
from infodyn.traces.reading.questions import Answer, Question, listed
from infodyn.traces.reading.selection import part_pattern
from infodyn.traces.reading.table import folded

_MAX_SUGGESTIONS = 3


def places_of_channels(names: Sequence[str], plan: Plan, *, may_be_part: bool) -> list[int]:
    """Return which of these sheets the input and the output name; or none, unless both do."""
    places = [_place_of(names, wanted, may_be_part) for wanted in plan.channels]
    return [] if None in places or places[0] == places[1] else [place or 0 for place in places]


def _place_of(names: Sequence[str], wanted: Name | None, may_be_part: bool) -> int | None:
    if not isinstance(wanted, str):
        return None
    whole = [
        at
        for at, name in enumerate(names)
        if folded(wanted) in (folded(name), folded(PurePosixPath(name).stem))
    ]
    partial = [
        at for at, name in enumerate(names) if may_be_part and part_pattern(wanted).search(name)
    ]
    return (whole or partial)[0] if len(whole or partial) == 1 else None


def pairs_of_channels(names: Sequence[str], plan: Plan) -> list[tuple[str, str]]:
    """Return the pairs of names that differ only in the channel, with those of means first.

    If the plan has no channels, they are the first two that the names number, as Ch=1 and Ch=2.
    """
    wanted = plan.channel_names
    if plan.channels == (None, None):
        wanted = sorted(set(vocabulary.NUMBERED_CHANNEL.findall("\n".join(names))))[:2]
    if len(wanted) < 2:
        return []
    inputs, outputs = (
        {pattern.sub("", name): name for name in names if pattern.search(name)}
        for pattern in map(part_pattern, wanted)
    )
    pairs = [(name, outputs[rest]) for rest, name in inputs.items() if rest in outputs]
    return sorted(pairs, key=lambda pair: "mean" not in vocabulary.words_of(pair[0]).split("_"))


def choice_of_pair(pairs: Sequence[tuple[str, str]]) -> Question:
    """Return the refusal to guess which two sheets are meant."""
    answers = [
        Answer(f"the channels are {listed(pair)}", dict(zip(CHANNELS, pair, strict=True)))
        for pair in pairs[:_MAX_SUGGESTIONS]
    ]
    return Question("input", "Each channel has tables of its own. Choose two.", answers)
