import numpy as np
import pytest

import infodyn
from infodyn.optima.hulls import TAU_GRID
from infodyn.optima.regimes import circuit_shape, regimes, true_runs
from infodyn.optima.result import Hull, Optimum


def made_up(rates_at):
    return Hull("C", tuple(Optimum("C", t, 0.0, infodyn.Rates(**rates_at(t))) for t in TAU_GRID))


def borders(optima):
    return [(one.onset, optima[one.first].tau) for one in regimes(optima)[1:]]


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("A", [("kink", 1.37)]),
        ("B", [("kink", 1.37), ("kink", 5.2)]),
        ("C", [("jump", 0.43), ("kink", 0.6), ("kink", 4.1), ("jump", 8.7)]),
        ("A~", []),
        ("B~", []),
        ("C~", [("kink", 2.5)]),
    ],
)
def test_the_regimes_of_the_shipped_hulls(model, expected):
    optima = infodyn.hull(model)
    assert borders(optima) == expected
    covered = [index for one in regimes(optima) for index in range(one.first, one.last + 1)]
    assert covered == list(range(len(optima)))


@pytest.mark.parametrize("model", ["B", "C"])
def test_a_closer_look_closes_a_kink_but_not_a_jump(model):
    optima = infodyn.hull(model)

    def gap(one, other):
        return np.abs(one.rates.to_array() - other.rates.to_array()).max()

    for regime in regimes(optima)[1:]:
        left, right = optima[regime.first - 1], optima[regime.first]
        before = gap(left, right)
        for _ in range(3):
            middle = infodyn.optimize(model, (left.tau + right.tau) / 2)
            left, right = max((left, middle), (middle, right), key=lambda pair: gap(*pair))
        assert (gap(left, right) > 0.75 * before) == (regime.onset == "jump"), regime


def test_a_jump_is_found_even_if_the_shape_stays():
    optima = made_up(lambda t: {"u_m": t / 500 + 0.05 * (t > 1), "d_p": 0.001, "r_m": 1, "r_p": 1})
    jumps = [border for border in borders(optima) if border[0] == "jump"]
    assert jumps == [("jump", 1.01)]


@pytest.mark.parametrize("fork", [1.0, 1.003, 1.009])
def test_a_square_root_fork_is_a_kink(fork):
    def rates_at(t):
        return {"u_m": 0.01, "d_p": 0.01, "r_m": 1, "r_p": 1 - 0.25 * max(t - fork, 0) ** 0.5}

    assert borders(made_up(rates_at)) == [("kink", 1.01)]


def test_labels_say_what_the_rates_and_eigenvalues_do():
    assert [one.label for one in regimes(infodyn.hull("C~"))] == [
        "d_p = r_m rises, r_p is at the ceiling; λ is a double eigenvalue",
        "d_p = r_m = r_p is at the ceiling; λ is a triple eigenvalue",
    ]
    assert regimes(infodyn.hull("C"))[2].label.startswith("u_m = d_p stays at 0.172")


def test_a_complex_pair_is_not_a_double_eigenvalue():
    rates = infodyn.Rates(u_m=0.5, d_p=0.5, r_m=1, r_p=1)
    shape = circuit_shape(rates.to_array(), infodyn.spectrum(rates))
    assert (shape.multiplicity, shape.oscillates) == (1, True)


def test_stretches():
    assert true_runs([True, True, False, True]) == [(0, 1), (3, 3)]
    assert true_runs([False, False]) == []
