"""The log: standard output, one line an event, whatever text a user has sent."""

import logging
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from typing import Any
from urllib.parse import quote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

_MAX_PATH_LENGTH = 200
_log = logging.getLogger(__name__)


class OneLine(logging.Formatter):
    """Escapes line breaks and control codes, so that no text can pose as an entry."""

    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s [%(process)d] %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        line = super().format(record)
        if line.isprintable():
            return line
        return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in line)


class _Stdout(logging.Handler):
    """Writes to whatever is standard output now, in one piece, so that workers' lines never mix."""

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError, ValueError):  # A closed log must not stop the server.
            sys.stdout.write(self.format(record) + "\n")
            sys.stdout.flush()


def log_to_stdout(name: str = "infodyn") -> None:
    """Make standard output the only place that the logger `name` writes to."""
    handler = _Stdout()
    handler.setFormatter(OneLine())
    logger = logging.getLogger(name)
    logger.handlers, logger.propagate = [handler], False
    logger.setLevel(logger.level or logging.INFO)


def with_request_log(application: WSGIApplication) -> WSGIApplication:
    """Log each request's method, path, status and time. Addresses and queries are left out."""

    def logged(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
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

    return logged
