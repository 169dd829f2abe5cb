"""The baseline: the three plots of Explore, by a Dash server callback.

It is tuned as Dash's manual advises: answers are compressed, and the callback sends a `Patch`.
Each worker also keeps the libraries that it has compressed.
"""

import numpy as np
import plotly.graph_objects as go
from dash import Dash, Input, Output, Patch, dcc, html
from flask import Flask

import infodyn

_BEST = infodyn.hull("C")
_TAU, _FIRST_U_M = 0.7, 0.12
_PLOTS = ("plot-time", "plot-hull", "plot-spectrum")

Curve = dict[str, list[float]]


class _LibraryCache(dict[str, bytes]):
    """For flask-compress, which would also keep the callback's answers."""

    def set(self, key: str, compressed: bytes) -> None:
        if "/_dash-component-suites/" in key:
            self[key] = compressed


def _moving_curves(u_m: float) -> list[list[Curve]]:
    """Return the curves of I(t), of 𝓘(τ) and of the spectrum."""
    rates = infodyn.Rates(u_m=u_m, d_p=0.12, r_m=1, r_p=1)
    rate, roots = infodyn.relaxation_rate(rates), infodyn.spectrum(rates)
    delays, taus = np.linspace(0, 10, 91), np.linspace(0, 5, 81)
    bits = infodyn.rescaled_information(rates, _TAU)
    return [
        [
            {"x": delays.tolist(), "y": infodyn.information(rates, delays).tolist()},
            {"x": [_TAU / rate], "y": [bits]},
        ],
        [
            {"x": taus.tolist(), "y": infodyn.rescaled_information(rates, taus).tolist()},
            {"x": [_TAU], "y": [bits]},
        ],
        [{"x": roots.real.tolist(), "y": roots.imag.tolist()}],
    ]


def _graphs() -> list[dcc.Graph]:
    layout = {"margin": {"l": 50, "r": 10, "t": 10, "b": 40}}
    time, hull, spectrum = (
        go.Figure([go.Scatter(curve) for curve in curves], layout)
        for curves in _moving_curves(_FIRST_U_M)
    )
    hull.add_scatter(x=_BEST.tau, y=_BEST.bits)
    spectrum.update_traces(mode="markers")
    return [
        dcc.Graph(id=name, figure=figure, style={"width": 480, "height": 230})
        for name, figure in zip(_PLOTS, (time, hull, spectrum), strict=True)
    ]


server = Flask(__name__)
server.config.update(
    COMPRESS_CACHE_BACKEND=_LibraryCache, COMPRESS_CACHE_KEY=lambda request: request.path
)
app = Dash(__name__, server=server, include_assets_files=False, compress=True)  # type: ignore[arg-type]
_slider = dcc.Slider(0.01, 1, 0.005, value=_FIRST_U_M, id="u_m", marks=None)
app.layout = html.Div([html.Div(_slider, id="rate-u_m"), *_graphs()])


@app.callback(
    [Output(name, "figure") for name in _PLOTS], Input("u_m", "value"), prevent_initial_call=True
)
def draw(u_m: float) -> list[Patch]:
    """Return the new points of each plot."""
    patches = [Patch() for _ in _PLOTS]
    for patch, curves in zip(patches, _moving_curves(u_m), strict=True):
        for index, curve in enumerate(curves):
            patch["data"][index].update(curve)
    return patches
