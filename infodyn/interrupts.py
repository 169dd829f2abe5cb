"""Handling of Ctrl-C (SIGINT) where Python's default would print a traceback."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager


@contextmanager
def ctrl_c_deferred() -> Iterator[None]:
    """Raise KeyboardInterrupt after the block. NumPy, while it loads, calls one a bad install."""
    pressed = threading.Event()
    with _handled_by(lambda *_: pressed.set()):
        yield
    if pressed.is_set():
        raise KeyboardInterrupt


def ctrl_c_ignored() -> AbstractContextManager[None]:
    """Ignore SIGINT inside the block, and for good in processes that start there."""
    return _handled_by(signal.SIG_IGN)


@contextmanager
def _handled_by(handler: Callable[..., None] | signal.Handlers) -> Iterator[None]:
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
