"""A panel below Explore's own. Run it with `python panel.py`."""

from typing import Any

import numpy as np
import plotly.graph_objects as go
from dash import Input, Output, dcc

import infodyn

app = infodyn.create_app()
server = app.server
app.add_panel("output", "How often x is on", dcc.Graph(id="output-graph"))


@app.callback(Output("output-graph", "figure"), Input("circuit", "data"))
def draw(circuit: dict[str, Any]) -> go.Figure:
    figure = go.Figure(layout={"xaxis_title": "time", "yaxis_title": "share of cells with x on"})
    if circuit["p0"] is not None:
        times = np.linspace(0, 10, 101)
        states = infodyn.propagator(circuit["rates"], times) @ circuit["p0"]
        figure.add_scatter(x=times, y=states[:, 2] + states[:, 3])  # x is on in states 2 and 3.
    return figure.update_yaxes(range=[0, 1])


if __name__ == "__main__":
    app.run()
