"""Claims about which model carries more than which."""

from infodyn.optima.models import TAU_RANGE
from infodyn.optima.regimes import true_runs
from infodyn.paper.claims.evidence import SAME_BITS, Evidence
from infodyn.paper.claims.finding import (
    Finding,
    Span,
    delays_in_words,
    over_delays,
    over_parts,
)

FEEDBACK_ONSET = 0.4

# The paper reads "the same" off a plot, and gives no tolerance.
_VISIBLE_GAIN = 0.01


def feedback_gain(evidence: Evidence) -> Finding:
    gain = evidence.at("C", FEEDBACK_ONSET).bits / evidence.at("A", FEEDBACK_ONSET).bits - 1
    return Finding(
        "Feedback helps: C carries more than A",
        f"from τ ≈ {FEEDBACK_ONSET}",
        f"{gain:.1%} more at τ = {FEEDBACK_ONSET}",
        over_delays(_by_visible_gain(evidence, True), (FEEDBACK_ONSET, TAU_RANGE[1])),
    )


def no_early_gain(evidence: Evidence) -> Finding:
    return Finding(
        "Feedback does not help at short delays",
        f"C = A below τ ≈ {FEEDBACK_ONSET} (taken as within {_VISIBLE_GAIN:.0%})",
        f"C > A at {delays_in_words(_above(evidence, 'C', 'A', SAME_BITS))}",
        over_delays(_by_visible_gain(evidence, False), (TAU_RANGE[0], FEEDBACK_ONSET)),
    )


def generality_helps(evidence: Evidence) -> Finding:
    pairs = [("B", "A"), ("C", "B"), ("B~", "A~"), ("C~", "B~")]
    return _ordered(evidence, "More free rates never hurt", "A ≤ B ≤ C, A~ ≤ B~ ≤ C~", pairs)


def free_start_helps(evidence: Evidence) -> Finding:
    pairs = [(f"{model}~", model) for model in "ABC"]
    claim, paper = "A free start helps at every delay", "A < A~, B < B~, C < C~"
    return _ordered(evidence, claim, paper, pairs, strictly=True)


def single_chain(evidence: Evidence) -> Finding:
    return _ordered(evidence, "The six hulls rise from A to C~", "so C ≤ A~", [("A~", "C")])


def _ordered(
    evidence: Evidence, claim: str, paper: str, pairs: list[tuple[str, str]], strictly: bool = False
) -> Finding:
    """Judge the claim that the first model of each pair lies above the second."""
    sign, margin = ("<", SAME_BITS) if strictly else ("≤", -SAME_BITS)
    verdicts = {
        f"{lower} {sign} {upper}": over_delays(_above(evidence, upper, lower, margin))
        for upper, lower in pairs
    }
    ratios = {f"{a}/{b}": evidence.hull(a).bits / evidence.hull(b).bits for a, b in pairs}
    least = ", ".join(f"{name} = {ratio.min():.3g}" for name, ratio in ratios.items())
    return Finding(claim, paper, f"at their least, {least}", over_parts(verdicts))


def _above(evidence: Evidence, upper: str, lower: str, margin: float) -> list[Span]:
    return evidence.where(
        upper, lambda best: best.bits > evidence.at(lower, best.tau).bits * (1 + margin)
    )


def _by_visible_gain(evidence: Evidence, visible: bool) -> list[Span]:
    """Return delays of the grid only: the threshold is too rough to be worth a search."""
    with_feedback, without = evidence.hull("C"), evidence.hull("A")
    runs = true_runs((with_feedback.bits > without.bits * (1 + _VISIBLE_GAIN)) == visible)
    return [(without[first].tau, without[last].tau) for first, last in runs]


CHECKS = (feedback_gain, no_early_gain, generality_helps, free_start_helps, single_chain)
