"""The optima that claims are tested on, and the verdict that follows from where a claim holds."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from infodyn.optima.hulls import shipped_hull
from infodyn.optima.models import TAU_RANGE
from infodyn.optima.optimization import optimize
from infodyn.optima.regimes import true_runs
from infodyn.optima.result import Hull, Optimum
from infodyn.paper.symmetric_families import symmetric_hull, symmetric_optimum

Span = tuple[float, float]

Test = Callable[[Optimum], bool]

# Two numbers of bits closer than this, relatively, count as equal.
SAME_BITS = 1e-7
_HALVINGS = 5


class Verdict(NamedTuple):
    """Whether a claim holds. `where` is empty unless it holds in part."""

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


def verdict_if(holds: bool) -> Verdict:
    """Judge a claim that has no parts."""
    return HOLDS if holds else FAILS


def verdict_over_delays(spans: Sequence[Span], claimed: Span = TAU_RANGE) -> Verdict:
    """Judge a claim that is made for the delays `claimed`, and is true on `spans`."""
    start, end = claimed
    if any(low <= start and high >= end for low, high in spans):
        return HOLDS
    met = [(low, high) for low, high in spans if high >= start and low <= end]
    return Verdict("holds in part", format_spans(met)) if met else FAILS


def verdict_over_parts(verdicts: Mapping[str, Verdict]) -> Verdict:
    """Judge a claim from the verdicts on its named parts."""
    if set(verdicts.values()) in ({HOLDS}, {FAILS}):
        return next(iter(verdicts.values()))
    whole = ", ".join(name for name, verdict in verdicts.items() if verdict == HOLDS)
    partial = [f"{name} at {verdict.where}" for name, verdict in verdicts.items() if verdict.where]
    return Verdict("holds in part", "; ".join(filter(None, [whole, *partial])))


def format_spans(spans: Sequence[Span]) -> str:
    """Return, for instance, "τ ≤ 0.4 and 0.6 ≤ τ ≤ 4"."""
    return " and ".join(map(_format_span, spans)) or "no τ"


def _format_span(span: Span) -> str:
    low, high = span
    if span == TAU_RANGE:
        return "every τ"
    if low == high:
        return f"τ = {low:g}"
    if low == TAU_RANGE[0]:
        return f"τ ≤ {high:g}"
    return f"τ ≥ {low:g}" if high == TAU_RANGE[1] else f"{low:g} ≤ τ ≤ {high:g}"


@dataclass(frozen=True)
class Evidence:
    """The optima that claims are tested on. `search` runs once for each delay that `hull` lacks."""

    hull: Callable[[str], Hull] = shipped_hull
    search: Callable[[str, float], Optimum] = optimize
    symmetric_hull: Callable[[str], Hull] = symmetric_hull
    symmetric_search: Callable[[str, float], Optimum] = symmetric_optimum
    _known: dict[str, dict[float, Optimum]] = field(default_factory=dict, init=False)

    def symmetric(self) -> "Evidence":
        """Return the evidence within the paper's symmetric families."""
        return Evidence(self.symmetric_hull, self.symmetric_search)

    def at(self, model: str, tau: float) -> Optimum:
        """Return the optimum at any delay."""
        if model not in self._known:
            self._known[model] = {point.tau: point for point in self.hull(model)}
        known = self._known[model]
        if tau not in known:
            known[tau] = self.search(model, tau)
        return known[tau]

    def where(self, model: str, test: Test) -> list[Span]:
        """Return the delays at which the optimum passes, to one more decimal than the grid has."""
        points = self.hull(model)
        delays = [point.tau for point in points]

        def edge(inside: int, outside: int) -> float:
            if not 0 <= outside < len(delays):
                return delays[inside]
            return _bisect(lambda tau: test(self.at(model, tau)), delays[inside], delays[outside])

        runs = true_runs([test(point) for point in points])
        return [(edge(first, first - 1), edge(last, last + 1)) for first, last in runs]

    def judge(self, test: Test, *models: str) -> Verdict:
        """Judge the claim that the optima of these models pass at every delay."""
        verdicts = {model: verdict_over_delays(self.where(model, test)) for model in models}
        return verdict_over_parts(verdicts) if len(models) > 1 else verdicts[models[0]]


def _bisect(passes: Callable[[float], bool], inside: float, outside: float) -> float:
    decimals = 1 - round(math.log10(abs(outside - inside)))
    for _ in range(_HALVINGS):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if passes(middle) else (inside, middle)
    return round((inside + outside) / 2, decimals)
