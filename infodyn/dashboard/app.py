"""The Dash application."""

from importlib.metadata import version
from pathlib import Path

from dash import ClientsideFunction, Dash, Input, dcc
from dash.fingerprint import build_fingerprint
from flask import Flask

from infodyn.dashboard.elements import el
from infodyn.dashboard.layout import page
from infodyn.dashboard.page_data import page_data
from infodyn.dashboard.startup import startup_markup
from infodyn.theme import style_sheet

# In the head, a style sheet that never arrives would keep even the start-up message off the screen.
_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>
{%metas%}
<title>{%title%}</title>
{%head%}
</head>
<body>
{%startup%}
{%app_entry%}
{%css%}
{%preloads%}
{%config%}
{%scripts%}
{%renderer%}
</body>
</html>"""
# The folder of a view's modules, which views.mjs imports on demand.
_LOADED_WHEN_OPENED = "data"


def assets_folder() -> Path:
    """Return the assets: inside the package once installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    for folder in (package / "assets", package.parent / "assets"):
        if (folder / "bridge.js").is_file():
            return folder
    # Dash would silently serve a dead page.
    raise FileNotFoundError(f"The assets folder is missing from {package}; reinstall infodyn.")


def create_dashboard(server: Flask, prefix: str = "/", lessons_dir: Path | None = None) -> Dash:
    """Mount the dashboard on `server`, for browsers that see it under the path `prefix`."""
    assets = assets_folder()
    dashboard = Dash(
        __name__,
        server=server,  # type: ignore[arg-type]
        title="infodyn",
        update_title=None,
        requests_pathname_prefix=prefix,
        routes_pathname_prefix="/",
        assets_folder=str(assets),
        assets_ignore=r"\.mjs$",
        external_scripts=[_plotly_url(prefix)],
        index_string=_index(assets, prefix),
        include_pages_meta=False,
        add_log_handler=False,
        enable_mcp=False,
    )
    dashboard.layout = el("div", dcc.Store(id="page-data", data=page_data(lessons_dir)), page())
    dashboard.clientside_callback(  # type: ignore[no-untyped-call]
        ClientsideFunction("infodyn", "start"), Input("page-data", "data")
    )
    return dashboard


def _plotly_url(prefix: str) -> str:
    """Return where Dash serves the plotly package's own copy of plotly.js."""
    path = build_fingerprint("package_data/plotly.min.js", version("plotly"), 0)  # type: ignore[no-untyped-call]
    return f"{prefix}_dash-component-suites/plotly/{path}"


def _index(assets: Path, prefix: str) -> str:
    # Preloading fetches all modules at once, not one level of imports after another.
    preloads = (
        f'<link rel="modulepreload" href="{prefix}assets/{path.relative_to(assets).as_posix()}">'
        for path in sorted(assets.rglob("*.mjs"))
        if path.parent.name != _LOADED_WHEN_OPENED
    )
    icon = f'<link rel="icon" href="{prefix}assets/icon.svg">'
    return (
        _INDEX.replace("{%head%}", f"{icon}\n<style>{style_sheet()}</style>")
        .replace("{%startup%}", startup_markup())
        .replace("{%preloads%}", "\n".join(preloads))
    )
