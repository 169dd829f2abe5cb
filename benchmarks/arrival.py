"""A first and a repeat visit on a crowded room's network, against the first release."""

import asyncio
import statistics
import tempfile
from typing import NamedTuple

from playwright.async_api import BrowserContext, Playwright, async_playwright

from benchmarks.released import RELEASE, released_checkout
from tests.chromium import LAUNCH_ARGS, find_chromium
from tests.serving import Running, dashboard

_ROUNDS = 5
_BYTES_A_SECOND = 3_000_000 / 8
_NETWORK = {
    "offline": False,
    "latency": 150,
    "downloadThroughput": _BYTES_A_SECOND,
    "uploadThroughput": _BYTES_A_SECOND,
}

# The time of the first frame in which every selector of a stage shows something.
_TIME_STAGES = """{
  const stages = {
    frame: [".masthead h1"],
    headline: ["#bits[data-value^='0.']", "#network svg", "#rate-u_m input"],
    plots: ["#plot-time .js-line", "#plot-hull .js-line", "#plot-spectrum .point"],
  };
  const shows = (selector) =>
    document.querySelector(selector)?.checkVisibility({visibilityProperty: true});
  const reached = (selectors) => new Promise(function look(resolve) {
    if (selectors.every(shows)) setTimeout(() => resolve(performance.now() / 1000));
    else requestAnimationFrame(() => look(resolve));
  });
  window.stageSeconds = Promise.all(Object.values(stages).map(reached));
}"""


class Visit(NamedTuple):
    """The seconds until each stage, and the requests that reached the server."""

    frame: float
    headline: float
    plots: float
    requests: float


def _logged_requests(server: Running) -> int:
    return server.log.read_text(encoding="utf-8").count(" GET /")


async def _visit(browser: BrowserContext, server: Running) -> Visit:
    before, page = _logged_requests(server), await browser.new_page()
    session = await browser.new_cdp_session(page)
    await session.send("Network.enable")
    await session.send("Network.emulateNetworkConditions", _NETWORK)
    await page.add_init_script(_TIME_STAGES)
    await page.goto(server.url, wait_until="commit")
    frame, headline, plots = await page.evaluate("stageSeconds")
    await page.wait_for_load_state("networkidle")
    await page.close()
    return Visit(frame, headline, plots, _logged_requests(server) - before)


async def first_and_repeat(playwright: Playwright, server: Running) -> tuple[Visit, Visit]:
    """Visit twice with a new profile, whose cache is on disk as a user's is."""
    with tempfile.TemporaryDirectory() as profile:
        async with await playwright.chromium.launch_persistent_context(
            profile,
            executable_path=find_chromium(),
            args=LAUNCH_ARGS,
            viewport={"width": 1366, "height": 768},
        ) as browser:
            return await _visit(browser, server), await _visit(browser, server)


def _medians(rounds: list[tuple[Visit, Visit]]) -> list[Visit]:
    return [
        Visit(*map(statistics.median, zip(*visits, strict=True)))
        for visits in zip(*rounds, strict=True)
    ]


async def main() -> None:
    """Print the medians. The two versions take turns."""
    new, old = [], []
    with released_checkout() as release, dashboard(cwd=release) as released, dashboard() as ours:
        async with async_playwright() as playwright:
            for _ in range(_ROUNDS):
                new.append(await first_and_repeat(playwright, ours))
                old.append(await first_and_repeat(playwright, released))
    (first, repeat), (old_first, old_repeat) = _medians(new), _medians(old)
    for name, now, then in [
        ("First visit, frame", first.frame, old_first.frame),
        ("First visit, headline (target 0.4)", first.headline, old_first.headline),
        ("First visit, plots (target 0.75)", first.plots, old_first.plots),
        ("Repeat visit, plots (target 0.4)", repeat.plots, old_repeat.plots),
    ]:
        print(f"{name}: {now:.2f} s, {now / then:.2f} of {RELEASE}'s {then:.2f} s")
    print(f"Requests of a first visit: {first.requests}, against {old_first.requests}")
    print(f"Requests of a repeat (target 10): {repeat.requests}, against {old_repeat.requests}")


if __name__ == "__main__":
    asyncio.run(main())
