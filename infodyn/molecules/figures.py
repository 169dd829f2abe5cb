"""The sentence, figures and captions of the Molecules view. Figures are plain dicts."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .analysis import (
    MAP_COPIES,
    MAX_COPIES,
    NEGLIGIBLE_BITS,
    Counts,
    Floats,
    Gene,
    ProductMap,
    Relays,
)

Figure = dict[str, Any]
Panel = tuple[Figure, str]
Colors = Mapping[str, str]

_LEGEND = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "bgcolor": "rgba(0,0,0,0)"}
_RELAY_COLORS = (
    "output",
    "model-B-free",
    "model-A",
    "model-A-free",
    "input",
    "model-C",
    "model-C-free",
)
# These stand out on all of the colour scale, so they are the same in both themes.
_CONTOUR, _RIDGE, _FILL, _OUTLINE = "#ff5c8a", "#2160ff", "#fefefe", "#111111"
# The histograms end where this share of the cells is left.
_HISTOGRAM_TAIL = 1e-3


def blank_figure(text: str) -> Figure:
    """Return a figure that only says why it is empty."""
    hidden, place = {"visible": False}, {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5}
    words = {"text": text, "showarrow": False, **place}
    return {"data": [], "layout": {"xaxis": hidden, "yaxis": hidden, "annotations": [words]}}


def headline(gene: Gene, counts: Counts, copies: float, lifetime: float) -> str:
    """Return the sentence that the view leads with."""
    subject = "1 copy that lives" if copies == 1 else f"{copies:.3g} copies that live"
    text = (
        f"{subject} for {_time(gene, lifetime)} tell{'s' * (copies == 1)} {counts.bits:.3f} bit; "
        f"the gene itself tells {gene.bits:.3f}."
    )
    if gene.bits < NEGLIGIBLE_BITS:
        return text
    if counts.break_even is None:
        return f"{text} At this lifetime, even {MAX_COPIES} copies tell less than the gene."
    if counts.break_even < 1.5:
        return f"{text} {'Less than' if counts.break_even < 1 else 'About'} 1 copy breaks even."
    return f"{text} About {counts.break_even:.0f} copies break even."


def counts_panel(gene: Gene, counts: Counts, colors: Colors) -> Panel:
    """Draw the histograms of the count given z, beside I(t) of the gene and of the product."""
    odds, data = counts.joint.sum(axis=0), list[Figure]()
    last = int(np.searchsorted(counts.joint.sum(axis=1).cumsum(), 1 - _HISTOGRAM_TAIL)) + 1
    for z, (word, color) in enumerate([("off", "muted"), ("on", "input")]):
        if odds[z] > 0:
            bars = {
                "x": list(range(len(counts.joint))),
                "y": (counts.joint[:, z] / odds[z]).tolist(),
            }
            look = {"marker": {"color": colors[color], "line": {"width": 0}}, "opacity": 0.65}
            data.append({"type": "bar", "name": f"<i>z</i> was {word}", **bars, **look})
    curves = [
        _curve("gene <i>x</i>", counts.times, counts.gene_curve, colors["output"]),
        _curve("product <i>n</i>", counts.times, counts.product_curve, colors["accent"]),
        _dots(
            "readout", [gene.t] * 2, [gene.bits, counts.bits], [colors["output"], colors["accent"]]
        ),
    ]
    data += [curve | {"xaxis": "x2", "yaxis": "y2"} for curve in curves]
    layout: Figure = _layout("molecules <i>n</i>", "share of cells") | {
        "barmode": "overlay",
        "bargap": 0.05,
    }
    layout["xaxis"] |= {"domain": [0, 0.47], "range": [-0.7, last + 0.5]}
    layout["xaxis2"] = _axis(_with_unit("delay <i>t</i>", gene), domain=[0.53, 1], anchor="y2")
    layout["yaxis2"] = _axis("bits", anchor="x2", side="right", rangemode="tozero")
    caption = (
        f"The product n is made while x is on, and counted at t = {_time(gene, gene.t)}. "
        "The less the two histograms overlap, the more it tells about z."
    )
    if counts.bits > gene.bits + 1e-3:
        caption += " It beats the gene because it remembers x's past."
    return {"data": data, "layout": layout}, caption


def map_panel(gene: Gene, found: ProductMap) -> Panel:
    """Draw the bits over copies and lifetime, with the break-even contour and the best lifetime."""
    grid = {"x": MAP_COPIES.tolist(), "y": found.lifetimes.tolist(), "z": found.bits.tolist()}
    hover = "%{z:.3f} bit<br>%{x:.0f} copies, lifetime %{y:.3~g}<extra></extra>"
    bar = {"title": {"text": "bits"}, "thickness": 12, "outlinewidth": 0}
    heatmap = {"type": "heatmap", "name": "bits", "colorscale": "Viridis", "colorbar": bar}
    data: list[Figure] = [heatmap | grid | {"hovertemplate": hover}]
    layout = _layout("copies", _with_unit("lifetime", gene))
    for key, values in (("xaxis", MAP_COPIES), ("yaxis", found.lifetimes)):
        margin = np.log10(values[1] / values[0]) / 2
        ends = (np.log10(values[[0, -1]]) + np.array([-margin, margin])).tolist()
        layout[key] |= {"type": "log", "dtick": 1, "range": ends, "showgrid": False}
    if found.bits.max() < NEGLIGIBLE_BITS:
        return {"data": data, "layout": layout}, "No product tells anything about z here."
    lines = [_curve("best lifetime", MAP_COPIES, found.best_lifetimes, _RIDGE, dash="dot")]
    caption = "Click a point to choose it. "
    if found.bits.max() <= gene.bits:
        caption += "No product on this map tells more than the gene."
    elif found.bits.min() >= gene.bits or gene.bits < NEGLIGIBLE_BITS:
        caption += "Every product on this map tells at least as much as the gene."
    else:
        lines.append(_curve("breaks even", *_contour(found, gene.bits), _CONTOUR))
        caption += "To the right of the solid line, the product tells more than the gene."
    data += [line | {"hoverinfo": "skip", "hovertemplate": None} for line in lines]
    return {"data": data, "layout": layout}, caption


def mark_choice(figure: Figure, copies: float, lifetime: float) -> Figure:
    """Return the map with the chosen product on it."""
    dot: Figure = _dots("chosen", [copies], [lifetime], [_FILL]) | {"hoverinfo": "skip"}
    dot["marker"]["line"] = {"color": _OUTLINE, "width": 1.5}
    return figure | {"data": [*figure["data"], dot]}


def _contour(found: ProductMap, bits: float) -> tuple[Floats, Floats]:
    from contourpy import contour_generator

    logs = np.log(MAP_COPIES), np.log(found.lifetimes)
    lines = contour_generator(*logs, found.bits, line_type="ChunkCombinedNan").lines(bits)
    copies, lifetimes = np.exp(np.asarray(lines[0][0]).T)
    return copies, lifetimes


def cost_panel(gene: Gene, while_on: ProductMap, while_off: ProductMap, colors: Colors) -> Panel:
    """Draw the most bits against the rate of production."""
    costs = while_on.costs
    data = [
        _curve("made while <i>x</i> is on", costs, while_on.most_bits, colors["accent"]),
        _curve("while it is off", costs, while_off.most_bits, colors["model-A-free"], dash="dash"),
        _curve("the gene", costs[[0, -1]], np.full(2, gene.bits), colors["output"], dash="dot"),
    ]
    per = "unit time" if gene.unit == "none" else gene.unit
    layout = _layout(f"molecules made per {per}", "most bits")
    layout["xaxis"] |= {"type": "log", "dtick": 1}
    gap = while_on.most_bits - while_off.most_bits
    widest = float(gap[abs(gap).argmax()])
    caption = f"Each rate of production is at its best lifetime, with up to {MAX_COPIES} copies. "
    if abs(widest) < 5e-4:
        caption += "Here it makes no difference whether x makes them while on or while off."
    else:
        word = "on" if widest > 0 else "off"
        caption += f"Making them while x is {word} gains up to {abs(widest):.3f} bit."
    return {"data": data, "layout": layout}, caption


def relays_panel(gene: Gene, relays: Relays, colors: Colors) -> Panel:
    """Draw I(t) for each number of relays, and mark the best at each delay."""
    palette, best = [colors[name] for name in _RELAY_COLORS], relays.bits.argmax(axis=0)
    data = [
        _curve(f"{count} relay{'s' * (count != 1)}", relays.times, bits, color, width=1.2)
        for count, (bits, color) in enumerate(zip(relays.bits, palette, strict=True))
    ]
    labels, tells = [], relays.bits.max(axis=0) > NEGLIGIBLE_BITS
    for count in np.unique(best[tells]).tolist():
        own = np.flatnonzero(tells & (best == count))
        times, bits = relays.times[own], relays.bits[count, own]
        dots = _dots(f"best: {count}", times.tolist(), bits.tolist(), [palette[count]] * len(own))
        dots["marker"]["size"] = 5
        place = {"x": float(times[len(own) // 2]), "y": float(bits[len(own) // 2]), "yshift": 13}
        font = {"color": palette[count], "size": 14}
        labels.append({"text": f"<b>{count}</b>", "showarrow": False, "font": font, **place})
        data.append(dots)
    layout = _layout(_with_unit("delay <i>t</i>", gene), "bits in the last relay")
    readout = {"type": "line", "x0": gene.t, "x1": gene.t, "yref": "paper", "y0": 0, "y1": 1}
    layout |= {"annotations": labels, "shapes": [readout | {"line": {"width": 1, "dash": "dot"}}]}
    count, bits = int(relays.at_readout.argmax()), float(relays.at_readout.max())
    caption = "Each relay copies the one before it. Dots mark the best number at each delay. "
    if bits < NEGLIGIBLE_BITS:
        caption += "At the readout (dotted), none tells anything."
    else:
        caption += f"At the readout (dotted) that is {count}, with {bits:.3f} bit."
    return {"data": data, "layout": layout}, caption


def _time(gene: Gene, t: float) -> str:
    return f"{t:.3g}" if gene.unit == "none" else f"{t:.3g}\N{NO-BREAK SPACE}{gene.unit}"


def _with_unit(title: str, gene: Gene) -> str:
    return title if gene.unit == "none" else f"{title} ({gene.unit})"


def _axis(title: str, **more: Any) -> Figure:
    return {"title": {"text": title}, "fixedrange": True, **more}


def _layout(across: str, up: str) -> Figure:
    axes = {"xaxis": _axis(across), "yaxis": _axis(up, rangemode="tozero")}
    return {**axes, "showlegend": True, "legend": _LEGEND}


def _curve(name: str, x: Floats, y: Floats, color: str, **line: Any) -> Figure:
    x_values, y_values = (np.where(np.isnan(one), np.array(None), one).tolist() for one in (x, y))
    look = {"line": {"color": color, **line}, "hovertemplate": "%{y:.3~g} at %{x:.3~g}"}
    return {"type": "scatter", "mode": "lines", "name": name, "x": x_values, "y": y_values, **look}


def _dots(name: str, x: list[float], y: list[float], colors: list[str]) -> Figure:
    look = {"marker": {"color": colors, "size": 10}, "showlegend": False}
    return {"type": "scatter", "mode": "markers", "name": name, "x": x, "y": y, **look}
