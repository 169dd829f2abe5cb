"""Names that differ only in their numbers, as cell_1 and cell_12, or the wells A1 and H12."""

import re
from collections import Counter
from collections.abc import Sequence

NUMBER = "#"
_NUMBER = re.compile(r"(?:(?<![^\W\d_])[A-Pt]=?)?-?\d+(?:[.,:]\d+)*")


def name_pattern(name: str) -> str:
    """Return a name with `NUMBER` in place of each number or well."""
    return _NUMBER.sub(NUMBER, name)


def follow_usual_pattern(names: Sequence[str]) -> list[bool]:
    """Tell which names are numbered as at least one other is."""
    patterns = list(map(name_pattern, names))
    counts = Counter(patterns)
    return [NUMBER in pattern and counts[pattern] > 1 for pattern in patterns]


def have_numbered_columns(names: Sequence[str]) -> bool:
    """Tell whether most columns are numbered in one way, as cells or times are."""
    counts = Counter(pattern for pattern in map(name_pattern, names) if NUMBER in pattern)
    return max(counts.values(), default=0) > max(len(names) / 2, 1)
