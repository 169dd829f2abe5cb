"""The search under bounds, a known start and an energy budget."""

import json
from pathlib import Path

import numpy as np
import pytest

import infodyn
from infodyn.circuit.classes import relaxes
from infodyn.circuit.network import RATE_NAMES
from infodyn.optima.constraints import Constraints
from infodyn.optima.models import MODELS
from infodyn.optima.search.objective import ClosedForm, _fast_bits
from infodyn.optima.search.pipeline import find_best
from infodyn.optima.search.problem import LAMBDA_FLOOR, Problem
from tests.support.known_results import bits_from_correlation
from tests.support.optimum_checks import all_rates, assert_sound, reference

# The best circuits that many seeds or a brute-force search have found under small budgets.
NARROW_PEAKS = json.loads(Path(__file__).with_name("narrow_peaks.json").read_text("utf-8"))


def solved(model, tau, **constraints):
    best = infodyn.optimize(model, tau, **constraints)
    assert_sound(best, **constraints)
    return best


@pytest.mark.parametrize("known", reference("constrained.json"))
def test_reaches_the_reference(known):
    best = solved(known["model"], known["tau"], **known["constraints"])
    assert best.bits >= known["bits"] * (1 - 1e-5)
    assert best.topology.forward == "activation"
    assert best.note == ""


@pytest.mark.parametrize("known", reference("missed.json"))
def test_finds_the_narrow_maxima_under_a_lock_at_a_short_delay(known):
    assert solved(known["model"], known["tau"], **known["constraints"]).bits >= known["bits"] * (
        1 - 1e-5
    )


@pytest.mark.parametrize("seed", range(8))
def test_under_random_bounds_neither_sampling_nor_another_seed_does_better(seed):
    rng = np.random.default_rng(seed)
    model, tau = ["C", "C~"][seed % 2], 10 ** rng.uniform(-2, 1)
    low, high = np.sort(10 ** rng.uniform(-2.5, 0, (2, 8)), axis=0)
    low, high = np.where(rng.random(8) < 0.5, low, 0), np.where(rng.random(8) < 0.4, high, 1)
    bounds = dict(zip(RATE_NAMES, zip(low, high, strict=True), strict=True))
    best = solved(model, tau, bounds=bounds)
    circuits = np.clip(10 ** rng.uniform(-4, 0.5, (5000, 8)) - 1e-3, low, high)
    circuits = circuits[relaxes(circuits)]
    starts = infodyn.best_start(circuits, tau) if best.p0 else None
    sampled = infodyn.rescaled_information(circuits, tau, starts).max()
    other = find_best(Problem.of(MODELS[model], tau, Constraints(bounds=bounds)), seed=1)
    assert best.bits >= max(sampled, other.score) * (1 - 1e-5)


@pytest.mark.parametrize(
    ("model", "bounds"),
    [
        ("C", {"r_m": (0, 0), "r_p": (0, 0)}),
        ("C~", {"s_m": (0.02, 1)}),
        ("C~", {"d_p": (0, 0)}),
        ("C~", all_rates(0, 0.3)),
        ("C", all_rates(1e-14)),
        ("A", {"d_p": (1e-9, 1e-9)}),
    ],
)
def test_bounds_that_a_relabelling_or_rescaling_escapes_cost_nothing(model, bounds):
    free = infodyn.hull(model).at(1)
    assert solved(model, 1, bounds=bounds).bits == pytest.approx(free.bits, rel=1e-9)


def test_with_every_rate_locked_only_the_start_is_chosen():
    rates = infodyn.Rates(u_m=0.2, d_p=0.1, r_m=0.7, r_p=0.9, s_p=0.05)
    best = solved("C~", 2, bounds={name: (rate, rate) for name, rate in rates.to_dict().items()})
    assert best.rates == rates
    assert best.p0 == pytest.approx(infodyn.best_start(rates, 2))


def test_finds_the_peak_where_information_still_rises_with_time():
    best = solved("A", 0.05, bounds={"u_m": (0.5, 0.5)})
    circuits = np.zeros((2000, 8))
    circuits[:, :4], circuits[:, 4:6] = 0.5, np.linspace(0.001, 1, 2000)[:, None]
    assert best.bits >= infodyn.rescaled_information(circuits, 0.05).max() * (1 - 1e-12)


@pytest.mark.parametrize(
    "constraints", [{"input_prior": 0}, {"input_prior": 1}, {"p0": (0.5, 0, 0.5, 0)}]
)
def test_a_certain_input_carries_nothing(constraints):
    best = solved("C~", 1, **constraints)
    assert (best.bits, best.topology.name) == (0, "no regulation")


def test_more_budget_buys_more_bits_up_to_the_free_optimum():
    bits = [solved("C", 1, max_dissipation=budget).bits for budget in (0.3, 1, 4, 1e6)]
    assert bits == sorted(bits)
    assert bits[-1] == pytest.approx(infodyn.hull("C").at(1).bits, rel=1e-6)


def test_a_resonance_may_need_one_way_out_all_but_closed():
    bounds = {"d_p": (0.35, 0.35), "r_m": (0.017, 0.16), "r_p": (0.16, 1)}
    known = infodyn.Rates(u_m=1.62e-7, d_p=0.35, r_m=0.16, r_p=0.160437)
    bits = infodyn.rescaled_information(known, 6.1, infodyn.best_start(known, 6.1))
    assert solved("C~", 6.1, bounds=bounds).bits >= bits * (1 - 1e-5)


