"""What a user of SciPy expects: help() that suffices, importable results, tables and notebooks."""

import doctest
import inspect
import typing
from xml.etree import ElementTree

import dash
import numpy as np
import pandas as pd
import pytest

import infodyn

PUBLIC = {name: getattr(infodyn, name) for name in infodyn.__all__}
FUNCTIONS = [name for name, member in PUBLIC.items() if inspect.isfunction(member)]
PUSH_PULL = infodyn.Rates(u_m=0.25, d_p=0.25, r_m=2.5, r_p=2.5)


@pytest.mark.parametrize("name", PUBLIC)
def test_the_examples_of_a_docstring_run(name):
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    inherited = dir(dash.Dash) if name == "Dashboard" else []
    own = [key for key in vars(PUBLIC[name]) if key[0] != "_" and key not in inherited]
    members = [getattr(PUBLIC[name], key) for key in own]
    for documented in [PUBLIC[name], *filter(inspect.isroutine, members)]:
        assert "Examples\n--------" in inspect.getdoc(documented)
    for test in doctest.DocTestFinder().find(PUBLIC[name], globs={"infodyn": infodyn}):
        runner.run(test)
    assert runner.tries > 0
    assert runner.failures == 0


@pytest.mark.parametrize("name", [*FUNCTIONS, "Rates"])
def test_a_docstring_lists_each_parameter_in_order(name):
    section = inspect.getdoc(PUBLIC[name]).split("Parameters\n----------\n")[1].split("\n\n")[0]
    heads = [line.split(" : ")[0] for line in section.splitlines() if not line.startswith(" ")]
    assert ", ".join(heads) == ", ".join(inspect.signature(PUBLIC[name]).parameters)


def types_in(annotation):
    return [annotation, *(one for part in typing.get_args(annotation) for one in types_in(part))]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_result_is_documented_and_its_type_can_be_imported(name):
    assert "Returns\n-------" in inspect.getdoc(PUBLIC[name])
    returned = typing.get_type_hints(PUBLIC[name])["return"]
    assert returned is not typing.Any
    for kind in types_in(returned):
        if getattr(kind, "__module__", "").startswith("infodyn"):
            assert PUBLIC[kind.__name__] is kind


@pytest.mark.parametrize("model", ["C", "C~"])
def test_pandas_takes_a_hull(model):
    optima = infodyn.hull(model)
    table, best = pd.DataFrame(optima.to_table()), optima[100]
    assert len(table) == len(optima)
    row = table.iloc[100].to_dict()
    start = [row.pop(f"p0_{state}") for state in range(4)]
    np.testing.assert_array_equal(start, best.p0 or np.nan)
    np.testing.assert_array_equal([row.pop("max_dissipation"), row.pop("input_prior")], np.nan)
    nested = ("rates", "p0", "constraints")
    plain = {key: value for key, value in best.to_dict().items() if key not in nested}
    assert row == plain | best.rates.to_dict() | {"max_rate": 1, "known_p0": "", "bounds": ""}


def test_pandas_takes_a_run_by_jumps_or_by_frames():
    run = infodyn.simulate(PUSH_PULL, 20, cells=3, seed=2)
    jumps = pd.DataFrame(run.to_table())
    assert (jumps.state == 2 * jumps.x + jumps.z).all()
    for cell in range(3):
        assert jumps.time[jumps.cell == cell].tolist() == run.times[cell].tolist()
        assert jumps.state[jumps.cell == cell].tolist() == run.states[cell].tolist()
    frames = pd.DataFrame(run.to_table(range(21)))
    states = frames.pivot(index="cell", columns="time", values="state")
    np.testing.assert_array_equal(states, run.at(range(21)))


def test_a_generator_seeds_a_run_and_advances():
    generator = np.random.default_rng(3)
    first, second, seeded = (
        infodyn.simulate(PUSH_PULL, 20, seed=seed).times[0].tolist()
        for seed in (generator, generator, 3)
    )
    assert first == seeded != second


def test_rounded_probabilities_are_normalized():
    thirds, typed = [1 / 3, 1 / 3, 1 / 3, 0], [0.333, 0.333, 0.333, 0]
    assert infodyn.joint_distribution(PUSH_PULL, 1, [typed, thirds]).sum() == pytest.approx(2)
    assert infodyn.optimize("A~", 1, p0=typed).p0 == pytest.approx(thirds, rel=1e-15)


def shown_rows(value):
    rows = ElementTree.fromstring(value._repr_html_()).iter("tr")
    return {name.text: (shown.text, meaning.text) for name, shown, meaning in rows}


def test_a_notebook_shows_small_tables():
    assert shown_rows(PUSH_PULL)["r_p"] == ("2.5", "x follows z on")
    best = infodyn.Optimum("C~", 1, 0.25, PUSH_PULL, (0.5, 0, 0, 0.5), "<b>a & b")
    rows = shown_rows(best)
    assert rows["bits"] == ("0.25", best.note)
    assert [rows[name][0] for name in ("topology", "p0", "u_m")] == [
        "push-pull",
        "0.5, 0, 0, 0.5",
        "0.25",
    ]
