"""The Data view's way to the reader and the fit. These routes are private."""

from typing import Any

from flask import Blueprint, Response

from infodyn.server.solving.service import Solves
from infodyn.server.uploads import read_upload
from infodyn.traces.example import example_csv


def create_data_routes(solves: Solves) -> Blueprint:
    """Return the routes, to be mounted under `_data`."""
    routes = Blueprint("data", __name__)

    @routes.get("/example.csv")
    def example() -> Response:
        return Response(example_csv(), mimetype="text/csv")

    @routes.post("/<any(read, fit):job>")
    def work(job: str) -> dict[str, Any]:
        upload = read_upload(for_page=True)
        return solves.on_upload(job, upload.digest(), upload.arguments)

    return routes
