"""Limits and error answers for every route. No error shows a traceback or the index page."""

import logging
from collections.abc import Sequence
from typing import Any

from dash.exceptions import DependencyException
from flask import Flask, Response, abort, jsonify, request
from werkzeug.exceptions import HTTPException, NotFound

from infodyn.circuit.errors import InfodynError
from infodyn.server.solving.errors import UnavailableError
from infodyn.server.uploads import UploadTooLargeError

MOST_BODY_BYTES = 64_000

_EXPLANATIONS = {
    404: "There is nothing at this path.",
    413: f"The body is too large; the limit is {MOST_BODY_BYTES} bytes.",
}
_log = logging.getLogger(__name__)


class Server(Flask):
    """Flask, less the route by which Dash answers every unknown path with the index page."""

    def add_url_rule(self, rule: str, *args: Any, **options: Any) -> None:
        if rule != "/<path:path>":
            super().add_url_rule(rule, *args, **options)


def page_headers(script_hashes: Sequence[str], embed_origins: Sequence[str]) -> dict[str, str]:
    """Return the headers that confine the page to its own host."""
    policy = {
        "default-src": ["'self'"],
        "script-src": ["'self'", *script_hashes],
        # The styles stand in the document, and Plotly adds its own.
        "style-src": ["'self'", "'unsafe-inline'"],
        # The icon, PNG downloads and the QR code.
        "img-src": ["'self'", "data:", "blob:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'self'", *embed_origins],
    }
    rules = "; ".join(" ".join([name, *sources]) for name, sources in policy.items())
    return {"Content-Security-Policy": rules, "Referrer-Policy": "same-origin"}


def install_guards(server: Flask) -> None:
    """Guard `server`, once Dash is mounted on it."""
    # A body of undeclared length is cut at the limit in silence; one more byte gives it away.
    server.config["MAX_CONTENT_LENGTH"] = MOST_BODY_BYTES + 1
    server.config["PROPAGATE_EXCEPTIONS"] = server.debug = False
    server.url_map.merge_slashes = False
    server.view_functions["/_dash-update-component"] = _no_callbacks
    server.register_error_handler(InfodynError, _refusal)
    server.register_error_handler(UnavailableError, _unavailable)
    server.register_error_handler(HTTPException, _http_error)
    server.register_error_handler(DependencyException, lambda _: _http_error(NotFound()))
    server.register_error_handler(Exception, _failure)
    server.after_request(_no_sniffing)


def _no_callbacks() -> tuple[dict[str, str], int]:
    """The page has no server callback, so nothing sent here is read, inflated or parsed."""
    if (request.content_length or 0) > MOST_BODY_BYTES:
        abort(413)
    return {"error": "This page has no server callbacks; use api/v1.", "field": "body"}, 400


def _refusal(error: InfodynError) -> tuple[dict[str, str], int]:
    return {"error": str(error), "field": getattr(error, "field", "rates")}, 400


def _unavailable(error: UnavailableError) -> tuple[dict[str, str], int, dict[str, str]]:
    headers = {"Retry-After": str(error.retry_after)} if error.retry_after else {}
    return {"error": str(error)}, error.status, headers


def _http_error(error: HTTPException) -> Response:
    status = error.code or 500
    explanations = {} if isinstance(error, UploadTooLargeError) else _EXPLANATIONS
    body: dict[str, Any] = {"error": explanations.get(status, error.description)}
    answer = jsonify(body | ({"field": "body"} if status == 413 else {}))
    answer.status_code = status
    answer.headers.extend(header for header in error.get_headers() if header[0] == "Allow")
    return answer


def _failure(error: Exception) -> tuple[dict[str, str], int]:
    _log.error("A request failed", exc_info=error)
    return {"error": "The server failed. Its log has the cause."}, 500


def _no_sniffing(answer: Response) -> Response:
    answer.headers["X-Content-Type-Options"] = "nosniff"
    return answer
