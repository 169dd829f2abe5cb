"""Time the Design view beside the first release: for one user in Chromium, and for a class."""

import asyncio
import statistics
import time
from collections import Counter
from pathlib import Path
from typing import Any

from benchmarks.browser import opened
from benchmarks.released import RELEASE, released_checkout
from benchmarks.students import ask, browser_session, load, p95, record_visit, solve
from infodyn.circuit.network import RATE_NAMES
from infodyn.dashboard.design import CURVE_BUDGETS, CURVE_DELAYS
from tests.serving import ROOT, dashboard

_LINK, _REPEATS = "?view=design&floor=0.013", 3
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


async def one_user(checkout: Path) -> dict[str, float]:
    """Return the seconds to each stage, on a server that has just started with an empty cache."""
    with dashboard(cwd=checkout) as server:
        async with opened("about:blank", "html") as page:
            await page.add_init_script(_STOPWATCH)
            await page.goto(server.url + _LINK)
            while "confirmed" not in (times := await page.evaluate("times")):
                await asyncio.sleep(0.5)
    return {stage: (moment - times["asked"]) / 1000 for stage, moment in times.items()}


def plan_of(student: int) -> list[dict[str, Any]]:
    """Return the points that the page asks for, under a leak floor of the student's own."""
    bounds = dict.fromkeys(RATE_NAMES, (0.001 * (student + 1), 1))
    hull = [{"model": ("C", "C~")[student % 2], "tau": tau} for tau in CURVE_DELAYS]
    energy = [
        {"model": model, "tau": 1, "max_dissipation": one}
        for one in CURVE_BUDGETS
        for model in "CB"
    ]
    return [{**point, "bounds": bounds} for point in hull + energy]


async def a_class(name: str, checkout: Path, *, has_drafts: bool) -> None:
    """Let each student ask as that checkout's page does, while others load the page."""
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
            if has_drafts:
                answer = await ask(session, f"{site}_design/drafts", {"problems": plan}, outcomes)
                if all(answer["drafts"]):
                    drafted[number] = time.monotonic() - began
                for _ in range(answer["max_solves"] - 1):
                    requests.create_task(confirm())

    with dashboard(cwd=checkout) as server:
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
    print(f"{name}, {_STUDENTS} students for {_CLASS_SECONDS} s:")
    if has_drafts:
        last = max(drafted.values(), default=float("nan"))
        print(f"  {len(drafted)} have whole drafts, the last after {last:.1f} s (target ≤ 30)")
    print(f"  {sum(confirmed)} points confirmed, {min(confirmed)} to {max(confirmed)} a student")
    print(f"  {sum(isinstance(end, Exception) for end in ended)} failed; answers {dict(outcomes)}")
    print(f"  page p95 {p95(pages):.2f} s (target < 1), health {p95(checks):.3f} s; {dict(probes)}")


async def main() -> None:
    """Print the figures."""
    with released_checkout() as released:
        ratios = []
        for _ in range(_REPEATS):
            before, now = (await one_user(released))["confirmed"], await one_user(ROOT)
            ratios.append((now["drafted"] / before, now["confirmed"] / before))
            print(f"{RELEASE} {before:.1f} s; drafted {now['drafted']:.2f} s, ", end="")
            print(f"confirmed {now['confirmed']:.1f} s")
        drafted, confirmed = map(statistics.median, zip(*ratios, strict=True))
        print(f"Median share of {RELEASE}'s time: drafted {drafted:.2f} (target ≤ 0.2), ", end="")
        print(f"confirmed {confirmed:.2f} (target ≤ 0.6)")
        await a_class(RELEASE, released, has_drafts=False)
    await a_class("This checkout", ROOT, has_drafts=True)


if __name__ == "__main__":
    asyncio.run(main())
