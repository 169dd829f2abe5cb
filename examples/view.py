"""A view that sweeps one rate, and loads the circuit that you click."""

from typing import Any

import numpy as np
import plotly.graph_objects as go
from dash import Input, Output, State, dcc

import infodyn

RATES = list(infodyn.Rates().to_dict())
VALUES = np.geomspace(0.001, 1, 61)

app = infodyn.create_app()
server = app.server
app.add_view(
    "sweep",
    "Sweep",
    [dcc.RadioItems(RATES, "u_m", id="sweep-rate", inline=True), dcc.Graph(id="sweep-graph")],
    live=True,
)


@app.callback(
    Output("sweep-graph", "figure"), Input("circuit:sweep", "data"), Input("sweep-rate", "value")
)
def draw(circuit: dict[str, Any], rate: str) -> go.Figure:
    circuits = [infodyn.Rates(**circuit["rates"] | {rate: value}) for value in VALUES]
    bits = infodyn.rescaled_information(circuits, circuit["tau"])
    figure = go.Figure(go.Scatter(x=VALUES, y=bits, mode="lines+markers"))
    return figure.update_layout(xaxis={"type": "log", "title": rate}, yaxis_title="stationary bits")


@app.callback(
    Output("set-circuit", "data"),
    Input("sweep-graph", "clickData"),
    State("sweep-rate", "value"),
    prevent_initial_call=True,
)
def load(click: dict[str, Any], rate: str) -> dict[str, Any]:
    return {"rates": {rate: click["points"][0]["x"]}, "start": "stationary"}


if __name__ == "__main__":
    app.run()
