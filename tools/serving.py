"""Run a server in a process of its own on loopback, for tests and benchmarks."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_START_SECONDS = 90


@dataclass(frozen=True)
class Running:
    """A server that accepts connections."""

    url: str
    process: "subprocess.Popen[bytes]"
    log: Path


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@contextmanager
def running(
    command: Sequence[str], port: int, env: Mapping[str, str] | None = None, cwd: Path = ROOT
) -> Iterator[Running]:
    """Start `command` with an empty cache, and wait until it listens on `port`."""
    inherited = {name: value for name, value in os.environ.items() if "INFODYN_" not in name}
    with tempfile.TemporaryDirectory() as scratch:
        log = Path(scratch, "log")
        environment = {**inherited, "INFODYN_CACHE_DIR": f"{scratch}/cache", **(env or {})}
        with log.open("wb") as out:
            process = subprocess.Popen(command, cwd=cwd, env=environment, stdout=out, stderr=out)
        try:
            _wait_for_port(port, process, log)
            yield Running(f"http://127.0.0.1:{port}/", process, log)
        finally:
            process.terminate()
            try:
                process.wait(40)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()


@contextmanager
def dashboard(env: Mapping[str, str] | None = None) -> Iterator[Running]:
    """Run `infodyn serve`."""
    port = free_port()
    command = [sys.executable, "-m", "infodyn", "serve", "--no-browser", "--port", str(port)]
    with running(command, port, env) as server:
        yield server


def _wait_for_port(port: int, process: "subprocess.Popen[bytes]", log: Path) -> None:
    deadline = time.monotonic() + _START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        with socket.socket() as client:
            if client.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    raise RuntimeError(f"The server did not start:\n{log.read_text(errors='replace')}")
