"""Middleware: request log, URL prefix, password authentication, request limits, security headers.

`install_middleware` gives their order.
"""

import base64
import hashlib
import hmac
import io
import json
import logging
import re
import socket
import threading
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from html import unescape
from typing import Any
from urllib.parse import quote, urlsplit
from wsgiref.types import InputStream, StartResponse, WSGIApplication, WSGIEnvironment

from dash import jupyter_dash
from flask import Flask, Response, request
from werkzeug.datastructures import Authorization
from werkzeug.exceptions import RequestTimeout
from werkzeug.utils import redirect

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.dashboard.app import Dashboard
from infodyn.server.callbacks import guard_callbacks
from infodyn.server.clients import request_socket
from infodyn.server.errors import (
    MAX_BODY_BYTES,
    register_error_handlers,
)
from infodyn.server.settings import Settings

HEALTH_PATH = "/healthz"
# What mail and chat leave on the end of an address that closed a sentence or a bracket.
_CLOSING_MARKS = r"""/?[.,;:!)\]>'"*]{1,4}"""

Policy = dict[str, list[str]]

_INLINE_SCRIPT = re.compile(
    r"<script(?![^>]*(?:\bsrc=|application/json))[^>]*>(.*?)</script>", re.DOTALL
)
_FOREIGN_SCRIPT = re.compile(r'<script[^>]* src="((?:https?:)?//[^"]+)"')
_FOREIGN_LINK = re.compile(r'<link[^>]* href="((?:https?:)?//[^"]+)"')

# Each piece of a body must arrive in this time, so the slowest link that works has 4 kB a second.
_CHUNK_BYTES, _CHUNK_SECONDS = 60_000, 15

_MAX_PATH_LENGTH = 200
_log = logging.getLogger(__name__)


def install_middleware(
    dashboard: Dashboard, policy: Policy, settings: Settings, prefix: str
) -> None:
    """Install the middleware and error handlers, once Dash and the routes are registered."""
    server = dashboard.server
    # A body of undeclared length is truncated at the limit in silence; one more byte reveals it.
    server.config["MAX_CONTENT_LENGTH"] = MAX_BODY_BYTES + 1
    server.url_map.merge_slashes = False
    register_error_handlers(server)
    server.after_request(_add_nosniff_header)
    guard_callbacks(dashboard, settings.solve_seconds)
    if jupyter_dash.active:
        _adapt_to_notebook(server)
    _send_policy_with_index(server, policy)
    application = _enforce_body_timeout(server.wsgi_app)
    if settings.password:
        application = _require_password(application, settings.password)
    server.wsgi_app = _log_requests(_strip_url_prefix(application, prefix))


