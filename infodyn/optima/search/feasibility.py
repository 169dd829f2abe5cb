"""Contradictions between the constraints and the model that show without a search."""

import numpy as np

from infodyn.circuit.classes import relaxes
from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.validation import START_SUM_TOLERANCE
from infodyn.optima.constraints import ConstraintError, Constraints
from infodyn.optima.models import Model
from infodyn.optima.search.energy_budget import FORWARD, affinity
from infodyn.optima.search.space import Flags, Space

# Below this share of `max_rate`, products of rates underflow.
_MIN_UPPER_BOUND = 1e-60


def check_feasible(model: Model, constraints: Constraints) -> None:
    """Raise `ConstraintError` if the constraints contradict each other or the model.

    One contradiction can pass: a budget below the finite least that the bounds allow.
    """
    _check_start(model, constraints)
    _check_ties(model, constraints)
    space = Space.of(model, constraints)
    least = _MIN_UPPER_BOUND * constraints.max_rate
    too_slow = (space.high > 0) & (space.high < least)
    if too_slow.any():
        raise ConstraintError(
            "bounds",
            f"The upper bound of {_names(too_slow)} is too small to search under. "
            f"Make it 0, or at least {least:g}.",
        )
    if not relaxes(space.high):
        raise ConstraintError(
            "bounds",
            f"The bounds and model {model.label} hold {_names(space.high == 0)} at 0, so every "
            "circuit has several closed classes of states and no λ. Raise an upper bound above 0.",
        )
    if constraints.max_dissipation is not None:
        _check_budget(model, space, constraints.max_dissipation)


def _check_start(model: Model, constraints: Constraints) -> None:
    p0, prior = constraints.p0, constraints.input_prior
    for field, value in (("p0", p0), ("input_prior", prior)):
        if value is not None and not model.free_start:
            raise ConstraintError(
                field,
                f"{field} needs a model with a free start, but model {model.label} starts from "
                f"its stationary state. Use model {model.name}~, or leave {field} out.",
            )
    if p0 is not None and prior is not None and abs(p0[1] + p0[3] - prior) > START_SUM_TOLERANCE:
        raise ConstraintError(
            "input_prior",
            f"p0 gives P(z₀ = +) = {p0[1] + p0[3]:.7g}, but input_prior is {prior:.7g}. "
            "Leave one of them out.",
        )
    if constraints.max_dissipation is not None and model.free_start:
        raise ConstraintError(
            "max_dissipation",
            f"max_dissipation needs a stationary start, but model {model.label} has a free one. "
            f"Use model {model.name[0]}, or leave max_dissipation out.",
        )


def _check_ties(model: Model, constraints: Constraints) -> None:
    ranges = dict(zip(RATE_NAMES, constraints.ranges, strict=True))
    used = {name for group in model.groups for name in group}
    floored = [name for name, (low, _) in ranges.items() if low > 0 and name not in used]
    if floored:
        names = " and ".join(floored)
        raise ConstraintError(
            "bounds",
            f"The bounds keep {names} above 0, but model {model.label} has {names} at 0. "
            "Set the lower bound to 0, or use a larger model.",
        )
    for group in model.groups:
        above = max(group, key=lambda name: ranges[name][0])
        below = min(group, key=lambda name: ranges[name][1])
        if ranges[above][0] > ranges[below][1]:
            raise ConstraintError(
                "bounds",
                f"The bounds ask for {above} ≥ {ranges[above][0]!r} and {below} ≤ "
                f"{ranges[below][1]!r}, but model {model.label} makes them equal. "
                "Let the two ranges overlap, or use a larger model.",
            )


def _check_budget(model: Model, space: Space, budget: float) -> None:
    corners = np.where(space.patterns(), space.low, space.high)
    if not (relaxes(corners) & np.isfinite(affinity(corners))).any():
        closed = space.high == 0
        other_way = ~FORWARD if (closed & FORWARD).any() else FORWARD
        raise ConstraintError(
            "max_dissipation",
            f"No circuit meets max_dissipation = {budget:g}. The bounds and model {model.label} "
            f"hold {_names(closed)} at 0 while {_names(other_way)} must stay above 0, and a "
            "one-way ring dissipates without limit. Use a larger model or wider bounds, or "
            "leave max_dissipation out.",
        )


def _names(chosen: Flags) -> str:
    return ", ".join(name for name, is_chosen in zip(RATE_NAMES, chosen, strict=True) if is_chosen)
