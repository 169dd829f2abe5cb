"""Count how often a brute-force rival beats the search, on random constrained problems.

Times are processor seconds. Each miss is printed as JSON.
"""

import argparse
import json
import statistics
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from joblib import Parallel, delayed

import infodyn
from benchmarks.brute_force import best_bits
from infodyn.circuit.network import RATE_NAMES

MISS = 1e-5
KINDS = {"bounds": 0.5, "bounds and a budget": 0.3, "a small budget": 0.1, "a free start": 0.1}


class Case(NamedTuple):
    """The arguments of `optimize`."""

    model: str
    tau: float
    constraints: dict[str, Any]


def random_case(kind: str, rng: np.random.Generator) -> Case:
    """Draw a problem of one of the `KINDS`, in short decimals as a user would type them."""

    def draw(lowest_power: float, highest_power: float) -> float:
        return float(f"{10 ** rng.uniform(lowest_power, highest_power):.2g}")

    if kind == "a small budget":
        return Case("C", draw(-2, 1), {"max_dissipation": draw(-8, -3)})
    model = "C~" if kind == "a free start" else str(rng.choice(["C", "B"], p=[0.9, 0.1]))
    floor = draw(-3, -1.5) if rng.random() < 0.5 else 0
    bounds = dict.fromkeys(RATE_NAMES, (floor, 1.0))
    # Model B ties the first four rates in pairs, whose ranges might then not overlap.
    for name in rng.choice(RATE_NAMES[4 * (model == "B") :], rng.integers(1, 5), replace=False):
        low, high = sorted([draw(-2, 0), draw(-2, 0)])
        ranges = [(low, 1.0), (min(floor, high), high), (low, high), (high, high)]
        bounds[str(name)] = ranges[rng.integers(4)]
    budget = {"max_dissipation": draw(-3, 1)} if kind == "bounds and a budget" else {}
    return Case(model, draw(-2, 1), {"bounds": bounds, **budget})


def searched_bits(model: str, tau: float, constraints: dict[str, Any]) -> float:
    """Return what `optimize` finds. A refusal counts as 0 bits."""
    try:
        return infodyn.optimize(model, tau, **constraints).bits
    except infodyn.ConstraintError:
        return 0.0


def _timed(solve: Callable[..., float], *arguments: object) -> tuple[float, float]:
    began = time.process_time()
    return solve(*arguments), time.process_time() - began


def main() -> None:
    """Print the figures."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    rng = np.random.default_rng(arguments.seed)
    kinds = rng.choice(list(KINDS), arguments.cases, p=list(KINDS.values()))
    cases = [random_case(kind, rng) for kind in kinds]

    with Parallel(-1) as parallel:
        searched = parallel(delayed(_timed)(searched_bits, *case) for case in cases)
        forced = parallel(delayed(_timed)(best_bits, *case, n) for n, case in enumerate(cases))
    bits, seconds = np.array([searched, forced]).transpose(2, 0, 1)
    shortfall = 1 - (bits + 1e-20) / (bits.max(axis=0) + 1e-20)

    for index in np.flatnonzero(shortfall[0] > MISS):
        print(json.dumps({**cases[index]._asdict(), "bits": bits[:, index].tolist()}))
    for row, name in enumerate(("The search", "The rival")):
        print(f"{name}, in a median of {statistics.median(seconds[row]):.2f} s a case:")
        for kind in KINDS:
            short = shortfall[row, kinds == kind]
            print(f"  {kind}: beaten in {(short > MISS).sum()} of {len(short)}, ", end="")
            print(f"by {short.max(initial=0):.1e} at most")


if __name__ == "__main__":
    main()
