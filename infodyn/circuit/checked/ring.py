"""The stationary current round the ring of states, and the energy that it costs."""

from typing import overload

from infodyn.circuit import energy
from infodyn.circuit.checked.arguments import OneCircuit, float_or_array, relaxing
from infodyn.circuit.network import Floats
from infodyn.circuit.rates import RatesLike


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

    Examples
    --------
    >>> infodyn.dissipation([0.5] * 8)
    0.0
    >>> infodyn.dissipation(infodyn.Rates(u_m=0.1, d_p=0.1, r_m=1, r_p=1))
    inf
    """
    return float_or_array(energy.dissipation(relaxing(rates, "The dissipation")))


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
    return float_or_array(energy.ring_current(relaxing(rates, "The ring current")))
