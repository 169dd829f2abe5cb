"""Whether ten minutes of dragging and changing views make the page's memory grow."""

import argparse
import asyncio
import time

from playwright.async_api import CDPSession, Page

from benchmarks.browser import opened, sweep
from tools.serving import dashboard

_SLIDERS = {"explore": "rate-u_m", "optima": "optima-tau", "design": "design-tau", "cells": "tau"}
_METRICS = ("JSHeapUsedSize", "Nodes", "JSEventListeners")
_SAMPLES = 10


async def tour(page: Page) -> None:
    """Drag in every view, and end in the same state each time."""
    for view, slider in _SLIDERS.items():
        await page.click(f'#tabs [data-view="{view}"]')
        await sweep(page, slider, seconds=1.5)
    await page.click("#cells-play")
    await page.wait_for_timeout(1500)
    await page.click('#tabs [data-view="lessons"]')
    await page.click('#tabs [data-view="explore"]')
    await page.click("#reset")


async def sample(session: CDPSession) -> list[float]:
    """Return the heap in bytes, the nodes and the listeners that survive a collection."""
    await session.send("HeapProfiler.collectGarbage")
    metrics = (await session.send("Performance.getMetrics"))["metrics"]
    values = {metric["name"]: metric["value"] for metric in metrics}
    return [values[name] for name in _METRICS]


async def main(minutes: float) -> None:
    """Print ten samples, and how the last compares with the one halfway."""
    with dashboard() as server:
        async with opened(server.url) as page:
            session = await page.context.new_cdp_session(page)
            await session.send("Performance.enable")
            began, samples = time.monotonic(), []
            for index in range(1, _SAMPLES + 1):
                while time.monotonic() - began < 60 * minutes * index / _SAMPLES:
                    await tour(page)
                samples.append(await sample(session))
                heap, nodes, listeners = samples[-1]
                print(
                    f"{(time.monotonic() - began) / 60:4.1f} min: heap {heap / 1e6:.1f} MB, "
                    f"{nodes:.0f} nodes, {listeners:.0f} listeners",
                    flush=True,
                )
    for name, halfway, last in zip(_METRICS, samples[_SAMPLES // 2 - 1], samples[-1], strict=True):
        print(f"{name}: {last / halfway:.3f}× its value halfway")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=10)
    asyncio.run(main(parser.parse_args().minutes))
