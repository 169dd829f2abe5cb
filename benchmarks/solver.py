"""Time the search against SciPy's differential evolution, and measure its memory.

Against the baseline every solve is cold: it runs in a fresh process, and its time includes the
first import of scipy.optimize. Constraints are timed warm, as that import would hide their cost.
Times are processor seconds, so other work on the machine matters little.
"""

import multiprocessing
import os
import resource
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any, NamedTuple

import numpy as np

import infodyn
from infodyn.circuit.capacity import OFF_STATES
from infodyn.circuit.network import RATE_NAMES, Floats
from infodyn.optima.constraints import Constraints
from infodyn.optima.models import MODELS
from infodyn.optima.search.objective import ClosedForm, _fast_bits
from infodyn.optima.search.problem import Problem

DELAYS = (0.1, 0.5, 1.0, 3.0, 7.0)
REPEATS = 3
LEAK = dict.fromkeys(RATE_NAMES, (0.02, 1))
CONSTRAINED: tuple[tuple[str, float, str, dict[str, Any]], ...] = (
    ("C", 1.0, "leak floor 0.02", {"bounds": LEAK}),
    ("C~", 1.0, "input prior 0.1", {"input_prior": 0.1}),
    ("C~", 0.5, "uniform p0", {"p0": [0.25] * 4}),
    ("C~", 1.0, "s_m ≥ 0.02", {"bounds": {"s_m": (0.02, 1)}}),
    ("B", 0.5, "budget 1", {"max_dissipation": 1}),
    ("C", 1.0, "budget 2", {"max_dissipation": 2}),
    ("C", 0.1, "budget 0.01", {"max_dissipation": 0.01}),
    ("C", 0.1, "budget 0.03", {"max_dissipation": 0.03}),
    ("C", 0.1, "budget 1", {"max_dissipation": 1}),
    ("C", 0.01, "budget 0.1", {"max_dissipation": 0.1}),
    ("C", 1.0, "budget 0.001", {"max_dissipation": 0.001}),
    ("C", 5.0, "budget 0.001", {"max_dissipation": 0.001}),
    ("C", 1.0, "budget 0", {"max_dissipation": 0}),
    ("C", 1.0, "budget 0.1, leak", {"max_dissipation": 0.1, "bounds": LEAK}),
    ("C", 0.1, "budget 1, s_m = 0", {"max_dissipation": 1, "bounds": {"s_m": (0, 0)}}),
    ("B", 0.1, "budget 0.01", {"max_dissipation": 0.01}),
)


class Run(NamedTuple):
    """What one solve found and cost."""

    bits: float
    seconds: float
    megabytes: float


def search(model: str, tau: float, constraints: dict[str, Any]) -> float:
    """Return the bits that our search finds."""
    return infodyn.optimize(model, tau, **constraints).bits


def baseline(model: str, tau: float) -> float:
    """Return the bits that SciPy's differential evolution reaches with its default settings.

    It gets what our search has: whole populations in one NumPy call, the same fast formula, and
    the best start in closed form. So it too searches the eight rates alone.
    """
    from scipy.optimize import Bounds, differential_evolution

    problem = Problem.of(MODELS[model], tau, Constraints())
    pairs = np.arange(len(OFF_STATES) if problem.chooses_start else 1)

    def loss(rates: Floats) -> Floats:
        circuits = ClosedForm.of(rates.reshape(8, 1, -1).repeat(len(pairs), axis=1))
        bits = np.nan_to_num(_fast_bits(problem, circuits, np.array([[tau]]), pairs)).max(axis=0)
        return np.where(circuits.relaxation[0] >= problem.floor, -bits, 0)

    with np.errstate(all="ignore"):
        box = Bounds(np.zeros(8), np.ones(8))
        # SciPy's types leave out a loss that takes a whole population.
        found = differential_evolution(loss, box, rng=0, vectorized=True, updating="deferred")  # type: ignore[arg-type]
    return problem.best_of(found.x[None]).score


def measured(solver: Callable[..., float], *arguments: object) -> Run:
    """Run a solver in this process."""
    start = time.process_time()
    bits = solver(*arguments)
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Run(bits, seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024))


def cold(solver: Callable[..., float], *arguments: object) -> Run:
    """Run a solver in a fresh process."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measured, solver, *arguments).result()


def compare_with_baseline(model: str) -> list[Run]:
    """Print one model's solves beside the baseline's, and return ours."""
    ours, theirs = [], []
    for tau in DELAYS:
        ours.append(cold(search, model, tau, {}))
        theirs.append(cold(baseline, model, tau))
        share = theirs[-1].bits / ours[-1].bits
        print(
            f"{model:2} τ = {tau:<4} {ours[-1].seconds:.2f} s for {ours[-1].bits:.4g} bit; "
            f"baseline {theirs[-1].seconds:.2f} s for {theirs[-1].bits:.4g} bit ({share:.2%})"
        )
    medians = [statistics.median(run.seconds for run in runs) for runs in (ours, theirs)]
    print(f"{model:2} median time: {medians[0] / medians[1]:.2f} of the baseline's\n")
    return ours


def compare_with_unconstrained() -> list[Run]:
    """Print what constraints cost in the time of warm solves, and return the constrained ones."""
    search("C", 1.0, {})
    runs, ratios = [], []
    for model, tau, label, constraints in CONSTRAINED:
        # Taking turns, and the quickest of each, keeps a busy spell out of the ratio.
        free, bound = [], []
        for _ in range(REPEATS):
            free.append(measured(search, model, tau, {}).seconds)
            runs.append(measured(search, model, tau, constraints))
            bound.append(runs[-1].seconds)
        ratios.append(min(bound) / min(free))
        print(f"{model:2} τ = {tau:<4} {label:18} {ratios[-1]:.2f} × unconstrained")
    print(f"Worst: {max(ratios):.2f} × unconstrained (target ≤ 3)")
    return runs


def main() -> None:
    """Print the figures."""
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    runs = compare_with_baseline("C") + compare_with_baseline("C~") + compare_with_unconstrained()
    print(f"\nPeak memory of a process: {max(run.megabytes for run in runs):.0f} MB (target < 300)")


if __name__ == "__main__":
    main()
