"""`app.cache`: Flask-Caching for callbacks, shared by the workers of one machine."""

import hashlib
import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from flask import Flask
from flask_caching import Cache
from flask_caching.backends.base import BaseCache
from plotly.io.json import to_json_plotly

from infodyn.server.settings import Settings
from infodyn.server.solving.cache import ResultCache

# A map of Landscape takes 130 kB.
MAX_ENTRIES = 500


def create_callback_cache(server: Flask, settings: Settings) -> Cache:
    """Return the cache. It is never in Redis, where large figures would push the optima out."""
    on_disk = replace(settings, redis_url="", cache_max_results=MAX_ENTRIES)
    config = {
        "CACHE_TYPE": f"{__name__}.{CallbackCache.__name__}",
        "CACHE_OPTIONS": {"results": ResultCache(server, on_disk, "callbacks")},
    }
    return Cache(server, with_jinja2_ext=False, config=config)


class CallbackCache(BaseCache):
    """Holds what a callback could return, as JSON. A figure comes back as a dict."""

    def __init__(self, results: ResultCache, **options: Any) -> None:
        super().__init__(**options)
        self._results, self._prefix = results, _source_digest()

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
        """This cache cannot list its keys; `delete_memoized` works."""
        return False


def _source_digest() -> str:
    """Return a digest that changes with infodyn's code, so that no upgrade shows old figures."""
    files = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:16]
