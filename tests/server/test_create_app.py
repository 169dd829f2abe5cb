"""`create_app` and its two methods, as far as they need no browser."""

import re
import subprocess
import sys

import flask
import plotly.graph_objects as go
import pytest
from dash import Input, Output, dcc, html

import infodyn
from tools.serving import ROOT

CALLBACKS = "/_dash-update-component"


@pytest.fixture(autouse=True)
def own_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("INFODYN_CACHE_DIR", str(tmp_path))


def policy(app, path="/"):
    header = app.server.test_client().get(path).headers["Content-Security-Policy"]
    return {name: sources for name, *sources in map(str.split, header.split(";"))}


def test_the_top_level_app_is_a_dash_app_and_the_library_alone_loads_no_web_stack():
    code = (
        "import sys, infodyn; assert 'create_app' in dir(infodyn);"
        "assert not {'dash', 'flask', 'plotly'} & set(sys.modules);"
        "from app import app, server; import dash;"
        "assert isinstance(app, dash.Dash) and app.server is server"
    )
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


def test_a_clash_is_refused_at_once_and_changes_nothing():
    app = infodyn.create_app()
    app.add_panel("mine", "Mine", html.P(id="first"))
    app.layout.children.append(html.P(id="appended"))
    before = app.server.test_client().get("/_dash-layout").text
    for add in (app.add_panel, app.add_view):
        for name, layout, cause in [
            *((name, "", "already") for name in ("MINE", "time", "explore", "help", "controls")),
            *((name, "", "must be a letter") for name in ("a b", "a,b", "", None)),
            *(
                ("new", html.Div([dcc.Graph(id=taken)]), f"'{taken}' in the layout")
                for taken in ("first", "appended", "tau", "circuit", "set-circuit", "slot-new")
            ),
            ("new", [html.P(id="twice"), html.P(id="twice")], "'twice' in the layout"),
            ("new", go.Figure(), "dcc.Graph"),
            ("new", html.Div, "Call a function first"),
        ]:
            with pytest.raises(infodyn.InputError, match=cause):
                add(name, "Title", layout)
    with pytest.raises(infodyn.InputError, match="'panel-choice', which is taken"):
        app.add_panel("choice", "Title", "")
    with pytest.raises(infodyn.InputError, match="view must be one of explore"):
        app.add_panel("new", "Title", "", view="optima")
    for key in ("new-missing", "other"):
        with pytest.raises(infodyn.InputError, match="lower-case id that starts with new-"):
            app.add_view("new", "Title", dcc.RadioItems([1], 1, id="other"), in_link=[key])
    assert app.server.test_client().get("/_dash-layout").text == before


def test_a_replaced_or_wrapped_layout_keeps_the_panels_once():
    for change in (lambda _: html.P("Mine"), lambda old: [html.P("Mine"), old]):
        app = infodyn.create_app()
        app.add_panel("mine", "Title", html.P(id="inner"))
        app.layout = change(app.layout)
        layout = app.server.test_client().get("/_dash-layout").text
        assert [layout.count(part) for part in ('"inner"', '"circuit"', '"Mine"')] == [1, 1, 1]


def test_a_layout_function_still_lets_callbacks_name_the_panels():
    app = infodyn.create_app()
    app.add_panel("mine", "Title", html.P(id="inner"))
    app.layout = lambda: html.P("Mine")
    assert app.server.test_client().get("/").text.count('"id":"inner"') == 1


def test_the_policy_is_strict_until_the_program_names_more():
    strict = policy(infodyn.create_app())
    assert strict["default-src"] == ["'self'"]
    assert all(re.fullmatch("'self'|'sha256-.{44}'", one) for one in strict["script-src"])
    sheet = "https://example.org/look.css"
    allow = {"script-src": ["'unsafe-eval'"], "font-src": ["https://example.org"]}
    wider = policy(infodyn.create_app(allow=allow, external_stylesheets=[f"{sheet}?v=1"]))
    assert set(wider["script-src"]) - set(strict["script-src"]) == {"'unsafe-eval'"}
    assert wider["font-src"] == ["'self'", "https://example.org"]
    assert wider["style-src"] == [*strict["style-src"], sheet]
    with pytest.raises(infodyn.InputError, match="list of sources"):
        infodyn.create_app(allow={"img-src": "https://example.org"})


def test_dash_takes_its_own_prefix_index_and_server():
    server = flask.Flask("lab")
    index = "<body>Ours {%css%}{%app_entry%}{%config%}{%scripts%}{%renderer%}</body>"
    app = infodyn.create_app(url_base_pathname="/lab/", index_string=index, server=server)
    page = server.test_client().get("/lab/").text
    assert (page.startswith("<body>Ours"), 'id="bits"' in page) == (True, True)
    assert set(re.findall(r'src="(/\w+/)', page)) == {"/lab/"}
    assert policy(app, "/lab/")["default-src"] == ["'self'"]


def test_only_a_program_with_callbacks_takes_large_bodies():
    def status(size, output="echo.children"):
        body = {
            "output": output,
            "outputs": {"id": "echo", "property": "children"},
            "inputs": [{"id": "circuit", "property": "data", "value": "x" * size}],
        }
        return app.server.test_client().post(CALLBACKS, json=body).status_code

    app = infodyn.create_app()
    assert (status(100_000), status(1)) == (413, 400)
    app.callback(Output("echo", "children"), Input("circuit", "data"))(lambda text: len(text))
    assert (status(100_000), status(17_000_000), status(1, "no.such")) == (200, 413, 400)
    app.server.config["MAX_CONTENT_LENGTH"] = 20_000_000
    assert status(17_000_000) == 200
