"""Formatting of numbers, times, intervals and channel names for display."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from infodyn.circuit.units import NO_UNIT
from infodyn.traces.data import Traces, chosen_stretch, format_count, frame_interval
from infodyn.traces.results import CorrelationCurve, Estimate

# A longer name is cut down to what tells it from the other channel's.
_MAX_WHOLE_NAME_LENGTH = 10
# Within a word, a capital begins a new part after three small letters: RatioCyan, but not mCherry.
_WORD = re.compile(r"[^\W_]+?(?:(?<=[a-z]{3})(?=[A-Z])|(?![^\W_]))")
_AMOUNT = re.compile(
    r"((?:^[-−])?(?:\d+(?:[.,]\d+)?|^\.\d+)(?:[eE][-+]?\d{1,2}(?!\d))?)(?: ?([pnuµμm])(?=[Mgl]\b))?"
)
_PREFIXES = {None: 1, "m": 1e-3, "u": 1e-6, "µ": 1e-6, "μ": 1e-6, "n": 1e-9, "p": 1e-12}


def format_number(value: float) -> str:
    """Return three digits."""
    return "∞" if math.isinf(value) else f"{float(f'{value:.3g}'):g}"


def format_correlation(correlation: float) -> str:
    """Return two decimals, with a true minus sign."""
    return f"{round(correlation, 2) + 0.0:.2f}".replace("-", "−")


class Clock(NamedTuple):
    """The unit of some traces' time, and the time between their frames."""

    unit: str
    interval: float

    @property
    def one(self) -> str:
        """What one unit is called. Times with none count frames only if those are 1 apart."""
        if self.unit != NO_UNIT:
            return self.unit
        return "frame" if math.isclose(self.interval, 1) else "time unit"

    @property
    def many(self) -> str:
        """What several are called."""
        return self.one + "s" * (self.unit == NO_UNIT)

    def text(self, time: float) -> str:
        """Return a time with its unit. With none, it says how many frames that is."""
        text = f"{format_number(time)} {self.one if time == 1 else self.many}".replace("-", "−")
        if self.one == "time unit" and time:
            return f"{format_count(round(time / self.interval), 'frame')} ({text})".replace(
                "-", "−"
            )
        return text


def trace_clock(traces: Traces) -> Clock:
    """Return the clock of traces in which some cell is seen twice."""
    return Clock(traces.unit, frame_interval(traces))


def format_size(traces: Traces) -> str:
    """Return the counts and the interval, by which a wrong reading of a table shows."""
    sizes = np.bincount(traces.cell)
    each = f"{sizes.min():,} to " if sizes.min() < sizes.max() else ""
    text = (
        f"{format_count(traces.cells, 'cell')} of {each}{format_count(int(sizes.max()), 'frame')}"
    )
    text += f", {traces.frames:,} in all" if traces.cells > 1 else ""
    if sizes.max() == 1:
        return f"{text}."
    if (clock := trace_clock(traces)).one == "frame":
        return f"{text}. Time counts frames."
    return f"{text}, {format_number(clock.interval)} {clock.many} apart."


def format_range(low: float, high: float, suffix: str = "") -> str:
    """Return an interval, which may be open."""
    if math.isinf(high):
        return (
            f"at least {format_number(low)}{suffix}"
            if 0 < low < math.inf
            else "∞"
            if low
            else "unknown"
        )
    return f"{format_number(low)} to {format_number(high)}{suffix}"


def format_estimate(estimate: Estimate, suffix: str = "") -> str:
    """Return a value and its interval, or only a lower bound where there is no upper one."""
    value, low, high = estimate
    if math.isinf(high):
        return format_range(low, high, suffix)
    return f"{format_number(value)}{suffix} ({format_range(low, high)})"


def format_p_value(p: float, least: float = 0.001) -> str:
    """Return a p-value. `least` is as low as it is told, or as its test can go."""
    return f"p ≤ {least:g}" if p <= least else f"p = {p:.2g}"


