import re
from dataclasses import fields
from pathlib import Path

import pytest

from infodyn import InputError
from infodyn.cli import main
from infodyn.server.settings import Settings
from tools.serving import ROOT


def test_variables_are_read_and_tidied():
    given = {
        "PORT": " 9000 ",
        "URL_PREFIX": "lab/infodyn",
        "SOLVE_SECONDS": "2,5",
        "EMBED_ORIGINS": "https://a.example.org/, https://*.example.org:8443",
        "CACHE_DIR": "/srv/cache",
        "PASSWORD": " spaces count ",
        "REDIS_URL": "",
        "SERVICE_PORT_HTTP": "set by a platform",
    }
    settings = Settings.from_environment({f"INFODYN_{name}": text for name, text in given.items()})
    assert settings == Settings(
        port=9000,
        url_prefix="/lab/infodyn/",
        solve_seconds=2.5,
        embed_origins=("https://a.example.org", "https://*.example.org:8443"),
        cache_dir=Path("/srv/cache"),
        password=" spaces count ",
    )
    assert "spaces" not in repr(settings)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("PORT", "http"),
        ("PORT", "70000"),
        ("WORKERS", "0"),
        ("MAX_SOLVES", "1.5"),
        ("SOLVE_SECONDS", "nan"),
        ("URL_PREFIX", "/a/../b"),
        ("URL_PREFIX", '/"><b>'),
        ("REDIS_URL", "localhost:secret"),
        ("EMBED_ORIGINS", "https://a.example.org; script-src *"),
        ("CACHE_DIR", __file__),
        ("PASWORD", "secret"),
    ],
)
def test_a_bad_setting_is_named(name, text):
    with pytest.raises(InputError, match=f"INFODYN_{name}") as caught:
        Settings.from_environment({f"INFODYN_{name}": text})
    assert "secret" not in str(caught.value)


def test_a_bad_setting_stops_the_start(monkeypatch, capsys):
    monkeypatch.setenv("INFODYN_WORKERS", "many")
    assert main(["serve", "--no-browser"]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "INFODYN_WORKERS" in line


def test_the_docs_list_every_setting():
    table = (ROOT / "docs/deployment.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| `INFODYN_(\w+)`", table, re.MULTILINE)
    assert sorted(listed) == sorted(field.name.upper() for field in fields(Settings))
