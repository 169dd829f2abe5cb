"""Who regulates whom in one circuit, and the circuits that differ from it only in their labels."""

from numpy.typing import ArrayLike

from infodyn.circuit import relabelling
from infodyn.circuit import topology as topologies
from infodyn.circuit.checked.arguments import one_circuit, one_start
from infodyn.circuit.rates import Rates, RatesLike
from infodyn.circuit.topology import Topology


def topology(rates: RatesLike) -> Topology:
    """Return how the input z and the output x regulate each other.

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (8,)
        One circuit. See `Rates` for the names and their order.

    Returns
    -------
    Topology
        The two regulations and the motif's name. Rates are compared exactly, so a regulation is
        ``"none"`` only if the rates are equal to the last digit, as when all are 0.

    Examples
    --------
    >>> infodyn.topology(infodyn.Rates(u_m=0.1, d_p=0.1, r_m=1, r_p=1))
    Topology(forward='activation', feedback='repression')
    """
    return topologies.topology(one_circuit(rates))


def relabellings(
    rates: RatesLike, p0: ArrayLike | None = None
) -> list[tuple[Rates, tuple[float, ...] | None]]:
    """Return the four circuits that exchanging − and + makes of one. All have the same I(t).

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (8,)
        One circuit. See `Rates` for the names and their order.
    p0 : array_like of shape (4,), optional
        A start, to be relabelled with the circuit.

    Returns
    -------
    list of four (Rates, tuple or None)
        The rates and the start as given, then with z, with x, and with both flipped. The starts are
        None without `p0`. A symmetric circuit is repeated.

    Examples
    --------
    >>> activator = infodyn.Rates(u_m=0.1, u_p=0.1, d_m=0.1, d_p=0.1, r_m=1, r_p=1)
    >>> [infodyn.topology(rates).name for rates, _ in infodyn.relabellings(activator)]
    ['activator', 'repressor', 'repressor', 'activator']
    """
    circuits = [Rates.from_array(row) for row in relabelling.relabelled_rates(one_circuit(rates))]
    if p0 is None:
        return [(circuit, None) for circuit in circuits]
    starts = relabelling.relabelled_starts(one_start(p0)).tolist()
    return [(circuit, tuple(start)) for circuit, start in zip(circuits, starts, strict=True)]
