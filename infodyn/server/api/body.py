"""The JSON body of a request, checked before any work is done."""

import json
from collections.abc import Collection
from typing import Any

from flask import abort, request

from infodyn.circuit.errors import InputError
from infodyn.circuit.validation import brief
from infodyn.server.guards import MAX_BODY_BYTES

# The deepest that a valid body of the API goes: an object, its bounds, and a pair.
_MAX_DEPTH = 3


def read_body(fields: Collection[str], deepest: int = _MAX_DEPTH) -> dict[str, Any]:
    """Return the object that was posted, whatever its content type, less its nulls."""
    data = request.get_data()
    if len(data) > MAX_BODY_BYTES:
        abort(413)
    try:
        body = json.loads(data)
    except RecursionError:
        raise InputError("body", "The body is nested too deeply.") from None
    except ValueError as error:
        raise InputError("body", f"The body is not valid JSON: {str(error)[:100]}.") from None
    if not isinstance(body, dict):
        raise InputError("body", "The body must be a JSON object.")
    for name, value in body.items():
        if name not in fields:
            raise InputError(name[:40], f"{brief(name)} is not a field; use {', '.join(fields)}.")
        _check_depth(name, value, deepest - 1)
    return {name: value for name, value in body.items() if value is not None}


def _check_depth(field: str, value: object, levels: int) -> None:
    if isinstance(value, dict | list):
        if levels == 0:
            raise InputError(field, f"{field} is nested too deeply.")
        for item in value.values() if isinstance(value, dict) else value:
            _check_depth(field, item, levels - 1)
