"""The page and all that it loads, rendered and compressed once, and served from memory.

Dash builds its index and layout anew at each request, so middleware that serves files from disk,
or compresses answers, would still leave that work to every visit.
"""

import gzip
import hashlib
import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from pathlib import PurePosixPath
from typing import Any, NamedTuple
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask
from werkzeug.http import parse_accept_header
from werkzeug.utils import get_content_type

from infodyn.dashboard.app import assets_folder

_LIBRARIES = "/_dash-component-suites/"
# The name of a library holds its version. Everything else is checked at each visit.
_FOR_A_YEAR, _UNTIL_CHANGED = "private, max-age=31536000, immutable", "private, no-cache"
# Flask and Dash ask the system for a file's type. Windows' registry may call a script plain text,
# which browsers then refuse to run.
_MEDIA_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".ico": "image/x-icon",
    ".js": "text/javascript",
    ".json": "application/json",
    ".map": "application/json",
    ".mjs": "text/javascript",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".txt": "text/plain",
    ".woff2": "font/woff2",
}

Headers = list[tuple[str, str]]


class File(NamedTuple):
    """One answer in both its encodings; `caching` is all that a 304 repeats."""

    plain: bytes
    packed: bytes
    tag: str
    caching: Headers
    headers: Headers


def render_files(server: Flask, prefix: str, page_headers: Mapping[str, str]) -> dict[str, File]:
    """Ask the Dash application for everything that a visit needs, by path."""
    client, assets = server.test_client(), assets_folder()
    index = client.get("/").text
    paths = [
        *("/", "/_dash-layout", "/_dash-dependencies"),
        *re.findall(f'"{re.escape(prefix[:-1])}({_LIBRARIES}[^"]+)"', index),
        *(f"/assets/{f.relative_to(assets).as_posix()}" for f in assets.rglob("*") if f.is_file()),
    ]
    files = {}
    for path in paths:
        with client.get(path) as answer:
            if answer.status_code != 200:
                raise RuntimeError(f"The page needs {path}, which gave {answer.status}.")
            body, kind = answer.get_data(), _file_type(path) or answer.content_type
        tag = f'"{hashlib.sha256(body).hexdigest()[:16]}"'
        lifetime = _FOR_A_YEAR if path.startswith(_LIBRARIES) else _UNTIL_CHANGED
        caching = [("ETag", f"W/{tag}"), ("Cache-Control", lifetime), ("Vary", "Accept-Encoding")]
        if path == "/":
            # Repeated with a 304 too, or a browser would keep the policy of an earlier start.
            caching += page_headers.items()
        headers = [*caching, ("Content-Type", kind), ("X-Content-Type-Options", "nosniff")]
        files[path] = File(body, gzip.compress(body, 6, mtime=0), tag, caching, headers)
    return files


def with_files(application: WSGIApplication, files: Mapping[str, File]) -> WSGIApplication:
    """Answer requests for `files`, and pass the others on."""

    def serving(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        file, method = files.get(environ["PATH_INFO"]), environ["REQUEST_METHOD"]
        if file is None or method not in ("GET", "HEAD"):
            return application(environ, _with_file_type(start_response, environ["PATH_INFO"]))
        if file.tag in environ.get("HTTP_IF_NONE_MATCH", ""):
            start_response("304 Not Modified", list(file.caching))
            return []
        body, encoding = file.plain, []
        if _takes_gzip(environ.get("HTTP_ACCEPT_ENCODING", "")):
            body, encoding = file.packed, [("Content-Encoding", "gzip")]
        start_response("200 OK", [*file.headers, *encoding, ("Content-Length", str(len(body)))])
        return [body] if method == "GET" else []

    return serving


def _file_type(path: str) -> str | None:
    """Return the Content-Type of an asset or a library, and None for any other path."""
    if not path.startswith(("/assets/", _LIBRARIES)):
        return None
    media_type = _MEDIA_TYPES.get(PurePosixPath(path).suffix, "application/octet-stream")
    return get_content_type(media_type, "utf-8")


def _with_file_type(start_response: StartResponse, path: str) -> StartResponse:
    """Set the type of a file that is not in memory, such as one that Dash loads on demand."""
    if (kind := _file_type(path)) is None:
        return start_response

    def start(status: str, headers: Headers, *rest: Any) -> Any:
        if status.startswith("2"):
            headers = [(name, kind if name == "Content-Type" else text) for name, text in headers]
        return start_response(status, headers, *rest)

    return start


@lru_cache(maxsize=32)
def _takes_gzip(header: str) -> bool:
    return parse_accept_header(header)["gzip"] > 0
