"""The stationary current round the ring of states, and the entropy that a circuit produces."""

from typing import overload

from numpy.typing import ArrayLike

from infodyn.circuit import energy, entropy
from infodyn.circuit.checked.arguments import (
    Delays,
    OneCircuit,
    OneStart,
    check_shapes,
    float_or_array,
    given_or_stationary,
    require_relaxation,
)
from infodyn.circuit.network import Floats
from infodyn.circuit.rates import RatesLike, as_rate_array
from infodyn.circuit.validation import as_delays


@overload
def dissipation(rates: OneCircuit) -> float: ...
@overload
def dissipation(rates: RatesLike) -> float | Floats: ...
def dissipation(rates: RatesLike) -> float | Floats:
    """Return the stationary entropy production J·ln(F/B)/λ.

    J is the `ring_current`. F and B are the products of the rates forward and backward round the
    ring.

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (..., 8)
        One circuit or a batch, per unit of time. See `Rates` for the names and their order.

    Returns
    -------
    float or ndarray
        Nats per relaxation time, whatever the unit of time. It is 0 if F = B, and ``inf`` if the
        ring can be gone round one way only.

    Raises
    ------
    UndefinedError
        If a circuit has several closed classes of states, and so never forgets its start.

    See Also
    --------
    entropy_production : What is produced from any start, until a given time.

    Examples
    --------
    >>> infodyn.dissipation([0.5] * 8)
    0.0
    >>> infodyn.dissipation(infodyn.Rates(u_m=0.1, d_p=0.1, r_m=1, r_p=1))
    inf
    """
    return float_or_array(energy.dissipation(require_relaxation(rates, "The dissipation")))


@overload
def ring_current(rates: OneCircuit) -> float: ...
@overload
def ring_current(rates: RatesLike) -> float | Floats: ...
def ring_current(rates: RatesLike) -> float | Floats:
    """Return the stationary current J round the ring (−,−) → (−,+) → (+,+) → (+,−) of (x, z).

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (..., 8)
        One circuit or a batch, per unit of time. See `Rates` for the names and their order.

    Returns
    -------
    float or ndarray
        Net turns per unit of time. It is negative for the other way round, and 0 at equilibrium.

    Raises
    ------
    UndefinedError
        If a circuit has several closed classes of states, and so never forgets its start.

    Examples
    --------
    A turn of four steps, each at 2 per minute, takes 2 minutes.

    >>> infodyn.ring_current(infodyn.Rates(u_m=2, d_p=2, r_m=2, r_p=2))
    0.5
    """
    return float_or_array(energy.ring_current(require_relaxation(rates, "The ring current")))


@overload
def entropy_production(rates: OneCircuit, t: float, p0: OneStart = None) -> float: ...
@overload
def entropy_production(rates: RatesLike, t: Delays, p0: ArrayLike | None = None) -> Floats: ...
@overload
def entropy_production(
    rates: RatesLike, t: float, p0: ArrayLike | None = None
) -> float | Floats: ...
def entropy_production(
    rates: RatesLike, t: ArrayLike, p0: ArrayLike | None = None
) -> float | Floats:
    """Return the entropy that a circuit produces from time 0 to t.

    Unlike the stationary `dissipation`, it counts what a prepared start releases as it relaxes.
    Circuits, times and starts broadcast against each other as NumPy arrays do.

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (..., 8)
        One circuit or a batch, per unit of time. See `Rates` for the names and their order.
    t : float or array_like
        The time, at least 0, in the rates' unit of time.
    p0 : array_like of shape (..., 4), optional
        The probabilities of (x, z) = (−,−), (−,+), (+,−), (+,+) at time 0. A sum within 0.5% of 1
        is normalized. The default is the stationary state.

    Returns
    -------
    float or ndarray
        Nats. For t > 0 they are ``inf`` if a jump that has no reverse can happen.

    Raises
    ------
    UndefinedError
        If `p0` is left out and a circuit has several closed classes of states, and so no single
        stationary state.

    References
    ----------
    The question is that of Szymańska-Rożek, Villamaina, Miękisz and Walczak, arXiv:1911.03032.

    Examples
    --------
    At equilibrium a stationary start costs nothing. A start on one state produces ln 4 in the end.

    >>> infodyn.entropy_production([1] * 8, t=50)
    0.0
    >>> infodyn.entropy_production([1] * 8, t=[0, 0.5, 50], p0=[1, 0, 0, 0]).round(3)
    array([0.   , 1.248, 1.386])
    """
    array, times = as_rate_array(rates), as_delays("t", t)
    start = given_or_stationary(array, p0)
    check_shapes("t", array, times, start)
    return float_or_array(entropy.entropy_production(array, times, start, p0 is None))
