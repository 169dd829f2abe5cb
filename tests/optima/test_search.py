"""The unconstrained search, run afresh."""

import json
import math
import subprocess
import sys

import pytest

import infodyn
from infodyn.circuit.checkpoints import observed_by
from infodyn.optima.constraints import Constraints
from infodyn.optima.models import MODELS
from infodyn.optima.optimization import solve
from infodyn.optima.result import Optimum
from infodyn.optima.search.pipeline import find_best
from infodyn.optima.search.problem import Problem
from tests.support.optimum_checks import assert_sound, reference


@pytest.mark.parametrize(
    "known", reference("optima.json"), ids=lambda k: f"{k['model']}-{k['tau']}"
)
def test_reaches_the_reference_and_agrees_with_the_table(known):
    best = infodyn.optimize(known["model"], known["tau"])
    assert best.bits >= known["bits"] * (1 - 1e-6)
    assert_sound(best)
    shipped = infodyn.hull(best.model).at(best.tau)
    assert best.bits == pytest.approx(shipped.bits, rel=1e-8, abs=0)
    assert best.rates.to_array() == pytest.approx(shipped.rates.to_array(), rel=1e-3, abs=0)
    assert best.note == ""


@pytest.mark.parametrize(
    ("model", "tau"),
    [
        ("C", 0.426),
        ("C", 0.595),
        ("C", 4.03),
        ("C", 8.66),
        ("B", 5.17),
        ("C~", 0.011),
        ("C~", 2.45),
    ],
)
def test_near_a_change_of_regime_no_shipped_circuit_and_no_other_seed_is_better(model, tau):
    best, hull = infodyn.optimize(model, tau), infodyn.hull(model)
    shipped = infodyn.rescaled_information(hull.rates, tau, hull.p0).max()
    other = find_best(Problem.of(MODELS[model], tau, Constraints()), seed=1)
    assert best.bits >= max(shipped, other.score) * (1 - 1e-8)


def test_lands_on_the_double_eigenvalue_with_exact_ties():
    best = infodyn.optimize("C", 1.234)
    u = best.rates.u_m
    assert best.rates == infodyn.Rates(u_m=u, d_p=u, r_m=1, r_p=1)
    assert u == pytest.approx(3 - 2 * math.sqrt(2), rel=1e-9)
    assert best.topology.name == "push-pull"


def test_is_deterministic_and_takes_any_spelling():
    assert infodyn.optimize(" c̃ ", 1) == infodyn.optimize("C~", 1.0)


@pytest.mark.parametrize("model", ["A", "B~"])
def test_an_optimum_survives_json(model):
    best = infodyn.optimize(model, 0.3)
    assert Optimum.from_dict(json.loads(json.dumps(best.to_dict()))) == best
    assert best.to_dict()["topology"] == "activator"


@pytest.mark.parametrize(
    ("model", "tau", "field"),
    [("D", 1, "model"), (None, 1, "model")]
    + [("A", tau, "tau") for tau in (0, 0.0099, 10.1, math.nan, "1", None, True, [1])],
)
def test_bad_arguments_are_named(model, tau, field):
    with pytest.raises(infodyn.InputError, match=field) as caught:
        infodyn.optimize(model, tau)
    assert caught.value.field == field


def test_an_observer_stops_the_search_or_changes_nothing():
    with pytest.raises(ZeroDivisionError), observed_by(lambda *_: 1 / 0):
        solve("C", 1, Constraints())
    with observed_by(lambda *_: None):
        observed = solve("A", 1, Constraints())
    assert observed == infodyn.optimize("A", 1)


def test_importing_the_library_and_reading_a_hull_loads_no_scipy():
    heavy = {"scipy", "plotly", "python_calamine", "pandas", "dash", "flask"}
    names = ", ".join(sorted(set(infodyn.__all__) - {"Dashboard", "create_app"}))
    code = (
        f"import sys; from infodyn import {names}; hull('C'); assert not {heavy} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
