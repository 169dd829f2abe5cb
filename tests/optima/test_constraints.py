"""Constraints as values, and the contradictions that show without a search."""

import json
import math

import numpy as np
import pytest

import infodyn
from infodyn.optima.constraints import Constraints
from infodyn.optima.optimization import validate
from tests.support.optimum_checks import all_rates


def test_constraints_that_say_the_same_have_one_form():
    one = Constraints(bounds={"s_p": [-0.0, 0], "u_m": (0.5, 1)}, p0=[1, 0, 0, -0.0])
    other = Constraints(
        bounds={"u_m": np.array([0.5, 1]), "r_m": (0, 1), "s_p": (0.0, 0.0)},
        p0=np.eye(4)[0],
        max_dissipation=math.inf,
    )
    assert len({one, other}) == 1
    assert json.dumps(one.to_dict()) == json.dumps(other.to_dict())
    assert Constraints.from_dict(json.loads(json.dumps(one.to_dict()))) == one
    assert Constraints(bounds=all_rates(0)).to_dict() == {}


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ([], "mapping"),
        ({"budget": 1}, "'budget' is not a constraint"),
        ({"bounds": [0, 1]}, "bounds must be like"),
        ({"bounds": {"q": (0, 1)}}, "'q' in bounds"),
        ({"bounds": {"u_m": 0.5}}, "u_m must be a pair"),
        ({"bounds": {"u_m": "01"}}, "u_m must be a pair"),
        ({"bounds": {"u_m": (0, 0.5, 1)}}, "u_m must be a pair"),
        ({"bounds": {"u_m": (0, 2e18)}}, "upper bound of u_m"),
        ({"bounds": {"u_m": (math.nan, 1)}}, "lower bound of u_m"),
        ({"bounds": {"u_m": (0.6, 0.5)}}, "above its upper bound"),
        ({"p0": (1, 1, 1, 1)}, "p0 must sum to 1"),
        ({"input_prior": 1.5}, "input_prior"),
        ({"max_dissipation": -1}, "max_dissipation"),
        ({"max_dissipation": "2"}, "max_dissipation"),
    ],
)
def test_malformed_constraints_are_named(values, words):
    with pytest.raises(infodyn.InputError, match=words):
        Constraints.from_dict(values)


@pytest.mark.parametrize(
    ("model", "values", "words"),
    [
        ("A", {"bounds": all_rates(0.02)}, "s_m and s_p above 0, but model A"),
        ("B", {"bounds": {"u_m": (0.5, 1), "u_p": (0, 0.4)}}, "u_m ≥ 0.5 and u_p ≤ 0.4"),
        ("A", {"bounds": {"r_m": (0, 0)}}, "r_m, r_p, s_m, s_p at 0.*no λ"),
        ("C", {"bounds": {"d_m": (0, 1e-300)}}, "upper bound of d_m is too small"),
        ("C", {"p0": [0.25] * 4}, "p0 needs a model with a free start"),
        ("B", {"input_prior": 0.5}, "input_prior needs a model with a free start"),
        ("C~", {"p0": [0.25] * 4, "input_prior": 0.1}, "p0 gives .* input_prior is 0.1"),
        ("C~", {"max_dissipation": 1}, "max_dissipation needs a stationary start"),
        ("A", {"max_dissipation": 100}, "max_dissipation = 100.*s_m, s_p at 0"),
        ("C", {"bounds": all_rates(0.1) | {"r_p": (0, 0)}, "max_dissipation": 1}, "r_p at 0"),
    ],
)
def test_contradictions_are_named_before_any_search(model, values, words):
    with pytest.raises(infodyn.ConstraintError, match=words):
        validate(model, 1, Constraints(**values))
    with pytest.raises(infodyn.ConstraintError, match=words):
        infodyn.optimize(model, 1, **values)


def test_a_sound_request_comes_back_in_canonical_form():
    assert validate("c̃", 1, Constraints(p0=[0.25] * 4, input_prior=0.5)) == ("C~", 1.0)
