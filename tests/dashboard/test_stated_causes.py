"""The causes that the lessons, the presets and the teacher's guide give hold in the numbers."""

from dataclasses import replace

import numpy as np
import pytest

import infodyn
from infodyn.dashboard.presets import PRESETS, STORIES
from tests.support import samples
from tests.support.scenes import LESSONS, Circuit, words


def activator(u, r=1):
    return infodyn.Rates(**samples.activator(u, r))


def push_pull(u, leak=0):
    return infodyn.Rates(**samples.push_pull(u), u_p=leak, d_m=leak, s_m=leak, s_p=leak)


def circuits(name, number):
    """Those of a step, before and after its question."""
    step = LESSONS[name]["steps"][number - 1]
    return Circuit(step["scene"]), Circuit(step["reveal"]["scene"])


def readout(circuit):
    return circuit.tau / infodyn.relaxation_rate(circuit.rates)


def peak(rates):
    t = infodyn.peak_delay(rates)
    return np.array([t, infodyn.information(rates, t)])


def test_waiting_helps_because_x_lags():
    _, circuit = circuits("bit", 3)
    quick = replace(circuit.rates, r_m=1e4, r_p=1e4)
    assert peak(circuit.rates)[1] - circuit.at(0) > 0.05
    assert peak(quick)[1] - infodyn.information(quick, 0) < 1e-3


def test_the_speed_of_x_sets_when_the_peak_comes_and_the_ratio_how_high():
    first = peak(activator(0.1, 1))
    assert peak(activator(0.01, 0.1)) == pytest.approx(first * [10, 1], rel=1e-5)
    t, bits = peak(activator(0.001, 1))
    assert t == pytest.approx(first[0], rel=0.1)
    assert bits > first[1] + 0.3


def test_a_slow_input_wins_on_the_clock_with_the_same_output():
    before, after = circuits("relaxation", 1)
    assert after.rates.to_array()[4:].tolist() == before.rates.to_array()[4:].tolist()
    slowing = infodyn.relaxation_rate(before.rates) / infodyn.relaxation_rate(after.rates)
    assert slowing == pytest.approx(100)


def test_a_quick_output_only_mirrors_the_input_and_a_lag_is_a_memory():
    _, slow_input = circuits("relaxation", 4)
    mirror = infodyn.rescaled_information(activator(1, 1e9), 1)
    assert slow_input.bits == pytest.approx(mirror, rel=0.01)
    assert infodyn.information(activator(0.02, 0.1), 25) > 1.9 * mirror


def test_the_later_winner_has_a_faster_input_so_that_it_is_read_while_x_lags():
    early, late = circuits("hull", 2)
    assert readout(late) < 2 / late.rates.r_m < late.tau / infodyn.relaxation_rate(early.rates)
    assert infodyn.rescaled_information(replace(late.rates, r_m=1e6, r_p=1e6), 1) < late.bits / 2


def test_the_faster_timescale_helps_most_by_matching_the_slower():
    _, best = circuits("hull", 3)
    faster = [activator(best.rates.u_m, r) for r in (1.05, 1.5, 3, 30)]
    assert (np.diff([best.bits, *infodyn.rescaled_information(faster, best.tau)]) < 0).all()


def test_the_top_of_model_a_is_broad():
    best = infodyn.hull("A").at(1)
    nearby = [activator(factor * best.rates.u_m) for factor in (0.75, 1.25)]
    assert infodyn.rescaled_information(nearby, 1).min() > 0.95 * best.bits


def test_push_pull_wins_by_being_read_earlier_and_not_by_copying_better():
    plain, loop = circuits("feedback", 1)
    times = np.linspace(0, 10, 101)
    assert (loop.at(times) < plain.at(times)).all()
    assert readout(loop) < readout(plain)
    why = words(LESSONS["feedback"]["steps"][0]["why"])
    assert f"only {loop.at(readout(plain)):.3f} bit" in why


def test_the_oscillator_loses_by_its_curve_and_not_by_its_timing():
    slow, fast = circuits("feedback", 3)
    assert readout(fast) < readout(slow)
    assert fast.at(readout(fast)) < slow.at(readout(slow)) < slow.at(readout(fast))


def test_up_to_the_edge_lambda_climbs_steeply_while_the_curve_always_sinks():
    loops = [push_pull(factor * samples.EDGE_OF_OSCILLATION) for factor in (0.5, 0.9, 1, 1.1, 2)]
    rate = infodyn.relaxation_rate(loops)
    assert (np.diff(rate) > 0).all()
    assert rate[2] - rate[1] > 10 * (rate[3] - rate[2])
    for t in (0, 1, 1.7, 3):
        assert (np.diff(infodyn.information(loops, t)) < 0).all()


def test_an_absorbed_cell_never_errs_so_an_output_that_is_off_proves_the_input():
    before, after = circuits("one-shot", 2)
    assert readout(after) == pytest.approx(readout(before))
    assert infodyn.joint_distribution(after.rates, readout(after), after.p0)[0, 1] == 0


def test_each_factor_of_ten_in_the_leaks_costs_the_same_and_buys_less():
    leaky = [push_pull(0.2, leak) for leak in (1e-2, 1e-3, 1e-4, 1e-5)]
    costs = np.diff(infodyn.dissipation(leaky))
    assert costs == pytest.approx(costs[0], rel=0.05)
    gains = np.diff(infodyn.rescaled_information(leaky, 1))
    assert (gains[1:] < gains[:-1] / 5).all()


def test_at_equilibrium_x_slips_as_often_as_it_catches_up_and_here_waiting_only_loses():
    _, circuit = circuits("cost", 3)
    rates, pi = circuit.rates, infodyn.stationary(circuit.rates)
    slips, catches = pi[0] * rates.s_m + pi[3] * rates.s_p, pi[2] * rates.r_m + pi[1] * rates.r_p
    assert slips == pytest.approx(catches)
    assert (np.diff(circuit.at(np.linspace(0, 100, 201))) < 0).all()


def test_the_stories():
    lactose, p53, nfkb, receptor = (
        STORIES[name].preset for name in ("lactose", "p53", "nfkb", "receptor")
    )
    # Finding the enzyme proves the sugar.
    assert infodyn.joint_distribution(lactose.rates, 3, lactose.p0)[1, 0] == 0
    # Pulses: each cell goes round one way.
    assert infodyn.dissipation(p53.rates) == np.inf
    # The fast loop oscillates, and forgets sooner than the slow one.
    assert infodyn.spectrum(nfkb.rates).imag.max() > 0.5
    assert infodyn.information(nfkb.rates, 2) < infodyn.information(p53.rates, 2) / 4
    assert infodyn.topology(receptor.rates).feedback == "none"


def test_the_activator_and_the_repressor_carry_the_same():
    one, other = (preset for preset in PRESETS if preset.name.startswith("Simple"))
    bits = infodyn.rescaled_information([one.rates, other.rates], [one.tau, other.tau])
    assert bits[0] == pytest.approx(bits[1])
