"""Flask-Caching's file cache, made safe to leave running."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from cachelib.serializers import JSONSerializer
from flask import Flask
from flask_caching.backends.filesystemcache import FileSystemCache

_OWN_FILE = re.compile(r"[0-9a-f]{64}|tmp\w+\.__wz_cache")


class DiskCache(FileSystemCache):
    """Keeps the newest `limit` results.

    The base class counts its files in a pickle that workers race to write, and prunes files that
    are not its own. So its counting is off, and the folder itself is the count.
    """

    serializer = JSONSerializer()  # type: ignore[assignment]

    def __init__(self, folder: str, limit: int) -> None:
        super().__init__(folder, threshold=0, default_timeout=0)
        self._limit, self._writes = limit, 0

    @classmethod
    def factory(
        cls, app: Flask, config: dict[str, Any], args: list[Any], kwargs: dict[str, Any]
    ) -> "DiskCache":
        return cls(config["CACHE_DIR"], config["CACHE_THRESHOLD"])

    def set(self, key: str, value: Any, timeout: Any = None, mgmt_element: bool = False) -> bool:
        Path(self._path).mkdir(parents=True, exist_ok=True)  # Someone may have cleared it away.
        stored = bool(super().set(key, value, timeout, mgmt_element))
        if not stored:
            # On a full disk each attempt leaves an empty file, which would push a result out.
            for unfinished in Path(self._path).glob("tmp*.__wz_cache"):
                with suppress(OSError):
                    unfinished.unlink()
        # Listing a large folder takes a while, so it may overshoot by a hundredth in between.
        if not stored or self._writes % (self._limit // 100 or 1) == 0:
            self._drop_oldest()
        self._writes += 1
        return stored

    def _drop_oldest(self) -> None:
        ages = {}
        with os.scandir(self._path) as entries:
            for entry in entries:
                with suppress(OSError):
                    if _OWN_FILE.fullmatch(entry.name):
                        ages[entry.path] = entry.stat().st_mtime_ns
        for path in sorted(ages, key=ages.__getitem__)[: -self._limit]:
            with suppress(OSError):
                Path(path).unlink()

    def _run_safely(self, fn: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
        """The base class retries a forbidden file for ten seconds; a miss is cheaper."""
        return fn(*args, **kwargs)
