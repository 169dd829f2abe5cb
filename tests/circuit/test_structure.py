"""What is read from the rates alone: topology, closed classes and relabellings."""

import numpy as np
import pytest

import infodyn
from infodyn import Rates
from infodyn.circuit import classes
from tests.support.samples import FROZEN_INPUT, GENERIC, UNEVEN_START, activator, push_pull


@pytest.mark.parametrize(
    ("rates", "forward", "feedback", "name"),
    [
        (activator(0.1), "activation", "none", "activator"),
        ({"r_p": 1e-300}, "activation", "none", "activator"),
        ({"s_m": 1, "s_p": 1}, "repression", "none", "repressor"),
        ({"r_p": 1, "s_p": 1}, "mixed", "none", "mixed regulation"),
        ([0.3] * 8, "none", "none", "no regulation"),
        ({"u_p": 1}, "none", "activation", "feedback only"),
        (push_pull(0.1), "activation", "repression", "push-pull"),
        ({"s_m": 1, "d_m": 1}, "repression", "activation", "push-pull"),
        ({"r_m": 1, "u_p": 1}, "activation", "activation", "mutual activation"),
        ({"s_p": 1, "d_p": 1}, "repression", "repression", "mutual repression"),
        ({"r_m": 1, "u_p": 1, "d_p": 1}, "activation", "mixed", "mixed feedback"),
    ],
)
def test_topology(rates, forward, feedback, name):
    found = infodyn.topology(rates)
    assert (found.forward, found.feedback, str(found)) == (forward, feedback, name)


def swapped(pairs):
    other = pairs | {second: first for first, second in pairs.items()}
    return Rates(**{other[name]: rate for name, rate in GENERIC.items()})


def test_relabellings_swap_the_right_rates_and_states():
    given, z_flipped, x_flipped, both = infodyn.relabellings(GENERIC, UNEVEN_START)
    flip_z = {"u_m": "d_m", "u_p": "d_p", "s_m": "r_p", "r_m": "s_p"}
    flip_x = {"u_m": "u_p", "d_m": "d_p", "r_m": "s_m", "r_p": "s_p"}
    assert given == (Rates(**GENERIC), UNEVEN_START)
    assert z_flipped == (swapped(flip_z), (0.2, 0.1, 0.4, 0.3))
    assert x_flipped == (swapped(flip_x), (0.3, 0.4, 0.1, 0.2))
    assert both == infodyn.relabellings(*z_flipped)[2]


def test_a_frozen_input_has_two_absorbing_states():
    rates = Rates(**FROZEN_INPUT).to_array()
    assert classes.closed_classes(rates) == ((0,), (3,))
    assert classes.absorbing_states(rates) == (0, 3)
    assert classes.mending_rates(rates) == ("u_m", "d_p")
    assert classes.unvisited_states(rates, np.array([0, 1, 0, 0])) == (0, 2)


def test_some_single_rate_mends_every_circuit_that_does_not_relax():
    for pattern in range(256):
        rates = np.array([pattern >> bit & 1 for bit in range(8)], dtype=float)
        assert bool(classes.mending_rates(rates)) != classes.relaxes(rates)


def test_lambda_counts_a_state_that_is_never_visited():
    rates = {"r_m": 0.01, "r_p": 1, "s_p": 1, "u_m": 1}
    assert infodyn.relaxation_rate(rates) == pytest.approx(0.01, rel=1e-14, abs=0)


def test_lambda_is_the_real_part_when_the_circuit_oscillates():
    assert infodyn.spectrum(push_pull(1)) == pytest.approx([0, 1 - 1j, 1 + 1j, 2], abs=1e-14)
    assert infodyn.relaxation_rate(push_pull(1)) == pytest.approx(1, abs=1e-14)
