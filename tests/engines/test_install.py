import pytest

from tests.support import engine_install as install
from tools.programs import ProgramNotFoundError


def test_only_what_is_missing_is_installed_and_a_failure_is_an_error(tmp_path, monkeypatch):
    (tmp_path / "firefox").touch(mode=0o755)
    apt = tmp_path / "apt-get"
    apt.write_text(f'#!/bin/sh\necho "$@" > "{tmp_path}/asked"\n')
    apt.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr("os.geteuid", lambda: 0)

    install.install_missing()
    asked = set((tmp_path / "asked").read_text().split())
    assert asked & set(install.COMMANDS) == {"webkit2gtk-driver", "xvfb"}
    with pytest.raises(ProgramNotFoundError, match="Install Debian's xvfb"):
        install.find_program("xvfb")
