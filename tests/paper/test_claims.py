import csv
import io
import json
import math
from dataclasses import replace
from pathlib import Path

import pytest

import infodyn
from infodyn.circuit import checked
from infodyn.cli import main, optima
from infodyn.optima.result import Hull
from infodyn.paper import claims, formulas
from infodyn.paper.claims import CHECKS, verify
from infodyn.paper.evidence import FAILS, HOLDS, Evidence, verdict_over_delays, verdict_over_parts

PAGE = Path(__file__).parents[2] / "docs" / "paper.md"


@pytest.fixture(scope="module")
def evidence():
    return Evidence()


@pytest.fixture(scope="module")
def findings(evidence):
    return verify(evidence)


def tampered(change, *models):
    """Evidence whose optima of `models` are changed, and whose search only looks in the table."""

    def hull(model):
        points = infodyn.hull(model)
        return Hull(model, tuple(map(change, points))) if model in models else points

    def search(model, tau):
        nearest = min(infodyn.hull(model), key=lambda point: abs(point.tau - tau))
        return replace(change(nearest) if model in models else nearest, tau=tau)

    return Evidence(hull, search)


def having(**fields):
    return lambda best: replace(best, **fields)


def scaled(factor):
    return lambda best: replace(best, bits=best.bits * factor)


def test_the_manual_carries_the_table(findings):
    rows = ["| " + " | ".join(map(str, one)).replace("~", "\\~") + " |" for one in findings]
    listed = PAGE.read_text("utf-8").split("|---|---|---|---|\n")[1].split("\n\n")[0]
    assert listed.splitlines() == rows, "The rows should be:\n" + "\n".join(rows)


def test_a_crossover_is_located_more_finely_than_the_grid(evidence):
    [(start, end)] = evidence.where("A", lambda best: best.rates.u_m > 0.49999)
    # On the plateau, ∂μ/∂u vanishes where 2τ² − 2τ − 1 = 0.
    assert start == pytest.approx((1 + math.sqrt(3)) / 2, abs=7e-4)
    assert end == 10


LOPSIDED = having(rates=infodyn.Rates(u_m=0.02, u_p=0.3, d_m=0.3, d_p=0.01, r_m=1, r_p=0.9))
TAMPERINGS = [
    (claims.plateau_of_a, LOPSIDED, ["A"]),
    (claims.crossover_of_a, LOPSIDED, ["A"]),
    (claims.b_equals_a, scaled(1.01), ["B"]),
    (claims.plateau_of_c, LOPSIDED, ["C"]),
    (claims.symmetry_of_c, scaled(1.01), ["C"]),
    (claims.double_eigenvalue, LOPSIDED, ["A", "B", "C", "A~", "B~", "C~"]),
    (claims.push_pull, LOPSIDED, ["C", "C~"]),
    (claims.aligned_start, having(p0=(0.6, 0, 0, 0.4)), ["A~"]),
    (claims.absorbing_state, LOPSIDED, ["B~", "C~"]),
    (claims.unvisited_state, having(rates=infodyn.Rates(r_m=1), p0=(1, 0, 0, 0)), ["B~", "C~"]),
    (claims.uneven_start, having(p0=(0.5, 0, 0, 0.5)), ["B~", "C~"]),
    (claims.feedback_gain, scaled(0.1), ["C"]),
    (claims.no_early_gain, scaled(1.1), ["C"]),
    (claims.free_start_helps, having(bits=1e-12), ["A~", "B~", "C~"]),
    (claims.single_chain, scaled(0.1), ["A~"]),
]


@pytest.mark.parametrize(("check", "change", "models"), TAMPERINGS)
def test_other_optima_would_refute_a_claim(check, change, models):
    assert check(tampered(change, *models)).verdict == FAILS


def test_a_claim_that_fails_in_part_says_where():
    def slower_later(best):
        return replace(best, rates=replace(best.rates, r_m=0.5)) if best.tau > 3 else best

    verdict = claims.constant_rates(tampered(slower_later, "B~")).verdict
    assert str(verdict) == "holds in part: τ ≤ 3.05"
    verdict = claims.generality_helps(tampered(scaled(0.01), "C~")).verdict
    assert str(verdict) == "holds in part: A ≤ B, B ≤ C, A~ ≤ B~"


def test_another_crossover_in_the_paper_would_be_refuted(evidence, monkeypatch):
    monkeypatch.setattr(claims, "CROSSOVER_OF_C", 0.8)
    assert claims.crossover_of_c(evidence).verdict == FAILS


@pytest.mark.parametrize(
    ("check", "quantity"),
    [
        (formulas.peak_of_a, "peak_delay"),
        (formulas.correlation_of_a, "joint_distribution"),
        (formulas.correlation_from_a_start, "joint_distribution"),
        (formulas.spectrum_of_push_pull, "spectrum"),
    ],
)
def test_a_formula_fails_if_the_numbers_differ(check, quantity, evidence, monkeypatch):
    assert check(evidence).verdict == HOLDS
    exact = getattr(checked, quantity)
    monkeypatch.setattr(checked, quantity, lambda *arguments: exact(*arguments) * 1.0001)
    assert check(evidence).verdict == FAILS


def test_verdicts_follow_from_where_a_claim_is_true():
    assert verdict_over_delays([(0.3, 10)], claimed=(0.5, 10)) == HOLDS
    assert verdict_over_delays([(0.01, 0.4)], claimed=(0.5, 10)) == FAILS
    partly = verdict_over_delays([(0.01, 0.4), (0.6, 4)])
    assert str(partly) == "holds in part: τ ≤ 0.4 and 0.6 ≤ τ ≤ 4"
    assert (
        verdict_over_parts({"A": HOLDS, "B": FAILS, "C": partly}).where == f"A; C at {partly.where}"
    )


def test_the_command_prints_every_finding_in_each_format(findings, monkeypatch, capsys):
    monkeypatch.setattr(optima, "verify", lambda _: findings)

    def printed(*flags):
        assert main(["verify", *flags]) == 0
        return capsys.readouterr().out

    records = json.loads(printed("--json"))
    assert [record["claim"] for record in records] == [one.claim for one in findings]
    assert list(records[0]) == ["claim", "paper", "ours", "verdict", "where"]
    assert all(bool(one["where"]) == (one["verdict"] == "holds in part") for one in records)
    assert list(csv.DictReader(io.StringIO(printed("--csv")))) == records
    table = printed()
    assert table.count("\n\n") == len(CHECKS)
    assert max(map(len, table.splitlines())) <= 110
