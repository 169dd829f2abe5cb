"""What a check reports, and how a verdict follows from where a claim is true."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from infodyn.optima.models import TAU_RANGE

Span = tuple[float, float]


class Verdict(NamedTuple):
    """`where` is empty unless the claim holds in part."""

    word: Literal["holds", "holds in part", "does not hold"]
    where: str = ""

    def __str__(self) -> str:
        return f"{self.word}: {self.where}" if self.where else self.word


HOLDS, FAILS = Verdict("holds"), Verdict("does not hold")


class Finding(NamedTuple):
    """One claim, with the paper's value and ours."""

    claim: str
    paper: str
    ours: str
    verdict: Verdict


def whether(holds: bool) -> Verdict:
    """Judge a claim that has no parts."""
    return HOLDS if holds else FAILS


def over_delays(spans: Sequence[Span], claimed: Span = TAU_RANGE) -> Verdict:
    """Judge a claim that is made for the delays `claimed`, and is true on `spans`."""
    start, end = claimed
    if any(low <= start and high >= end for low, high in spans):
        return HOLDS
    met = [(low, high) for low, high in spans if high >= start and low <= end]
    return Verdict("holds in part", delays_in_words(met)) if met else FAILS


def over_parts(verdicts: Mapping[str, Verdict]) -> Verdict:
    """Judge a claim from the verdicts on its named parts."""
    if set(verdicts.values()) in ({HOLDS}, {FAILS}):
        return next(iter(verdicts.values()))
    whole = ", ".join(name for name, verdict in verdicts.items() if verdict == HOLDS)
    partial = [f"{name} at {verdict.where}" for name, verdict in verdicts.items() if verdict.where]
    return Verdict("holds in part", "; ".join(filter(None, [whole, *partial])))


def delays_in_words(spans: Sequence[Span]) -> str:
    """Return, for instance, "τ ≤ 0.4 and 0.6 ≤ τ ≤ 4"."""
    return " and ".join(map(_span_in_words, spans)) or "no τ"


def _span_in_words(span: Span) -> str:
    low, high = span
    if span == TAU_RANGE:
        return "every τ"
    if low == high:
        return f"τ = {low:g}"
    if low == TAU_RANGE[0]:
        return f"τ ≤ {high:g}"
    return f"τ ≥ {low:g}" if high == TAU_RANGE[1] else f"{low:g} ≤ τ ≤ {high:g}"
