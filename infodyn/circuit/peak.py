"""The most informative delay t* of one circuit."""

import math

import numpy as np

from infodyn.circuit.information import information
from infodyn.circuit.network import Floats
from infodyn.circuit.spectrum import spectrum

_POINTS_PER_DECADE = 16
_MOST_POINTS = 400
_ZOOMS = 7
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
    count = min(math.ceil((last - first) * _POINTS_PER_DECADE), _MOST_POINTS)
    delays = np.concatenate([[0], np.logspace(first, last, count)])
    bits = information(rates, delays, start)
    limit, initial = bits[-1], bits[0]
    for _ in range(_ZOOMS):
        best = int(np.argmax(bits))
        delays = np.linspace(delays[max(best - 1, 0)], delays[min(best + 1, len(delays) - 1)], 17)
        bits = information(rates, delays, start)
    height = bits.max() * (1 - _FLAT)
    if initial >= height or height < 1e-24:
        return 0.0
    return math.inf if limit >= height else float(delays[np.argmax(bits)])
