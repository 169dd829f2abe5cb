import pytest

import infodyn
from infodyn.server import solves
from infodyn.server.settings import Settings
from infodyn.server.wsgi import create_server


@pytest.fixture
def searches(monkeypatch):
    calls = []
    monkeypatch.setattr(
        solves, "optimize", lambda *args: calls.append(args) or infodyn.optimize(*args)
    )
    return calls


def ask(folder, **body):
    return (
        create_server(Settings(cache_dir=folder)).test_client().post("/api/v1/optimize", json=body)
    )


def test_a_solve_is_kept_on_disk_across_restarts(tmp_path, searches):
    first, second = ask(tmp_path, model="A", tau=0.123), ask(tmp_path, model="a", tau=0.123)
    assert first.json == second.json == infodyn.optimize("A", 0.123).to_dict()
    assert len(searches) == 1


def test_a_shipped_point_needs_no_search(tmp_path, searches):
    assert ask(tmp_path, model="C~", tau=1).json == infodyn.hull("C~").at(1).to_dict()
    assert searches == []


def test_a_bad_request_names_the_field(tmp_path):
    answer = ask(tmp_path, model="C", tau=11)
    assert (answer.status_code, answer.json["field"]) == (400, "tau")
