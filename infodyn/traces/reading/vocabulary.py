"""What labs and their programs call things. A name is matched by its words, in lower case."""

import re
from collections.abc import Sequence

from infodyn.circuit.units import NO_UNIT, SYMBOLS_BY_SPELLING

_NUMBERING = r"_?(id|n|no|nr|num|number|i|idx|index|label|name)?"
_UNIT = "|".join(SYMBOLS_BY_SPELLING)
_MAX_NAME_LENGTH = 100


def _patterns(*patterns: str) -> tuple[re.Pattern[str], ...]:
    return tuple(map(re.compile, patterns))


# Where there are several patterns, the likeliest is first.
CELL = _patterns(
    rf"(track|trace|traj|trajectory|particle){_NUMBERING}|(\w+_)?track_?objects_label\w*",
    rf"(cell|nucleus|roi|molecule){_NUMBERING}",
    r"object_?(label|id)|id",
    r"\w+_(track|cell)_?id|track_?id_\w+",
)
TIME = _patterns(
    rf"(elapsed_?)?time(_?stamp|_?point)?(_\w+)?|t(_(in_)?({_UNIT}))?|zeit(_\w+)?",
    r"(milli)?seconds?|secs?|minutes?|mins?|hours?|hrs?|days?",
)
FRAME = _patterns(rf"frame{_NUMBERING}|slice")
# These may as well be a setting, a date of birth or a position, so their values must decide.
PERHAPS_TIME = _patterns(
    r"\w+_t|(?!\w*life)\w*time\w*|elapsed\w*|date",
    rf"\w*frame\w*|cycle{_NUMBERING}|image{_NUMBERING}",
)
# The same number means another object in each image, so it names no cell.
NUMBERED_IN_EACH_IMAGE = _patterns(r"(\w+_)?object_?number|label_?image_?id|parent_\w+")
# Cells are often numbered anew in each of these.
PLACE = _patterns(
    r"(\w+_)?(well|site|position|pos|field|fov|movie|film|video|file|series|scene|plate|dish"
    rf"|chamber|experiment|exp|replicate|rep|embryo|animal|mouse|sample|run|group){_NUMBERING}",
    r"(\w+_)?(file|path)_?(name|location)\w*",
)
# CellProfiler's images are numbered on from one film to the next. Only these show where one ends.
IMAGE_NUMBER = _patterns(rf"image{_NUMBERING}")
ABOUT_THE_FILM = _patterns(r"metadata_\w+")
AGE_OF_TRACK = _patterns(r"(\w+_)?track_?objects_lifetime\w*")
INDEX = _patterns(r"|index|unnamed_0|column_1|row")
INSTRUMENT = _patterns(
    r"(\w+_)?(temp|temperature|temperatur|humidity|co2|o2|flags?|counter|exposure)(_\w+)?"
    rf"|laser_?power\w*|cycle{_NUMBERING}|frame_?counter"
)
BACKGROUND = _patterns(r"\w*back_?ground\w*|(\w+_)?(bg|bkg|blank)\d*(_\w+)?")
SUMMARY = _patterns(
    r"(grand_)?totals?|sum|summe|mean|mittelwert|average|avg|median|min|max|count"
    r"|s_?d|std|st_?dev|s_?e_?m|err|(mean|average)_(of|all)(_\w+)?"
)
AVERAGE = _patterns(r"mean|average|avg|median")
SHAPE = _patterns(r"(\w+_)?(area|size|volume|radius|length|width|perimeter)(_\w+)?")
POSITION = _patterns(r"(\w+_)?(x|y|z|xm|ym|centroid)(_\w+)?")
READING = _patterns(
    r"\w*(intens|ratio|fluor|[gryc]fp|cherry|signal)\w*", r"\w*(mean|avg)\w*|value|reading"
)
CHANNEL = _patterns(r"ch|channel(_\w+)?|reporter|variable|measure(ment)?|wavelength")
# A channel in the name of a file or a sheet, as Imaris writes Intensity_Mean_Ch=1.
NUMBERED_CHANNEL = re.compile(r"(?<![a-z])ch(?:annel)?[ =_]?\d+", re.IGNORECASE)
DEFAULT_CHANNELS = _patterns(r"z|input", r"x|output")
# What ImageJ's Multi Measure writes for each region, as Mean1 or Mean(nucleus).
MEASURE = re.compile(
    r"(Area|Mean|StdDev|Mode|Min|Max|Median|IntDen|RawIntDen|XM?|YM?|Perim\.|B[XY]|Width|Height"
    r"|Major|Minor|Angle|Circ\.|AR|Round|Solidity|Skew|Kurt|%Area)(\d*|\(.*\))"
)
# Words before a number that make it a cell's, or a time.
NUMBERED_CELL = _patterns(r"(\w*(cell|roi|region|track|trace|well|nuc|mean)\w*|[a-pr])_?\d+")
NUMBERED_TIME = _patterns(r"(t|tp|time|timepoint|frame)_?[\d_]+\w*")
NUMBERED_BY_DEFAULT = _patterns(r"(v|x|var|col|column)_?\d+")


def words_of(name: str) -> str:
    """Return what the patterns are matched against: "time_min" for "Time (min)"."""
    # Some plate readers head the temperature with T° and the name of the channel.
    plain = name[:_MAX_NAME_LENGTH].lower().replace("t°", "temp ")
    return "_".join(re.findall(r"[^\W_]+", plain))


def is_named(name: str, *kinds: Sequence[re.Pattern[str]]) -> bool:
    """Tell whether a name is of one of these kinds."""
    words = words_of(name)
    return any(pattern.fullmatch(words) for patterns in kinds for pattern in patterns)


def unit_named_in(heading: str) -> str:
    """Return the unit of time that a heading names, as "Time (min)" or "t [mm:ss]" does."""
    if clock := re.search(r"\b(hh?:mm|mm?:ss)\b(?!:)", heading.lower()):
        return "h" if clock[0].startswith("h") else "min"
    words = re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower())
    units = {SYMBOLS_BY_SPELLING[word] for word in words if word in SYMBOLS_BY_SPELLING}
    return units.pop() if len(units) == 1 else NO_UNIT
