"""A program that uses all of the interface, for test_extending.py."""

import json

import dash
import plotly.graph_objects as go
from dash import Input, Output, State, dash_table, dcc, html

import infodyn
from tests.support.lab_traces import TRACES

app = infodyn.create_app(title="Our lab", hooks={"layout_post": "() => { window.hooked = true; }"})
server = app.server

app.add_panel("seen", "What Python sees", html.Pre(id="seen-text"), caption="u_m, as z has it")
app.add_panel("held", "Under a drag", html.P(id="held-text"), live=True)
app.add_panel(
    "writer",
    "Writer",
    [dcc.Input(id="writer-text"), html.Button("Write", id="writer-go"), html.P(id="fragile-text")],
)
figures = {kind: go.Figure(trace) for kind, trace in TRACES.items()}
figures["pie"].update_layout(height=520)
app.add_view("kinds", "Kinds", [dcc.Graph(kind, figure=figures[kind]) for kind in figures])
app.add_view(
    "parts",
    "Parts",
    [
        html.P(id="parts-text"),
        dcc.Dropdown(["one", "two"], "one", id="parts-dropdown"),
        dcc.Checklist(["red", "green"], ["red"], inline=True),
        dcc.Slider(0, 10, 1, value=3, id="parts-level"),
        html.P(id="parts-theme"),
        dcc.Tabs(
            [dcc.Tab(dcc.Markdown("**Bold** and a [link](#)"), label="A"), dcc.Tab(label="B")]
        ),
        dcc.Button("Press"),
        dcc.DatePickerSingle(date="2020-02-02"),
        dash_table.DataTable([{"a": 1, "b": 2}, {"a": 3, "b": 4}]),
        dcc.Upload(html.Button("Upload"), id="parts-upload"),
        html.Div(html.P(id="parts-size")),
    ],
    in_link=["parts-level"],
)
app.add_view(
    "zoom", "Zoom", [dcc.Graph(id="zoom-graph"), dcc.Link("Onward", href="?view=parts&tau=2.5")]
)
app.layout.children.append(html.P(id="footer-text"))


@app.callback(Output("seen-text", "children"), Input("circuit", "data"))
def show(circuit):
    return json.dumps(circuit)


@dash.callback(
    Output("footer-text", "children"), State("circuit", "data"), Input("writer-go", "id")
)
def first_circuit(circuit, _):
    return circuit["model"]


app.clientside_callback(
    "circuit => String(circuit.rates.u_m)",
    Output("held-text", "children"),
    Input("circuit:held", "data"),
)


@app.callback(
    Output("parts-text", "children"), Input("circuit:parts", "data"), prevent_initial_call=True
)
def while_shown(circuit):
    return circuit["tau"]


@app.callback(
    Output("set-circuit", "data"),
    Input("writer-go", "n_clicks"),
    State("writer-text", "value"),
    State("circuit", "data"),
    prevent_initial_call=True,
)
def write(_, text, circuit):
    is_whole = text.startswith("+")
    return circuit | json.loads(text[1:]) if is_whole else json.loads(text)


@app.callback(Output("fragile-text", "children"), Input("circuit", "data"))
def fragile(circuit):
    if circuit["tau"] == 3:
        raise KeyError("an inner detail")
    if circuit["tau"] == 4:
        return object()
    if circuit["tau"] == 5:
        return infodyn.relaxation_rate({"r_m": 1})
    return circuit["tau"]


app.clientside_callback(
    "page => page.theme", Output("parts-theme", "children"), Input("page-settings", "data")
)


@app.callback(Output("parts-size", "children"), Input("parts-upload", "contents"))
def size(contents):
    return len(contents or "")


@app.callback(Output("zoom-graph", "figure"), Input("circuit:zoom", "data"))
def tall(circuit):
    return go.Figure(go.Scatter(y=[0, circuit["tau"], 1]), {"uirevision": "kept", "height": 700})


@app.callback(
    Output("set-circuit", "data", allow_duplicate=True),
    Input("circuit", "data"),
    prevent_initial_call=True,
)
def tie(circuit):
    return {"rates": {"s_p": 0.25}} if circuit["rates"]["s_m"] == 0.25 else dash.no_update
