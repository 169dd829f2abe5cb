"""The mutual information between the earlier input and the later output."""

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from infodyn.circuit import capacity, peak
from infodyn.circuit import information as laws
from infodyn.circuit import worst_start as least
from infodyn.circuit.checked.arguments import (
    Delays,
    OneCircuit,
    OneStart,
    Vector,
    check_shapes,
    float_or_array,
    given_or_stationary,
    require_relaxation,
)
from infodyn.circuit.errors import UndefinedError
from infodyn.circuit.forests import sped_up
from infodyn.circuit.network import Floats
from infodyn.circuit.propagator import propagator
from infodyn.circuit.rates import RatesLike, as_rate_array
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.circuit.starts import extreme_start
from infodyn.circuit.validation import as_delays, as_numbers


def joint_distribution(rates: RatesLike, t: ArrayLike, p0: ArrayLike | None = None) -> Floats:
    """Return the joint law of the output x at the time t and the input z at time 0.

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (..., 8)
        One circuit or a batch, per unit of time. See `Rates` for the names and their order.
    t : float or array_like
        The delay, at least 0, in the rates' unit of time.
    p0 : array_like of shape (..., 4), optional
        The probabilities of (x, z) = (−,−), (−,+), (+,−), (+,+) at time 0. A sum within 0.5% of 1
        is normalized. The default is the stationary state.

    Returns
    -------
    ndarray of shape (..., 2, 2)
        P(x at t, z at 0) at ``[..., x, z]``, with − as 0 and + as 1.

    Raises
    ------
    UndefinedError
        If `p0` is left out and a circuit has several closed classes of states, and so no single
        stationary state.

    Examples
    --------
    >>> push_pull = infodyn.Rates(u_m=0.1, d_p=0.1, r_m=1, r_p=1)
    >>> infodyn.joint_distribution(push_pull, t=1).round(3)
    array([[0.467, 0.033],
           [0.033, 0.467]])
    """
    array, delays = as_rate_array(rates), as_delays("t", t)
    start = given_or_stationary(array, p0)
    check_shapes("t", array, delays, start)
    return laws.joint_law(laws.output_channel(propagator(array, delays)), start)


@overload
def information(rates: OneCircuit, t: float, p0: OneStart = None) -> float: ...
@overload
def information(rates: RatesLike, t: Delays, p0: ArrayLike | None = None) -> Floats: ...
@overload
def information(rates: RatesLike, t: float, p0: ArrayLike | None = None) -> float | Floats: ...
def information(rates: RatesLike, t: ArrayLike, p0: ArrayLike | None = None) -> float | Floats:
    """Return I(t), the mutual information of the output x at the time t and the input z at time 0.

    Circuits, delays and starts broadcast against each other as NumPy arrays do.

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (..., 8)
        One circuit or a batch, per unit of time. See `Rates` for the names and their order.
    t : float or array_like
        The delay, at least 0, in the rates' unit of time.
    p0 : array_like of shape (..., 4), optional
        The probabilities of (x, z) = (−,−), (−,+), (+,−), (+,+) at time 0. A sum within 0.5% of 1
        is normalized. The default is the stationary state.

    Returns
    -------
    float or ndarray
        Bits, from 0 to 1; a float for one circuit, delay and start. They are 0 if the input at
        time 0, or the output at t, is certain.

    Raises
    ------
    UndefinedError
        If `p0` is left out and a circuit has several closed classes of states, and so no single
        stationary state.

    See Also
    --------
    rescaled_information : The same with the delay in relaxation times.

    References
    ----------
    Mancini, Wiggins, Marsili and Walczak, arXiv:1302.4772.

    Examples
    --------
    With rates per minute, t is in minutes.

    >>> per_minute = infodyn.Rates(u_m=0.25, d_p=0.25, r_m=2.5, r_p=2.5)
    >>> infodyn.information(per_minute, t=[0, 0.4, 4]).round(4)
    array([0.5605, 0.6477, 0.0142])
    """
    return float_or_array(laws.mutual_information(joint_distribution(rates, t, p0)))


