"""The error handler of Dash callbacks: a traceback for the log, a short message for the page."""

import logging

from dash import ctx, get_app, set_props

from infodyn.circuit.errors import InfodynError

ERROR_STORE = "infodyn-error"

_log = logging.getLogger(__name__)


def report_error(error: Exception) -> None:
    """Handle `error` as Dash's `on_error`. The callback's outputs stay as they are."""
    _log.error("A callback failed", exc_info=error)
    if get_app().server.debug:  # type: ignore[no-untyped-call]
        # The dev tools show it. The server would take the library's own error for a bad request.
        if isinstance(error, InfodynError):
            raise RuntimeError(str(error)) from error
        raise error
    output = ctx.outputs_list
    while isinstance(output, list) and output:
        output = output[0]
    # The library's own messages are written for users. Any other may tell too much.
    cause = str(error) if isinstance(error, InfodynError) else "The server’s log has the cause."
    set_props(ERROR_STORE, {"data": {"id": output["id"] if output else "", "cause": cause}})
