"""Installed outside the checkout, from a wheel or from git, the package serves the same page."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support.driver import Driver
from tests.support.sites import EXAMPLES, assert_the_panel_follows_the_sliders, program
from tools.serving import ROOT, free_port, running


def run(*command, cwd, env=None):
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a new repository, so that changes not yet committed are tested too."""
    copy = tmp_path_factory.mktemp("source") / "infodyn"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "node_modules", "__pycache__"))
    run("git", "init", "--quiet", cwd=copy)
    run("git", "add", ".", cwd=copy)
    run(
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.org",
        "commit",
        "-qm.",
        cwd=copy,
    )
    return copy


def assert_a_users_script_checks_and_runs(target, folder):
    """On PYTHONPATH mypy takes a package for an installed one, which needs its py.typed."""
    script = shutil.copy(ROOT / "tests/support/user_script.py", folder)
    variables = {**os.environ, "PYTHONPATH": str(target)}
    checked = run(sys.executable, "-m", "mypy", "--strict", "-v", script, cwd=folder, env=variables)
    assert str(target / "infodyn/__init__.py") in checked
    run(sys.executable, script, cwd=folder, env=variables)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_serves_the_styled_page(source, repository, tmp_path, desktop, app):
    requirement = f"git+{repository.as_uri()}"
    if source == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, cwd=repository)
        (requirement,) = tmp_path.glob("*.whl")
    target = tmp_path / "installed"
    pip = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        target,
    ]
    run(*pip, requirement, cwd=tmp_path)
    where = "from infodyn.dashboard import prerender; print(prerender.assets_folder())"
    assert run(sys.executable, "-c", where, cwd=target).startswith(str(target))

    port = free_port()
    command = [str(target / "bin/infodyn"), "--no-browser", "--port", str(port)]
    with (
        running(command, port, {"PYTHONPATH": str(target)}, cwd=tmp_path) as server,
        Driver(desktop.new_page(), server.url) as installed,
    ):
        assert installed.open().bits == app.open().bits
        for panel in ("#controls", "#panel-network", "#panel-hull"):
            assert installed(panel).bounding_box() == app(panel).bounding_box()
    if source == "wheel":  # From git, pip builds and installs the same wheel.
        assert_a_users_script_checks_and_runs(target, tmp_path)
        shutil.copy(EXAMPLES / "panel.py", tmp_path)
        with program(desktop, tmp_path, "panel.py", {"PYTHONPATH": str(target)}) as extended:
            assert_the_panel_follows_the_sliders(extended)
