"""The library against the oracle, where eigensolvers and matrix exponentials go wrong."""

import numpy as np
import pytest

import infodyn
from tests.support import samples
from tests.support.exact_checks import (
    assert_same_information,
    assert_same_long_run,
    assert_same_rescaled_information,
)
from tests.support.samples import DISTANCES, MULTIPLE_ROOTS, UNEVEN_START


@pytest.mark.parametrize("family", MULTIPLE_ROOTS)
def test_at_and_near_multiple_eigenvalues(family):
    circuits = [MULTIPLE_ROOTS[family](distance) for distance in DISTANCES]
    for rates in circuits:
        assert assert_same_long_run(rates)
    for rates in circuits[::5]:
        assert_same_rescaled_information(rates, 0.5, None)
        assert_same_rescaled_information(rates, 10, UNEVEN_START)


def test_every_pattern_of_zero_rates():
    random = np.random.default_rng(1)
    for pattern in range(256):
        assert_same_long_run(samples.with_pattern(pattern, [1] * 8))
        rates = samples.with_pattern(pattern, random.uniform(0.01, 1, 8))
        assert_same_information(rates, 1.3, None if assert_same_long_run(rates) else UNEVEN_START)
        stiff = samples.with_pattern(pattern, 10 ** random.uniform(-9, 0, 8))
        assert_same_long_run(stiff)
        assert_same_information(stiff, 10.0 ** random.integers(0, 10), UNEVEN_START)


def test_stiff_circuits():
    for rates in samples.log_uniform(seed=2, count=60, slowest=1e-9):
        assert_same_information(rates, 1e9, UNEVEN_START)
        if assert_same_long_run(rates):
            assert_same_rescaled_information(rates, 1, None)
            assert_same_rescaled_information(rates, 10, UNEVEN_START)


@pytest.mark.parametrize("slowest", [1e-30, 1e-120, 5e-324])
def test_rates_whose_products_underflow(slowest):
    circuits = samples.log_uniform(seed=3, count=60, slowest=slowest)
    for rates in circuits:
        assert_same_long_run(rates)
    for rates in circuits[:4]:
        assert_same_information(rates, 1e9, UNEVEN_START)


def test_a_circuit_of_denormal_rates_is_a_slow_copy():
    slow, fast = samples.activator(5e-324, 2e-323), samples.activator(0.25)
    assert infodyn.rescaled_information(slow, 1) == infodyn.rescaled_information(fast, 1)
    assert infodyn.relaxation_rate(slow) == 1e-323


def test_extreme_input_never_gives_a_negative_a_nan_or_a_warning():
    random = np.random.default_rng(4)
    levels = [0, 0, 5e-324, 1e-310, 1e-200, 1e-100, 1e-17, 1e-9, 0.5, 1 - 1e-16, 1, 1]
    rates = random.choice(levels, (1500, 8))
    starts = random.choice(levels, (1500, 4))
    starts[range(1500), random.integers(4, size=1500)] = 1
    starts /= starts.sum(axis=-1, keepdims=True)
    bits = infodyn.information(rates, [[0], [5e-324], [1e-9], [1], [1e9], [1.7e308]], starts)
    assert ((bits >= 0) & (bits <= 1)).all()
    assert (infodyn.spectrum(rates).real >= 0).all()
    for circuit, start in zip(rates[:40], starts, strict=False):
        assert infodyn.peak_delay(circuit, start) >= 0
    for circuit in rates[:400]:
        try:
            assert infodyn.dissipation(circuit) >= 0
            assert np.isfinite(infodyn.ring_current(circuit))
            best = infodyn.best_start(circuit, 1)
            assert 0 <= infodyn.rescaled_information(circuit, 1, best) <= 1
        except infodyn.UndefinedError:
            continue
