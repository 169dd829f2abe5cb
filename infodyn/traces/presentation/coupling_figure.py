"""The correlation of two channels against the delay, as Plotly's plain dicts."""

from itertools import cycle

from infodyn.theme import COLORS
from infodyn.traces.coupling_result import Coupling, peak_index
from infodyn.traces.presentation.coupling_words import clock_of_delays
from infodyn.traces.presentation.drawing import LEGEND_ABOVE, Figure, band, curve, label
from infodyn.traces.presentation.quantities import short_names
from infodyn.traces.result_types import SIGNIFICANCE

_CONDITION_COLORS = [name for name in COLORS if name.startswith("model-")] + ["muted"]
_DASHES = ("solid", "dash", "dot")
_MAX_NAME_LENGTH, _MAX_CONDITION_LENGTH = 12, 16
# With more conditions than this, their bands would hide each other.
_MAX_BANDS = 3


def coupling_figure(found: Coupling) -> Figure:
    """Draw the correlation within cells with its band, beside the pooled one."""
    data = [
        band("within cells, 95% band", found.delays, found.low, found.high, "accent"),
        curve("within cells", found.delays, found.correlation, "accent", width=3),
        curve("pooled", found.delays, found.pooled, "muted", width=1.5, dash="5px,4px"),
    ]
    if found.p_value < SIGNIFICANCE:
        peak = curve("peak", [found.best_delay], [found.correlation[peak_index(found)]], "accent")
        marker = {"size": 10, "color": COLORS["accent"]}
        data.append(peak | {"mode": "markers", "marker": marker, "showlegend": False})
    return {"data": data, "layout": _layout(found)}


def conditions_figure(found: Coupling) -> Figure:
    """Draw each condition's correlation within cells."""
    data, looks = [], cycle([(color, dash) for dash in _DASHES for color in _CONDITION_COLORS])
    for (condition, own), (color, dash) in zip(found.conditions.items(), looks, strict=False):
        name = label(condition[:_MAX_CONDITION_LENGTH])
        if len(found.conditions) <= _MAX_BANDS:
            data.append(band(f"{name}, 95% band", own.delays, own.low, own.high, color))
        data.append(curve(name, own.delays, own.correlation, color, width=2, dash=dash))
    return {"data": data, "layout": _layout(found)}


def _layout(found: Coupling) -> Figure:
    z, x = map(label, short_names(found.names, _MAX_NAME_LENGTH))
    zero = {"zeroline": True, "zerolinecolor": COLORS["line"], "zerolinewidth": 1.5}
    sides = [
        {"text": f"← {x} leads", "x": 0, "xanchor": "left", "font": {"color": COLORS["output"]}},
        {"text": f"{z} leads →", "x": 1, "xanchor": "right", "font": {"color": COLORS["input"]}},
    ]
    corner = {
        "xref": "paper",
        "yref": "paper",
        "y": 0,
        "yanchor": "top",
        "yshift": -38,
        "showarrow": False,
    }
    return {
        "xaxis": {"title": {"text": f"delay ({clock_of_delays(found).many})"}, **zero},
        "yaxis": {"title": {"text": "correlation <i>r</i>"}, "rangemode": "tozero", **zero},
        "annotations": [side | corner for side in sides],
        "margin": {"b": 60},
        **LEGEND_ABOVE,
    }
