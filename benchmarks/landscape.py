"""Landscape: from releasing a slider to the new map, the cache, and a whole class at once."""

import asyncio
import copy
import random
import statistics
import time
import timeit
from collections import Counter
from functools import partial
from typing import Any

import aiohttp
import numpy as np
from playwright.async_api import Page, Request

import infodyn
from benchmarks.browser import opened
from benchmarks.students import browser_session
from infodyn.dashboard.callback_errors import ERROR_STORE
from infodyn.dashboard.landscape.axes import POINTS
from tools.serving import dashboard

_RELEASES, _CLASS_SECONDS, _PAUSE_SECONDS, _RETRY_SECONDS, _GRACE_SECONDS = 15, 30, 3, 1.5, 60
_EXTREME = {
    "model": "C~",
    "rates": infodyn.Rates(u_m=1e-300, d_p=1e-300, r_m=1, r_p=1).to_dict(),
    "start": "worst",
}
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


def with_circuit(bodies: list[Body], **changes: Any) -> list[Body]:
    """Return the requests of one release, with these keys of the circuit."""
    bodies = copy.deepcopy(bodies)
    for body in bodies:
        given = body["inputs"][0]["value"]
        given.get("circuit", given).update(changes)
    return bodies


def degenerate_ratios() -> None:
    """Time the library on grids that are degenerate throughout, over a usual one."""
    values, usual = np.geomspace(1e-3, 10, POINTS), library_milliseconds(0.01)
    stiff, pair = infodyn.Rates(u_m=1e-12, d_p=1e-12, r_m=1, r_p=1), ("r_m", "r_p")
    cases = {
        "u_m = 0": (infodyn.Rates(d_p=0.12, r_m=1, r_p=1), ("d_p", values), (pair, values)),
        "no λ": (infodyn.Rates(r_m=1, r_p=1), ("r_m", values), ("r_p", values)),
        "12 decades": (stiff, ("r_m", values), ("r_p", values)),
        "12 decades, tied": (stiff, (("u_m", "d_p"), 1e-12 * values), (pair, values)),
    }
    for name, (rates, x, y) in cases.items():
        work = partial(infodyn.landscape, rates, 0.7, x, y)
        seconds = statistics.median(timeit.repeat(work, number=1, repeat=3))
        print(f"{name}: {1000 * seconds / usual:.1f}× a usual circuit (target 3)")


async def a_class(site: str, bodies: list[Body], size: int, *, is_degenerate: bool) -> None:
    """Each visitor releases a slider every few seconds, while others load the page.

    As the page does, a visitor has one request in flight, then asks for its latest circuit, and
    asks again after a refusal.
    """
    url, outcomes = f"{site}_dash-update-component", Counter[str]()
    end, last_maps = time.monotonic() + _CLASS_SECONDS, []
    times: dict[str, list[float]] = {"": [], "healthz": []}
    usual = infodyn.Rates(u_m=0 if is_degenerate else 0.12, d_p=0.12, r_m=1, r_p=1).to_dict()

    async def is_answered(session: aiohttp.ClientSession, body: Body) -> bool:
        own = Counter[str]()
        await timed(session.post(url, json=body), own)
        outcomes.update(own)
        return "200" in own

    async def visitor(rng: random.Random, changes: dict[str, Any]) -> None:
        await asyncio.sleep(rng.uniform(0, _PAUSE_SECONDS))
        async with browser_session() as session:
            while time.monotonic() < end + _GRACE_SECONDS:
                began = time.monotonic()
                map_body, others = with_circuit(bodies, tau=rng.uniform(0.5, 1), **changes)
                if not await is_answered(session, map_body):
                    await asyncio.sleep(_RETRY_SECONDS * (1 + rng.random()))
                    continue
                if began + _PAUSE_SECONDS > end:
                    last_maps.append(time.monotonic() - end)
                    return
                await is_answered(session, others)
                await asyncio.sleep(min(began + _PAUSE_SECONDS, end) - time.monotonic())

    async def bystander(path: str) -> None:
        while time.monotonic() < end:
            async with browser_session() as session:
                times[path].append(await timed(session.get(site + path), Counter()))
            await asyncio.sleep(0.25)

    circuits = [{"rates": usual}] * size + [_EXTREME] * is_degenerate
    visitors = (visitor(random.Random(100 + at), one) for at, one in enumerate(circuits))
    await asyncio.gather(*visitors, bystander(""), bystander("healthz"))
    page, health = (1000 * max(seconds) for seconds in times.values())
    print(
        f"{len(circuits)} visitors, {'degenerate' if is_degenerate else 'usual'}: pages within "
        f"{page:.0f} ms, health within {health:.0f} ms (target 1000); {len(last_maps)} got their "
        f"last map, within {max(last_maps):.1f} s of the end; {dict(outcomes)}"
    )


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
    degenerate_ratios()
    with dashboard() as server:
        async with opened(server.url + _VIEW, "#landscape-cost .js-line") as page:
            await release_to_map(page)
        bodies = await recorded_requests(server.url)
        url = f"{server.url}_dash-update-component"
        await from_the_cache(url, bodies)
        await a_class(server.url, bodies, 30, is_degenerate=True)
        await a_class(server.url, bodies, 100, is_degenerate=False)


if __name__ == "__main__":
    asyncio.run(main())
