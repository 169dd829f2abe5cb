"""Caches of optima and of callback results, as JSON on disk or in Redis. Any fault is a miss."""

import hashlib
import inspect
import json
import logging
import marshal
import math
import os
import re
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from cachelib.serializers import JSONSerializer
from flask import Flask
from flask_caching import Cache
from flask_caching.backends.base import BaseCache
from flask_caching.backends.filesystemcache import FileSystemCache
from plotly.io.json import to_json_plotly
from redis import Redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from infodyn.dashboard.prerender import BUNDLE, assets_folder
from infodyn.server.settings import Settings

_CHECKSUM_KEY = "seal"  # Stored entries have it under this name.
_REDIS_TIMEOUT_SECONDS = 0.3
_REDIS_LIFETIME_SECONDS = 90 * 24 * 3600
# After a fault the cache is left alone for this long, so that a hang delays few requests.
_BACKOFF_SECONDS = 2
_log = logging.getLogger(__name__)

_OWN_FILE = re.compile(r"[0-9a-f]{64}|tmp\w+\.__wz_cache")

MAX_CALLBACK_ENTRIES, MAX_CALLBACK_BYTES = 500, 60_000_000


class ResultCache:
    """A cache of JSON values with checksums. It never raises: a fault is a miss."""

    def __init__(
        self, server: Flask, settings: Settings, folder: str = "optima", max_bytes: float = math.inf
    ) -> None:
        self._max_bytes = max_bytes
        self.backend = "redis" if settings.redis_url else "disk"
        self._server, self._settings, self._folder = server, settings, folder
        self._store: Any = None
        self._backoff_until = 0.0

    def get(self, key: str) -> Any:
        """Return the value under `key`, or None."""
        entry = self._attempt(lambda store: store.get(key))
        if isinstance(entry, dict) and entry.get(_CHECKSUM_KEY) == _checksum(
            key, entry.get("value")
        ):
            return entry["value"]
        return None

    def set(self, key: str, value: object, seconds: int | None = None) -> bool:
        """Store `value`, for ever or for this many `seconds`, and tell whether that worked."""
        entry = {"value": value, _CHECKSUM_KEY: _checksum(key, value)}
        return bool(self._attempt(lambda store: store.set(key, entry, seconds)))

    def state(self) -> str:
        """Return "ok" if a value can be written and read back, else "unavailable"."""
        return "ok" if self.set("health", True) and self.get("health") else "unavailable"

    def _attempt(self, use: Callable[[Any], Any]) -> Any:
        if time.monotonic() < self._backoff_until:
            return None
        try:
            store = self._store = self._store or self._open()
            return use(store)
        except RecursionError:
            return None  # A foreign entry, not a fault of the store.
        except Exception as error:
            self._backoff_until = time.monotonic() + _BACKOFF_SECONDS
            _log.warning("The %s cache is unavailable: %r", self.backend, error)
            return None

    def _open(self) -> Any:
        settings = self._settings
        config: dict[str, Any] = {
            "CACHE_TYPE": f"{DiskCache.__module__}.{DiskCache.__name__}",
            "CACHE_DIR": str(settings.cache_dir / self._folder),
            "CACHE_THRESHOLD": settings.cache_max_results,
            "CACHE_MAX_BYTES": self._max_bytes,
        }
        if settings.redis_url:
            config = {
                "CACHE_TYPE": "RedisCache",
                "CACHE_KEY_PREFIX": "infodyn:",
                "CACHE_DEFAULT_TIMEOUT": _REDIS_LIFETIME_SECONDS,
                "CACHE_REDIS_HOST": Redis.from_url(
                    settings.redis_url,
                    socket_timeout=_REDIS_TIMEOUT_SECONDS,
                    socket_connect_timeout=_REDIS_TIMEOUT_SECONDS,
                    retry=Retry(NoBackoff(), 0),
                ),
            }
        config["CACHE_SERIALIZER"] = JSONSerializer()
        extension = Cache(self._server, with_jinja2_ext=False, config=config)
        return self._server.extensions["cache"].pop(extension)


def _checksum(key: str, value: object) -> str:
    """Return a checksum that a corrupt entry, or one under another key, does not match."""
    return hashlib.sha256(json.dumps([key, value], sort_keys=True).encode()).hexdigest()


