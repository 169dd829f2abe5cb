"""What the server does for every route: files, errors, the password, the prefix and the log."""

import gzip
import logging
import re

import brotli
import flask_compress.flask_compress
import pytest

import infodyn
from infodyn.server import api
from infodyn.server.app import create_server
from infodyn.server.log import OneLineFormatter
from infodyn.server.settings import Settings
from tests.support.sites import SCRIPT

PASSWORD = "größe 1"


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    settings = Settings(
        cache_dir=tmp_path_factory.mktemp("cache"),
        url_prefix="/lab/",
        password=PASSWORD,
        embed_origins=("https://courses.example.org",),
    )
    return create_server(settings).test_client()


@pytest.fixture
def log():
    lines = []
    handler = logging.Handler()
    handler.emit = lambda record: lines.append(OneLineFormatter().format(record))
    logging.getLogger("infodyn").addHandler(handler)
    yield lines
    logging.getLogger("infodyn").removeHandler(handler)


def visit(client):
    (main,) = re.findall(SCRIPT, client.get("/").text)
    return ["/", main, *re.findall(SCRIPT, client.get(main).text)]


@pytest.mark.parametrize(("encoding", "library"), [("gzip", gzip), ("br", brotli)])
def test_scripts_are_compressed_once(client, monkeypatch, encoding, library):
    _, *scripts = visit(client)
    assert len(scripts) == 2
    monkeypatch.delattr(library, "compress")
    for path in scripts:
        packed = client.get(path, headers={"Accept-Encoding": f"gzip, {encoding}"})
        assert library.decompress(packed.data) == client.get(path).data, path
        refused = client.get(path, headers={"Accept-Encoding": f"{encoding};q=0"})
        assert "Content-Encoding" not in refused.headers


def test_dash_scripts_are_compressed_once_and_the_index_each_time(client, monkeypatch):
    def unpacked(path):
        return gzip.decompress(client.get(path, headers={"Accept-Encoding": "gzip"}).data)

    assert unpacked("/") != unpacked("/")  # Each has a token of its own.
    (renderer,) = re.findall(r'"([^"]*/dash_renderer[^"]*)"', client.get("/").text)
    assert unpacked(renderer) == client.get(renderer).data
    monkeypatch.delattr(flask_compress.flask_compress, "_compress_data")
    assert unpacked(re.sub(r"m\d+\.", "m1.", renderer)) == client.get(renderer).data


def test_scripts_are_kept_and_the_document_that_names_them_is_not(client):
    document, *scripts = (client.get(path).cache_control for path in visit(client))
    assert document.no_cache
    assert {script.immutable for script in scripts} == {True}


@pytest.mark.parametrize(
    "path",
    [
        *("/nope", "/api/v1/nope", "/api/v2/hull", "/assets/no.js", "/_dash-component-suites/a/b"),
        "/_scripts/main.0123456789ab.js",  # Of another version.
    ],
)
def test_unknown_paths_give_404(client, path):
    assert (client.get(path).status_code, client.get(path).mimetype) == (404, "application/json")


def test_health(client):
    assert client.get("/healthz").json == {
        "status": "ok",
        "version": infodyn.__version__,
        "cache": {"backend": "disk", "state": "ok"},
    }


def test_a_failure_goes_to_the_log_and_not_to_the_browser(client, log, monkeypatch):
    monkeypatch.setattr(api, "hull", lambda *_, **__: {}["inner detail"])
    answer = client.get("/api/v1/hull?model=A")
    assert answer.status_code == 500
    assert "inner detail" not in answer.text
    assert "inner detail" in log[0]
    assert all(line.isprintable() for line in log)


def test_a_request_is_one_line_of_the_log_whatever_its_path(client, log):
    client.get("/a%0A2026 INFO%1b[2J?secret=1")
    (line,) = log
    assert re.search(r" GET /a%0A2026%20INFO%1B%5B2J 404 \d+ ms$", line)


def test_the_password_guards_every_route_but_health(guarded, client):
    rules = [rule.rule for rule in guarded.application.url_map.iter_rules()]
    for path in {*rules, *visit(client), "/nope", "/healthz/"} - {"/healthz"}:
        for prefix in ("", "/lab"):
            assert guarded.get(prefix + path).status_code == 401, path
            assert guarded.post(prefix + path, auth=("", "wrong")).status_code == 401, path
    for header in (
        "Basic",
        "Basic ÿ",
        "Basic !!!",
        f"Bearer {PASSWORD}",
        'Digest password="größe 1"',
    ):
        assert guarded.get("/lab/", headers={"Authorization": header}).status_code == 401
    assert guarded.get("/lab/", auth=("anyone", PASSWORD)).status_code == 200
    assert guarded.get("/lab/healthz").json == guarded.get("/healthz").json


def test_the_prefix_and_the_embedders_reach_the_page(guarded, client):
    page = guarded.get("/lab/", auth=("", PASSWORD))
    assert set(re.findall(r'src="(/\w+/)', page.text)) == {"/lab/"}
    assert guarded.get("/lab?tau=1").location == "/lab/?tau=1"
    policy = "Content-Security-Policy"
    assert page.headers[policy].endswith("frame-ancestors 'self' https://courses.example.org")
    assert client.get("/").headers[policy].endswith("frame-ancestors 'self'")
