"""The clients that wait for a job: disconnect detection, and progress streamed as NDJSON."""

import json
import selectors
import socket
import threading
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from queue import SimpleQueue
from typing import Any
from wsgiref.types import WSGIEnvironment

from flask import Response, jsonify, request

from infodyn.server.errors import ClientDisconnectedError, error_response

# {"place": 3} in the queue, and then {"stage": "check", "done": 0.5}.
Progress = dict[str, Any]

_NDJSON = "application/x-ndjson"
_GZIP_WINDOW = 16 + zlib.MAX_WBITS

Message = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Client:
    """The sender of one request. By default it never disconnects, and ignores progress."""

    is_disconnected: Callable[[], bool] = lambda: False
    report_progress: Callable[[Progress], None] = lambda _: None


@dataclass
class Clients:
    """The clients that wait for the same job."""

    members: list[Client] = field(default_factory=list)
    _last_progress: Progress | None = None

    def are_disconnected(self) -> bool:
        """Return whether all clients have disconnected."""
        return all(client.is_disconnected() for client in list(self.members))

    def raise_if_disconnected(self) -> None:
        """Raise if all clients have disconnected."""
        if self.are_disconnected():
            raise ClientDisconnectedError

    def report_progress(self, progress: Progress) -> None:
        """Send `progress` to all clients, unless it is unchanged."""
        if progress != self._last_progress:
            self._last_progress = progress
            for client in list(self.members):
                client.report_progress(progress)


def stream_progress(work: Callable[[Client], Message]) -> Response:
    """Run `work`, and stream its progress as NDJSON if the request accepts that.

    The last line has what would have been the `status`, the `retry_after` and the `answer`.
    """
    client = current_client()
    if request.accept_mimetypes.best != _NDJSON:
        return jsonify(work(client))
    lines, is_closed = SimpleQueue[Message](), threading.Event()
    listener = Client(lambda: is_closed.is_set() or client.is_disconnected(), lines.put)
    threading.Thread(target=lambda: lines.put(_final_message(work, listener)), daemon=True).start()
    first = lines.get()
    if "status" in first:
        answer = jsonify(first["answer"])
        answer.status_code = first["status"]
        if first["retry_after"]:
            answer.retry_after = first["retry_after"]
        return answer

    def texts(line: Message) -> Iterator[bytes]:
        while True:
            yield json.dumps(line).encode() + b"\n"
            if "status" in line:
                return
            line = lines.get()

    # nginx would otherwise hold the lines back.
    body, headers = texts(first), {"X-Accel-Buffering": "no"}
    if request.accept_encodings["gzip"]:
        body, headers["Content-Encoding"] = _gzip_stream(body), "gzip"
    answer = Response(body, headers=headers, mimetype=_NDJSON)
    answer.call_on_close(is_closed.set)
    return answer


def _final_message(work: Callable[[Client], Message], client: Client) -> Message:
    try:
        answer, status, headers = work(client), 200, dict[str, str]()
    except Exception as error:
        answer, status, headers = error_response(error)
    return {"status": status, "retry_after": int(headers.get("Retry-After", 0)), "answer": answer}


def _gzip_stream(texts: Iterator[bytes]) -> Iterator[bytes]:
    # Flask-Compress would hold each text back until it had enough of them.
    compressor = zlib.compressobj(wbits=_GZIP_WINDOW)
    for text in texts:
        yield compressor.compress(text) + compressor.flush(zlib.Z_SYNC_FLUSH)
    yield compressor.flush()


def current_client() -> Client:
    """Return the sender of the present request, whose body must have been read."""
    if (connection := request_socket(request.environ)) is not None:
        return Client(partial(_is_closed, connection))
    return Client(request.environ.get("waitress.client_disconnected", lambda: False))


def request_socket(environ: WSGIEnvironment) -> socket.socket | None:
    """Return the request's socket, or None under waitress, which buffers the whole body."""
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
