"""The connection behind a request: whether it is still open, and how slow its body may be."""

import io
import selectors
import socket
import threading
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import Any
from wsgiref.types import InputStream, StartResponse, WSGIApplication, WSGIEnvironment

from flask import request
from werkzeug.exceptions import RequestTimeout

from infodyn.server.solving.clients import Client

# Each piece of a body must arrive in this time, so the slowest link that works has 4 kB a second.
_PIECE_BYTES, _PIECE_SECONDS = 60_000, 15


def present_client() -> Client:
    """Return the sender of the present request, whose body must have been read."""
    if (connection := _socket_of(request.environ)) is not None:
        return Client(partial(_is_closed, connection))
    return Client(request.environ.get("waitress.client_disconnected", lambda: False))


def with_body_deadline(application: WSGIApplication) -> WSGIApplication:
    """Refuse a body that stalls. gunicorn would wait for as long as its socket is open."""

    def timed(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if (connection := _socket_of(environ)) is not None:
            environ["wsgi.input"] = _TimedBody(environ["wsgi.input"], connection)
        return application(environ, start_response)

    return timed


def _socket_of(environ: WSGIEnvironment) -> socket.socket | None:
    """Waitress has none to give. It reads the whole body before the application is called."""
    return environ.get("gunicorn.socket") or environ.get("werkzeug.socket")


def _is_closed(connection: socket.socket) -> bool:
    try:
        with selectors.DefaultSelector() as selector:
            selector.register(connection, selectors.EVENT_READ)
            return bool(selector.select(0)) and not connection.recv(1, socket.MSG_PEEK)
    except ConnectionError:
        return True
    except (OSError, ValueError):  # It cannot be told, as under TLS.
        return False


class _TimedBody(io.RawIOBase):
    """A socket's own timeout would begin anew with each byte, so a timer ends the reading."""

    def __init__(self, body: InputStream, connection: socket.socket) -> None:
        self._body, self._connection, self._is_overdue = body, connection, False

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        timer, piece = threading.Timer(_PIECE_SECONDS, self._give_up), b""
        timer.start()
        try:
            piece = self._body.read(min(len(buffer), _PIECE_BYTES))
        except OSError:
            if not self._is_overdue:
                raise
        finally:
            timer.cancel()
        if self._is_overdue:
            raise RequestTimeout(f"The upload stalled for {_PIECE_SECONDS} s. Send it again.")
        buffer[: len(piece)] = piece
        return len(piece)

    def _give_up(self) -> None:
        self._is_overdue = True
        with suppress(OSError):
            self._connection.shutdown(socket.SHUT_RD)
