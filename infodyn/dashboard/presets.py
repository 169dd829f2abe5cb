"""Preset circuits, and the biological presets with their stories. The first opens the page."""

import math
from dataclasses import asdict, dataclass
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


@dataclass(frozen=True)
class Actor:
    """A short name for z or x, and the words on its two kinds of arrow."""

    name: str
    turns_on: str
    turns_off: str


@dataclass(frozen=True)
class Story:
    """A preset with names. In `text`, z and x stand for the two actors."""

    preset: Preset
    z: Actor
    x: Actor
    text: str

    def to_dict(self) -> dict[str, Any]:
        """Return the story as the page reads it."""
        return {**asdict(self), "preset": self.preset.to_dict()}


STORIES = {
    "lactose": Story(
        Preset(
            "Lactose, β-galactosidase",
            "C~",
            1,
            Rates(d_p=0.3, r_m=0.3, r_p=1),
            (0.5, 0.5, 0, 0),
        ),
        Actor("lactose", "arrives", "is used up"),
        Actor("β-gal", "is made", "is lost"),
        "A bacterium that meets z makes the enzyme x, which digests the sugar. With the sugar gone "
        "the enzyme is lost too, and the cell rests. So finding x tells you that z was there.",
    ),
    "p53": Story(
        Preset("p53 and Mdm2", "C", 0.7, Rates(u_m=0.15, d_p=0.15, r_m=1, r_p=1)),
        Actor("p53", "builds up", "is degraded"),
        Actor("Mdm2", "is made", "decays"),
        "Damage to DNA lets z build up. It switches on the gene for x, which marks z for "
        "destruction. One pushes and the other pulls, so the alarm comes in pulses.",
    ),
    "nfkb": Story(
        Preset("NF-κB and IκB", "C", 0.7, Rates(u_m=0.5, d_p=0.5, r_m=1, r_p=1)),
        Actor("NF-κB", "is freed", "is caught"),
        Actor("IκB", "is made", "is degraded"),
        "In inflammation z enters the nucleus and switches on its own inhibitor, x, which takes "
        "it out again. When the loop is fast the pair oscillates, and the past is soon blurred.",
    ),
    "heat-shock": Story(
        Preset("Heat shock", "C", 1, Rates(u_m=0.05, d_p=0.3, r_m=0.5, r_p=1)),
        Actor("σ32", "rises", "is cleared"),
        Actor("DnaK", "is made", "is diluted"),
        "Heat raises the factor z in E. coli, which switches on chaperones such as x. Once they "
        "have refolded the damaged proteins, they are free to bind z and end the response.",
    ),
    "receptor": Story(
        Preset(
            "A receptor",
            "B",
            0.5,
            Rates(u_m=0.1, u_p=0.1, d_m=0.2, d_p=0.2, r_m=0.6, r_p=1),
        ),
        Actor("ligand", "arrives", "leaves"),
        Actor("receptor", "activates", "resets"),
        "A z comes and goes outside the cell, and its x follows with a lag. Nothing acts back on "
        "the z: the cell can only listen, and what it knows is always a little out of date.",
    ),
}
