"""Time a fit beside hmmlearn's four-state GaussianHMM, each in a fresh process on one thread."""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import numpy as np

import infodyn
from infodyn.dashboard.data.jobs import example_csv
from tools.simulated_traces import LEAKY_PUSH_PULL, readings, traces_of

_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
_CELLS, _FRAMES, _NOISE, _SEEDS = 500, 200, 0.35, range(5)


class Cost(NamedTuple):
    """Processor seconds until the rates and until everything, and the peak memory."""

    rates: float
    everything: float
    megabytes: float


def our_cost(cells: int, frames: int, jitter: float, seed: int) -> Cost:
    """Fit one experiment. Every cell has times of its own if there is `jitter`."""
    rng = np.random.default_rng(seed)
    if jitter:
        times = np.cumsum(rng.uniform(1 - jitter, 1 + jitter, (cells, frames)), axis=1)
        values = np.concatenate(
            [readings(LEAKY_PUSH_PULL, 1, own, _NOISE, rng) for own in times], axis=1
        )
    else:
        times = np.arange(frames, dtype=float)
        values = readings(LEAKY_PUSH_PULL, cells, times, _NOISE, rng)
    infodyn.fit(infodyn.Traces([0, 1, 1], [0, 0, 1]))  # Imports are timed on neither side.
    began = time.process_time()
    found = infodyn.fit(traces_of(values, times))
    until_rates = time.process_time() - began
    found.to_dict()
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    return Cost(until_rates, time.process_time() - began, megabytes)


def hmmlearn_seconds(seed: int) -> float:
    """Fit the same experiment to convergence, with hmmlearn's own tolerance and starts."""
    from hmmlearn.hmm import GaussianHMM

    values = readings(
        LEAKY_PUSH_PULL,
        _CELLS,
        np.arange(_FRAMES, dtype=float),
        _NOISE,
        np.random.default_rng(seed),
    )
    began = time.process_time()
    GaussianHMM(4, n_iter=1000, random_state=seed).fit(values.reshape(2, -1).T, [_FRAMES] * _CELLS)
    return time.process_time() - began


def command_seconds(table: Path, threads: dict[str, str]) -> float:
    """Return the time on the clock that `infodyn fit` takes, with these limits of BLAS."""
    began, command = time.perf_counter(), [sys.executable, "-m", "infodyn", "fit", str(table)]
    others = {name: value for name, value in os.environ.items() if name not in _ONE_THREAD}
    flags = ["--input", "GFP", "--output", "RFP"]
    subprocess.run([*command, *flags], env=others | threads, check=True, capture_output=True)
    return time.perf_counter() - began


def print_cost_of_threads() -> None:
    """Take turns with and without the limit, and compare the medians."""
    with tempfile.TemporaryDirectory() as folder:
        (table := Path(folder, "example.csv")).write_text(example_csv())
        turns = [[command_seconds(table, own) for own in ({}, _ONE_THREAD)] for _ in _SEEDS]
    default, single = np.median(turns, axis=0)
    print(f"Default BLAS threads: {default:.2f} s, {default / single:.2f} of one (target ≤ 1.15)")


def main() -> None:
    """Print the figures."""
    print_cost_of_threads()
    os.environ.update(_ONE_THREAD)
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        theirs = sorted(pool.map(hmmlearn_seconds, _SEEDS))
        baseline = statistics.median(theirs)
        print(f"hmmlearn: {baseline:.1f} s ({theirs[0]:.1f} to {theirs[-1]:.1f})")
        runs = [pool.submit(our_cost, _CELLS, _FRAMES, 0, seed).result() for seed in _SEEDS]
        ours = Cost(*map(statistics.median, zip(*runs, strict=True)))
        print(f"The rates: {ours.rates:.2f} s, {ours.rates / baseline:.3f} of that (target ≤ 0.2)")
        print(f"Everything: {ours.everything:.1f} s, {ours.everything / baseline:.2f} (target ≤ 2)")
        for name, design in {
            "One trace (target ≤ 3)": (1, _CELLS * _FRAMES, 0),
            "Uneven times (target ≤ 3)": (_CELLS, _FRAMES, 0.5),
            "Ten times the cells (target about 10, under 1 GB)": (10 * _CELLS, _FRAMES, 0),
        }.items():
            cost = pool.submit(our_cost, *design, 0).result()
            rates, everything = cost.rates / ours.rates, cost.everything / ours.everything
            ratios = f"rates {rates:.1f}×, everything {everything:.1f}×"
            print(f"{name}: {ratios}, {cost.megabytes:.0f} MB", flush=True)


if __name__ == "__main__":
    main()
