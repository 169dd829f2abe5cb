"""Admission control of Dash callbacks: body limits, a version check, a bounded queue, and a limit
on CPU time. Callbacks run in a worker's own threads, so these keep threads free for the page.
"""

import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from dash.exceptions import PreventUpdate
from flask import abort, request

from infodyn.circuit.checkpoints import Observer, observed_by
from infodyn.circuit.errors import InfodynError, InputError
from infodyn.dashboard.app import Dashboard
from infodyn.server.clients import Client, current_client
from infodyn.server.errors import MAX_BODY_BYTES, BusyError, ClientDisconnectedError

# Room for a `dcc.Upload`, or for a figure as `State`.
MAX_EXTENSION_BODY_BYTES = 16_000_000
# The Data view's callbacks get the results of an upload, with their figures.
MAX_RESULT_BYTES = 2_000_000

# The threads of one worker that callbacks may hold, running or waiting.
MAX_CALLBACK_THREADS = 16
# Python computes in one thread at a time, so callbacks take turns. A turn is short: one that lasts
# longer, or waits for something else, lets the next start beside it.
_TURN_SECONDS, _MAX_RUNNING = 0.5, 8
_MAX_WAIT_SECONDS, _POLL_SECONDS = 10, 0.1

_ROUTE = "/_dash-update-component"
_OUTDATED = "The server has been updated since this page was opened. Reload the page."


class CallbackQueue:
    """A bounded first-in, first-out queue of one worker's callbacks."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._waiting: deque[Client] = deque()
        self._started: dict[Client, float] = {}

    @contextmanager
    def turn(self, client: Client) -> Iterator[None]:
        """Wait for a turn. Raise if the queue is full, the wait is long, or the client leaves."""
        with self._changed:
            if len(self._waiting) + len(self._started) >= MAX_CALLBACK_THREADS:
                raise BusyError
            self._waiting.append(client)
            try:
                self._wait(client)
            finally:
                self._waiting.remove(client)
                self._changed.notify_all()
            self._started[client] = time.monotonic()
        try:
            yield
        finally:
            with self._changed:
                del self._started[client]
                self._changed.notify_all()

    def _wait(self, client: Client) -> None:
        deadline = time.monotonic() + _MAX_WAIT_SECONDS
        while not client.is_disconnected():
            now = time.monotonic()
            is_taken = any(now - start < _TURN_SECONDS for start in self._started.values())
            if self._waiting[0] is client and not is_taken and len(self._started) < _MAX_RUNNING:
                return
            if now > deadline:
                raise BusyError
            self._changed.wait(_POLL_SECONDS)
        raise ClientDisconnectedError


def guard_callbacks(dashboard: Dashboard, cpu_seconds: float) -> None:
    """Put the checks and the queue before Dash's route for callbacks."""
    server, queue = dashboard.server, CallbackQueue()
    dispatch = server.ensure_sync(server.view_functions[_ROUTE])

    @server.before_request  # type: ignore[untyped-decorator]
    def check() -> None:
        if request.endpoint == _ROUTE:
            _check_request(dashboard)

    @wraps(dispatch)
    def in_turn(*arguments: Any, **keywords: Any) -> Any:
        if _is_of_data_view():  # Its work is done in jobs.
            return dispatch(*arguments, **keywords)
        request.get_data()
        client = current_client()
        with queue.turn(client), observed_by(_work_limit(client, cpu_seconds)):
            return dispatch(*arguments, **keywords)

    server.view_functions[_ROUTE] = in_turn


def _work_limit(client: Client, cpu_seconds: float) -> Observer:
    """Return an observer that ends a callback at the library's next checkpoint."""
    deadline, next_poll = time.thread_time() + cpu_seconds, time.monotonic() + _POLL_SECONDS

    def observe(_stage: str, _done: float) -> None:
        nonlocal next_poll
        if time.monotonic() < next_poll:
            return
        next_poll = time.monotonic() + _POLL_SECONDS
        if client.is_disconnected():
            raise PreventUpdate
        if time.thread_time() > deadline:
            raise InfodynError(
                f"It needs over {cpu_seconds:g} s, which this server does not allow."
            )

    return observe


def _check_request(dashboard: Dashboard) -> None:
    """Keep bodies small unless the program has callbacks of its own, and refuse malformed ones."""
    functions = (entry.get("callback") for entry in dashboard.callback_map.values())
    is_extended = any(one and not one.__module__.startswith("infodyn.") for one in functions)
    is_raised = request.max_content_length != MAX_BODY_BYTES + 1
    if not is_raised:
        most = MAX_EXTENSION_BODY_BYTES if is_extended else MAX_RESULT_BYTES
        request.max_content_length = most + 1
    limit = request.max_content_length
    if limit is not None and len(request.get_data()) >= limit:
        abort(413)
    is_large = not (is_extended or is_raised) and len(request.get_data()) > MAX_BODY_BYTES
    if is_large and not _is_of_data_view():
        request.max_content_length = MAX_BODY_BYTES + 1  # The error names it.
        abort(413)
    body = _body()
    entry = dashboard.callback_map.get(str(body.get("output")))
    if "build" in body and not _is_current(body, entry, dashboard.page_data["build"]):
        abort(409, _OUTDATED)
    # A program can ask Dash to compress the bodies of a callback, or to stream its answers.
    if is_extended and (request.content_encoding or dashboard.shared_storage_enabled):
        return
    if request.content_encoding or entry is None:
        raise InputError("body", "This server has no such callback. Reload the page.")


def _is_current(body: dict[str, Any], entry: dict[str, Any] | None, build: str) -> bool:
    """Return whether a page has this version of infodyn, and this signature of the callback."""
    if body["build"] != build or entry is None:
        return False
    sent = (body.get(part, []) for part in ("inputs", "state"))
    counts = [len(part) if isinstance(part, list) else -1 for part in sent]
    return counts == [len(entry["inputs"]), len(entry["state"])]


def _is_of_data_view() -> bool:
    return str(_body().get("output")).lstrip(".").startswith("data-")


def _body() -> dict[str, Any]:
    try:
        body = request.get_json(silent=True)
    except RecursionError:
        return {}
    return body if isinstance(body, dict) else {}
