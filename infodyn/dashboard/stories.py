"""Biological presets. Each gives z and x names, and tells what the circuit does in a cell."""

from dataclasses import asdict, dataclass
from typing import Any

from dash.development.base_component import Component

from infodyn.circuit.rates import Rates
from infodyn.dashboard.elements import button, el
from infodyn.dashboard.presets import Preset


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


def story_card() -> Component:
    """Build the card that tells the story of the present preset."""
    return el(
        "section.story",
        el(
            "p",
            el("strong", id="story-title"),
            el("span", id="story-text"),
            el("span.hint", "This illustrates a topology; the rates are not fitted to data."),
        ),
        button("story-close", "Back to z and x"),
        id="story",
        hidden=True,
        aria_label="Story",
    )
