"""Numbers in a table, as people and their programs write them."""

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.circuit.validation import brief
from infodyn.traces.data import Flags
from infodyn.traces.reading.questions import Answer, Question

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
UNCLEAR = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
# East Asian keyboards type wide forms of digits and marks.
_TO_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x2212: ord("-")}
_MAX_NUMBER_LENGTH = 400


def narrowed(text: str) -> str:
    """Return a text with wide characters and the minus sign as their plain forms."""
    return text if text.isascii() else text.translate(_TO_ASCII)


def is_missing(text: str) -> bool:
    """Tell whether a field is empty or says that its value is missing."""
    return bool(_MISSING.fullmatch(text.lower()))


def number_in(text: str, decimal: str = ".") -> float | None:
    """Return the number in a field: NaN if it is missing, and None if it is some other text."""
    if len(text) > _MAX_NUMBER_LENGTH:
        return None
    plain, divisor = narrowed(text).lower().strip().removeprefix("'"), 1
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


def evident_mark(texts: Iterable[str]) -> str | None:
    """Return the decimal mark of most of the numbers that can be read in only one way."""
    votes = {".": 0, ",": 0}
    for text in texts:
        if (
            len(text) <= _MAX_NUMBER_LENGTH
            and _MARKED.fullmatch(text)
            and not UNCLEAR.fullmatch(text)
        ):
            mark = text[max(text.rfind("."), text.rfind(","))]
            # A mark that stands twice is between thousands.
            votes[mark if text.count(mark) == 1 else ".,".replace(mark, "")] += 1
    return max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None


def numbers_in(texts: Sequence[str], decimal: str | None) -> tuple[Floats, Flags]:
    """Return the numbers of a column's texts, with NaN for none; and which are other text."""
    mark = _mark_of_column(texts, decimal)
    numbers = [number_in(text, mark) for text in texts]
    if "+" in texts:
        numbers = [
            0.0 if narrowed(text) == "-" else one for text, one in zip(texts, numbers, strict=True)
        ]
    is_text = np.array([number is None for number in numbers], dtype=bool)
    return np.array(numbers, dtype=np.float64), is_text


def _mark_of_column(texts: Sequence[str], decimal: str | None) -> str:
    """A column that was pasted in may show another mark than the rest of its table."""
    unclear = next(filter(UNCLEAR.fullmatch, texts), None)
    if unclear is None:
        return decimal or "."
    if mark := evident_mark(texts) or decimal:
        return mark
    name = "comma" if "," in unclear else "point"
    answers = [
        Answer(f"{brief(unclear)} is {number_in(unclear, mark):g}", {"decimal": mark})
        for mark in ".,"
    ]
    cause = f"In {brief(unclear)} the {name} may mark decimals or thousands."
    raise Question("decimal", cause, answers)
