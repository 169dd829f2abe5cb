"""Numbers as people type them: `0.25`, `0,25`, `1e-3`, `1/4`, with stray spaces, in any digits.

`assets/js/state/fields.mjs` does the same for the page; `tests/support/typed_text.json` holds both
to it.
"""

import math
import re

from infodyn.circuit.errors import InputError
from infodyn.circuit.rates import RATE_RANGE
from infodyn.circuit.units import SYMBOLS_BY_SPELLING
from infodyn.circuit.validation import as_number, brief

_DECIMAL = r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?"
# The page compiles these same two patterns.
NUMBER_PATTERN = rf"^\s*({_DECIMAL})\s*(?:/\s*({_DECIMAL})\s*)?$"

# As 3,600, which is 3.6 to some and 3600 to others.
THOUSANDS_PATTERN = r"^\s*\+?([1-9]\d{0,2}),(\d{3})\s*$"

# East Asian keyboards type a wide copy of ASCII, which starts this far up in Unicode.
_WIDE_OFFSET = 0xFEE0
_TO_ASCII = {
    **{code + _WIDE_OFFSET: chr(code) for code in range(ord("!"), ord("~") + 1)},
    ord("\N{MINUS SIGN}"): "-",
    ord("\N{BYTE ORDER MARK}"): " ",
}


def parse_number(field: str, text: str) -> float:
    """Return the finite number that `text` spells."""
    plain = _in_ascii(text)
    if match := re.match(NUMBER_PATTERN, plain):
        top, bottom = (float(part.replace(",", ".")) for part in match.groups("1"))
        if bottom != 0 and math.isfinite(top / bottom):
            # A rate of exactly 0 changes the circuit, so never round to it in silence.
            if top / bottom == 0 and re.match(r"[^eE]*[1-9]", match[1]):
                raise InputError(field, f"{field} is too small for a float: {brief(text)}.")
            return top / bottom
    message = f"{field} must be a number such as 0.25, 1e-3 or 1/4, not {brief(text)}."
    if plain.lower().lstrip("0123456789.,e+-/ ").strip() in SYMBOLS_BY_SPELLING:
        message += " Leave the unit out, and give all rates and times in the same one."
    raise InputError(field, message)


def parse_rate(field: str, text: str) -> float:
    """Return the rate that `text` spells, unless its comma may mark decimals or thousands."""
    rate = as_number(field, parse_number(field, text), *RATE_RANGE)
    # Stored lessons and scripts may spell the rate 1 as 1,000.
    if rate > 1 and (match := re.match(THOUSANDS_PATTERN, _in_ascii(text))):
        either = f"{match[1]}{match[2]} or {match[1]}.{match[2]}"
        raise InputError(field, f"{field} is unclear as {brief(text)}; write {either}.")
    return rate


def parse_numbers(field: str, text: str, count: int) -> list[float]:
    """Return `count` numbers separated by commas, semicolons or spaces, in brackets or not."""
    tight = re.sub(r"\s*/\s*", "/", _in_ascii(text).strip("()[] "))
    parts = tight.split(",")
    if len(parts) != count or re.search(r";|[^,\s]\s+[^,\s]", tight):
        parts = re.split(r"\s*;\s*|,?\s+", tight)
    if len(parts) != count:
        raise InputError(field, f"{field} must be {count} numbers, not {brief(text)}.")
    return [parse_number(field, part) for part in parts]


def _in_ascii(text: str) -> str:
    """Return `text` with plain digits, signs and spaces."""
    narrow = re.sub(r"\s", " ", text.translate(_TO_ASCII))
    return re.sub(r"\d", lambda digit: str(int(digit[0])), narrow)
