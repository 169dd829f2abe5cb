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
from infodyn.traces.data import Traces, chosen_stretch, frames_outside_stretch
from infodyn.traces.information import MeasuredInformation
from infodyn.traces.presentation.formatting import (
    Clock,
    delay_clock,
    format_number,
    short_names,
    shorten_labels,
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
_MAX_LEAD_NAME_LENGTH, _MAX_CONDITION_LENGTH = 12, 24
# With more conditions than this, their bands would hide each other.
_MAX_BANDS = 3

_ROLES = ("input", "output")
# Each shown cell has a row, with at most this many points of a channel.
_SHOWN_CELLS, _MAX_POINTS, _ROW_GAP = 3, 600, 0.2
_BINS = 40
# As much of a name as stands under half of a plot.
_MAX_NAME_LENGTH = 16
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
    names = map(_escape_label, shorten_labels([*found.conditions], _MAX_CONDITION_LENGTH))
    for name, own, (color, dash) in zip(names, found.conditions.values(), looks, strict=False):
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


def traces_figure(traces: Traces, findings: Findings | None, *, is_scaled: bool = False) -> Figure:
    """Draw some whole cells on one time axis; with a fit, also each frame's likeliest level.

    Readings outside the chosen stretch are faint, or left out if the others are scaled.
    """
    cells, data, times = _shown_cells(traces), [], []
    layout: Figure = {"margin": {"r": 44}, **_LEGEND_ABOVE}
    for row, cell in enumerate(cells):
        own = np.flatnonzero(traces.cell == cell)
        whole_time, outside = frames_outside_stretch(traces, cell)
        times += [traces.time[own], whole_time]
        for channel, role in enumerate(_ROLES):
            number = 2 * row + channel + 1
            name, suffix = _channel_label(traces, channel), str(number) * (number > 1)
            layout[f"yaxis{suffix}"] = _cell_axis(row, len(cells), channel)
            label, style = f"{name}, cell {row + 1}", {"yaxis": f"y{suffix}", "showlegend": False}
            if len(whole_time) and not is_scaled:
                faint = _curve(
                    f"{label}, left out", *_thin(whole_time, outside[channel]), role, width=1
                )
                data.append(faint | style | {"opacity": 0.25})
            read = _thin(traces.time[own], traces.readings[channel][own])
            curve = _curve(f"{label}, read", *read, role, width=1) | style
            dots = {"mode": "markers", "marker": {"size": 2.5, "color": COLORS[role]}}
            if findings is None:
                data.append(curve | dots | {"mode": "lines+markers", "opacity": 0.9})
                continue
            is_on = findings.probability_on(channel)[own] > 0.5
            level = _thin(traces.time[own], findings.levels[channel].means[is_on.astype(int)])
            line = _curve(f"{label}, inferred level", *level, role, width=1.5, shape="hvh")
            data += [curve | dots | {"opacity": 0.45}, line | style]
    data += [_curve(_channel_label(traces, at), [None], [None], _ROLES[at]) for at in (0, 1)]
    return {"data": data, "layout": layout | _time_axis(traces, np.concatenate(times), len(cells))}


def _shown_cells(traces: Traces) -> list[int]:
    """Return the longest cell, and the next longest that were filmed at about the same time."""
    sizes = np.bincount(traces.cell)
    last, first = traces.time[sizes.cumsum() - 1], traces.time[sizes.cumsum() - sizes]
    order = np.argsort(-sizes, kind="stable")
    is_near = (first <= last[order[0]]) & (last >= first[order[0]])
    return [int(cell) for cell in order[is_near[order]][:_SHOWN_CELLS]]


def _thin(time: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Keep the least and the greatest value in each short stretch of a long trace."""
    if len(time) <= _MAX_POINTS:
        return time, values
    width = -(-2 * len(time) // _MAX_POINTS)
    bins = np.pad(values, (0, -len(time) % width), constant_values=np.nan).reshape(-1, width)
    extremes = np.nan_to_num(bins, nan=np.inf).argmin(1), np.nan_to_num(bins, nan=-np.inf).argmax(1)
    kept = np.union1d(np.array(extremes) + width * np.arange(len(bins)), [0, len(time) - 1])
    return time[kept], values[kept]


def _cell_axis(row: int, rows: int, channel: int) -> Figure:
    """Return a cell's axis: the input's on the left, and the output's over it on the right."""
    axis = {
        "tickfont": {"color": COLORS[_ROLES[channel]]},
        "tickmode": "auto",
        "nticks": 3,
        "zeroline": False,
    }
    if channel:
        return axis | {
            "overlaying": f"y{2 * row + 1}" if row else "y",
            "side": "right",
            "showgrid": False,
            "automargin": True,
        }
    pitch = 1 / (rows - _ROW_GAP)
    domain = [max(1 - (row + 1 - _ROW_GAP) * pitch, 0), 1 - row * pitch]
    return axis | {"domain": domain, "automargin": True}


def _time_axis(traces: Traces, times: Floats, rows: int) -> Figure:
    unit = f" ({trace_clock(traces).many})" if traces.frames > traces.cells else ""
    axis = {"title": {"text": f"time{unit}"}, "anchor": f"y{2 * rows - 1}" if rows > 1 else "y"}
    if not np.isfinite(chosen_stretch(traces)).any():
        return {"xaxis": axis}
    low, high = np.clip(chosen_stretch(traces), times.min(), times.max()).tolist()
    place = {"type": "rect", "yref": "paper", "x0": low, "x1": high, "y0": 0, "y1": 1}
    look = {"fillcolor": COLORS["accent"], "opacity": 0.12, "line": {"width": 0}, "layer": "below"}
    return {
        "xaxis": axis | {"range": [float(times.min()), float(times.max())]},
        "shapes": [place | look],
    }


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
    """Return a name from a file as text for Plotly, which would interpret tags and %{…} in it."""
    return escape(name, quote=False).replace("%{", "&#37;{")


def _json_points(values: Floats | list[Any]) -> list[float | None]:
    """Return numbers for JSON, with None for a gap."""
    return [None if value is None or math.isnan(value) else float(value) for value in values]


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
