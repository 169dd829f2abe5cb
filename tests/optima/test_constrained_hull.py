"""`hull` at delays of the caller's choice, and under constraints."""

import subprocess
import sys

import numpy as np
import pytest

import infodyn
from infodyn.optima import hulls
from infodyn.optima.hulls import TAU_GRID
from tests.support.optimum_checks import all_rates

LIMIT = {"u_m": (0, 0.1)}


def test_it_is_optimize_at_each_delay_in_the_order_given(capsys):
    delays = [2, 0.123, 2]
    curve = infodyn.hull("a~", tau=np.array(delays), bounds=LIMIT, input_prior=0.3)
    assert list(curve) == [
        infodyn.optimize("A~", one, bounds=LIMIT, input_prior=0.3) for one in delays
    ]
    assert (curve.model, curve.tau.tolist(), curve.at(0.123)) == ("A~", delays, curve[1])
    printed = capsys.readouterr()
    assert (printed.out, "2/2" in printed.err) == ("", True)


def test_precomputed_points_need_no_search(capsys):
    shipped = infodyn.hull("C")
    assert infodyn.hull("C", bounds=all_rates(0)) is shipped
    assert list(infodyn.hull("C", 0.5)) == [shipped.at(0.5)]
    assert list(infodyn.hull("C", 0.1 + 0.2)) == [shipped.at(0.3)]
    assert capsys.readouterr().err == ""


def test_constraints_alone_take_the_precomputed_delays(monkeypatch):
    monkeypatch.setattr(hulls, "solve_all", lambda requests: [tau for _, tau, _ in requests])
    assert infodyn.hull("A", bounds=LIMIT).points == TAU_GRID


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"tau": []}, "list of delays"),
        ({"tau": [[1, 2]]}, "list of delays"),
        ({"tau": "1"}, "real numbers"),
        ({"tau": [1, 11]}, "between 0.01 and 10"),
        ({"input_prior": 0.5}, "free start"),
    ],
)
def test_bad_arguments_are_named_before_any_search(keywords, words, capsys):
    with pytest.raises(infodyn.InputError, match=words):
        infodyn.hull("C", **keywords)
    assert capsys.readouterr().err == ""


def test_a_refusal_in_another_process_keeps_its_class_and_field():
    locked = dict.fromkeys(("u_m", "d_p", "r_m", "r_p"), (1, 1)) | {"s_m": (0, 0.001)}
    with pytest.raises(infodyn.ConstraintError) as caught:
        infodyn.hull("C", [1, 2], bounds=locked, max_dissipation=0.001)
    assert caught.value.field == "max_dissipation"


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "curve.py"
    script.write_text("import infodyn\nprint(infodyn.hull('A', [0.123, 0.234]).tau)")
    assert subprocess.check_output([sys.executable, script], text=True) == "[0.123 0.234]\n"
