import math

import numpy as np
import pytest

import infodyn
from tests.support import samples
from tests.support.known_results import activator_peak_delay
from tests.support.samples import ALIGNED_START, FROZEN_INPUT, UNEVEN_START, activator


@pytest.mark.parametrize(("u", "r"), [(0.1, 1), (0.5, 1), (1, 0.1), (1e-4, 1), (1e-9, 3e-9)])
def test_the_activator_peaks_where_its_closed_form_does(u, r):
    expected = activator_peak_delay(u, r)
    assert infodyn.peak_delay(activator(u, r)) == pytest.approx(expected, rel=1e-5)


def test_it_is_zero_if_waiting_never_helps():
    assert infodyn.peak_delay(activator(0.5), ALIGNED_START) == 0
    assert infodyn.peak_delay({}, ALIGNED_START) == 0
    assert infodyn.peak_delay([1] * 8) == 0


def test_it_is_infinite_if_information_rises_for_ever():
    assert infodyn.peak_delay(FROZEN_INPUT, UNEVEN_START) == math.inf


@pytest.mark.parametrize("slowest", [1e-2, 1e-9])
def test_no_delay_beats_it(slowest):
    delays = np.concatenate([[0], np.logspace(-5, 12, 1000)])
    random = np.random.default_rng(6)
    for rates in samples.log_uniform(seed=6, count=60, slowest=slowest):
        p0 = random.dirichlet([0.5] * 4)
        peak = infodyn.information(rates, min(infodyn.peak_delay(rates, p0), 1e30), p0)
        assert infodyn.information(rates, delays, p0).max() <= peak * (1 + 1e-9), (rates, p0)


def test_the_higher_of_two_almost_equal_peaks_wins():
    """From an anti-aligned start I(t) falls to 0 and rises again; tune the two heights close."""
    rates, delays = activator(0.2), np.linspace(0, 6, 3001)

    def start(mu0):
        return np.array([1 + mu0, 1 - mu0, 1 - mu0, 1 + mu0]) / 4

    for mu0 in np.linspace(-0.47, -0.45, 81):
        peak = infodyn.information(rates, infodyn.peak_delay(rates, start(mu0)), start(mu0))
        assert infodyn.information(rates, delays, start(mu0)).max() <= peak * (1 + 1e-9), mu0
