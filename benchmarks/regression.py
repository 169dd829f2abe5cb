"""Explore's drags and a first visit, against an earlier commit that is served in the same run."""

import argparse
import asyncio
import io
import statistics
import subprocess
import sys
import tarfile
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.async_api import async_playwright

from benchmarks.arrival import first_and_repeat
from benchmarks.browser import opened
from benchmarks.drag import frames_per_second
from tools.serving import ROOT, Running, dashboard, free_port, running

_DRAG_ROUNDS, _VISIT_ROUNDS = 3, 5
_SLIDER = "rate-u_m"
_DRAGS = {
    "a slider, with its root locus": _SLIDER,
    "an arrow, with its root locus": '#network [data-rate="u_m"] rect',
    "the readout on I(t)": "#plot-time",
    "the readout on the hull": "#plot-hull",
}
# Above τ = 2 the readout's stops are 0.1 apart, so a frame may have no new one to draw.
_SPAN_OF_DENSE_STOPS = 0.28
# A drag is relative, so an arrow must start low to have room to rise.
_LINK = "?u_m=0.001&d_p=0.12&r_m=1&r_p=1"


@contextmanager
def serve_revision(revision: str) -> Iterator[Running]:
    """Serve the dashboard as it was at a git revision."""
    archive = subprocess.run(
        ["git", "archive", revision], cwd=ROOT, capture_output=True, check=True
    )
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        port = free_port()
        command = [sys.executable, "-m", "infodyn", "serve", "--no-browser", "--port", str(port)]
        with running(command, port, cwd=Path(folder)) as server:
            yield server


async def measure_drag(server: Running, target: str) -> tuple[float, int]:
    """Return the frames a second, and the number of requests, while `target` is dragged."""
    is_arrow = target.startswith("#network")
    async with opened(server.url + (_LINK if is_arrow else "")) as page:
        requests: list[str] = []
        page.on("request", lambda request: requests.append(request.url))
        span = _SPAN_OF_DENSE_STOPS if target.startswith("#plot") else 0.75
        rate = await frames_per_second(page, target, "plot-time", span)
        return rate, sum("icon" not in url for url in requests)


async def main(revision: str) -> None:
    """Print the medians. The two versions take turns."""
    with dashboard() as ours, serve_revision(revision) as earlier:
        drags, baselines = defaultdict(list), []
        for _ in range(_DRAG_ROUNDS):
            baselines.append((await measure_drag(earlier, _SLIDER))[0])
            for name, target in _DRAGS.items():
                drags[name].append(await measure_drag(ours, target))
        async with async_playwright() as playwright:
            visits = [
                [(await first_and_repeat(playwright, one))[0].headline for one in (ours, earlier)]
                for _ in range(_VISIT_ROUNDS)
            ]
    baseline = statistics.median(baselines)
    print(f"Dragging a slider at {revision}: {baseline:.1f} fps")
    for name, rounds in drags.items():
        rates, requests = zip(*rounds, strict=True)
        rate = statistics.median(rates)
        print(f"Dragging {name}: {rate:.1f} fps, {rate / baseline:.2f} (target 0.95), ", end="")
        print(f"{sum(requests)} requests")
    now, before = map(statistics.median, zip(*visits, strict=True))
    print(f"First visit, headline: {now:.2f} s, {now / before:.2f} of {before:.2f} s (target 1.1)")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("revision", nargs="?", default="326bb51", help="the baseline")
    asyncio.run(main(parser.parse_args().revision))
