"""Locks that all workers of a server share. They are files, so a dead worker holds none."""

import hashlib
import os
import tempfile
import time
import zlib
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from infodyn.circuit.errors import InputError
from infodyn.server.settings import Settings
from infodyn.server.solving.errors import BusyError

_POLL_SECONDS = 0.01
# Problems share this many files; two on the same one merely take turns.
_PROBLEM_LOCKS = 1024


class Locks:
    """The server's slots for searches, and a lock for each problem."""

    def __init__(self, settings: Settings) -> None:
        self._folder, self._slots = _private_folder(settings), settings.max_solves

    def slot(self, deadline: float) -> BaseFileLock:
        """Take any free slot; the caller releases it."""
        return self._take([f"slot-{index}" for index in range(self._slots)], deadline)

    def problem(self, key: str, deadline: float) -> BaseFileLock:
        """Take the right to solve `key`; the caller releases it."""
        return self._take([f"problem-{zlib.crc32(key.encode()) % _PROBLEM_LOCKS}"], deadline)

    def _take(self, names: list[str], deadline: float) -> BaseFileLock:
        locks = [FileLock(self._folder / name) for name in names]
        while time.monotonic() < deadline:
            for lock in locks:
                try:
                    lock.acquire(blocking=False)
                except Timeout:
                    continue
                return lock
            time.sleep(_POLL_SECONDS)
        raise BusyError


def _private_folder(settings: Settings) -> Path:
    """Return a folder that workers agree on unprompted, apart from the cache, which may fail."""
    user = getattr(os, "getuid", lambda: 0)()
    identity = repr((user, settings.port, str(settings.cache_dir))).encode()
    try:
        folder = Path(tempfile.gettempdir(), f"infodyn-{hashlib.sha256(identity).hexdigest()[:12]}")
        folder.mkdir(mode=0o700, exist_ok=True)
        if folder.lstat().st_uid != user:
            raise PermissionError(f"{folder} belongs to another user")
    except OSError as error:
        message = f"The server needs a temporary folder for its locks: {error}. Set TMPDIR."
        raise InputError("TMPDIR", message) from None
    return folder
