"""Checks of the claims of Mancini, Wiggins, Marsili and Walczak (arXiv:1302.4772) about optima.

The paper's values appear here only as the values under test. No search reads them.
"""

import math
from collections.abc import Callable
from itertools import pairwise
from statistics import median

import numpy as np

from infodyn.circuit.classes import absorbing_states, unvisited_states
from infodyn.circuit.network import STATE_NAMES, Floats
from infodyn.circuit.spectrum import spectrum
from infodyn.optima.models import MODELS, TAU_RANGE
from infodyn.optima.regimes import RELATIVE_TOLERANCE, circuit_shape, regimes, true_runs
from infodyn.optima.result import Hull, Optimum
from infodyn.paper import formulas
from infodyn.paper.evidence import (
    FAILS,
    SAME_BITS,
    Evidence,
    Finding,
    Span,
    format_spans,
    verdict_if,
    verdict_over_delays,
    verdict_over_parts,
)

PLATEAU_OF_A = 0.5
PLATEAU_OF_C = 3 - 2 * math.sqrt(2)
CROSSOVER_OF_C = 0.5

# The paper gives its delays to one decimal.
_ROUNDING = 0.05
# It does not say what a large delay is; this is the upper half of the range.
_LARGE_DELAYS = (TAU_RANGE[1] / 2, TAU_RANGE[1])

START_OF_A = (0.5, 0, 0, 0.5)
UNVISITED_COUNTS = {"B~": 1, "C~": 0}

_ONE_SHOT_MODELS = ("B~", "C~")
# The paper gives no figure for a slightly uneven split; this allows up to two to one.
_MAX_WEIGHT = 2 / 3

FEEDBACK_ONSET = 0.4

# The paper reads "the same" off a plot, and gives no tolerance.
_VISIBLE_GAIN = 0.01


def plateau_of_a(evidence: Evidence) -> Finding:
    spans = evidence.where("A", lambda best: _is_near(best.rates.u_m, PLATEAU_OF_A))
    return Finding(
        "A: the input rate levels off",
        f"u = {PLATEAU_OF_A}",
        _plateau_level(evidence.hull("A")),
        verdict_over_delays(spans, _LARGE_DELAYS),
    )


def crossover_of_a(evidence: Evidence) -> Finding:
    optima, spans = evidence.hull("A"), evidence.where("A", _is_degenerate)
    found = regimes(optima)
    rising = all(a.rates.u_m < b.rates.u_m for a, b in pairwise(optima[: found[0].last + 1]))
    return Finding(
        "A: u rises up to one crossover",
        "where 2u meets r",
        f"2u = r at {format_spans(spans)}",
        verdict_if(rising and len(spans) == 1 and [one.onset for one in found[1:]] == ["kink"]),
    )


def plateau_of_c(evidence: Evidence) -> Finding:
    spans = evidence.where("C", _is_on_plateau)
    return Finding(
        "C: the input rates level off",
        f"3 − 2√2 = {PLATEAU_OF_C:.6g} for τ > {CROSSOVER_OF_C}",
        _plateau_level(evidence.hull("C")),
        verdict_over_delays(spans, (CROSSOVER_OF_C + _ROUNDING, TAU_RANGE[1])),
    )


def crossover_of_c(evidence: Evidence) -> Finding:
    onsets = {
        "symmetric circuits": _onset(evidence.symmetric().where("C", _is_on_plateau)),
        "all circuits": _onset(evidence.where("C", _is_on_plateau)),
    }
    verdicts = {
        f"among {name}": FAILS
        if tau is None
        else verdict_if(abs(tau - CROSSOVER_OF_C) <= _ROUNDING)
        for name, tau in onsets.items()
    }
    return Finding(
        "C: the plateau begins at a crossover",
        f"τ = {CROSSOVER_OF_C}",
        ", ".join(f"{tau or 'none'} among {name}" for name, tau in onsets.items()),
        verdict_over_parts(verdicts),
    )


def symmetry_of_c(evidence: Evidence) -> Finding:
    return _compare_with_symmetric(
        evidence, "C", "C: the optimum is symmetric", "u_m = d_p, r_m = r_p"
    )


def b_equals_a(evidence: Evidence) -> Finding:
    return _compare_with_symmetric(evidence, "B", "B: the optimum is that of A", "at every τ")


def double_eigenvalue(evidence: Evidence) -> Finding:
    spans = {model: evidence.where(model, _is_degenerate) for model in MODELS}
    models_by_range: dict[str, list[str]] = {}
    for model, found in spans.items():
        models_by_range.setdefault(format_spans(found), []).append(model)
    return Finding(
        "The two slowest eigenvalues coincide",
        f"at large τ (taken as τ ≥ {_LARGE_DELAYS[0]:g})",
        "; ".join(f"{', '.join(models)} at {words}" for words, models in models_by_range.items()),
        verdict_over_parts(
            {model: verdict_over_delays(found, _LARGE_DELAYS) for model, found in spans.items()}
        ),
    )


