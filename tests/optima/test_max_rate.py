"""The best circuit in any unit of time."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import infodyn
from infodyn.optima.constraints import Constraints
from infodyn.optima.drafts import draft
from infodyn.optima.models import MODELS
from tests.support.optimum_checks import all_rates


def times(bounds, factor):
    return {name: (low * factor, high * factor) for name, (low, high) in bounds.items()}


def assert_within(found, bounds, max_rate, budget):
    for name, rate in found.rates.to_dict().items():
        low, high = bounds.get(name, (0, max_rate))
        assert low <= rate <= high
    assert budget is None or infodyn.dissipation(found.rates) <= budget
    assert found.bits == infodyn.rescaled_information(found.rates, found.tau, found.p0)


@pytest.mark.parametrize(
    ("model", "bounds", "budget"),
    [
        ("C~", {}, None),
        ("C", {"u_m": (0.3, 0.3), "s_m": (0.03, 0.7)}, 2),
        ("B", all_rates(0.02), 0),
    ],
)
def test_the_optimum_is_the_same_circuit_at_any_speed(model, bounds, budget):
    plain = infodyn.optimize(model, 0.7, bounds=bounds, max_dissipation=budget)
    for max_rate in (1.1e-9, 2.5, 3.3e9):
        own = times(bounds, max_rate)
        best = infodyn.optimize(model, 0.7, bounds=own, max_dissipation=budget, max_rate=max_rate)
        assert_within(best, own, max_rate, budget)
        assert best.bits == pytest.approx(plain.bits, rel=1e-9)
        assert_allclose(best.rates.to_array(), plain.rates.to_array() * max_rate, rtol=1e-4)


@pytest.mark.parametrize("model", MODELS)
def test_a_hull_at_another_speed_needs_no_search(model, capsys):
    plain, fast = infodyn.hull(model), infodyn.hull(model, max_rate=30)
    assert (fast.rates == 30 * plain.rates).all()
    assert_allclose(fast.bits, plain.bits, rtol=1e-9)
    assert list(infodyn.hull(model, 1, max_rate=30)) == [fast.at(1)]
    assert capsys.readouterr().err == ""


def test_drafts_are_in_the_unit_of_their_own_request():
    bounds = times(all_rates(0.02), 60)
    requests = [("C", 1, Constraints(bounds=bounds, max_dissipation=1, max_rate=60))]
    fast, plain = draft([*requests, ("C", 1, Constraints(max_dissipation=1))], np.zeros((0, 8)))
    assert_within(fast, bounds, 60, 1)
    assert (fast.rates.to_array().max(), plain.rates.to_array().max()) == (60, 1)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"max_rate": 0}, "max_rate must be between"),
        ({"max_rate": float("inf")}, "max_rate must be between"),
        ({"max_rate": "2.5"}, "max_rate must be a number"),
        ({"bounds": {"r_m": (0.5, 2.5)}}, "r_m reach 2.5, but max_rate is 1.0. Raise max_rate"),
        ({"bounds": {"r_m": (0, 1e-55)}, "max_rate": 1e9}, "at least 1e-51"),
    ],
)
def test_a_bad_limit_is_named(keywords, words):
    for search in (infodyn.optimize, infodyn.hull):
        with pytest.raises(infodyn.InputError, match=words):
            search("C", 1, **keywords)
