"""The parts of a plan that a user sets."""

import pytest

from infodyn import InputError
from tests.support.known_traces import RIGHT, long, shape
from tests.support.tables import notes


def test_what_the_user_sets_is_followed(read):
    text = "9;9;9\n" + long("p,q", lambda c, f: (c, f)).replace(",", ";") + "\n"
    traces = read(text, separator=";", header=2, first_row=4, cell="p", time="q", unit="h")
    assert (traces.frames, traces.time[0], traces.unit) == (35, 1, "h")
    assert "Passed over rows 1, 3" in notes(traces)
    clocks = read(long("cell,time", lambda c, f: (c, f"0:{f:02}:00")), unit="min")
    assert shape(clocks) == RIGHT


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"separator": "x"}, "separator must be one of"),
        ({"header": -1}, "header must be a whole number"),
        ({"header": 99}, "no row of data from row 100"),
        ({"header": 3, "first_row": 2}, "first_row must be a whole number from 4"),
        ({"first_row": 99}, "no row of data"),
        ({"time": "@sheet"}, "The time cannot come from @sheet"),
        ({"cell": "@header 7"}, "Row 7 is not in the header"),
        ({"channel": "@sheet"}, "two files, sheets or titled blocks"),
        ({"align": "perhaps"}, "align must be true or false"),
        ({"ignore": "absent"}, "no column or cell 'absent'"),
    ],
)
def test_a_wrong_part_is_named(read, choices, message):
    with pytest.raises(InputError, match=message):
        read(long("cell,t", lambda c, f: (c, f)), **choices)
