"""`Optimum`, the best known circuit at one delay, and `Hull`, a sequence of them."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from infodyn.circuit.network import RATE_NAMES, Floats, Table
from infodyn.circuit.notebook_table import Row, notebook_table
from infodyn.circuit.rates import Rates, rate_rows
from infodyn.circuit.topology import Topology, topology
from infodyn.circuit.validation import as_number
from infodyn.version import __version__

START_COLUMNS = ("p0_0", "p0_1", "p0_2", "p0_3")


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


@dataclass(frozen=True, repr=False)
class Hull(Sequence[Optimum]):
    """The optima of one model over a list of delays, as a sequence of `Optimum`. `hull` returns it.

    Attributes
    ----------
    model : str
        The model.
    points : tuple of Optimum
        The optima themselves.
    tau, bits : ndarray of shape (n,)
        The delays, in relaxation times, and the bits at each. All arrays are read-only.
    rates : ndarray of shape (n, 8)
        The circuits, in the order of `Rates.from_array` and the unit of `max_rate`.
    p0 : ndarray of shape (n, 4), or None
        The starts; None where they are stationary.

    Examples
    --------
    >>> optima = infodyn.hull("C")
    >>> len(optima), optima[0].tau, optima.rates.shape
    (307, 0.01, (307, 8))
    """

    model: str
    points: tuple[Optimum, ...]

    @overload
    def __getitem__(self, index: int) -> Optimum: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Optimum, ...]: ...
    def __getitem__(self, index: int | slice) -> Optimum | tuple[Optimum, ...]:
        return self.points[index]

    def __len__(self) -> int:
        return len(self.points)

    def __repr__(self) -> str:
        return f"<Hull of model {self.model} at {len(self)} delays>"

    @property
    def tau(self) -> Floats:
        """The delays."""
        return _read_only([point.tau for point in self.points])

    @property
    def bits(self) -> Floats:
        """𝓘*(τ) at each delay."""
        return _read_only([point.bits for point in self.points])

    @property
    def rates(self) -> Floats:
        """The optimal rates, of shape (n, 8)."""
        return _read_only([point.rates.to_array() for point in self.points])

    @property
    def p0(self) -> Floats | None:
        """The optimal starts, of shape (n, 4); None where the start is stationary."""
        starts = [point.p0 for point in self.points if point.p0 is not None]
        return _read_only(starts) if starts else None

    def at(self, tau: float) -> Optimum | None:
        """Return the optimum at one of the hull's delays.

        Parameters
        ----------
        tau : float
            The delay. It may differ from the hull's by rounding.

        Returns
        -------
        Optimum or None
            None at any other delay: nothing is interpolated.

        Examples
        --------
        >>> optima = infodyn.hull("C")
        >>> optima.at(1).topology.name, optima.at(1.005)
        ('push-pull', None)
        """
        delay = as_number("tau", tau, 0, np.inf)
        return next((point for point in self.points if abs(point.tau - delay) < 1e-13), None)

    def to_table(self) -> Table:
        """Return the hull as columns, for ``pandas.DataFrame(optima.to_table())``.

        Returns
        -------
        dict of ndarray
            ``model``, ``tau``, ``bits``, the eight rates, ``topology``, ``p0_0`` to ``p0_3``,
            ``note``, the constraints and ``version``, with a row for each delay. The start is NaN
            where it is stationary, and so is a limit that is not set.

        Examples
        --------
        >>> import pandas as pd
        >>> table = pd.DataFrame(infodyn.hull("A~", tau=[1, 2]).to_table())
        >>> table[["tau", "u_m", "topology"]]
           tau  u_m   topology
        0  1.0  0.5  activator
        1  2.0  0.5  activator
        """
        starts = np.full((len(self), 4), np.nan) if self.p0 is None else self.p0
        columns: dict[str, ArrayLike] = {
            "model": [self.model] * len(self),
            "tau": self.tau,
            "bits": self.bits,
            **dict(zip(RATE_NAMES, self.rates.T, strict=True)),
            "topology": [point.topology.name for point in self],
            **dict(zip(START_COLUMNS, starts.T, strict=True)),
            "note": [point.note for point in self],
        }
        rows = [provenance_columns(point) for point in self]
        for name in rows[0] if rows else ():
            columns[name] = np.array([np.nan if row[name] is None else row[name] for row in rows])
        return {name: np.array(values) for name, values in columns.items()}


def _read_only(values: ArrayLike) -> Floats:
    array = np.array(values, dtype=np.float64)
    array.flags.writeable = False
    return array
