"""The job service and its disk cache, also under faults."""

import json
import pickle
import shutil
from pathlib import Path

import pytest
from flask import Flask

import infodyn
from infodyn.optima.constraints import ConstraintError, Constraints
from infodyn.server.cache import ResultCache
from infodyn.server.clients import Client
from infodyn.server.errors import UnavailableError
from infodyn.server.jobs import pool, service, worker
from infodyn.server.settings import Settings

FREE, STAYS = Constraints(), Client()


@pytest.fixture(scope="module")
def right():
    return infodyn.optimize("A", 0.123).to_dict()


@pytest.fixture
def searches(monkeypatch):
    """Counts the searches, which run in this process to spare starting another."""
    calls = []
    monkeypatch.setattr(
        pool.ProcessPool,
        "run",
        lambda _, job, arguments, *__: calls.append(job) or worker.run_job(job, arguments),
    )
    return calls


def cache_in(folder, **settings):
    return ResultCache(Flask(__name__), Settings(cache_dir=folder, **settings))


def job_service(folder, **settings):
    return service.JobService(cache_in(folder), Settings(cache_dir=folder, **settings))


def test_a_result_is_kept_as_json_across_restarts(tmp_path, searches, right):
    assert job_service(tmp_path).optimum("A", 0.123, FREE, STAYS) == right
    assert job_service(tmp_path).optimum("a", 0.123, FREE, STAYS) == right
    assert len(searches) == 1
    (file,) = (tmp_path / "optima").iterdir()
    assert json.loads(file.read_bytes()[4:])["value"]["optimum"] == right


def test_a_shipped_point_needs_no_search(tmp_path, searches):
    assert job_service(tmp_path).optimum("C~", 1, FREE, STAYS) == infodyn.hull("C~").at(1).to_dict()
    assert searches == []


def test_constraints_that_say_the_same_share_a_result(tmp_path, searches):
    jobs = job_service(tmp_path)
    jobs.optimum("A", 1, Constraints(bounds={"u_m": [0, 0.1], "r_p": [0, 1]}), STAYS)
    same = jobs.optimum("A", 1.0, Constraints(bounds={"u_m": (0.0, 0.1)}), STAYS)
    other = jobs.optimum("A", 1, Constraints(bounds={"u_m": [0.9, 1]}), STAYS)
    assert same["rates"]["u_m"] <= 0.1 < 0.9 <= other["rates"]["u_m"]
    assert len(searches) == 2


def test_a_result_of_an_older_solver_is_not_used(tmp_path, searches, monkeypatch, right):
    with monkeypatch.context() as older:
        older.setattr(service, "SOLVER_VERSION", service.SOLVER_VERSION - 1)
        cache_in(tmp_path).set(service.cache_key("A", 0.123, {}), {"optimum": {"bits": 0.5}})
        assert job_service(tmp_path).optimum("A", 0.123, FREE, STAYS)["bits"] == 0.5
    assert job_service(tmp_path).optimum("A", 0.123, FREE, STAYS) == right


class Touches:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


def test_damaged_and_foreign_files_are_misses(tmp_path, searches, right):
    jobs = job_service(tmp_path)
    jobs.optimum("A", 0.2345, FREE, STAYS)
    (other,) = (tmp_path / "optima").iterdir()
    jobs.optimum("A", 0.123, FREE, STAYS)
    (file,) = set((tmp_path / "optima").iterdir()) - {other}
    whole = file.read_bytes()
    damages = [
        b"",
        whole[:2],
        whole[:-20],
        whole.replace(b'"bits": 0.', b'"bits": 0.1'),
        other.read_bytes(),
        whole[:4] + b'["foreign"]',
        whole[:4] + b"[" * 100_000,
        whole[:4] + pickle.dumps(Touches(tmp_path / "unpickled")),
    ]
    for count, damaged in enumerate(damages, 3):
        file.write_bytes(damaged)
        assert jobs.optimum("A", 0.123, FREE, STAYS) == right
        assert (len(searches), file.read_bytes()) == (count, whole)
    assert not (tmp_path / "unpickled").exists()


def test_the_cache_keeps_to_its_limit_and_to_its_own_files(tmp_path):
    cache = cache_in(tmp_path, cache_max_results=5)
    cache.set("first", 0)
    (tmp_path / "optima/notes.txt").write_text("mine")
    for index in range(30):
        assert cache.set(str(index), index)
    assert len(list((tmp_path / "optima").iterdir())) == 6
    assert (tmp_path / "optima/notes.txt").exists()
    assert (cache.get("first"), cache.get("29")) == (None, 29)


def test_a_deleted_cache_folder_comes_back(tmp_path):
    cache = cache_in(tmp_path)
    assert cache.state() == "ok"
    shutil.rmtree(tmp_path / "optima")
    assert cache.state() == "ok"


def test_a_job_process_reports_a_refusal_and_its_time_limit(tmp_path):
    locked = dict.fromkeys(("u_m", "d_p", "r_m", "r_p"), (1, 1)) | {"s_m": (0, 0.001)}
    with pytest.raises(ConstraintError, match="max_dissipation"):
        job_service(tmp_path).optimum(
            "C", 1, Constraints(bounds=locked, max_dissipation=0.001), STAYS
        )
    with pytest.raises(UnavailableError, match=r"limit of 0\.01 s"):
        job_service(tmp_path, solve_seconds=0.01).optimum("C", 1.2345, FREE, STAYS)
