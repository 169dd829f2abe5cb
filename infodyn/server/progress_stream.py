"""An answer that says how far its job is before it gives the result: a line of JSON at a time.

The last line has what would have been the `status`, the `retry_after` and the `answer`.
"""

import json
import threading
import zlib
from collections.abc import Callable, Iterator
from queue import SimpleQueue
from typing import Any

from flask import Response, jsonify, request

from infodyn.server.connection import present_client
from infodyn.server.guards import error_answer
from infodyn.server.solving.clients import Client

_TYPE = "application/x-ndjson"
_GZIP_WINDOW = 16 + zlib.MAX_WBITS

Line = dict[str, Any]


def answer_with_progress(work: Callable[[Client], Line]) -> Response:
    """Answer in lines if the request accepts them, and if there is progress to tell of."""
    client = present_client()
    if request.accept_mimetypes.best != _TYPE:
        return jsonify(work(client))
    lines, is_closed = SimpleQueue[Line](), threading.Event()
    listener = Client(lambda: is_closed.is_set() or client.has_left(), lines.put)
    threading.Thread(target=lambda: lines.put(_outcome(work, listener)), daemon=True).start()
    first = lines.get()
    if "status" in first:
        answer = jsonify(first["answer"])
        answer.status_code = first["status"]
        if first["retry_after"]:
            answer.retry_after = first["retry_after"]
        return answer

    def texts(line: Line) -> Iterator[bytes]:
        while True:
            yield json.dumps(line).encode() + b"\n"
            if "status" in line:
                return
            line = lines.get()

    # nginx would otherwise hold the lines back.
    body, headers = texts(first), {"X-Accel-Buffering": "no"}
    if request.accept_encodings["gzip"]:
        body, headers["Content-Encoding"] = _gzipped(body), "gzip"
    answer = Response(body, headers=headers, mimetype=_TYPE)
    answer.call_on_close(is_closed.set)
    return answer


def _outcome(work: Callable[[Client], Line], client: Client) -> Line:
    try:
        answer, status, headers = work(client), 200, dict[str, str]()
    except Exception as error:
        answer, status, headers = error_answer(error)
    return {"status": status, "retry_after": int(headers.get("Retry-After", 0)), "answer": answer}


def _gzipped(texts: Iterator[bytes]) -> Iterator[bytes]:
    """Flask-Compress would hold each text back until it had enough of them."""
    compressor = zlib.compressobj(wbits=_GZIP_WINDOW)
    for text in texts:
        yield compressor.compress(text) + compressor.flush(zlib.Z_SYNC_FLUSH)
    yield compressor.flush()
