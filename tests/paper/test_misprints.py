"""The misprints of docs/model.md that `infodyn verify` does not show.

Each formula is evaluated as the arXiv source prints it, which must fail, and then corrected, which
must agree with the numerical solution.
"""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import infodyn
from tests.support import exact
from tests.support.samples import EDGE_OF_OSCILLATION, activator, push_pull

DELAYS = np.linspace(0.5, 6, 12)


def test_the_push_pull_correlation_at_the_double_eigenvalue():
    u, r = EDGE_OF_OSCILLATION, 1.0
    joint = infodyn.joint_distribution(push_pull(u, r), DELAYS)
    mu = 2 * np.trace(joint, axis1=1, axis2=2) - 1

    printed = (r - u + (u * u - r * r - 4 * r * u) * DELAYS) / (r + u)
    decay = np.exp(-(r + u) * DELAYS / 2)
    corrected = decay * (r - u + (r * r + 4 * r * u - u * u) * DELAYS / 2) / (r + u)

    assert np.abs(printed - mu).min() > 0.1
    assert_allclose(corrected, mu, rtol=0, atol=1e-12)


@pytest.mark.parametrize(("u", "r"), [(0.02, 1.0), (0.1, 0.8), (0.17, 1.0)])
@pytest.mark.parametrize("sign", [-1, 1], ids=["third", "fourth"])
def test_the_left_eigenvectors_of_the_push_pull_circuit(u, r, sign):
    gap = sign * math.sqrt(r * r - 6 * r * u + u * u)
    generator, eigenvalue = infodyn.generator(push_pull(u, r)), (r + u + gap) / 2

    def residual(denominator):
        middle = (r - u + gap) / denominator
        vector = np.array([-1, middle, -middle, 1])
        return np.abs(vector @ generator - eigenvalue * vector).max()

    assert residual(2 * r) > 0.01
    assert residual(2 * u) < 1e-12


@pytest.mark.parametrize(("u", "r"), [(0.02, 1.0), (0.2, 0.7), (0.9, 0.3)])
def test_the_information_of_model_a_from_a_given_start(u, r):
    mu0 = 0.6
    p0 = (1 + mu0 * np.array([1, -1, -1, 1])) / 4
    expected = [exact.information(activator(u, r), t, p0) for t in DELAYS]
    memory = mu0 * np.exp(-r * DELAYS)
    response = r * (np.exp(-2 * u * DELAYS) - np.exp(-r * DELAYS)) / (r - 2 * u)

    def bits(sign):
        first, second = 1 + memory + response, 1 - memory + sign * response
        return (first * np.log2(first) + second * np.log2(second)) / 2

    assert np.abs(bits(+1) - expected).max() > 0.01
    assert_allclose(bits(-1), expected, rtol=0, atol=1e-12)
