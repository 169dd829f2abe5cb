"""The stored answers to Design's examples are the optimizer's."""

import pytest

import infodyn
from infodyn.dashboard.design_examples import EXAMPLE_TAU, EXAMPLES, example_problems, load_answers

ANSWERS = load_answers()


def test_every_point_is_stored_with_a_circuit_that_keeps_its_constraints():
    assert [answer["problem"] for answer in ANSWERS] == example_problems()
    for answer in ANSWERS:
        problem, best = answer["problem"], answer["optimum"]
        bits = infodyn.rescaled_information(best["rates"], problem["tau"], best["p0"])
        assert best["bits"] == pytest.approx(bits, rel=1e-7)
        for name, (low, high) in problem.get("bounds", {}).items():
            assert low <= best["rates"][name] <= high
        if "max_dissipation" in problem:
            assert infodyn.dissipation(best["rates"]) <= problem["max_dissipation"]
        if "input_prior" in problem:
            assert best["p0"][1] + best["p0"][3] == pytest.approx(problem["input_prior"])


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.question)
def test_an_example_has_the_searchs_answer_and_a_visible_price(example):
    answer = next(
        one
        for one in ANSWERS
        if (one["problem"]["model"], one["problem"]["tau"]) == (example.model, EXAMPLE_TAU)
        and one["problem"].get("input_prior") == example.input_prior
        and one["problem"].get("max_dissipation") == example.max_dissipation
        and ("bounds" in one["problem"]) == bool(example.floor)
    )
    bits = infodyn.optimize(**answer["problem"]).bits
    assert answer["optimum"]["bits"] == pytest.approx(bits, rel=1e-6)
    assert bits < 0.95 * infodyn.hull(example.model).at(EXAMPLE_TAU).bits
