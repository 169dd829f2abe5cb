"""Checkpoints, at which a long computation reports progress and can be cancelled safely."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# It gets a stage, which may be empty, and the share of it that is done. It stops by raising.
Observer = Callable[[str, float], None]

_observer: ContextVar[Observer | None] = ContextVar("observer", default=None)


def checkpoint(stage: str = "", done: float = 0.0) -> None:
    """Call the observer, if there is one."""
    if (observer := _observer.get()) is not None:
        observer(stage, done)


@contextmanager
def observed_by(observer: Observer) -> Iterator[None]:
    """Call `observer` at each checkpoint inside the block."""
    token = _observer.set(observer)
    try:
        yield
    finally:
        _observer.reset(token)
