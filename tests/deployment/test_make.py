"""`make run` on a Python for which a pinned package has no wheel."""

import os
import shutil
import subprocess
import sys

from tools.serving import ROOT


def test_a_pin_without_a_wheel_is_not_compiled_and_the_remedy_is_named(tmp_path):
    shutil.copy(ROOT / "Makefile", tmp_path)
    (tmp_path / "pyproject.toml").touch()
    (tmp_path / "requirements.txt").write_text("source-only==1\n")
    project = tmp_path / "source_only-1"
    project.mkdir()
    (project / "pyproject.toml").write_text(
        '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
    )
    (project / "backend.py").write_text(f"open({str(tmp_path / 'compiled')!r}, 'w')")
    shutil.make_archive(project, "gztar", tmp_path, project.name)

    offline = {"PATH": os.environ["PATH"], "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(tmp_path)}
    command = ["make", "run", f"PYTHON={sys.executable}"]
    run = subprocess.run(command, cwd=tmp_path, env=offline, capture_output=True, text=True)
    assert run.returncode != 0
    assert not (tmp_path / "compiled").exists()
    assert f"could not be installed for Python {sys.version.split()[0]}" in run.stderr
    assert "make run PYTHON=python3." in run.stderr
