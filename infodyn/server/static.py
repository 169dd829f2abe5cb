"""The page and its scripts, compressed once and served from memory, ahead of Flask."""

import gzip
import hashlib
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.http import parse_accept_header

from infodyn.dashboard.delivery.served import ServedPage

# A script's address changes with its content. The document that names it is checked at each visit.
_FOR_A_YEAR, _UNTIL_CHANGED = "private, max-age=31536000, immutable", "private, no-cache"

Headers = list[tuple[str, str]]


class File(NamedTuple):
    """One answer in both its encodings; `caching` is all that a 304 repeats."""

    plain: bytes
    packed: bytes
    tag: str
    caching: Headers
    headers: Headers


def page_files(page: ServedPage, page_headers: Mapping[str, str]) -> dict[str, File]:
    """Return everything that a visit needs, by path."""
    # The policy is repeated with a 304 too, or a browser would keep that of an earlier start.
    index = _file(page.html, "text/html", {"Cache-Control": _UNTIL_CHANGED, **page_headers})
    return {"/": index} | {
        f"/{path}": _file(script, "text/javascript", {"Cache-Control": _FOR_A_YEAR})
        for path, script in page.scripts.items()
    }


def with_files(application: WSGIApplication, files: Mapping[str, File]) -> WSGIApplication:
    """Answer requests for `files`, and pass the others on."""

    def serving(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        file, method = files.get(environ["PATH_INFO"]), environ["REQUEST_METHOD"]
        if file is None or method not in ("GET", "HEAD"):
            return application(environ, start_response)
        if file.tag in environ.get("HTTP_IF_NONE_MATCH", ""):
            start_response("304 Not Modified", list(file.caching))
            return []
        body, encoding = file.plain, []
        if takes_gzip(environ.get("HTTP_ACCEPT_ENCODING", "")):
            body, encoding = file.packed, [("Content-Encoding", "gzip")]
        start_response("200 OK", [*file.headers, *encoding, ("Content-Length", str(len(body)))])
        return [body] if method == "GET" else []

    return serving


@lru_cache(maxsize=32)
def takes_gzip(header: str) -> bool:
    """Tell whether an Accept-Encoding header allows gzip."""
    return parse_accept_header(header)["gzip"] > 0


def _file(text: str, media_type: str, caching_headers: Mapping[str, str]) -> File:
    """The type is given, and not asked of the system: Windows may call a script plain text."""
    body = text.encode()
    tag = f'"{hashlib.sha256(body).hexdigest()[:16]}"'
    caching = [("ETag", f"W/{tag}"), ("Vary", "Accept-Encoding"), *caching_headers.items()]
    kind = [("Content-Type", f"{media_type}; charset=utf-8"), ("X-Content-Type-Options", "nosniff")]
    return File(body, gzip.compress(body, 6, mtime=0), tag, caching, caching + kind)
