"""The job queue of one server worker, and the file locks that limit jobs across all workers."""

import hashlib
import os
import tempfile
import threading
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from infodyn.circuit.errors import InputError
from infodyn.server.errors import BusyError, ClientDisconnectedError
from infodyn.server.settings import Settings

URGENT = "urgent "
_POSITION_KEPT_SECONDS = 4
_MAX_POSITIONS = 1000
_POLL_SECONDS = 0.1

_LOCK_POLL_SECONDS = 0.01
# Problems share this many files; two on the same one merely take turns.
_PROBLEM_LOCKS = 1024


class JobQueue:
    """A FIFO queue with priority, in which at most `capacity` jobs wait on an open connection.

    A job that is rejected keeps its position for as long as it is retried. Otherwise a client
    that was just served would take each free position at once, and the rest would starve. Keys
    that begin with `URGENT` have priority.
    """

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._changed = threading.Condition()
        self._last_seen: dict[str, float] = {}  # In order of first arrival.
        self._waiting: set[str] = set()

    @contextmanager
    def wait_for_turn(
        self, key: str, deadline: float, while_waiting: Callable[[int], None] = lambda _: None
    ) -> Iterator[None]:
        """Wait until `key` is first, and stay first inside the block. One thread a key.

        `while_waiting` is called now and then with the position, from 1. It may raise.
        """
        with self._changed:
            self._admit(key)
        try:
            with self._changed:
                while self._first() != key:
                    if (seconds := deadline - time.monotonic()) <= 0:
                        raise BusyError(self._position(key))
                    while_waiting(self._position(key))
                    self._changed.wait(min(seconds, _POLL_SECONDS))
            yield
            self._leave(key)
        except ClientDisconnectedError:
            self._leave(key)
            raise
        finally:
            with self._changed:
                if key in self._waiting:
                    self._waiting.remove(key)
                    self._last_seen[key] = time.monotonic()
                self._changed.notify_all()

    def _admit(self, key: str) -> None:
        now = time.monotonic()
        self._last_seen = {
            other: seen
            for other, seen in self._last_seen.items()
            if other in self._waiting or now - seen < _POSITION_KEPT_SECONDS
        }
        if key not in self._last_seen and len(self._last_seen) >= _MAX_POSITIONS:
            raise BusyError
        self._last_seen[key] = now
        position = self._position(key)
        if self._waiting and not (
            position <= self._capacity and len(self._waiting) < self._capacity
        ):
            raise BusyError(position)
        self._waiting.add(key)

    def _leave(self, key: str) -> None:
        with self._changed:
            self._waiting.discard(key)
            del self._last_seen[key]

    def _position(self, key: str) -> int:
        return self._in_order().index(key) + 1

    def _first(self) -> str:
        return next(key for key in self._in_order() if key in self._waiting)

    def _in_order(self) -> list[str]:
        return sorted(self._last_seen, key=lambda key: not key.startswith(URGENT))


class Locks:
    """File locks, shared by all workers: the slots for jobs, and a lock for each problem."""

    def __init__(self, settings: Settings) -> None:
        self._folder, self._slots = _private_folder(settings), settings.max_solves

    def slot(
        self, is_long: bool, deadline: float, while_waiting: Callable[[], None]
    ) -> BaseFileLock:
        """Acquire a slot; the caller releases it.

        Every other slot is meant for long jobs and the rest for short ones, so that neither kind
        waits for all of the other. While one kind has nobody waiting, the other may use its slots.
        A single slot is meant for short jobs.
        """
        ours, theirs = ("long", "short") if is_long else ("short", "long")
        slots = [f"slot-{index}" for index in range(self._slots)]

        def free_slot() -> BaseFileLock | None:
            if own := self._try_acquire(slots[is_long::2]):
                return own
            if nobody_waits := self._try_acquire([f"waiting-{theirs}"]):
                nobody_waits.release()
                return self._try_acquire(slots)
            return None

        waiting = _poll_lock(
            lambda: self._try_acquire([f"waiting-{ours}"]), deadline, while_waiting
        )
        try:
            return _poll_lock(free_slot, deadline, while_waiting)
        finally:
            waiting.release()

    def problem(self, key: str, deadline: float, while_waiting: Callable[[], None]) -> BaseFileLock:
        """Acquire the lock of the problem `key`; the caller releases it."""
        name = f"problem-{zlib.crc32(key.encode()) % _PROBLEM_LOCKS}"
        return _poll_lock(lambda: self._try_acquire([name]), deadline, while_waiting)

    def _try_acquire(self, names: list[str]) -> BaseFileLock | None:
        """Take the first of these locks that is free."""
        for name in names:
            lock = FileLock(self._folder / name)
            with suppress(Timeout):
                lock.acquire(blocking=False)
                return lock
        return None


def _poll_lock(
    attempt: Callable[[], BaseFileLock | None], deadline: float, while_waiting: Callable[[], None]
) -> BaseFileLock:
    while (lock := attempt()) is None:
        if time.monotonic() > deadline:
            raise BusyError(1)
        while_waiting()
        time.sleep(_LOCK_POLL_SECONDS)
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
