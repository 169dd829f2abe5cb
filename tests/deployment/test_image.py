"""The Dockerfile, linted and replayed."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import psutil
import pytest

from tests.support.client import health
from tests.support.image import Image, assert_serves_and_solves, is_ignored
from tools.serving import ROOT, free_port, running


@pytest.fixture(scope="module")
def image():
    # Not under pytest's folder, which other users cannot enter.
    with tempfile.TemporaryDirectory() as folder:
        yield Image(Path(folder))


def test_hadolint_finds_nothing():
    hadolint = Path(sys.executable).with_name("hadolint")
    run = subprocess.run([hadolint, ROOT / "Dockerfile"], capture_output=True, text=True)
    assert (run.returncode, run.stdout) == (0, "")


def test_secrets_stay_out_of_the_build():
    assert all(is_ignored(ROOT / name) for name in (".env", ".git", "infodyn/__pycache__"))


def test_the_command_serves_as_a_user_who_can_write_only_the_cache(image):
    writable = image.run(["find", str(image.root), "-writable", "!", "-type", "l", "-prune"])
    assert set(writable.stdout.split()) == {str(image.volume), image.env["TMPDIR"]}
    assert (image.env["INFODYN_HOST"], image.user.startswith("0:")) == ("0.0.0.0", False)

    port = free_port()
    settings = {"INFODYN_HOST": "127.0.0.1", "INFODYN_PORT": port}
    settings |= {"INFODYN_PASSWORD": "secret", "INFODYN_URL_PREFIX": "/lab/"}
    with running(image.as_user(image.command, **settings), port, cwd=image.workdir) as started:
        url, auth = f"{started.url}lab/", ("", "secret")
        assert health(url) == ("ok", "ok")
        assert image.run(image.health_check, **settings).returncode == 0
        assert psutil.Process(started.process.pid).uids().effective != 0
        assert_serves_and_solves(started, url, image.run, auth=auth)
        assert any((image.volume / "optima").iterdir())
    assert started.process.returncode == 0
    assert image.run(image.health_check, **settings).returncode == 1


def test_a_start_compiles_nothing(image):
    start = "import infodyn.cli, infodyn.server.run as run; run.create_server()"
    run = image.run(["python", "-v", "-c", start])
    assert run.returncode == 0
    loaded = re.findall(r"^# code object from '?(.+?)'?$", run.stderr, re.MULTILINE)
    assert len(loaded) > 500
    assert [file for file in loaded if not file.endswith(".pyc")] == []
