import json

import pytest

import infodyn
from infodyn.circuit.network import RATE_NAMES
from infodyn.cli import main


@pytest.mark.parametrize(
    ("flags", "model", "keywords"),
    [
        (
            "--bound U_M=0:1/10 --bound r_p=0,5",
            "A",
            {"bounds": {"u_m": (0, 0.1), "r_p": (0.5, 0.5)}},
        ),
        ("--p0 0.1,0.2,0.3,0.4", "A~", {"p0": (0.1, 0.2, 0.3, 0.4)}),
        ("--max-rate 30 --bound u_m=0:3", "A", {"max_rate": 30, "bounds": {"u_m": (0, 3)}}),
        ("--input-prior 0.1", "A~", {"input_prior": 0.1}),
        (
            "--floor 0.02 --max-dissipation 1",
            "B",
            {"bounds": dict.fromkeys(RATE_NAMES, (0.02, 1)), "max_dissipation": 1},
        ),
    ],
)
def test_flags_are_the_librarys_constraints(capsys, flags, model, keywords):
    assert main(["optimize", model, "--tau", "1", "--json", *flags.split()]) == 0
    assert json.loads(capsys.readouterr().out) == infodyn.optimize(model, 1, **keywords).to_dict()


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("--floor 0.02", "s_m"),
        ("--floor 0.5 --bound u_m=0:0.1", "--floor"),
        ("--floor 2", "--max-rate"),
        ("--max-rate 30/h", "Leave the unit out"),
        ("--bound u_m", "--bound"),
        ("--bound q=0:1", "'q'"),
        ("--bound u_m=0.5:0.1", "u_m"),
        ("--bound u_m=0.1 --bound u_m=0.2", "twice"),
        ("--input-prior 0.5", "input_prior"),
        ("--max-dissipation -1", "max_dissipation"),
    ],
)
def test_bad_constraints_are_one_line(capsys, flags, named):
    assert main(["optimize", "A", "--tau", "1", *flags.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert named in line


def test_hull_takes_delays_and_the_same_flags(capsys):
    assert main(["hull", "A", "--tau", "1/2", "2", "--bound", "u_m=0:0.1", "--json"]) == 0
    optima = [infodyn.optimize("A", tau, bounds={"u_m": (0, 0.1)}) for tau in (0.5, 2)]
    assert json.loads(capsys.readouterr().out) == [optimum.to_dict() for optimum in optima]


def test_hull_refuses_constraints_that_only_some_of_the_six_models_take(capsys):
    assert main(["hull", "--bound", "s_m=0.1:1"]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "no model named" in line
