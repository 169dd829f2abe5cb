"""Optima on demand: from the shipped table, else from the cache, else from a search."""

from cachelib.serializers import JSONSerializer
from flask import Flask
from flask_caching import Cache

from infodyn.circuit.validation import as_number
from infodyn.optima.models import TAU_RANGE, get_model
from infodyn.optima.result import Optimum
from infodyn.optima.search import SOLVER_VERSION, optimize
from infodyn.optima.table import hull
from infodyn.server.settings import Settings

_MOST_RESULTS = 20_000


class Solves:
    """The cached solver of one server."""

    def __init__(self, server: Flask, settings: Settings) -> None:
        self._cache = Cache(
            server,
            config={
                "CACHE_TYPE": "FileSystemCache",
                "CACHE_DIR": str(settings.cache_dir / "optima"),
                "CACHE_DEFAULT_TIMEOUT": 0,
                "CACHE_THRESHOLD": _MOST_RESULTS,
                "CACHE_SERIALIZER": JSONSerializer(),
            },
        )

    def optimum(self, model: object, tau: object) -> Optimum:
        """Return the best circuit of `model` at `tau`."""
        name, delay = get_model(model).name, as_number("tau", tau, *TAU_RANGE)
        if (shipped := hull(name).at(delay)) is not None:
            return shipped
        key = f"{SOLVER_VERSION}/{name}/{delay!r}"
        if (stored := self._cache.get(key)) is not None:
            return Optimum.from_dict(stored)
        found = optimize(name, delay)
        self._cache.set(key, found.to_dict())
        return found
