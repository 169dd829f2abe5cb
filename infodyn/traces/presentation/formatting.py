"""Formatting of numbers, times, intervals and channel names for display."""

import math
import re
from typing import NamedTuple

import numpy as np

from infodyn.circuit.units import NO_UNIT
from infodyn.traces.data import Traces, format_count, frame_interval
from infodyn.traces.results import CorrelationCurve, Estimate

# A longer name is cut down to what tells it from the other channel's.
_MAX_WHOLE_NAME_LENGTH = 10
_WORD = re.compile(r"[A-Z]?[^\W_A-Z]+|[A-Z\d]+(?![^\W_A-Z\d])")
_NUMBERED_WORD = re.compile(r"[^\W\d_]+[\W_]?\d+")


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
    """Return Cyan and Green for Math_RatioCyan and Math_RatioGreen. Short names stay."""
    chosen = names
    if max(map(len, names)) > min(_MAX_WHOLE_NAME_LENGTH, longest):
        chosen = _distinct_words(names, _WORD) or _distinct_words(names, _NUMBERED_WORD) or names
    z, x = (name if len(name) <= longest else f"{name[: longest - 1]}…" for name in chosen)
    return (z, x) if z != x else (f"…{chosen[0][1 - longest :]}", f"…{chosen[1][1 - longest :]}")


def _distinct_words(names: tuple[str, str], word: re.Pattern[str]) -> tuple[str, str] | None:
    """Return the words that only one name has, unless those of either have no letter."""
    first, second = map(word.findall, names)
    z, x = (
        " ".join(one for one in ours if one not in theirs)
        for ours, theirs in ((first, second), (second, first))
    )
    return (z, x) if all(re.search(r"[^\W\d]", own) for own in (z, x)) else None


def delay_clock(found: CorrelationCurve) -> Clock:
    """Return the clock of a curve, whose shortest delay is one frame."""
    return Clock(found.unit, float(found.delays[found.delays > 0][0]))
