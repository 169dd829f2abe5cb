"""Numbers as people type them: `0.25`, `0,25`, `1e-3`, `1/4`, with stray spaces."""

import math
import re

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief

_DECIMAL = r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?"
# The page compiles this same pattern.
NUMBER_PATTERN = rf"^\s*({_DECIMAL})\s*(?:/\s*({_DECIMAL})\s*)?$"


def parse_number(field: str, text: str) -> float:
    """Return the finite number that `text` spells."""
    match = re.match(NUMBER_PATTERN, text.replace("−", "-"))
    if match:
        top, bottom = (float(part.replace(",", ".")) for part in match.groups("1"))
        if 0 < abs(bottom) < math.inf and math.isfinite(top / bottom):
            # A rate of exactly 0 changes the circuit, so never round to it in silence.
            if top / bottom == 0 and re.match(r"[^eE]*[1-9]", match[1]):
                raise InputError(field, f"{field} is too small for a float: {brief(text)}.")
            return top / bottom
    raise InputError(
        field, f"{field} must be a number such as 0.25, 1e-3 or 1/4, not {brief(text)}."
    )


def parse_numbers(field: str, text: str, count: int) -> list[float]:
    """Return `count` numbers separated by commas, semicolons or spaces, in brackets or not."""
    tight = re.sub(r"\s*/\s*", "/", text.strip().strip("()[]").strip())
    parts = tight.split(",")
    only_commas = len(parts) == count and not re.search(r";|[^,\s]\s+[^,\s]", tight)
    if not only_commas and re.search(r"[;\s]", tight):
        parts = re.split(r"\s*;\s*|,?\s+", tight)
    if len(parts) != count:
        raise InputError(field, f"{field} must be {count} numbers, not {brief(text)}.")
    return [parse_number(field, part) for part in parts]
