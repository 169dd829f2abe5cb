"""One BLAS thread for the search, and for fits.

More only slow their small matrices down, and they round differently, so that the last digits of a
result would depend on the number of cores.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from threading import RLock
from typing import Any

from threadpoolctl import ThreadpoolController

# The limit belongs to the whole process, so searches in several threads take turns.
_turn = RLock()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limit BLAS to one thread inside the block."""
    with _turn, _controller().limit(limits=1, user_api="blas"):
        yield


@cache
def _controller() -> Any:
    import_module("scipy.optimize")  # It brings a BLAS of its own, which must be found too.
    return ThreadpoolController()
