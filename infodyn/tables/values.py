"""Parsing of numbers and times in table fields. pandas parses clocks, durations and dates."""

import math
import re
import warnings
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT, SYMBOLS_BY_SPELLING, TIME_UNITS
from infodyn.circuit.validation import brief
from infodyn.tables.plan import AmbiguityError, Answer
from infodyn.traces.data import Flags

_MISSING = re.compile(
    r"|n/?a|n\.[ad]\.|n/?d|<na>|nat|null|none|nil|missing|[-–—.?*]{1,3}|#[a-z/0!?]+"
    r"|[-+]?(nan|inf|infinity|∞)"
)
_WORDS = {
    **dict.fromkeys(("on", "true", "yes", "high", "active", "positive", "+", "wahr", "vrai"), 1.0),
    **dict.fromkeys(("off", "false", "no", "low", "inactive", "negative", "falsch", "faux"), 0.0),
}
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?")
_GROUPED = {
    decimal: re.compile(rf"[-+]?[1-9]\d{{0,2}}([{thousands}\s'’]\d{{3}})+(\{decimal}\d*)?%?")
    for decimal, thousands in (".,", ",.")
}
_MARKED = re.compile(r"[-+]?[\d.,]*[.,]\d+([eE][-+]?\d+)?")
# Either a whole number with a mark between its thousands, or one with three decimals.
AMBIGUOUS_NUMBER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
# East Asian keyboards type wide forms of digits and marks.
_TO_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x2212: ord("-")}
_MAX_NUMBER_LENGTH = 400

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
_TIME_FORMS = (_AMOUNT, _AMOUNTS, _CLOCK, _SHORT_CLOCK, _TWELVE_HOURS, _DATE)
_MAX_TIME_LENGTH = 60
_COMPACT_DATE_RANGE = 1990e10, 2100e10


def to_ascii_width(text: str) -> str:
    """Return a text with wide characters and the minus sign as their plain forms."""
    return text if text.isascii() else text.translate(_TO_ASCII)


def is_missing(text: str) -> bool:
    """Return whether a field is empty or says that its value is missing."""
    return bool(_MISSING.fullmatch(text.lower()))


def parse_field(text: str, decimal: str = ".") -> float | None:
    """Return the number in a field: NaN if it is missing, and None if it is some other text."""
    if len(text) > _MAX_NUMBER_LENGTH:
        return None
    plain, divisor = to_ascii_width(text).lower().strip().removeprefix("'"), 1
    if _GROUPED[decimal].fullmatch(plain):
        plain = re.sub(rf"[^-+\d%{decimal}]", "", plain)
    if plain.endswith("%"):
        plain, divisor = plain[:-1].rstrip(), 100
    if _PLAIN.fullmatch(pointed := plain.replace(",", ".")):
        number = float(pointed) / divisor
        return number if math.isfinite(number) else math.nan
    if divisor > 1:
        return None
    return math.nan if _MISSING.fullmatch(plain) else _WORDS.get(plain)


def unambiguous_decimal_mark(texts: Iterable[str]) -> str | None:
    """Return the decimal mark of most of the numbers that can be read in only one way."""
    votes = {".": 0, ",": 0}
    for text in texts:
        if (
            len(text) <= _MAX_NUMBER_LENGTH
            and _MARKED.fullmatch(text)
            and not AMBIGUOUS_NUMBER.fullmatch(text)
        ):
            mark = text[max(text.rfind("."), text.rfind(","))]
            # A mark that stands twice is between thousands.
            votes[mark if text.count(mark) == 1 else ".,".replace(mark, "")] += 1
    return max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None


def parse_number_column(texts: Sequence[str], decimal: str | None) -> tuple[Floats, Flags]:
    """Return the numbers of a column's texts, with NaN for none; and which are other text."""
    mark = _column_decimal_mark(texts, decimal)
    numbers = [parse_field(text, mark) for text in texts]
    if "+" in texts:
        numbers = [
            0.0 if to_ascii_width(text) == "-" else one
            for text, one in zip(texts, numbers, strict=True)
        ]
    is_text = np.array([number is None for number in numbers], dtype=bool)
    return np.array(numbers, dtype=np.float64), is_text


def _column_decimal_mark(texts: Sequence[str], decimal: str | None) -> str:
    # A column that was pasted in may show another mark than the rest of its table.
    unclear = next(filter(AMBIGUOUS_NUMBER.fullmatch, texts), None)
    if unclear is None:
        return decimal or "."
    if mark := unambiguous_decimal_mark(texts) or decimal:
        return mark
    name = "comma" if "," in unclear else "point"
    answers = [
        Answer(f"{brief(unclear)} is {parse_field(unclear, mark):g}", {"decimal": mark})
        for mark in ".,"
    ]
    cause = f"In {brief(unclear)} the {name} may mark decimals or thousands."
    raise AmbiguityError("decimal", cause, answers)


