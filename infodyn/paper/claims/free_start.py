"""Claims about the models whose start is optimized too."""

from collections.abc import Callable

import numpy as np

from infodyn.circuit.classes import absorbing_states, unvisited_states
from infodyn.circuit.network import STATE_NAMES, Floats
from infodyn.optima.regimes import RELATIVE_TOLERANCE
from infodyn.optima.result import Optimum
from infodyn.paper.claims.evidence import Evidence
from infodyn.paper.claims.finding import Finding, over_parts

START_OF_A = (0.5, 0, 0, 0.5)
UNVISITED_COUNTS = {"B~": 1, "C~": 0}

_ONE_SHOT_MODELS = ("B~", "C~")
# The paper gives no figure for a slightly uneven split; this allows up to two to one.
_MAX_WEIGHT = 2 / 3


def aligned_start(evidence: Evidence) -> Finding:
    return Finding(
        "A~: p0 lies on the aligned states",
        "half on (−,−), half on (+,+)",
        "p0 = " + ", ".join(map(_extent, np.transpose([*map(_start, evidence.hull("A~"))]))),
        evidence.judge(lambda best: _alike(_start(best), np.array(START_OF_A)), "A~"),
    )


def absorbing_state(evidence: Evidence) -> Finding:
    return Finding(
        "B~, C~: a state absorbs",
        "one state",
        _states_by_model(evidence, _absorbing),
        evidence.judge(lambda best: len(_absorbing(best)) == 1, *_ONE_SHOT_MODELS),
    )


def unvisited_state(evidence: Evidence) -> Finding:
    def as_claimed(best: Optimum) -> bool:
        return len(_unvisited(best)) == UNVISITED_COUNTS[best.model]

    return Finding(
        "B~, C~: states that are never visited",
        ", ".join(f"{count} in {model}" for model, count in UNVISITED_COUNTS.items()),
        _states_by_model(evidence, _unvisited),
        over_parts({model: evidence.judge(as_claimed, model) for model in UNVISITED_COUNTS}),
    )


def constant_rates(evidence: Evidence) -> Finding:
    optima = evidence.hull("B~")
    first = optima[0].rates
    columns = zip(first.to_dict(), optima.rates.T, strict=True)
    return Finding(
        "B~: the rates do not depend on τ",
        "constant",
        ", ".join(f"{name} = {_extent(values)}" for name, values in columns if values.any()),
        evidence.judge(lambda best: _alike(best.rates.to_array(), first.to_array()), "B~"),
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
        "the last has " + ", ".join(f"{_extent(p)} in {model}" for model, p in weights.items()),
        evidence.judge(slightly_uneven, *_ONE_SHOT_MODELS),
    )


def _start(best: Optimum) -> Floats:
    return np.array(best.p0, dtype=np.float64)


def _absorbing(best: Optimum) -> tuple[int, ...]:
    return absorbing_states(best.rates.to_array())


def _unvisited(best: Optimum) -> tuple[int, ...]:
    return unvisited_states(best.rates.to_array(), _start(best))


def _absorbed_at_start(best: Optimum) -> float:
    return float(_start(best)[list(_absorbing(best))].sum())


def _alike(values: Floats, claimed: Floats) -> bool:
    return np.allclose(values, claimed, rtol=RELATIVE_TOLERANCE, atol=0)


def _extent(values: Floats) -> str:
    low, high = f"{values.min():.4g}", f"{values.max():.4g}"
    return low if low == high else f"{low} to {high}"


def _states_by_model(evidence: Evidence, find: Callable[[Optimum], tuple[int, ...]]) -> str:
    def named(model: str) -> str:
        states = sorted({state for best in evidence.hull(model) for state in find(best)})
        return " or ".join(STATE_NAMES[state] for state in states) or "none"

    return ", ".join(f"{named(model)} in {model}" for model in _ONE_SHOT_MODELS)


CHECKS = (aligned_start, absorbing_state, unvisited_state, constant_rates, uneven_start)
