"""The layout becomes HTML, and each script has a hash of its content in its address."""

import pytest
from dash import dcc, html

from infodyn.dashboard.components import el
from infodyn.dashboard.prerender import hash_script, render_html


def test_markup_escapes_text_and_writes_flags_as_html_does():
    box = el("input.a.b", title='"<', hidden=True, disabled=False, aria_hidden=True)
    assert render_html(el("p", "x < y & z", box)) == (
        '<p>x &lt; y &amp; z<input title="&quot;&lt;" hidden aria-hidden="true" class="a b" '
        'autocomplete="off"></p>'
    )
    with pytest.raises(TypeError, match="Graph needs Dash's renderer"):
        render_html(el("div", dcc.Graph()))


def test_markup_writes_a_style_as_css():
    style = {"marginTop": 4, "line-height": 1.5, "zIndex": 2, "--gapSize": 3, "top": None}
    assert render_html(html.P(style=style | {"fontFamily": '"A B"', "WebkitOrder": "1"})) == (
        '<p style="margin-top:4px;line-height:1.5;z-index:2;--gapSize:3;'
        'font-family:&quot;A B&quot;;-webkit-order:1"></p>'
    )


def test_only_a_script_that_has_changed_gets_a_new_address():
    assert (
        hash_script("main", "a").path
        == hash_script("main", "a").path
        != hash_script("main", "b").path
    )
