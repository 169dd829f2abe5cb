"""Claims about the optimal circuits of the stationary models."""

import math
from itertools import pairwise
from statistics import median

from infodyn.circuit.spectrum import spectrum
from infodyn.optima.models import MODELS, TAU_RANGE
from infodyn.optima.regimes import RELATIVE_TOLERANCE, circuit_shape, regimes
from infodyn.optima.result import Hull, Optimum
from infodyn.paper.claims.evidence import SAME_BITS, Evidence
from infodyn.paper.claims.finding import (
    FAILS,
    Finding,
    Span,
    delays_in_words,
    over_delays,
    over_parts,
    whether,
)

PLATEAU_OF_A = 0.5
PLATEAU_OF_C = 3 - 2 * math.sqrt(2)
CROSSOVER_OF_C = 0.5

# The paper gives its delays to one decimal.
_ROUNDING = 0.05
# It does not say what a large delay is; this is the upper half of the range.
_LARGE_DELAYS = (TAU_RANGE[1] / 2, TAU_RANGE[1])


def plateau_of_a(evidence: Evidence) -> Finding:
    spans = evidence.where("A", lambda best: _near(best.rates.u_m, PLATEAU_OF_A))
    return Finding(
        "A: the input rate levels off",
        f"u = {PLATEAU_OF_A}",
        _level(evidence.hull("A")),
        over_delays(spans, _LARGE_DELAYS),
    )


def crossover_of_a(evidence: Evidence) -> Finding:
    optima, spans = evidence.hull("A"), evidence.where("A", _is_degenerate)
    found = regimes(optima)
    rising = all(a.rates.u_m < b.rates.u_m for a, b in pairwise(optima[: found[0].last + 1]))
    return Finding(
        "A: u rises up to one crossover",
        "where 2u meets r",
        f"2u = r at {delays_in_words(spans)}",
        whether(rising and len(spans) == 1 and [one.onset for one in found[1:]] == ["kink"]),
    )


def plateau_of_c(evidence: Evidence) -> Finding:
    spans = evidence.where("C", _is_on_plateau)
    return Finding(
        "C: the input rates level off",
        f"3 − 2√2 = {PLATEAU_OF_C:.6g} for τ > {CROSSOVER_OF_C}",
        _level(evidence.hull("C")),
        over_delays(spans, (CROSSOVER_OF_C + _ROUNDING, TAU_RANGE[1])),
    )


def crossover_of_c(evidence: Evidence) -> Finding:
    onsets = {
        "symmetric circuits": _onset(evidence.symmetric().where("C", _is_on_plateau)),
        "all circuits": _onset(evidence.where("C", _is_on_plateau)),
    }
    verdicts = {
        f"among {name}": FAILS if tau is None else whether(abs(tau - CROSSOVER_OF_C) <= _ROUNDING)
        for name, tau in onsets.items()
    }
    return Finding(
        "C: the plateau begins at a crossover",
        f"τ = {CROSSOVER_OF_C}",
        ", ".join(f"{tau or 'none'} among {name}" for name, tau in onsets.items()),
        over_parts(verdicts),
    )


def symmetry_of_c(evidence: Evidence) -> Finding:
    return _against_symmetric(evidence, "C", "C: the optimum is symmetric", "u_m = d_p, r_m = r_p")


def b_equals_a(evidence: Evidence) -> Finding:
    return _against_symmetric(evidence, "B", "B: the optimum is that of A", "at every τ")


def double_eigenvalue(evidence: Evidence) -> Finding:
    spans = {model: evidence.where(model, _is_degenerate) for model in MODELS}
    models_by_range: dict[str, list[str]] = {}
    for model, found in spans.items():
        models_by_range.setdefault(delays_in_words(found), []).append(model)
    return Finding(
        "The two slowest eigenvalues coincide",
        f"at large τ (taken as τ ≥ {_LARGE_DELAYS[0]:g})",
        "; ".join(f"{', '.join(models)} at {words}" for words, models in models_by_range.items()),
        over_parts({model: over_delays(found, _LARGE_DELAYS) for model, found in spans.items()}),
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


def _against_symmetric(evidence: Evidence, model: str, claim: str, paper: str) -> Finding:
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


def _level(optima: Hull) -> str:
    """Say where u_m stands still, whatever the paper says."""
    still = [a.rates.u_m for a, b in pairwise(optima) if _near(a.rates.u_m, b.rates.u_m)]
    return f"u_m = {median(still):.6g}" if still else "no plateau"


def _near(value: float, claimed: float) -> bool:
    return math.isclose(value, claimed, rel_tol=RELATIVE_TOLERANCE)


def _is_on_plateau(best: Optimum) -> bool:
    return _near(best.rates.u_m, PLATEAU_OF_C) and _near(best.rates.d_p, PLATEAU_OF_C)


def _is_degenerate(best: Optimum) -> bool:
    rates = best.rates.to_array()
    return circuit_shape(rates, spectrum(rates)).multiplicity > 1


def _onset(spans: list[Span]) -> float | None:
    return spans[0][0] if spans else None


CHECKS = (
    plateau_of_a,
    crossover_of_a,
    b_equals_a,
    plateau_of_c,
    crossover_of_c,
    symmetry_of_c,
    double_eigenvalue,
    push_pull,
)
