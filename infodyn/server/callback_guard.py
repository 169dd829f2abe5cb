"""What the route of Dash's callbacks takes."""

from flask import abort, request

from infodyn.circuit.errors import InputError
from infodyn.dashboard.app import Dashboard
from infodyn.server.guards import MAX_BODY_BYTES

# Room for a `dcc.Upload`, or for a figure as `State`.
MAX_PROGRAM_BODY_BYTES = 16_000_000
# The Data view's callbacks get the results of an upload, with their figures.
MAX_RESULT_BYTES = 2_000_000

_ROUTE = "/_dash-update-component"


def guard_callbacks(dashboard: Dashboard) -> None:
    """Keep bodies small unless the program has callbacks of its own, and refuse malformed ones."""

    @dashboard.server.before_request  # type: ignore[untyped-decorator]
    def check() -> None:
        if request.endpoint != _ROUTE:
            return
        functions = (entry.get("callback") for entry in dashboard.callback_map.values())
        is_extended = any(one and not one.__module__.startswith("infodyn.") for one in functions)
        is_raised = request.max_content_length != MAX_BODY_BYTES + 1
        if not is_raised:
            most = MAX_PROGRAM_BODY_BYTES if is_extended else MAX_RESULT_BYTES
            request.max_content_length = most + 1
        limit = request.max_content_length
        if limit is not None and len(request.get_data()) >= limit:
            abort(413)
        is_large = not (is_extended or is_raised) and len(request.get_data()) > MAX_BODY_BYTES
        if is_large and not (_output_asked_for() or "").lstrip(".").startswith("data-"):
            request.max_content_length = MAX_BODY_BYTES + 1  # The refusal names it.
            abort(413)
        # A program can ask Dash to compress the bodies of a callback, or to stream its answers.
        if is_extended and (request.content_encoding or dashboard.shared_storage_enabled):
            return
        if request.content_encoding or _output_asked_for() not in dashboard.callback_map:
            raise InputError("body", "This server has no such callback. Reload the page.")


def _output_asked_for() -> str | None:
    try:
        body = request.get_json(silent=True)
    except RecursionError:
        return None
    return str(body.get("output")) if isinstance(body, dict) else None
