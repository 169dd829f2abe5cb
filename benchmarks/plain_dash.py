"""The baseline for drawing: the three plots of Explore, by an ordinary Dash server callback."""

from typing import Any

import numpy as np
import plotly.graph_objects as go
from dash import Dash, Input, Output, dcc, html

import infodyn

_BEST = infodyn.hull("C")
_TAU = 0.7
_PLOTS = ("plot-time", "plot-hull", "plot-spectrum")

app = Dash(__name__, include_assets_files=False)
app.layout = html.Div(
    [
        html.Div(dcc.Slider(0.01, 1, 0.005, value=0.12, id="u_m", marks=None), id="rate-u_m"),
        *(dcc.Graph(id=name, style={"width": 480, "height": 230}) for name in _PLOTS),
    ]
)
server = app.server


@app.callback([Output(name, "figure") for name in _PLOTS], Input("u_m", "value"))
def draw(u_m: float) -> list[Any]:
    """Return I(t), 𝓘(τ) under the hull, and the spectrum."""
    rates = infodyn.Rates(u_m=u_m, d_p=0.12, r_m=1, r_p=1)
    rate, roots = infodyn.relaxation_rate(rates), infodyn.spectrum(rates)
    delays, taus = np.linspace(0, 10, 91), np.linspace(0, 5, 81)
    bits = infodyn.rescaled_information(rates, _TAU)
    time = [
        go.Scatter(x=delays, y=infodyn.information(rates, delays)),
        go.Scatter(x=[_TAU / rate], y=[bits]),
    ]
    hull = [
        go.Scatter(x=_BEST.tau, y=_BEST.bits),
        go.Scatter(x=taus, y=infodyn.rescaled_information(rates, taus)),
        go.Scatter(x=[_TAU], y=[bits]),
    ]
    spectrum = [go.Scatter(x=roots.real, y=roots.imag, mode="markers")]
    layout = {"margin": {"l": 50, "r": 10, "t": 10, "b": 40}}
    return [go.Figure(traces, layout) for traces in (time, hull, spectrum)]
