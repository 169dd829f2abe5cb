"""Kinds of trace that the page itself never draws."""

import numpy as np
import plotly.graph_objects as go

GRID = np.outer(np.hanning(9), np.hanning(7))
TRACES = {
    "heatmap": go.Heatmap(z=GRID),
    "contour": go.Contour(z=GRID),
    "surface": go.Surface(z=GRID),
    "pie": go.Pie(values=[1, 2, 3]),
    "violin": go.Violin(y=GRID.ravel()),
    "scattergl": go.Scattergl(y=GRID[4]),
    "scatterpolar": go.Scatterpolar(r=[1, 2, 3], theta=[0, 90, 200]),
    "table": go.Table(header={"values": ["a"]}, cells={"values": [[1, 2]]}),
}
