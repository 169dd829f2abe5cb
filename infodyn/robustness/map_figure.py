"""The map of a landscape."""

from typing import Any, Literal

import numpy as np

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats
from infodyn.circuit.spectrum import relative_discriminant
from infodyn.circuit.validation import brief
from infodyn.robustness.best_point import BestPoint
from infodyn.robustness.figure_parts import (
    LEGEND_ABOVE,
    Figure,
    axis,
    label,
    per_unit,
    rate_symbol,
    typed_array,
)
from infodyn.robustness.grid import Axis, Grid

Color = Literal["bits", "lambda", "entropy"]

# What a click on the best point carries as its `customdata`.
STAR = "best"
BOUNDARY = "oscillation begins"
NO_LAMBDA = "No λ: the circuit never<br>forgets its start"
# These stand out on all of the colour scale, so they are the same in both themes.
_LINE, _CEILING, _FILL, _OUTLINE = "#ff5c8a", "#ff9f1c", "#fefefe", "#111111"


def map_figure(grid: Grid, color: Color, unit: str, ceiling: float = np.inf) -> Figure:
    """Return the map, coloured by the bits, λ or the entropy produced."""
    order = np.ix_(np.argsort(grid.y.values), np.argsort(grid.x.values))
    name, values, is_log = _color_values(grid, color, unit)
    values = values[order]
    blanks = [
        (np.isnan(values), NO_LAMBDA),
        (np.isinf(values), "Infinite: a jump<br>has no reverse"),
    ]
    if is_log:
        blanks.append((values == 0, "0 here"))
    across, up = (per_unit(" = ".join(map(rate_symbol, a.names)), unit) for a in (grid.x, grid.y))
    layout = {
        "xaxis": _axis(across, grid.x),
        "yaxis": _axis(up, grid.y),
        "showlegend": True,
        # A click this many pixels from the star is on it.
        "hovermode": "closest",
        "hoverdistance": 14,
        "legend": LEGEND_ABOVE,
        "annotations": [_label_on(where, text) for where, text in blanks if where.any()],
    }
    heatmap = _heatmap(name, values, is_log) | {
        "x": np.sort(grid.x.values).tolist(),
        "y": np.sort(grid.y.values).tolist(),
    }
    lines = [*_boundary(grid, order), *_ceiling(grid, ceiling)]
    return {"data": [heatmap, *lines, *_marks(grid, grid.best(ceiling))], "layout": layout}


def _color_values(grid: Grid, color: Color, unit: str) -> tuple[str, Floats, bool]:
    """Return the name and the values of what the colour shows, and whether its scale is log."""
    if color == "bits":
        return "bits", grid.readings.bits, False
    if color == "lambda":
        return per_unit("λ", unit), grid.readings.relaxation_rate, True
    if color == "entropy":
        return "nats", grid.entropy(), True
    raise InputError("color", f'color must be "bits", "lambda" or "entropy", not {brief(color)}.')


