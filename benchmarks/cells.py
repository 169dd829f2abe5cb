"""Frame rate of the Cells view while it plays, against an idle page in the same browser."""

import asyncio
from statistics import median

from playwright.async_api import Page

from benchmarks.browser import opened, sweep
from tools.serving import dashboard

_SECONDS = 5
_ROUNDS = 3
_STIFF = "&model=C&u_m=1e-7&u_p=1e-7&d_m=1e-7&d_p=1e-7&r_m=1&r_p=1&s_m=0.1&s_p=0.1"

# Counts only the frames in which the population was painted, unless `all` is set.
_COUNT_FRAMES = """([all, seconds]) => new Promise((resolve) => {
  const context = document.querySelector("#dish-0 canvas").getContext("2d");
  let [painted, frames, began] = [false, 0, null];
  context.putImageData = (...image) => {
    painted = true;
    CanvasRenderingContext2D.prototype.putImageData.apply(context, image);
  };
  requestAnimationFrame(function tick(now) {
    if (began !== null && (painted || all)) frames++;
    began ??= now;
    painted = false;
    if (now - began < 1000 * seconds) requestAnimationFrame(tick);
    else resolve((1000 * frames) / (now - began));
  });
})"""


async def frames_per_second(page: Page, *, idle: bool = False) -> float:
    """Return how often a second the population is painted, or an idle page could be."""
    return float(await page.evaluate(_COUNT_FRAMES, [idle, _SECONDS]))


async def _playing(page: Page, *, drag: bool) -> float:
    dragging = sweep(page, "rate-u_m", _SECONDS) if drag else asyncio.sleep(0)
    return (await asyncio.gather(frames_per_second(page), dragging))[0]


async def main() -> None:
    """Print the medians."""
    cases = {
        "1,000 cells (target 50 fps)": ("&cells=1000", False),
        "10,000 cells": ("&cells=10000", False),
        "1,000 cells, dragging a rate (target 55 fps)": ("&cells=1000", True),
        "1,000 cells, rates too far apart to keep up": (_STIFF, False),
    }
    with dashboard() as server:
        for name, (query, drag) in cases.items():
            async with opened(f"{server.url}?view=cells{query}") as page:
                idle = await frames_per_second(page, idle=True)
                await page.click("#cells-play")
                playing = median([await _playing(page, drag=drag) for _ in range(_ROUNDS)])
            print(f"{name}: {playing:.1f} fps, {playing / idle:.2f} of the idle page's")


if __name__ == "__main__":
    asyncio.run(main())
