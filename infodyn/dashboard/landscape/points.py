"""Conversion of a point on the Landscape map to the circuit that the page loads.

`shown` describes the map on screen: its `circuit`, the names on `x` and `y`, the `decade` that they
lie around, its `best` point, and the time `t` if that is held.
"""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.parsing import parse_rate
from infodyn.circuit.rates import RATE_RANGE, Rates
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.circuit.units import NO_UNIT, SYMBOLS_BY_SPELLING, TIME_UNITS
from infodyn.circuit.validation import as_number
from infodyn.dashboard.landscape.axes import axis_around
from infodyn.dashboard.landscape.circuit import Circuit
from infodyn.optima.models import TAU_RANGE
from infodyn.robustness.map_figure import STAR

Shown = Mapping[str, Any]
# The values across and up. None leaves those rates as they are.
Point = list[float | None]


def clicked(shown: Shown, place: Mapping[str, Any]) -> Point:
    """Return the best point for a click on its star, and else the nearest of the grid."""
    if place.get("customdata") == STAR:
        return best(shown)
    rates = Rates(**shown["circuit"]["rates"])
    point: Point = []
    for key in "xy":
        values = axis_around(rates, tuple(shown[key]), shown["decade"]).values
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
        _parse_rate_in(shown[key][0], text, shown["circuit"]["unit"])
        if text and text.strip()
        else None
        for key, text in zip("xy", texts, strict=True)
    ]


def _parse_rate_in(name: str, text: str, unit: str) -> float:
    """Return a rate per `unit`. The text may name its own, as "2/min" or "3 per h" does."""
    match = re.fullmatch(r"(.*?)\s*(?:/|per\s)\s*([a-z]+)\s*", text, re.IGNORECASE)
    own = SYMBOLS_BY_SPELLING.get(match[2].lower()) if match else None
    if match is None or own is None:
        return parse_rate(name, text)
    if unit == NO_UNIT:
        raise InputError(name, f"Choose a unit of time first, or leave “{match[2]}” out.")
    factor = TIME_UNITS[unit].milliseconds / TIME_UNITS[own].milliseconds
    return as_number(name, parse_rate(name, match[1]) * factor, *RATE_RANGE)


def changes_for(shown: Shown, point: Point) -> tuple[dict[str, Any], str]:
    """Return what to write to `set-circuit`, and a remark if a held time cannot be kept."""
    rates: dict[str, float] = {}
    for key, value in zip("xy", point, strict=True):
        rates |= {} if value is None else dict.fromkeys(shown[key], value)
    # The map may be of an earlier circuit, so the rates that it holds fixed are not written.
    relaxation = float(relaxation_rate(Rates(**shown["circuit"]["rates"] | rates).to_array()))
    if shown["t"] is None or not relaxation > 0:
        return {"rates": rates}, ""
    wanted = relaxation * shown["t"]
    tau = float(np.clip(wanted, *TAU_RANGE))
    remark = (
        f"The held time is τ = {wanted:.3g} there, beyond the slider. "
        f"It is now t = {Circuit.of(shown['circuit']).time_text(tau / relaxation)}, at τ = {tau:g}."
    )
    return {"rates": rates, "tau": tau}, "" if tau == wanted else remark
