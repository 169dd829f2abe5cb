"""The Dash application. docs/architecture.md says what Dash does here, and what it does not."""

from pathlib import Path
from typing import Any

from dash import Dash
from flask import Flask

from infodyn.dashboard.delivery.assets import assets_folder
from infodyn.dashboard.delivery.served import served_page
from infodyn.dashboard.layout import page
from infodyn.dashboard.page_data import page_data


class Dashboard(Dash):
    """Dash on `server`, for browsers that see it under the path `prefix`.

    Its index is the layout itself, as HTML, and not a page that loads Dash's renderer.
    """

    def __init__(self, server: Flask, prefix: str = "/", lessons_dir: Path | None = None) -> None:
        super().__init__(
            __name__,
            server=server,  # type: ignore[arg-type]
            requests_pathname_prefix=prefix,
            routes_pathname_prefix="/",
            assets_folder=str(assets_folder()),
            include_assets_files=False,
            add_log_handler=False,
            enable_mcp=False,
        )
        self.layout = page()
        self.data = page_data(lessons_dir)
        self.served = served_page(self.layout, self.data, prefix)

    def index(self, *_args: Any, **_kwargs: Any) -> str:
        return self.served.html
