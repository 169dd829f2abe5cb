"""The likelihood in blocks, against a plain loop over frames."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm
from scipy.stats import norm

import infodyn
from infodyn.traces.fitting.likelihood import Likelihood, Transitions

PARAMETERS = np.array(
    [
        *(0.1, 0.02, 0, 0.3, 1.5, 0.7, 0.05, 0.2),
        *(0.1, 0.2, 0.3, 0.4),
        -1,
        1,
        -0.5,
        0.8,
        -0.4,
        0,
        -0.2,
        -1,
    ]
)


def plain_log_likelihood(likelihood, parameters):
    traces, total = likelihood.traces, 0.0
    means = likelihood.centre[:, None] + likelihood.scale[:, None] * parameters[12:16].reshape(2, 2)
    spreads = likelihood.scale[:, None] * np.exp(parameters[16:].reshape(2, 2))
    generator = infodyn.generator(parameters[:8] / likelihood.interval)
    for cell in range(traces.cells):
        frames = np.flatnonzero(traces.cell == cell)
        law = parameters[8:12]
        for frame in frames:
            if frame > frames[0]:
                law = expm(-(traces.time[frame] - traces.time[frame - 1]) * generator) @ law
            for channel, reading in enumerate(traces.readings[:, frame]):
                level = np.arange(4) >> channel & 1
                if np.isnan(reading):
                    continue
                if likelihood.is_noisy[channel]:
                    law = law * norm.pdf(reading, means[channel, level], spreads[channel, level])
                else:
                    law = law * (level == reading)
            total, law = total + np.log(law.sum()), law / law.sum()
    return total


@pytest.fixture(params=["even", "uneven", "states"])
def likelihood(request):
    rng = np.random.default_rng(0)
    values = rng.normal(100, 20, (2, 4, 31))
    if request.param == "states":
        values[0] = values[0] > 100
    values[rng.random(values.shape) < 0.15] = np.nan
    gaps = 10 ** rng.uniform(-1, 2, (4, 31)) if request.param == "uneven" else np.full((4, 31), 2.5)
    return Likelihood(infodyn.Traces(*values, gaps.cumsum(axis=1)))


def test_the_value(likelihood):
    expected = plain_log_likelihood(likelihood, PARAMETERS)
    assert likelihood.evaluate(PARAMETERS).value == pytest.approx(expected, abs=1e-6)


def test_the_gradient(likelihood):
    def value(point):
        return likelihood.evaluate(point).value

    differences = [
        (value(PARAMETERS + step) - value(PARAMETERS)) / 1e-7 for step in 1e-7 * np.eye(20)
    ]
    assert_allclose(likelihood.evaluate(PARAMETERS).gradient, differences, rtol=1e-4, atol=1e-3)


@pytest.mark.parametrize("speed", [1e-4, 0.1, 1, 20])
def test_interpolated_transitions_hold_at_any_speed(speed):
    gaps = np.geomspace(1e-3, 1e3, 500).round(8)
    for rates in (speed * PARAMETERS[:8], speed * np.array([1.0, 0, 0, 1, 1, 1, 0, 0])):
        assert_allclose(Transitions(gaps).matrices(rates), infodyn.propagator(rates, gaps), 0, 1e-9)
