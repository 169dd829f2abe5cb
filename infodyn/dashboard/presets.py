"""Circuits to start from. The first one opens the page."""

import math
from dataclasses import dataclass
from typing import Any

from infodyn.circuit.rates import Rates


@dataclass(frozen=True)
class Preset:
    """A named circuit; with no `p0` it starts from its stationary state."""

    name: str
    model: str
    tau: float
    rates: Rates
    p0: tuple[float, float, float, float] | None = None

    def to_dict(self) -> dict[str, Any]:
        """Return the preset as the page reads it."""
        return {
            "name": self.name,
            "model": self.model,
            "tau": self.tau,
            "rates": self.rates.to_array().tolist(),
            "start": self.p0 or "stationary",
        }


def _push_pull(u: float) -> Rates:
    return Rates(u_m=u, d_p=u, r_m=1, r_p=1)


def _no_feedback(u: float, r: float, s: float) -> Rates:
    return Rates(u_m=u, u_p=u, d_m=u, d_p=u, r_m=r, r_p=r, s_m=s, s_p=s)


PRESETS = (
    Preset("Push-pull", "C", 0.7, _push_pull(0.12)),
    Preset("Simple activator", "A", 0.5, _no_feedback(0.1, 1, 0)),
    Preset("Simple repressor", "B", 0.5, _no_feedback(0.1, 0, 1)),
    Preset("Leaky activator", "B", 0.5, _no_feedback(0.1, 1, 0.1)),
    Preset("Edge of oscillation", "C", 1, _push_pull(3 - 2 * math.sqrt(2))),
    Preset("Oscillator", "C", 1, _push_pull(0.8)),
    Preset(
        "Toggle switch",
        "C",
        0.5,
        Rates(u_m=0.05, u_p=0.5, d_m=0.5, d_p=0.05, r_m=1, r_p=1, s_m=0.05, s_p=0.05),
    ),
    Preset("One-shot pulse", "C~", 1, Rates(d_p=0.5, r_m=0.5, r_p=1), (0.5, 0.5, 0, 0)),
    Preset("Frozen input", "A~", 1, _no_feedback(0, 1, 0), (0.25, 0.25, 0.25, 0.25)),
    Preset("No regulation", "B", 0.5, _no_feedback(0.2, 0.5, 0.5)),
)
