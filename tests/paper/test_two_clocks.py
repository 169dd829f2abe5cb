"""The section "Two clocks" of docs/paper.md says what the library computes."""

import re
from pathlib import Path

import numpy as np
import pytest

import infodyn

SECTION = (Path(__file__).parents[2] / "docs" / "paper.md").read_text("utf-8").split("## Two")[1]


def test_the_table():
    rows = re.findall(r"^\| ([\d.]+) \| (.*) \|$", SECTION, re.MULTILINE)
    assert len(rows) == 3
    for tau, printed in rows:
        best = infodyn.hull("C").at(float(tau))
        twin, t = infodyn.open_loop(best.rates), best.tau / infodyn.relaxation_rate(best.rates)
        twins = infodyn.rescaled_information(twin, best.tau), infodyn.information(twin, t)
        assert printed == " | ".join(f"{value:.3f}" for value in (best.bits, t, *twins))


def test_feedback_wins_at_every_equal_tau_and_loses_at_every_equal_t():
    hull = infodyn.hull("C")
    twins = [infodyn.open_loop(best.rates) for best in hull]
    rate = infodyn.relaxation_rate(hull.rates)
    assert f"all {len(hull)} precomputed delays" in SECTION
    assert (infodyn.rescaled_information(twins, hull.tau) < hull.bits).all()
    assert (infodyn.information(twins, hull.tau / rate) > hull.bits).all()
    on_plateau = (hull.tau >= 0.6) & (hull.tau <= 4)
    assert np.array(rate / infodyn.relaxation_rate(twins))[on_plateau] == pytest.approx(2, rel=1e-6)
