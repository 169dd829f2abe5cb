"""Limits and error answers for every route. No error shows a traceback or the index page."""

import logging
from typing import Any

from dash.exceptions import DependencyException
from flask import Flask, Response, jsonify, request
from werkzeug.exceptions import HTTPException, NotFound

from infodyn.circuit.errors import InfodynError
from infodyn.server.solving.errors import BusyError, UnavailableError
from infodyn.server.uploads import UploadTooLargeError

MAX_BODY_BYTES = 64_000

_log = logging.getLogger(__name__)


class Server(Flask):
    """Flask, less the route by which Dash answers every unknown path with the index page."""

    def add_url_rule(self, rule: str, *args: Any, **options: Any) -> None:
        if rule != "/<path:path>":
            super().add_url_rule(rule, *args, **options)


def install_guards(server: Flask) -> None:
    """Guard `server`, once Dash is mounted on it."""
    # A body of undeclared length is cut at the limit in silence; one more byte gives it away.
    server.config["MAX_CONTENT_LENGTH"] = MAX_BODY_BYTES + 1
    server.config["PROPAGATE_EXCEPTIONS"] = server.debug = False
    server.url_map.merge_slashes = False
    server.register_error_handler(HTTPException, _http_error)
    server.register_error_handler(DependencyException, lambda _: _http_error(NotFound()))
    server.register_error_handler(Exception, error_answer)
    server.after_request(_no_sniffing)


def error_answer(error: Exception) -> tuple[dict[str, Any], int, dict[str, str]]:
    """Return the body, the status and the headers that tell a client of `error`."""
    body: dict[str, Any] = {"error": str(error)}
    if isinstance(error, InfodynError):
        return body | {"field": getattr(error, "field", "rates")}, 400, {}
    if isinstance(error, BusyError) and error.place:
        body["place"] = error.place
    if isinstance(error, UnavailableError):
        headers = {"Retry-After": str(error.retry_after)} if error.retry_after else {}
        return body, error.status, headers
    _log.error("A request failed", exc_info=error)
    return {"error": "The server failed. Its log has the cause."}, 500, {}


def _http_error(error: HTTPException) -> Response:
    status = error.code or 500
    body: dict[str, Any] = {"error": _explanation(error)}
    answer = jsonify(body | ({"field": "body"} if status == 413 else {}))
    answer.status_code = status
    answer.headers.extend(header for header in error.get_headers() if header[0] == "Allow")
    return answer


def _explanation(error: HTTPException) -> str | None:
    if error.code == 404:
        return "There is nothing at this path."
    if error.code == 413 and not isinstance(error, UploadTooLargeError):
        limit = (request.max_content_length or MAX_BODY_BYTES + 1) - 1
        return f"The body is too large; the limit is {limit} bytes."
    return error.description


def _no_sniffing(answer: Response) -> Response:
    answer.headers["X-Content-Type-Options"] = "nosniff"
    return answer
