"""What `infodyn export` refuses. The file itself is tested in the browser."""

import errno
from pathlib import Path

import pytest

from infodyn.cli import main


@pytest.fixture
def earlier(tmp_path, monkeypatch):
    """An earlier export, which every refusal must leave as the only file."""
    folder = tmp_path / "site"
    folder.mkdir()
    monkeypatch.chdir(folder)
    Path("page.html").write_text("earlier")
    yield
    assert {path.name: path.read_text() for path in folder.iterdir()} == {"page.html": "earlier"}


@pytest.mark.usefixtures("earlier")
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["notes.md"], "must end in .html"),
        (["nowhere/page.html"], "the folder nowhere does not exist"),
        (["page.html", "--lessons", "nowhere"], "The folder cannot be read"),
        (["page.html", "--lessons", "."], "holds no .md file"),
    ],
)
def test_a_bad_argument_is_named(arguments, cause, capsys):
    assert main(["export", *arguments]) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.usefixtures("earlier")
def test_a_faulty_lesson_in_the_servers_folder_is_named(tmp_path, monkeypatch, capsys):
    (tmp_path / "mine.md").write_text("")
    monkeypatch.setenv("INFODYN_LESSONS_DIR", str(tmp_path))
    assert main(["export", "page.html"]) == 2
    assert "mine.md: The file is empty." in capsys.readouterr().err


@pytest.mark.usefixtures("earlier")
def test_a_full_disk_leaves_the_earlier_file(monkeypatch, capsys):
    def fill_disk(path, _):
        path.write_text("a part")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_disk)
    assert main(["export", "page.html"]) == 1
    assert "No space left" in capsys.readouterr().err
