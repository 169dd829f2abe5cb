import math

import numpy as np
import pytest

import infodyn
from tests.support.samples import GENERIC, UNEVEN_START, log_uniform, push_pull, scaled

BEST = infodyn.hull("C").at(1).rates.to_dict()


@pytest.mark.parametrize(("fixed", "percents"), [("tau", (-1.018, 16.14)), ("t", (-83.52, 13.40))])
def test_holding_the_time_melts_the_cusp(fixed, percents):
    ends = infodyn.tolerances(BEST, 1, fixed=fixed)["u_m"]
    assert [100 * (end / BEST["u_m"] - 1) for end in ends] == pytest.approx(percents, rel=5e-4)


@pytest.mark.parametrize("fixed", ["tau", "t"])
@pytest.mark.parametrize("p0", [None, UNEVEN_START])
def test_each_end_is_the_first_place_that_loses_that_much(fixed, p0):
    chain = infodyn.hull("C~").at(3).rates.to_dict() | {"u_m": 0.01}
    for rates in [BEST, GENERIC, chain, *log_uniform(2, 3, 1e-3)]:
        t = 1 / infodyn.relaxation_rate(rates)
        least = 0.9 * infodyn.information(rates, t, p0)
        for name, (low, high) in infodyn.tolerances(rates, 1, p0, 0.1, fixed).items():
            assert low <= rates[name] <= high
            inside = np.geomspace(low or min(high, 1) * 1e-12, min(high, 1e9), 300)
            moved = [infodyn.Rates(**rates | {name: value}) for value in inside]
            if fixed == "t":
                bits = infodyn.information(moved, t, p0)
            else:
                bits = infodyn.rescaled_information(moved, 1, p0)
            assert bits.min() >= least * (1 - 1e-7), (rates, name)
            for end, at_end in ((low, bits[0]), (high, bits[-1])):
                assert end in (0, math.inf) or at_end == pytest.approx(least, rel=1e-6)


@pytest.mark.parametrize("factor", [1e-200, 1e17])
def test_the_ranges_are_in_the_unit_of_the_rates(factor):
    ranges = infodyn.tolerances(scaled(push_pull(0.1), factor), 1)
    for name, ends in infodyn.tolerances(push_pull(0.1), 1).items():
        assert np.divide(ranges[name], factor) == pytest.approx(ends, rel=1e-8)


def test_a_best_start_stays_as_it_is_now():
    held = infodyn.best_start(GENERIC, 1)
    assert infodyn.tolerances(GENERIC, 1, "best") == infodyn.tolerances(GENERIC, 1, held)


def test_a_circuit_that_carries_nothing_can_lose_nothing():
    assert set(infodyn.tolerances([1] * 8, 1).values()) == {(0, math.inf)}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"loss": 0}, "loss must be above 0"),
        ({"loss": 5}, "loss must be"),
        ({"fixed": "time"}, "fixed must be"),
        ({"tau": -1}, "tau must be"),
        ({"p0": "late"}, "p0 must be"),
        ({"rates": np.ones((2, 8))}, "one circuit"),
        ({"rates": push_pull(0)}, "Raise u_m"),
    ],
)
def test_errors_name_their_cause(arguments, cause):
    with pytest.raises(infodyn.InfodynError, match=cause):
        infodyn.tolerances(**{"rates": BEST, "tau": 1} | arguments)
