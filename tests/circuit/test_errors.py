import dataclasses
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest

import infodyn
from infodyn import InputError, Rates, UndefinedError
from infodyn.circuit.information import mutual_information
from tests.support.samples import ALIGNED_START, FROZEN_INPUT, GENERIC, activator

BAD_NUMBERS = [-0.1, math.nan, math.inf, 10**400, "0.5", None, True, 1j]


def assert_refused(field, function, *arguments):
    with pytest.raises(InputError, match=field) as caught:
        function(*arguments)
    assert caught.value.field == field


@pytest.mark.parametrize("value", [*BAD_NUMBERS, 1.0000001e18, [0.5]], ids=lambda v: repr(v)[:12])
def test_a_bad_rate_is_named(value):
    assert_refused("d_p", lambda: Rates(d_p=value))
    assert_refused("d_p", infodyn.spectrum, {"d_p": value})


def test_a_bad_rate_in_a_batch_is_named():
    batch = np.ones((3, 8))
    batch[2, 4] = math.nan
    assert_refused("r_m", infodyn.spectrum, batch)


@pytest.mark.parametrize("rates", [{"u": 1}, [1] * 7, 0.5, "C", None, [[1] * 8, [1]], []])
def test_what_is_not_a_circuit(rates):
    with pytest.raises(InputError, match="rate") as caught:
        infodyn.information(rates, 1)
    assert caught.value.field == "rates"


@pytest.mark.parametrize("delay", [*BAD_NUMBERS, [1, -1]], ids=lambda v: repr(v)[:12])
def test_a_bad_delay_is_named(delay):
    assert_refused("t", infodyn.information, GENERIC, delay)
    assert_refused("tau", infodyn.rescaled_information, GENERIC, delay)


@pytest.mark.parametrize(
    "p0", [[1, 0, 0], [0.5] * 4, [0] * 4, [1.5, -0.5, 0, 0], [math.nan, 0, 0, 1], "best", 1]
)
def test_a_bad_start_is_named(p0):
    assert_refused("p0", infodyn.information, GENERIC, 1, p0)


def test_shapes_that_do_not_fit():
    with pytest.raises(InputError, match="do not broadcast"):
        infodyn.information(np.ones((3, 8)), [1, 2])
    assert_refused("rates", infodyn.topology, np.ones((3, 8)))
    assert_refused("p0", infodyn.relabellings, GENERIC, [ALIGNED_START] * 2)


@pytest.mark.parametrize(
    "compute",
    [
        infodyn.relaxation_rate,
        infodyn.stationary,
        infodyn.dissipation,
        infodyn.ring_current,
        infodyn.peak_delay,
        lambda rates: infodyn.information(rates, 1),
        lambda rates: infodyn.rescaled_information(rates, 1, ALIGNED_START),
        lambda rates: infodyn.best_start(rates, 1),
    ],
)
def test_an_undefined_quantity_gives_cause_and_remedy(compute):
    with pytest.raises(UndefinedError, match=r"2 closed classes.*Raise u_m or d_p above 0"):
        compute(FROZEN_INPUT)


def test_an_undefined_member_of_a_batch_is_located():
    with pytest.raises(UndefinedError, match=r"circuit \[1\]"):
        infodyn.stationary([Rates(**GENERIC), Rates(**FROZEN_INPUT)])


def test_a_delay_beyond_the_floats():
    with pytest.raises(UndefinedError, match="too large"):
        infodyn.rescaled_information(activator(5e-324), 1)


def test_errors_are_value_errors_and_cross_between_processes():
    error = pickle.loads(pickle.dumps(InputError("tau", "Too long.")))
    assert isinstance(error, ValueError)
    assert (error.field, str(error)) == ("tau", "Too long.")


def test_a_nan_is_not_hidden():
    assert np.isnan(mutual_information(np.array([[0.5, math.nan], [0, 0.5]])))


def test_rates_are_a_frozen_value():
    rates = Rates(u_m=Fraction(1, 4), r_p=np.float32(1))
    assert rates.to_array().tolist() == [0.25, 0, 0, 0, 0, 1, 0, 0]
    assert {rates} == {Rates.from_array(rates.to_array()), Rates(**rates.to_dict())}
    with pytest.raises(dataclasses.FrozenInstanceError):
        rates.u_m = 2
