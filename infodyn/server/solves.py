"""Optima on demand: from the shipped table, else from the cache, else from a search."""

import json

from cachelib.serializers import JSONSerializer
from flask import Flask
from flask_caching import Cache

from infodyn.optima.constraints import Constraints
from infodyn.optima.result import Optimum
from infodyn.optima.search import SOLVER_VERSION, solve, validate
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

    def optimum(self, model: object, tau: object, constraints: Constraints) -> Optimum:
        """Return the best circuit of `model` at `tau` under `constraints`."""
        name, delay = validate(model, tau, constraints)
        demands = constraints.to_dict()
        if not demands and (shipped := hull(name).at(delay)) is not None:
            return shipped
        key = json.dumps([SOLVER_VERSION, name, delay, demands], sort_keys=True)
        if (stored := self._cache.get(key)) is not None:
            return Optimum.from_dict(stored)
        found = solve(name, delay, constraints)
        self._cache.set(key, found.to_dict())
        return found
