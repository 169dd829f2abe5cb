import csv
import io
import json
import os
import shlex
import subprocess
import sys
import types
from pathlib import Path

import pytest

import infodyn
from infodyn.cli import main
from infodyn.optima.models import MODELS
from tests.support import exact

PUSH_PULL = {"u_m": 0.1, "d_p": 0.1, "r_m": 1, "r_p": 1}
EVALUATE = "evaluate --u_m 0.1 --d_p 0.1 --r_m 1 --r_p 1"
FROZEN = "evaluate --r_m 1 --r_p 1"


@pytest.fixture
def run(capsys):
    """Run a command line that is to end with `status`, and return what it printed."""

    def run(line, status=0):
        assert main(shlex.split(line)) == status
        printed = capsys.readouterr()
        assert len(printed.err.splitlines()) == (1 if status == 2 else 0)
        return printed

    return run


@pytest.fixture
def server(monkeypatch):
    """Stand in for the server, and record how it was started."""
    module = types.SimpleNamespace(calls=[])
    module.serve = lambda **options: module.calls.append(options)
    monkeypatch.setitem(sys.modules, "infodyn.server.run", module)
    return module


def strict_json(printed):
    return json.loads(printed.out, parse_constant=pytest.fail)


def csv_rows(printed):
    return list(csv.DictReader(io.StringIO(printed.out)))


def in_a_process(line, stdout=subprocess.PIPE, **environment):
    return subprocess.run(
        [sys.executable, "-m", "infodyn", *shlex.split(line)],
        cwd=Path(__file__).parents[2],
        env=os.environ | environment,
        stdout=stdout,
        stderr=subprocess.PIPE,
        timeout=60,
    )


def test_evaluate_prints_a_table(run):
    table = run(f"{EVALUATE} --tau 0.5").out
    assert "push-pull" in table
    assert f"{exact.rescaled_information(PUSH_PULL, 0.5):.6g}" in table


def test_evaluate_keeps_full_precision_in_json_and_csv(run):
    line = f"{EVALUATE} --tau 0.5 1 --t 2 --p0 0.5,0,0,0.5"
    bits = [infodyn.rescaled_information(PUSH_PULL, tau, [0.5, 0, 0, 0.5]) for tau in (0.5, 1)]
    bits.append(infodyn.information(PUSH_PULL, 2, [0.5, 0, 0, 0.5]))
    report = strict_json(run(f"{line} --json"))
    assert [delay["bits"] for delay in report["delays"]] == bits
    assert report["dissipation"] == "inf"
    assert [float(row["bits"]) for row in csv_rows(run(f"{line} --csv"))] == bits


def test_evaluate_reads_numbers_as_people_type_them(run):
    typed = run("evaluate --u-m 0,1 --d_p=1e-1 --r-m ' 1 ' --r_p 4/4 --p0 ' Stationary' --json")
    assert typed.out == run(f"{EVALUATE} --tau 1 --json").out


def test_evaluate_from_the_best_start(run):
    report = strict_json(run(f"{EVALUATE} --tau 2 --p0 best --json"))
    assert report["p0"] == infodyn.best_start(PUSH_PULL, 2).tolist()


def test_evaluate_from_the_worst_start(run):
    rates = infodyn.Rates(u_m=0.1, d_p=0.1, r_m=1, r_p=1)
    line = "evaluate --u_m 0.1 --d_p 0.1 --r_m 1 --r_p 1 --tau 0.1 1 --p0 worst --json"
    starts = [row["p0"] for row in strict_json(run(line))["delays"]]
    assert starts == infodyn.worst_start(rates, [0.1, 1]).tolist()


@pytest.mark.parametrize("model", ["A", "A~"])
def test_an_optimum_names_its_constraints_and_can_be_evaluated(run, tmp_path, model):
    line = f"optimize {model} --tau 1 --max-rate 2 --bound u_m=0:0.2"
    printed = run(f"{line} --json")
    best = strict_json(printed)
    assert best["constraints"] == {"bounds": {"u_m": [0, 0.2]}, "max_rate": 2}
    assert best["version"] == infodyn.__version__
    (row,) = csv_rows(run(f"{line} --csv"))
    assert (row["bounds"], row["max_rate"], row["max_dissipation"]) == ("u_m=0.0:0.2", "2.0", "")
    assert row["version"] == infodyn.__version__

    (tmp_path / "best.json").write_text(printed.out, "utf-8")
    (delay,) = strict_json(run(f"evaluate {tmp_path / 'best.json'} --json"))["delays"]
    assert (delay["tau"], delay["bits"]) == (1, best["bits"])


