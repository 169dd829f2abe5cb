"""How far each rate may move before a share of the bits is lost."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from infodyn.circuit import checked
from infodyn.circuit.checked.arguments import OneCircuit, OneStart, Vector
from infodyn.circuit.errors import InputError
from infodyn.circuit.network import RATE_NAMES, Floats
from infodyn.circuit.starts import EXTREME_STARTS
from infodyn.circuit.validation import as_number
from infodyn.robustness.readout import Fixed, Readout, readout_time

# The bits may fall and rise again, so a scan looks for their first fall. These are its steps in
# ln(rate): fine next to the present value, where λ may have a cusp, and then ever wider.
_STEPS = np.concatenate(
    [np.geomspace(1e-5, 0.02, 12), np.full(60, 0.025), np.geomspace(0.025, 0.5, 120)]
)
_STEPS_AT_ONCE = 48
# A rate this far beyond all others, in ln(rate), makes no further difference.
_BEYOND_ALL = 28.0
# A rate of 0 is scanned upward in even steps of ln(rate).
_STEP_FROM_ZERO = 0.1
# Rates that lie over 20 decades apart are scanned in fewer steps, which bounds the CPU time.
_MAX_FINE_SPAN, _STEPS_IF_WIDE = 2 * _BEYOND_ALL + 46, 96
# Each round cuts a bracket into this many parts. That leaves 1e-9 of its width.
_PARTS, _ROUNDS = 14, 8

Indices = NDArray[np.int64]
# For rates (n,) and values (n, m) of each: whether enough of the bits is kept.
Test = Callable[[Indices, Floats], NDArray[np.bool_]]


def tolerances(
    rates: OneCircuit | Vector,
    tau: float,
    p0: OneStart | Literal["stationary", "best", "worst"] = None,
    loss: float = 0.05,
    fixed: Fixed = "tau",
) -> dict[str, tuple[float, float]]:
    """Return, for each rate, the stretch around its value in which little of the bits is lost.

    One rate moves at a time. A stationary start follows the rates; any other stays.

    Parameters
    ----------
    rates : Rates, mapping or array of eight
        One circuit, per unit of time.
    tau : float
        The delay, at least 0, in relaxation times 1/λ.
    p0 : array_like of shape (4,), "best" or "worst", optional
        The probabilities of (x, z) = (−,−), (−,+), (+,−), (+,+) at time 0. The default is the
        stationary state.
    loss : float, optional
        The share of the present bits that may be lost, above 0 and below 1.
    fixed : "tau" or "t", optional
        What is held while a rate moves: τ, or the present readout time t = τ/λ. At most optima
        the two differ widely, because λ has a cusp there.

    Returns
    -------
    dict of str to (float, float)
        ``(low, high)`` by the rate's name, in the rates' unit. `low` is 0 if the rate may become
        as small as you like, and `high` is ``inf`` if it may become as large.

    Raises
    ------
    UndefinedError
        If the circuit has no λ.

    Examples
    --------
    >>> best = infodyn.hull("C").at(1).rates
    >>> for fixed in ("tau", "t"):
    ...     low, high = infodyn.tolerances(best, 1, fixed=fixed)["u_m"]
    ...     print(f"{low / best.u_m - 1:+.1%} to {high / best.u_m - 1:+.1%}")
    -1.0% to +16.1%
    -83.5% to +13.4%
    """
    circuit = checked.one_circuit(rates)
    if not 0 < as_number("loss", loss, 0, 1) < 1:
        raise InputError("loss", f"loss must be above 0 and below 1, not {loss!r}.")
    readout = Readout.of(circuit, tau, p0, fixed)
    readout_time(circuit, readout.tau)  # With no λ there are no present bits.
    present = readout.read(circuit[None])
    if isinstance(p0, str) and p0 in EXTREME_STARTS:
        readout = readout._replace(start=present.start[0])
    least = (1 - loss) * present.bits[0]

    def keeps_enough(which: Indices, values: Floats) -> NDArray[np.bool_]:
        circuits = np.tile(circuit, (*values.shape, 1))
        circuits[np.arange(len(which)), :, which] = values
        return np.asarray(readout.read(circuits.reshape(-1, 8)).bits >= least).reshape(values.shape)

    # Search i lowers rate i, and search 8 + i raises it.
    which = np.tile(np.arange(8), 2)
    inside, outside = _first_losses(keeps_enough, which, _scans(circuit))
    ends, is_limited = np.repeat([0, np.inf], 8), ~np.isnan(outside)
    ends[is_limited] = _refine_brackets(
        keeps_enough, which[is_limited], inside[is_limited], outside[is_limited]
    )
    return {name: (float(ends[i]), float(ends[8 + i])) for i, name in enumerate(RATE_NAMES)}


def _scans(circuit: Floats) -> list[Floats]:
    """Return the values that each search tries, outward from the present one."""
    logs = np.log(circuit[circuit > 0])
    # Circuits beyond these ends would leave the range of floats.
    lowest, highest = max(logs.min() - _BEYOND_ALL, -700), logs.max() + _BEYOND_ALL
    span, far_step, step_from_zero = highest - lowest, 1.0, _STEP_FROM_ZERO
    if span > _MAX_FINE_SPAN:
        far_step = step_from_zero = span / _STEPS_IF_WIDE
    distances = np.cumsum(np.concatenate([_STEPS, np.full(int(span / far_step), far_step)]))

    def scan(rate: float, sign: int) -> Floats:
        if rate == 0:
            tried = np.arange(lowest, highest if sign > 0 else lowest, step_from_zero)
        else:
            tried = np.log(rate) + sign * distances
        return np.append(rate, np.exp(tried[(tried >= lowest) & (tried <= highest)]))

    return [scan(rate, sign) for sign in (-1, 1) for rate in circuit]


def _first_losses(keeps_enough: Test, which: Indices, scans: list[Floats]) -> tuple[Floats, Floats]:
    """Return the values of each scan on either side of its first loss; NaN if it has none."""
    inside, outside = np.full((2, len(scans)), np.nan)
    for done in range(0, max(map(len, scans)) - 1, _STEPS_AT_ONCE):
        going = np.flatnonzero(np.isnan(outside) & [len(scan) > done + 1 for scan in scans])
        if not going.size:
            break
        places = np.arange(done, done + _STEPS_AT_ONCE + 1)
        values = np.array([scans[search].take(places, mode="clip") for search in going])
        inside[going], outside[going] = _around_first_loss(keeps_enough, which[going], values)
    return inside, outside


def _refine_brackets(keeps_enough: Test, which: Indices, inside: Floats, outside: Floats) -> Floats:
    for _ in range(_ROUNDS if which.size else 0):
        values = np.linspace(inside, outside, _PARTS + 1, axis=-1)
        inside, outside = _around_first_loss(keeps_enough, which, values)
        # Rounding may let the far end pass this time. It is then the limit itself.
        outside = np.where(np.isnan(outside), inside, outside)
    return inside


def _around_first_loss(keeps_enough: Test, which: Indices, values: Floats) -> tuple[Floats, Floats]:
    # Each row starts with a value that keeps enough. Return the last such, and the next.
    kept = np.cumprod(keeps_enough(which, values[:, 1:]), axis=-1).sum(axis=-1)
    rows, padded = np.arange(len(values)), np.pad(values, [(0, 0), (0, 1)], constant_values=np.nan)
    return padded[rows, kept], padded[rows, kept + 1]
