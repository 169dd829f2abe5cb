import numpy as np
import pytest

import infodyn
from infodyn.circuit import simulation
from tests.support.simulation_laws import (
    CHI_SQUARED_LIMIT,
    DELAYS,
    LAWS,
    UNEVEN,
    misfit,
    worst_misfit,
    wrong_circuits,
)


def simulated_tables(rates, p0):
    states = infodyn.simulate(rates, DELAYS[-1], cells=40_000, p0=p0, seed=1).at(DELAYS)
    return [np.bincount((later & 2) | (states[:, 0] & 1), minlength=4) for later in states.T]


@pytest.mark.parametrize("name", LAWS)
def test_the_counts_follow_the_exact_joint_law(name):
    assert worst_misfit(simulated_tables(*LAWS[name]), *LAWS[name]) < CHI_SQUARED_LIMIT


def test_a_wrong_law_would_be_caught():
    rates, p0 = LAWS["a given start"]
    tables = simulated_tables(rates, p0)
    for wrong in wrong_circuits():
        assert worst_misfit(tables, wrong, p0) > CHI_SQUARED_LIMIT


def test_one_long_path_flips_one_variable_at_a_time_and_waits_exponentially():
    run = infodyn.simulate(UNEVEN, 100_000, seed=2)
    (times,), (states,) = run.times, run.states
    assert times[0] == 0
    assert times[-1] <= run.duration
    assert set(states[1:] ^ states[:-1]) == {1, 2}
    waits = np.diff(times) * infodyn.generator(UNEVEN).diagonal()[states[:-1]]
    quartiles = np.bincount((4 * np.exp(-waits)).astype(int))
    assert misfit(quartiles, [0.25] * 4) < CHI_SQUARED_LIMIT
    assert np.array_equal(run.at(times)[0], states)
    assert np.array_equal(run.at(np.nextafter(times[1:], 0))[0], states[:-1])


def test_a_seed_repeats_its_run():
    first, again, other, unseeded = (
        np.concatenate(infodyn.simulate(UNEVEN, 20, cells=5, seed=seed).times)
        for seed in (7, np.int64(7), 8, None)
    )
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)
    assert not np.array_equal(first, unseeded)


def test_cells_that_stop_cost_nothing_however_long_the_run():
    frozen = infodyn.simulate(infodyn.Rates(), 1e300, cells=3, p0=[0, 0, 1, 0])
    assert frozen.at([[0, 1e300]]).tolist() == [[[2, 2]]] * 3
    chain = infodyn.simulate(LAWS["absorbing"][0], 1e300, cells=2, p0=[0, 1, 0, 0], seed=0)
    assert [states.tolist() for states in chain.states] == [[1, 3, 2, 0]] * 2
    assert infodyn.simulate(UNEVEN, 0, cells=4).at(0).shape == (4,)


@pytest.mark.parametrize(
    ("arguments", "field", "words"),
    [
        ({"duration": -1}, "duration", "at least 0"),
        ({"duration": np.inf}, "duration", "finite"),
        ({"duration": 1e300}, "duration", "Lower duration or cells"),
        ({"duration": 1e3, "cells": 10**6}, "duration", "20,000,000 jumps"),
        ({"cells": 0}, "cells", "from 1 to"),
        ({"cells": 10**12}, "cells", "1,000,000"),
        ({"cells": 2.5}, "cells", "whole number"),
        ({"seed": -1}, "seed", "at least 0"),
        ({"seed": True}, "seed", "whole number"),
        ({"p0": [1, 1, 0, 0]}, "p0", "sum to 1"),
        ({"rates": [UNEVEN, UNEVEN]}, "rates", "one circuit"),
    ],
)
def test_bad_arguments_are_named(arguments, field, words):
    with pytest.raises(infodyn.InputError, match=words) as caught:
        infodyn.simulate(**{"rates": UNEVEN, "duration": 1, **arguments})
    assert caught.value.field == field


def test_what_does_not_exist_is_refused():
    with pytest.raises(infodyn.UndefinedError, match="give p0"):
        infodyn.simulate(infodyn.Rates(), 1)
    with pytest.raises(infodyn.InputError, match="simulate for longer"):
        infodyn.simulate(UNEVEN, 1).at([0.5, 1.5])


def test_a_rare_busy_cell_is_stopped_too(monkeypatch):
    monkeypatch.setattr(simulation, "MAX_JUMPS", 1000)

    def refused(seed):
        try:
            infodyn.simulate({"s_m": 1, "r_m": 1}, 5000, p0=[0.1, 0.9, 0, 0], seed=seed)
        except infodyn.InputError:
            return True
        return False

    assert {refused(seed) for seed in range(60)} == {True, False}
