"""How two channels move together within cells, as its user sees it."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.circuit.report import plain

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Coupling:
    """The correlation of two channels at signed delays. `coupling` returns it.

    Attributes
    ----------
    delays : ndarray
        In the traces' unit of time. At a positive one the output is read later than the input.
    correlation : ndarray
        Within cells: of the ranks, without each time's mean and each cell's.
    low, high : ndarray
        Its 95% band, for each delay by itself.
    pooled : ndarray
        The correlation of all ranks as they are. Time courses and brightness add to it.
    implied_bits : ndarray
        What `correlation` would be worth between two normal variables. It is not measured.
    best_delay : float
        Where `correlation` is furthest from 0.
    peaks_at_last_delay : bool
        Whether that is the longest delay that was tried, so that the true one may lie beyond.
    has_clear_lead : bool
        Whether the correlation there differs beyond doubt from that at the opposite delay.
    p_value : float
        Of the test that the channels are unrelated at all delays. It is at least 0.005.
    conditions : dict of str to Coupling
        The same for each of the traces' conditions, if they have any.
    difference_p : float or None
        Of the test that all conditions have one curve. It needs two conditions of five cells.
    cells : int
        How many there are.
    names : (str, str)
        Of the input and the output.
    unit : str
        Of the delays.

    Examples
    --------
    >>> import numpy as np
    >>> signal = np.random.default_rng(0).normal(size=(20, 52))
    >>> found = infodyn.coupling(infodyn.Traces(signal[:, 2:], -signal[:, :-2]))
    >>> found
    <Coupling of z and x: r = -1.00 at a delay of 2, p = 0.005>
    """

    delays: Floats
    correlation: Floats
    low: Floats
    high: Floats
    pooled: Floats
    p_value: float
    has_clear_lead: bool
    cells: int
    names: tuple[str, str]
    unit: str
    conditions: "dict[str, Coupling]" = field(default_factory=dict)
    difference_p: float | None = None

    def __repr__(self) -> str:
        peak = f"r = {self.correlation[peak_index(self)]:.2f} at a delay of {self.best_delay:g}"
        return f"<Coupling of {self.names[0]} and {self.names[1]}: {peak}, p = {self.p_value:.2g}>"

    @property
    def best_delay(self) -> float:
        """Where the correlation within cells is furthest from 0."""
        return float(self.delays[peak_index(self)])

    @property
    def peaks_at_last_delay(self) -> bool:
        """Whether the best delay is the longest that was tried, on either side."""
        return peak_index(self) in (0, len(self.delays) - 1)

    @property
    def implied_bits(self) -> Floats:
        """−½·log₂(1 − r²): the information of two normal variables that correlate so."""
        with np.errstate(divide="ignore"):
            return np.asarray(np.log2(1 / (1 - self.correlation**2)) / 2)

    def to_dict(self) -> dict[str, Any]:
        """Return the attributes as plain values, ready for JSON.

        Examples
        --------
        >>> traces = infodyn.Traces([0, 0, 1, 1, 1] * 9, [1, 0, 0, 1, 1] * 9)
        >>> infodyn.coupling(traces).to_dict()["conditions"]
        {}
        """
        arrays = ("delays", "correlation", "low", "high", "pooled", "implied_bits")
        others = ("best_delay", "peaks_at_last_delay", "has_clear_lead", "p_value", "cells")
        values = {name: getattr(self, name).tolist() for name in arrays}
        values |= {name: getattr(self, name) for name in (*others, "difference_p")}
        conditions = {label: own.to_dict() for label, own in self.conditions.items()}
        return {**plain(values), "conditions": conditions}

    def figure(self) -> "Figure":
        """Return the Plotly figure of the correlation, within cells and pooled, or by condition.

        Examples
        --------
        >>> traces = infodyn.Traces([0, 0, 1, 1, 1] * 9, [1, 0, 0, 1, 1] * 9)
        >>> infodyn.coupling(traces).figure().layout.title.text
        'Do the two move together?'
        """
        from infodyn.traces.presentation.standalone import coupling_figure_alone

        return coupling_figure_alone(self)


def peak_index(found: Coupling) -> int:
    """Return where the correlation within cells is furthest from 0."""
    return int(abs(found.correlation).argmax())
