"""Frame rate during a drag, and key-to-plot time against a plain Dash server callback."""

import asyncio
import statistics
import sys

from playwright.async_api import Page

from benchmarks.browser import opened, plain_dash_app, sweep
from tools.serving import dashboard, free_port, running

_PRESSES = 40

# Counts only the frames in which a curve or a point of the plot has moved.
_COUNT_FRAMES = """(plot) => {
  window.drawn = [];
  let changed = false;
  const watch = {subtree: true, attributeFilter: ["d", "transform"]};
  const observer = new MutationObserver(() => (changed = true));
  observer.observe(document.getElementById(plot), watch);
  (function tick(now) {
    if (changed) window.drawn.push(now);
    changed = false;
    requestAnimationFrame(tick);
  })();
}"""

# From the key's time stamp until all three plots have changed and that frame has been rendered.
_TIME_NEXT_KEY = """() => { window.latency = new Promise((resolve) => {
  const waiting = new Set(["plot-time", "plot-hull", "plot-spectrum"]);
  let pressed;
  addEventListener("keydown", (event) => (pressed = event.timeStamp), {once: true, capture: true});
  const points = (id) => [...document.querySelectorAll(`#${id} .scatterlayer path`)]
    .map((path) => path.getAttribute("d") + path.getAttribute("transform")).join();
  for (const id of waiting) {
    const before = points(id);
    const observer = new MutationObserver(() => {
      if (points(id) === before) return;
      observer.disconnect();
      waiting.delete(id);
      if (waiting.size) return;
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed)));
    });
    observer.observe(document.getElementById(id), {subtree: true, attributes: true});
  }
}); }"""


async def frames_per_second(page: Page, target: str, plot: str, span: float = 0.75) -> float:
    """Return how often a second `plot` is redrawn while `target` is dragged: a median."""
    await sweep(page, target, 2, span)  # There and back, since an arrow's drag is relative.
    await page.evaluate(_COUNT_FRAMES, plot)
    rates = []
    for _ in range(3):
        await sweep(page, target, 4, span)
        drawn: list[float] = await page.evaluate("window.drawn.splice(0)")
        rates.append(1000 * (len(drawn) - 1) / (drawn[-1] - drawn[0]))
        await page.wait_for_timeout(200)
        await page.evaluate("window.drawn.length = 0")
    return statistics.median(rates)


async def key_to_plot(page: Page) -> float:
    """Return the median time in ms from an arrow key on u_m to the new plots."""
    await page.locator("#rate-u_m").get_by_role("slider").focus()
    times = []
    for press in range(_PRESSES):
        await page.wait_for_timeout(200 + press % 17)  # Out of step with the display's frames.
        await page.evaluate(_TIME_NEXT_KEY)
        await page.keyboard.press("ArrowRight" if press % 8 < 4 else "ArrowLeft")
        times.append(float(await page.evaluate("window.latency")))
    return statistics.median(times[8:])


async def with_added_panel() -> None:
    """Compare a drag in the manual's example with one in the dashboard as it comes."""
    port = free_port()
    with (
        running([sys.executable, "examples/panel.py"], port, {"PORT": str(port)}) as example,
        dashboard() as stock,
    ):
        rates: dict[str, list[float]] = {example.url: [], stock.url: []}
        for url in [*rates] * 3:
            async with opened(url) as page:
                rates[url].append(await frames_per_second(page, "rate-u_m", "plot-time"))
    added, alone = map(statistics.median, rates.values())
    print(f"Dragging a rate, with an added panel: {added:.1f} fps, ", end="")
    print(f"{added / alone:.2f} of the {alone:.1f} without it (target 0.95)")


async def main() -> None:
    """Print the figures."""
    await with_added_panel()
    drags = {
        "a rate": ("", "rate-u_m", "plot-time"),
        "a rate, all six hulls": ("?hulls=all", "rate-u_m", "plot-time"),
        "τ, following the optimum": ("?model=C~&tau=1&follow=1", "tau", "plot-time"),
        "τ in Optima": ("?view=optima", "optima-tau", "plot-hulls"),
    }
    with dashboard() as server:
        for name, (query, slider, plot) in drags.items():
            async with opened(server.url + query) as page:
                print(f"Dragging {name}: {await frames_per_second(page, slider, plot):.1f} fps")
        async with opened(server.url) as page:
            ours = await key_to_plot(page)
    with plain_dash_app() as plain:
        async with opened(plain.url, "#plot-spectrum .point") as page:
            theirs = await key_to_plot(page)
    print(f"Key to plot: {ours:.1f} ms; server callback {theirs:.1f} ms")
    print(f"Ratio: {theirs / ours:.1f}× shorter (target 3×)")


if __name__ == "__main__":
    asyncio.run(main())
