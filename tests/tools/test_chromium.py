import pytest

from tools import chromium


@pytest.fixture
def programs(tmp_path, monkeypatch):
    """A PATH that holds two stand-in browsers and nothing else."""
    for name in ("chromium", "my-browser"):
        (tmp_path / name).touch(mode=0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("PLAYWRIGHT_BROWSERS_PATH", str(tmp_path))
    monkeypatch.delenv(chromium.SETTING, raising=False)
    return tmp_path


def test_the_setting_wins_over_the_path(programs, monkeypatch):
    assert chromium.find_chromium() == str(programs / "chromium")
    monkeypatch.setenv(chromium.SETTING, str(programs / "my-browser"))
    assert chromium.find_chromium() == str(programs / "my-browser")


def test_a_wrong_setting_is_an_error(programs, monkeypatch):
    monkeypatch.setenv(chromium.SETTING, str(programs / "missing"))
    with pytest.raises(chromium.ChromiumNotFoundError, match="is not a program"):
        chromium.find_chromium()


def test_no_browser_is_an_error_with_the_remedy(programs):
    (programs / "chromium").unlink()
    with pytest.raises(chromium.ChromiumNotFoundError, match="make chromium"):
        chromium.find_chromium()


def test_a_missing_browser_is_installed_with_apt(programs, monkeypatch):
    (programs / "chromium").unlink()
    apt = programs / "apt-get"
    apt.write_text(f'#!/bin/sh\n[ "$1" = install ] && /bin/cp "$0" "{programs}/chromium"\n')
    apt.chmod(0o755)
    monkeypatch.setattr("os.geteuid", lambda: 0)
    assert chromium.find_or_install() == str(programs / "chromium")
