"""Many searches on all cores, with a progress bar."""

from collections.abc import Sequence

from infodyn.interrupts import ctrl_c_ignored
from infodyn.optima.optimization import Request, solve
from infodyn.optima.result import Optimum


def solve_all(requests: Sequence[Request]) -> list[Optimum]:
    """Solve each model at its delay under its constraints, and keep their order.

    joblib's processes do not import the caller's script, so that needs no `__main__` guard.
    """
    if not requests:
        return []
    from joblib import Parallel, cpu_count, delayed  # Slow to import, and seldom needed.
    from tqdm import tqdm

    run = Parallel(min(cpu_count(), len(requests)), batch_size=1, return_as="generator")
    with ctrl_c_ignored():  # This starts the processes, and returns at once.
        solved = run(delayed(solve)(*request) for request in requests)
    with tqdm(solved, total=len(requests), unit="optimum") as progress:
        return list(progress)
