"""Rebuild the table of hulls on all cores: `python -m infodyn.optima.regenerate`."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

from infodyn.optima.constraints import Constraints
from infodyn.optima.hulls import TABLE_PATH, TAU_GRID, write_table
from infodyn.optima.models import MODELS
from infodyn.optima.optimization import solve_all
from infodyn.optima.result import Optimum


def regenerate(path: Path, delays: Sequence[float] = TAU_GRID) -> None:
    """Solve every model at every delay, each from scratch, and write the table to `path`."""

    def optima() -> Iterator[Optimum]:
        """Start only once the file is open, so that a bad path shows at once."""
        yield from solve_all([(model, tau, Constraints()) for model in MODELS for tau in delays])

    write_table(path, optima())


def main() -> None:
    """Run the command."""
    parser = argparse.ArgumentParser(description="Rebuild the precomputed hulls on all cores.")
    parser.add_argument(
        "--output", type=Path, default=TABLE_PATH, help="default: the shipped table"
    )
    path = parser.parse_args().output
    try:
        regenerate(path)
    except OSError as error:
        parser.exit(2, f"Cannot write {path}: {error.strerror}.\n")
    except KeyboardInterrupt:
        parser.exit(130, f"Stopped; {path} is unchanged.\n")


if __name__ == "__main__":
    main()
