"""Numbers in a table, as people and their programs write them."""

import datetime
import math
import re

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
_CLOCK = re.compile(r"(-?)(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)")
_DATE = re.compile(r"\d{4}-\d\d-\d\d([ t]\d\d:\d\d.*)?")
_EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.UTC)
_MARKED = re.compile(r"[-+]?[\d.,]*[.,]\d+([eE][-+]?\d+)?")
# Either a whole number with a mark between its thousands, or one with three decimals.
_UNCLEAR = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
# East Asian keyboards type wide forms of digits and marks.
_TO_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x2212: ord("-")}


def narrowed(text: str) -> str:
    """Return a text with wide characters and the minus sign as their plain forms."""
    return text if text.isascii() else text.translate(_TO_ASCII)


def is_missing(text: str) -> bool:
    """Tell whether a cell is empty or says that its value is missing."""
    return bool(_MISSING.fullmatch(text.lower()))


def is_clock(text: str) -> bool:
    """Tell whether a cell holds hours, minutes and seconds with no date."""
    return bool(_CLOCK.fullmatch(text))


def number_in(text: str, decimal: str) -> float | None:
    """Return the number in a cell: NaN if it is missing, and None if it is some other text."""
    plain = narrowed(text).lower().strip().removeprefix("'")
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
        seconds = 3600 * float(clock[2]) + 60 * float(clock[3]) + float(clock[4].replace(",", "."))
        return -seconds if clock[1] else seconds
    if not _DATE.fullmatch(text.lower()):
        return None
    try:
        moment = datetime.datetime.fromisoformat(text.upper())
    except ValueError:
        return None
    return (moment.replace(tzinfo=moment.tzinfo or datetime.UTC) - _EPOCH).total_seconds()


def decimal_mark(texts: Texts, separator: str) -> str | None:
    """Return the mark that these rows put before decimals, or None if it may be either."""
    cells = texts.ravel().tolist()
    if mark := _evident_mark(cells):
        return mark
    # Beside 950, 1.020 may be a thousand and twenty, though not in a workbook or between commas.
    marks = ".," if separator in (";", "\t") else ","
    for column in texts.T.tolist():
        unclear = [text for text in column if _UNCLEAR.fullmatch(text) and text[-4] in marks]
        if unclear and any(re.fullmatch(r"[-+]?\d{3}", text) for text in column):
            return None
    if not any("," in text and _UNCLEAR.fullmatch(text) for text in cells):
        return "."
    return "," if separator == ";" else None


def _evident_mark(cells: list[str]) -> str | None:
    """Return the decimal mark of most of the numbers that can be read in only one way."""
    votes = {".": 0, ",": 0}
    for text in cells:
        if _MARKED.fullmatch(text) and not _UNCLEAR.fullmatch(text):
            mark = text[max(text.rfind("."), text.rfind(","))]
            # A mark that stands twice is between thousands.
            votes[mark if text.count(mark) == 1 else ".,".replace(mark, "")] += 1
    return max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None


def _settled_mark(cells: list[str], decimal: str | None) -> str:
    """Return the decimal mark of some columns, which need not be that of their whole table."""
    unclear = next(filter(_UNCLEAR.fullmatch, cells), None)
    if unclear is None:
        return decimal or "."
    if mark := _evident_mark(cells) or decimal:
        return mark
    name = "comma" if "," in unclear else "point"
    message = f"In {brief(unclear)} the {name} may mark decimals or thousands."
    raise InputError("decimal", f'{message} Give the decimal mark, "," or ".".')


def numbers_in(texts: Texts, decimal: str | None) -> tuple[Floats, Flags]:
    """Return the numbers of many cells, with NaN where there is none; and which hold other text."""
    if decimal == ".":
        try:
            numbers = np.where(texts == "", "nan", texts).astype(np.float64)
            if not (np.strings.find(texts, "_") >= 0).any():  # Python would read 1_2 as 12.
                return np.where(np.isfinite(numbers), numbers, np.nan), np.zeros(texts.shape, bool)
        except ValueError:
            pass
    cells = texts.ravel().tolist()
    distinct = list(dict.fromkeys(cells))
    mark = _settled_mark(distinct, decimal)
    known = {text: number_in(text, mark) for text in distinct}
    if "+" in known:
        known |= {"-": 0.0, "\N{MINUS SIGN}": 0.0}
    is_text = np.array([known[text] is None for text in cells], dtype=bool).reshape(texts.shape)
    return np.array([known[text] for text in cells], dtype=np.float64).reshape(texts.shape), is_text
