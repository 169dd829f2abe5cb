"""Count the false alarms and the findings of `coupling` and of the level of chance, and time it."""

import argparse
import time
from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np

import infodyn
from infodyn.traces.results import SIGNIFICANCE
from tools import simulated_traces
from tools.simulated_traces import LEAKY_PUSH_PULL, NUISANCES, linked, readings, traces_of

_CELLS, _FRAMES, _LINK, _DELAY = 30, 80, 0.35, 3
Experiment = Callable[[np.random.Generator], infodyn.Traces]


def _share(runs: int, outcome: Callable[[np.random.Generator], float]) -> str:
    return f"{np.mean([outcome(np.random.default_rng(seed)) for seed in range(runs)]):.0%}"


def is_coupled(experiment: Experiment, rng: np.random.Generator) -> bool:
    """Tell whether the test finds coupling."""
    return infodyn.coupling(experiment(rng)).p_value < SIGNIFICANCE


def band_holds_zero(experiment: Experiment, rng: np.random.Generator) -> float:
    """Return the share of delays at which it does."""
    found = infodyn.coupling(experiment(rng))
    return float(((found.low <= 0) & (found.high >= 0)).mean())


def is_above_chance(experiment: Experiment, rng: np.random.Generator) -> bool:
    """Tell whether the most bits at any delay are."""
    measured = infodyn.measured_information(experiment(rng))
    return bool(measured.bits.max() > measured.chance_at_any_delay)


def conditions_differ(nuisance: str, links: tuple[float, float], rng: np.random.Generator) -> bool:
    """Only the second condition, which has fewer cells, has the nuisance."""
    first = linked(_CELLS, _FRAMES, links[0], _DELAY, rng)
    second = NUISANCES[nuisance](linked(_CELLS // 2, _FRAMES, links[1], _DELAY, rng), rng)
    z, x = np.concatenate([first, second], axis=1)
    traces = infodyn.Traces(z, x, conditions=["control"] * _CELLS + ["treated"] * (_CELLS // 2))
    return (infodyn.coupling(traces).difference_p or 1) < SIGNIFICANCE


def link_is_found(experiment: Experiment, rng: np.random.Generator) -> bool:
    """Tell whether a repression is, with its sign, and its delay within a frame."""
    found = infodyn.coupling(experiment(rng))
    is_negative = found.correlation[found.delays == found.best_delay][0] < 0
    return found.p_value < SIGNIFICANCE and is_negative and abs(found.best_delay - _DELAY) <= 1


def _repressed(nuisance: str, rng: np.random.Generator) -> infodyn.Traces:
    return traces_of(NUISANCES[nuisance](linked(_CELLS, _FRAMES, -_LINK, _DELAY, rng), rng))


def _unlinked(nuisance: str, cells: int, frames: int, rng: np.random.Generator) -> infodyn.Traces:
    return traces_of(NUISANCES[nuisance](linked(cells, frames, 0, 0, rng), rng))


def _grouped(
    course: str, groups: int, amplitude: float, link: float, rng: np.random.Generator
) -> infodyn.Traces:
    values = linked(_CELLS, _FRAMES, link, _DELAY, rng)
    return traces_of(simulated_traces.in_groups(values, course, groups, amplitude, rng))


def _slow_circuit(cells: int, frames: int, rng: np.random.Generator) -> infodyn.Traces:
    times = np.arange(frames, dtype=np.float64)
    return traces_of(readings(simulated_traces.ACTIVATOR, cells, times, 0.5, rng))


def _print_groups(share: Callable[[Callable[[np.random.Generator], float]], str]) -> None:
    print("False alarms with hidden groups at 1, 2, 3 and 6 times the noise (target ≤ 10%)")
    for course, groups in product(simulated_traces.GROUP_COURSES, (2, 3)):
        designs = (partial(_grouped, course, groups, amplitude, 0) for amplitude in (1, 2, 3, 6))
        alarms = ", ".join(share(partial(is_coupled, design)) for design in designs)
        found = share(partial(link_is_found, partial(_grouped, course, groups, 3, -_LINK)))
        print(f"{groups} groups, {course}: {alarms}; link found at 3 times {found}", flush=True)
    cells = (partial(simulated_traces.drifting_cell, 300, drift) for drift in (1, 3, 10, 100))
    alarms = ", ".join(share(partial(is_coupled, cell)) for cell in cells)
    print(f"One cell that drifts by 1, 3, 10 and 100 times its noise: {alarms}")
    for size in ((10, 60), (20, 30), (_CELLS, _FRAMES)):
        found = share(partial(is_coupled, partial(_slow_circuit, *size)))
        print(f"A slow circuit in {size[0]} cells of {size[1]} frames is found: {found}")


def _seconds(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began


def _print_times() -> None:
    def experiment(cells: int, frames: int) -> infodyn.Traces:
        times, rng = np.arange(frames, dtype=float), np.random.default_rng(0)
        return traces_of(readings(LEAKY_PUSH_PULL, cells, times, 0.35, rng))

    def least(cells: int, frames: int) -> float:
        traces = experiment(cells, frames)
        return min(_seconds(lambda: infodyn.coupling(traces)) for _ in range(3))

    infodyn.fit(experiment(2, 20)).to_dict()  # Imports are timed on neither side.
    for cells, frames in ((_CELLS, _FRAMES), (500, 200), (1, 10_000)):
        traces, ours = experiment(cells, frames), least(cells, frames)
        whole = _seconds(lambda traces=traces: infodyn.fit(traces).to_dict())  # type: ignore[misc]
        more, longer = least(10 * cells, frames) / ours, least(cells, 10 * frames) / ours
        print(
            f"{cells} × {frames}: {ours:.3f} s, {ours / whole:.3f} of the fit (target ≤ 0.3); "
            f"ten times the cells {more:.1f}×, the frames {longer:.1f}× (target ≤ 12)"
        )


def main() -> None:
    """Print the figures."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100)
    share = partial(_share, parser.parse_args().runs)
    designs: dict[str, Experiment] = {
        **{name: partial(_unlinked, name, _CELLS, _FRAMES) for name in NUISANCES},
        "both genes induced": partial(simulated_traces.induced, _CELLS, _FRAMES),
        "a stimulus, with ragged and uneven traces": partial(
            simulated_traces.ragged, _CELLS, _FRAMES
        ),
        "a stimulus, in 5 cells": partial(_unlinked, "stimulus", 5, _FRAMES),
        "a stimulus, in 3 cells": partial(_unlinked, "stimulus", 3, 200),
        "one stationary cell": partial(_unlinked, "stationary", 1, 400),
    }
    print("False alarms (target ≤ 10%), and bands that hold 0 (target ≥ 90%)")
    for name, experiment in designs.items():
        print(
            f"{name}: coupling {share(partial(is_coupled, experiment))}, "
            f"chance {share(partial(is_above_chance, experiment))}, "
            f"band {share(partial(band_holds_zero, experiment))}",
            flush=True,
        )
    for name in NUISANCES:
        found = share(partial(link_is_found, partial(_repressed, name)))
        print(
            f"{name}: link found {found} (target ≥ 90%); conditions "
            f"differ if unlinked {share(partial(conditions_differ, name, (0, 0)))}, "
            f"linked {share(partial(conditions_differ, name, (_LINK, _LINK)))} (target ≤ 10%), "
            f"one is linked {share(partial(conditions_differ, name, (0, _LINK)))}",
            flush=True,
        )
    _print_groups(share)
    _print_times()


if __name__ == "__main__":
    main()
