"""The manual's examples, and Dash's own ways to extend, debug and test an app."""

import shutil
import subprocess
import sys

from playwright.sync_api import expect

from tests.support.driver import Driver
from tests.support.manual import blocks
from tests.support.sites import EXAMPLES, assert_the_panel_follows_the_sliders, program
from tools.chromium import LAUNCH_ARGS, find_chromedriver, find_chromium
from tools.serving import ROOT, dashboard

HOOKS = """
from dash import hooks, html

@hooks.layout()
def with_banner(layout):
    return [html.P("From a hook", id="banner"), layout]

@hooks.index()
def with_script(index):
    return index.replace("<body>", "<body><script>window.fromIndex = 1</script>")
"""
DASH_TEST = """
from dash.testing.application_runners import import_app

def test_the_panel(dash_duo):
    dash_duo.start_server(import_app("panel"))
    dash_duo.wait_for_element("#output-graph .js-line", timeout=60)
    dash_duo.wait_for_text_to_equal("#bits", "0.372")
    assert dash_duo.get_logs() == []
"""


def drop_assets(folder):
    folder.mkdir(exist_ok=True)
    (folder / "mine.css").write_text("#bits { color: rgb(1, 2, 3) }")
    (folder / "mine.js").write_text("window.mine = (window.mine ?? 0) + 1;")


def assert_assets_are_loaded(app):
    expect(app("#bits")).to_have_css("color", "rgb(1, 2, 3)")
    assert app.page.evaluate("window.mine") == 1
    assert [url.split("/")[-1][:4] for url in app.requests if "/assets/" in url] == ["mine"] * 2


def test_the_manual_shows_the_examples_as_they_are():
    sources = "".join(
        path.read_text("utf-8") for path in EXAMPLES.rglob("*.*") if path.suffix != ".pyc"
    )
    shown = blocks("extending.md", "python") + blocks("extending.md", "toml")
    assert len(shown) >= 3
    assert [block for block in shown if block not in sources] == []


def test_the_panel_in_a_folder_with_assets_and_hooks(desktop, tmp_path):
    (tmp_path / "lab.py").write_text(HOOKS + (EXAMPLES / "panel.py").read_text("utf-8"), "utf-8")
    drop_assets(tmp_path / "assets")
    with program(desktop, tmp_path, "lab.py") as app:
        assert_the_panel_follows_the_sliders(app)
        assert_assets_are_loaded(app)
        expect(app("#banner")).to_be_visible()
        assert app.page.evaluate("fromIndex") == 1


def test_the_view_loads_a_clicked_circuit_with_the_dev_tools_on(desktop, tmp_path):
    source = (EXAMPLES / "view.py").read_text("utf-8").replace("run()", "run(debug=True)")
    (tmp_path / "lab.py").write_text(source, "utf-8")
    with program(desktop, tmp_path, "lab.py") as app:
        # The port is open before the reloader's second process has built the app.
        app.page.set_default_navigation_timeout(60_000)
        app.open("?view=sweep")
        app("#sweep-graph .point").nth(40).click(force=True)
        expect(app("#rate-u_m input[type=text]")).to_have_value("0.1")
        expect(app(".dash-debug-menu__outer")).to_be_visible()
        assert app(".test-devtools-error-count").count() == 0

        app.expected_errors = ("status of 500", "Callback error", "ERR_CONNECTION")
        app.open("?view=sweep&u_m=0")
        expect(app(".test-devtools-error-count")).to_have_text("1")

        # Dash reloads when an answer differs from the last.
        with app.page.expect_response("**/_reload-hash"):
            app.settle()
        edited = source.replace("\nif __name__", 'app.add_view("new", "Fresh", "…")\nif __name__')
        (tmp_path / "lab.py").write_text(edited, "utf-8")
        expect(app.page.get_by_role("link", name="Fresh")).to_be_visible(timeout=60_000)


def test_an_installed_plugin_adds_its_panel_to_infodyn_serve(desktop, tmp_path):
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-build-isolation", "--no-deps"]
    subprocess.run([*pip, "--target", tmp_path, EXAMPLES / "plugin"], check=True)
    with (
        dashboard({"PYTHONPATH": str(tmp_path)}) as server,
        Driver(desktop.new_page(), server.url) as app,
    ):
        app.open("?u_m=1&u_p=1&d_m=1&d_p=1&r_m=4&r_p=4&unit=h")
        expect(app("#panel-memory")).to_contain_text("in about 0.5 h")


def test_the_top_level_app_takes_a_panel_and_files_in_its_assets(desktop, tmp_path):
    for folder in ("infodyn", "assets"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    drop_assets(tmp_path / "assets")
    added = 'server = app.server\napp.add_panel("mine", "Mine", "Some words")\n'
    source = (ROOT / "app.py").read_text("utf-8").replace("server = app.server\n", added)
    (tmp_path / "app.py").write_text(source, "utf-8")
    with program(desktop, tmp_path, "app.py", {"BROWSER": "true"}) as app:
        assert_assets_are_loaded(app.open())
        expect(app("#panel-mine")).to_contain_text("Some words")


def test_dash_testing_drives_the_panel(tmp_path):
    shutil.copy(EXAMPLES / "panel.py", tmp_path)
    (tmp_path / "test_panel.py").write_text(DASH_TEST)
    (tmp_path / "conftest.py").write_text(
        f"""
import os
from selenium.webdriver import ChromeOptions

os.environ["SE_CHROMEDRIVER"] = {find_chromedriver()!r}
os.environ["INFODYN_CACHE_DIR"] = {str(tmp_path / "cache")!r}

def pytest_setup_options():
    options = ChromeOptions()
    options.binary_location = {find_chromium()!r}
    for argument in {LAUNCH_ARGS!r}:
        options.add_argument(argument)
    return options
"""
    )
    command = [sys.executable, "-m", "pytest", "--headless", "-p", "no:cacheprovider"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=200)
    assert "1 passed" in run.stdout, run.stdout + run.stderr
