import math

import numpy as np
import pytest

import infodyn
from tests.support import exact, samples
from tests.support.samples import activator, push_pull


def ring(forward, backward):
    return push_pull(forward, forward) | dict.fromkeys(("s_m", "u_p", "s_p", "d_m"), backward)


def test_it_is_the_sum_over_all_jumps_of_flux_times_affinity():
    for row in np.random.default_rng(7).uniform(0.01, 1, (30, 8)):
        rates = samples.named(row)
        state = exact.stationary(rates)
        flux = {jump: rates[name] * state[jump[0]] for name, jump in exact.ARROWS.items()}
        production = sum(flux[a, b] * math.log(flux[a, b] / flux[b, a]) for a, b in flux)
        expected = production / exact.relaxation_rate(rates)
        assert infodyn.dissipation(rates) == pytest.approx(expected, rel=1e-8, abs=0)
        assert infodyn.ring_current(rates) == pytest.approx(flux[0, 1] - flux[1, 0], abs=1e-15)


@pytest.mark.parametrize(
    ("forward", "backward"),
    [(1, 0.5), (0.5, 1), (0.7, 0.7 + 1e-13), (1, 1e-200), (1e-200, 3e-200), (2e-323, 1e-323)],
)
def test_a_uniform_ring(forward, backward):
    expected = (forward - backward) / (forward + backward)
    expected *= math.log1p((forward - backward) / backward)
    assert infodyn.dissipation(ring(forward, backward)) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("rates", [ring(0.3, 0.3), {"r_p": 1, "d_p": 1, "r_m": 1}])
def test_detailed_balance_costs_nothing(rates):
    assert infodyn.dissipation(rates) == infodyn.ring_current(rates) == 0


@pytest.mark.parametrize("rates", [activator(0.1), push_pull(0.1), push_pull(5e-324), ring(0, 1)])
def test_a_one_way_ring_costs_infinity(rates):
    assert infodyn.dissipation(rates) == math.inf
