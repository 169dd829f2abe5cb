"""The figure and caption of each panel of the Landscape view."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from infodyn.circuit import checked
from infodyn.circuit.errors import UndefinedError
from infodyn.circuit.network import JUMPS, Floats
from infodyn.circuit.starts import EXTREME_STARTS
from infodyn.dashboard.landscape.axes import axis_around, chosen_groups
from infodyn.dashboard.landscape.circuit import Circuit
from infodyn.robustness.best_point import BestPoint
from infodyn.robustness.figure_parts import Figure, blank
from infodyn.robustness.grid import Grid
from infodyn.robustness.map_figure import NO_LAMBDA, Color, map_figure
from infodyn.robustness.readout import Fixed, Readout, readout_time
from infodyn.robustness.start_figures import cost_figure, starts_figure
from infodyn.robustness.tolerance import tolerances
from infodyn.robustness.tolerance_figure import percent_range, tightest_first, tolerance_figure

Panel = tuple[Figure, str]

_NO_READOUT: Panel = (
    blank(NO_LAMBDA),
    "With no λ there is no readout time. The headline says which rate to raise.",
)


def map_panel(
    data: Mapping[str, Any],
    decade: int,
    x: str,
    y: str,
    color: Color,
    hold: Fixed,
    ceiling: float = math.inf,
) -> tuple[Figure, str, dict[str, Any]]:
    """Return the map, its caption, and what the other callbacks need to know of it."""
    circuit = Circuit.of(data)
    shown: dict[str, Any] = {"circuit": data, "hold": hold}
    rates = circuit.rates.to_array()
    start = circuit.start if circuit.start in EXTREME_STARTS else circuit.p0
    try:
        readout = Readout.of(rates, circuit.tau, start, hold)
    except UndefinedError:
        return (*_NO_READOUT, shown)
    across, up, remark = chosen_groups(circuit.model, circuit.rates, x, y)
    grid = Grid.of(
        rates,
        axis_around(circuit.rates, across, decade),
        axis_around(circuit.rates, up, decade),
        readout,
    )
    best = grid.best(ceiling)
    figure = map_figure(grid, color, circuit.unit, ceiling)
    is_blank = not figure["data"][0]["showscale"]
    if color == "entropy" and is_blank and (missing := _missing_reverses(grid.circuits[0, 0])):
        caption = f"A jump with no reverse produces infinite entropy, and here {missing}."
    else:
        caption = _map_caption(circuit, grid, best)
    shown |= {"x": across, "y": up, "decade": decade, "t": readout.t, "best": best and list(best)}
    return figure, f"{remark} {caption}".strip(), shown


def _map_caption(circuit: Circuit, grid: Grid, best: BestPoint | None) -> str:
    if np.isnan(grid.readings.bits).all():
        return _NO_READOUT[1]
    if best is None:
        return "No circuit on this map carries any information."
    x, y, bits = best
    where = ", at the edge" if x in grid.x.values[[0, -1]] or y in grid.y.values[[0, -1]] else ""
    caption = f"The best here is {bits:.3g} bit{where}. "
    if grid.readout.t is not None:
        caption += (
            f"All are read at t = {circuit.time_text(grid.readout.t)}, and any sharp ridge melts: "
            "it came from λ moving the readout, which now stays."
        )
    elif grid.oscillates.any():
        caption += (
            "On the line two eigenvalues meet. If they are the slowest, λ has a cusp and the "
            "readout at τ/λ comes early: that can make a sharp ridge."
        )
    else:
        caption += (
            "Nothing here oscillates. Where the slowest two eigenvalues cross, λ and the readout "
            "at τ/λ have a kink: that can make a sharp ridge."
        )
    if circuit.start in EXTREME_STARTS:
        caption += f" Each point has its own {circuit.start} start."
    return caption


def other_panels(data: Mapping[str, Any], hold: Fixed) -> tuple[Figure | str, ...]:
    """Return the figures and captions of the tolerances, the starts and the cost."""
    circuit = Circuit.of(data)
    try:
        t = readout_time(circuit.rates.to_array(), circuit.tau)
        return (*_tolerances(circuit, t, hold), *_starts(circuit), *_cost(circuit, t))
    except UndefinedError:
        return _NO_READOUT * 3


def _tolerances(circuit: Circuit, t: float, hold: Fixed) -> Panel:
    if checked.rescaled_information(circuit.rates, circuit.tau, circuit.p0) == 0:
        return blank("Nothing to lose"), "From this start the circuit carries 0 bit."
    ranges = tolerances(circuit.rates, circuit.tau, circuit.p0, fixed=hold)
    rows = tightest_first(circuit.rates.to_dict(), ranges)
    held = f"τ = {circuit.tau:.4g}" if hold == "tau" else f"t = {circuit.time_text(t)}"
    start = "" if circuit.p0 is None else ", with p₀ held"
    caption = (
        f"Within its bar, a rate loses under 5% of the bits at {held}{start}. "
        f"The tightest is {rows[0].name}: {percent_range(rows[0])}."
    )
    if rows[0].rate > 0 and 0 in circuit.rates.to_array():
        caption += " A rate of 0 is measured against the fastest."
    if len(circuit.model.groups) < len(JUMPS):
        caption += f" Each moves alone, whatever model {circuit.model.label} allows."
    return tolerance_figure(rows, circuit.unit), caption


def _starts(circuit: Circuit) -> Panel:
    rates, tau = circuit.rates.to_array(), circuit.tau
    worst, best = (
        checked.rescaled_information(rates, tau, checked.named_start(kind, rates, tau))
        for kind in ("worst", "best")
    )
    caption = (
        f"At τ = {tau:.4g} the best start carries {best:.3g} bit. With z on in half of the cells, "
        f"the worst carries {worst:.3g} bit."
    )
    return starts_figure(rates, tau, circuit.p0), caption


def _cost(circuit: Circuit, t: float) -> Panel:
    rates = circuit.rates.to_array()
    nats, stationary = (checked.entropy_production(rates, t, p0) for p0 in (circuit.p0, None))
    if nats == math.inf:
        caption = (
            f"Infinite, since a jump has no reverse: {_missing_reverses(rates)}. The curves show "
            "the cost with a small leak in place of each 0."
        )
    elif circuit.p0 is None:
        caption = f"Until the readout, the stationary start produces {nats:.3g} nats."
    else:
        other = "infinitely many" if stationary == math.inf else f"{stationary:.3g}"
        caption = (
            f"Until the readout, this start produces {nats:.3g} nats, "
            f"and the stationary one {other}."
        )
    return cost_figure(rates, t, circuit.p0, circuit.unit), caption


def _missing_reverses(rates: Floats) -> str:
    """Return the rates of 0 whose reverse jump is not 0, as "u_p = d_m = 0"; or nothing."""
    jumps = list(zip(JUMPS, rates, strict=True))
    reverse = {(jump.target, jump.source): rate for jump, rate in jumps}
    names = [jump.name for jump, rate in jumps if rate == 0 < reverse[jump.source, jump.target]]
    return " = ".join([*names, "0"]) if names else ""
