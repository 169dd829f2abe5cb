"""The walk-through of docs/architecture.md adds a panel that works."""

import shutil

import pytest

import infodyn
from tests.browser.driver import Driver
from tests.serving import ROOT, dashboard
from tests.test_docs import blocks


def apply(diff, project):
    header, *lines = diff.splitlines(keepends=True)
    path = project / header.removeprefix("--- ").strip()
    before = "".join(line[1:] for line in lines if line[0] != "+")
    after = "".join(line[1:] for line in lines if line[0] != "-")
    text = path.read_text("utf-8") if before else ""
    assert text.count(before) == 1, path
    path.write_text(text.replace(before, after), "utf-8")


def test_the_added_panel_follows_the_sliders(desktop, tmp_path):
    for folder in ("infodyn", "assets"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for diff in blocks("architecture.md", "diff"):
        apply(diff, tmp_path)

    with dashboard(cwd=tmp_path) as server, Driver(desktop.new_page(), server.url) as app:
        app.open().type("rate-s_m", "0.3")
        on = infodyn.stationary(app.circuit[0])[2:].sum()
        assert app.trace("output", "x on")["y"] == pytest.approx([on] * 51)
        added, network = (app(f"#panel-{name}").bounding_box() for name in ("output", "network"))
        assert added["y"] == network["y"]
        assert added["x"] + added["width"] < network["x"]
