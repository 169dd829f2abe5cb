"""The example of the Data view: a leaky push-pull circuit, simulated and read through noise."""

from functools import cache

import numpy as np

from infodyn.circuit.rates import Rates
from infodyn.circuit.simulation import simulate

EXAMPLE_NAME = "simulated-example.csv"
# Per minute.
HIDDEN_RATES = Rates(
    u_m=0.02, u_p=0.002, d_m=0.002, d_p=0.02, r_m=0.15, r_p=0.15, s_m=0.005, s_p=0.005
)
_CELLS, _MINUTES = 60, np.arange(0, 300, 2)
# For each channel: the − level, the step up to +, and the noise as a share of that step.
_READINGS = ((200, 300, 0.35), (50, 120, 0.35))


@cache
def example_csv() -> str:
    """Return the table, with a row a frame."""
    rng = np.random.default_rng(1)
    table = simulate(HIDDEN_RATES, _MINUTES[-1], cells=_CELLS, seed=rng).to_table(_MINUTES)
    readings = [
        low + step * rng.normal(table[channel].astype(float), noise)
        for channel, (low, step, noise) in zip("zx", _READINGS, strict=True)
    ]
    rows = zip(table["cell"].tolist(), table["time"].tolist(), *readings, strict=True)
    lines = (f"{cell + 1},{time:g},{z:.1f},{x:.1f}\n" for cell, time, z, x in rows)
    return "Simulated by infodyn; not measured\ncell,time (min),GFP,RFP\n" + "".join(lines)
