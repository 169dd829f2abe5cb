"""The topology of one circuit, its relabellings, and its open-loop twin."""

from numpy.typing import ArrayLike

from infodyn.circuit import relabelling
from infodyn.circuit import topology as topologies
from infodyn.circuit.checked.arguments import one_circuit, one_start, require_relaxation
from infodyn.circuit.errors import UndefinedError
from infodyn.circuit.forests import as_integers, tree_weights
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


def open_loop(rates: RatesLike) -> Rates:
    """Return the open-loop twin of a circuit: the same output, driven by an input that ignores it.

    The twin keeps the four rates of x. Its input turns on, and off, at the circuit's mean rate in
    the stationary state, so z flips as often and is on for the same fraction of the time.

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (8,)
        One circuit. See `Rates` for the names and their order.

    Returns
    -------
    Rates
        A circuit with ``u_m == u_p`` and ``d_m == d_p``. One without feedback is its own twin.

    Raises
    ------
    UndefinedError
        If the circuit has no unique stationary state, or z never flips in it.

    Examples
    --------
    Push-pull carries more than its twin at equal τ, and less at equal t.

    >>> loop = infodyn.hull("C").at(1).rates
    >>> twin = infodyn.open_loop(loop)
    >>> infodyn.rescaled_information([loop, twin], tau=1).round(3)
    array([0.395, 0.188])
    >>> infodyn.information([loop, twin], t=1 / infodyn.relaxation_rate(loop)).round(3)
    array([0.395, 0.445])
    """
    array = require_relaxation(one_circuit(rates), "The open-loop twin")
    # Exact integers cannot underflow, and return tied rates unchanged.
    numerators, denominator = as_integers(array)
    u_m, u_p, d_m, d_p = numerators[:4]
    pi = tree_weights(numerators)
    flux_on, flux_off = pi[0] * u_m + pi[2] * u_p, pi[1] * d_m + pi[3] * d_p
    if flux_on == 0:
        raise UndefinedError(
            "The open-loop twin is undefined: z never flips in the stationary state, where it "
            f"stays {'on' if pi[1] + pi[3] else 'off'}. Raise a rate that lets it leave."
        )
    u = flux_on / ((pi[0] + pi[2]) * denominator)
    d = flux_off / ((pi[1] + pi[3]) * denominator)
    return Rates.from_array([u, u, d, d, *array[4:]])
