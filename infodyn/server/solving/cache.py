"""Results, as JSON on disk or in Redis. Any fault of the cache is a miss."""

import hashlib
import json
import logging
import time
from collections.abc import Callable
from typing import Any

from cachelib.serializers import JSONSerializer
from flask import Flask
from flask_caching import Cache
from redis import Redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from infodyn.server.settings import Settings
from infodyn.server.solving.disk_cache import DiskCache

_REDIS_TIMEOUT_SECONDS = 0.3
_REDIS_LIFETIME_SECONDS = 90 * 24 * 3600
# After a fault the cache is left alone for this long, so that a hang delays few requests.
_REST_SECONDS = 2
_log = logging.getLogger(__name__)


class ResultCache:
    """A store of JSON values that never raises, and never returns what it was not given."""

    def __init__(self, server: Flask, settings: Settings, folder: str = "optima") -> None:
        self.backend = "redis" if settings.redis_url else "disk"
        self._server, self._settings, self._folder = server, settings, folder
        self._store: Any = None
        self._resting_until = 0.0

    def get(self, key: str) -> Any:
        """Return the value under `key`, or None."""
        entry = self._attempt(lambda store: store.get(key))
        if isinstance(entry, dict) and entry.get("seal") == _seal(key, entry.get("value")):
            return entry["value"]
        return None

    def set(self, key: str, value: object, seconds: int | None = None) -> bool:
        """Store `value`, for ever or for so many `seconds`, and tell whether that worked."""
        entry = {"value": value, "seal": _seal(key, value)}
        return bool(self._attempt(lambda store: store.set(key, entry, seconds)))

    def state(self) -> str:
        """Return "ok" if a value can be written and read back, else "unavailable"."""
        return "ok" if self.set("health", True) and self.get("health") else "unavailable"

    def _attempt(self, use: Callable[[Any], Any]) -> Any:
        if time.monotonic() < self._resting_until:
            return None
        try:
            store = self._store = self._store or self._open()
            return use(store)
        except RecursionError:
            return None  # A foreign entry, not a fault of the store.
        except Exception as error:
            self._resting_until = time.monotonic() + _REST_SECONDS
            _log.warning("The %s cache is unavailable: %r", self.backend, error)
            return None

    def _open(self) -> Any:
        settings = self._settings
        config: dict[str, Any] = {
            "CACHE_TYPE": f"{DiskCache.__module__}.{DiskCache.__name__}",
            "CACHE_DIR": str(settings.cache_dir / self._folder),
            "CACHE_THRESHOLD": settings.cache_max_results,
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
        cache = Cache(self._server, with_jinja2_ext=False, config=config)
        return self._server.extensions["cache"].pop(cache)


def _seal(key: str, value: object) -> str:
    """A digest that a damaged entry, or one filed under another key, does not match."""
    return hashlib.sha256(json.dumps([key, value], sort_keys=True).encode()).hexdigest()
