"""Patterns of the column names that labs and their software use."""

import re
from collections import Counter
from collections.abc import Sequence

from infodyn.circuit.units import NO_UNIT, SYMBOLS_BY_SPELLING
from infodyn.tables.plan import (
    Name,
)

_NUMBERING = r"_?(id|n|no|nr|num|number|i|idx|index|label|name)?"
_UNIT = "|".join(SYMBOLS_BY_SPELLING)
_MAX_NAME_LENGTH = 100
# A channel in the name of a file or a sheet, as Imaris writes Intensity_Mean_Ch=1.
NUMBERED_CHANNEL = re.compile(r"(?<![a-z])ch(?:annel)?[ =_]?\d+", re.IGNORECASE)
# What ImageJ's Multi Measure writes for each region, as Mean1 or Mean(nucleus).
MEASURE = re.compile(
    r"(Area|Mean|StdDev|Mode|Min|Max|Median|IntDen|RawIntDen|XM?|YM?|Perim\.|B[XY]|Width|Height"
    r"|Major|Minor|Angle|Circ\.|AR|Round|Solidity|Skew|Kurt|%Area)(\d*|\(.*\))"
)

NUMBER = "#"
_NUMBER_OR_WELL = re.compile(r"(?:(?<![^\W\d_])[A-Pt]=?)?-?\d+(?:[.,:]\d+)*")


def _compile(*patterns: str) -> tuple[re.Pattern[str], ...]:
    return tuple(map(re.compile, patterns))


# Where there are several patterns, the likeliest is first.
CELL = _compile(
    rf"(track|trace|traj|trajectory|particle){_NUMBERING}|(\w+_)?track_?objects_label\w*",
    rf"(cell|nucleus|roi|molecule){_NUMBERING}",
    r"object_?(label|id)|id",
    r"\w+_(track|cell)_?id|track_?id_\w+",
)
TIME = _compile(
    rf"(elapsed_?)?time(_?stamp|_?point)?(_\w+)?|t(_(in_)?({_UNIT}))?|zeit(_\w+)?",
    r"(milli)?seconds?|secs?|minutes?|mins?|hours?|hrs?|days?",
)
FRAME = _compile(rf"frame{_NUMBERING}|slice")
# These may as well be a setting, a date of birth or a position, so their values must decide.
PERHAPS_TIME = _compile(
    r"\w+_t|(?!\w*life)\w*time\w*|elapsed\w*|date",
    rf"\w*frame\w*|cycle{_NUMBERING}|image{_NUMBERING}",
)
# The same number means another object in each image, so it names no cell.
NUMBERED_IN_EACH_IMAGE = _compile(r"(\w+_)?object_?number|label_?image_?id|parent_\w+")
# Cells are often numbered anew in each of these.
PLACE = _compile(
    r"(\w+_)?(well|site|position|pos|field|fov|movie|film|video|file|series|scene|plate|dish"
    rf"|chamber|experiment|exp|replicate|rep|embryo|animal|mouse|sample|run|group){_NUMBERING}",
    r"(\w+_)?(file|path)_?(name|location)\w*",
)
# CellProfiler's images are numbered on from one film to the next. Only these show where one ends.
IMAGE_NUMBER = _compile(rf"image{_NUMBERING}")
ABOUT_THE_FILM = _compile(r"metadata_\w+")
AGE_OF_TRACK = _compile(r"(\w+_)?track_?objects_lifetime\w*")
INDEX = _compile(r"|index|unnamed_0|column_1|row")
INSTRUMENT = _compile(
    r"(\w+_)?(temp|temperature|temperatur|humidity|co2|o2|flags?|counter|exposure)(_\w+)?"
    rf"|laser_?power\w*|cycle{_NUMBERING}|frame_?counter"
)
BACKGROUND = _compile(r"\w*back_?ground\w*|(\w+_)?(bg|bkg|blank)\d*(_\w+)?")
SUMMARY = _compile(
    r"(grand_)?totals?|sum|summe|mean|mittelwert|average|avg|median|min|max|count"
    r"|s_?d|std|st_?dev|s_?e_?m|err|(mean|average)_(of|all)(_\w+)?"
)
AVERAGE = _compile(r"mean|average|avg|median")
SHAPE = _compile(r"(\w+_)?(area|size|volume|radius|length|width|perimeter)(_\w+)?")
POSITION = _compile(r"(\w+_)?(x|y|z|xm|ym|centroid)(_\w+)?")
READING = _compile(
    r"\w*(intens|ratio|fluor|[gryc]fp|cherry|signal)\w*", r"\w*(mean|avg)\w*|value|reading"
)
CHANNEL = _compile(r"ch|channel(_\w+)?|reporter|variable|measure(ment)?|wavelength")
DEFAULT_CHANNELS = _compile(r"z|input", r"x|output")
# Words before a number that make it a cell's, or a time.
NUMBERED_CELL = _compile(r"(\w*(cell|roi|region|track|trace|well|nuc|mean)\w*|[a-pr])_?\d+")
NUMBERED_TIME = _compile(r"(t|tp|time|timepoint|frame)_?[\d_]+\w*")
NUMBERED_BY_DEFAULT = _compile(r"(v|x|var|col|column)_?\d+")


def normalize_words(name: str) -> str:
    """Normalize a name for the patterns: "Time (min)" becomes "time_min"."""
    # Some plate readers head the temperature with T° and the name of the channel.
    plain = name[:_MAX_NAME_LENGTH].lower().replace("t°", "temp ")
    return "_".join(re.findall(r"[^\W_]+", plain))


def is_named(name: str, *kinds: Sequence[re.Pattern[str]]) -> bool:
    """Return whether a name matches a pattern of any of `kinds`."""
    words = normalize_words(name)
    return any(pattern.fullmatch(words) for patterns in kinds for pattern in patterns)


def heading_unit(heading: str) -> str:
    """Return the unit of time that a heading names, as "Time (min)" or "t [mm:ss]" does."""
    if clock := re.search(r"\b(hh?:mm|mm?:ss)\b(?!:)", heading.lower()):
        return "h" if clock[0].startswith("h") else "min"
    words = re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower())
    units = {SYMBOLS_BY_SPELLING[word] for word in words if word in SYMBOLS_BY_SPELLING}
    return units.pop() if len(units) == 1 else NO_UNIT


def name_pattern(name: str) -> str:
    """Return a name with `NUMBER` in place of each number or well."""
    return _NUMBER_OR_WELL.sub(NUMBER, name)


def follow_usual_pattern(names: Sequence[str]) -> list[bool]:
    """Return which names are numbered as at least one other is."""
    patterns = list(map(name_pattern, names))
    counts = Counter(patterns)
    return [NUMBER in pattern and counts[pattern] > 1 for pattern in patterns]


def have_numbered_columns(names: Sequence[str]) -> bool:
    """Return whether most columns are numbered in one way, as cells or times are."""
    counts = Counter(pattern for pattern in map(name_pattern, names) if NUMBER in pattern)
    return max(counts.values(), default=0) > max(len(names) / 2, 1)


def fold_name(name: object) -> str:
    """Return a name as it is compared."""
    return " ".join(str(name).casefold().split())


def part_pattern(part: Name | None) -> re.Pattern[str]:
    """Return a regular expression for `part` as a whole word or number within a name."""
    text = str(part).strip()
    before = r"(?<!\d)" if text[:1].isdigit() else r"(?<![^\W\d_])"
    after = r"(?!\d)" if text[-1:].isdigit() else r"(?![^\W\d_])"
    return re.compile(before + re.escape(text) + after, re.IGNORECASE)
