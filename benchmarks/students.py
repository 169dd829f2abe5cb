"""Simulated students, for the benchmarks of the server. They talk to loopback only."""

import asyncio
import random
import statistics
import time
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import aiohttp
from playwright.async_api import async_playwright

from tools.chromium import LAUNCH_ARGS, find_chromium

_CONNECTIONS_OF_A_BROWSER = 6


@dataclass
class Visit:
    """What Chromium asks for on a first visit, and the bytes that it and a second one transfer."""

    urls: list[str] = field(default_factory=list)
    transferred: list[int] = field(default_factory=list)


async def record_visit(url: str, ready: str) -> Visit:
    """Open `url` twice in Chromium, waiting for the selector `ready`."""
    visit, sizes, urls = Visit(), list[int](), list[str]()
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(
            executable_path=find_chromium(), args=LAUNCH_ARGS
        )
        page = await browser.new_page()
        session = await page.context.new_cdp_session(page)
        await session.send("Network.enable")
        session.on("Network.loadingFinished", lambda done: sizes.append(done["encodedDataLength"]))
        page.on(
            "request", lambda request: urls.append(request.url) if request.method == "GET" else None
        )
        for _ in range(2):
            await page.goto(url)
            await page.wait_for_selector(ready)
            await page.wait_for_timeout(500)
            visit.urls = visit.urls or [one for one in urls if one.startswith(url)]
            visit.transferred.append(sum(sizes))
            sizes.clear()
            await page.goto("about:blank")
        await browser.close()
    return visit


def browser_session() -> aiohttp.ClientSession:
    """Return a client with a browser's number of connections."""
    return aiohttp.ClientSession(
        connector=aiohttp.TCPConnector(limit=_CONNECTIONS_OF_A_BROWSER),
        headers={"Accept-Encoding": "gzip"},
        auto_decompress=False,
        timeout=aiohttp.ClientTimeout(total=120),
    )


async def load(urls: list[str], outcomes: Counter[str]) -> float:
    """Fetch the first address and then the rest, with an empty cache; return the seconds."""

    async def fetch(url: str) -> None:
        try:
            async with session.get(url) as answer:
                await answer.read()
                outcomes[str(answer.status)] += 1
        except (aiohttp.ClientError, TimeoutError) as error:
            outcomes[type(error).__name__] += 1

    async def connection() -> None:
        for url in remaining:
            await fetch(url)

    began, remaining = time.monotonic(), iter(urls[1:])
    async with browser_session() as session:
        await fetch(urls[0])
        await asyncio.gather(*(connection() for _ in range(_CONNECTIONS_OF_A_BROWSER)))
    return time.monotonic() - began


async def solve(
    session: aiohttp.ClientSession, site: str, problem: dict[str, Any], outcomes: Counter[str]
) -> Any:
    """Ask for an optimum."""
    return await ask(session, f"{site}api/v1/optimize", problem, outcomes)


async def ask(
    session: aiohttp.ClientSession, url: str, question: dict[str, Any], outcomes: Counter[str]
) -> Any:
    """Ask as the page does, again and again while the server is busy."""
    for _ in range(200):
        async with session.post(url, json=question, auto_decompress=True) as answer:
            outcomes[str(answer.status)] += 1
            if answer.status != 429:
                return await answer.json()
            pause = int(answer.headers["Retry-After"])
        await asyncio.sleep(pause * (1 + random.random() / 2))
    raise TimeoutError("The server stayed busy.")


def p95(values: list[float]) -> float:
    """Return the 95th percentile."""
    return statistics.quantiles(values, n=20, method="inclusive")[-1]
