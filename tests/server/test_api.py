import gzip
import json
import subprocess
import sys

import pytest

import infodyn
from tools.serving import dashboard

PUSH_PULL = {"u_m": 0.1, "d_p": 0.1, "r_m": 1, "r_p": 1}


def test_the_routes_give_the_librarys_answers(client):
    report = client.post("/api/v1/evaluate", json={"rates": PUSH_PULL, "tau": 0.5, "t": [1]}).json
    assert [row["bits"] for row in report["delays"]] == [
        infodyn.rescaled_information(PUSH_PULL, 0.5),
        infodyn.information(PUSH_PULL, 1),
    ]
    found = client.post("/api/v1/optimize", json={"model": "a~", "tau": 1, "input_prior": 0.2})
    assert found.json == infodyn.optimize("A~", 1, input_prior=0.2).to_dict()
    assert client.get("/api/v1/hull?model=C~").json == [p.to_dict() for p in infodyn.hull("C~")]


def test_rates_may_be_in_any_unit(client):
    per_hour = {name: 150 * rate for name, rate in PUSH_PULL.items()}
    report = client.post("/api/v1/evaluate", json={"rates": per_hour, "t": 0.01}).json
    assert report["delays"][0]["bits"] == infodyn.information(per_hour, 0.01)
    optima = infodyn.hull("C", max_rate=150)
    assert client.get("/api/v1/hull?model=C&max_rate=150").json == [p.to_dict() for p in optima]
    shipped = client.post("/api/v1/optimize", json={"model": "C", "tau": 1, "max_rate": 150})
    assert shipped.json == optima.at(1).to_dict()
    # The cache must tell these apart.
    for max_rate in (1, 150):
        problem = {"model": "A", "tau": 0.777, "max_rate": max_rate}
        found = client.post("/api/v1/optimize", json=problem)
        assert found.json == infodyn.optimize(**problem).to_dict()


@pytest.mark.parametrize(
    ("route", "body", "field"),
    [
        ("optimize", '{"model": "D", "tau": 1}', "model"),
        ("optimize", '{"model": "C"}', "tau"),
        ("optimize", '{"model": "C", "tau": NaN}', "tau"),
        ("optimize", '{"model": "C", "tau": 1e999}', "tau"),
        ("optimize", '{"model": "C", "tau": 1, "max_dissipation": Infinity}', "max_dissipation"),
        ("optimize", '{"model": "C", "tau": 1, "bounds": {"u_m": [-Infinity, 1]}}', "bounds"),
        ("optimize", '{"model": "A", "tau": 1, "bounds": {"s_m": [0.1, 1]}}', "bounds"),
        ("optimize", '{"model": "C~", "tau": 1, "p0": [true, 0, 0, 0]}', "p0"),
        ("optimize", '{"model": "C", "tau": 1, "colour": 1}', "colour"),
        ("optimize", '{"model": "C", "tau": [[[[1]]]]}', "tau"),
        ("optimize", '{"tau": ' + "9" * 5000 + "}", "body"),
        ("optimize", "[" * 50_000, "body"),
        ("optimize", b"\xff\xfe\x00", "body"),
        ("optimize", '{"model": "C", "tau": 1, "max_rate": 0}', "max_rate"),
        ("evaluate", "", "body"),
        ("evaluate", "[]", "body"),
        ("evaluate", '{"tau": 1}', "rates"),
        ("evaluate", '{"rates": {"u_m": 2e18}}', "u_m"),
        ("evaluate", '{"rates": {}, "t": 1e300}', "t"),
        ("evaluate", json.dumps({"rates": {}, "t": [1] * 201}), "t"),
        ("evaluate", '{"rates": {}, "p0": "even"}', "p0"),
    ],
    ids=lambda value: repr(value)[:50],
)
def test_a_bad_request_names_its_field(client, route, body, field):
    answer = client.post(f"/api/v1/{route}", data=body)
    assert (answer.status_code, answer.json["field"]) == (400, field)
    assert answer.json["error"]


@pytest.mark.parametrize(
    "path", ["/api/v1/optimize", "/api/v1/evaluate", "/_dash-update-component"]
)
def test_bodies_are_refused_on_every_route(client, path):
    assert client.post(path, data=" " * 100_000).status_code == 413
    for body in ("[" * 50_000, '{"inputs": [NaN]}'):
        assert client.post(path, data=body, content_type="application/json").status_code == 400
    inflating = gzip.compress(b" " * 20_000_000)
    answer = client.post(path, data=inflating, headers={"Content-Encoding": "gzip"})
    assert answer.status_code == 400


@pytest.mark.thorough
def test_schemathesis_finds_no_fault(tmp_path):
    with dashboard() as server:
        run = subprocess.run(
            [
                *(sys.executable, "-m", "schemathesis.cli", "run"),
                f"{server.url}api/v1/openapi.json",
                *("--checks=all", "--seed=1", "--max-examples=25", "--no-color"),
                # A schema cannot say that p0 sums to 1, or which constraints contradict.
                "--exclude-checks=positive_data_acceptance",
                "--phases=examples,coverage,fuzzing",
            ],
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )
    assert run.returncode == 0, run.stdout[-6000:] + run.stderr
    assert "Tested: 4" in run.stdout
