"""Count how often a brute-force rival beats the search, on random constrained problems.

This checkout and the first release solve the same cases at the same time, on a core each. Times
are processor seconds. Each miss of this checkout is printed as JSON.
"""

import argparse
import json
import statistics
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from joblib import Parallel, delayed

from benchmarks.brute_force import best_bits
from benchmarks.released import RELEASE, released_checkout
from infodyn.circuit.network import RATE_NAMES
from tests.serving import ROOT

MISS = 1e-5
KINDS = {"bounds": 0.5, "bounds and a budget": 0.3, "a small budget": 0.1, "a free start": 0.1}

# Runs in either checkout, so it uses the public interface alone. A refusal counts as 0 bits.
_SOLVE_CASES = """
import json, sys, time, infodyn
infodyn.optimize("A", 1)
for model, tau, constraints in json.load(sys.stdin):
    began = time.process_time()
    try:
        bits = infodyn.optimize(model, tau, **constraints).bits
    except infodyn.ConstraintError:
        bits = 0
    print(json.dumps([bits, time.process_time() - began]))
"""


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


def solved_in(checkout: Path, cases: list[Case]) -> list[tuple[float, float]]:
    """Return the bits and the seconds of each case."""
    command = [sys.executable, "-c", _SOLVE_CASES]
    printed = subprocess.check_output(command, input=json.dumps(cases), text=True, cwd=checkout)
    return [json.loads(line) for line in printed.splitlines()]


def main() -> None:
    """Print the figures."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    rng = np.random.default_rng(arguments.seed)
    kinds = rng.choice(list(KINDS), arguments.cases, p=list(KINDS.values()))
    cases = [random_case(kind, rng) for kind in kinds]

    with released_checkout() as released, ThreadPoolExecutor(2) as pool:
        ours, theirs = pool.map(solved_in, (ROOT, released), (cases, cases))
    rival = Parallel(-1)(delayed(best_bits)(*case, seed) for seed, case in enumerate(cases))
    bits = np.array([[one for one, _ in ours], [one for one, _ in theirs], rival])
    # Each is also held to the other two, which is a harder test than the rival alone.
    shortfall = 1 - (bits + 1e-20) / (bits.max(axis=0) + 1e-20)
    beaten = bits[2] > bits[:2] * (1 + MISS) + 1e-20

    for index in np.flatnonzero(shortfall[0] > MISS):
        print(json.dumps({**cases[index]._asdict(), "bits": bits[:, index].tolist()}))
    for row, name in enumerate(("this checkout", RELEASE, "the rival")):
        print(f"{name}:")
        if row < len(beaten):
            print(f"  beaten by the rival in {beaten[row].sum()} of {len(cases)} cases")
        for kind in KINDS:
            short = shortfall[row, kinds == kind]
            print(f"  {kind}: short of the best of all three in {(short > MISS).sum()} ", end="")
            print(f"of {len(short)}, by {short.max(initial=0):.1e} at most")
    now, before = (statistics.median(seconds for _, seconds in runs) for runs in (ours, theirs))
    print(f"Median solve: {now:.3f} s, {now / before:.2f} of {RELEASE}'s (target ≤ 1)")


if __name__ == "__main__":
    main()