@overload
def rescaled_information(rates: OneCircuit, tau: float, p0: OneStart = None) -> float: ...
@overload
def rescaled_information(rates: RatesLike, tau: Delays, p0: ArrayLike | None = None) -> Floats: ...
@overload
def rescaled_information(
    rates: RatesLike, tau: float, p0: ArrayLike | None = None
) -> float | Floats: ...
def rescaled_information(
    rates: RatesLike, tau: ArrayLike, p0: ArrayLike | None = None
) -> float | Floats:
    """Return 𝓘(τ) = I(τ/λ), the information at a delay of τ relaxation times.

    One factor on all rates leaves it as it is, so it compares circuits of any speed. Circuits,
    delays and starts broadcast against each other as NumPy arrays do.

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (..., 8)
        One circuit or a batch, per unit of time. See `Rates` for the names and their order.
    tau : float or array_like
        The delay, at least 0, in relaxation times 1/λ.
    p0 : array_like of shape (..., 4), optional
        The probabilities of (x, z) = (−,−), (−,+), (+,−), (+,+) at time 0. A sum within 0.5% of 1
        is normalized. The default is the stationary state.

    Returns
    -------
    float or ndarray
        Bits, from 0 to 1; a float for one circuit, delay and start.

    Raises
    ------
    UndefinedError
        If a circuit has no λ, or τ/λ is too large for a float. `information` needs no λ.

    Examples
    --------
    >>> push_pull = infodyn.Rates(u_m=0.1, d_p=0.1, r_m=1, r_p=1)
    >>> round(infodyn.rescaled_information(push_pull, tau=0.5), 4)
    0.4701
    >>> round(infodyn.rescaled_information(60 * push_pull.to_array(), tau=0.5), 4)
    0.4701
    """
    array, delays = _plain_delays(rates, tau)
    start = given_or_stationary(as_rate_array(rates), p0)
    check_shapes("tau", array, delays, start)
    return float_or_array(laws.information(array, delays, start))


@overload
def best_start(rates: OneCircuit, tau: float) -> Vector: ...
@overload
def best_start(rates: RatesLike, tau: ArrayLike) -> Floats: ...
def best_start(rates: RatesLike, tau: ArrayLike) -> Floats:
    """Return the start p0 from which a circuit has the greatest 𝓘(τ).

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (..., 8)
        One circuit or a batch, per unit of time. See `Rates` for the names and their order.
    tau : float or array_like
        The delay, at least 0, in relaxation times 1/λ.

    Returns
    -------
    ndarray of shape (..., 4)
        The probabilities of (x, z) = (−,−), (−,+), (+,−), (+,+). Only one state with z = − and one
        with z = + are above 0. Among equally good starts, that on (−,−) and (+,+) comes first.

    Raises
    ------
    UndefinedError
        If a circuit has no λ, or τ/λ is too large for a float.

    Examples
    --------
    >>> push_pull = infodyn.Rates(u_m=0.1, d_p=0.1, r_m=1, r_p=1)
    >>> infodyn.best_start(push_pull, tau=0.5).round(4)
    array([0.5, 0. , 0. , 0.5])
    """
    return capacity.best_start(laws.output_channel(propagator(*_plain_delays(rates, tau))))[0]


