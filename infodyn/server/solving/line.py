"""The line in which one worker's problems wait for their turn."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from infodyn.server.solving.errors import BusyError, ClientLeftError

URGENT = "urgent "
_PLACE_KEPT_SECONDS = 4
_MAX_POSITIONS = 1000
_POLL_SECONDS = 0.1


class Line:
    """First come, first served, with room for only so many to wait on an open connection.

    A problem that is turned away keeps its place for as long as it is asked for again. Otherwise
    whoever has just been served would take each free spot at once, and the rest would starve.
    Keys that begin with `URGENT` stand ahead of all others.
    """

    def __init__(self, room: int) -> None:
        self._room = room
        self._changed = threading.Condition()
        self._last_seen: dict[str, float] = {}  # In order of first arrival.
        self._waiting: set[str] = set()

    @contextmanager
    def front(
        self, key: str, deadline: float, while_waiting: Callable[[int], None] = lambda _: None
    ) -> Iterator[None]:
        """Wait until `key` is first, and stay first inside the block. One thread a key.

        `while_waiting` is called now and then with the place, from 1. It may raise.
        """
        with self._changed:
            self._admit(key)
        try:
            with self._changed:
                while self._first() != key:
                    if (seconds := deadline - time.monotonic()) <= 0:
                        raise BusyError(self._place(key))
                    while_waiting(self._place(key))
                    self._changed.wait(min(seconds, _POLL_SECONDS))
            yield
            self._leave(key)
        except ClientLeftError:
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
            if other in self._waiting or now - seen < _PLACE_KEPT_SECONDS
        }
        if key not in self._last_seen and len(self._last_seen) >= _MAX_POSITIONS:
            raise BusyError
        self._last_seen[key] = now
        place = self._place(key)
        if self._waiting and not (place <= self._room and len(self._waiting) < self._room):
            raise BusyError(place)
        self._waiting.add(key)

    def _leave(self, key: str) -> None:
        with self._changed:
            self._waiting.discard(key)
            del self._last_seen[key]

    def _place(self, key: str) -> int:
        return self._in_order().index(key) + 1

    def _first(self) -> str:
        return next(key for key in self._in_order() if key in self._waiting)

    def _in_order(self) -> list[str]:
        return sorted(self._last_seen, key=lambda key: not key.startswith(URGENT))
