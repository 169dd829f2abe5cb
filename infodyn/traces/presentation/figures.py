"""The figures of traces, couplings and fits, as plain Plotly dicts. They compute nothing."""

import math
from html import escape
from itertools import cycle
from typing import Any

import numpy as np

from infodyn.circuit.network import JUMPS, STATE_NAMES, Floats
from infodyn.circuit.rates import Rates
from infodyn.circuit.units import NO_UNIT
from infodyn.theme import COLORS
from infodyn.traces.data import Traces
from infodyn.traces.information import MeasuredInformation
from infodyn.traces.presentation.formatting import (
    Clock,
    delay_clock,
    format_number,
    short_names,
    trace_clock,
)
from infodyn.traces.results import (
    SIGNIFICANCE,
    Check,
    CorrelationCurve,
    Findings,
    Levels,
    peak_index,
    reported_quantities,
)

_CONDITION_COLORS = [name for name in COLORS if name.startswith("model-")] + ["muted"]
_DASHES = ("solid", "dash", "dot")
_MAX_LEAD_NAME_LENGTH, _MAX_CONDITION_LENGTH = 12, 16
# With more conditions than this, their bands would hide each other.
_MAX_BANDS = 3

_ROLES = ("input", "output")
# The longest cells are shown side by side: this many at most, with this many frames in all.
_SHOWN_CELLS, _SHOWN_FRAMES = 3, 360
_BINS = 40
# As much of a name as stands beside half of a plot.
_MAX_NAME_LENGTH = 11
_DIRECTIONS = {(1, 0): "right", (-1, 0): "left", (0, 1): "up", (0, -1): "down"}
_LABEL_SIDES = {
    (0, -1): "bottom center",
    (0, 1): "top center",
    (1, 0): "middle right",
    (-1, 0): "middle left",
}
# Where each state stands: z changes from left to right, and x from bottom to top.
_PLACES = np.array([(0, 0), (1, 0), (0, 1), (1, 1)])

Figure = dict[str, Any]

# A measured curve may pass through any corner of its plot.
_LEGEND_ABOVE = {
    "showlegend": True,
    "legend": {"orientation": "h", "x": 0, "xanchor": "left", "y": 1, "yanchor": "bottom"},
}


def coupling_figure(found: CorrelationCurve) -> Figure:
    """Draw the correlation within cells with its band, beside the pooled one."""
    data = [
        _band("within cells, 95% band", found.delays, found.low, found.high, "accent"),
        _curve("within cells", found.delays, found.correlation, "accent", width=3),
        _curve("pooled", found.delays, found.pooled, "muted", width=1.5, dash="5px,4px"),
    ]
    if found.p_value < SIGNIFICANCE:
        peak = _curve("peak", [found.best_delay], [found.correlation[peak_index(found)]], "accent")
        marker = {"size": 10, "color": COLORS["accent"]}
        data.append(peak | {"mode": "markers", "marker": marker, "showlegend": False})
    return {"data": data, "layout": _correlation_layout(found)}


def conditions_figure(found: CorrelationCurve) -> Figure:
    """Draw each condition's correlation within cells."""
    data, looks = [], cycle([(color, dash) for dash in _DASHES for color in _CONDITION_COLORS])
    for (condition, own), (color, dash) in zip(found.conditions.items(), looks, strict=False):
        name = _escape_label(condition[:_MAX_CONDITION_LENGTH])
        if len(found.conditions) <= _MAX_BANDS:
            data.append(_band(f"{name}, 95% band", own.delays, own.low, own.high, color))
        data.append(_curve(name, own.delays, own.correlation, color, width=2, dash=dash))
    return {"data": data, "layout": _correlation_layout(found)}


def _correlation_layout(found: CorrelationCurve) -> Figure:
    z, x = map(_escape_label, short_names(found.names, _MAX_LEAD_NAME_LENGTH))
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
        "xaxis": {"title": {"text": f"delay ({delay_clock(found).many})"}, **zero},
        "yaxis": {"title": {"text": "correlation <i>r</i>"}, "rangemode": "tozero", **zero},
        "annotations": [side | corner for side in sides],
        "margin": {"b": 60},
        **_LEGEND_ABOVE,
    }


