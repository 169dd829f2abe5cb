"""The Data view's way to the reader and the fit. These routes are private."""

from flask import Blueprint, Response

from infodyn.dashboard.data.jobs import example_csv
from infodyn.server.progress_stream import answer_with_progress
from infodyn.server.solving.service import Solves
from infodyn.server.uploads import Uploads


def create_data_routes(uploads: Uploads, solves: Solves) -> Blueprint:
    """Return the routes, to be mounted under `_data`."""
    routes = Blueprint("data", __name__)

    @routes.get("/example.csv")
    def example() -> Response:
        return Response(example_csv(), mimetype="text/csv")

    @routes.post("/example")
    def fitted_example() -> Response:
        return answer_with_progress(solves.example)

    @routes.post("/<any(read, measure, fit):job>")
    def work(job: str) -> Response:
        return answer_with_progress(uploads.receive(job, for_page=True))

    return routes
