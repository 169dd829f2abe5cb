"""Drafts of curves: real circuits, near the optima, that leave the search as it is."""

import numpy as np
import pytest

import infodyn
from infodyn.circuit.checkpoints import observed_by
from infodyn.optima.constraints import Constraints
from infodyn.optima.drafts import draft
from tests.support.optimum_checks import all_rates, assert_sound

NOTHING_AT_HAND = np.zeros((0, 8))


def drafted(model, delays, at_hand=NOTHING_AT_HAND, **constraints):
    return draft([(model, tau, Constraints(**constraints)) for tau in delays], at_hand)


@pytest.mark.parametrize(
    ("model", "constraints"),
    [
        ("A", {"bounds": {"u_m": (0, 0.1)}}),
        ("B", {"bounds": all_rates(0.02), "max_dissipation": 0.5}),
        ("C", {"bounds": all_rates(0.013) | {"r_p": (0.3, 0.3)}}),
        ("C", {"bounds": all_rates(0.02), "max_dissipation": 0}),
        ("C", {"bounds": {"s_m": (0, 0)}, "max_dissipation": 1}),
        ("C", {"bounds": all_rates(0.5, 0.5) | {"r_m": (1, 1)}}),
        ("B~", {"p0": (0.1, 0.2, 0.3, 0.4)}),
        ("C~", {"bounds": all_rates(0.01), "input_prior": 0.2}),
    ],
)
def test_a_draft_keeps_the_constraints_and_comes_near_the_optimum(model, constraints):
    drafts = drafted(model, (0.01, 1, 10), **constraints)
    for found in drafts:
        assert_sound(found, **constraints)
        assert found.bits <= infodyn.hull(model).at(found.tau).bits * (1 + 1e-9)
    best = infodyn.optimize(model, 1, **constraints).bits
    assert 0.9 * best <= drafts[1].bits <= best * (1 + 1e-9)


def test_curves_may_be_mixed_and_a_refused_point_has_no_draft():
    tight = all_rates(0.01, 0.02) | dict.fromkeys(("u_m", "d_p", "r_m", "r_p"), (0.5, 1))
    requests = [
        ("C", 1, Constraints(bounds=tight, max_dissipation=0.01)),
        ("A", 1, Constraints(max_dissipation=1)),
        ("B", 2, Constraints()),
        ("C", 1, Constraints(bounds=tight, max_dissipation=100)),
    ]
    unaffordable, contradictory, free, affordable = draft(requests, NOTHING_AT_HAND)
    assert (unaffordable, contradictory, free.model, free.tau) == (None, None, "B", 2)
    assert_sound(affordable, bounds=tight, max_dissipation=100)


def test_a_circuit_at_hand_is_a_start_and_changes_no_optimum():
    constraints = {"max_dissipation": 0.001}
    best = infodyn.optimize("C", 5, **constraints)
    (alone,) = drafted("C", [5], **constraints)
    (helped,) = drafted("C", [5], np.array([best.rates.to_array(), np.zeros(8)]), **constraints)
    assert alone.bits < 0.99 * best.bits < helped.bits
    assert infodyn.optimize("C", 5, **constraints) == best


def test_an_observer_stops_the_climbs():
    with pytest.raises(ZeroDivisionError), observed_by(lambda *_: 1 / 0):
        draft([("C", 1, Constraints())], NOTHING_AT_HAND)
