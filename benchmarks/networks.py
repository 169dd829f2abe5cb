"""Reaction networks: the solver against SciPy, and the Molecules view against Landscape."""

import asyncio
import statistics
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import expm_multiply, spsolve

import infodyn
from benchmarks.browser import opened
from benchmarks.reading import ratio
from infodyn.molecules import analysis
from tools.serving import dashboard

_OPTIMUM = infodyn.Rates(u_m=3 - 8**0.5, d_p=3 - 8**0.5, r_m=1, r_p=1)
_STIFF = infodyn.Rates(u_m=_OPTIMUM.u_m / 1e4, d_p=_OPTIMUM.d_p / 1e4, r_m=1, r_p=1)
_RELEASES = 11

# From the mouse button's release until the frame in which a graph has been drawn anew.
_TIME_NEXT_RELEASE = """(id) => { window.latency = new Promise((resolve) => {
  let released;
  addEventListener("pointerup", (event) => (released = event.timeStamp), {once: true});
  document.querySelector(`#${id} .js-plotly-plot`).once("plotly_afterplot", () =>
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - released))));
}); }"""


def product_bits(rates: infodyn.Rates, copies: float) -> object:
    """Build a network and solve it, as a user would."""
    network = infodyn.ReactionNetwork.from_circuit(rates).with_product("n", "x", copies, 1)
    return network.information(1 / infodyn.relaxation_rate(rates), output="n")


def scipy_bits(copies: float, lifetime: float = 1) -> float:
    """Return the same for the optimum, with a sparse stationary solve and `expm_multiply`."""
    network = infodyn.ReactionNetwork.from_circuit(_OPTIMUM).with_product(
        "n", "x", copies, lifetime
    )
    generator, t = network.generator, 1 / infodyn.relaxation_rate(_OPTIMUM)
    size = generator.shape[0]
    normalized = sparse.vstack(
        [sparse.csr_array(np.ones((1, size))), generator.tocsr()[1:]]
    ).tocsc()
    p = spsolve(normalized, np.eye(1, size)[0])
    start = p[:, None] * (np.arange(size)[:, None] // (size // 2) == np.arange(2))
    joint = expm_multiply(-t * generator, start).reshape(4, -1, 2).sum(axis=0)
    return float(analysis.mutual_information(np.maximum(joint, 0)))


def peak_bytes(work: Callable[[], object]) -> int:
    """Return the most memory that NumPy and Python hold; SuperLU's own is not traced."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def print_solver_figures() -> None:
    """Print ratios of CPU time, and one of memory."""
    usual = partial(product_bits, _OPTIMUM)
    print(
        "100 copies, over SciPy (target 0.5):", ratio(partial(usual, 100), partial(scipy_bits, 100))
    )
    for copies in (10, 100):
        few, many = partial(usual, copies), partial(usual, 10 * copies)
        print(
            f"Stiff, {copies} copies (target 2):", ratio(partial(product_bits, _STIFF, copies), few)
        )
        print(f"Ten times {copies} copies (target 15):", ratio(many, few), end=", ")
        print(f"memory {peak_bytes(many) / peak_bytes(few):.1f}")
    circuit = {"rates": _OPTIMUM, "start": "stationary", "tau": 1, "unit": "none"}
    gene = analysis.read_gene(circuit)
    lifetimes = analysis.analyze_map(gene, "on").lifetimes

    def every_25th_point() -> None:
        for at, lifetime in enumerate(lifetimes):
            scipy_bits(analysis.MAP_COPIES[7 * at % 25], lifetime)

    times = ratio(partial(analysis.analyze_map, gene, "on"), every_25th_point)
    print(f"The map, over a 25th of its points by SciPy (target 25 × 0.03 = 0.75): {times}")


async def release_milliseconds(address: str, graph: str, last: str) -> float:
    """Return the median time from releasing a slider to a new figure, with no cache."""
    async with opened(address, f"#{last} .js-line") as page:
        box = await page.locator("#rate-s_m input[type=range]").bounding_box()
        assert box is not None
        times = []
        for release in range(_RELEASES):
            x, y = box["x"] + box["width"] * (0.15 + release / 40), box["y"] + box["height"] / 2
            await page.mouse.move(x - 3, y)
            await page.mouse.down()
            await page.mouse.move(x, y)
            await page.evaluate(_TIME_NEXT_RELEASE, graph)
            await page.wait_for_timeout(200)
            await page.mouse.up()
            times.append(float(await page.evaluate("window.latency")))
            await page.wait_for_function("() => !document.querySelector('[data-stale]')")
            await page.wait_for_timeout(400)
    return statistics.median(times)


async def main() -> None:
    """Print the figures."""
    print_solver_figures()
    with dashboard() as server:
        ours, theirs = [
            await release_milliseconds(
                f"{server.url}?view={view}", f"{view}-{first}", f"{view}-cost"
            )
            for view, first in (("molecules", "counts"), ("landscape", "map"))
        ]
    print(
        f"Release to the histograms, over Landscape's map (target 1): {ours:.0f} ms over "
        f"{theirs:.0f} ms"
    )


if __name__ == "__main__":
    asyncio.run(main())
