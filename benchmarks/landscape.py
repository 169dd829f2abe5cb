"""Landscape: from releasing a slider to the new map, the cache, and a whole class at once."""

import asyncio
import copy
import random
import statistics
import time
import timeit
from collections import Counter
from typing import Any

import aiohttp
import numpy as np
from playwright.async_api import Page, Request

import infodyn
from benchmarks.browser import opened
from benchmarks.students import browser_session, p95
from infodyn.dashboard.callback_errors import ERROR_STORE
from infodyn.dashboard.landscape.axes import POINTS
from tools.serving import dashboard

_RELEASES, _VISITORS, _CLASS_SECONDS, _PAUSE_SECONDS = 15, 30, 30, 3
_VIEW = "?view=landscape&landscape-x=u_m,d_p&landscape-y=r_m,r_p"

# From the mouse button's release until the frame with a new picture of the map has been rendered.
_TIME_NEXT_RELEASE = """() => { window.latency = new Promise((resolve) => {
  const map = document.getElementById("landscape-map");
  const picture = () => map.querySelector(".hm image").getAttribute("href");
  const before = picture();
  let released;
  addEventListener("pointerup", (event) => (released = event.timeStamp), {once: true});
  const observer = new MutationObserver(() => {
    if (picture() === before) return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - released)));
  });
  observer.observe(map, {subtree: true, attributes: true});
}); }"""

Body = dict[str, Any]


def library_milliseconds(s_m: float) -> float:
    """Return the time of `infodyn.landscape` for a grid like the view's."""
    rates = infodyn.Rates(u_m=0.12, d_p=0.12, r_m=1, r_p=1, s_m=s_m)
    values = np.geomspace(1e-3, 10, POINTS)
    axes = (("u_m", "d_p"), values), (("r_m", "r_p"), values)
    seconds = timeit.repeat(lambda: infodyn.landscape(rates, 0.7, *axes), number=1, repeat=3)
    return 1000 * statistics.median(seconds)


async def release_to_map(page: Page) -> None:
    """Drag s_m to a new stop each time, so that no answer comes from the cache."""
    box = await page.locator("#rate-s_m input[type=range]").bounding_box()
    assert box is not None
    ours, library = [], []
    for release in range(_RELEASES):
        x, y = box["x"] + box["width"] * (0.15 + release / 40), box["y"] + box["height"] / 2
        await page.mouse.move(x - 3, y)
        await page.mouse.down()
        await page.mouse.move(x, y)
        await page.evaluate(_TIME_NEXT_RELEASE)
        await page.wait_for_timeout(200)
        await page.mouse.up()
        ours.append(float(await page.evaluate("window.latency")))
        await page.wait_for_timeout(1200)
        library.append(library_milliseconds(await page.evaluate("infodyn.getState().rates[6]")))
    now, own = statistics.median(ours), statistics.median(library)
    print(f"Release to map: {now:.0f} ms, {now / own:.1f}× the library's {own:.0f} ms (target 5)")


def with_new_circuit(bodies: list[Body], rng: random.Random) -> list[Body]:
    """Return the requests of one release, for a circuit that nobody has asked about."""
    bodies, s_m = copy.deepcopy(bodies), rng.uniform(0.001, 0.1)
    for body in bodies:
        given = body["inputs"][0]["value"]
        given.get("circuit", given)["rates"]["s_m"] = s_m
    return bodies


async def _tells_of_failure(answer: aiohttp.ClientResponse) -> bool:
    """Such an answer is too short to be compressed."""
    return ERROR_STORE.encode() in await answer.read() and answer.method == "POST"


async def timed(asking: Any, outcomes: Counter[str]) -> float:
    """Return the seconds of one request. A callback that has failed counts as such."""
    began = time.perf_counter()
    try:
        async with asking as answer:
            has_failed = await _tells_of_failure(answer)
            outcomes["failed" if has_failed else str(answer.status)] += 1
    except (aiohttp.ClientError, TimeoutError) as error:
        outcomes[type(error).__name__] += 1
    return time.perf_counter() - began


async def from_the_cache(url: str, bodies: list[Body]) -> None:
    """Ask for each map twice, as two visitors."""
    outcomes, rng, times = Counter[str](), random.Random(1), []
    for _ in range(_RELEASES):
        (body,) = (one for one in with_new_circuit(bodies, rng) if "-map." in one["output"])
        for _visitor in range(2):
            async with browser_session() as session:
                times.append(await timed(session.post(url, json=body), outcomes))
    first, again = (1000 * statistics.median(times[visitor::2]) for visitor in range(2))
    print(f"The same map again: {again:.0f} ms, {again / first:.2f} of the first time's ", end="")
    print(f"{first:.0f} ms (target 0.3), {dict(outcomes)}")


async def a_class(site: str, url: str, bodies: list[Body]) -> None:
    """Each visitor releases a slider every few seconds, while others load the page."""
    outcomes, end = Counter[str](), time.monotonic() + _CLASS_SECONDS
    times: dict[str, list[float]] = {"answers": [], "": [], "healthz": []}

    async def visitor(rng: random.Random) -> None:
        await asyncio.sleep(rng.uniform(0, _PAUSE_SECONDS))
        async with browser_session() as session:
            while time.monotonic() < end:
                asked = (session.post(url, json=body) for body in with_new_circuit(bodies, rng))
                seconds = sum([await timed(one, outcomes) for one in asked])
                times["answers"].append(seconds)
                await asyncio.sleep(_PAUSE_SECONDS - seconds)

    async def bystander(path: str) -> None:
        while time.monotonic() < end:
            async with browser_session() as session:
                times[path].append(await timed(session.get(site + path), outcomes))
            await asyncio.sleep(0.25)

    visitors = (visitor(random.Random(100 + seed)) for seed in range(_VISITORS))
    await asyncio.gather(*visitors, bystander(""), bystander("healthz"))
    answers, page, health = (1000 * p95(seconds) for seconds in times.values())
    print(f"{_VISITORS} visitors, {len(times['answers'])} releases: 95% answered within ", end="")
    print(f"{answers:.0f} ms, pages within {page:.0f} ms, health within {health:.0f} ms, ", end="")
    print(dict(outcomes))


async def recorded_requests(site: str) -> list[Body]:
    """Return what Chromium sends when a slider is released."""
    bodies: dict[str, Body] = {}

    def keep(request: Request) -> None:
        if body := request.post_data_json:
            bodies[body["output"]] = body

    async with opened(site + _VIEW, "#landscape-cost .js-line") as page:
        page.on("request", keep)
        await page.locator("#rate-s_m input[type=range]").press("ArrowRight")
        await page.wait_for_timeout(3000)
    return list(bodies.values())


async def main() -> None:
    """Print the figures. The simulated visitors send what Chromium has sent."""
    with dashboard() as server:
        async with opened(server.url + _VIEW, "#landscape-cost .js-line") as page:
            await release_to_map(page)
        bodies = await recorded_requests(server.url)
        url = f"{server.url}_dash-update-component"
        await from_the_cache(url, bodies)
        await a_class(server.url, url, bodies)


if __name__ == "__main__":
    asyncio.run(main())
