"""The server's exceptions, and the error handlers. No response shows a traceback."""

import logging
from typing import Any

from dash.exceptions import DependencyException
from flask import Flask, Response, jsonify, request
from werkzeug.exceptions import HTTPException, NotFound, RequestEntityTooLarge

from infodyn.circuit.errors import InfodynError
from infodyn.tables.limits import UPLOAD_TOO_LARGE

MAX_BODY_BYTES = 64_000

_log = logging.getLogger(__name__)


class JobCrashError(RuntimeError):
    """A job process crashed. Jobs are seeded, so a retry would crash too."""


class UnavailableError(Exception):
    """A valid job got no result. A retry may help after `retry_after` s, unless that is 0."""

    status = 503

    def __init__(self, message: str, retry_after: int = 0) -> None:
        super().__init__(message)
        self.retry_after = retry_after


class BusyError(UnavailableError):
    """The queue is full. `position` is the request's position in it, if it has one."""

    status = 429

    def __init__(self, position: int | None = None) -> None:
        super().__init__("The server is busy. Ask again in a moment to keep your place.", 1)
        self.position = position


class ClientDisconnectedError(UnavailableError):
    """All clients of a job have disconnected. nginx logs that as 499 too."""

    status = 499

    def __init__(self) -> None:
        super().__init__("The connection was closed before the answer was ready.")


def register_error_handlers(server: Flask) -> None:
    """Answer every error with JSON, and never with a traceback or the index page."""
    server.config["PROPAGATE_EXCEPTIONS"] = server.debug = False
    server.register_error_handler(HTTPException, _handle_http_error)
    server.register_error_handler(DependencyException, lambda _: _handle_http_error(NotFound()))
    server.register_error_handler(Exception, error_response)


def error_response(error: Exception) -> tuple[dict[str, Any], int, dict[str, str]]:
    """Return the body, the status and the headers that tell a client of `error`."""
    body: dict[str, Any] = {"error": str(error)}
    if isinstance(error, InfodynError):
        return body | {"field": getattr(error, "field", "rates")}, 400, {}
    if isinstance(error, BusyError) and error.position:
        body["place"] = error.position
    if isinstance(error, UnavailableError):
        headers = {"Retry-After": str(error.retry_after)} if error.retry_after else {}
        return body, error.status, headers
    _log.error("A request failed", exc_info=error)
    return {"error": "The server failed. Its log has the cause."}, 500, {}


def _handle_http_error(error: HTTPException) -> Response:
    status = error.code or 500
    body: dict[str, Any] = {"error": _http_error_message(error)}
    answer = jsonify(body | ({"field": "body"} if status == 413 else {}))
    answer.status_code = status
    answer.headers.extend(header for header in error.get_headers() if header[0] == "Allow")
    return answer


def _http_error_message(error: HTTPException) -> str | None:
    if error.code == 404:
        return "There is nothing at this path."
    if error.code == 413 and not isinstance(error, UploadTooLargeError):
        limit = (request.max_content_length or MAX_BODY_BYTES + 1) - 1
        return f"The body is too large; the limit is {limit} bytes."
    return error.description


class UploadTooLargeError(RequestEntityTooLarge):
    """A 413 whose message points to the command line."""

    description = UPLOAD_TOO_LARGE