def test_a_circuit_with_no_lambda_shows_all_that_is_defined(run):
    report = strict_json(run(f"{FROZEN} --t 1 --p0 0.5,0,0,0.5 --json"))
    assert (report["relaxation_rate"], report["delays"][0]["bits"]) == (None, 1)
    assert "u_m or d_p" in report["undefined"]["relaxation_rate"]
    assert "closed classes" in run(FROZEN).out
    assert csv_rows(run(f"{FROZEN} --csv"))[0]["bits"] == ""


def test_asking_for_undefined_bits_fails_after_showing_the_rest(run):
    printed = run(f"{FROZEN} --tau 1", status=2)
    assert "activator" in printed.out
    assert "u_m or d_p" in printed.err


def test_optimize(run):
    best = strict_json(run("optimize ã --tau 1/2 --json"))
    assert (best["model"], best["tau"]) == ("A~", 0.5)
    carried = exact.rescaled_information(best["rates"], 0.5, best["p0"])
    assert best["bits"] == pytest.approx(carried, rel=1e-9)
    assert f"{best['bits']:.6g}" in run("optimize A~ --tau 0.5").out
    assert float(csv_rows(run("optimize A~ --tau 0.5 --csv"))[0]["bits"]) == best["bits"]


def test_hull(run):
    bits = [optimum.bits for optimum in infodyn.hull("C")]
    assert [point["bits"] for point in strict_json(run("hull c --json"))] == bits
    assert [float(row["bits"]) for row in csv_rows(run("hull C --csv"))] == bits
    assert len(run("hull C").out.splitlines()) == len(bits) + 1
    assert {row["model"] for row in csv_rows(run("hull --csv"))} == set(MODELS)


@pytest.mark.parametrize(
    ("line", "given"),
    [
        ("", {}),
        ("serve", {}),
        ("--port 9000", {"port": 9000}),
        ("serve --host localhost --workers 3", {"host": "localhost", "workers": 3}),
        ("serve --no-browser", {"open_browser": False}),
        ("serve --reload", {"reload": True}),
    ],
)
def test_serve_passes_only_what_was_given(run, server, line, given):
    run(line)
    defaults = dict.fromkeys(["host", "port", "workers"]) | {
        "open_browser": True,
        "reload": False,
        "server": None,
    }
    assert server.calls == [defaults | given]


@pytest.mark.parametrize(
    ("error", "status"), [(infodyn.InfodynError("The port is busy."), 2), (KeyboardInterrupt, 130)]
)
def test_a_command_that_is_stopped_shows_no_traceback(run, server, error, status):
    def fail(**options):
        raise error

    server.serve = fail
    assert run("serve", status).out == ""


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("dance", "invalid choice"),
        ("evaluate", "at least one rate"),
        ("evaluate --u_m", "--u_m"),
        ("evaluate --u_m 2e18", "u_m must be between 0 and 1e+18"),
        ("evaluate --u_m -1e-3", "u_m must be between 0 and 1"),
        ("evaluate --u_m nan", "u_m must be a number"),
        ("evaluate --u_x 1", "--u_x"),
        ("evaluate 'two\nlines'", "two lines"),
        (f"{EVALUATE} --tau -1", "tau must be"),
        (f"{EVALUATE} --t 1/0", "t must be a number"),
        (f"{EVALUATE} --p0 1,1,0,0", "p0 must sum to 1"),
        (f"{EVALUATE} --p0 1,0", "p0 must be 4 numbers"),
        (f"{EVALUATE} --p0 late", "stationary, best"),
        (f"{EVALUATE} --json --csv", "not allowed"),
        ("optimize C", "--tau"),
        ("optimize D --tau 1", "model must be one of"),
        ("optimize C --tau 11", "tau must be"),
        ("hull ''", "model must be one of"),
        ("serve --port 65536", "port must be between"),
        ("serve --port 80.5", "port must be a whole number"),
        ("serve --workers 0", "workers must be"),
    ],
)
def test_bad_input_gives_one_line_that_names_the_cause(run, server, line, cause):
    printed = run(line, status=2)
    assert cause in printed.err
    assert (printed.out, server.calls) == ("", [])


def test_version():
    assert in_a_process("--version").stdout.split() == [b"infodyn", infodyn.__version__.encode()]


@pytest.mark.parametrize(("line", "spelled"), [(FROZEN, b"lambda"), ("evaluate -h", b"(-,+)")])
def test_a_console_without_unicode(line, spelled):
    done = in_a_process(line, PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stderr) == (0, b"")
    assert spelled in done.stdout


@pytest.mark.parametrize("line", [EVALUATE, "hull"])
def test_a_closed_pipe_is_quiet(line):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        done = in_a_process(line, stdout=pipe)
    assert (done.returncode, done.stderr) == (141, b"")
