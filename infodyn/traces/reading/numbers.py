"""Numbers in a table, as people and their programs write them."""

import datetime
import math
import re
from collections.abc import Iterable

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.circuit.validation import brief
from infodyn.traces.data import Flags
from infodyn.traces.reading.grids import Texts

_MISSING = re.compile(
    r"|n/?a|n\.[ad]\.|n/?d|<na>|nat|null|none|nil|missing|[-–—.?*]{1,3}|#[a-z/0!?]+"
    r"|[-+]?(nan|inf|infinity|∞)"
)
_WORDS = {
    **dict.fromkeys(("on", "true", "yes", "high", "active", "positive", "+", "wahr", "vrai"), 1.0),
    **dict.fromkeys(("off", "false", "no", "low", "inactive", "negative", "falsch", "faux"), 0.0),
}
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?")
_CLOCK = re.compile(r"(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)")
_DATE = re.compile(r"\d{4}-\d\d-\d\d([ t]\d\d:\d\d.*)?")
_EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.UTC)
# Either a whole number with a mark between its thousands, or one with three decimals.
_UNCLEAR = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


def number_in(text: str, decimal: str) -> float | None:
    """Return the number in a cell: NaN if it is missing, and None if it is some other text."""
    plain = text.lower().replace("\N{MINUS SIGN}", "-").strip().removeprefix("'")
    if _MISSING.fullmatch(plain):
        return math.nan
    if plain in _WORDS:
        return _WORDS[plain]
    thousands = "." if decimal == "," else ","
    if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}([{thousands}\s'’]\d{{3}})+(\{decimal}\d*)?%?", plain):
        plain = re.sub(rf"[{thousands}\s'’]", "", plain)
    plain, divisor = plain.replace(",", "."), 1
    if plain.endswith("%"):
        plain, divisor = plain[:-1].rstrip(), 100
    if not _PLAIN.fullmatch(plain):
        return seconds_in(plain)
    number = float(plain) / divisor
    return number if math.isfinite(number) else math.nan


def seconds_in(text: str) -> float | None:
    """Return the seconds in a time such as 1:30:00 or 2024-05-01 09:30:00, or None."""
    if clock := _CLOCK.fullmatch(text):
        return 3600 * float(clock[1]) + 60 * float(clock[2]) + float(clock[3].replace(",", "."))
    if not _DATE.fullmatch(text.lower()):
        return None
    try:
        moment = datetime.datetime.fromisoformat(text.upper())
    except ValueError:
        return None
    return (moment.replace(tzinfo=moment.tzinfo or datetime.UTC) - _EPOCH).total_seconds()


def decimal_mark(texts: Iterable[str], separator: str) -> str | None:
    """Return the mark that these cells put before decimals, or None if it may be either."""
    votes, unclear = {".": 0, ",": 0}, set()
    for text in texts:
        if re.fullmatch(r"[-+]?[\d.,]*[.,]\d+([eE][-+]?\d+)?", text):
            mark = text[max(text.rfind("."), text.rfind(","))]
            if _UNCLEAR.fullmatch(text):
                unclear.add(mark)
            else:
                # A mark that stands twice is between thousands.
                votes[mark if text.count(mark) == 1 else ".,".replace(mark, "")] += 1
    if any(votes.values()):
        return max(votes, key=lambda mark: votes[mark])
    if "," not in unclear:
        return "."
    return "," if separator == ";" else None


def numbers_in(texts: Texts, decimal: str | None) -> tuple[Floats, Flags]:
    """Return the numbers of many cells, with NaN where there is none; and which hold other text."""
    if decimal != ",":
        try:
            numbers = np.where(texts == "", "nan", texts).astype(np.float64)
            if not (np.strings.find(texts, "_") >= 0).any():  # Python would read 1_2 as 12.
                return np.where(np.isfinite(numbers), numbers, np.nan), np.zeros(texts.shape, bool)
        except ValueError:
            pass
    cells = texts.ravel().tolist()
    known = {text: number_in(text, decimal or ".") for text in dict.fromkeys(cells)}
    if "+" in known:
        known |= {"-": 0.0, "\N{MINUS SIGN}": 0.0}
    for text in known:
        if decimal is None and "," in text and _UNCLEAR.fullmatch(text):
            raise InputError(
                "decimal",
                f"In {brief(text)} the comma may mark decimals or thousands. "
                'Give the decimal mark, "," or ".".',
            )
    is_text = np.array([known[text] is None for text in cells], dtype=bool).reshape(texts.shape)
    return np.array([known[text] for text in cells], dtype=np.float64).reshape(texts.shape), is_text