def push_pull(evidence: Evidence) -> Finding:
    models = ("C", "C~")
    names = {best.topology.name for model in models for best in evidence.hull(model)}
    return Finding(
        "C, C~: the optimal motif",
        "push-pull",
        ", ".join(sorted(names)),
        evidence.judge(lambda best: best.topology.name == "push-pull", *models),
    )


def _compare_with_symmetric(evidence: Evidence, model: str, claim: str, paper: str) -> Finding:
    symmetric = evidence.symmetric()

    def lead(best: Optimum) -> float:
        return best.bits / symmetric.at(model, best.tau).bits - 1

    widest = max(evidence.hull(model), key=lead)
    ours = f"an uneven one carries up to {lead(widest):.0%} more, at τ = {widest.tau:g}"
    return Finding(
        claim,
        paper,
        ours if lead(widest) > SAME_BITS else "no uneven one carries more",
        evidence.judge(lambda best: lead(best) <= SAME_BITS, model),
    )


def _plateau_level(optima: Hull) -> str:
    """Return the value at which u_m is constant, regardless of the paper's."""
    still = [a.rates.u_m for a, b in pairwise(optima) if _is_near(a.rates.u_m, b.rates.u_m)]
    return f"u_m = {median(still):.6g}" if still else "no plateau"


def _is_near(value: float, claimed: float) -> bool:
    return math.isclose(value, claimed, rel_tol=RELATIVE_TOLERANCE)


def _is_on_plateau(best: Optimum) -> bool:
    return _is_near(best.rates.u_m, PLATEAU_OF_C) and _is_near(best.rates.d_p, PLATEAU_OF_C)


def _is_degenerate(best: Optimum) -> bool:
    rates = best.rates.to_array()
    return circuit_shape(rates, spectrum(rates)).multiplicity > 1


def _onset(spans: list[Span]) -> float | None:
    return spans[0][0] if spans else None


def aligned_start(evidence: Evidence) -> Finding:
    return Finding(
        "A~: p0 lies on the aligned states",
        "half on (−,−), half on (+,+)",
        "p0 = " + ", ".join(map(_format_range, np.transpose([*map(_start, evidence.hull("A~"))]))),
        evidence.judge(lambda best: _are_close(_start(best), np.array(START_OF_A)), "A~"),
    )


def absorbing_state(evidence: Evidence) -> Finding:
    return Finding(
        "B~, C~: a state absorbs",
        "one state",
        _states_by_model(evidence, _absorbing_states),
        evidence.judge(lambda best: len(_absorbing_states(best)) == 1, *_ONE_SHOT_MODELS),
    )


def unvisited_state(evidence: Evidence) -> Finding:
    def as_claimed(best: Optimum) -> bool:
        return len(_unvisited_states(best)) == UNVISITED_COUNTS[best.model]

    return Finding(
        "B~, C~: states that are never visited",
        ", ".join(f"{count} in {model}" for model, count in UNVISITED_COUNTS.items()),
        _states_by_model(evidence, _unvisited_states),
        verdict_over_parts(
            {model: evidence.judge(as_claimed, model) for model in UNVISITED_COUNTS}
        ),
    )


def constant_rates(evidence: Evidence) -> Finding:
    optima = evidence.hull("B~")
    first = optima[0].rates
    columns = zip(first.to_dict(), optima.rates.T, strict=True)
    return Finding(
        "B~: the rates do not depend on τ",
        "constant",
        ", ".join(f"{name} = {_format_range(values)}" for name, values in columns if values.any()),
        evidence.judge(lambda best: _are_close(best.rates.to_array(), first.to_array()), "B~"),
    )


def uneven_start(evidence: Evidence) -> Finding:
    def slightly_uneven(best: Optimum) -> bool:
        lead = abs(_absorbed_at_start(best) - 0.5)
        return np.count_nonzero(_start(best)) == 2 and 1e-8 < lead < _MAX_WEIGHT - 0.5

    weights = {
        model: np.array([*map(_absorbed_at_start, evidence.hull(model))])
        for model in _ONE_SHOT_MODELS
    }
    return Finding(
        "B~, C~: p0 is split between the first and last state",
        "slightly unevenly (taken as under 2 to 1)",
        "the last has "
        + ", ".join(f"{_format_range(p)} in {model}" for model, p in weights.items()),
        evidence.judge(slightly_uneven, *_ONE_SHOT_MODELS),
    )


def _start(best: Optimum) -> Floats:
    return np.array(best.p0, dtype=np.float64)


def _absorbing_states(best: Optimum) -> tuple[int, ...]:
    return absorbing_states(best.rates.to_array())