def _heatmap(name: str, values: Floats, is_log: bool) -> dict[str, Any]:
    values = np.where(np.isfinite(values) & ((values > 0) | (not is_log)), values, np.nan)
    bar = {"title": {"text": name}, "thickness": 12, "outlinewidth": 0, "exponentformat": "power"}
    trace = {
        "type": "heatmap",
        "name": name,
        "z": typed_array(values),
        "colorscale": "Viridis",
        "colorbar": bar,
        "showscale": bool(np.isfinite(values).any()),
        "hoverongaps": False,
        "hovertemplate": f"{name}: %{{z:.3~g}}<br>at %{{x:.3~g}}, %{{y:.3~g}}<extra></extra>",
    }
    if not (is_log and trace["showscale"]):
        return trace
    logs = np.log10(values)
    low, high = np.nanmin(logs), np.nanmax(logs)
    decades = np.arange(np.ceil(low), high + 1e-9)
    ticks = decades[:: len(decades) // 8 + 1] if len(decades) > 1 else np.linspace(low, high, 4)
    return trace | {
        "name": f"log10 of {name}",
        "z": typed_array(logs),
        "customdata": typed_array(values),
        "colorbar": bar | {"tickvals": ticks.tolist(), "ticktext": [f"{10**t:.3g}" for t in ticks]},
        "hovertemplate": str(trace["hovertemplate"]).replace("%{z", "%{customdata"),
    }


def _axis(title: str, along: Axis) -> dict[str, Any]:
    # The axis ends with the map's outer cells, wherever the marks are.
    scaled = np.sort(np.log10(along.values) if along.is_log else along.values)
    first, last = np.diff(scaled)[[0, -1]] if np.ptp(scaled) else (1, 1)
    ends = [float(scaled[0] - first / 2), float(scaled[-1] + last / 2)]
    style = {"range": ends, "showgrid": False, "zeroline": False, "ticks": "outside"}
    if along.is_log:
        return axis(title, type="log", **style, **({"dtick": 1} if 2 < np.ptp(scaled) < 8 else {}))
    return axis(title, type="linear", **style)


def _label_on(where: np.ndarray, text: str) -> dict[str, Any]:
    rows, columns = np.nonzero(where)
    height, width = where.shape
    return label(text, float(columns.mean() + 0.5) / width, float(rows.mean() + 0.5) / height)


def _boundary(grid: Grid, order: tuple[np.ndarray, ...]) -> list[dict[str, Any]]:
    """Return the line on which the discriminant is 0, interpolated between the grid's points."""
    from contourpy import contour_generator

    oscillates = grid.oscillates[order]
    if min(oscillates.shape) < 2 or oscillates.all() or not oscillates.any():
        return []
    # The sign is that of the exact spectrum, so rounding cannot draw a line where there is none.
    size = np.fmax(np.abs(relative_discriminant(grid.circuits[order])), 1e-300)
    field = np.where(oscillates, -size, size)
    lines = contour_generator(z=field, line_type="ChunkCombinedNan").lines(0)
    places = np.asarray(lines[0][0]).T

    def values_at(indices: Floats, along: Axis) -> list[float | None]:
        between = along.value_at(indices)
        return [None if np.isnan(value) else value for value in between.tolist()]

    line = {"type": "scatter", "mode": "lines", "name": BOUNDARY, "hoverinfo": "skip"}
    points = {"x": values_at(places[0], grid.x), "y": values_at(places[1], grid.y)}
    return [line | points | {"line": {"color": _LINE}}]


def _ceiling(grid: Grid, ceiling: float) -> list[dict[str, Any]]:
    """Return the line beyond which a rate is above the ceiling."""
    (left, right), (bottom, top) = (
        (one.values.min(), one.values.max()) for one in (grid.x, grid.y)
    )
    if not max(left, bottom) < ceiling < min(right, top):
        return []
    corner = {"x": [float(left), ceiling, ceiling], "y": [ceiling, ceiling, float(bottom)]}
    style = {"line": {"color": _CEILING, "width": 1.5, "dash": "dot"}, "hoverinfo": "skip"}
    return [{"type": "scatter", "mode": "lines", "name": "ceiling", **corner, **style}]


def _marks(grid: Grid, best: BestPoint | None) -> list[dict[str, Any]]:
    """Return the best point and the given circuit. One that is off the map is at its edge."""
    here, rates, remarks = [], grid.rates.to_dict(), []
    for along in (grid.x, grid.y):
        position = along.position(grid.rates)
        here.append(float(np.clip(position, along.values.min(), along.values.max())))
        if here[-1] != position:
            remarks.append(f"{' = '.join(map(rate_symbol, along.names))} = {position:.3g}")
        elif len({rates[name] for name in along.names}) > 1:
            remarks.append("at the mean")
    name = f"this circuit ({', '.join(dict.fromkeys(remarks))})" if remarks else "this circuit"
    circle = _mark(name, here[0], here[1], "circle", 10) | {"hoverinfo": "skip"}
    if best is None:
        return [circle]
    hover = f"best here: {best.bits:.3g} bit<br>at %{{x:.3~g}}, %{{y:.3~g}}<extra></extra>"
    star = _mark("best here", best.x, best.y, "star", 17)
    return [star | {"hovertemplate": hover, "customdata": [STAR]}, circle]


def _mark(name: str, x: float, y: float, symbol: str, size: int) -> dict[str, Any]:
    outline = {"color": _OUTLINE, "width": 1.5}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": [x],
        "y": [y],
        "marker": {"symbol": symbol, "size": size, "color": _FILL, "line": outline},
        "cliponaxis": False,
    }
