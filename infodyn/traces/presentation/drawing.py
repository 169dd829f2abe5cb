"""The parts that figures of traces are made of, as Plotly's plain dicts."""

import math
from html import escape
from typing import Any

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.theme import COLORS

Figure = dict[str, Any]

# A measured curve may pass through any corner of its plot.
LEGEND_ABOVE = {
    "showlegend": True,
    "legend": {"orientation": "h", "x": 0, "xanchor": "left", "y": 1, "yanchor": "bottom"},
}


def label(name: str) -> str:
    """Return a name from a file as text for Plotly, which would take tags in it for markup."""
    return escape(name, quote=False)


def plain_points(values: Floats | list[Any]) -> list[float | None]:
    """Return numbers for JSON, with None for a gap."""
    return [None if value is None or math.isnan(value) else float(value) for value in values]


def joined(stretches: list[Floats]) -> list[float | None]:
    """Join stretches into one series, with a gap between them."""
    return plain_points(np.concatenate([np.append(stretch, np.nan) for stretch in stretches])[:-1])


def curve(
    name: str, x: Floats | list[Any], y: Floats | list[Any], color: str, **line: Any
) -> Figure:
    """Return a line in one of the theme's colours."""
    style = {"color": COLORS[color], "width": 2.5, **line}
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": plain_points(x),
        "y": plain_points(y),
        "line": style,
    }


def band(name: str, x: Floats, low: Floats, high: Floats, color: str) -> Figure:
    """Return the shaded area between two lines."""
    outline = curve(name, np.append(x, x[::-1]), np.append(high, low[::-1]), color, width=0)
    return outline | {
        "fill": "toself",
        "fillcolor": COLORS[color],
        "opacity": 0.2,
        "showlegend": False,
        "hoveron": "points",
    }


def texts_at(places: list[Any], texts: list[str], color: str) -> Figure:
    """Return texts at points."""
    font = {"size": 13, "color": COLORS[color]}
    x, y = np.array(places, dtype=np.float64).T
    return {
        "type": "scatter",
        "mode": "text",
        "x": plain_points(x),
        "y": plain_points(y),
        "text": texts,
        "textfont": font,
        "hoverinfo": "skip",
        "cliponaxis": False,
    }
