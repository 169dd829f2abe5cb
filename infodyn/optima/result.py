"""The best circuit that a search found."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from infodyn.circuit.notebook_table import Row, notebook_table
from infodyn.circuit.rates import Rates, rate_rows
from infodyn.circuit.topology import Topology, topology
from infodyn.version import __version__


@dataclass(frozen=True)
class Optimum:
    """The best known circuit of a model at one delay. `optimize` and `hull` return it.

    Attributes
    ----------
    model : str
        The model that was searched.
    tau : float
        The delay, in relaxation times.
    bits : float
        𝓘(τ) of this circuit: the best known, and not proved to be the maximum.
    rates : Rates
        The circuit, in the unit of `max_rate`. It is as fast as the constraints allow.
    p0 : tuple of four floats, or None
        The start; None where it is stationary.
    note : str
        Empty, unless the search had to stop short, as at the floor under λ. Then it says so.
    constraints : dict
        Those that were in force, as keywords of `optimize`. Comparing two optima ignores them.
    topology : Topology
        How z and x regulate each other.

    Examples
    --------
    >>> best = infodyn.optimize("A~", tau=1)
    >>> round(best.bits, 4), best.rates.u_m, best.p0, best.topology.name
    (0.4368, 0.5, (0.5, 0.0, 0.0, 0.5), 'activator')
    """

    model: str
    tau: float
    bits: float
    rates: Rates
    p0: tuple[float, ...] | None = None
    note: str = ""
    constraints: Mapping[str, Any] = field(default_factory=dict, compare=False)

    @property
    def topology(self) -> Topology:
        """How z and x regulate each other in this circuit."""
        return topology(self.rates.to_array())

    def to_dict(self) -> dict[str, Any]:
        """Return the attributes as plain values, ready for JSON, and the version of infodyn.

        Examples
        --------
        >>> list(infodyn.hull("C").at(1).to_dict())
        ['model', 'tau', 'bits', 'rates', 'p0', 'topology', 'note', 'constraints', 'version']
        """
        return {
            "model": self.model,
            "tau": self.tau,
            "bits": self.bits,
            "rates": self.rates.to_dict(),
            "p0": None if self.p0 is None else list(self.p0),
            "topology": self.topology.name,
            "note": self.note,
            "constraints": deepcopy(dict(self.constraints)),
            "version": __version__,
        }

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> "Optimum":
        """Undo `to_dict`. The bits are taken as given, and not computed again.

        Examples
        --------
        >>> best = infodyn.hull("C").at(1)
        >>> infodyn.Optimum.from_dict(best.to_dict()) == best
        True
        """
        p0 = values["p0"]
        return cls(
            model=values["model"],
            tau=float(values["tau"]),
            bits=float(values["bits"]),
            rates=Rates(**values["rates"]),
            p0=None if p0 is None else tuple(map(float, p0)),
            note=values.get("note", ""),
            constraints=deepcopy(values.get("constraints", {})),
        )

    def _repr_html_(self) -> str:
        start = "stationary" if self.p0 is None else ", ".join(f"{p:.4g}" for p in self.p0)
        rows: list[Row] = [
            ("tau", self.tau, "the delay, in relaxation times"),
            ("bits", self.bits, self.note or "what the later x tells about the earlier z"),
            ("topology", self.topology.name, "how z and x regulate each other"),
            ("p0", start, "the start of (x, z) = (−,−), (−,+), (+,−), (+,+)"),
            *rate_rows(self.rates),
        ]
        return notebook_table(f"The best known circuit of model {self.model}", rows)


def provenance_columns(optimum: Optimum) -> dict[str, float | str | None]:
    """Return the constraints and the version, one plain value a column; None is no limit."""
    given = optimum.constraints
    bounds = (f"{name}={low!r}:{high!r}" for name, (low, high) in given.get("bounds", {}).items())
    return {
        "max_rate": given.get("max_rate", 1.0),
        "max_dissipation": given.get("max_dissipation"),
        "input_prior": given.get("input_prior"),
        "known_p0": " ".join(map(repr, given.get("p0", ()))),
        "bounds": " ".join(bounds),
        "version": __version__,
    }
