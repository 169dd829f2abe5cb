"""The units of time that a circuit file or the page may name. The mathematics needs none."""

from typing import NamedTuple

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief

NO_UNIT = "none"


class TimeUnit(NamedTuple):
    """A unit of time. Each is a multiple of all shorter ones, so a conversion rounds once."""

    milliseconds: int
    word: str
    abbreviations: tuple[str, ...]

    @property
    def spellings(self) -> tuple[str, ...]:
        """What people type for it, besides its symbol."""
        return (self.word, f"{self.word}s", *self.abbreviations)


# By symbol. A lone "m" is left out: it could mean minutes, milliseconds or months.
TIME_UNITS = {
    "ms": TimeUnit(1, "millisecond", ("msec",)),
    "s": TimeUnit(1000, "second", ("sec", "secs")),
    "min": TimeUnit(60_000, "minute", ("mins",)),
    "h": TimeUnit(3_600_000, "hour", ("hr", "hrs")),
    "d": TimeUnit(86_400_000, "day", ()),
}
SYMBOLS_BY_SPELLING = {
    spelling: symbol
    for symbol, unit in TIME_UNITS.items()
    for spelling in (symbol, *unit.spellings)
}


def parse_unit(value: object) -> str:
    """Return the symbol of the unit that `value` spells, in any letter case, or `NO_UNIT`."""
    word = value.strip().lower() if isinstance(value, str) else ""
    if word == NO_UNIT:
        return NO_UNIT
    if word not in SYMBOLS_BY_SPELLING:
        allowed = ", ".join([NO_UNIT, *TIME_UNITS])
        raise InputError("unit", f"unit must be one of {allowed}, not {brief(value)}.")
    return SYMBOLS_BY_SPELLING[word]
