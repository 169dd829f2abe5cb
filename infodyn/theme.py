"""The colours, once, for the style sheets and the plots alike."""

from typing import Any

from infodyn.optima.models import MODELS

FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", sans-serif'

# Input and output are the blue and vermilion of Okabe and Ito, darkened to be legible as text.
COLORS = {
    "page": "#f6f4ef",
    "card": "#ffffff",
    "ink": "#1f2430",
    "muted": "#5c6370",
    "line": "#dedbd2",
    "grid": "#eeece6",
    "input": "#0068a8",
    "output": "#b84a00",
    "accent": "#34467d",
    "tint": "#d7dff4",
    "warning": "#8a2b12",
    "warning-tint": "#fdf0e6",
    "model-A": "#117733",
    "model-B": "#8c7a10",
    "model-C": "#5b3fa8",
    "model-A-free": "#2a9d9a",
    "model-B-free": "#d99a00",
    "model-C-free": "#cc4f9b",
}

DARK_COLORS = {
    "page": "#14171d",
    "card": "#1e222b",
    "ink": "#e9ebf0",
    "muted": "#a6adbb",
    "line": "#3b414e",
    "grid": "#2b303b",
    "input": "#66b8f0",
    "output": "#ffa066",
    "accent": "#a9b9f0",
    "tint": "#364064",
    "warning": "#ffc2a8",
    "warning-tint": "#3a241c",
    "model-A": "#4cc276",
    "model-B": "#c4b548",
    "model-C": "#a88cff",
    "model-A-free": "#55d0cc",
    "model-B-free": "#ffc53d",
    "model-C-free": "#f58cca",
}

# A and B coincide over most delays, so their dashes let each show through the other.
_DASHES = {"A": "solid", "B": "dot", "C": "solid", "A~": "dash", "B~": "dashdot", "C~": "longdash"}


def model_style(name: str) -> dict[str, str]:
    """Return the name of a model's colour, and its dash."""
    return {"color": "model-" + name.replace("~", "-free"), "dash": _DASHES[name]}


def style_sheet() -> str:
    """Return the colours as CSS variables."""
    light, dark = (
        "".join(f"--{name}:{value};" for name, value in colors.items())
        for colors in (COLORS, DARK_COLORS)
    )
    swatches = "".join(
        f'[data-value="{name}"]{{--model:var(--{model_style(name)["color"]})}}' for name in MODELS
    )
    # Paper is always light. The last rule colours the page until its scripts have set a theme.
    return (
        f":root{{{light}--font:{FONT}}}{swatches}"
        f"@media screen{{:root[data-theme=dark]{{{dark}color-scheme:dark}}}}"
        f"@media screen and (prefers-color-scheme:dark){{:root:not([data-theme]){{{dark}}}}}"
    )


def figure_template() -> dict[str, Any]:
    """Return the Plotly template of every figure."""
    axis = {
        "gridcolor": COLORS["grid"],
        "linecolor": COLORS["line"],
        "showline": True,
        "zeroline": False,
        "fixedrange": True,
        "exponentformat": "power",
        "tickfont": {"color": COLORS["muted"]},
        "title": {"standoff": 6, "font": {"size": 13, "color": COLORS["muted"]}},
    }
    return {
        "layout": {
            "font": {"family": FONT, "size": 12, "color": COLORS["ink"]},
            "paper_bgcolor": COLORS["card"],
            "plot_bgcolor": COLORS["card"],
            "margin": {"l": 52, "r": 14, "t": 8, "b": 40},
            "showlegend": False,
            "dragmode": False,
            "hovermode": "closest",
            "hoverlabel": {"bgcolor": COLORS["card"], "font": {"color": COLORS["ink"], "size": 13}},
            "legend": {
                "itemclick": False,
                "itemdoubleclick": False,
                "x": 1,
                "xanchor": "right",
                "y": 1,
                "bgcolor": "rgba(0,0,0,0)",
            },
            "xaxis": axis,
            "yaxis": axis,
        }
    }


def graph_template() -> dict[str, Any]:
    """Return the template that the page applies to a `dcc.Graph`, for any kind of trace.

    It sets colours and sizes alone, so the figure keeps its legend, its zoom and its colour scales.
    """
    ink, muted, card, line, grid = (
        COLORS[name] for name in ("ink", "muted", "card", "line", "grid")
    )
    axis = {"gridcolor": grid, "linecolor": line, "tickcolor": line, "tickfont": {"color": muted}}
    titled = {"title": {"standoff": 6, "font": {"size": 13, "color": muted}}}
    flat = {**axis, **titled, "zerolinecolor": line, "zerolinewidth": 1, "automargin": True}
    in_space = {**axis, "gridcolor": line, "zerolinecolor": line, "backgroundcolor": card}
    series = [
        "accent",
        "output",
        "model-A-free",
        "model-C-free",
        "model-B-free",
        "model-A",
        "input",
    ]
    table = {
        part: {"fill": {"color": fill}, "line": {"color": line}}
        for part, fill in [("header", grid), ("cells", card)]
    }
    return {
        "layout": {
            "font": {"family": FONT, "size": 12, "color": ink},
            "paper_bgcolor": card,
            "plot_bgcolor": card,
            "colorway": [COLORS[name] for name in series],
            "margin": {"l": 60, "r": 14, "t": 28, "b": 48},
            "title": {"font": {"size": 14}},
            "hoverlabel": {"font": {"size": 13}},
            "modebar": {"bgcolor": card, "color": muted, "activecolor": ink},
            "annotationdefaults": {"arrowcolor": ink},
            "shapedefaults": {"line": {"color": ink}},
            "xaxis": flat,
            "yaxis": flat,
            "scene": dict.fromkeys(("xaxis", "yaxis", "zaxis"), in_space),
            "polar": {"bgcolor": card, "radialaxis": axis, "angularaxis": axis},
            "ternary": {"bgcolor": card, **dict.fromkeys(("aaxis", "baxis", "caxis"), axis)},
            "smith": {"bgcolor": card, "realaxis": axis, "imaginaryaxis": axis},
            "geo": {"bgcolor": card, "landcolor": grid, "lakecolor": card},
        },
        "data": {
            "scatter": [{"line": {"width": 2}, "marker": {"size": 6}}],
            "bar": [{"marker": {"line": {"color": card}}, "error_y": {"color": ink}}],
            "table": [table],
        },
    }
