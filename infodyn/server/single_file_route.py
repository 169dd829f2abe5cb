"""The download of the page as one file. This route is private."""

import gzip
from functools import cache

from flask import Blueprint, Response, request

from infodyn.dashboard.app import Dashboard
from infodyn.dashboard.prerender import render_single_file
from infodyn.server.connection import present_client
from infodyn.server.solving.service import Solves


def create_single_file_route(dashboard: Dashboard, solves: Solves) -> Blueprint:
    """Return the route, to be mounted under `_files`."""
    routes = Blueprint("single_file", __name__)

    # Built at the first request, since it fits the example and most servers are never asked.
    @cache
    def packed_file() -> bytes:
        example = solves.example(present_client())
        text = render_single_file(dashboard.additions, dashboard.page_data, example)
        return gzip.compress(text.encode(), 6)

    @routes.get("/infodyn.html")
    def download() -> Response:
        body = packed_file()
        headers = {
            "Content-Disposition": "attachment; filename=infodyn.html",
            "Cache-Control": "no-store",
        }
        if request.accept_encodings["gzip"]:
            headers["Content-Encoding"] = "gzip"
        else:
            body = gzip.decompress(body)
        return Response(body, headers=headers, mimetype="text/html")

    return routes
