"""The optima that claims are judged on: the shipped hulls, and searches between their points."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from infodyn.optima.hulls import shipped_hull
from infodyn.optima.optimization import optimize
from infodyn.optima.regimes import true_runs
from infodyn.optima.result import Hull, Optimum
from infodyn.paper.claims.finding import Span, Verdict, over_delays, over_parts
from infodyn.paper.symmetric_families import symmetric_hull, symmetric_optimum

Test = Callable[[Optimum], bool]

# Two numbers of bits closer than this, relatively, count as equal.
SAME_BITS = 1e-7
_HALVINGS = 5


@dataclass(frozen=True)
class Evidence:
    """`search` is asked only for delays that `hull` lacks, and once for each."""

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
        verdicts = {model: over_delays(self.where(model, test)) for model in models}
        return over_parts(verdicts) if len(models) > 1 else verdicts[models[0]]


def _bisect(passes: Callable[[float], bool], inside: float, outside: float) -> float:
    decimals = 1 - round(math.log10(abs(outside - inside)))
    for _ in range(_HALVINGS):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if passes(middle) else (inside, middle)
    return round((inside + outside) / 2, decimals)
