import pytest

import infodyn
from infodyn.server import solves
from infodyn.server.settings import Settings
from infodyn.server.wsgi import create_server


@pytest.fixture
def searches(monkeypatch):
    calls, solve = [], solves.solve
    monkeypatch.setattr(solves, "solve", lambda *args: calls.append(args) or solve(*args))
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


def test_constraints_that_say_the_same_share_a_result(tmp_path, searches):
    ask(tmp_path, model="A", tau=1, bounds={"u_m": [0, 0.1], "r_p": [0, 1]})
    same = ask(tmp_path, model="A", tau=1.0, bounds={"u_m": [0.0, 0.1]}, input_prior=None)
    other = ask(tmp_path, model="A", tau=1, bounds={"u_m": [0.9, 1]})
    assert same.json["rates"]["u_m"] <= 0.1 < 0.9 <= other.json["rates"]["u_m"]
    assert len(searches) == 2
