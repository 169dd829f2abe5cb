"""A class in which everyone fits a table of 1 MB, while others use Design and Landscape."""

import asyncio
import itertools
import json
import random
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Awaitable, Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

import aiohttp
import numpy as np
import psutil

import infodyn
from benchmarks.design import plan_of
from benchmarks.landscape import Body, recorded_requests, timed, with_new_circuit
from benchmarks.students import ask, browser_session, p95, solve
from tools.serving import Running, dashboard

_STUDENTS, _BUSY_PROCESSES, _OTHERS_A_VIEW = 30, 6, 2
_CELLS, _FRAMES = 200, 230
_RETRIES_AFTER_A_FAULT, _PAUSE_SECONDS, _MAX_SECONDS = 2, 10, 1800


def simulated_table() -> bytes:
    """Return noisy traces of a push-pull circuit, as CSV."""
    rates = infodyn.Rates(u_m=0.05, d_p=0.05, r_m=0.3, r_p=0.3, s_m=0.01, s_p=0.01)
    frames = infodyn.simulate(rates, _FRAMES, cells=_CELLS, seed=0).to_table(range(_FRAMES))
    noise = np.random.default_rng(0).normal(0, 0.3, (2, _CELLS * _FRAMES))
    columns = frames["cell"], frames["time"], frames["z"] + noise[0], frames["x"] + noise[1]
    rows = (f"{cell},{at:g},{z:.5f},{x:.5f}\n" for cell, at, z, x in zip(*columns, strict=True))
    return ("cell,time,z,x\n" + "".join(rows)).encode()


async def send(site: str, job: str, name: str, table: bytes, outcomes: Counter[str]) -> float:
    """Ask as the page does. Return the seconds until the answer, or until the page gives up."""
    began, faults = time.monotonic(), 0
    async with browser_session() as session:
        while time.monotonic() - began < _MAX_SECONDS:
            form = aiohttp.FormData()
            form.add_field("file", table, filename=name)
            async with session.post(f"{site}_data/{job}", data=form) as answer:
                await answer.read()
            outcomes[str(answer.status)] += 1
            faults += answer.status != 429
            if "Retry-After" not in answer.headers or faults > _RETRIES_AFTER_A_FAULT:
                break
            await asyncio.sleep(int(answer.headers["Retry-After"]) * (1 + random.random() / 2))
    outcomes["refused"] += answer.status != 200
    return time.monotonic() - began


def job_processes_seconds(server: Running) -> float:
    """Return the CPU time of all job processes, those that have ended too."""
    seconds = 0.0
    for worker in psutil.Process(server.process.pid).children():
        seconds += sum(worker.cpu_times()[2:4])
        for job_process in worker.children():
            with suppress(psutil.Error):
                seconds += sum(job_process.cpu_times()[:2])
    return seconds


async def one_fit_and_leavers(table: bytes) -> float:
    """Print what a job costs after its client has left. Return the seconds of a fit by itself."""
    with dashboard({"INFODYN_WORKERS": "1"}) as server:
        fits = [await send(server.url, "fit", "alone.csv", table, Counter()) for _ in range(4)]
        fit, wasted = min(fits), []
        for share in (0.1, 0.3, 0.5, 0.7, 0.85):
            await send(server.url, "fit", "alone.csv", table, Counter())
            with suppress(TimeoutError):
                leaving = send(server.url, "fit", "left.csv", table, Counter())
                await asyncio.wait_for(leaving, share * fit)
            before = job_processes_seconds(server)
            await asyncio.sleep(fit)
            wasted.append(job_processes_seconds(server) - before)
    print(
        f"A fit of {len(table) / 1e6:.2f} MB takes {fit:.1f} s. After its client has left, ", end=""
    )
    print(f"it uses at most {max(wasted) / fit:.2f} of that (target 0.15)")
    return fit


@contextmanager
def busy_processes(count: int) -> Iterator[None]:
    """They end by themselves if this program is killed."""
    spin = f"import time\nend = time.time() + {_MAX_SECONDS}\nwhile time.time() < end: pass"
    with ExitStack() as running:
        for _ in range(count):
            running.callback(
                running.enter_context(subprocess.Popen([sys.executable, "-c", spin])).kill
            )
        yield


async def a_class(site: str, table: bytes, landscape: list[Body], fit_seconds: float) -> None:
    """Print how the students, the latecomers and the others fare."""
    outcomes, others = Counter[str](), Counter[str]()
    seconds: dict[str, list[float]] = {"preview": [], "Design": [], "Landscape": [], "page": []}

    async def use_design(number: int, session: aiohttp.ClientSession) -> None:
        plan = plan_of(number)
        await ask(session, f"{site}_design/drafts", {"problems": plan}, others)
        for problem in plan[:3]:
            began = time.monotonic()
            await solve(session, site, problem, others)
            seconds["Design"].append(time.monotonic() - began)

    async def use_landscape(number: int, session: aiohttp.ClientSession) -> None:
        bodies = with_new_circuit(landscape, random.Random(number))
        asked = (session.post(f"{site}_dash-update-component", json=body) for body in bodies)
        seconds["Landscape"].append(sum([await timed(one, others) for one in asked]))

    async def come_late(number: int, session: aiohttp.ClientSession) -> None:
        seconds["page"].append(await timed(session.get(site), others))
        seconds["preview"].append(await send(site, "read", f"late-{number}.csv", table, others))

    async def again_and_again(use: Callable[[int, aiohttp.ClientSession], Awaitable[None]]) -> None:
        async with browser_session() as session:
            while not fits.done():
                await asyncio.sleep(_PAUSE_SECONDS)
                await use(next(numbers), session)

    numbers = itertools.count()
    fits = asyncio.gather(
        *(send(site, "fit", f"{n}.csv", table, outcomes) for n in range(_STUDENTS))
    )
    users = [use_design, use_landscape] * _OTHERS_A_VIEW + [come_late]
    await asyncio.gather(*map(again_and_again, users))
    print(f"  {outcomes['refused']} of {_STUDENTS} refused (target 0); the last fit ", end="")
    print(f"after {max(fits.result()):.0f} s; {dict(outcomes)}; the others {dict(others)}")
    slowest = max(seconds["preview"])
    print(f"  The slowest of {len(seconds['preview'])} previews: {slowest:.1f} s, ", end="")
    print(f"{slowest / fit_seconds:.2f} fits on the idle server (target 2)")
    print("  95% within", json.dumps({name: round(p95(one), 2) for name, one in seconds.items()}))


async def main() -> None:
    """Print the figures."""
    table = simulated_table()
    fit_seconds = await one_fit_and_leavers(table)
    for count in (0, _BUSY_PROCESSES):
        print(f"With {count} busy processes beside the server:", flush=True)
        with dashboard() as server:
            landscape = await recorded_requests(server.url)
            with busy_processes(count):
                await a_class(server.url, table, landscape, fit_seconds)


if __name__ == "__main__":
    asyncio.run(main())
