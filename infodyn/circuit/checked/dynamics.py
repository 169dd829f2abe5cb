"""The master equation: its generator, spectrum, stationary state and propagator."""

from typing import overload

from numpy.typing import ArrayLike

from infodyn.circuit import network
from infodyn.circuit import propagator as propagators
from infodyn.circuit import spectrum as spectra
from infodyn.circuit import stationary as stationaries
from infodyn.circuit.checked.arguments import (
    OneCircuit,
    Vector,
    check_shapes,
    float_or_array,
    require_relaxation,
)
from infodyn.circuit.network import Floats
from infodyn.circuit.rates import RatesLike, as_rate_array
from infodyn.circuit.validation import as_delays


def generator(rates: RatesLike) -> Floats:
    """Return the matrix L of the master equation dp/dt = −L p.

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (..., 8)
        One circuit or a batch, per unit of time. See `Rates` for the names and their order.

    Returns
    -------
    ndarray of shape (..., 4, 4)
        L, per unit of time, for the states (x, z) = (−,−), (−,+), (+,−), (+,+). Its columns sum
        to 0. A state with no way out has a column of zeros.

    Examples
    --------
    >>> infodyn.generator({"u_m": 2.5})[:, 0].tolist()
    [2.5, -2.5, 0.0, 0.0]
    """
    return network.generator(as_rate_array(rates))


def spectrum(rates: RatesLike) -> spectra.Complexes:
    """Return the four eigenvalues of L.

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (..., 8)
        One circuit or a batch, per unit of time. See `Rates` for the names and their order.

    Returns
    -------
    complex ndarray of shape (..., 4)
        The eigenvalues, per unit of time, sorted by real and then imaginary part. There is an
        exact 0 for each closed class of states, so the first is always 0. A multiple eigenvalue
        is repeated, and is as accurate as a single one.

    Examples
    --------
    >>> infodyn.spectrum(infodyn.Rates(u_m=1, d_p=1, r_m=1, r_p=1)).round(6)
    array([0.+0.j, 1.-1.j, 1.+1.j, 2.+0.j])
    """
    return spectra.spectrum(as_rate_array(rates))


@overload
def relaxation_rate(rates: OneCircuit) -> float: ...
@overload
def relaxation_rate(rates: RatesLike) -> float | Floats: ...
def relaxation_rate(rates: RatesLike) -> float | Floats:
    """Return λ, the rate at which a circuit forgets its start.

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (..., 8)
        One circuit or a batch, per unit of time. See `Rates` for the names and their order.

    Returns
    -------
    float or ndarray
        The second smallest real part among the eigenvalues of L, per unit of time.

    Raises
    ------
    UndefinedError
        If a circuit has several closed classes of states, and so never forgets its start.

    Examples
    --------
    >>> per_minute = infodyn.Rates(u_m=0.25, d_p=0.25, r_m=2.5, r_p=2.5)
    >>> round(infodyn.relaxation_rate(per_minute), 4)
    0.5746
    """
    return float_or_array(spectra.relaxation_rate(require_relaxation(rates, "λ")))


@overload
def stationary(rates: OneCircuit) -> Vector: ...
@overload
def stationary(rates: RatesLike) -> Floats: ...
def stationary(rates: RatesLike) -> Floats:
    """Return the probabilities of the four states in the long run.

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (..., 8)
        One circuit or a batch, per unit of time. See `Rates` for the names and their order.

    Returns
    -------
    ndarray of shape (..., 4)
        The probabilities of (x, z) = (−,−), (−,+), (+,−), (+,+). A state that the circuit leaves
        for good has exactly 0.

    Raises
    ------
    UndefinedError
        If a circuit has several closed classes of states, and so never forgets its start.

    Examples
    --------
    >>> infodyn.stationary(infodyn.Rates(u_m=0.25, d_p=0.25, r_m=1, r_p=1))
    array([0.4, 0.1, 0.1, 0.4])
    """
    return stationaries.stationary(require_relaxation(rates, "The stationary state"))


def propagator(rates: RatesLike, t: ArrayLike) -> Floats:
    """Return exp(−tL), the probabilities of going from each state to each other in the time t.

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (..., 8)
        One circuit or a batch, per unit of time. See `Rates` for the names and their order.
    t : float or array_like
        The delay, at least 0, in the rates' unit of time.

    Returns
    -------
    ndarray of shape (..., 4, 4)
        P(state i at t | state j at 0) at ``[..., i, j]``, where a state is 2x + z. It exists for
        every circuit, and is the identity at t = 0 or if all rates are 0.

    Examples
    --------
    >>> infodyn.propagator({"u_m": 2.0}, t=0.5)[:, 0].round(4)
    array([0.3679, 0.6321, 0.    , 0.    ])
    """
    array, delays = as_rate_array(rates), as_delays("t", t)
    check_shapes("t", array, delays)
    return propagators.propagator(array, delays)
