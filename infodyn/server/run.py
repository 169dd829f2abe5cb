"""`infodyn serve`: bind the socket, print the addresses, and run gunicorn or waitress."""

import ipaddress
import math
import os
import platform
import re
import shutil
import socket
import subprocess
import sys
import threading
import webbrowser
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import psutil
from flask import Flask

from infodyn.circuit.errors import InputError
from infodyn.dashboard.prerender import BUNDLE, assets_folder
from infodyn.server.app import create_server
from infodyn.server.callbacks import MAX_CALLBACK_THREADS
from infodyn.server.jobs.service import max_blocked_threads, max_request_seconds
from infodyn.server.log import log_to_stdout
from infodyn.server.settings import Settings

# Beyond those that jobs and callbacks can occupy, so that pages and health checks always find one.
_SPARE_THREADS = 6

_WILDCARD_ADDRESSES = ("0.0.0.0", "::")

_CONTAINER_FILES = (Path("/.dockerenv"), Path("/run/.containerenv"))
_CONTAINER_VARIABLES = ("container", "KUBERNETES_SERVICE_HOST")
# Adapters that lead to this computer's own containers and virtual machines, or into a VPN.
_VIRTUAL_NAME = re.compile(
    r"(docker|podman|cni|flannel|lxcbr|lxdbr|incusbr|virbr|vboxnet|vmnet|vnic|u?tun|tap|wg)\d"
    r"|br-[0-9a-f]{12}|bridge1\d\d|veth(?!ernet)|zt"
    r"|vEthernet \((WSL|Default Switch|nat|Docker)"
    r"|.*(VirtualBox|VMware|VPN|Tailscale|ZeroTier|WireGuard|Bluetooth)",
    re.IGNORECASE,
)
# VirtualBox's and VMware's adapters on the host, which Windows may name just "Ethernet 2".
_VIRTUAL_MAC_PREFIXES = ("0a:00:27", "00:50:56:c0")
# What VirtualBox and QEMU give a guest that only its host can reach.
_NAT_GUEST_ADDRESS = "10.0.2.15"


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
        _announce(listener, settings, open_browser)
        script = None if server is None else Path(sys.argv[0])
        arguments = (listener, settings, script is not None)
        _run_with_reload(_build_and_run, arguments, [settings.lessons_dir, script])
    else:
        server = server or create_server(settings)
        _announce(listener, settings, open_browser)
        _run(server, listener, settings)


def thread_count(settings: Settings) -> int:
    """Return how many threads a worker needs."""
    return max_blocked_threads(settings) + MAX_CALLBACK_THREADS + _SPARE_THREADS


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
    if bound_host in _WILDCARD_ADDRESSES:
        print(network_directions(listener.family, bound_port, settings.url_prefix), flush=True)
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
        "graceful_timeout": math.ceil(max_request_seconds(settings)),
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


def _run_with_reload(
    server: Callable[..., None], arguments: tuple[object, ...], also_watch: Iterable[Path | None]
) -> None:
    """Run `server` in a child process, and restart it when a source file changes.

    The parent keeps the listening socket, so a request during a restart simply waits.
    """
    import watchfiles  # Only --reload needs it.

    paths = [Path(__file__).parents[1], assets_folder()]
    paths += [path for path in also_watch if path is not None and path.exists()]
    print(f"It restarts when a file changes in {', '.join(map(str, paths))}", flush=True)
    # The bundle changes only in answer to another change, which restarts the server anyway.
    sources = watchfiles.DefaultFilter(ignore_paths=[assets_folder() / BUNDLE])
    watchfiles.run_process(
        *paths, target=server, args=arguments, callback=_on_change, watch_filter=sources
    )


def _on_change(changes: set[tuple[Any, str]]) -> None:
    names = sorted({Path(path).name for _, path in changes})
    if any(name.endswith(".mjs") for name in names):
        _build_bundle()
    print(f"Restarting for {', '.join(names)}. Reload the page to see it.", flush=True)


def _build_bundle() -> None:
    # If the build fails, esbuild says why, and the last bundle stays.
    tools, npm = assets_folder().parent / "tools/node", shutil.which("npm")
    if npm and (tools / "node_modules/esbuild").is_dir():
        subprocess.run([npm, "run", "--silent", "build"], cwd=tools, check=False)
    else:
        print(
            "The page keeps its old script. To bundle changed modules, install Node.js and run "
            "“make scripts” in a clone.",
            flush=True,
        )


def local_url(host: str, port: int, prefix: str) -> str:
    """Return the page's URL on this computer, for a server that is bound to `host`."""
    return _format_url("localhost" if host in _WILDCARD_ADDRESSES else host, port, prefix)


def network_directions(family: int, port: int, prefix: str) -> str:
    """Return how others reach a server that listens on every address of `family`."""
    if _in_container():
        return (
            "This is a container, so the address for others is not known here. It is "
            f"http://HOST:PORT{prefix}, with the host computer's address and the port that it "
            "publishes (`docker ps` shows it)."
        )
    if "microsoft-standard" in platform.release():
        return (
            "This is WSL, so the address for others is not known here. Use the one that "
            f"`ipconfig` shows in Windows, once Windows forwards port {port} to WSL."
        )
    urls = [
        f"{_format_url(host, port, prefix)} ({name})" for name, host in _network_addresses(family)
    ]
    if not urls:
        return (
            "The address for others is not known: no adapter seems to be on a shared network. "
            "Find this computer's address in its network settings: "
            f"{_format_url('ADDRESS', port, prefix)}"
        )
    if len(urls) == 1:
        return f"Others on your network can open {urls[0]}"
    return "\n  ".join(["Others can open the address on the network that they share:", *urls])


def _format_url(host: str, port: int, prefix: str) -> str:
    return f"http://[{host}]:{port}{prefix}" if ":" in host else f"http://{host}:{port}{prefix}"


def _in_container() -> bool:
    has_file = any(file.exists() for file in _CONTAINER_FILES)
    return has_file or any(name in os.environ for name in _CONTAINER_VARIABLES)


def _network_addresses(family: int) -> list[tuple[str, str]]:
    """Return the adapter's name and the address, for each that another computer may reach."""
    try:
        adapters, states = psutil.net_if_addrs(), psutil.net_if_stats()
    except OSError:  # A sandbox may forbid the question.
        return []
    found = []
    for name, entries in adapters.items():
        macs = [e.address.lower().replace("-", ":") for e in entries if e.family == psutil.AF_LINK]
        is_virtual = _VIRTUAL_NAME.match(name) or any(
            mac.startswith(_VIRTUAL_MAC_PREFIXES) for mac in macs
        )
        if name in states and states[name].isup and not is_virtual:
            hosts = (entry.address for entry in entries if entry.family == family)
            found += [(name, host) for host in hosts if _is_reachable(host)]
    return found


def _is_reachable(host: str) -> bool:
    address = ipaddress.ip_address(host)
    return not (address.is_loopback or address.is_link_local or host == _NAT_GUEST_ADDRESS)
