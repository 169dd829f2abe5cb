"""The figures of a fit, as Plotly's plain dicts, for the page, the report and `Fit.figures`."""

import math
from typing import Any

import numpy as np

from infodyn.circuit.network import JUMPS, STATE_NAMES, Floats
from infodyn.circuit.rates import Rates
from infodyn.circuit.units import NO_UNIT
from infodyn.theme import COLORS
from infodyn.traces.data import Traces
from infodyn.traces.measured import MeasuredInformation
from infodyn.traces.presentation.drawing import (
    LEGEND_ABOVE,
    Figure,
    band,
    curve,
    joined,
    label,
    plain_points,
    texts_at,
)
from infodyn.traces.presentation.quantities import Clock, clock_of, number, short_names
from infodyn.traces.result_types import Check, Findings, Levels
from infodyn.traces.support import reported_quantities

_ROLES = ("input", "output")
# The longest cells are shown side by side: so many at most, with so many frames in all.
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


def traces_figure(traces: Traces, findings: Findings | None) -> Figure:
    """Draw some cells' readings; with a fit, also the level that each most likely belongs to."""
    sizes = np.bincount(traces.cell)
    cells = np.argsort(-sizes, kind="stable")[:_SHOWN_CELLS]
    stretches = [
        np.flatnonzero(traces.cell == cell)[: _SHOWN_FRAMES // len(cells)] for cell in cells
    ]
    elapsed = [traces.time[frames] - traces.time[frames[0]] for frames in stretches]
    width = 1.08 * max(own[-1] for own in elapsed)
    time = joined([own + index * width for index, own in enumerate(elapsed)])
    data, layout = [], _two_rows(traces)
    for channel, role in enumerate(_ROLES):
        name, axis = _name(traces, channel), {"yaxis": "y" if channel else "y2"}
        read = joined([traces.readings[channel][own] for own in stretches])
        dots = {"mode": "markers", "marker": {"size": 3.5, "color": COLORS[role]}, "opacity": 0.5}
        dotted = curve(f"{name}, read", time, read, role, width=1) | dots | axis
        if findings is None:
            data.append(dotted | {"mode": "lines+markers", "opacity": 0.9})
            continue
        inferred = findings.levels[channel].means[(findings.chance_on(channel) > 0.5).astype(int)]
        level = joined([inferred[own] for own in stretches])
        line = curve(f"{name}, inferred level", time, level, role, width=1.8, shape="hvh")
        data += [dotted, line | axis]
    unit = f" ({clock_of(traces).many})" if sizes.max() > 1 else ""
    title = f"time{unit}" + (f", with {len(cells)} cells in a row" if len(cells) > 1 else "")
    return {"data": data, "layout": layout | {"xaxis": {"title": {"text": title}}}}


def levels_figure(traces: Traces, findings: Findings) -> Figure:
    """Draw each channel's histogram, with the two normal laws that were fitted."""
    data, layout = [], dict[str, Any](bargap=0)
    for channel, role in enumerate(_ROLES):
        readings, levels = traces.readings[channel], findings.levels[channel]
        is_read, name = ~np.isnan(readings), _name(traces, channel)
        counts, edges = np.histogram(readings[is_read], _BINS)
        on = findings.chance_on(channel)[is_read].sum()
        suffix = "2" if channel else ""
        axes = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
        bars = {"type": "bar", "name": name, "marker": {"color": COLORS[role]}, "opacity": 0.35}
        data.append(
            bars | {"x": plain_points((edges[1:] + edges[:-1]) / 2), "y": counts.tolist()} | axes
        )
        data += [
            one | axes for one in _normal_curves(name, role, levels, edges, (counts.sum() - on, on))
        ]
        cut = curve(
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
        band("measured, 95% band", measured.delays, measured.low, measured.high, "output"),
        curve("measured", measured.delays, measured.bits, "output")
        | {"mode": "lines+markers", "marker": {"size": 5}},
    ]
    if check is not None:
        delays, bits = check.predicted[:, :2].T
        data.append(curve("predicted", delays, bits, "ink", width=1.8, dash="5px,4px"))
    if measured.reverse is not None:
        data.append(
            curve("exchanged", measured.reverse.delays, measured.reverse.bits, "input", width=1.5)
        )
    data.append(curve("chance", measured.delays, measured.chance, "muted", width=1.2, dash="dot"))
    layout = {
        "xaxis": {"title": {"text": f"delay <i>t</i> ({clock_of(traces).many})"}},
        "yaxis": {"title": {"text": "bits in the readings"}, "rangemode": "tozero"},
        **LEGEND_ABOVE,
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
        arrow = curve(jump.name, ends[:, 0], ends[:, 1], role, width=width) | {
            "mode": "lines+markers",
            "marker": head,
        }
        data.append(
            arrow | {"hoverinfo": "skip", "showlegend": False, "opacity": 1 if rate else 0.2}
        )
        value = number(rate) if high < math.inf else f"≥ {number(low)}" if low else "?"
        # Beside an upright arrow, a phone has no room for the name and the value in one line.
        space = "<br>" if jump.variable == "x" else " "
        text = f"<i>{jump.name[0]}<sub>{jump.name[2]}</sub></i>{space}{value}"
        data.append(
            texts_at([source + along / 2 + 0.08 * aside], [text], role)
            | {"textposition": _LABEL_SIDES[*aside]}
        )
    names = [f"x{'−+'[state >> 1]} z{'−+'[state & 1]}" for state in range(4)]
    disc = {"size": 50, "color": COLORS["card"], "line": {"color": COLORS["muted"], "width": 1}}
    data.append(texts_at(list(_PLACES), names, "ink") | {"mode": "markers+text", "marker": disc})
    data.append(texts_at([np.array([0.5, -0.32])], [f"rates per {clock.one}"], "muted"))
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
    """A rate with no upper bound has no value, as in the drawing."""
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
        curve("best C", delays, best, "model-C", width=3.5),
        band(f"{name}, 95% band", delays, low, high, "ink"),
        curve(name, delays, bits, "ink", width=2, dash="dash" if findings.is_rough else "solid"),
    ]
    if at_tau:
        point = {
            "mode": "markers",
            "marker": {"size": 10, "color": COLORS["accent"]},
            "showlegend": False,
        }
        data.append(curve(name, [tau], [at_tau.value], "accent") | point)
    layout = {
        "xaxis": {
            "title": {"text": "delay τ, in relaxation times"},
            "range": [0, 4 if tau < 4 else 10],
        },
        "yaxis": {"title": {"text": "bits without noise"}, "range": [-0.02, 1.06], "dtick": 0.25},
        "showlegend": True,
    }
    return {"data": data, "layout": layout}


def _name(traces: Traces, channel: int) -> str:
    return label(short_names(traces.names, _MAX_NAME_LENGTH)[channel])


def _two_rows(traces: Traces) -> Figure:
    def axis(channel: int, domain: list[float]) -> Figure:
        title = {"text": _name(traces, channel), "font": {"color": COLORS[_ROLES[channel]]}}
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
            curve(f"{name} {sign}", x, count * (edges[1] - edges[0]) * density, role, width=2)
        )
    return curves
