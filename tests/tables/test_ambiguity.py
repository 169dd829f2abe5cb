"""Tables that can be read in several ways. Each piece of advice must work as it is printed."""

import numpy as np
import pytest

from tests.support.known_traces import (
    AS_ONE_CELL,
    FRAMES,
    RIGHT,
    UNEVEN,
    VALUES,
    both,
    long,
    shape,
    wide,
)
from tests.support.tables import after_each_answer, asked, workbook

# The files, a part of the question, and the shape that each answer leads to.
QUESTIONS = {
    "labels restart in each well": (
        [
            long(
                "ImageNumber,Metadata_Well,TrackObjects_Label",
                lambda c, f: (c * FRAMES + f, "ABC"[c], 1),
            )
        ],
        "several values of 'Metadata_Well'",
        [RIGHT, AS_ONE_CELL],
    ),
    "ids come again": (
        [long("batch,cell", lambda c, f: (c // 2, c % 2))],
        "several values of 'batch'",
        [RIGHT, (2, 36, 1)],
    ),
    "positions that are filmed in turn": (
        [long("xy,cell,t", lambda c, f: (c // 2, c % 2, f + c // 2 / 4))],
        "several values of 'xy'",
        [RIGHT, (2, 36, 0.75)],
    ),
    "objects with time stamps of their own": (
        [long("object,t", lambda c, f: ("pqr"[c], 3 * f + c))],
        "have several values of 'object'",
        [(3, 36, 3), AS_ONE_CELL],
    ),
    "images numbered on through each dose": (
        [
            long(
                "ImageNumber,Metadata_Dose,TrackObjects_Label",
                lambda c, f: (c * FRAMES + f, 10 * c, 1),
            )
        ],
        "several values of 'Metadata_Dose'",
        [RIGHT, AS_ONE_CELL],
    ),
    "a label that passes to a new track": (
        [
            long(
                "ImageNumber,TrackObjects_Lifetime,TrackObjects_Label",
                lambda c, f: (c * FRAMES + f, f + 1, 1),
            )
        ],
        "'TrackObjects_Lifetime' begins again",
        [RIGHT, AS_ONE_CELL],
    ),
    "a time in two columns": (
        [long("cell,day,hour", lambda c, f: (c, f // 4, f % 4 * 6))],
        "seems to go on in 'hour'",
        [RIGHT],
    ),
    "a countdown": (
        [long("cell,time_to_division,frame", lambda c, f: (c, 2 * (FRAMES - f), f))],
        "falls where 'frame' rises",
        [RIGHT, (3, 36, 2)],
    ),
    "a temperature called T": (
        [long("cell,T,step", lambda c, f: (c, round(37 + UNEVEN[f] % 1, 2), 2 * f))],
        "'T' was taken for the time",
        [(3, 36, 2)],
    ),
    "a track of unforeseen name": (
        [long("animal_no,t", lambda c, f: (c, f))],
        "Rows 2 and 14 both have 't' = '0'",
        [RIGHT],
    ),
    "only spots have ids": (
        [long("ID,t", lambda c, f: (c * FRAMES + f, f))],
        "both have 't' = '0'",
        [RIGHT],
    ),
    "nothing is named": (
        [long("p,q", lambda c, f: (c, 5 * f))],
        "All rows were taken for one cell",
        [(3, 36, 5)],
    ),
    "an unnamed clock restarts": (
        [long("q", lambda c, f: (5 * f,))],
        "'q' may be a clock",
        [(3, 36, 5), AS_ONE_CELL],
    ),
    "an uneven clock": (
        [long("cell,q", lambda c, f: (c, UNEVEN[f]))],
        "'q' may be a clock",
        [(3, 36, round(np.median(np.diff(UNEVEN)), 2)), RIGHT],
    ),
    "two clocks": (
        [long("cell,p,q", lambda c, f: (c, 2 * f, 120 * f))],
        "'p' or 'q' may be a clock",
        [(3, 36, 2), (3, 36, 120), RIGHT],
    ),
    "rounded times": (
        [long("cell,hours,frame", lambda c, f: (c, f // 2, f))],
        "both have 'cell' = '0' and 'hours' = '0'",
        [RIGHT],
    ),
    "minutes or hours": (
        [long("cell,time", lambda c, f: (c, f"{f // 2}:{f % 2 * 30:02}"))],
        "two ways",
        [(3, 36, 0.5), (3, 36, 0.5)],
    ),
    "days or months": (
        [long("cell,time", lambda c, f: (c, f"{f + 1:02}/03/2026"))],
        "'12/03/2026' can be read in two ways",
        [(3, 36, 86_400), (3, 36, 31 * 86_400)],
    ),
    "a second day": (
        [long("cell,time", lambda c, f: (c, f"{(9 + 3 * f) % 24}:00:{f:02}"))],
        "pass midnight",
        [RIGHT],
    ),
    "a clock with no hours": (
        [long("cell,time", lambda c, f: (c, f"{(55 + f) % 60:02}:00.0"))],
        "pass the full hour",
        [RIGHT],
    ),
    "an id that is used twice": (
        [long("cell,t", lambda c, f: (c % 2, f))],
        "Rows 2 and 26 both have",
        [RIGHT],
    ),
    "cells parted by blank rows": (
        [
            "a,b\n"
            + "\n\n".join("\n".join(f"{a},{b}" for a, b in own.T) for own in VALUES.swapaxes(0, 1))
        ],
        "into 3 stretches",
        [RIGHT, AS_ONE_CELL],
    ),
    "a slip in the times": (
        [long("cell,t", lambda c, f: (c, f - ((c, f) == (1, 9))))],
        "Rows 22 and 23 both have",
        [(3, 32, 1)],
    ),
    "numbers that may be cells": (
        [wide("a_1,a_2,a_3,b_1,b_2,b_3", lambda f: ())],
        "which way time runs",
        [RIGHT, (12, 36, 1)],
    ),
    "names that may be cells": (
        [wide("t,a_left,a_mid,a_right,b_left,b_mid,b_right", lambda f: (f,))],
        "No column is called 'a'",
        [(1, 12, 1), RIGHT],
    ),
    "a clock for each cell": (
        [wide("time_1,time_2,a_1,a_2,a_3,b_1,b_2,b_3", lambda f: (2 * f, 2 * f + 0.5))],
        "Columns 1 and 2 both hold times",
        [(3, 36, 2), RIGHT],
    ),
    "a setting among the cells": (
        both("t,Druck,c1,c2,c3", lambda f: (f, round(1 + UNEVEN[f] % 1, 2))),
        "not like 'Druck'",
        [RIGHT, (4, 48, 1)],
    ),
    "a constant among the cells": (
        both("t,gain,p,q,r", lambda f: (f, 500)),
        "not like 'gain'",
        [RIGHT, (4, 48, 1)],
    ),
    "a cell that one file lacks": (
        [wide("t,c1,c2,c3", lambda f: (f,), [0]), wide("t,c1,c2,c4", lambda f: (f,), [1])],
        "only one has 'c3' and 'c4'",
        [(2, 24, 1)],
    ),
    "one channel after the other": (
        [wide("t,c1,c2,c3", lambda f, lag=lag: (f + lag / 4,), [lag]) for lag in (0, 1)],
        "no time in common",
        [RIGHT, (3, 72, 0.25)],
    ),
    "two columns of readings": (
        [long("cell,t", lambda c, f: (c, f))] * 2,
        "The readings may be in 'a' and 'b'",
        [RIGHT, RIGHT],
    ),
    "sheets that are alike": (
        [
            workbook(
                Raw=[["t", "a", "b"], [0, 1, 2], [1, 2, 3]],
                Scaled=[["t", "a", "b"], [0, 0, 1], [1, 1, 0]],
            )
        ],
        "'Raw' and 'Scaled' have the same columns",
        [(2, 4, 1), (1, 2, 1)],
    ),
    "a column with no name": (
        [long("t", lambda c, f: (f + 1, VALUES[0, 1, f]), cells=1)],
        "numbers in column 4 too",
        # After row names, the second column holds the times.
        [(1, FRAMES, np.median(np.diff(np.sort(VALUES[0, 1]))).round(2)), (1, FRAMES, 1)],
    ),
}


@pytest.mark.parametrize("kind", QUESTIONS)
def test_each_answer_settles_its_question(read, kind):
    files, cause, shapes = QUESTIONS[kind]
    assert cause in str(asked(read, *files))
    found = [shape(traces) for traces in after_each_answer(read, *files)]
    assert found[: len(shapes)] == shapes


NOT_IN_DOUBT = {
    "a stimulus": (long("cell,t,dose", lambda c, f: (c, f, f // 6)), RIGHT),
    "a stimulus in one cell": (long("t,phase", lambda c, f: (f, "xy"[f // 6]), 1), (1, 12, 1)),
    "pulses, with no time": (long("light", lambda c, f: (f // 3 % 2,), 1), (1, 12, 1)),
    "a stimulus at every other frame": (long("t,light", lambda c, f: (f, f % 2), 1), (1, 12, 1)),
    "a countdown beside the time": (long("cell,time,time_left", lambda c, f: (c, f, -f)), RIGHT),
    "pandas' row numbers": (
        long("cell,time", lambda c, f: (c * FRAMES + f, c, f)).replace(",", " "),
        RIGHT,
    ),
    "those of one cell": (long("time", lambda c, f: (f, 2 * f), 1), (1, 12, 2)),
    "those with no time": (long("", lambda c, f: (f,), 1).removeprefix(","), (1, 12, 1)),
    "ISO durations": (long("cell,time", lambda c, f: (c, f"PT{20 * f}M")), (3, 36, 1200)),
    "a row for each channel": (
        "\n".join(
            ",".join(map(str, [name, *row]))
            for name, row in zip(["time", *"ab"], [range(FRAMES), *VALUES[:, 0]], strict=True)
        ),
        (1, 12, 1),
    ),
    "an index": (long(",cell", lambda c, f: (7 + c * FRAMES + f, c)), RIGHT),
    "the day of the experiment": (long("day,cell,frame", lambda c, f: (c, c, f)), RIGHT),
    "ImageJ's Min": (long("Min,Max,Slice", lambda c, f: (f % 5, 255, f), 1), (1, 12, 1)),
    "a cell's name only once": (long("cell,t", lambda c, f: ("" if f else c, f)), RIGHT),
    "lineages": (long("cell,t", lambda c, f: (["1.1", "1.10", "1.2"][c], f)), RIGHT),
    "the twelve-hour clock": (
        long("cell,time", lambda c, f: (c, f"{(7 + f) % 12 + 1}:00:00 {'AP'[f > 3]}M")),
        (3, 36, 3600),
    ),
    "a night in local dates": (
        long("cell,time", lambda c, f: (c, f"3/{4 + (f > 5)}/2026 {(18 + f) % 24}:00")),
        (3, 36, 3600),
    ),
    "hours and minutes": (long("cell,time", lambda c, f: (c, f"{f}h 30min")), (3, 36, 3600)),
    "pandas' days": (long("cell,time", lambda c, f: (c, f"{f} days 01:00:00")), (3, 36, 86_400)),
    "a heading with the clock's form": (long("cell,t (mm:ss)", lambda c, f: (c, f"{f}:30")), RIGHT),
    "NumPy's savetxt": ("# " + long("cell,time (s)", lambda c, f: (c, f)).replace(",", " "), RIGHT),
    "compact dates": (
        long("cell,time", lambda c, f: (c, f"20260304{9 + f // 6:02}{f % 6}000")),
        (3, 36, 600),
    ),
    "a mean among the cells": (
        long("cell,t", lambda c, f: (c, f)) + "\nMean,0,1,2\nMean,1,1,2",
        RIGHT,
    ),
    "Excel's names for twins": (wide("t,a,a2,a3,b,b2,b3", lambda f: (f,)), RIGHT),
    "Prism's blank headings": (wide("t,a,,,b,,", lambda f: (f,)), RIGHT),
    "a background for each cell": (
        wide("t,a_bg_1,b_bg_1,a_1,a_2,a_3,b_1,b_2,b_3", lambda f: (f, 1, 2)),
        RIGHT,
    ),
    "a reader's blocks": (
        "\n\n".join(
            f"Read {name}:485\n\n"
            + wide(f"Time,T° {name},A1,A2,B1", lambda f: (f"0:{f:02}:00", 37 + f % 2 / 10), [at])
            for at, name in enumerate("ab")
        ),
        (3, 36, 60),
    ),
}


@pytest.mark.parametrize("kind", NOT_IN_DOUBT)
def test_what_is_clear_is_not_asked(read, kind):
    text, expected = NOT_IN_DOUBT[kind]
    traces = read(text)
    assert shape(traces) == expected
    assert (
        np.sort(traces.readings).tolist()
        == np.sort(VALUES[:, : expected[0]].reshape(2, -1)).tolist()
    )
