"""Rates in any unit of time, against the oracle."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import infodyn
from infodyn.circuit.rates import RATE_RANGE
from tests.support import exact, samples
from tests.support.exact_checks import (
    assert_same_information,
    assert_same_long_run,
    assert_same_rescaled_information,
)
from tests.support.samples import GENERIC, SCALES, UNEVEN_START


@pytest.mark.parametrize("scale", SCALES)
def test_hard_circuits_are_as_exact_at_any_speed(scale):
    for rates in samples.hard_circuits(scale):
        assert_same_information(rates, 1.3 / scale, UNEVEN_START)
        if assert_same_long_run(rates):
            assert_same_rescaled_information(rates, 0.5, None)


@pytest.mark.parametrize("scale", SCALES)
def test_results_are_in_the_unit_of_the_rates(scale):
    rates = samples.scaled(GENERIC, scale)
    assert_allclose(infodyn.spectrum(rates), scale * infodyn.spectrum(GENERIC), rtol=1e-12)
    assert_allclose(infodyn.ring_current(rates), scale * infodyn.ring_current(GENERIC), rtol=1e-12)
    assert_allclose(infodyn.dissipation(rates), infodyn.dissipation(GENERIC), rtol=1e-12)
    assert_allclose(infodyn.peak_delay(rates), infodyn.peak_delay(GENERIC) / scale, rtol=1e-5)
    fast, plain = infodyn.simulate(rates, 9 / scale, seed=1), infodyn.simulate(GENERIC, 9, seed=1)
    assert len(plain.times[0]) > 1
    assert_allclose(fast.times[0], plain.times[0] / scale, rtol=1e-12)


def test_the_fastest_rate_beside_the_slowest():
    fastest = RATE_RANGE[1]
    assert_same_long_run(samples.push_pull(5e-324, fastest))
    rates = samples.named([fastest, 1e-59, 1e-59, fastest, fastest, fastest, 1e-59, 1e-59])
    affinity = 4 * math.log(fastest / 1e-59)
    assert infodyn.dissipation(rates) == pytest.approx(affinity / 4, rel=1e-12)
    assert math.isfinite(infodyn.dissipation(rates | {"u_p": 5e-324}))
    late = infodyn.propagator(samples.scaled(GENERIC, fastest), np.finfo(float).max)
    assert_allclose(late[:, 0], exact.stationary(GENERIC), rtol=1e-13)
    with pytest.raises(infodyn.InputError, match=r"u_m must be between 0 and 1e\+18"):
        infodyn.Rates(u_m=np.nextafter(fastest, np.inf))
