"""Theorems of the model, on generated circuits."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import infodyn
from infodyn.circuit.classes import relaxes
from tests.support import samples

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=100)

rate = st.sampled_from([0.0, 0.5, 1.0]) | st.floats(1e-3, 1) | st.floats(-9, 0).map(lambda e: 10**e)
circuits = st.lists(rate, min_size=8, max_size=8).map(np.array)
relaxing = circuits.filter(relaxes)
starts = st.lists(rate, min_size=4, max_size=4).filter(any).map(lambda w: np.array(w) / sum(w))
delays = st.floats(0, 20) | st.floats(0, 1e9)
taus = st.floats(0, 10)


def entropy(p):
    return -sum(part * np.log2(part) for part in (p, 1 - p) if part > 0)


@seeded
@given(circuits, delays, starts)
def test_information_lies_between_zero_and_the_entropy_of_the_input(rates, t, p0):
    assert 0 <= infodyn.information(rates, t, p0) <= entropy(p0[1] + p0[3]) + 1e-14


@seeded
@given(relaxing, taus, st.none() | starts, st.integers(1, 200))
def test_the_unit_of_time_does_not_matter(rates, tau, p0, halvings):
    # A power of two, since any other factor rounds a circuit off its multiple eigenvalue.
    slower = rates / 2.0**halvings
    expected = pytest.approx(infodyn.rescaled_information(rates, tau, p0), rel=1e-12, abs=0)
    assert infodyn.rescaled_information(slower, tau, p0) == expected
    assert infodyn.dissipation(slower) == pytest.approx(infodyn.dissipation(rates), rel=1e-9, abs=0)


@seeded
@given(circuits, delays, starts, st.floats(1e-6, 1))
def test_slower_rates_only_stretch_time(rates, t, p0, factor):
    expected = pytest.approx(infodyn.information(rates, t, p0), rel=0, abs=1e-12)
    assert infodyn.information(rates * factor, t / factor, p0) == expected


@seeded
@given(relaxing, taus, st.none() | starts)
def test_relabelling_keeps_the_information(rates, tau, p0):
    twins = infodyn.relabellings(rates, p0)
    bits = [infodyn.rescaled_information(twin, tau, start) for twin, start in twins]
    assert_allclose(bits, infodyn.rescaled_information(rates, tau, p0), rtol=1e-7, atol=1e-20)


@seeded
@given(relaxing, taus, starts)
def test_no_start_beats_the_best_one(rates, tau, p0):
    best = infodyn.best_start(rates, tau)
    rivals = [p0, infodyn.stationary(rates), 0.999 * best + 0.001 * p0]
    most = infodyn.rescaled_information(rates, tau, best)
    assert infodyn.rescaled_information(rates, tau, rivals).max() <= most * (1 + 1e-9) + 1e-20


@seeded
@given(circuits, delays, delays)
def test_propagators_are_stochastic_and_compose(rates, first, second):
    early, late, whole = infodyn.propagator(rates, [first, second, first + second])
    assert (whole >= 0).all()
    assert_allclose(whole.sum(axis=0), 1, rtol=0, atol=1e-15)
    assert_allclose(late @ early, whole, rtol=0, atol=1e-13)


@seeded
@given(relaxing)
def test_the_stationary_state_does_not_move(rates):
    state = infodyn.stationary(rates)
    assert_allclose(infodyn.propagator(rates, 3) @ state, state, rtol=1e-12, atol=0)


@seeded
@given(circuits)
def test_the_spectrum_has_the_traces_of_the_generator(rates):
    values, matrix = infodyn.spectrum(rates), infodyn.generator(rates)
    assert_array_equal(values, np.sort(values))
    for power in (1, 2, 3):
        trace = np.trace(np.linalg.matrix_power(matrix, power))
        assert_allclose((values**power).sum(), trace, rtol=1e-9, atol=0)


def test_a_batch_equals_its_members():
    batch = np.array([list(rates.values()) for rates in samples.log_uniform(5, 20, 1e-9)])
    batch, times = batch[relaxes(batch)], [0, 1, 7]
    for function in (infodyn.information, infodyn.rescaled_information, infodyn.best_start):
        singly = [[function(rates, t) for t in times] for rates in batch]
        assert_allclose(function(batch[:, None], times), singly, rtol=1e-9, atol=1e-20)
    for function in (infodyn.spectrum, infodyn.stationary, infodyn.dissipation, infodyn.peak_delay):
        assert_allclose(function(batch), [function(rates) for rates in batch], rtol=1e-12, atol=0)
        assert len(function(batch[:0])) == 0
