"""Times in a table: numbers, clocks, durations and dates. pandas parses the last three."""

import re
import warnings
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT, SYMBOLS_BY_SPELLING, TIME_UNITS
from infodyn.circuit.validation import brief
from infodyn.traces.data import Flags
from infodyn.traces.reading.questions import Answer, Question
from infodyn.traces.reading.values.numbers import narrowed, number_in, numbers_in

DAY = 86_400

_UNIT = "|".join(sorted(SYMBOLS_BY_SPELLING, key=len, reverse=True))
_AMOUNT = re.compile(rf"([-+]?\d+(?:[.,]\d+)?) ?({_UNIT})\.?")
# As 1h 30min, 1h30m or the ISO form PT90M.
_AMOUNTS = re.compile(rf"(\d+(\.\d+)? ?({_UNIT}|m),? ?){{2,4}}|p(\d+d)?t[\d.hms]+")
# As 1:30:00; and with days before it, as Python, pandas, .NET, Slurm and plate readers write them.
_CLOCK = re.compile(r"(-?)(?:(\d+)(?: ?d(?:ays?)?,? ?\+?|[.:-]))?(\d+:[0-5]?\d:[0-5]?\d([.,]\d+)?)")
_SHORT_CLOCK = re.compile(r"(-?)(\d+):([0-5]\d([.,]\d+)?)")
_TWELVE_HOURS = re.compile(r"\d\d?:\d\d(:\d\d(\.\d+)?)? ?[ap]m")
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_YEAR_LAST = re.compile(r"(\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d(?= ))")
_DATE = re.compile(
    rf"(\d{{4}}([/.-])\d\d?\2\d\d?|\d\d?[/.-]\d\d?[/.-](\d{{4}}|\d\d(?= ))"
    rf"|([a-z]{{3,9}},? )?(\d\d?[ -]{_MONTH}[ -]\d\d(\d\d)?|{_MONTH} +\d\d?(, \d{{4}}|(?= \d\d:))))"
    r"(,?[ t]\d\d?:\d\d.*)?"
)
_FORMS = (_AMOUNT, _AMOUNTS, _CLOCK, _SHORT_CLOCK, _TWELVE_HOURS, _DATE)
_MAX_TIME_LENGTH = 60
_COMPACT_DATES = 1990e10, 2100e10


class Times(NamedTuple):
    """`unit` is the one that the texts themselves show. `is_text` marks what is no time."""

    values: Floats
    is_text: Flags
    unit: str = NO_UNIT
    is_time_of_day: bool = False


def is_written_time(text: str) -> bool:
    """Tell whether a field holds a time that is more than a number."""
    plain = _plain(text)
    return len(plain) <= _MAX_TIME_LENGTH and any(form.fullmatch(plain) for form in _FORMS)


def times_in(texts: Sequence[str], decimal: str | None, unit: str, day_first: bool | None) -> Times:
    """Read a column's distinct texts. `unit`, if known, tells hours from minutes in 1:30."""
    numbers, is_text = numbers_in(texts, decimal)
    places = [at for at in np.flatnonzero(is_text).tolist() if is_written_time(texts[at])]
    is_bare = ~np.isnan(numbers) & (numbers != 0)
    if len(places) <= is_bare.sum():
        return Times(numbers, is_text)
    written = [_plain(texts[at]) for at in places]
    # Among written times, a bare number other than 0 has no unit that could be known.
    numbers[is_bare] = np.nan
    numbers[places], own_unit = _written_times(written, decimal, unit, day_first)
    is_clock = _CLOCK.fullmatch(written[0]) or _TWELVE_HOURS.fullmatch(written[0])
    is_time_of_day = bool(
        (is_clock or _SHORT_CLOCK.fullmatch(written[0])) and not (numbers >= DAY).any()
    )
    return Times(numbers, (is_text | is_bare) & np.isnan(numbers), own_unit, is_time_of_day)


def _plain(text: str) -> str:
    return " ".join(narrowed(text).lower().removeprefix("'").split())


def _written_times(
    texts: list[str], decimal: str | None, unit: str, day_first: bool | None
) -> tuple[Floats, str]:
    amounts = [match for text in texts if (match := _AMOUNT.fullmatch(text))]
    units = {SYMBOLS_BY_SPELLING[amount[2]] for amount in amounts}
    if len(amounts) == len(texts) and len(units) == 1:
        return np.array([number_in(amount[1], decimal or ".") for amount in amounts]), units.pop()
    if all(map(_SHORT_CLOCK.fullmatch, texts)):
        return _short_clocks(texts, unit)
    dates = [bool(_DATE.fullmatch(text)) for text in texts]
    if sum(dates) > len(texts) / 2:
        dated = [text if is_date else "" for text, is_date in zip(texts, dates, strict=True)]
        return _dates(dated, day_first), "s"
    if all(map(_TWELVE_HOURS.fullmatch, texts)):
        return _seconds_since_1970([f"1970-01-01 {text}" for text in texts], False), "s"
    durations = pd.to_timedelta([_as_pandas_duration(text) for text in texts], errors="coerce")
    return np.array(durations.total_seconds()), "s"


