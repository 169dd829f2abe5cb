import re
import shutil
import socket
import sys
import time

import psutil
import pytest

from infodyn.cli import main
from tests.support.client import eventually, http, is_alive
from tools.serving import ROOT, free_port, running

NODE = "tools/node"


def test_a_busy_port_is_one_line(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["serve", "--no-browser", "--port", str(taken.getsockname()[1])]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "--port" in line


def test_the_browser_is_opened_on_the_page(tmp_path):
    opened, browser = tmp_path / "opened", tmp_path / "browser"
    browser.write_text(f'#!/bin/sh\necho "$1" > {opened}.part && mv {opened}.part {opened}\n')
    browser.chmod(0o755)
    port = free_port()
    command = [sys.executable, "app.py", "--port", str(port)]
    with running(command, port, {"BROWSER": str(browser)}) as server:
        for _ in range(300):
            if opened.exists():
                break
            time.sleep(0.1)
        assert opened.read_text().strip() == server.url


@pytest.mark.thorough
def test_reload_shows_an_edit_and_outlasts_a_broken_one(tmp_path):
    for folder in ("infodyn", "assets"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    layout = tmp_path / "infodyn/dashboard/layout.py"
    source, port = layout.read_text("utf-8"), free_port()
    command = [sys.executable, "-m", "infodyn", "--reload", "--no-browser", "--port", str(port)]
    with running(command, port, cwd=tmp_path) as server:
        assert "How much does gene x" in http("GET", server.url).text
        layout.write_text("not Python", "utf-8")
        eventually(lambda: "NameError" in server.log.read_text("utf-8"))
        layout.write_text(source.replace("How much does", "What does"), "utf-8")
        assert "What does gene x" in http("GET", server.url).text
        (tmp_path / "assets/js/main.mjs").write_text("", "utf-8")
        eventually(lambda: "install Node.js" in server.log.read_text("utf-8"))
        children = psutil.Process(server.process.pid).children(recursive=True)
    eventually(lambda: not any(is_alive(child) for child in children))


@pytest.mark.skipif(
    not (ROOT / NODE / "node_modules/esbuild").is_dir(), reason="needs `make scripts`"
)
@pytest.mark.thorough
def test_reload_bundles_an_edited_module_and_runs_an_edited_app(tmp_path):
    def script():
        (path,) = re.findall(r'"/(_scripts/[^"]+)"', http("GET", server.url).text)
        return http("GET", server.url + path).text

    for folder in ("infodyn", "assets"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / NODE).mkdir(parents=True)
    for file in ("app.py", f"{NODE}/package.json"):
        shutil.copy(ROOT / file, tmp_path / file)
    (tmp_path / NODE / "node_modules").symlink_to(ROOT / NODE / "node_modules")
    port = free_port()
    command = [sys.executable, "app.py", "--reload", "--no-browser", "--port", str(port)]
    with running(command, port, cwd=tmp_path) as server:
        assert "a new line" not in script()
        with (tmp_path / "assets/js/main.mjs").open("a") as module:
            module.write('console.log("a new line");')
        eventually(lambda: "Restarting for main.mjs" in server.log.read_text("utf-8"))
        source = (ROOT / "app.py").read_text("utf-8")
        (tmp_path / "app.py").write_text(source.replace("_app()", '_app(title="Edited")'), "utf-8")
        eventually(lambda: "<title>Edited" in page_or_nothing(server.url))
        assert "a new line" in script()


def page_or_nothing(url):
    """A restart may cut a connection."""
    try:
        return http("GET", url).text
    except OSError:
        return ""
