"""Locks that all workers of a server share. They are files, so a dead worker holds none."""

import hashlib
import os
import tempfile
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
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

    def slot(
        self, is_long: bool, deadline: float, while_waiting: Callable[[], None]
    ) -> BaseFileLock:
        """Take a slot; the caller releases it.

        Every other slot is meant for long jobs and the rest for short ones, so that neither kind
        waits for all of the other. While one kind has nobody waiting, the other may use its slots.
        A single slot is meant for short jobs.
        """
        ours, theirs = ("long", "short") if is_long else ("short", "long")
        slots = [f"slot-{index}" for index in range(self._slots)]

        def free_slot() -> BaseFileLock | None:
            if own := self._free(slots[is_long::2]):
                return own
            if nobody_waits := self._free([f"waiting-{theirs}"]):
                nobody_waits.release()
                return self._free(slots)
            return None

        waiting = _polled(lambda: self._free([f"waiting-{ours}"]), deadline, while_waiting)
        try:
            return _polled(free_slot, deadline, while_waiting)
        finally:
            waiting.release()

    def problem(self, key: str, deadline: float, while_waiting: Callable[[], None]) -> BaseFileLock:
        """Take the right to solve `key`; the caller releases it."""
        name = f"problem-{zlib.crc32(key.encode()) % _PROBLEM_LOCKS}"
        return _polled(lambda: self._free([name]), deadline, while_waiting)

    def _free(self, names: list[str]) -> BaseFileLock | None:
        """Take the first of these locks that is free."""
        for name in names:
            lock = FileLock(self._folder / name)
            with suppress(Timeout):
                lock.acquire(blocking=False)
                return lock
        return None


def _polled(
    attempt: Callable[[], BaseFileLock | None], deadline: float, while_waiting: Callable[[], None]
) -> BaseFileLock:
    while (lock := attempt()) is None:
        if time.monotonic() > deadline:
            raise BusyError(1)
        while_waiting()
        time.sleep(_POLL_SECONDS)
    return lock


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
