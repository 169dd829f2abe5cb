"""What the benchmarks in Chromium share."""

import asyncio
import math
import sys
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager

from playwright.async_api import Page, async_playwright

from infodyn.server.run import thread_count
from infodyn.server.settings import Settings
from tools.chromium import LAUNCH_ARGS, find_chromium
from tools.serving import Running, free_port, running

_MOUSE_HERTZ = 125


@asynccontextmanager
async def opened(url: str, ready: str = ".page.ready") -> AsyncIterator[Page]:
    """Open `url` at 1366×768 in a new browser, and wait for the selector `ready`."""
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(
            executable_path=find_chromium(), args=LAUNCH_ARGS
        )
        page = await browser.new_page(viewport={"width": 1366, "height": 768})
        await page.goto(url)
        await page.wait_for_selector(ready)
        await page.wait_for_timeout(500)
        yield page
        await browser.close()


@contextmanager
def plain_dash_app() -> Iterator[Running]:
    """Serve `benchmarks.plain_dash` under gunicorn, with as many workers and threads as ours."""
    port, settings = free_port(), Settings()
    command = [
        *(sys.executable, "-m", "gunicorn", f"--bind=127.0.0.1:{port}", "--no-control-socket"),
        *(f"--workers={settings.workers}", f"--threads={thread_count(settings)}", "--preload"),
    ]
    with running([*command, "benchmarks.plain_dash:server"], port) as server:
        yield server


async def sweep(page: Page, target: str, seconds: float, span: float = 0.75) -> None:
    """Drag a slider or a handle to and fro, one pass a second. `target` is an id or a selector.

    Like a real mouse, this reports at a steady rate and does not wait for the page. `span` is the
    share of the width that a pass covers.
    """
    selector = target if target.startswith("#") else f"#{target} input[type=range]"
    box = await page.locator(selector).bounding_box()
    assert box is not None
    left, width = box["x"] + 0.15 * box["width"], span * box["width"]
    y = box["y"] + box["height"] / 2
    # Playwright's own mouse runs a script in the page at each move, and leaves listeners there.
    session = await page.context.new_cdp_session(page)

    async def mouse(kind: str, part: float) -> None:
        place = {"x": left + width * part, "y": y}
        event = {"type": kind, "button": "left", "buttons": 1, "clickCount": 1, **place}
        await session.send("Input.dispatchMouseEvent", event)

    await mouse("mousePressed", 0)
    began, part = time.monotonic(), 0.0
    async with asyncio.TaskGroup() as moves:
        while (elapsed := time.monotonic() - began) < seconds:
            part = abs(math.remainder(elapsed, 2))
            moves.create_task(mouse("mouseMoved", part))
            await asyncio.sleep(1 / _MOUSE_HERTZ)
    await mouse("mouseReleased", part)
    await session.detach()