class Times(NamedTuple):
    """A column parsed as times.

    `unit` is the one that the texts themselves show. `is_text` marks what is no time.
    """

    values: Floats
    is_text: Flags
    unit: str = NO_UNIT
    is_time_of_day: bool = False


def is_written_time(text: str) -> bool:
    """Return whether a field holds a time that is more than a number."""
    plain = _normalize_time_text(text)
    return len(plain) <= _MAX_TIME_LENGTH and any(form.fullmatch(plain) for form in _TIME_FORMS)


def parse_time_column(
    texts: Sequence[str], decimal: str | None, unit: str, day_first: bool | None
) -> Times:
    """Read a column's distinct texts. `unit`, if known, tells hours from minutes in 1:30."""
    numbers, is_text = parse_number_column(texts, decimal)
    places = [at for at in np.flatnonzero(is_text).tolist() if is_written_time(texts[at])]
    is_bare = ~np.isnan(numbers) & (numbers != 0)
    if len(places) <= is_bare.sum():
        return Times(numbers, is_text)
    written = [_normalize_time_text(texts[at]) for at in places]
    # Among written times, a bare number other than 0 has no unit that could be known.
    numbers[is_bare] = np.nan
    numbers[places], own_unit = _parse_written_times(written, decimal, unit, day_first)
    is_clock = _CLOCK.fullmatch(written[0]) or _TWELVE_HOURS.fullmatch(written[0])
    is_time_of_day = bool(
        (is_clock or _SHORT_CLOCK.fullmatch(written[0])) and not (numbers >= DAY).any()
    )
    return Times(numbers, (is_text | is_bare) & np.isnan(numbers), own_unit, is_time_of_day)


def _normalize_time_text(text: str) -> str:
    return " ".join(to_ascii_width(text).lower().removeprefix("'").split())


def _parse_written_times(
    texts: list[str], decimal: str | None, unit: str, day_first: bool | None
) -> tuple[Floats, str]:
    amounts = [match for text in texts if (match := _AMOUNT.fullmatch(text))]
    units = {SYMBOLS_BY_SPELLING[amount[2]] for amount in amounts}
    if len(amounts) == len(texts) and len(units) == 1:
        return np.array([parse_field(amount[1], decimal or ".") for amount in amounts]), units.pop()
    if all(map(_SHORT_CLOCK.fullmatch, texts)):
        return _parse_short_clocks(texts, unit)
    dates = [bool(_DATE.fullmatch(text)) for text in texts]
    if sum(dates) > len(texts) / 2:
        dated = [text if is_date else "" for text, is_date in zip(texts, dates, strict=True)]
        return _parse_dates(dated, day_first), "s"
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


def _parse_short_clocks(texts: list[str], unit: str) -> tuple[Floats, str]:
    if unit not in ("h", "min", "s"):
        if not any("." in text or "," in text for text in texts):
            answers = [
                Answer("it is minutes and seconds", {"unit": "min"}),
                Answer("it is hours and minutes", {"unit": "h"}),
            ]
            cause = f"A time such as {brief(texts[-1])} can be read in two ways."
            raise AmbiguityError("unit", cause, answers)
        unit = "s"
    sixtieths = pd.to_timedelta([_as_pandas_duration(text) for text in texts]).total_seconds()
    return np.array(sixtieths) / (1 if unit == "s" else 60), unit


def _parse_dates(texts: list[str], day_first: bool | None) -> Floats:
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
    raise AmbiguityError(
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


def parse_compact_dates(numbers: Floats) -> Floats | None:
    """Return the seconds of numbers such as 20260304093000, or None if they are other numbers."""
    if (
        not _COMPACT_DATE_RANGE[0]
        < np.fmin.reduce(numbers)
        <= np.fmax.reduce(numbers)
        < _COMPACT_DATE_RANGE[1]
    ):
        return None
    texts = [f"{number:.0f}" for number in numbers.tolist()]
    moments = pd.to_datetime(texts, format="%Y%m%d%H%M%S", errors="coerce")
    seconds = np.array((moments - pd.Timestamp(0)).total_seconds())
    return seconds if np.array_equal(np.isnan(seconds), np.isnan(numbers)) else None


def convert_times(values: Floats, unit: str | None, wanted: str | None) -> Floats:
    """Convert times to another unit. If either unit is unknown, they stay as they are."""
    if unit is None or wanted is None or unit == wanted or NO_UNIT in (unit, wanted):
        return values
    return values * TIME_UNITS[unit].milliseconds / TIME_UNITS[wanted].milliseconds
