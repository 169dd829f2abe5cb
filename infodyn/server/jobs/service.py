"""The job service: optima, drafts and uploads, with caching and deduplication of equal requests."""

import hashlib
import json
import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from typing import Any

from infodyn.circuit.errors import InputError
from infodyn.optima.constraints import ConstraintError, Constraints
from infodyn.optima.hulls import shipped_optimum
from infodyn.optima.optimization import SOLVER_VERSION, Request, validate
from infodyn.server.cache import ResultCache
from infodyn.server.clients import Client, Clients
from infodyn.server.errors import BusyError, ClientDisconnectedError, UnavailableError
from infodyn.server.jobs.pool import ProcessPool
from infodyn.server.jobs.queue import URGENT, JobQueue, Locks
from infodyn.server.settings import Settings
from infodyn.version import __version__

MAX_WAIT_SECONDS = 15
# What a job's time by the clock may exceed its CPU time by, even after the longest wait.
_MIN_SPARE_SECONDS = 10
_MAX_FOLLOWERS = 16
_POLL_SECONDS = 0.1
_LONG_JOBS = ("fit",)
# The page has nothing to show until these are done.
_URGENT_JOBS = ("read", "drafts")
_log = logging.getLogger(__name__)

Answer = dict[str, Any]


def max_blocked_threads(settings: Settings) -> int:
    """Return how many of a worker's threads searches can occupy."""
    return settings.max_solves + 2 * settings.max_waiting + _MAX_FOLLOWERS


def max_request_seconds(settings: Settings) -> float:
    """Return how long a request can last."""
    return MAX_WAIT_SECONDS + settings.solve_seconds + _MIN_SPARE_SECONDS


def cache_key(model: str, tau: float, constraints: dict[str, Any]) -> str:
    """Return one key for all spellings of a problem, and another once the solver changes."""
    return json.dumps([SOLVER_VERSION, model, tau, constraints], sort_keys=True)


@dataclass(frozen=True)
class _Job:
    """A job in flight. Its `key` identifies it, and holds nothing of a user's table."""

    kind: str
    key: str
    clients: Clients = field(default_factory=Clients)
    answer: Future[Answer] = field(default_factory=Future)
    asked_at: float = field(default_factory=time.monotonic)


