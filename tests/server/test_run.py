import socket
import sys
import time

from infodyn.cli import main
from tests.serving import free_port, running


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
