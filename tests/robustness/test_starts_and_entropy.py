"""The worst start and the entropy produced, against reference values and by other routes."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.linalg import expm

import infodyn
from infodyn.circuit.network import RATE_NAMES
from tests.support.exact import ARROWS
from tests.support.samples import GENERIC, UNEVEN_START, log_uniform, push_pull, with_pattern

REFERENCE = json.loads((Path(__file__).parents[1] / "reference/robustness.json").read_text("utf-8"))


def production_rate(rates, p):
    """Schnakenberg's sum over the edges, for probabilities that are all positive."""
    flow = {ARROWS[name]: rate * p[ARROWS[name][0]] for name, rate in rates.items() if rate}
    return sum(forward * math.log(forward / flow[j, i]) for (i, j), forward in flow.items())


def by_quadrature(rates, t, p0):
    generator = infodyn.generator(rates)
    return quad(lambda s: production_rate(rates, expm(-s * generator) @ p0), 0, t, epsabs=0)[0]


@pytest.mark.parametrize("case", REFERENCE)
def test_the_reference_circuits(case):
    rates, tau, prior = case["rates"], case["tau"], case["input_prior"]
    worst = infodyn.worst_start(rates, tau, prior)
    assert (worst[1] + worst[3], worst.sum()) == pytest.approx((prior, 1), abs=1e-15)
    bits = infodyn.rescaled_information(rates, tau, worst)
    assert bits == pytest.approx(case["worst_bits"], rel=1e-10, abs=0)
    nats = infodyn.entropy_production(rates, case["t"], case["p0"])
    assert nats == pytest.approx(float(case["entropy_production"]), rel=1e-12)


@pytest.mark.parametrize("prior", [0.5, 0.1])
def test_no_start_on_a_grid_is_worse_and_one_comes_close(prior):
    off, on = (share.ravel() for share in np.meshgrid(*[np.linspace(0, 1, 41)] * 2))
    starts = np.stack([1 - off, 1 - on, off, on], axis=-1) * [1 - prior, prior, 1 - prior, prior]
    batch = 10 ** np.random.default_rng(1).uniform(-2, 0, (40, 8))
    taus = np.geomspace(0.05, 5, 40)
    worst = infodyn.rescaled_information(batch, taus, infodyn.worst_start(batch, taus, prior))
    on_grid = infodyn.rescaled_information(batch[:, None], taus[:, None], starts).min(axis=-1)
    assert (worst <= on_grid * (1 + 1e-9)).all()
    np.testing.assert_allclose(on_grid, worst, rtol=1e-9, atol=5e-4)
    assert 5 < (worst == 0).sum() < 35


def test_entropy_is_the_integral_of_its_rate():
    # A whole ring, a ring with one edge cut, and two halves that never meet.
    cut = GENERIC | {"u_m": 0, "d_m": 0}
    for rates in (GENERIC, cut, cut | {"u_p": 0, "d_p": 0}):
        for t in (1e-12, 0.3, 20):
            expected = by_quadrature(rates, t, UNEVEN_START)
            nats = infodyn.entropy_production(rates, t, UNEVEN_START)
            assert nats == pytest.approx(expected, rel=1e-8, abs=0)


def test_a_long_time_adds_the_stationary_rate_and_no_rounding():
    sigma = infodyn.dissipation(GENERIC) * infodyn.relaxation_rate(GENERIC)
    assert infodyn.entropy_production(GENERIC, 7) == pytest.approx(7 * sigma, rel=1e-14)
    assert infodyn.entropy_production(GENERIC, 1e200, UNEVEN_START) == pytest.approx(1e200 * sigma)
    balanced = dict(zip(RATE_NAMES, (2, 2, 1, 1, 3, 4, 4, 3), strict=True))
    divergence = -math.log(infodyn.stationary(balanced)[2])
    nats = infodyn.entropy_production(balanced, 1e200, [0, 0, 1, 0])
    assert nats == pytest.approx(divergence, rel=1e-14)


def test_it_is_infinite_exactly_if_a_jump_with_no_reverse_can_happen():
    circuits = [with_pattern(pattern, GENERIC.values()) for pattern in range(256)]
    batch = infodyn.entropy_production(
        [[*one.values()] for one in circuits], [[0], [2]], [1, 0, 0, 0]
    )
    assert (batch[0] == 0).all()
    for rates, nats in zip(circuits, batch[1], strict=True):
        jumps = {ARROWS[name] for name, rate in rates.items() if rate}
        reached = expm(-2 * infodyn.generator(rates))[:, 0] > 1e-9
        is_one_way = any(reached[i] and (j, i) not in jumps for i, j in jumps)
        assert nats == math.inf if is_one_way else 0 <= nats < 10, rates


def test_stiff_circuits_produce_ever_more_and_never_nan():
    for rates in log_uniform(3, 60, 1e-200):
        nats = infodyn.entropy_production(rates, [0, 1e-9, 1, 1e9, 1e100], UNEVEN_START)
        assert (nats[1:] >= nats[:-1] * (1 - 1e-9)).all(), rates


@pytest.mark.parametrize(("model", "nats"), [("C", 1.87), ("B~", 1.94), ("C~", 2.38)])
def test_a_free_start_is_not_free(model, nats):
    best = infodyn.optimize(model, 1, bounds=dict.fromkeys(RATE_NAMES, (0.01, 1)))
    t = 1 / infodyn.relaxation_rate(best.rates)
    assert infodyn.entropy_production(best.rates, t, best.p0) == pytest.approx(nats, abs=0.005)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: infodyn.worst_start(GENERIC, 1, 1.5), infodyn.InputError, "input_prior"),
        (lambda: infodyn.worst_start(GENERIC, 1, math.nan), infodyn.InputError, "input_prior"),
        (lambda: infodyn.worst_start(GENERIC, [1, 2], [0.1] * 3), infodyn.InputError, "broadcast"),
        (lambda: infodyn.worst_start(push_pull(0), 1), infodyn.UndefinedError, "Raise u_m"),
        (lambda: infodyn.entropy_production(GENERIC, -1), infodyn.InputError, "t must be"),
        (lambda: infodyn.entropy_production(push_pull(0), 1), infodyn.UndefinedError, "give p0"),
    ],
)
def test_errors_name_their_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
