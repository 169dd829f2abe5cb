import json

import pytest

import infodyn
from infodyn.circuit.report import circuit_report
from tests.support import exact, samples
from tests.support.samples import ALIGNED_START, FROZEN_INPUT, GENERIC, activator


def test_delays_come_in_both_units():
    first, second = circuit_report(activator(0.1), tau=[0.5], t=[2.5])["delays"]
    expected = {"tau": 0.5, "t": 2.5, "bits": exact.information(activator(0.1), 2.5)}
    for row in (first, second):
        assert row.pop("p0") == pytest.approx(exact.stationary(activator(0.1)), rel=1e-12)
        assert row == pytest.approx(expected, rel=1e-12)


def test_each_delay_has_its_own_best_start():
    report = circuit_report(GENERIC, tau=[0.1, 3], p0="best")
    assert [row["p0"] for row in report["delays"]] == infodyn.best_start(GENERIC, [0.1, 3]).tolist()
    assert set(report["undefined"]) == {"p0", "peak_delay"}


def test_the_best_start_at_a_plain_delay_needs_no_lambda():
    report = circuit_report(FROZEN_INPUT, t=[1], p0="best")
    assert (report["p0"], report["delays"][0]["bits"]) == (list(ALIGNED_START), 1)


@pytest.mark.parametrize("p0", [None, "best", ALIGNED_START])
def test_it_is_strict_json_with_a_reason_for_each_gap_and_no_other(p0):
    circuits = [samples.with_pattern(pattern, GENERIC.values()) for pattern in range(0, 256, 9)]
    for rates in [*circuits, activator(5e-324)]:
        report = circuit_report(rates, tau=[1], t=[2], p0=p0)
        assert json.loads(json.dumps(report, allow_nan=False)) == report
        parts = [report, *report["delays"]]
        gaps = {name for part in parts for name, value in part.items() if value is None}
        assert gaps == set(report["undefined"])
