"""From a point of the map to the circuit that the page loads.

`shown` describes the map on screen: its `circuit`, the names on `x` and `y`, its `best` point, and
the time `t` if that is held.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_rate
from infodyn.circuit.rates import Rates
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.dashboard.landscape.axes import axis_around
from infodyn.optima.models import TAU_RANGE

Shown = Mapping[str, Any]
# The values across and up. None leaves those rates as they are.
Point = list[float | None]


def clicked(shown: Shown, place: Mapping[str, float]) -> Point:
    """Return the point of the grid that is nearest to a click."""
    point: Point = []
    for key in "xy":
        values = axis_around(Rates(**shown["circuit"]["rates"]), tuple(shown[key])).values
        point.append(float(values[np.argmin(np.abs(np.log(values / place[key])))]))
    return point


def best(shown: Shown) -> Point:
    """Return the map's best point."""
    if shown["best"] is None:
        raise InputError("map", "No point of this map carries any information.")
    return list(shown["best"][:2])


def typed(shown: Shown, *texts: str | None) -> Point:
    """Return the point that is typed in the two boxes."""
    if not any(text and text.strip() for text in texts):
        raise InputError("map", "Type a rate across, up, or both.")
    return [
        parse_rate(shown[key][0], text) if text and text.strip() else None
        for key, text in zip("xy", texts, strict=True)
    ]


def changes_for(shown: Shown, point: Point) -> tuple[dict[str, Any], str]:
    """Return what to write to `set-circuit`, and a remark if a held time cannot be kept."""
    rates = dict(shown["circuit"]["rates"])
    for key, value in zip("xy", point, strict=True):
        rates |= {} if value is None else dict.fromkeys(shown[key], value)
    tau = float(relaxation_rate(Rates(**rates).to_array()) * (shown["t"] or np.nan))
    if np.isnan(tau):
        return {"rates": rates}, ""
    nearest = float(np.clip(tau, *TAU_RANGE))
    remark = f"That time is τ = {tau:.3g} here, beyond the slider. It is read at τ = {nearest:g}."
    return {"rates": rates, "tau": nearest}, "" if nearest == tau else remark
