"""The tolerances of a circuit, as bars."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from infodyn.circuit.units import NO_UNIT
from infodyn.robustness.figure_parts import Figure, axis, rate_symbol
from infodyn.theme import COLORS

_WIDEST_PERCENT = 100


class Tolerance(NamedTuple):
    """A rate's range, and the same as changes in % of the rate; if that is 0, of the fastest."""

    name: str
    rate: float
    low: float
    high: float
    down: float
    up: float

    @property
    def room(self) -> float:
        """The least change, in %, that loses too much."""
        return min(-self.down if self.low > 0 else math.inf, self.up)


def tightest_first(
    rates: Mapping[str, float], ranges: Mapping[str, tuple[float, float]]
) -> list[Tolerance]:
    """Sort the result of `tolerances` by width. Ties keep the order of the rates."""

    def describe(name: str) -> Tolerance:
        rate, (low, high) = rates[name], ranges[name]
        scale = rate or max(rates.values())
        return Tolerance(
            name, rate, low, high, *(100 * (end - rate) / scale for end in (low, high))
        )

    return sorted(map(describe, rates), key=lambda one: float(f"{one.room:.6g}"))


def tolerance_figure(rows: list[Tolerance], unit: str) -> Figure:
    """Return a bar for each rate, with its range in numbers beside it."""
    places = list(range(len(rows)))
    colors = [COLORS["input" if row.name[0] in "ud" else "output"] for row in rows]
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": places,
        "base": [row.down for row in rows],
        "x": [min(row.up, _WIDEST_PERCENT) - row.down for row in rows],
        "width": 0.55,
        "marker": {"color": colors, "line": {"color": colors, "width": 1}},
        "hovertext": [f"{row.name} = {row.rate:.4g}: {percent_range(row)}" for row in rows],
        "hoverinfo": "text",
    }
    cut_off = [place for place, row in enumerate(rows) if row.up > _WIDEST_PERCENT]
    arrows = {
        "type": "scatter",
        "mode": "markers",
        "x": [1.07 * _WIDEST_PERCENT] * len(cut_off),
        "y": cut_off,
        "marker": {"symbol": "triangle-right", "size": 11, "color": [colors[at] for at in cut_off]},
        "hoverinfo": "skip",
        # The numbers are the ticks of this second axis, so that Plotly makes room for them.
        "yaxis": "y2",
    }
    rates = {"tickvals": places, "range": [len(rows) - 0.5, -0.5], "fixedrange": True}
    rates |= {"showgrid": False, "zeroline": False}
    per = "" if unit == NO_UNIT else f" (1/{unit})"
    layout = {
        "xaxis": axis(
            "change of the rate",
            range=[-_WIDEST_PERCENT, 1.2 * _WIDEST_PERCENT],
            tickvals=[-100, 0, 100],
            ticktext=["−100%", "0", "+100%"],
            zerolinecolor=COLORS["muted"],
        ),
        "yaxis": rates | {"ticktext": [f"{rate_symbol(row.name)} " for row in rows]},
        "yaxis2": rates | {"overlaying": "y", "side": "right", "ticktext": [*map(_range, rows)]},
        "showlegend": False,
        "meta": {
            "rows": [
                {"rate": row.name, f"value{per}": row.rate, f"low{per}": row.low}
                | {f"high{per}": "inf" if row.high == math.inf else row.high}
                for row in rows
            ]
        },
    }
    if per:
        layout["yaxis2"] |= {"title": {"text": f"range{per}"}}  # type: ignore[operator]
    return {"data": [bars, arrows], "layout": layout}


def percent_range(row: Tolerance) -> str:
    """Return the changes that a rate may take, in words."""
    up = (
        "any rise"
        if row.up == math.inf
        else f"+{row.up:.2g}%"
        if row.up < 10
        else f"+{row.up:.0f}%"
    )
    if row.rate == 0:
        return up if row.up == math.inf else f"{up} of the fastest rate"
    return f"−{-row.down:.3g}% to {up}" if row.down <= -10 else f"−{-row.down:.2g}% to {up}"


def _range(row: Tolerance) -> str:
    if row.high == math.inf:
        return f" above {row.low:.3g}" if row.low else " any"
    return f" {row.low:.3g} to {row.high:.3g}"
