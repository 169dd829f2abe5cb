"""`infodyn.show`: in a real JupyterLab, and from a script."""

import json
import os
import secrets
import subprocess
import sys
import tempfile
import webbrowser

import pytest
from playwright.sync_api import expect

import infodyn
from tests.support.driver import Driver
from tools.serving import ROOT, free_port, running

RATES = infodyn.Rates(u_m=3, d_p=2, r_m=10, r_p=10, s_m=1e-7)
START = (0.1, 0.2, 0.3, 0.4)
CELL = 'import infodyn; infodyn.show(infodyn.optimize("A~", tau=1.2345))'
# As if its middle were a cell that is edited and run again.
APP_CELL = """import infodyn; from dash import Input, Output, html
app = infodyn.create_app()
for word in ("first", "second"):
    app.add_panel("note", word, html.P(id="note-text"))
    app.callback(Output("note-text", "children"), Input("circuit", "data"))(lambda _, w=word: w)
    app.run(port=PORT, jupyter_mode="inline" if word == "second" else "_none")
    app.server.test_client().get("/")"""


@pytest.fixture
def jupyter_lab(tmp_path, request):
    """The address of a notebook with one cell. Jupyter keeps its files in `tmp_path`."""
    source = getattr(request, "param", CELL).replace("PORT", str(free_port()))
    cell = {"cell_type": "code", "source": source, "metadata": {}, "outputs": [], "id": "one"}
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python"}}
    cells = [cell | {"execution_count": None}]
    notebook = {"nbformat": 4, "nbformat_minor": 5, "metadata": kernel, "cells": cells}
    (tmp_path / "circuit.ipynb").write_text(json.dumps(notebook))
    port, token = free_port(), secrets.token_hex()
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"),
        *(f"--port={port}", f"--IdentityProvider.token={token}", f"--notebook-dir={tmp_path}"),
        # Each of these would ask another host.
        *("--LabApp.news_url=None", "--LabApp.extension_manager=readonly"),
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    variables = {name: str(tmp_path / name) for name in folders} | {"PYTHONPATH": str(ROOT)}
    with running(command, port, variables) as server:
        yield f"{server.url}lab/tree/circuit.ipynb?token={token}"


def run_cell(page, notebook):
    page.goto(notebook)
    expect(page.get_by_text("| Idle")).to_be_visible(timeout=90_000)
    page.locator(".jp-CodeCell .cm-content").click()
    page.keyboard.press("Control+Enter")
    return page.frame_locator(".jp-OutputArea iframe")


def test_in_jupyter_lab_the_page_is_live_in_the_cell(desktop, jupyter_lab):
    with desktop.new_page() as page:
        frame = run_cell(page, jupyter_lab)
        expect(frame.locator("#plot-time .js-line").first).to_be_attached(timeout=90_000)
        bits = float(frame.locator("#bits").get_attribute("data-value"))
        assert bits == pytest.approx(infodyn.optimize("A~", 1.2345).bits, rel=1e-9)
        expect(frame.locator("#share")).to_contain_text("100% of the best known")

        frame.locator("#rate-r_m input[type=range]").press("Home")
        expect(frame.locator("#share")).not_to_contain_text("100% of")
        frame.locator("#panel-time .figure-menu summary").click()
        with page.expect_download():
            frame.locator("#panel-time .figure-menu button[value=png]").click()
        assert frame.locator("#notices").inner_text() == ""


@pytest.mark.parametrize("jupyter_lab", [APP_CELL], indirect=True, ids=["app"])
def test_an_app_runs_in_a_cell_with_no_log_and_a_panel_can_be_replaced(desktop, jupyter_lab):
    with desktop.new_page() as page:
        frame = run_cell(page, jupyter_lab)
        expect(frame.locator("#note-text")).to_have_text("second", timeout=60_000)
        expect(frame.locator("#title-note")).to_have_text("second")
        assert "GET" not in page.locator(".jp-OutputArea").inner_text()


def test_jupyter_console_opens_the_browser(tmp_path):
    folders = ("HOME", "TMPDIR", "JUPYTER_RUNTIME_DIR")
    variables = dict.fromkeys(folders, str(tmp_path)) | {"BROWSER": "true", "PYTHONPATH": str(ROOT)}
    console = [sys.executable, "-m", "jupyter_console", "--simple-prompt", "--no-confirm-exit"]
    printed = subprocess.check_output(
        console, input="import infodyn; infodyn.show()\n", env=os.environ | variables, text=True
    )
    assert f"Opened {tmp_path}" in printed


@pytest.fixture
def opened(monkeypatch, tmp_path):
    """The addresses that the browser is asked to open."""
    addresses = []
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(webbrowser, "open", lambda url: addresses.append(url) or True)
    return addresses


def test_from_a_script_the_browser_opens_on_the_circuit(desktop, opened):
    infodyn.show(RATES, tau=0.5, p0=START)
    infodyn.show()
    with Driver(desktop.new_page(), opened[0]) as app:
        expected = infodyn.rescaled_information(RATES, 0.5, START)
        assert (app.open().bits, app.notices) == (pytest.approx(expected, rel=1e-9), "")
    with Driver(desktop.new_page(), opened[1]) as app:
        expect(app.open()("#motif-name")).to_have_text("push-pull")


def test_where_browsers_are_snaps_the_page_is_in_sight_and_old_ones_go(opened, tmp_path):
    (tmp_path / "snap").mkdir()
    (folder := tmp_path / "infodyn-pages").mkdir()
    for name in ("infodyn-a1b2c3d4.html", "mine.html"):
        (folder / name).touch()
        os.utime(folder / name, (0, 0))
    infodyn.show()
    assert {file.as_uri() for file in folder.iterdir()} == {
        *opened,
        (folder / "mine.html").as_uri(),
    }


@pytest.mark.parametrize(
    ("field", "value"), [("rates", [1, 2]), ("tau", 0), ("p0", "luckiest"), ("p0", [1, 1, 1, 1])]
)
def test_a_bad_argument_is_named_and_nothing_opens(opened, field, value):
    with pytest.raises(infodyn.InputError) as refusal:
        infodyn.show(**{field: value})
    assert (refusal.value.field, opened) == (field, [])