class DiskCache(FileSystemCache):
    """A file cache that keeps the newest `limit` entries, up to `max_bytes`.

    The base class counts its files in a pickle that workers race to write, and prunes files that
    are not its own. So its counting is off, and the folder itself is the count.
    """

    serializer = JSONSerializer()  # type: ignore[assignment]

    def __init__(self, folder: str, limit: int, max_bytes: float = math.inf) -> None:
        super().__init__(folder, threshold=0, default_timeout=0)
        self._limit, self._max_bytes, self._writes = limit, max_bytes, 0

    @classmethod
    def factory(
        cls, app: Flask, config: dict[str, Any], args: list[Any], kwargs: dict[str, Any]
    ) -> "DiskCache":
        return cls(config["CACHE_DIR"], config["CACHE_THRESHOLD"], config["CACHE_MAX_BYTES"])

    def set(self, key: str, value: Any, timeout: Any = None, mgmt_element: bool = False) -> bool:
        Path(self._path).mkdir(parents=True, exist_ok=True)  # Someone may have cleared it away.
        stored = bool(super().set(key, value, timeout, mgmt_element))
        if not stored:
            # On a full disk each attempt leaves an empty file, which would push a result out.
            for unfinished in Path(self._path).glob("tmp*.__wz_cache"):
                with suppress(OSError):
                    unfinished.unlink()
        # Listing a large folder takes a while, so it may overshoot by a hundredth in between.
        is_due = self._max_bytes < math.inf or self._writes % (self._limit // 100 or 1) == 0
        if is_due or not stored:
            self._drop_oldest()
        self._writes += 1
        return stored

    def _drop_oldest(self) -> None:
        files = []
        with os.scandir(self._path) as entries:
            for entry in entries:
                with suppress(OSError):
                    if _OWN_FILE.fullmatch(entry.name):
                        files.append((entry.stat().st_mtime_ns, entry.stat().st_size, entry.path))
        total = 0
        for rank, (_, size, path) in enumerate(sorted(files, reverse=True)):
            if (total := total + size) > self._max_bytes or rank >= self._limit:
                with suppress(OSError):
                    Path(path).unlink()

    def _run_safely(self, fn: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
        # The base class retries a forbidden file for ten seconds; a miss is cheaper.
        return fn(*args, **kwargs)


def create_callback_cache(server: Flask, settings: Settings, program: str) -> Cache:
    """Return a program's cache. It is never in Redis, where figures would push the optima out."""
    on_disk = replace(settings, redis_url="", cache_max_results=MAX_CALLBACK_ENTRIES)
    config = {
        "CACHE_TYPE": f"{__name__}.{CallbackCache.__name__}",
        "CACHE_OPTIONS": {
            "results": ResultCache(server, on_disk, "callbacks", MAX_CALLBACK_BYTES),
            "prefix": f"{source_digest()}:{program}:",
        },
    }
    return _CodeAwareCache(server, with_jinja2_ext=False, config=config)


class _CodeAwareCache(Cache):
    """A cache whose memoized entries end with an edit of the function or of its file."""

    def memoize(
        self, timeout: Any = None, make_name: Any = None, *others: Any, **options: Any
    ) -> Any:
        memoize = super().memoize

        def decorate(function: Callable[..., Any]) -> Any:
            digest = _code_digest(function)

            def versioned_name(name: str) -> str:
                return f"{make_name(name) if make_name else name}:{digest}"

            return memoize(timeout, versioned_name, *others, **options)(function)

        return decorate


def _code_digest(function: Callable[..., Any]) -> str:
    # The library's own `source_check` reads the file at each call, so it takes an edit for the code
    # that is running. It also misses helpers and constants, and fails where there is no source.
    if (code := getattr(inspect.unwrap(function), "__code__", None)) is None:
        return ""
    try:
        source = Path(code.co_filename).read_bytes()
    except OSError:
        source = marshal.dumps(code)
    return hashlib.sha256(source + str(code.co_firstlineno).encode()).hexdigest()


class CallbackCache(BaseCache):
    """The backend of `app.cache`. It stores JSON, so a figure comes back as a dict."""

    def __init__(self, results: ResultCache, prefix: str, **options: Any) -> None:
        super().__init__(**options)
        self._results, self._prefix = results, prefix

    @classmethod
    def factory(
        cls, app: Flask, config: dict[str, Any], args: list[Any], kwargs: dict[str, Any]
    ) -> "CallbackCache":
        return cls(**kwargs)

    def get(self, key: str) -> Any:
        return json.loads(self._results.get(self._prefix + key) or "null")

    def set(self, key: str, value: Any, timeout: Any = None) -> bool:
        seconds = self._normalize_timeout(timeout)
        return self._results.set(self._prefix + key, to_json_plotly(value), seconds)

    def add(self, key: str, value: Any, timeout: Any = None) -> bool:
        return not self.has(key) and self.set(key, value, timeout)

    def has(self, key: str) -> bool:
        return self.get(key) is not None

    def delete(self, key: str) -> bool:
        return self.set(key, None)

    def clear(self) -> bool:
        """Do nothing, since this cache cannot list its keys. `delete_memoized` works."""
        return False


@cache
def source_digest() -> str:
    """Return a digest that changes with infodyn's code, so that no upgrade shows old figures."""
    files = [*sorted(Path(__file__).parents[1].rglob("*.py")), assets_folder() / BUNDLE]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:16]
