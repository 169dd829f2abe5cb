"""The page's Content-Security-Policy, which confines it to its own host."""

import base64
import hashlib
import re
from collections.abc import Mapping, Sequence
from html import unescape
from urllib.parse import quote, urlsplit

from flask import Flask, Response, request

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief

Policy = dict[str, list[str]]

_INLINE_SCRIPT = re.compile(
    r"<script(?![^>]*(?:\bsrc=|application/json))[^>]*>(.*?)</script>", re.DOTALL
)
_FOREIGN_SCRIPT = re.compile(r'<script[^>]* src="((?:https?:)?//[^"]+)"')
_FOREIGN_LINK = re.compile(r'<link[^>]* href="((?:https?:)?//[^"]+)"')


def page_policy(embed_origins: Sequence[str], allow: Mapping[str, Sequence[str]]) -> Policy:
    """Return the sources of each directive, with those that the program `allow`s besides."""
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


def send_with_pages(server: Flask, policy: Policy) -> None:
    """Send `policy` with the index. It allows the scripts and styles that the index names."""

    @server.after_request
    def with_policy(answer: Response) -> Response:
        if request.endpoint not in ("/", "/<path:path>") or answer.status_code != 200:
            return answer
        # Nothing that a visitor sends gets into the index, so all its scripts are the program's.
        index = answer.get_data(as_text=True)
        scripts = [*map(_hash, _INLINE_SCRIPT.findall(index)), *_files(_FOREIGN_SCRIPT, index)]
        sources = policy | {
            "script-src": [*policy["script-src"], *scripts],
            "style-src": [*policy["style-src"], *_files(_FOREIGN_LINK, index)],
        }
        rules = (" ".join([directive, *allowed]) for directive, allowed in sources.items())
        answer.headers["Content-Security-Policy"] = "; ".join(rules)
        answer.headers["Referrer-Policy"] = "same-origin"
        # Dash writes a new token for background callbacks into each index.
        answer.headers["Cache-Control"] = "private, no-cache"
        return answer


def _files(tags: re.Pattern[str], index: str) -> list[str]:
    """Return a source for each of these very files, and not for their hosts."""
    addresses = (urlsplit(unescape(address), "https") for address in tags.findall(index))
    return [quote(f"{one.scheme}://{one.netloc}{one.path}", safe=":/@%+") for one in addresses]


def _hash(script: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"
