"""Selection of the rates and values on the axes of the Landscape map."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import RATE_NAMES, Floats
from infodyn.circuit.rates import RATE_RANGE, Rates
from infodyn.circuit.validation import brief
from infodyn.optima.models import Model
from infodyn.robustness.grid import Axis
from infodyn.robustness.readout import Readout

Group = tuple[str, ...]

AUTOMATIC = "auto"
POINTS = 101
# Where rates lie further apart than this, each point costs up to 100 times as much.
_EXTREME_RATIO, _POINTS_IF_EXTREME = 1e-24, 21
GROUPS: list[Group] = [
    ("u_m", "d_p"),
    ("u_p", "d_m"),
    ("u_m", "u_p"),
    ("d_m", "d_p"),
    ("u_m", "u_p", "d_m", "d_p"),
    ("r_m", "r_p"),
    ("s_m", "s_p"),
    *((name,) for name in RATE_NAMES),
]
# An axis spans these decades around that of the fastest rate, and more if a rate is slower.
_DECADES_BELOW, _DECADES_ABOVE = 3, 1
# Below this, an axis would leave the range of floats.
_SLOWEST = 1e-290
# Automatic axes are chosen at this τ, so that they stay while the delay is dragged.
_RANKING_TAU = 0.7


def chosen_groups(model: Model, rates: Rates, x: str, y: str) -> tuple[Group, Group, str]:
    """Return the rates of both axes, and a remark if either is not what was chosen."""
    across, up = (_as_tied(model, _parse_axis(choice)) for choice in (x, y))
    remarks = [
        f"Model {model.label} holds {' and '.join(group)} at 0."
        for group, tied in ((_parse_axis(x), across), (_parse_axis(y), up))
        if group and not tied
    ]
    if set(across) & set(up):
        up = ()
        remarks.append("Both axes have the same rate, so the second is automatic.")
    if not (across and up):
        ranked = _most_telling_first(model, rates)
        across = across or _first_apart(ranked, up, "ud", rates)
        up = up or _first_apart(ranked, across, "rs", rates)
    return across, up, " ".join(remarks)


def central_decade(rates: Rates, shown: Mapping[str, Any] | None = None) -> int:
    """Return the power of ten that the axes lie around: that of the fastest rate.

    A circuit that lies on the map which is `shown` keeps that map's, so a click does not move it.
    """
    fastest = np.log10(max(rates.to_array().max(), _SLOWEST))
    if shown and "decade" in shown:
        decade, before = int(shown["decade"]), shown["circuit"]["rates"]
        moved = {name for name, rate in rates.to_dict().items() if rate != before[name]}
        is_in_range = -_DECADES_BELOW <= fastest - decade < _DECADES_ABOVE + 0.1
        if is_in_range and moved <= {*shown["x"], *shown["y"]}:
            return decade
    return int(np.round(fastest))


def axis_around(rates: Rates, names: Group, decade: int) -> Axis:
    """Return an axis, even in log scale, that has the present value among its own."""
    present = Axis(names, np.empty(0)).position(rates)
    top = min(decade + _DECADES_ABOVE, np.log10(RATE_RANGE[1]))
    bottom = decade - _DECADES_BELOW
    array = rates.to_array()
    is_extreme = ((array > 0) & (array < _EXTREME_RATIO * array.max())).any()
    points = _POINTS_IF_EXTREME if is_extreme else POINTS
    if present < _SLOWEST:
        return Axis(names, np.logspace(bottom, top, points, dtype=np.float64))
    bottom = min(bottom, np.floor(np.log10(present) + 1e-6))
    step = (top - bottom) / (points - 1)
    # Loading one of these values then gives the same values again.
    steps_below = min(np.floor((np.log10(present) - bottom) / step + 1e-4), points - 1)
    values = present * 10 ** (step * (np.arange(points) - steps_below))
    return Axis(names, np.minimum(values, RATE_RANGE[1]))


def _parse_axis(choice: str) -> Group:
    group = tuple(str(choice).split(","))
    if choice != AUTOMATIC and group not in GROUPS:
        raise InputError("axis", f"{brief(choice)} is not an axis of the map.")
    return () if choice == AUTOMATIC else group


def _as_tied(model: Model, group: Group) -> Group:
    """Return `group` with the rates that the model ties to it; nothing if it holds them at 0."""
    tied = {name for tie in model.groups if set(tie) & set(group) for name in tie}
    return tuple(name for name in RATE_NAMES if name in tied)


def _most_telling_first(model: Model, rates: Rates) -> list[Group]:
    """Rank the model's groups by how much the bits vary when one is up to 4 times as fast or slow.

    Groups whose rates are now 0 or unequal come last, since the circuit is not on their axis.
    """
    groups = [group for group in GROUPS if _as_tied(model, group) == group]
    array, factors = rates.to_array(), np.geomspace(1 / 4, 4, 9)
    moves = np.array([[name in group for name in RATE_NAMES] for group in groups])
    circuits = array * np.where(moves[:, None], factors[:, None], 1)
    bits = Readout(_RANKING_TAU, None, "stationary").read(circuits.reshape(-1, 8)).bits
    spreads = np.nan_to_num(np.ptp(bits.reshape(len(groups), -1), axis=1)).round(9)

    def rank(index: int) -> tuple[bool, bool, float]:
        own: Floats = array[moves[index]]
        return bool(np.ptp(own) > 0), bool(own.max() == 0), -spreads[index]

    return [groups[index] for index in sorted(range(len(groups)), key=rank)]


def _first_apart(ranked: list[Group], other: Group, letters: str, rates: Rates) -> Group:
    """Return the best group beside `other`; if there is one, of the rates with these letters.

    Some rate should stay fixed. Otherwise a diagonal of the map would only rescale time.
    """
    apart = [group for group in ranked if not set(group) & set(other)]
    in_use = {name for name, rate in rates.to_dict().items() if rate > 0}
    return min(apart, key=lambda group: (in_use <= {*group, *other}, group[0][0] not in letters))
