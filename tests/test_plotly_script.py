"""plotly.js is shortened. tests/browser/test_arrival.py checks that it draws the same."""

import re

from plotly.offline import get_plotlyjs

from infodyn.plotly_script import TESTED_VERSION, plotly_script, shortened


def trace_types(script):
    return set(re.findall(r'moduleType:"trace",name:"(\w+)"', script))


def test_the_pinned_version_keeps_only_the_traces_that_we_draw():
    assert {"scatter3d", "pie"} < trace_types(get_plotlyjs())
    assert trace_types(plotly_script()) == {"scatter", "bar"}
    assert len(plotly_script()) < len(get_plotlyjs()) / 4


def test_every_licence_notice_stays():
    notices = re.findall(r"(?ms)^/\*[*!].*?\*/$", get_plotlyjs())
    assert "Plotly, Inc." in notices[0]
    assert [notice for notice in notices if notice not in plotly_script()] == []


def test_another_version_is_left_whole():
    other = get_plotlyjs().replace(f"v{TESTED_VERSION}", f"v{TESTED_VERSION}0", 1)
    assert shortened(other) == other
