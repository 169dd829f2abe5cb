"""Callbacks under load, across an upgrade, and in the cache."""

import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed

import pytest
from dash import Input, Output, html

import infodyn
from infodyn.circuit.checkpoints import checkpoint
from infodyn.server import cache
from infodyn.server.callbacks import MAX_CALLBACK_THREADS, CallbackQueue
from infodyn.server.clients import Client
from infodyn.server.errors import ClientDisconnectedError
from tools.serving import ROOT

BODY = {
    "output": "own-text.children",
    "outputs": {"id": "own-text", "property": "children"},
    "inputs": [{"id": "circuit", "property": "data", "value": None}],
    "changedPropIds": ["circuit.data"],
}


@pytest.fixture
def program(monkeypatch, tmp_path):
    monkeypatch.setenv("INFODYN_CACHE_DIR", str(tmp_path))
    monkeypatch.setenv("INFODYN_SOLVE_SECONDS", "0.2")

    def build(callback):
        app = infodyn.create_app()
        app.add_panel("own", "Own", html.P(id="own-text"))
        app.callback(Output("own-text", "children"), Input("circuit", "data"))(callback)
        app.server.test_client().get("/healthz")
        return app

    return build


def post(app, **changes):
    return app.server.test_client().post("/_dash-update-component", json=BODY | changes)


def test_the_queue_is_bounded_and_those_in_it_are_served(program):
    go = threading.Event()
    app = program(lambda _: go.wait(20))
    with ThreadPoolExecutor(MAX_CALLBACK_THREADS + 4) as pool:
        answers = as_completed([pool.submit(post, app) for _ in range(MAX_CALLBACK_THREADS + 4)])
        refused = [next(answers).result() for _ in range(4)]
        go.set()
        assert {(one.status_code, one.headers["Retry-After"]) for one in refused} == {(429, "1")}
        assert [one.result().status_code for one in answers] == [200] * MAX_CALLBACK_THREADS


def test_a_request_whose_client_has_left_is_not_run():
    queue, polls = CallbackQueue(), iter([False, True])
    with queue.turn(Client()), pytest.raises(ClientDisconnectedError):
        queue.turn(Client(lambda: next(polls))).__enter__()


def test_a_callback_is_ended_when_it_has_used_its_cpu_time(program):
    def endless(_):
        while True:
            checkpoint()

    assert "It needs over 0.2 s" in post(program(endless)).text


def test_a_page_of_another_version_is_told_to_reload(program):
    app = program(lambda _: "fine")
    build = app.page_data["build"]
    assert "fine" in post(app, build=build).text
    for changes in ({"build": "older"}, {"inputs": []}, {"output": "gone.children"}):
        answer = post(app, **{"build": build} | changes)
        assert (answer.status_code, "Reload the page" in answer.json["error"]) == (409, True)


SCRIPT = """
import infodyn
app = infodyn.create_app()
@app.cache.memoize(60)
def compute(tau):
    print("computed")
    return FACTOR * tau
FACTOR = {}
with app.server.app_context():
    print(compute(2))
"""


def test_programs_share_no_results_and_an_edit_ends_them(tmp_path):
    def run(name, factor):
        (tmp_path / name).write_text(SCRIPT.format(factor))
        variables = {"INFODYN_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(ROOT)}
        command = [sys.executable, tmp_path / name]
        return subprocess.check_output(command, env=os.environ | variables, text=True).split()

    runs = [run("a.py", 1), run("b.py", 3), run("a.py", 1), run("a.py", 5)]
    assert runs == [["computed", "2"], ["computed", "6"], ["2"], ["computed", "10"]]


def test_the_cache_keeps_to_its_size(program, monkeypatch, tmp_path):
    monkeypatch.setattr(cache, "MAX_CALLBACK_BYTES", 100_000)
    app = program(lambda _: "")
    with app.server.app_context():
        for key in range(20):
            app.cache.set(str(key), "x" * 30_000)
        assert app.cache.get("19") is not None
    assert sum(file.stat().st_size for file in (tmp_path / "callbacks").iterdir()) <= 100_000


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such limit")
def test_a_server_raises_its_file_limit_and_forked_workers_share_dashs_secret():
    code = """
import os, resource, infodyn
resource.setrlimit(resource.RLIMIT_NOFILE, (256, 2000))
app = infodyn.create_app()
is_child = os.fork() == 0
limit = resource.getrlimit(resource.RLIMIT_NOFILE)[0]
os.write(1, f"{limit}:{app._get_signing_secret().hex()} ".encode())
os._exit(0) if is_child else os.wait()
"""
    variables = {name: text for name, text in os.environ.items() if name != "DASH_SECRET_KEY"}
    first, second = subprocess.check_output([sys.executable, "-c", code], env=variables).split()
    assert (first, first[:5]) == (second, b"2000:")
