"""The optima of one model over a list of delays."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from infodyn.circuit.network import RATE_NAMES, Floats, Table
from infodyn.circuit.validation import as_number
from infodyn.optima.result import Optimum, provenance_columns

START_COLUMNS = ("p0_0", "p0_1", "p0_2", "p0_3")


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