def _unvisited_states(best: Optimum) -> tuple[int, ...]:
    return unvisited_states(best.rates.to_array(), _start(best))


def _absorbed_at_start(best: Optimum) -> float:
    return float(_start(best)[list(_absorbing_states(best))].sum())


def _are_close(values: Floats, claimed: Floats) -> bool:
    return np.allclose(values, claimed, rtol=RELATIVE_TOLERANCE, atol=0)


def _format_range(values: Floats) -> str:
    low, high = f"{values.min():.4g}", f"{values.max():.4g}"
    return low if low == high else f"{low} to {high}"


def _states_by_model(evidence: Evidence, find: Callable[[Optimum], tuple[int, ...]]) -> str:
    def format_states(model: str) -> str:
        states = sorted({state for best in evidence.hull(model) for state in find(best)})
        return " or ".join(STATE_NAMES[state] for state in states) or "none"

    return ", ".join(f"{format_states(model)} in {model}" for model in _ONE_SHOT_MODELS)


def feedback_gain(evidence: Evidence) -> Finding:
    gain = evidence.at("C", FEEDBACK_ONSET).bits / evidence.at("A", FEEDBACK_ONSET).bits - 1
    return Finding(
        "Feedback helps: C carries more than A",
        f"from τ ≈ {FEEDBACK_ONSET}",
        f"{gain:.1%} more at τ = {FEEDBACK_ONSET}",
        verdict_over_delays(_spans_by_gain(evidence, True), (FEEDBACK_ONSET, TAU_RANGE[1])),
    )


def no_early_gain(evidence: Evidence) -> Finding:
    return Finding(
        "Feedback does not help at short delays",
        f"C = A below τ ≈ {FEEDBACK_ONSET} (taken as within {_VISIBLE_GAIN:.0%})",
        f"C > A at {format_spans(_spans_above(evidence, 'C', 'A', SAME_BITS))}",
        verdict_over_delays(_spans_by_gain(evidence, False), (TAU_RANGE[0], FEEDBACK_ONSET)),
    )


def generality_helps(evidence: Evidence) -> Finding:
    pairs = [("B", "A"), ("C", "B"), ("B~", "A~"), ("C~", "B~")]
    return _check_ordering(evidence, "More free rates never hurt", "A ≤ B ≤ C, A~ ≤ B~ ≤ C~", pairs)


def free_start_helps(evidence: Evidence) -> Finding:
    pairs = [(f"{model}~", model) for model in "ABC"]
    claim, paper = "A free start helps at every delay", "A < A~, B < B~, C < C~"
    return _check_ordering(evidence, claim, paper, pairs, strictly=True)


def single_chain(evidence: Evidence) -> Finding:
    return _check_ordering(evidence, "The six hulls rise from A to C~", "so C ≤ A~", [("A~", "C")])


def _check_ordering(
    evidence: Evidence, claim: str, paper: str, pairs: list[tuple[str, str]], strictly: bool = False
) -> Finding:
    """Judge the claim that the first model of each pair lies above the second."""
    sign, margin = ("<", SAME_BITS) if strictly else ("≤", -SAME_BITS)
    verdicts = {
        f"{lower} {sign} {upper}": verdict_over_delays(_spans_above(evidence, upper, lower, margin))
        for upper, lower in pairs
    }
    ratios = {f"{a}/{b}": evidence.hull(a).bits / evidence.hull(b).bits for a, b in pairs}
    least = ", ".join(f"{name} = {ratio.min():.3g}" for name, ratio in ratios.items())
    return Finding(claim, paper, f"at their least, {least}", verdict_over_parts(verdicts))


def _spans_above(evidence: Evidence, upper: str, lower: str, margin: float) -> list[Span]:
    return evidence.where(
        upper, lambda best: best.bits > evidence.at(lower, best.tau).bits * (1 + margin)
    )


def _spans_by_gain(evidence: Evidence, visible: bool) -> list[Span]:
    """Return delays of the grid only: the threshold is too rough to be worth a search."""
    with_feedback, without = evidence.hull("C"), evidence.hull("A")
    runs = true_runs((with_feedback.bits > without.bits * (1 + _VISIBLE_GAIN)) == visible)
    return [(without[first].tau, without[last].tau) for first, last in runs]


# In the order in which they are reported.
CHECKS = (
    *(
        plateau_of_a,
        crossover_of_a,
        b_equals_a,
        plateau_of_c,
        crossover_of_c,
        symmetry_of_c,
        double_eigenvalue,
        push_pull,
    ),
    *(aligned_start, absorbing_state, unvisited_state, constant_rates, uneven_start),
    *(feedback_gain, no_early_gain, generality_helps, free_start_helps, single_chain),
    *formulas.CHECKS,
)


def verify(evidence: Evidence) -> list[Finding]:
    """Check every claim."""
    return [check(evidence) for check in CHECKS]
