import io

import pytest
from flask import Flask

from infodyn.server.routes import create_file_routes

CIRCUIT = {"model": "C", "tau": 1, "rates": {"r_m": 1}, "p0": "stationary"}


@pytest.fixture
def client():
    server = Flask(__name__)
    server.register_blueprint(create_file_routes())
    return server.test_client()


def test_the_server_keeps_the_size_limit_itself(client):
    text = client.post("/circuit", json=CIRCUIT).json["text"].encode()
    assert client.post("/read", data=text.ljust(1_000_000)).json["rates"]["r_m"] == 1
    chunked = {
        "input_stream": io.BytesIO(text.ljust(2_000_000)),
        "headers": {"Transfer-Encoding": "chunked"},
        "environ_overrides": {"wsgi.input_terminated": True},
    }
    for request in ({"data": text.ljust(1_000_001)}, {"data": text.ljust(2_000_000)}, chunked):
        response = client.post("/read", **request)
        assert response.status_code == 413
        assert "1 MB" in response.json["error"]


@pytest.mark.parametrize(
    ("route", "body", "cause"),
    [
        ("/read", CIRCUIT, "not a circuit file"),
        ("/circuit", CIRCUIT | {"tau": -1}, "tau must be"),
        ("/sbml", [], "one JSON object"),
        ("/sbml", CIRCUIT, "no stationary start"),
    ],
)
def test_a_refusal_names_its_cause(client, route, body, cause):
    response = client.post(route, json=body)
    assert response.status_code == 400
    assert cause in response.json["error"]
