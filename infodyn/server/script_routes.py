"""The page's own scripts, compressed once; and Dash's, which Flask-Compress then remembers."""

import gzip
import re
from functools import lru_cache

import brotli
from flask import Blueprint, Flask, Response, abort, current_app, request

from infodyn.dashboard.app import Dashboard
from infodyn.dashboard.prerender import SCRIPTS_FOLDER, Script, plotly_script

# A script's address changes with its content.
_FOR_A_YEAR = "private, max-age=31536000, immutable"
# A higher quality saves a few percent more, and adds seconds to each start.
_BROTLI = {"quality": 5, "lgwin": 24}
_DASH_SCRIPTS = "/_dash-component-suites/"
_DASH_FINGERPRINT = re.compile(r"\.v[\w-]+m[0-9a-fA-F]+")


def create_script_routes(dashboard: Dashboard) -> Blueprint:
    """Return the route of `dashboard.page_scripts`."""
    routes = Blueprint("scripts", __name__)
    # Now, so that workers share the result and no visitor waits for it.
    _encodings(plotly_script())

    @routes.get(f"/{SCRIPTS_FOLDER}/<name>")
    def send(name: str) -> Response:
        scripts = {script.path: script for script in dashboard.page_scripts}
        script = scripts.get(f"{SCRIPTS_FOLDER}/{name}") or abort(404)
        encodings = _encodings(script)
        encoding = request.accept_encodings.best_match(encodings)
        headers = {"Cache-Control": _FOR_A_YEAR, "Vary": "Accept-Encoding"}
        if encoding is None:
            return Response(script.code, headers=headers, mimetype="text/javascript")
        headers["Content-Encoding"] = encoding
        return Response(encodings[encoding], headers=headers, mimetype="text/javascript")

    return routes


def configure_compression(server: Flask) -> None:
    """Set up Flask-Compress, before Dash installs it."""
    # The index is compressed at each visit. This level takes half the time of the default.
    server.config.setdefault("COMPRESS_LEVEL", 4)
    server.config.setdefault("COMPRESS_CACHE_BACKEND", _DashScriptCache)
    # Dash takes any fingerprint, so with it there would be no end to the keys.
    server.config.setdefault(
        "COMPRESS_CACHE_KEY", lambda asked: _DASH_FINGERPRINT.sub("", asked.path)
    )


class _DashScriptCache(dict[str, bytes]):
    """Flask-Compress offers every answer to its cache, but only these are the same each time."""

    def set(self, key: str, compressed: bytes) -> None:
        if request.path.startswith(_DASH_SCRIPTS) and not current_app.debug:
            self[key] = compressed


@lru_cache(maxsize=4)
def _encodings(script: Script) -> dict[str, bytes]:
    """Return the compressed forms, the smallest first."""
    return {
        "br": brotli.compress(script.code, **_BROTLI),
        "gzip": gzip.compress(script.code, 6, mtime=0),
    }