@pytest.mark.parametrize(
    "peak", NARROW_PEAKS, ids=lambda peak: "{tau}-{max_dissipation}".format(**peak)
)
def test_a_small_budget_finds_the_narrow_peak_above_the_plateau(peak):
    tau, budget, rates = peak["tau"], peak["max_dissipation"], peak["rates"]
    known, bounds = infodyn.rescaled_information(rates, tau), peak.get("bounds", {})
    assert all(low <= rates[name] <= high for name, (low, high) in bounds.items())
    assert infodyn.dissipation(rates) <= budget
    assert bounds or known > bits_from_correlation(np.exp(-tau)) * 1.001
    assert solved("C", tau, bounds=bounds, max_dissipation=budget).bits >= known * (1 - 1e-5)


def test_seeds_agree_under_a_small_budget_at_a_long_delay():
    problem = Problem.of(MODELS["C"], 5, Constraints(max_dissipation=0.001))
    scores = [find_best(problem, seed).score for seed in range(1, 5)]
    assert min(scores) >= max(scores) * (1 - 1e-5)


def test_without_feedback_a_tiny_budget_buys_a_tiny_amount():
    assert 0 < solved("B", 1, max_dissipation=1e-9).bits < 1e-8


@pytest.mark.parametrize("tau", [0.01, 1, 10])
def test_the_closed_form_agrees_with_the_propagator(tau):
    rates = 10 ** np.random.default_rng(0).uniform(-5, 0, (500, 8))
    closed_form = ClosedForm.of(rates.T)
    assert closed_form.relaxation == pytest.approx(infodyn.relaxation_rate(rates), rel=1e-6)
    exact = infodyn.rescaled_information(rates, tau)
    assert closed_form.stationary_bits(tau) == pytest.approx(exact, rel=1e-5, abs=1e-20)


@pytest.mark.parametrize(
    "constraints", [{}, {"input_prior": 0.2}, {"p0": (0.1, 0.2, 0.3, 0.4)}], ids=str
)
@pytest.mark.parametrize("stiffness", [1, 1e-13])
def test_the_fast_bits_of_a_free_start_agree_with_the_propagator(constraints, stiffness):
    rates = 10 ** np.random.default_rng(0).uniform(-3, 0, (200, 8))
    rates[:, 1:] *= stiffness
    problem = Problem.of(MODELS["C~"], 0.5, Constraints(bounds={"u_p": (0, 1e-13)}, **constraints))
    circuits = ClosedForm.of(rates.T[:, None].repeat(4, axis=1))
    fast = _fast_bits(problem, circuits, np.array([[0.5]]), np.arange(4)).max(axis=0)
    assert fast == pytest.approx(problem.score(rates), rel=1e-5, abs=1e-12)


def test_a_symmetric_answer_under_a_budget_has_exact_ties():
    rates = solved("C", 1, max_dissipation=2).rates
    assert (rates.u_m, rates.u_p, rates.r_m, rates.s_m) == (rates.d_p, rates.d_m, 1, rates.s_p)


def test_equilibrium_stops_at_the_floor_just_short_of_a_two_state_switch():
    best = solved("C", 1, max_dissipation=0)
    assert best.bits == pytest.approx(bits_from_correlation(np.exp(-1)), rel=1e-5)
    assert LAMBDA_FLOOR <= infodyn.relaxation_rate(best.rates) < 1.1 * LAMBDA_FLOOR
    assert "floor" in best.note


@pytest.mark.parametrize("bounds", [{}, {"r_m": (1e-4, 1e-4)}])
def test_without_feedback_equilibrium_carries_nothing_and_no_note_promises_more(bounds):
    best = solved("B", 0.05, bounds=bounds, max_dissipation=0)
    assert (best.bits, best.note) == (0, "")


@pytest.mark.parametrize("lock", [{}, {"u_m": (0.1, 0.1)}, {"d_m": (0.61, 0.61)}])
def test_a_budget_of_zero_is_met_exactly_at_no_real_cost(lock):
    bounds = all_rates(0.02) | lock
    balanced, nearly = (solved("C", 1, bounds=bounds, max_dissipation=b) for b in (0, 1e-15))
    assert balanced.bits == pytest.approx(nearly.bits, rel=1e-5)


def test_says_so_when_exact_balance_costs_bits():
    bounds = all_rates(0.013, 0.7) | {"u_m": (0.3, 0.3), "s_p": (0.07, 0.07)}
    assert "A budget of 1e-15" in solved("C", 1, bounds=bounds, max_dissipation=0).note


def test_a_locked_circuit_meets_a_budget_of_exactly_its_dissipation():
    rates = np.array([0.3, 0.1, 0.05, 0.2, 0.9, 0.8, 0.02, 0.07])
    bounds = {name: (rate, rate) for name, rate in zip(RATE_NAMES, rates, strict=True)}
    cost = infodyn.dissipation(rates)
    assert solved("C", 1, bounds=bounds, max_dissipation=cost).bits > 0
    with pytest.raises(infodyn.ConstraintError, match=f"the least found is {cost:.6g}"):
        infodyn.optimize("C", 1, bounds=bounds, max_dissipation=np.nextafter(cost, 0))


def test_a_budget_below_what_the_bounds_allow_is_refused():
    bounds = all_rates(0.01, 0.02) | dict.fromkeys(("u_m", "d_p", "r_m", "r_p"), (0.5, 1))
    with pytest.raises(infodyn.ConstraintError, match=r"bounds on u_m.*max_dissipation = 0\.01"):
        infodyn.optimize("C", 1, bounds=bounds, max_dissipation=0.01)
