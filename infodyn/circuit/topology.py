"""The regulatory topology of a circuit, classified from its rates."""

from dataclasses import dataclass
from typing import Literal

from infodyn.circuit.network import Floats

Regulation = Literal["activation", "repression", "none", "mixed"]
REGULATIONS: tuple[Regulation, ...] = ("activation", "repression", "none", "mixed")

_ONE_WAY_NAMES = {"activation": "activator", "repression": "repressor", "mixed": "mixed regulation"}


@dataclass(frozen=True)
class Topology:
    """How the input z and the output x regulate each other. `topology` returns it.

    Attributes
    ----------
    forward : {"activation", "repression", "none", "mixed"}
        How z acts on x. It is "mixed" if z speeds up both directions, or slows both.
    feedback : {"activation", "repression", "none", "mixed"}
        How x acts back on z.
    name : str
        The motif's usual name, which is also what `str` gives.

    Examples
    --------
    >>> motif = infodyn.topology(infodyn.Rates(u_m=0.1, d_p=0.1, r_m=1, r_p=1))
    >>> motif.name, motif.feedback
    ('push-pull', 'repression')
    """

    forward: Regulation
    feedback: Regulation

    @property
    def name(self) -> str:
        """The motif's usual name, such as "activator" or "push-pull"."""
        if self.feedback == "none":
            return _ONE_WAY_NAMES.get(self.forward, "no regulation")
        if self.forward == "none":
            return "feedback only"
        if "mixed" in (self.forward, self.feedback):
            return "mixed feedback"
        return f"mutual {self.forward}" if self.forward == self.feedback else "push-pull"

    def __str__(self) -> str:
        return self.name


def topology(rates: Floats) -> Topology:
    """Classify one circuit. Rates are compared exactly."""
    u_m, u_p, d_m, d_p, r_m, r_p, s_m, s_p = rates.tolist()
    return Topology(_regulation(r_p - s_m, r_m - s_p), _regulation(u_p - u_m, d_m - d_p))


def _regulation(speeds_on: float, slows_off: float) -> Regulation:
    """Classify by how much the regulator's + level speeds turning on and slows turning off."""
    if speeds_on == slows_off == 0:
        return "none"
    if speeds_on >= 0 and slows_off >= 0:
        return "activation"
    return "repression" if speeds_on <= 0 and slows_off <= 0 else "mixed"
