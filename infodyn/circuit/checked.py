"""The public functions on circuits: they validate input, and raise where a quantity is undefined.

`rates` is a `Rates`, a mapping of names to rates, or a batch of shape (..., 8). Circuits, delays
and starts broadcast against each other as NumPy arrays do. One circuit at one delay gives a float.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from infodyn.circuit import capacity, classes, energy, peak, relabelling
from infodyn.circuit import information as laws
from infodyn.circuit import network as networks
from infodyn.circuit import propagator as propagators
from infodyn.circuit import spectrum as spectra
from infodyn.circuit import stationary as stationaries
from infodyn.circuit import topology as topologies
from infodyn.circuit.errors import InputError, UndefinedError
from infodyn.circuit.forests import scaled_to_fastest
from infodyn.circuit.network import STATE_NAMES, Floats
from infodyn.circuit.rates import Rates, RatesLike, as_rate_array
from infodyn.circuit.validation import as_delays, as_start

# A float for scalar arguments, else an array. A union would make every caller narrow it.
Result = Any


def generator(rates: RatesLike) -> Floats:
    """Return the matrix L of dp/dt = −L p."""
    return networks.generator(as_rate_array(rates))


def spectrum(rates: RatesLike) -> spectra.Complexes:
    """Return the four eigenvalues of L, sorted by real part. The first is 0."""
    return spectra.spectrum(as_rate_array(rates))


def relaxation_rate(rates: RatesLike) -> Result:
    """Return λ, the second smallest real part among the eigenvalues of L."""
    return _result(spectra.relaxation_rate(_relaxing(rates, "λ")))


def stationary(rates: RatesLike) -> Floats:
    """Return the stationary probabilities of (x, z) = (−,−), (−,+), (+,−), (+,+)."""
    return stationaries.stationary(_relaxing(rates, "The stationary state"))


def propagator(rates: RatesLike, t: ArrayLike) -> Floats:
    """Return exp(−tL): P(state i at t | state j at 0) at [..., i, j]."""
    array, delays = as_rate_array(rates), as_delays("t", t)
    _check_shapes("t", array, delays)
    return propagators.propagator(array, delays)


def joint_distribution(rates: RatesLike, t: ArrayLike, p0: ArrayLike | None = None) -> Floats:
    """Return P(x at t, z at 0) at [..., x, z]. With no `p0` the start is stationary."""
    array, delays = as_rate_array(rates), as_delays("t", t)
    start = _start(array, p0)
    _check_shapes("t", array, delays, start)
    return laws.joint_law(laws.output_channel(propagators.propagator(array, delays)), start)


def information(rates: RatesLike, t: ArrayLike, p0: ArrayLike | None = None) -> Result:
    """Return I(t), the bits that x at t carries about z at 0. No `p0` means stationary."""
    return _result(laws.mutual_information(joint_distribution(rates, t, p0)))


def rescaled_information(rates: RatesLike, tau: ArrayLike, p0: ArrayLike | None = None) -> Result:
    """Return 𝓘(τ) = I(τ/λ) in bits: the delay is counted in relaxation times."""
    array, delays = _plain_delays(rates, tau)
    start = _start(as_rate_array(rates), p0)
    _check_shapes("tau", array, delays, start)
    return _result(laws.information(array, delays, start))


def best_start(rates: RatesLike, tau: ArrayLike) -> Floats:
    """Return the p0 that makes 𝓘(τ) greatest for these rates."""
    transition = propagators.propagator(*_plain_delays(rates, tau))
    return capacity.best_start(laws.output_channel(transition))[0]


def peak_delay(rates: RatesLike, p0: ArrayLike | None = None) -> Result:
    """Return t*, where I(t) is greatest: 0 if waiting never helps, inf if I(t) rises for ever."""
    array = as_rate_array(rates)
    start = _start(array, p0)
    _check_shapes("p0", array, np.zeros(()), start)
    each = np.vectorize(peak.peak_delay, signature="(8),(4)->()", otypes=[float])
    return _result(each(array, start))


def dissipation(rates: RatesLike) -> Result:
    """Return the stationary entropy production in nats per relaxation time; it may be inf."""
    return _result(energy.dissipation(_relaxing(rates, "The dissipation")))


def ring_current(rates: RatesLike) -> Result:
    """Return the stationary current round (−,−)→(−,+)→(+,+)→(+,−), in turns per unit time."""
    return _result(energy.ring_current(_relaxing(rates, "The ring current")))


def topology(rates: RatesLike) -> topologies.Topology:
    """Return how z and x regulate each other in one circuit."""
    return topologies.topology(one_circuit(rates))


def relabellings(
    rates: RatesLike, p0: ArrayLike | None = None
) -> list[tuple[Rates, tuple[float, ...] | None]]:
    """Return (rates, p0) of one circuit as given, then with z, x and both flipped."""
    circuits = [Rates.from_array(row) for row in relabelling.relabelled_rates(one_circuit(rates))]
    if p0 is None:
        return [(circuit, None) for circuit in circuits]
    starts = relabelling.relabelled_starts(one_start(p0)).tolist()
    return [(circuit, tuple(start)) for circuit, start in zip(circuits, starts, strict=True)]


def one_circuit(rates: RatesLike) -> Floats:
    """Return the rates of a single circuit as an array."""
    array = as_rate_array(rates)
    if array.ndim != 1:
        raise InputError("rates", "rates must be one circuit here, not a batch; loop over it.")
    return array


def one_start(p0: ArrayLike) -> Floats:
    """Return a single start distribution as an array."""
    start = as_start(p0)
    if start.ndim != 1:
        raise InputError("p0", "p0 must be one distribution here, not a batch; loop over it.")
    return start


def _result(values: Floats) -> Result:
    return float(values) if values.ndim == 0 else values


def _relaxing(rates: RatesLike, quantity: str, alternative: str = "") -> Floats:
    array = as_rate_array(rates)
    for index in np.argwhere(~classes.relaxes(array))[:1]:
        circuit = array[tuple(index)]
        groups = [
            "{" + ", ".join(STATE_NAMES[state] for state in states) + "}"
            for states in classes.closed_classes(circuit)
        ]
        which = f"circuit {index.tolist()}" if index.size else "the circuit"
        raise UndefinedError(
            f"{quantity} is undefined: {which} has {len(groups)} closed classes of states, "
            f"{_listed(groups, 'and')}, so it never forgets its start. Raise "
            f"{_listed(classes.mending_rates(circuit), 'or')} above 0{alternative}."
        )
    return array


def _listed(items: Sequence[str], conjunction: str) -> str:
    return f" {conjunction} ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def _start(rates: Floats, p0: ArrayLike | None) -> Floats:
    if p0 is not None:
        return as_start(p0)
    return stationaries.stationary(_relaxing(rates, "The stationary start", ", or give p0"))


def _plain_delays(rates: RatesLike, tau: ArrayLike) -> tuple[Floats, Floats]:
    """Return equivalent rates, the largest near 1, and their delays τ/λ."""
    array, delays = scaled_to_fastest(_relaxing(rates, "𝓘(τ)"))[0], as_delays("tau", tau)
    _check_shapes("tau", array, delays)
    with np.errstate(all="ignore"):
        plain = delays / spectra.relaxation_rate(array)
    if not np.isfinite(plain).all():
        raise UndefinedError("τ/λ is too large for a float. Raise the slowest rates, or lower τ.")
    return array, plain


def _check_shapes(field: str, rates: Floats, delays: Floats, start: Floats | None = None) -> None:
    shapes = [rates.shape[:-1], delays.shape, () if start is None else start.shape[:-1]]
    try:
        np.broadcast_shapes(*shapes)
    except ValueError:
        raise InputError(
            field,
            f"The circuits {shapes[0]}, delays {shapes[1]} and starts {shapes[2]} do not "
            "broadcast. For every circuit at every delay, pass rates[:, None].",
        ) from None