def short_names(names: tuple[str, str], longest: int = 24) -> tuple[str, str]:
    """Return Cyan and Green for Math_RatioCyan and Math_RatioGreen. Short names stay.

    Each is one unchanged stretch of its name, with an ellipsis where that is still too long.
    """
    chosen = names
    if max(map(len, names)) > min(_MAX_WHOLE_NAME_LENGTH, longest):
        chosen = _distinct_parts(names) or names
    z, x = shorten_labels(chosen, longest)
    return z, x


def shorten_labels(labels: Sequence[str], longest: int) -> list[str]:
    """Cut off the ends of long labels, or their beginnings if only that keeps them distinct."""
    heads = [one if len(one) <= longest else f"{one[: longest - 1]}…" for one in labels]
    tails = [one if len(one) <= longest else f"…{one[1 - longest :]}" for one in labels]
    return next((own for own in (heads, tails) if len(set(own)) == len(own)), list(labels))


def _distinct_parts(names: tuple[str, str]) -> tuple[str, str] | None:
    """Leave out the words with which both names begin or end, if each keeps a letter."""
    words = [list(_WORD.finditer(name)) for name in names]
    first, second = ([word[0] for word in own] for own in words)
    leading = _common_length(first, second)
    trailing = _common_length(first[leading:][::-1], second[leading:][::-1])
    if leading + trailing >= min(len(first), len(second)):
        return None
    for start in range(leading, -1, -1):
        z, x = (
            _trim_brackets(
                name,
                own[start].start() if start else 0,
                own[-1 - trailing].end() if trailing else len(name),
            )
            for name, own in zip(names, words, strict=True)
        )
        if z != x and all(re.search(r"[^\W\d_]", own) for own in (z, x)):
            return z, x
    return None


def _common_length(first: list[str], second: list[str]) -> int:
    return sum(takewhile(bool, map(str.__eq__, first, second)))


def _trim_brackets(name: str, start: int, end: int) -> str:
    """Return a stretch of a name, with a bracket at its end closed or left out."""
    part = name[start:end]
    for opening, closing in ("()", "[]"):
        if part.count(opening) > part.count(closing) and name[end : end + 1] == closing:
            part += closing
        elif part.count(closing) > part.count(opening):
            part = part.removesuffix(closing)
    return part


def delay_clock(found: CorrelationCurve) -> Clock:
    """Return the clock of a curve, whose shortest delay is one frame."""
    return Clock(found.unit, float(found.delays[found.delays > 0][0]))


def sort_labels(labels: Iterable[str]) -> list[str]:
    """Sort labels with their numbers by value, and doses by their amount: 500 nM, then 2.5 µM."""

    def key(label: str) -> tuple[list[tuple[str, float]], str]:
        parts, start = [], 0
        for match in _AMOUNT.finditer(label):
            amount = float(match[1].replace(",", ".").replace("−", "-"))
            parts.append((label[start : match.start()].casefold(), amount * _PREFIXES[match[2]]))
            start = match.end()
        return [*parts, (label[start:].casefold(), -math.inf)], label

    return sorted(labels, key=key)


def format_selection(traces: Traces) -> str:
    """Return which stretch of time and which rows were chosen, and what is compared; or ""."""
    (low, high), unit = chosen_stretch(traces), "" if traces.unit == NO_UNIT else f" {traces.unit}"
    ends = [f"{word} {at:.10g}" for word, at in (("from", low), ("to", high)) if math.isfinite(at)]
    parts = [f"Times {' '.join(ends)}{unit}."] if ends else []
    for column, wanted in traces.plan.get("where", {}).items():
        values = wanted if isinstance(wanted, list | tuple | set) else [wanted]
        parts.append(f"Only rows with {column} = {' or '.join(map(str, values))}.")
    if traces.conditions:
        by = {None: "condition", "@sheet": "sheet"}.get(name := traces.plan.get("by"), f"“{name}”")
        parts.append(f"Compared by {by}.")
    return " ".join(parts)
