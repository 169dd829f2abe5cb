"""The private routes of the page: scripts, drafts, uploads, files and QR codes."""

import gzip
import re
from functools import cache, lru_cache
from typing import Any

import brotli
import segno
from flask import Blueprint, Flask, Response, abort, current_app, request
from werkzeug.exceptions import RequestEntityTooLarge

from infodyn.circuit.errors import InfodynError, InputError
from infodyn.circuit.rates import RATE_RANGE
from infodyn.circuit.validation import as_number, brief
from infodyn.dashboard.app import Dashboard
from infodyn.dashboard.data.jobs import example_csv
from infodyn.dashboard.prerender import SCRIPTS_FOLDER, Script, plotly_script, render_single_file
from infodyn.files.circuit_file import (
    MAX_BYTES,
    TOO_LARGE,
    SavedCircuit,
    parse_object,
    read_circuit,
    write_circuit,
)
from infodyn.files.sbml import write_sbml
from infodyn.optima.constraints import Constraints
from infodyn.optima.drafts import group_by_curve
from infodyn.optima.models import TAU_RANGE, get_model
from infodyn.optima.optimization import Request
from infodyn.server.api import read_body
from infodyn.server.clients import current_client, stream_progress
from infodyn.server.jobs.service import JobService
from infodyn.server.settings import Settings
from infodyn.server.uploads import Uploads

# A script's address changes with its content.
_FOR_A_YEAR = "private, max-age=31536000, immutable"
# A higher quality saves a few percent more, and adds seconds to each start.
_BROTLI = {"quality": 5, "lgwin": 24}
_DASH_SCRIPTS = "/_dash-component-suites/"
_DASH_FINGERPRINT = re.compile(r"\.v[\w-]+m[0-9a-fA-F]+")

# They bound the work of one request. The page asks for up to 46 points: on the constrained hull,
# the free one, and the two curves against energy.
_MAX_DRAFT_ENTRIES, _MAX_CURVES = 64, 4
# The object, its list of problems, a problem, its bounds, and a pair.
_MAX_DRAFT_DEPTH = 5

# The most that a QR code can hold.
_MAX_QR_BYTES = 2953


def create_script_routes(dashboard: Dashboard) -> Blueprint:
    """Return the route of `dashboard.page_scripts`."""
    routes = Blueprint("scripts", __name__)
    # Now, so that workers share the result and no visitor waits for it.
    _compressed_forms(plotly_script())

    @routes.get(f"/{SCRIPTS_FOLDER}/<name>")
    def send(name: str) -> Response:
        scripts = {script.path: script for script in dashboard.page_scripts}
        script = scripts.get(f"{SCRIPTS_FOLDER}/{name}") or abort(404)
        encodings = _compressed_forms(script)
        encoding = request.accept_encodings.best_match(encodings)
        headers = {"Cache-Control": _FOR_A_YEAR, "Vary": "Accept-Encoding"}
        if encoding is None:
            return Response(script.code, headers=headers, mimetype="text/javascript")
        headers["Content-Encoding"] = encoding
        return Response(encodings[encoding], headers=headers, mimetype="text/javascript")

    return routes


def configure_compression(server: Flask) -> None:
    """Set up Flask-Compress, before Dash installs it."""
    # The index is compressed at each visit. This level takes half the time of the default.
    server.config.setdefault("COMPRESS_LEVEL", 4)
    server.config.setdefault("COMPRESS_CACHE_BACKEND", _DashScriptCache)
    # Dash takes any fingerprint, so with it there would be no end to the keys.
    server.config.setdefault(
        "COMPRESS_CACHE_KEY", lambda asked: _DASH_FINGERPRINT.sub("", asked.path)
    )


class _DashScriptCache(dict[str, bytes]):
    """A cache for Flask-Compress that keeps only Dash's scripts, which never change."""

    def set(self, key: str, compressed: bytes) -> None:
        if request.path.startswith(_DASH_SCRIPTS) and not current_app.debug:
            self[key] = compressed


@lru_cache(maxsize=4)
def _compressed_forms(script: Script) -> dict[str, bytes]:
    """Return the compressed forms, the smallest first."""
    return {
        "br": brotli.compress(script.code, **_BROTLI),
        "gzip": gzip.compress(script.code, 6, mtime=0),
    }


