"""Figures of the start's effect: the bits that it can carry, and the entropy that it costs."""

import numpy as np

from infodyn.circuit import checked
from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT
from infodyn.robustness.figure_parts import LEGEND_ABOVE, Figure, axis, curve, label, readout_dot
from infodyn.theme import COLORS

_POINTS = 121
# It lets the lines under it show, and suits both themes.
_BAND = "rgba(110, 135, 220, 0.22)"
# Shares of the fastest rate, to which the rates of 0 are raised if the true cost is infinite.
LEAKS = (1e-2, 1e-4, 1e-6)


def starts_figure(rates: Floats, tau: float, p0: Floats | None) -> Figure:
    """Return the band from the worst start to the best, against τ. None is the stationary start."""
    delays = np.union1d(np.linspace(0, max(3, 1.5 * tau), _POINTS), tau)

    def bits(start: Floats | None) -> Floats:
        return checked.rescaled_information(rates, delays, start)

    lines = [curve("stationary", delays, bits(None), "ink", "solid" if p0 is None else "dot")]
    if p0 is not None:
        lines.append(curve("this start", delays, bits(p0), "ink"))
    worst = bits(checked.worst_start(rates, delays))
    band = [curve("worst", delays, worst, "warning")]
    # The worst start has even odds of the input. One with other odds can lie below it.
    starts = [checked.stationary(rates), *([] if p0 is None else [p0])]
    odds = np.clip([[start[1] + start[3]] for start in starts], 0, 1)
    lowest = bits(checked.worst_start(rates, delays, odds)).min(axis=0, initial=1)
    if any((np.array(line["y"]) < worst - 1e-9).any() for line in lines):
        band.append(curve("at other odds", delays, np.minimum(lowest, worst), "warning", "dot"))
    best = curve("best", delays, bits(checked.best_start(rates, delays)), "accent")
    band.append(best | {"fill": "tonexty", "fillcolor": _BAND})
    here = readout_dot(tau, float(checked.rescaled_information(rates, tau, p0)))
    layout = {
        "xaxis": axis("delay τ, in relaxation times", range=[0, float(delays[-1])]),
        "yaxis": axis("bits", range=[0, 1.02]),
        "showlegend": True,
        "legend": LEGEND_ABOVE | {"traceorder": "normal"},
    }
    return {"data": [*band, *lines, here], "layout": layout}


def cost_figure(rates: Floats, t: float, p0: Floats | None, unit: str) -> Figure:
    """Return the entropy produced against time, with the readout at `t`.

    If that is infinite, the curves are those of the same circuit with ever smaller leaks.
    """
    times = np.union1d(np.linspace(0, 2, _POINTS) ** 2 * t / 2, t)
    nats = checked.entropy_production(rates, times, p0)
    is_infinite = np.isinf(nats).any()
    if is_infinite:
        traces = [
            curve(f"leak {leak:.2g}", times, _add_leak(rates, leak, times, p0), "muted", dash)
            for leak, dash in zip(
                np.multiply(LEAKS, rates.max()), ("solid", "dash", "dot"), strict=True
            )
        ]
    else:
        traces = [curve("stationary" if p0 is None else "this start", times, nats, "ink")]
        stationary = checked.entropy_production(rates, times)
        if p0 is not None and np.isfinite(stationary).all():
            traces.append(curve("stationary", times, stationary, "ink", "dot"))
        traces.append(readout_dot(t, float(nats[times == t][0])))
    marker = {"type": "line", "x0": t, "x1": t, "yref": "paper", "y0": 0, "y1": 1}
    layout = {
        "xaxis": axis(
            "time <i>t</i>" + ("" if unit == NO_UNIT else f" ({unit})"), range=[0, 2 * t]
        ),
        "yaxis": axis("nats produced", rangemode="nonnegative"),
        "annotations": [label("readout: ∞", 0.5, 0.97)] if is_infinite else [],
        "shapes": [marker | {"line": {"color": COLORS["muted"], "width": 1, "dash": "dot"}}],
        "showlegend": True,
        "legend": LEGEND_ABOVE,
    }
    return {"data": traces, "layout": layout}


def _add_leak(rates: Floats, leak: float, times: Floats, p0: Floats | None) -> Floats:
    return checked.entropy_production(np.where(rates > 0, rates, leak), times, p0)
