"""A full class on one server: page loads, one shared optimum, and memory.

The simulated students download the page, and do not run it.
"""

import asyncio
import re
import statistics
import time
from collections import Counter

import psutil

from benchmarks.browser import plain_dash_app
from benchmarks.students import Visit, browser_session, load, record_visit, solve
from tools.serving import Running, dashboard

_CLASS, _LECTURE_HALL = 100, 500
_ROUNDS = 5


async def class_arrives(visit: Visit, students: int = _CLASS) -> tuple[float, Counter[str]]:
    """Return the seconds until all of a class that starts together has the page."""
    outcomes = Counter[str]()
    began = time.monotonic()
    await asyncio.gather(*(load(visit.urls, outcomes) for _ in range(students)))
    return time.monotonic() - began, outcomes


async def report_visit(name: str, url: str, ready: str) -> Visit:
    """Print what a visit transfers."""
    visit = await record_visit(url, ready)
    first, again = visit.transferred
    print(f"{name}: first visit {first / 1e6:.2f} MB in {len(visit.urls)} requests, ", end="")
    print(f"repeat {again / 1e3:.0f} kB")
    await class_arrives(visit)  # Lets each worker fill its cache of compressed files.
    return visit


async def compare_classes(ours: Visit, plain: Visit) -> None:
    """Print how long a whole class takes: a median, with the two servers taking turns."""
    rounds = [[await class_arrives(visit) for visit in (ours, plain)] for _ in range(_ROUNDS)]
    now, theirs = (statistics.median(one[side][0] for one in rounds) for side in (0, 1))
    outcomes = sum((one[0][1] for one in rounds), Counter[str]())
    print(f"{_CLASS} cold visits in {now:.1f} s, {now / theirs:.2f} of the plain app's ", end="")
    print(f"{theirs:.1f} s (target 1), {dict(outcomes)}")


def solve_times(server: Running) -> list[float]:
    """Return the seconds of each search in the log."""
    found = re.findall(r"\] solve .* (\d+) ms", server.log.read_text(encoding="utf-8"))
    return [int(milliseconds) / 1000 for milliseconds in found]


async def one_optimum(server: Running) -> None:
    """Let the whole class ask for the same uncached optimum at once."""

    async def student() -> float:
        async with browser_session() as session:
            answer = await solve(session, server.url, {"model": "C~", "tau": 1.2345}, outcomes)
            return float(answer["bits"])

    outcomes, began = Counter[str](), time.monotonic()
    answers = set(await asyncio.gather(*(student() for _ in range(_CLASS))))
    print(f"One optimum for {_CLASS}: {len(solve_times(server))} search, ", end="")
    print(f"{len(answers)} distinct answer, {time.monotonic() - began:.1f} s, {dict(outcomes)}")


def megabytes(server: Running) -> tuple[float, float]:
    """Return the resident memory of the largest worker and of the largest job process."""
    workers = psutil.Process(server.process.pid).children()
    job_processes = [child for worker in workers for child in worker.children()]
    worker, job_process = (
        max(process.memory_info().rss for process in group) / 1e6
        for group in (workers, job_processes)
    )
    return worker, job_process


async def memory(server: Running, visit: Visit) -> None:
    """Compare memory now with that after ten times the page loads and requests for optima."""

    async def asks(lap: int, number: int) -> None:
        async with browser_session() as session:
            problem = {"model": "A", "tau": 1 + lap / 10 + number / 1000 + 1e-4}
            await solve(session, server.url, problem, Counter())

    before = megabytes(server)
    for lap in range(10):
        await class_arrives(visit)
        await asyncio.gather(*(asks(lap, number) for number in range(_CLASS)))
    for name, then, now in zip(("worker", "job_process"), before, megabytes(server), strict=True):
        print(f"Largest {name}: {then:.0f} MB, and {now:.0f} MB after ten more classes ", end="")
        print(f"({now / then:.2f}×)")


async def main() -> None:
    """Print the figures."""
    with plain_dash_app() as plain, dashboard() as server:
        plain_visit = await report_visit("Plain Dash", plain.url, "#plot-spectrum .point")
        visit = await report_visit("infodyn", server.url, ".page.ready")
        await compare_classes(visit, plain_visit)
        seconds, outcomes = await class_arrives(visit, _LECTURE_HALL)
        print(f"{_LECTURE_HALL} cold visits in {seconds:.1f} s, {dict(outcomes)}")
        await one_optimum(server)
        await memory(server, visit)


if __name__ == "__main__":
    asyncio.run(main())
