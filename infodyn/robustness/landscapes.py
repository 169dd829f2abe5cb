"""`landscape`, and its result."""

from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import NDArray

from infodyn.circuit import checked
from infodyn.circuit.checked.arguments import OneCircuit, OneStart, Vector
from infodyn.circuit.network import Floats
from infodyn.circuit.units import NO_UNIT, parse_unit
from infodyn.robustness.grid import Axis, AxisLike, Grid
from infodyn.robustness.map_figure import Color, map_figure
from infodyn.robustness.readout import Fixed, Readout
from infodyn.theme import graph_template

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Landscape:
    """The bits over two axes of rates. `landscape` returns it.

    Attributes
    ----------
    x, y : ndarray
        The values of each axis.
    bits : ndarray of shape (y, x)
        The information; NaN where it is undefined.
    oscillates : ndarray of bool, of shape (y, x)
        Whether a pair of eigenvalues is complex.
    relaxation_rate : ndarray of shape (y, x)
        λ; NaN where there is none.

    Examples
    --------
    >>> rates = infodyn.Rates(r_m=1, r_p=1)
    >>> around = infodyn.landscape(rates, 1, x=("u_m", [0, 0.1]), y=("d_p", [0, 0.1]))
    >>> around.relaxation_rate.round(2)
    array([[ nan, 0.1 ],
           [0.1 , 0.23]])
    """

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self.x: Floats = grid.x.values
        self.y: Floats = grid.y.values
        self.bits: Floats = grid.readings.bits
        self.oscillates: NDArray[np.bool_] = grid.oscillates
        self.relaxation_rate: Floats = grid.readings.relaxation_rate

    def __repr__(self) -> str:
        across, up = (" = ".join(axis.names) for axis in (self._grid.x, self._grid.y))
        return f"<Landscape over {len(self.x)} values of {across} and {len(self.y)} of {up}>"

    def figure(self, color: Color = "bits", unit: str = NO_UNIT) -> "Figure":
        """Return the map, with the oscillation boundary, the given circuit and the best point.

        Parameters
        ----------
        color : "bits", "lambda" or "entropy", optional
            What the colour shows. The entropy is that produced until the readout.
        unit : str, optional
            The unit of time for the labels, such as "min".

        Returns
        -------
        plotly.graph_objects.Figure
            The figure of the Landscape view. An axis is logarithmic unless it has a 0.

        Examples
        --------
        >>> rates = infodyn.Rates(u_m=0.1, d_p=0.1, r_m=1, r_p=1)
        >>> around = infodyn.landscape(rates, 1, x=("u_m", [0.1, 1]), y=("d_p", [0.1, 1]))
        >>> around.figure(unit="min").layout.xaxis.type
        'log'
        """
        from plotly.graph_objects import Figure

        figure = Figure(map_figure(self._grid, color, parse_unit(unit)))
        return figure.update_layout(template=graph_template())


def landscape(
    rates: OneCircuit | Vector,
    tau: float,
    x: AxisLike,
    y: AxisLike,
    p0: OneStart | Literal["stationary", "best", "worst"] = None,
    fixed: Fixed = "tau",
) -> Landscape:
    """Return the bits over two axes of rates, with the other rates as they are.

    Parameters
    ----------
    rates : Rates, mapping or array of eight
        One circuit, per unit of time.
    tau : float
        The delay, at least 0, in relaxation times 1/λ.
    x, y : (str or sequence of str, array_like)
        A rate, or several, and the values that they all take. The grid may have up to a million
        points.
    p0 : array_like of shape (4,), "best" or "worst", optional
        The start. Four probabilities stay as they are. The default, the stationary state, is that
        of each point, and so are "best" and "worst".
    fixed : "tau" or "t", optional
        What is the same at each point: τ, or the readout time t = τ/λ of `rates`.

    Returns
    -------
    Landscape
        Its ``bits`` and ``oscillates`` have the shape (y, x), and ``figure()`` draws it.

    Raises
    ------
    UndefinedError
        If `fixed` is "t", and `rates` has no λ. A point of the grid with none is NaN.

    Examples
    --------
    The bits peak where the eigenvalues turn complex, at u/r = 3 − 2√2.

    >>> rates = infodyn.Rates(u_m=0.1, d_p=0.1, r_m=1, r_p=1)
    >>> around = infodyn.landscape(
    ...     rates, 1, x=(("u_m", "d_p"), [0.1, 0.1716, 0.3]), y=(("r_m", "r_p"), [1])
    ... )
    >>> around.bits.round(3), around.oscillates
    (array([[0.189, 0.395, 0.264]]), array([[False,  True,  True]]))
    """
    circuit = checked.one_circuit(rates)
    axes = Axis.of("x", x), Axis.of("y", y)
    return Landscape(Grid.of(circuit, *axes, Readout.of(circuit, tau, p0, fixed)))