def _as_pandas_duration(text: str) -> str:
    if clock := _CLOCK.fullmatch(text):
        days = f"{clock[2]} days {'+' if clock[1] else ''}" if clock[2] else ""
        return f"{clock[1]}{days}{clock[3]}".replace(",", ".")
    if clock := _SHORT_CLOCK.fullmatch(text):
        # Beside 1:00:00, 59:00 counts minutes.
        return f"{clock[1]}{clock[2]}min {clock[3]}s".replace(",", ".")
    if text.startswith("p"):  # pandas takes at most two digits in each part of the ISO form.
        text = text.removeprefix("p").replace("t", "")
    symbols = re.sub(r"[a-z]+", lambda word: SYMBOLS_BY_SPELLING.get(word[0], word[0]), text)
    return re.sub(r"(?<=\d),(?=\d)", ".", symbols).replace("d", "D").removesuffix(".")


def _short_clocks(texts: list[str], unit: str) -> tuple[Floats, str]:
    if unit not in ("h", "min", "s"):
        if not any("." in text or "," in text for text in texts):
            answers = [
                Answer("it is minutes and seconds", {"unit": "min"}),
                Answer("it is hours and minutes", {"unit": "h"}),
            ]
            cause = f"A time such as {brief(texts[-1])} can be read in two ways."
            raise Question("unit", cause, answers)
        unit = "s"
    sixtieths = pd.to_timedelta([_as_pandas_duration(text) for text in texts]).total_seconds()
    return np.array(sixtieths) / (1 if unit == "s" else 60), unit


def _dates(texts: list[str], day_first: bool | None) -> Floats:
    dates = [match for text in texts if (match := _YEAR_LAST.match(text))]
    if not dates:
        return _seconds_since_1970(texts, False)
    if day_first is None and (dates[0][2] == "." or any(int(date[1]) > 12 for date in dates)):
        day_first = True
    if day_first is None and any(int(date[3]) > 12 for date in dates):
        day_first = False
    if day_first is not None:
        return _seconds_since_1970(texts, day_first)
    # If one order runs on through the night, the other has a gap of a month there.
    for is_day_first in (True, False):
        seconds = _seconds_since_1970(texts, is_day_first)
        if np.diff(np.unique(seconds[~np.isnan(seconds)])).max(initial=0) < DAY:
            return seconds
    answers = [
        Answer("the day comes first", {"day_first": True}),
        Answer("the month comes first", {"day_first": False}),
    ]
    raise Question(
        "day_first", f"A date such as {brief(dates[-1][0])} can be read in two ways.", answers
    )


def _seconds_since_1970(texts: list[str], day_first: bool) -> Floats:
    upper = pd.Series([text.upper() for text in texts])
    moments = pd.to_datetime(upper, format="ISO8601", utc=True, errors="coerce")
    if moments.isna().any():
        with warnings.catch_warnings(action="ignore"):  # It warns of zones that it does not know.
            moments = pd.to_datetime(
                upper, format="mixed", dayfirst=day_first, utc=True, errors="coerce"
            )
    return np.array((moments - pd.Timestamp(0, tz="UTC")).dt.total_seconds())


def compact_dates(numbers: Floats) -> Floats | None:
    """Return the seconds of numbers such as 20260304093000, or None if they are other numbers."""
    if (
        not _COMPACT_DATES[0]
        < np.fmin.reduce(numbers)
        <= np.fmax.reduce(numbers)
        < _COMPACT_DATES[1]
    ):
        return None
    texts = [f"{number:.0f}" for number in numbers.tolist()]
    moments = pd.to_datetime(texts, format="%Y%m%d%H%M%S", errors="coerce")
    seconds = np.array((moments - pd.Timestamp(0)).total_seconds())
    return seconds if np.array_equal(np.isnan(seconds), np.isnan(numbers)) else None


def converted(values: Floats, unit: str, wanted: str) -> Floats:
    """Return times in another unit."""
    if unit == wanted:
        return values
    return values * TIME_UNITS[unit].milliseconds / TIME_UNITS[wanted].milliseconds