def create_draft_routes(jobs: JobService, settings: Settings) -> Blueprint:
    """Return the route, to be mounted under `_design`."""
    routes = Blueprint("design", __name__)

    @routes.post("/drafts")
    def drafts() -> dict[str, Any]:
        body = read_body(("problems", "at_hand"), _MAX_DRAFT_DEPTH)
        requests = [_parse_problem(problem) for problem in _list_field(body, "problems")]
        if len(group_by_curve(requests)) > _MAX_CURVES:
            raise InputError("problems", f"problems may lie on {_MAX_CURVES} curves at most.")
        at_hand = [_parse_circuit(circuit) for circuit in _list_field(body, "at_hand")]
        found = jobs.drafts(requests, at_hand, current_client())
        return {"drafts": found, "max_solves": settings.max_solves}

    return routes


def _list_field(body: dict[str, Any], field: str) -> list[Any]:
    entries = body.get(field, [])
    if not isinstance(entries, list) or len(entries) > _MAX_DRAFT_ENTRIES:
        raise InputError(field, f"{field} must be a list of {_MAX_DRAFT_ENTRIES} entries at most.")
    return entries


def _parse_problem(problem: object) -> Request:
    if not isinstance(problem, dict):
        raise InputError("problems", f"Each problem must be an object, not {brief(problem)}.")
    model, tau = get_model(problem.pop("model", None)), problem.pop("tau", None)
    return model.name, as_number("tau", tau, *TAU_RANGE), Constraints.from_dict(problem)


def _parse_circuit(circuit: object) -> list[float]:
    if not isinstance(circuit, list) or len(circuit) != 8:
        raise InputError("at_hand", f"Each circuit must be eight rates, not {brief(circuit)}.")
    return [as_number("at_hand", rate, *RATE_RANGE) for rate in circuit]


def create_data_routes(uploads: Uploads, jobs: JobService) -> Blueprint:
    """Return the routes, to be mounted under `_data`."""
    routes = Blueprint("data", __name__)

    @routes.get("/example.csv")
    def example() -> Response:
        return Response(example_csv(), mimetype="text/csv")

    @routes.post("/example")
    def fitted_example() -> Response:
        return stream_progress(jobs.example)

    @routes.post("/<any(read, measure, fit):job>")
    def work(job: str) -> Response:
        return stream_progress(uploads.receive(job, for_page=True))

    return routes


def create_file_routes() -> Blueprint:
    """Return the routes, to be mounted under `_files`."""
    routes = Blueprint("files", __name__)

    @routes.post("/read")
    def read() -> dict[str, Any]:
        return read_circuit(_read_file_body()).to_dict()

    @routes.post("/circuit")
    def circuit() -> dict[str, str]:
        return {"text": write_circuit(_posted_circuit())}

    @routes.post("/sbml")
    def sbml() -> dict[str, str]:
        return {"text": write_sbml(_posted_circuit())}

    @routes.errorhandler(InfodynError)
    def refuse(error: InfodynError) -> tuple[dict[str, str], int]:
        return {"error": str(error)}, 400

    @routes.errorhandler(RequestEntityTooLarge)
    def refuse_size(_: RequestEntityTooLarge) -> tuple[dict[str, str], int]:
        return {"error": TOO_LARGE}, 413

    return routes


def _read_file_body() -> bytes:
    # A body of undeclared length is cut at the limit in silence; one more byte gives it away.
    request.max_content_length = MAX_BYTES + 1
    body = request.get_data()
    if len(body) > MAX_BYTES:
        raise RequestEntityTooLarge
    return body


def _posted_circuit() -> SavedCircuit:
    return SavedCircuit.from_dict(parse_object(_read_file_body()))


def create_share_routes() -> Blueprint:
    """Return the routes, to be mounted under `_share`."""
    routes = Blueprint("share", __name__)

    @routes.post("/qr")
    def qr() -> tuple[dict[str, str], int]:
        link = request.stream.read(_MAX_QR_BYTES + 1)
        if len(link) > _MAX_QR_BYTES:
            return {"error": "The link is too long for a QR code."}, 400
        return {"image": segno.make_qr(link).svg_data_uri(light="white", omitsize=True)}, 200

    return routes


def create_single_file_route(dashboard: Dashboard, jobs: JobService) -> Blueprint:
    """Return the route, to be mounted under `_files`."""
    routes = Blueprint("single_file", __name__)

    # Built at the first request, since it fits the example and most servers are never asked.
    @cache
    def packed_file() -> bytes:
        example = jobs.example(current_client())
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
