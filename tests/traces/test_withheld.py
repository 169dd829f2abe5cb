"""A fit claims only what its data support, and claims the same in every form."""

import csv
import io
import math
from dataclasses import replace

import numpy as np
import pytest

import infodyn
from infodyn.dashboard.data.results import properties
from infodyn.traces.fitting.fit import present_fit
from infodyn.traces.presentation import wording
from infodyn.traces.presentation.export import results_csv
from infodyn.traces.results import Miss
from tools import simulated_traces
from tools.simulated_traces import AT_EQUILIBRIUM, LEAKY_PUSH_PULL, UNLINKED, readings, traces_of


def fitted(rates, cells, frames, seed=0):
    times = np.arange(float(frames))
    return infodyn.fit(traces_of(readings(rates, cells, times, 0.2, np.random.default_rng(seed))))


@pytest.mark.parametrize(
    ("rates", "names"), [(AT_EQUILIBRIUM, ["dissipation"]), (UNLINKED, ["bits", "share"])]
)
def test_an_interval_can_hold_a_true_zero(rates, names):
    """At the benchmark's coverage, under 5 of 8 come twice in 1,000. Percentiles alone give 0."""
    fits = [fitted(rates, 20, 80, seed) for seed in range(8)]
    for name in names:
        assert sum(getattr(found, name).low == 0 for found in fits) >= 5


def test_an_interval_still_excludes_zero_where_the_data_do():
    found = fitted(LEAKY_PUSH_PULL, 40, 100)
    assert min(found.dissipation.low, found.bits.low) > 0
    assert present_fit(found)["fit"]["circuit"]["rates"] == found.rates.to_array().tolist()


@pytest.mark.parametrize(
    ("found", "reason"),
    [
        (
            lambda: infodyn.fit(simulated_traces.bleaching(40, 120, np.random.default_rng(0))),
            "does not suit",
        ),
        (lambda: fitted(LEAKY_PUSH_PULL, 2, 60), "too few switches"),
    ],
)
def test_what_is_withheld_is_withheld_everywhere(found, reason):
    found = found()
    values, presentation = found.to_dict(), present_fit(found)
    rows = {
        row["quantity"]: row
        for row in csv.DictReader(io.StringIO(results_csv(values, presentation)[1:]))
    }
    for name in ("share", "dissipation", "motif", "feedback_p"):
        assert reason in values["withheld"][name]
        assert (values[name], rows[name]["value"]) == (None, "")
    assert (values["links"], found.motif, math.isnan(found.feedback_p)) == (
        [None, None],
        "unclear",
        True,
    )
    assert not any(
        words in found.report() for words in ("vidence of feedback", "% of the best", " nats")
    )
    folded, unfolded = (
        properties({"tables": [], "presentation": presentation}, is_unfolded=flag)
        for flag in (False, True)
    )
    assert (folded["data-open.hidden"], len(folded["data-warnings.children"]) <= 2) == (True, True)
    assert {"hull", "rates"} <= set(unfolded["data-shown.data"]["panels"]) - set(
        folded["data-shown.data"]["panels"]
    )


def test_a_rate_with_no_upper_bound_has_no_value():
    found = infodyn.fit(traces_of(np.random.default_rng(0).integers(2, size=(2, 5, 100))))
    unbounded = [name for name, (_, high) in found.intervals.items() if high == math.inf]
    assert unbounded
    assert [name for name, rate in found.to_dict()["rates"].items() if rate is None] == unbounded


def test_a_share_says_that_it_is_for_the_stationary_state():
    one_shot = infodyn.Rates(
        u_m=0.002, u_p=0.002, d_m=0.1, d_p=0.1, r_m=0.1, r_p=0.6, s_m=0.002, s_p=0.01
    )
    rng = np.random.default_rng(0)
    states = infodyn.simulate(one_shot, 60, cells=150, p0=[0.5, 0.5, 0, 0], seed=rng).at(range(60))
    answer = present_fit(infodyn.fit(infodyn.Traces(states % 2, states // 2)))["fit"]
    assert answer["headline"].endswith("in the stationary state")
    assert "did not begin in the stationary state" in answer["remarks"][0]


def test_warnings_neither_contradict_each_other_nor_blame_the_data_for_the_model():
    found = fitted(replace(LEAKY_PUSH_PULL, u_p=0.02), 12, 100)
    misses = (
        Miss("levels", 0, 0.4, 0.2, 9),
        Miss("paces", 0, 0.01, 0.05, 8),
        Miss("drift", 1, 0.01, 0.3, 7),
        Miss("pace drift", 0, 0.001, -0.04, 6),
    )
    findings = found._findings._replace(check=found._findings.check._replace(misses=misses))
    first, second, *others = wording.fit_warnings(found.traces, findings)
    assert "between cells" in first
    assert second.startswith("The fitted model drifts")
    assert not any(words in " ".join(others) for words in ("alike", "drift"))
