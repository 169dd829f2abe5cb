"""The best circuit that a search found."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from infodyn.circuit.rates import Rates
from infodyn.circuit.topology import Topology, topology


@dataclass(frozen=True)
class Optimum:
    """The best known circuit of `model` at the delay `tau`, and the `bits` that it carries.

    `p0` is None where the start is stationary. `note` is empty unless the search had to stop
    short, as at the floor under λ; then it says so in plain words.
    """

    model: str
    tau: float
    bits: float
    rates: Rates
    p0: tuple[float, ...] | None = None
    note: str = ""

    @property
    def topology(self) -> Topology:
        """How z and x regulate each other in this circuit."""
        return topology(self.rates.to_array())

    def to_dict(self) -> dict[str, Any]:
        """Return plain values, ready for JSON."""
        return {
            "model": self.model,
            "tau": self.tau,
            "bits": self.bits,
            "rates": self.rates.to_dict(),
            "p0": None if self.p0 is None else list(self.p0),
            "topology": self.topology.name,
            "note": self.note,
        }

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> "Optimum":
        """Undo `to_dict`."""
        p0 = values["p0"]
        return cls(
            model=values["model"],
            tau=float(values["tau"]),
            bits=float(values["bits"]),
            rates=Rates(**values["rates"]),
            p0=None if p0 is None else tuple(map(float, p0)),
            note=values.get("note", ""),
        )
