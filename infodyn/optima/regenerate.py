"""Rebuild the table of hulls on all cores: `python -m infodyn.optima.regenerate`."""

import argparse
import multiprocessing
import os
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

from tqdm import tqdm

from infodyn.optima.hulls.table import TABLE_PATH, TAU_GRID, write_table
from infodyn.optima.models import MODELS
from infodyn.optima.optimization import optimize

# Threads only slow 4×4 matrices down. Workers read these when they import NumPy.
_THREAD_SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def regenerate(path: Path, delays: Sequence[float] = TAU_GRID) -> None:
    """Solve every model at every delay, each from scratch, and write the table to `path`."""
    models, taus = zip(*product(MODELS, delays), strict=True)
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as pool:
        try:
            solved = pool.map(optimize, models, taus)
            write_table(path, tqdm(solved, total=len(taus), unit="optimum"))
        finally:
            pool.shutdown(cancel_futures=True)


def main() -> None:
    """Run the command."""
    parser = argparse.ArgumentParser(description="Rebuild the precomputed hulls on all cores.")
    parser.add_argument(
        "--output", type=Path, default=TABLE_PATH, help="default: the shipped table"
    )
    path = parser.parse_args().output
    os.environ.update(dict.fromkeys(_THREAD_SETTINGS, "1"))
    try:
        regenerate(path)
    except OSError as error:
        parser.exit(2, f"Cannot write {path}: {error.strerror}.\n")
    except KeyboardInterrupt:
        parser.exit(130, f"Stopped; {path} is unchanged.\n")


if __name__ == "__main__":
    main()
