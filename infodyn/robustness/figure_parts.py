"""Shared parts of this package's figures. They are plain dicts, which Plotly need not validate."""

import base64
from typing import Any

from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT
from infodyn.theme import COLORS

Figure = dict[str, Any]

LEGEND_ABOVE = {
    "orientation": "h",
    "x": 0,
    "y": 1,
    "yanchor": "bottom",
    "bgcolor": "rgba(0,0,0,0)",
}


def rate_symbol(name: str) -> str:
    """Return a rate's name in Plotly's markup."""
    return f"<i>{name[0]}<sub>{name[2]}</sub></i>"


def per_unit(title: str, unit: str) -> str:
    """Return the title of an axis of rates."""
    return title if unit == NO_UNIT else f"{title} (1/{unit})"


def axis(title: str, **more: Any) -> dict[str, Any]:
    """Return an axis that a finger scrolls past, and does not zoom."""
    return {"title": {"text": title}, "fixedrange": True, "exponentformat": "power", **more}


def curve(name: str, x: Floats, y: Floats, color: str, dash: str = "solid") -> dict[str, Any]:
    """Return a line in one of the theme's colours."""
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": x.tolist(),
        "y": y.tolist(),
        "line": {"color": COLORS[color], "dash": dash},
        "hovertemplate": "%{y:.3~g} at %{x:.3~g}",
    }


def readout_dot(x: float, y: float) -> dict[str, Any]:
    """Return the mark of the present readout."""
    return {
        "type": "scatter",
        "mode": "markers+text",
        "name": "readout",
        "text": ["readout"],
        "textposition": "top right",
        "x": [x],
        "y": [y],
        "marker": {"color": COLORS["accent"], "size": 10},
        "showlegend": False,
        "cliponaxis": False,
        "hovertemplate": "%{y:.3~g} at %{x:.3~g}",
    }


def label(text: str, x: float = 0.5, y: float = 0.5) -> dict[str, Any]:
    """Return words that stand at a share of the plot's width and height."""
    place = {"xref": "paper", "yref": "paper", "x": x, "y": y}
    return {"text": text, "showarrow": False, "bgcolor": COLORS["card"], **place}


def blank(text: str) -> Figure:
    """Return a figure that only says why it is empty."""
    hidden = {"visible": False, "fixedrange": True}
    return {"data": [], "layout": {"xaxis": hidden, "yaxis": hidden, "annotations": [label(text)]}}


def typed_array(values: Floats) -> dict[str, str]:
    """Return a matrix as one of Plotly's typed arrays, which is quicker than JSON's numbers."""
    data = base64.b64encode(values.astype("<f8").tobytes()).decode()
    return {"dtype": "f8", "bdata": data, "shape": f"{values.shape[0]}, {values.shape[1]}"}
