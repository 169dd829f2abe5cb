"""The private route by which the Design view gets its drafts."""

import pytest

import infodyn
from infodyn.server.app import create_server
from infodyn.server.settings import Settings

PROBLEM = {"model": "A", "tau": 0.7, "bounds": {"u_m": [0, 0.1]}}


def test_drafts_are_never_cached_or_given_as_optima(tmp_path):
    client = create_server(Settings(cache_dir=tmp_path, max_solves=3)).test_client()
    question = {"problems": [PROBLEM, PROBLEM | {"max_dissipation": 1}], "at_hand": [[0.5] * 8]}
    answer = client.post("/_design/drafts", json=question).json
    found, refused = answer["drafts"]
    assert (refused, answer["max_solves"]) == (None, 3)
    assert found["rates"]["u_m"] <= 0.1
    assert found["bits"] == infodyn.rescaled_information(found["rates"], 0.7)
    assert list(tmp_path.glob("optima/*")) == []
    assert (
        client.post("/api/v1/optimize", json=PROBLEM).json == infodyn.optimize(**PROBLEM).to_dict()
    )


@pytest.mark.parametrize(
    ("question", "words"),
    [
        ({"problems": PROBLEM}, "must be a list"),
        ({"problems": [PROBLEM] * 65}, "64 entries"),
        (
            {"problems": [{"model": model, "tau": 1} for model in ("A", "B", "C", "A~", "B~")]},
            "4 curves",
        ),
        ({"problems": [1]}, "must be an object"),
        ({"problems": [{"tau": 1}]}, "model must be"),
        ({"problems": [PROBLEM | {"tau": 0}]}, "tau must be"),
        ({"problems": [PROBLEM | {"floor": 0.1}]}, "not a constraint"),
        ({"at_hand": [[1, 2]]}, "eight rates"),
        ({"at_hand": [[-1] * 8]}, "between 0 and 1"),
    ],
)
def test_a_bad_question_is_refused_with_its_cause(client, question, words):
    answer = client.post("/_design/drafts", json=question)
    assert (answer.status_code, words in answer.json["error"]) == (400, True)