def traces_figure(traces: Traces, findings: Findings | None) -> Figure:
    """Draw some cells' readings; with a fit, also the level that each most likely belongs to."""
    sizes = np.bincount(traces.cell)
    cells = np.argsort(-sizes, kind="stable")[:_SHOWN_CELLS]
    stretches = [
        np.flatnonzero(traces.cell == cell)[: _SHOWN_FRAMES // len(cells)] for cell in cells
    ]
    elapsed = [traces.time[frames] - traces.time[frames[0]] for frames in stretches]
    width = 1.08 * max(own[-1] for own in elapsed)
    time = _join_with_gaps([own + index * width for index, own in enumerate(elapsed)])
    data, layout = [], _two_row_layout(traces)
    for channel, role in enumerate(_ROLES):
        name, axis = _channel_label(traces, channel), {"yaxis": "y" if channel else "y2"}
        read = _join_with_gaps([traces.readings[channel][own] for own in stretches])
        dots = {"mode": "markers", "marker": {"size": 3.5, "color": COLORS[role]}, "opacity": 0.5}
        dotted = _curve(f"{name}, read", time, read, role, width=1) | dots | axis
        if findings is None:
            data.append(dotted | {"mode": "lines+markers", "opacity": 0.9})
            continue
        inferred = findings.levels[channel].means[
            (findings.probability_on(channel) > 0.5).astype(int)
        ]
        level = _join_with_gaps([inferred[own] for own in stretches])
        line = _curve(f"{name}, inferred level", time, level, role, width=1.8, shape="hvh")
        data += [dotted, line | axis]
    unit = f" ({trace_clock(traces).many})" if sizes.max() > 1 else ""
    title = f"time{unit}" + (f", with {len(cells)} cells in a row" if len(cells) > 1 else "")
    return {"data": data, "layout": layout | {"xaxis": {"title": {"text": title}}}}


def levels_figure(traces: Traces, findings: Findings) -> Figure:
    """Draw each channel's histogram, with the two normal laws that were fitted."""
    data, layout = [], dict[str, Any](bargap=0)
    for channel, role in enumerate(_ROLES):
        readings, levels = traces.readings[channel], findings.levels[channel]
        is_read, name = ~np.isnan(readings), _channel_label(traces, channel)
        counts, edges = np.histogram(readings[is_read], _BINS)
        on = findings.probability_on(channel)[is_read].sum()
        suffix = "2" if channel else ""
        axes = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
        bars = {"type": "bar", "name": name, "marker": {"color": COLORS[role]}, "opacity": 0.35}
        data.append(
            bars | {"x": _json_points((edges[1:] + edges[:-1]) / 2), "y": counts.tolist()} | axes
        )
        data += [
            one | axes for one in _normal_curves(name, role, levels, edges, (counts.sum() - on, on))
        ]
        cut = _curve(
            f"{name}, threshold",
            [levels.threshold] * 2,
            [0, int(counts.max())],
            "muted",
            width=1,
            dash="dot",
        )
        data.append(cut | axes)
        domain = [0.56, 1] if channel else [0, 0.44]
        layout[f"xaxis{suffix}"] = {
            "title": {"text": name},
            "domain": domain,
            "anchor": f"y{suffix}",
        }
        layout[f"yaxis{suffix}"] = {
            "title": {"text": "" if channel else "frames"},
            "anchor": f"x{suffix}",
        }
    return {"data": data, "layout": layout}


def information_figure(
    traces: Traces, measured: MeasuredInformation, check: Check | None
) -> Figure:
    """Draw the information of the readings, and what the fit predicts for such readings."""
    data = [
        _band("measured, 95% band", measured.delays, measured.low, measured.high, "output"),
        _curve("measured", measured.delays, measured.bits, "output")
        | {"mode": "lines+markers", "marker": {"size": 5}},
    ]
    if check is not None:
        delays, bits = check.predicted[:, :2].T
        data.append(_curve("predicted", delays, bits, "ink", width=1.8, dash="5px,4px"))
    if measured.reverse is not None:
        data.append(
            _curve("exchanged", measured.reverse.delays, measured.reverse.bits, "input", width=1.5)
        )
    data.append(_curve("chance", measured.delays, measured.chance, "muted", width=1.2, dash="dot"))
    layout = {
        "xaxis": {"title": {"text": f"delay <i>t</i> ({trace_clock(traces).many})"}},
        "yaxis": {"title": {"text": "bits in the readings"}, "rangemode": "tozero"},
        **_LEGEND_ABOVE,
    }
    return {"data": data, "layout": layout}


def network_figure(rates: Rates, intervals: Floats, clock: Clock) -> Figure:
    """Draw the four states and eight arrows. An arrow's width goes with the root of its rate."""
    values, data = rates.to_array(), []
    for jump, rate, (low, high) in zip(JUMPS, values.tolist(), intervals, strict=True):
        source, along = _PLACES[jump.source], _PLACES[jump.target] - _PLACES[jump.source]
        aside, role = np.array([along[1], -along[0]]), _ROLES[jump.variable == "x"]
        width = 1 + 6 * math.sqrt(rate / (values.max() or 1))
        ends = source + np.outer([0.24, 0.72], along) + 0.045 * aside
        head = {
            "symbol": f"triangle-{_DIRECTIONS[*along]}",
            "size": 7 + 1.5 * width,
            "opacity": [0, 1],
        }
        arrow = _curve(jump.name, ends[:, 0], ends[:, 1], role, width=width) | {
            "mode": "lines+markers",
            "marker": head,
        }
        data.append(
            arrow | {"hoverinfo": "skip", "showlegend": False, "opacity": 1 if rate else 0.2}
        )
        value = (
            format_number(rate) if high < math.inf else f"≥ {format_number(low)}" if low else "?"
        )
        # Beside an upright arrow, a phone has no room for the name and the value in one line.
        space = "<br>" if jump.variable == "x" else " "
        text = f"<i>{jump.name[0]}<sub>{jump.name[2]}</sub></i>{space}{value}"
        data.append(
            _text_trace([source + along / 2 + 0.08 * aside], [text], role)
            | {"textposition": _LABEL_SIDES[*aside]}
        )
    names = [f"x{'−+'[state >> 1]} z{'−+'[state & 1]}" for state in range(4)]
    disc = {"size": 50, "color": COLORS["card"], "line": {"color": COLORS["muted"], "width": 1}}
    data.append(_text_trace(list(_PLACES), names, "ink") | {"mode": "markers+text", "marker": disc})
    data.append(_text_trace([np.array([0.5, -0.32])], [f"rates per {clock.one}"], "muted"))
    hidden = {"visible": False, "range": [-0.38, 1.3]}
    layout = {
        "xaxis": hidden | {"range": [-0.55, 1.55]},
        "yaxis": hidden,
        "margin": dict.fromkeys("lrtb", 4),
        # The points are only places in the drawing, so the figure's CSV takes these rows instead.
        "meta": {"rows": _rate_rows(values, intervals, clock.unit)},
    }
    return {"data": data, "layout": layout}


def _rate_rows(rates: Floats, intervals: Floats, unit: str) -> list[dict[str, str | float]]:
    # A rate with no upper bound has no value, as in the drawing.
    return [
        {
            "quantity": "rate",
            "name": jump.name,
            "value": rate if high < math.inf else "",
            "low": low,
            "high": high if high < math.inf else "inf",
            **({} if unit == NO_UNIT else {"unit": f"1/{unit}"}),
            "from (x,z)": STATE_NAMES[jump.source],
            "to (x,z)": STATE_NAMES[jump.target],
        }
        for jump, rate, (low, high) in zip(JUMPS, rates.tolist(), intervals.tolist(), strict=True)
    ]


def hull_figure(findings: Findings, tau: float) -> Figure:
    """Draw the fitted circuit's 𝓘(τ) under the hull of model C."""
    at_tau = reported_quantities(findings).get("bits")
    delays, bits, low, high, best = findings.circuit.curve[: None if at_tau else 0].T
    name = "fitted circuit, rough" if findings.is_rough else "fitted circuit"
    data = [
        _curve("best C", delays, best, "model-C", width=3.5),
        _band(f"{name}, 95% band", delays, low, high, "ink"),
        _curve(name, delays, bits, "ink", width=2, dash="dash" if findings.is_rough else "solid"),
    ]
    if at_tau:
        point = {
            "mode": "markers",
            "marker": {"size": 10, "color": COLORS["accent"]},
            "showlegend": False,
        }
        data.append(_curve(name, [tau], [at_tau.value], "accent") | point)
    layout = {
        "xaxis": {
            "title": {"text": "delay τ, in relaxation times"},
            "range": [0, 4 if tau < 4 else 10],
        },
        "yaxis": {"title": {"text": "bits without noise"}, "range": [-0.02, 1.06], "dtick": 0.25},
        "showlegend": True,
    }
    return {"data": data, "layout": layout}


def _channel_label(traces: Traces, channel: int) -> str:
    return _escape_label(short_names(traces.names, _MAX_NAME_LENGTH)[channel])


def _two_row_layout(traces: Traces) -> Figure:
    def axis(channel: int, domain: list[float]) -> Figure:
        title = {
            "text": _channel_label(traces, channel),
            "font": {"color": COLORS[_ROLES[channel]]},
        }
        return {"title": title, "domain": domain, "automargin": True}

    return {"yaxis2": axis(0, [0.54, 1]), "yaxis": axis(1, [0, 0.46])}


def _normal_curves(
    name: str, role: str, levels: Levels, edges: Floats, frames: tuple[float, float]
) -> list[Figure]:
    if not levels.spreads.all():
        return []
    x, curves = np.linspace(edges[0], edges[-1], 100), []
    for sign, mean, spread, count in zip("−+", levels.means, levels.spreads, frames, strict=True):
        density = np.exp(-0.5 * ((x - mean) / spread) ** 2) / (spread * math.sqrt(2 * math.pi))
        curves.append(
            _curve(f"{name} {sign}", x, count * (edges[1] - edges[0]) * density, role, width=2)
        )
    return curves


def _escape_label(name: str) -> str:
    """Return a name from a file as text for Plotly, which would take tags in it for markup."""
    return escape(name, quote=False)


def _json_points(values: Floats | list[Any]) -> list[float | None]:
    """Return numbers for JSON, with None for a gap."""
    return [None if value is None or math.isnan(value) else float(value) for value in values]


def _join_with_gaps(stretches: list[Floats]) -> list[float | None]:
    """Join stretches into one series, with a gap between them."""
    return _json_points(np.concatenate([np.append(stretch, np.nan) for stretch in stretches])[:-1])


def _curve(
    name: str, x: Floats | list[Any], y: Floats | list[Any], color: str, **line: Any
) -> Figure:
    """Return a line in one of the theme's colours."""
    style = {"color": COLORS[color], "width": 2.5, **line}
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": _json_points(x),
        "y": _json_points(y),
        "line": style,
    }


def _band(name: str, x: Floats, low: Floats, high: Floats, color: str) -> Figure:
    """Return the shaded area between two lines."""
    outline = _curve(name, np.append(x, x[::-1]), np.append(high, low[::-1]), color, width=0)
    return outline | {
        "fill": "toself",
        "fillcolor": COLORS[color],
        "opacity": 0.2,
        "showlegend": False,
        "hoveron": "points",
    }


def _text_trace(places: list[Any], texts: list[str], color: str) -> Figure:
    """Return texts at points."""
    font = {"size": 13, "color": COLORS[color]}
    x, y = np.array(places, dtype=np.float64).T
    return {
        "type": "scatter",
        "mode": "text",
        "x": _json_points(x),
        "y": _json_points(y),
        "text": texts,
        "textfont": font,
        "hoverinfo": "skip",
        "cliponaxis": False,
    }
