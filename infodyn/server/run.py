"""Starting the server: gunicorn, or waitress on Windows, where gunicorn does not run."""

import math
import os
import socket
import sys
import threading
import webbrowser
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from flask import Flask

from infodyn.circuit.errors import InputError
from infodyn.server.addresses import EVERY_ADDRESS, directions_for_others, local_url
from infodyn.server.log import log_to_stdout
from infodyn.server.settings import Settings
from infodyn.server.solving.service import longest_request_seconds, most_threads_held
from infodyn.server.wsgi import create_server

# Beyond those that searches can occupy, so that pages and health checks always find one.
_SPARE_THREADS = 6


def serve(
    host: str | None = None,
    port: int | None = None,
    workers: int | None = None,
    open_browser: bool = True,
    reload: bool = False,
    server: Flask | None = None,
) -> None:
    """Serve until interrupted. An argument that is None keeps its setting.

    `server` is that of the running script, which has it under that name. The default is the
    dashboard as it comes.
    """
    log_to_stdout()
    given: dict[str, Any] = {"host": host, "port": port, "workers": workers}
    overrides = {name: value for name, value in given.items() if value is not None}
    settings = replace(Settings.from_environment(), **overrides)
    listener = _listen(settings)
    if reload:
        from infodyn.server.reloading import run_until_interrupted

        _announce(listener, settings, open_browser)
        script = None if server is None else Path(sys.argv[0])
        arguments = (listener, settings, script is not None)
        run_until_interrupted(_build_and_run, arguments, [settings.lessons_dir, script])
    else:
        server = server or create_server(settings)
        _announce(listener, settings, open_browser)
        _run(server, listener, settings)


def thread_count(settings: Settings) -> int:
    """Return how many threads a worker needs."""
    return most_threads_held(settings) + _SPARE_THREADS


def _build_and_run(listener: socket.socket, settings: Settings, is_of_script: bool) -> None:
    # The next edit may interrupt this process while it is still starting.
    with suppress(KeyboardInterrupt):
        # A process that multiprocessing spawns has run the script again, up to its main block.
        server = sys.modules["__main__"].server if is_of_script else create_server(settings)
        _run(server, listener, settings)


def _announce(listener: socket.socket, settings: Settings, open_browser: bool) -> None:
    bound_host, bound_port = listener.getsockname()[:2]
    url = local_url(bound_host, bound_port, settings.url_prefix)
    print(f"infodyn is running at {url} (Ctrl-C stops it)", flush=True)
    if bound_host in EVERY_ADDRESS:
        print(directions_for_others(listener.family, bound_port, settings.url_prefix), flush=True)
    if open_browser:
        # A text-mode browser would block until it is closed.
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()


def _run(server: Flask, listener: socket.socket, settings: Settings) -> None:
    log_to_stdout("root")  # Where the cache library reports.
    if sys.platform == "win32":
        from infodyn.server.windows import run_waitress

        run_waitress(server, listener, thread_count(settings))
    else:
        _run_gunicorn(server, listener, settings)


def _listen(settings: Settings) -> socket.socket:
    """Bind here, so that a busy port is one clear error and early visitors simply wait."""
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        return socket.create_server((settings.host, settings.port), family=family, backlog=2048)
    except (OSError, OverflowError, TypeError) as error:
        cause = str(getattr(error, "strerror", None) or error).split(" (while")[0]
        raise InputError(
            "port",
            f"Cannot listen on host {settings.host!r}, port {settings.port}: {cause}. "
            "Choose another with --host or --port.",
        ) from None


def _run_gunicorn(server: Flask, listener: socket.socket, settings: Settings) -> None:
    from gunicorn.app.base import BaseApplication

    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": settings.workers,
        "worker_class": "gthread",
        "threads": thread_count(settings),
        # In a crowd, a browser may take longer than the default 2 s to ask for its next file.
        "keepalive": 15,
        "graceful_timeout": math.ceil(longest_request_seconds(settings)),
        "worker_tmp_dir": "/dev/shm" if os.access("/dev/shm", os.W_OK) else None,
        "on_starting": lambda _: log_to_stdout("gunicorn.error"),
        "loglevel": "warning",
        "control_socket_disable": True,
    }

    class Application(BaseApplication):
        def load_config(self) -> None:
            for name, value in options.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return server

    Application().run()
