import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import infodyn
from infodyn.circuit import closed_forms
from tests.support.known_results import bits_from_correlation, z_channel_capacity
from tests.support.samples import ALIGNED_START, EDGE_OF_OSCILLATION, activator, push_pull

T = np.array([0, 0.01, 0.3, 1, 2.5, 10, 1e9])


def assert_correlation(rates, mu, p0=None):
    joint = infodyn.joint_distribution(rates, T, p0)
    assert_allclose(2 * np.trace(joint, axis1=1, axis2=2) - 1, mu, rtol=0, atol=1e-14)
    bits = bits_from_correlation(mu)
    assert_allclose(infodyn.information(rates, T, p0), bits, rtol=0, atol=1e-13)


@pytest.mark.parametrize("mu", [-0.9, 0, 1e-3, 0.5])
def test_bits_from_correlation(mu):
    expected = ((1 + mu) * math.log1p(mu) + (1 - mu) * math.log1p(-mu)) / math.log(4)
    assert bits_from_correlation(mu) == pytest.approx(expected, rel=1e-11, abs=0)


@pytest.mark.parametrize("mu0", [None, -1, 0, 0.4, 1])
@pytest.mark.parametrize(("u", "r"), [(0.1, 1), (0.5, 1), (0.5 - 1e-12, 1), (1, 0.2), (1e-9, 1)])
def test_activator(u, r, mu0):
    p0 = None if mu0 is None else np.array([1 + mu0, 1 - mu0, 1 - mu0, 1 + mu0]) / 4
    assert_correlation(activator(u, r), closed_forms.activator_correlation(u, r, T, mu0), p0)


def test_activator_at_its_double_eigenvalue():
    assert_correlation(activator(0.5), np.exp(-T) * (1 + 2 * T) / 2)
    assert_correlation(activator(0.5), np.exp(-T) * (1 + T), ALIGNED_START)


@pytest.mark.parametrize("u", [1e-9, 0.05, EDGE_OF_OSCILLATION, 0.171, 0.172, 0.6, 1])
def test_push_pull(u):
    assert_correlation(push_pull(u), closed_forms.push_pull_correlation(u, 1, T))


@pytest.mark.parametrize("tau", [0.01, 0.5, 1, 3, 10])
def test_an_absorbing_activator_is_a_z_channel(tau):
    rates = {"u_m": 1, "u_p": 1, "r_m": 1, "r_p": 1}
    bits = infodyn.rescaled_information(rates, tau, infodyn.best_start(rates, tau))
    expected = z_channel_capacity(math.exp(-tau) * (1 + tau))
    assert bits == pytest.approx(expected, rel=1e-12, abs=0)


def test_z_channel_capacity():
    capacities = z_channel_capacity([0, 0.5, 1])
    assert_allclose(capacities, [0, math.log2(5 / 4), 1], rtol=1e-15, atol=0)
