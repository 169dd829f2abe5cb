"""The most informative delay t* of one circuit."""

import math

import numpy as np
from numpy.typing import NDArray

from infodyn.circuit.information import information
from infodyn.circuit.network import Floats
from infodyn.circuit.spectrum import spectrum

_POINTS_PER_DECADE = 16
_MAX_POINTS = 400
_ZOOMS = 7
_CONTENDER = 0.9
# A peak must stand out from both ends by more than rounding, or the end is the answer.
_FLAT = 1e-13


def peak_delay(rates: Floats, start: Floats) -> float:
    """Return the t at which I(t) is greatest.

    It is 0 if waiting never helps, and infinite if I(t) only approaches its supremum, which
    takes several closed classes.
    """
    decay = spectrum(rates).real
    decay = np.maximum(decay[decay > 0], 1e-300)
    if decay.size == 0:
        return 0.0
    first, last = math.log10(1e-4 / decay.max()), math.log10(60 / decay.min())
    count = min(math.ceil((last - first) * _POINTS_PER_DECADE), _MAX_POINTS)
    delays = np.concatenate([[0], np.logspace(first, last, count)])
    bits = information(rates, delays, start)
    limit, initial = bits[-1], bits[0]
    lanes, best = np.zeros(1, dtype=np.intp), _candidate_peaks(bits)
    delays = delays[None]
    for _ in range(_ZOOMS):
        left, right = np.maximum(best - 1, 0), np.minimum(best + 1, delays.shape[1] - 1)
        delays = np.linspace(delays[lanes, left], delays[lanes, right], 17, axis=-1)
        bits = information(rates, delays, start)
        lanes, best = np.arange(len(bits)), np.argmax(bits, axis=-1)
    height = bits.max() * (1 - _FLAT)
    if initial >= height or height < 1e-24:
        return 0.0
    return math.inf if limit >= height else float(delays.flat[np.argmax(bits)])


def _candidate_peaks(bits: Floats) -> NDArray[np.intp]:
    """Return the local maxima that could be the highest once the grid is refined."""
    padded = np.pad(bits, 1, constant_values=-1)
    is_peak = (bits > padded[:-2]) & (bits >= padded[2:])
    return np.flatnonzero(is_peak & (bits >= _CONTENDER * bits.max()))
