"""Comparisons of the library with the exact reference."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import infodyn
from tests.support import exact

SMALLEST_NORMAL = np.finfo(float).tiny


def assert_same_long_run(rates):
    """Compare λ and the stationary state, and tell whether they exist."""
    try:
        expected = exact.relaxation_rate(rates)
    except exact.Undefined:
        for quantity in (infodyn.relaxation_rate, infodyn.stationary, infodyn.dissipation):
            with pytest.raises(infodyn.UndefinedError):
                quantity(rates)
        return False
    close = {"atol": SMALLEST_NORMAL, "err_msg": str(rates)}
    assert_allclose(infodyn.relaxation_rate(rates), expected, rtol=1e-9, **close)
    assert_allclose(infodyn.stationary(rates), exact.stationary(rates), rtol=1e-13, **close)
    return True


def assert_same_information(rates, t, p0):
    bits = infodyn.information(rates, t, p0)
    assert bits >= 0
    assert bits == pytest.approx(exact.information(rates, t, p0), rel=0, abs=1e-12), (rates, t)


def assert_same_rescaled_information(rates, tau, p0):
    expected = pytest.approx(exact.rescaled_information(rates, tau, p0), rel=1e-7, abs=1e-20)
    assert infodyn.rescaled_information(rates, tau, p0) == expected, (rates, tau)
