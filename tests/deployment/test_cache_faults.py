"""With a broken cache the answers stay right, health tells, and the server recovers unaided."""

import errno
import signal
import subprocess
from pathlib import Path

import pytest

from tests.support.client import (
    assert_recovers,
    assert_solves,
    assert_uncached,
    delays,
    http,
    server,
    solves,
)
from tests.support.cluster import redis
from tools.serving import free_port


def test_redis_down_at_start_then_hanging_then_down_and_each_time_back():
    port, taus = free_port(), delays()
    with server(workers=1, redis_url=f"redis://127.0.0.1:{port}/0") as started:
        assert_uncached(started, tau := next(taus))
        with redis(port) as store:
            assert_recovers(started, tau)
            store.process.send_signal(signal.SIGSTOP)
            try:
                assert_uncached(started, next(taus))
            finally:
                store.process.send_signal(signal.SIGCONT)
            # Late replies to the requests that timed out must not pass for answers to new ones.
            assert_recovers(started, next(taus))
        assert_uncached(started, tau)
        with redis(port):
            assert_recovers(started, tau)


@pytest.fixture(scope="module")
def small_disk(tmp_path_factory):
    """A server whose cache is a small file system that it alone sees; this needs no privilege."""
    folder = tmp_path_factory.mktemp("disk")
    mount = 'mount -t tmpfs -o ro,size=256k cache "$0" && exec "$@"'
    private = ["unshare", "--map-root-user", "--mount", "sh", "-c", mount, str(folder)]
    with server(*private, workers=1, cache_dir=folder) as started:
        yield started, folder, delays()


def remount(started, folder, mode):
    enter = ["nsenter", f"--target={started.process.pid}", "--user", "--mount"]
    change = ["mount", "--options-source=disable", "-o", f"remount,{mode}", folder]
    subprocess.run([*enter, "--preserve-credentials", *change], check=True)


def test_a_read_only_cache_folder_at_start_and_later(small_disk):
    started, folder, taus = small_disk
    assert_uncached(started, kept := next(taus))
    remount(started, folder, "rw")
    assert_recovers(started, kept)

    remount(started, folder, "ro")
    assert_uncached(started, tau := next(taus))
    searches = len(solves(started))
    assert_solves(started.url, kept)
    assert len(solves(started)) == searches, "what was stored can still be read"
    remount(started, folder, "rw")
    assert_recovers(started, tau)


def test_a_full_cache_folder(small_disk):
    started, folder, taus = small_disk
    remount(started, folder, "rw")
    assert_recovers(started, next(taus))
    inside = Path(f"/proc/{started.process.pid}/root{folder}")
    stored = set((inside / "optima").iterdir())
    with pytest.raises(OSError, match=rf"\[Errno {errno.ENOSPC}\]"):
        (inside / "filler").write_bytes(bytes(1_000_000))
    assert_uncached(started, tau := next(taus))
    assert "No space left on device" in started.log.read_text()
    assert set((inside / "optima").iterdir()) == stored, "failed writes leave nothing behind"
    (inside / "filler").unlink()
    assert_recovers(started, tau)


def test_a_full_temporary_folder_is_named_in_the_answer_the_log_and_the_health_check(tmp_path):
    mount = 'mount -t tmpfs -o size=256k uploads "$0" && TMPDIR="$0" exec "$@"'
    private = ["unshare", "--map-root-user", "--mount", "sh", "-c", mount, str(tmp_path)]
    with server(*private, workers=1) as started:
        refusal = http("POST", f"{started.url}api/v1/fit", files={"file": bytes(2_000_000)})
        assert (refusal.status_code, refusal.headers.get("Retry-After")) == (503, None)
        assert "temporary folder is full" in refusal.json()["error"]
        assert "No space left" in started.log.read_text()
        state = http("GET", f"{started.url}healthz").json()
        assert (state["status"], state["temporary_folder"]) == ("degraded", "unavailable")
