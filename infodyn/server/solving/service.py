"""Work on demand: drafts, fits, and optima from the shipped table, the cache or else one search."""

import hashlib
import json
import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager
from typing import Any

from infodyn.circuit.errors import InputError
from infodyn.optima.constraints import ConstraintError, Constraints
from infodyn.optima.hulls.table import shipped_optimum
from infodyn.optima.optimization import SOLVER_VERSION, Request, validate
from infodyn.server.settings import Settings
from infodyn.server.solving.cache import ResultCache
from infodyn.server.solving.errors import BusyError, UnavailableError
from infodyn.server.solving.line import URGENT, Line
from infodyn.server.solving.locks import Locks
from infodyn.server.solving.pool import GRACE_SECONDS, Pool
from infodyn.version import __version__

MOST_WAIT_SECONDS = 15
_MOST_FOLLOWERS = 16
_log = logging.getLogger(__name__)

Answer = dict[str, Any]


def most_threads_held(settings: Settings) -> int:
    """Return how many of a worker's threads searches can occupy."""
    return settings.max_solves + settings.max_waiting + _MOST_FOLLOWERS


def longest_request_seconds(settings: Settings) -> float:
    """Return how long a request can last."""
    return MOST_WAIT_SECONDS + settings.solve_seconds + GRACE_SECONDS


def cache_key(model: str, tau: float, constraints: dict[str, Any]) -> str:
    """Return one key for all spellings of a problem, and another once the solver changes."""
    return json.dumps([SOLVER_VERSION, model, tau, constraints], sort_keys=True)


class Solves:
    """The solver of one worker."""

    def __init__(self, cache: ResultCache, settings: Settings) -> None:
        self._cache = cache
        self._line = Line(settings.max_waiting)
        self._locks = Locks(settings)
        self._pool = Pool(settings.solve_seconds)
        self._under_way: dict[str, Future[Answer]] = {}
        self._example: Answer | None = None
        self._followers = threading.BoundedSemaphore(_MOST_FOLLOWERS)

    def optimum(self, model: object, tau: object, constraints: Constraints) -> dict[str, Any]:
        """Return the best circuit as `Optimum.to_dict` gives it."""
        name, delay = validate(model, tau, constraints)
        if constraints.limits_only_speed and (
            shipped := shipped_optimum(name, delay, constraints.max_rate)
        ):
            return shipped.to_dict()
        demands = constraints.to_dict()
        key = cache_key(name, delay, demands)
        answer = self._cache.get(key) or self._once(
            key,
            lambda: self._in_turn(
                key, lambda: self._pool.search("optimum", [name, delay, demands])
            ),
        )
        if "refusal" in answer:
            raise ConstraintError(*answer["refusal"])
        # An earlier version may have stored it.
        return {**answer["optimum"], "constraints": demands, "version": __version__}

    def drafts(self, requests: list[Request], at_hand: list[list[float]]) -> list[Any]:
        """Return a draft or None for each request. Drafts go first, and are never cached."""
        problems = [[model, tau, constraints.to_dict()] for model, tau, constraints in requests]
        # The line keeps the keys of many requests, so this long one is shortened.
        key = URGENT + hashlib.sha256(json.dumps([problems, at_hand]).encode()).hexdigest()

        return list(self._uncached(key, "drafts", lambda: [problems, at_hand]))

    def on_upload(self, job: str, digest: str, arguments: Callable[[], list[Any]]) -> Answer:
        """Read or fit a table, which is loaded only once its turn has come. It is never cached."""
        return dict(self._uncached(f"{job} {digest}", job, arguments))

    def example(self) -> Answer:
        """Return the Data view's example, fitted when it is first asked for."""
        if self._example is None:
            self._example = self.on_upload("example", "", list)
        return self._example

    def _uncached(self, key: str, job: str, arguments: Callable[[], list[Any]]) -> Any:
        def in_turn() -> Answer:
            with self._slot(key, time.monotonic() + MOST_WAIT_SECONDS):
                return self._pool.search(job, arguments())

        answer = self._once(key, in_turn)
        if "refusal" in answer:
            raise InputError(*answer["refusal"])
        return answer[job]

    def _once(self, key: str, work: Callable[[], Answer]) -> Answer:
        """Do `work`, or wait for the thread of this worker that is doing it."""
        mine: Future[Answer] = Future()
        leader = self._under_way.setdefault(key, mine)
        if leader is mine:
            try:
                mine.set_result(work())
            except Exception as error:
                mine.set_exception(error)
            finally:
                del self._under_way[key]
            return mine.result()
        if not self._followers.acquire(blocking=False):
            raise BusyError
        try:
            return leader.result()
        finally:
            self._followers.release()

    @contextmanager
    def _slot(self, key: str, deadline: float) -> Iterator[None]:
        """Wait in line, and hold one of the server's slots inside the block."""
        with ExitStack() as held:
            with self._line.front(key, deadline):
                held.callback(self._locks.slot(deadline).release)
            yield

    def _in_turn(self, key: str, search: Callable[[], Answer]) -> Answer:
        deadline = time.monotonic() + MOST_WAIT_SECONDS
        with self._slot(key, deadline), ExitStack() as held:
            held.callback(self._locks.problem(key, deadline).release)
            # Another worker may have solved it meanwhile.
            if (stored := self._cache.get(key)) is not None:
                return dict(stored)
            began = time.monotonic()
            try:
                answer = search()
            except UnavailableError as error:
                _log.warning("solve %s failed: %s", key, error)
                raise
            kept = "cached" if self._cache.set(key, answer) else "not cached"
            _log.info("solve %s %.0f ms, %s", key, 1000 * (time.monotonic() - began), kept)
            return answer