def _strip_url_prefix(application: WSGIApplication, prefix: str) -> WSGIApplication:
    """Serve a path with the prefix as without it, so a proxy may keep it or strip it."""

    def middleware(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO") or "/"
        if path + "/" == prefix or re.fullmatch(re.escape(prefix[:-1]) + _CLOSING_MARKS, path):
            query = environ.get("QUERY_STRING")
            return redirect(f"{prefix}?{query}" if query else prefix, 308)(environ, start_response)
        environ["PATH_INFO"] = path[len(prefix) - 1 :] if path.startswith(prefix) else path
        return application(environ, start_response)

    return middleware


def _require_password(application: WSGIApplication, password: str) -> WSGIApplication:
    """Check the class password by HTTP Basic authentication, on every route but health."""
    expected = _password_digest(password)

    def middleware(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        given = _password_digest(_basic_auth_password(environ))
        if hmac.compare_digest(given, expected) or environ["PATH_INFO"] == HEALTH_PATH:
            return application(environ, start_response)
        refusal = Response(
            json.dumps({"error": "Give the class password, with any user name."}),
            401,
            {"WWW-Authenticate": 'Basic realm="infodyn", charset="UTF-8"'},
            mimetype="application/json",
        )
        return refusal(environ, start_response)

    return middleware


def _basic_auth_password(environ: WSGIEnvironment) -> str:
    try:
        credentials = Authorization.from_header(environ.get("HTTP_AUTHORIZATION"))
    except ValueError:
        return ""
    return (credentials.password or "") if credentials and credentials.type == "basic" else ""


def _password_digest(text: str) -> bytes:
    # Digests have one length, so comparing them tells nothing of the password's.
    return hashlib.sha256(text.encode(errors="surrogateescape")).digest()


def _add_nosniff_header(answer: Response) -> Response:
    answer.headers["X-Content-Type-Options"] = "nosniff"
    return answer


def _adapt_to_notebook(server: Flask) -> None:
    """Keep the request log out of the cell, and let a callback replace one with its outputs."""
    _log.setLevel(logging.WARNING)

    @server.after_request
    def keep_latest_callbacks(answer: Response) -> Response:
        if request.endpoint == "/_dash-dependencies" and answer.status_code == 200:
            by_output = {callback["output"]: callback for callback in answer.get_json()}
            answer.set_data(json.dumps(list(by_output.values())))
        return answer


def _notebook_origins() -> list[str]:
    """Return where a notebook may frame the page from: this host on any port, or VS Code."""
    if not jupyter_dash.active:
        return []
    hosts = {"localhost", "127.0.0.1", *re.findall(r"^[\w.-]+(?=:|$)", request.host, re.ASCII)}
    origins = [f"{scheme}://{host}:*" for host in sorted(hosts) for scheme in ("http", "https")]
    return [*origins, "vscode-webview:", "vscode-file:"]


def content_security_policy(
    embed_origins: Sequence[str], allow: Mapping[str, Sequence[str]]
) -> Policy:
    """Return the Content-Security-Policy by directive, with the `allow`ed sources added."""
    policy = {
        "default-src": ["'self'"],
        "script-src": ["'self'"],
        # The styles stand in the document, and Plotly and Dash add their own.
        "style-src": ["'self'", "'unsafe-inline'"],
        # The icon, PNG downloads and the QR code.
        "img-src": ["'self'", "data:", "blob:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'self'", *embed_origins],
    }
    for directive, sources in allow.items():
        is_list = isinstance(sources, list | tuple)
        if not is_list or not all(re.fullmatch(r"[^\s;,]+", str(w)) for w in [directive, *sources]):
            raise InputError(
                "allow",
                "allow must give a list of sources for each directive, as in "
                f"{{'img-src': ['https://example.org']}}, not {brief(allow)}.",
            )
        policy[directive] = [*policy.get(directive, policy["default-src"]), *sources]
    return policy


def _send_policy_with_index(server: Flask, policy: Policy) -> None:
    """Send `policy` with the index. It allows the scripts and styles that the index names."""

    @server.after_request
    def add_policy(answer: Response) -> Response:
        if request.endpoint not in ("/", "/<path:path>") or answer.status_code != 200:
            return answer
        # Nothing that a visitor sends gets into the index, so all its scripts are the program's.
        index = answer.get_data(as_text=True)
        scripts = [
            *map(_script_hash, _INLINE_SCRIPT.findall(index)),
            *_external_sources(_FOREIGN_SCRIPT, index),
        ]
        sources = policy | {
            "script-src": [*policy["script-src"], *scripts],
            "frame-ancestors": [*policy["frame-ancestors"], *_notebook_origins()],
            "style-src": [*policy["style-src"], *_external_sources(_FOREIGN_LINK, index)],
        }
        rules = (" ".join([directive, *allowed]) for directive, allowed in sources.items())
        answer.headers["Content-Security-Policy"] = "; ".join(rules)
        answer.headers["Referrer-Policy"] = "same-origin"
        # Dash writes a new token for background callbacks into each index.
        answer.headers["Cache-Control"] = "private, no-cache"
        return answer


def _external_sources(tags: re.Pattern[str], index: str) -> list[str]:
    """Return a source for each of these very files, and not for their hosts."""
    addresses = (urlsplit(unescape(address), "https") for address in tags.findall(index))
    return [quote(f"{one.scheme}://{one.netloc}{one.path}", safe=":/@%+") for one in addresses]


def _script_hash(script: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"


def _enforce_body_timeout(application: WSGIApplication) -> WSGIApplication:
    """Reject a body that stalls. gunicorn would wait for as long as its socket is open."""

    def middleware(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if (connection := request_socket(environ)) is not None:
            environ["wsgi.input"] = _TimedBody(environ["wsgi.input"], connection)
        return application(environ, start_response)

    return middleware


class _TimedBody(io.RawIOBase):
    """A request body with a timeout per chunk. A socket's own would restart with each byte."""

    def __init__(self, body: InputStream, connection: socket.socket) -> None:
        self._body, self._connection, self._is_overdue = body, connection, False

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        timer, piece = threading.Timer(_CHUNK_SECONDS, self._abort_read), b""
        timer.start()
        try:
            piece = self._body.read(min(len(buffer), _CHUNK_BYTES))
        except OSError:
            if not self._is_overdue:
                raise
        finally:
            timer.cancel()
        if self._is_overdue:
            raise RequestTimeout(f"The upload stalled for {_CHUNK_SECONDS} s. Send it again.")
        buffer[: len(piece)] = piece
        return len(piece)

    def _abort_read(self) -> None:
        self._is_overdue = True
        with suppress(OSError):
            self._connection.shutdown(socket.SHUT_RD)


def _log_requests(application: WSGIApplication) -> WSGIApplication:
    """Log each request's method, path, status and time. Addresses and queries are left out."""

    def middleware(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        began = time.monotonic()
        path = quote(environ.get("PATH_INFO", "")[:_MAX_PATH_LENGTH], "/@", "latin-1", "replace")

        if path.endswith("/_reload-hash"):  # Dash's dev tools ask for it every few seconds.
            return application(environ, start_response)

        def start(status: str, *rest: Any) -> Any:
            milliseconds = 1000 * (time.monotonic() - began)
            _log.info(
                "%.20s %s %s %.0f ms", environ["REQUEST_METHOD"], path, status[:3], milliseconds
            )
            return start_response(status, *rest)

        return application(environ, start)

    return middleware
