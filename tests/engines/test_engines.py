"""The main paths through the page, in Firefox and in WebKit."""

import csv
import io

import pytest
from PIL import Image
from selenium.webdriver import Keys

import infodyn
from infodyn.cli import main
from tests.support.engine_tab import Tab
from tests.support.stock_page import VIEWS

RATES = {"u_m": 0.12, "d_p": 0.12, "r_m": 1, "r_p": 1}
LINK = "?model=C&tau=1&" + "&".join(f"{name}={rate}" for name, rate in RATES.items())
BOX, TRACK = "#rate-u_m input[type=text]", "#rate-u_m input[type=range]"
DRAWINGS = {
    "explore": "#plot-time .js-line",
    "optima": "#view-optima .js-line",
    "design": "#design-network svg",
    "cells": "#view-cells canvas",
    "data": "#data[data-state] .drop-zone",
    "landscape": "#landscape-map .hm image",
    "molecules": "#molecules-map .hm image",
    "lessons": "#lesson-cards li",
    "help": "#help-network svg",
}
WIDEST = """
const drawings = [...document.querySelectorAll(arguments[0])];
return Math.max(...drawings.map((drawing) => drawing.getBoundingClientRect().width));
"""


def bits_with(**changes):
    rates = infodyn.Rates(**RATES | changes)
    return pytest.approx(infodyn.rescaled_information(rates, 1), rel=1e-9)


def selection(tab, box):
    return tab.read(box, "it.value.slice(it.selectionStart, it.selectionEnd)")


def test_every_view_is_drawn(tab):
    tab.open(LINK)
    assert tab.number("#bits") == bits_with()
    term = tab.read(".term", "getComputedStyle(it).textDecorationStyle")
    assert term == "dotted"
    for view in VIEWS:
        tab.click(f"#tabs [data-view={view}]")
        tab.wait_for(DRAWINGS[view])
        assert tab.run(WIDEST, DRAWINGS[view]) > 50, view
        assert tab.run("return document.documentElement.scrollWidth <= innerWidth"), view


def test_a_drag_changes_the_circuit(tab):
    tab.open(LINK)
    tab.drag(TRACK, tab.read(TRACK, "it.value / it.max"), 0.9)
    tab.click(BOX)
    rate = float(tab.read(BOX, "it.value"))
    assert rate > 0.3
    assert tab.number("#bits") == bits_with(u_m=rate)


def test_a_click_selects_a_box_and_a_second_places_the_caret(tab):
    tab.open(LINK)
    tab.click(BOX)
    tab.press("1", Keys.ENTER)
    assert tab.number("#bits") == bits_with(u_m=1)

    other = "#rate-d_p input[type=text]"
    tab.click(other)
    assert selection(tab, other) == "0.12"
    tab.click(other)
    assert selection(tab, other) != "0.12"

    tab.click("#share-open")
    for box in ("#share-link", "#share-embed"):
        tab.click(box)
        assert selection(tab, box) == tab.read(box, "it.value")


def test_a_search_is_answered(tab):
    tab.open("?view=design&model=A&tau=1&bounds=u_m:0:0.2")
    best = infodyn.optimize("A", 1, bounds={"u_m": (0, 0.2)})
    assert tab.number("#design-bits") == pytest.approx(best.bits, rel=1e-9)
    tab.click("#design-stop")


def test_a_figure_is_downloaded(tab):
    tab.open(LINK)
    for kind in ("csv", "png"):
        tab.click("#panel-time .figure-menu summary")
        tab.click(f"#panel-time .figure-menu button[value={kind}]")
    rows = list(csv.reader(io.StringIO(tab.downloaded("*.csv").decode("utf-8-sig"))))
    assert len(rows) > 50
    picture = Image.open(io.BytesIO(tab.downloaded("*.png")))
    darkest, lightest = picture.convert("L").getextrema()
    assert darkest < 128 < lightest


def test_the_single_file_works_from_a_disk(tab, tmp_path):
    main(["export", str(tmp_path / "infodyn.html")])
    disk = Tab(tab.browser, (tmp_path / "infodyn.html").as_uri(), tab.downloads)
    disk.open(LINK)
    assert disk.number("#bits") == bits_with()
    disk.click("#panel-hull .figure-menu summary")
    disk.click("#panel-hull .figure-menu button[value=png]")
    assert Image.open(io.BytesIO(disk.downloaded("*hull.png"))).width > 1000
    disk.click("#tabs [data-view=cells]")
    disk.wait_for(DRAWINGS["cells"])