class JobService:
    """The jobs of one server worker, run through the cache, the queue and the process pool."""

    def __init__(self, cache: ResultCache, settings: Settings) -> None:
        self._cache = cache
        self._longest_seconds = max_request_seconds(settings)
        self._short_queue, self._long_queue = (
            JobQueue(settings.max_waiting),
            JobQueue(settings.max_waiting),
        )
        self._locks = Locks(settings)
        self._pool = ProcessPool(settings.solve_seconds)
        self._in_flight: dict[str, _Job] = {}
        self._example: Answer | None = None
        self._followers = threading.BoundedSemaphore(_MAX_FOLLOWERS)

    def optimum(
        self, model: object, tau: object, constraints: Constraints, client: Client
    ) -> Answer:
        """Return the best circuit as `Optimum.to_dict` gives it."""
        name, delay = validate(model, tau, constraints)
        if constraints.limits_only_speed and (
            shipped := shipped_optimum(name, delay, constraints.max_rate)
        ):
            return shipped.to_dict()
        demands = constraints.to_dict()
        key = cache_key(name, delay, demands)
        answer = self._cache.get(key) or self._run_once(
            "optimum", key, client, lambda job: self._search(job, [name, delay, demands])
        )
        if "refusal" in answer:
            raise ConstraintError(*answer["refusal"])
        # An earlier version may have stored it.
        return {**answer["optimum"], "constraints": demands, "version": __version__}

    def drafts(
        self, requests: list[Request], initial_circuits: list[list[float]], client: Client
    ) -> list[Any]:
        """Return a draft or None for each request. Drafts are never cached."""
        problems = [[model, tau, constraints.to_dict()] for model, tau, constraints in requests]
        # The queue keeps the keys of many requests, so this long one is shortened.
        digest = hashlib.sha256(json.dumps([problems, initial_circuits]).encode()).hexdigest()
        return list(
            self._run_uncached("drafts", digest, lambda: [problems, initial_circuits], client)
        )

    def run_on_upload(
        self, kind: str, digest: str, arguments: Callable[[], list[Any]], client: Client
    ) -> Answer:
        """Read or fit a table, which is loaded only once its turn has come. It is never cached."""
        return dict(self._run_uncached(kind, digest, arguments, client))

    def example(self, client: Client) -> Answer:
        """Return the Data view's example, fitted when it is first asked for."""
        if self._example is None:
            self._example = self.run_on_upload("example", "", list, client)
        return self._example

    def _run_uncached(
        self, kind: str, digest: str, arguments: Callable[[], list[Any]], client: Client
    ) -> Any:
        def run_in_slot(job: _Job) -> Answer:
            with self._slot(job):
                return self._run(job, arguments(), kind)

        answer = self._run_once(kind, f"{kind} {digest}", client, run_in_slot)
        if "refusal" in answer:
            raise InputError(*answer["refusal"])
        return answer[kind]

    def _run_once(
        self, kind: str, key: str, client: Client, work: Callable[[_Job], Answer]
    ) -> Answer:
        """Run `work`, or wait for the thread of this worker that is running the same job."""
        mine = _Job(kind, key, Clients([client]))
        job = self._in_flight.setdefault(key, mine)
        if job is not mine:
            return self._follow(job, client)
        try:
            mine.answer.set_result(work(mine))
        except Exception as error:
            mine.answer.set_exception(error)
        finally:
            del self._in_flight[key]
        return mine.answer.result()

    def _follow(self, job: _Job, client: Client) -> Answer:
        if not self._followers.acquire(blocking=False):
            raise BusyError
        job.clients.members.append(client)
        try:
            while not wait([job.answer], _POLL_SECONDS).done:
                if client.is_disconnected():
                    raise ClientDisconnectedError
        finally:
            job.clients.members.remove(client)
            self._followers.release()
        if isinstance(
            job.answer.exception(), ClientDisconnectedError
        ):  # This client came just too late.
            raise BusyError
        return job.answer.result()

    @contextmanager
    def _slot(self, job: _Job) -> Iterator[None]:
        """Wait in the queue, and hold one of the server's slots inside the block."""

        def report_position(position: int = 1) -> None:
            job.clients.raise_if_disconnected()
            job.clients.report_progress({"place": position})

        is_long, deadline = job.kind in _LONG_JOBS, job.asked_at + MAX_WAIT_SECONDS
        queue = self._long_queue if is_long else self._short_queue
        key = URGENT + job.key if job.kind in _URGENT_JOBS else job.key
        with ExitStack() as held:
            with queue.wait_for_turn(key, deadline, report_position):
                held.callback(self._locks.slot(is_long, deadline, report_position).release)
            yield

    def _search(self, job: _Job, arguments: list[Any]) -> Answer:
        deadline = job.asked_at + MAX_WAIT_SECONDS
        with self._slot(job), ExitStack() as held:
            held.callback(
                self._locks.problem(job.key, deadline, job.clients.raise_if_disconnected).release
            )
            # Another worker may have solved it meanwhile.
            if (stored := self._cache.get(job.key)) is not None:
                return dict(stored)
            began = time.monotonic()
            answer = self._run(job, arguments, f"solve {job.key}")
            kept = "cached" if self._cache.set(job.key, answer) else "not cached"
            _log.info("solve %s %.0f ms, %s", job.key, 1000 * (time.monotonic() - began), kept)
            return answer

    def _run(self, job: _Job, arguments: list[Any], name_in_log: str) -> Answer:
        job.clients.raise_if_disconnected()
        job.clients.report_progress({"stage": "start", "done": 0})
        deadline = job.asked_at + self._longest_seconds
        try:
            return self._pool.run(job.kind, arguments, job.clients, deadline)
        except UnavailableError as error:
            level = logging.INFO if isinstance(error, ClientDisconnectedError) else logging.WARNING
            _log.log(level, "%s stopped: %s", name_in_log, error)
            raise
