"""The separator and the decimal mark of a text."""

import re

from infodyn.traces.reading.opening.sheet import Row
from infodyn.traces.reading.opening.text import fields_of_line
from infodyn.traces.reading.plan import SEPARATORS
from infodyn.traces.reading.values.numbers import UNCLEAR, evident_mark

_NUMBER = re.compile(r"[-+−]?(\d{1,3}([.,]\d{3})+([.,]\d+)?|\d+([.,]\d+|\.)?|\.\d+)([eE][-+]?\d+)?")
_SAMPLE_CHARACTERS, _SAMPLE_COLUMNS = 2000, 200


def separator_of(lines: list[str]) -> str:
    """Return the separator that leaves most digits in whole numbers. The rarer wins a tie."""
    starts = [line[:_SAMPLE_CHARACTERS] for line in lines]
    return max(SEPARATORS, key=lambda separator: _rating(starts, separator))


def _rating(lines: list[str], separator: str) -> tuple[int, int]:
    if separator == "space":  # Else it would gain from the space in "cell 12" or "5 min".
        rows = [line.split(" ") for line in map(str.strip, lines)]
    else:
        rows = [fields_of_line(line, separator) for line in lines]
    split = [row for row in rows if len(row) > 1]
    numbers = (text for row in split for text in row if _NUMBER.fullmatch(text))
    return sum(sum(map(str.isdigit, text)) for text in numbers), len(split)


def decimal_mark_of(rows: list[Row], separator: str | None) -> str | None:
    """Return the mark that these rows put before decimals, or None if it may be either."""
    if mark := evident_mark(text for row in rows for text in row[:_SAMPLE_COLUMNS]):
        return mark
    # 1.020 may be a thousand and twenty, though not in a workbook or between commas.
    marks = ".," if separator in (";", "tab") else ","
    commas: list[str] = []
    for at in range(min(max(map(len, rows), default=0), _SAMPLE_COLUMNS)):
        column = [row[at] for row in rows if at < len(row)]
        unclear = [text for text in column if UNCLEAR.fullmatch(text) and text[-4] in marks]
        with_comma = [text for text in unclear if text[-4] == ","]
        # Thousands would stand beside smaller whole numbers.
        whole = r"[-+]?[1-9]\d{0,2}" if with_comma else r"[-+]?\d{3}"
        if unclear and any(re.fullmatch(whole, text) for text in column):
            return None
        commas += with_comma
    if not commas:
        return "."
    # Semicolons are used where commas mark decimals. But a round 1,000 is no evidence of that.
    return "," if separator == ";" and not all(text.endswith("00") for text in commas) else None
