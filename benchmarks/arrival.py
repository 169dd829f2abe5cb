"""A first and a repeat visit on a crowded room's network, beside plain Dash and a bare page."""

import asyncio
import statistics
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from playwright.async_api import BrowserContext, Playwright, async_playwright

from benchmarks.browser import plain_dash_app
from infodyn.dashboard.prerender import plotly_script
from tools.chromium import LAUNCH_ARGS, find_chromium
from tools.serving import Running, dashboard, free_port, running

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
  // A page that has only plots reaches the other stages with them.
  const stage = (selectors) => Promise.race([reached(selectors), reached(stages.plots)]);
  window.stageSeconds = Promise.all(Object.values(stages).map(stage));
}"""
# The least that a page with one figure must load.
_BARE_PAGE = """<!DOCTYPE html>
<div id="plot-time"><div id="plot-hull"><div id="plot-spectrum"></div></div></div>
<script src="{plotly}"></script>
<script>Plotly.newPlot("plot-spectrum", [{{y: [1, 3, 2]}}])</script>"""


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
    await page.wait_for_function("() => !document.querySelector('.page:not(.ready)')")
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


@contextmanager
def bare_page(ours: Running) -> Iterator[Running]:
    """Serve a page that takes plotly.js from our server, so that both get the same bytes."""
    port = free_port()
    with tempfile.TemporaryDirectory() as folder:
        page = _BARE_PAGE.format(plotly=ours.url + plotly_script().path)
        Path(folder, "index.html").write_text(page, "utf-8")
        command = [sys.executable, "-m", "http.server", "--bind=127.0.0.1", str(port)]
        with running(command, port, cwd=Path(folder)) as server:
            yield server


async def main() -> None:
    """Print the medians. The three pages take turns."""
    with dashboard() as ours, plain_dash_app() as plain, bare_page(ours) as bare:
        async with async_playwright() as playwright:
            rounds = [
                [await first_and_repeat(playwright, server) for server in (ours, plain, bare)]
                for _ in range(_ROUNDS)
            ]
    (first, repeat), (plain_first, plain_repeat), (bare_first, _) = (
        _medians(list(visits)) for visits in zip(*rounds, strict=True)
    )
    for name, seconds, baseline, its_name in [
        ("First visit, frame", first.frame, plain_first.plots, "plain Dash"),
        ("First visit, headline", first.headline, plain_first.plots, "plain Dash"),
        ("First visit, plots", first.plots, plain_first.plots, "plain Dash"),
        ("First visit, plots (target 1.3)", first.plots, bare_first.plots, "the bare page"),
        ("Repeat visit, plots", repeat.plots, plain_repeat.plots, "plain Dash"),
    ]:
        print(f"{name}: {seconds:.2f} s, {seconds / baseline:.2f} of {its_name}'s {baseline:.2f} s")
    print(f"Requests of a first visit: {first.requests}, and of a repeat: {repeat.requests}")


if __name__ == "__main__":
    asyncio.run(main())
