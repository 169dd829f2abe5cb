"""Fit many simulated experiments, and count intervals that cover the truth, and false alarms."""

import argparse
from collections.abc import Callable
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
from joblib import Parallel, delayed
from scipy import special

import infodyn
from infodyn.circuit.information import mutual_information
from infodyn.circuit.network import Floats
from infodyn.traces.results import SIGNIFICANCE
from tools import simulated_traces
from tools.simulated_traces import (
    ACTIVATOR,
    AT_EQUILIBRIUM,
    LEAKY_PUSH_PULL,
    UNLINKED,
    readings,
    traces_of,
)

_CELLS, _FRAMES = 50, 120
_BAND_DELAY = 2


class Design(NamedTuple):
    """`jitter` is how far a gap may stray from 1, and `missing` is a share of readings."""

    rates: infodyn.Rates
    noise: float
    cells: int = _CELLS
    frames: int = _FRAMES
    jitter: float = 0
    missing: float = 0


DESIGNS = {
    "push-pull, noise 0.35": Design(LEAKY_PUSH_PULL, 0.35),
    "activator, noise 0.3, uneven and missing": Design(ACTIVATOR, 0.3, jitter=0.5, missing=0.1),
    "one-way push-pull, no noise": Design(replace(LEAKY_PUSH_PULL, u_p=0, d_m=0, s_m=0, s_p=0), 0),
    "activator, noise 0.3, one cell": Design(ACTIVATOR, 0.3, 1, 4000),
    "at equilibrium, noise 0.25": Design(AT_EQUILIBRIUM, 0.25),
    "unlinked genes, noise 0.25": Design(UNLINKED, 0.25),
}
FAULTS: dict[str, Callable[[int, int, np.random.Generator], infodyn.Traces]] = {
    "fast and slow cells": simulated_traces.fast_and_slow_cells,
    "bleaching": simulated_traces.bleaching,
    "rates that drift": simulated_traces.speeding_up,
}


def outcomes(design: Design, seed: int) -> dict[str, float]:
    """Fit one experiment, and return which intervals cover the truth and which alarms go off."""
    rng, truth = np.random.default_rng(seed), design.rates
    times = np.cumsum(rng.uniform(1 - design.jitter, 1 + design.jitter, design.frames))
    values = readings(truth, design.cells, times, design.noise, rng)
    values[rng.random(values.shape) < design.missing] = np.nan
    found = infodyn.fit(traces_of(values, times), seed=seed)

    def covers(estimate: infodyn.Estimate | None, value: float) -> float:
        # A true 0 is computed as a rounding error.
        return float(estimate is not None and estimate.low <= round(value, 12) <= estimate.high)

    rates = {
        name: (low <= getattr(truth, name) <= high) for name, (low, high) in found.intervals.items()
    }
    result = {
        "rates": float(np.mean(list(rates.values()))),
        "λ": covers(found.relaxation_rate, infodyn.relaxation_rate(truth)),
        "t*": covers(found.peak_delay, infodyn.peak_delay(truth)),
        "dissipation": covers(found.dissipation, infodyn.dissipation(truth)),
        "𝓘(1)": covers(found.bits, infodyn.rescaled_information(truth, 1)),
        "check fails": float(not found.adequate),
        "feedback found": float(found.feedback_p < SIGNIFICANCE),
    }
    if not design.jitter:
        measured, bits = found.measured, _bits_of_readings(design)
        result["measured"] = float(measured.low[_BAND_DELAY] <= bits <= measured.high[_BAND_DELAY])
    return result


def _bits_of_readings(design: Design) -> float:
    """Return the true information of readings that are cut halfway between their levels."""
    error = float(special.ndtr(-0.5 / design.noise)) if design.noise else 0.0
    flips: Floats = np.array([[1 - error, error], [error, 1 - error]])
    return float(
        mutual_information(flips @ infodyn.joint_distribution(design.rates, _BAND_DELAY) @ flips)
    )


def is_caught(fault: str, cells: int, seed: int) -> bool:
    """Tell whether the check fails on one experiment with this fault."""
    return not infodyn.fit(FAULTS[fault](cells, _FRAMES, np.random.default_rng(seed))).adequate


def main() -> None:
    """Print the figures."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--only", default="", help="a part of the names of designs and faults")
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.runs)
    for name, design in DESIGNS.items():
        if arguments.only not in name:
            continue
        runs = Parallel(-1)(delayed(outcomes)(design, seed) for seed in seeds)
        shares = (f"{key} {np.mean([run[key] for run in runs]):.0%}" for key in runs[0])
        print(f"{name}: {', '.join(shares)}", flush=True)
    for fault, cells in product(
        [name for name in FAULTS if arguments.only in name], (_CELLS, 3 * _CELLS)
    ):
        caught = Parallel(-1)(delayed(is_caught)(fault, cells, seed) for seed in seeds[:20])
        print(f"{fault}, {cells} cells: caught in {sum(caught)} of {len(caught)}", flush=True)


if __name__ == "__main__":
    main()