@overload
def worst_start(rates: OneCircuit, tau: float, input_prior: float = 0.5) -> Vector: ...
@overload
def worst_start(rates: RatesLike, tau: ArrayLike, input_prior: ArrayLike = 0.5) -> Floats: ...
def worst_start(rates: RatesLike, tau: ArrayLike, input_prior: ArrayLike = 0.5) -> Floats:
    """Return the start p0 from which a circuit has the least 𝓘(τ), for given odds of the input.

    Circuits, delays and priors broadcast against each other as NumPy arrays do.

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (..., 8)
        One circuit or a batch, per unit of time. See `Rates` for the names and their order.
    tau : float or array_like
        The delay, at least 0, in relaxation times 1/λ.
    input_prior : float or array_like, optional
        P(z = +) at time 0. It must be fixed, since a certain input always carries 0 bit.

    Returns
    -------
    ndarray of shape (..., 4)
        The probabilities of (x, z) = (−,−), (−,+), (+,−), (+,+). If several starts carry 0 bit,
        this is the middle one.

    Raises
    ------
    UndefinedError
        If a circuit has no λ, or τ/λ is too large for a float.

    References
    ----------
    The question is that of Mancini, Marsili and Walczak, arXiv:1504.03637; the definition is ours.

    Examples
    --------
    >>> best = infodyn.hull("C").at(0.5)
    >>> unlucky = infodyn.worst_start(best.rates, 0.5)
    >>> round(best.bits, 3), round(infodyn.rescaled_information(best.rates, 0.5, unlucky), 3)
    (0.528, 0.043)
    """
    array, delays = _plain_delays(rates, tau)
    priors = as_numbers("input_prior", input_prior, 0, 1)
    check_shapes("input_prior", array, delays, priors[..., None])
    return least.worst_start(laws.output_channel(propagator(array, delays)), priors)


@overload
def peak_delay(rates: OneCircuit, p0: OneStart = None) -> float: ...
@overload
def peak_delay(rates: RatesLike, p0: ArrayLike | None = None) -> float | Floats: ...
def peak_delay(rates: RatesLike, p0: ArrayLike | None = None) -> float | Floats:
    """Return t*, the delay at which I(t) is greatest.

    Parameters
    ----------
    rates : Rates, mapping or array_like of shape (..., 8)
        One circuit or a batch, per unit of time. See `Rates` for the names and their order.
    p0 : array_like of shape (..., 4), optional
        The probabilities of (x, z) = (−,−), (−,+), (+,−), (+,+) at time 0. A sum within 0.5% of 1
        is normalized. The default is the stationary state.

    Returns
    -------
    float or ndarray
        The delay, in the rates' unit of time. It is 0 if waiting never helps, and ``inf`` if I(t)
        rises for ever.

    Raises
    ------
    UndefinedError
        If `p0` is left out and a circuit has several closed classes of states, and so no single
        stationary state.

    Examples
    --------
    >>> push_pull = infodyn.Rates(u_m=0.1, d_p=0.1, r_m=1, r_p=1)
    >>> round(infodyn.peak_delay(push_pull), 3)
    0.701
    >>> infodyn.peak_delay({"r_m": 1, "r_p": 1}, p0=[0.25, 0.25, 0.25, 0.25])
    inf
    """
    array = as_rate_array(rates)
    start = given_or_stationary(array, p0)
    check_shapes("p0", array, np.zeros(()), start)
    each = np.vectorize(peak.peak_delay, signature="(8),(4)->()", otypes=[float])
    return float_or_array(each(array, start))


def named_start(kind: str, rates: RatesLike, tau: float) -> Floats:
    """Return the start "best", "worst" or "stationary" at the delay τ."""
    if kind == "stationary":
        return given_or_stationary(as_rate_array(rates), None)
    return extreme_start(kind, laws.output_channel(propagator(*_plain_delays(rates, tau))))


def _plain_delays(rates: RatesLike, tau: ArrayLike) -> tuple[Floats, Floats]:
    """Return equivalent rates, the largest at least 1, and their delays τ/λ."""
    array, delays = sped_up(require_relaxation(rates, "𝓘(τ)")), as_delays("tau", tau)
    check_shapes("tau", array, delays)
    with np.errstate(all="ignore"):
        plain = delays / relaxation_rate(array)
    if not np.isfinite(plain).all():
        raise UndefinedError("τ/λ is too large for a float. Raise the slowest rates, or lower τ.")
    return array, plain
