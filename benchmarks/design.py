"""Time the Design view: for one user in Chromium, and for a class."""

import asyncio
import statistics
import time
from collections import Counter
from typing import Any

import infodyn
from benchmarks.browser import opened
from benchmarks.students import ask, browser_session, load, p95, record_visit, solve
from infodyn.circuit.network import RATE_NAMES
from infodyn.dashboard.design_examples import CURVE_BUDGETS, CURVE_DELAYS
from tools.serving import dashboard

_FLOOR, _REPEATS = 0.013, 3
_STUDENTS, _CLASS_SECONDS = 30, 45

# The page's own clock, from its first question until the frame that shows each stage.
_STOPWATCH = """{
  const realFetch = fetch;
  window.times = {};
  window.fetch = (url, options) => {
    if (options?.method === "POST") times.asked ??= performance.now();
    return realFetch(url, options);
  };
  new MutationObserver(() => {
    const bar = document.querySelector("#design-progress");
    const mark = (stage) => requestAnimationFrame(() => (times[stage] ??= performance.now()));
    const traces = [...document.querySelectorAll(".design .js-plotly-plot")].flatMap((g) => g.data);
    const drafted = traces.filter(({ name, x }) => name?.endsWith(", draft") && x.length);
    if (bar?.dataset.state === "refining" && drafted.length === 3) mark("drafted");
    if (times.asked && bar?.value === bar?.max) mark("confirmed");
  }).observe(document, { subtree: true, attributeFilter: ["value", "data-state"] });
}"""


async def one_user() -> dict[str, float]:
    """Return the seconds to each stage, on a server that has just started with an empty cache."""
    with dashboard() as server:
        async with opened("about:blank", "html") as page:
            await page.add_init_script(_STOPWATCH)
            await page.goto(f"{server.url}?view=design&floor={_FLOOR}")
            while "confirmed" not in (times := await page.evaluate("times")):
                await asyncio.sleep(0.5)
    return {stage: (moment - times["asked"]) / 1000 for stage, moment in times.items()}


def _points(hull_model: str, floor: float) -> list[dict[str, Any]]:
    bounds = dict.fromkeys(RATE_NAMES, (floor, 1))
    hull = [{"model": hull_model, "tau": tau} for tau in CURVE_DELAYS]
    energy = [
        {"model": model, "tau": 1, "max_dissipation": one}
        for one in CURVE_BUDGETS
        for model in "CB"
    ]
    return [{**point, "bounds": bounds} for point in hull + energy]


def plan_of(student: int) -> list[dict[str, Any]]:
    """Return the points that the page asks for, under a leak floor of the student's own."""
    return _points(("C", "C~")[student % 2], 0.001 * (student + 1))


def seconds_of_a_script() -> float:
    """Return how long the library takes to solve the same points, one after another."""
    infodyn.optimize("A", 1)  # Imports SciPy, as a job_process has when it is asked.
    began = time.monotonic()
    for point in _points("C", _FLOOR):
        infodyn.optimize(**point)
    return time.monotonic() - began


async def a_class() -> None:
    """Let each student ask as the page does, while others load the page."""
    outcomes, probes = Counter[str](), Counter[str]()
    confirmed, drafted = [0] * _STUDENTS, dict[int, float]()

    async def student(number: int, site: str) -> None:
        async def confirm() -> None:
            for problem in open_points:
                await solve(session, site, problem, outcomes)
                confirmed[number] += 1

        plan = plan_of(number)
        open_points = iter(plan)
        async with browser_session() as session, asyncio.TaskGroup() as requests:
            requests.create_task(confirm())
            answer = await ask(session, f"{site}_design/drafts", {"problems": plan}, outcomes)
            if all(answer["drafts"]):
                drafted[number] = time.monotonic() - began
            for _ in range(answer["max_solves"] - 1):
                requests.create_task(confirm())

    with dashboard() as server:
        visit = await record_visit(server.url, ".page.ready")
        pages, checks, began = [], [], time.monotonic()
        students = [asyncio.create_task(student(n, server.url)) for n in range(_STUDENTS)]
        while time.monotonic() - began < _CLASS_SECONDS:
            pages.append(await load(visit.urls, probes))
            checks.append(await load([f"{server.url}healthz"], probes))
            await asyncio.sleep(0.5)
        for task in students:
            task.cancel()
        ended = await asyncio.gather(*students, return_exceptions=True)
    print(f"{_STUDENTS} students for {_CLASS_SECONDS} s:")
    last = max(drafted.values(), default=float("nan"))
    print(f"  {len(drafted)} have whole drafts, the last after {last:.1f} s (target ≤ 30)")
    print(f"  {sum(confirmed)} points confirmed, {min(confirmed)} to {max(confirmed)} a student")
    print(f"  {sum(isinstance(end, Exception) for end in ended)} failed; answers {dict(outcomes)}")
    print(f"  page p95 {p95(pages):.2f} s (target < 1), health {p95(checks):.3f} s; {dict(probes)}")


async def main() -> None:
    """Print the figures."""
    runs = [{"script": seconds_of_a_script(), **await one_user()} for _ in range(_REPEATS)]
    for stage in ("drafted", "confirmed"):
        seconds = statistics.median(run[stage] for run in runs)
        ratio = statistics.median(run[stage] / run["script"] for run in runs)
        print(f"All points {stage} after {seconds:.1f} s, {ratio:.2f} of a script's time")
    await a_class()


if __name__ == "__main__":
    asyncio.run(main())
