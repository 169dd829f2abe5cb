import numpy as np
import pytest

import infodyn
from tests.support.samples import FROZEN_INPUT, GENERIC, activator, log_uniform, push_pull, scaled


def input_statistics(rates):
    """The stationary P(z = +), and how often z turns on."""
    pi = infodyn.stationary(rates)
    return pi[1] + pi[3], pi[0] * rates.u_m + pi[2] * rates.u_p


def test_the_twin_has_no_feedback_and_an_input_that_flips_as_often():
    circuits = [infodyn.Rates(**one) for one in log_uniform(3, 200, 1e-9) if all(one.values())]
    assert len(circuits) > 20
    for rates in circuits:
        twin = infodyn.open_loop(rates)
        assert infodyn.topology(twin).feedback == "none"
        assert twin.to_array()[4:].tolist() == rates.to_array()[4:].tolist()
        assert input_statistics(twin) == pytest.approx(input_statistics(rates), rel=1e-12, abs=0)


@pytest.mark.parametrize("rates", [activator(0.1), GENERIC | {"u_p": 0.11, "d_p": 0.37}])
def test_a_circuit_without_feedback_is_exactly_its_own_twin(rates):
    assert infodyn.open_loop(rates) == infodyn.Rates(**rates)


@pytest.mark.parametrize("factor", [1e-200, 1, 1e17])
def test_the_twin_of_push_pull_has_the_closed_form_at_any_speed(factor):
    twin = infodyn.open_loop(scaled(push_pull(0.2), factor))
    assert twin.to_dict() == pytest.approx(
        infodyn.Rates(**scaled(activator(0.2 / 1.2), factor)).to_dict(), rel=1e-15, abs=0
    )


@pytest.mark.parametrize(
    ("rates", "error", "cause"),
    [
        (FROZEN_INPUT, infodyn.UndefinedError, "twin is undefined.*2 closed classes"),
        (push_pull(0.2) | {"u_m": 0}, infodyn.UndefinedError, "never flips.*stays off"),
        (activator(0.2) | {"d_m": 0, "d_p": 0}, infodyn.UndefinedError, "never flips.*stays on"),
        (np.ones((2, 8)), infodyn.InputError, "one circuit"),
    ],
)
def test_a_missing_twin_is_refused_with_its_cause(rates, error, cause):
    with pytest.raises(error, match=cause):
        infodyn.open_loop(rates)
