"""What every request passes first: the URL prefix and the class password."""

import hashlib
import hmac
import json
import re
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.datastructures import Authorization
from werkzeug.utils import redirect
from werkzeug.wrappers import Response

HEALTH_PATH = "/healthz"
# What mail and chat leave on the end of an address that closed a sentence or a bracket.
_CLOSING_MARKS = r"""/?[.,;:!)\]>'"*]{1,4}"""


def under_prefix(application: WSGIApplication, prefix: str) -> WSGIApplication:
    """Serve a path with the prefix as without it, so a proxy may keep it or strip it."""

    def stripped(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO") or "/"
        if path + "/" == prefix or re.fullmatch(re.escape(prefix[:-1]) + _CLOSING_MARKS, path):
            query = environ.get("QUERY_STRING")
            return redirect(f"{prefix}?{query}" if query else prefix, 308)(environ, start_response)
        environ["PATH_INFO"] = path[len(prefix) - 1 :] if path.startswith(prefix) else path
        return application(environ, start_response)

    return stripped


def behind_password(application: WSGIApplication, password: str) -> WSGIApplication:
    """Ask for `password`, under any user name, on every route but health."""
    expected = _digest(password)

    def guarded(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        given = _digest(_password_of(environ))
        if hmac.compare_digest(given, expected) or environ["PATH_INFO"] == HEALTH_PATH:
            return application(environ, start_response)
        refusal = Response(
            json.dumps({"error": "Give the class password, with any user name."}),
            401,
            {"WWW-Authenticate": 'Basic realm="infodyn", charset="UTF-8"'},
            mimetype="application/json",
        )
        return refusal(environ, start_response)

    return guarded


def _password_of(environ: WSGIEnvironment) -> str:
    try:
        credentials = Authorization.from_header(environ.get("HTTP_AUTHORIZATION"))
    except ValueError:
        return ""
    return (credentials.password or "") if credentials and credentials.type == "basic" else ""


def _digest(text: str) -> bytes:
    """Digests have one length, so comparing them tells nothing of the password's."""
    return hashlib.sha256(text.encode(errors="surrogateescape")).digest()
