"""Renaming the two levels of x, of z, or of both gives a circuit that is exactly as informative."""

import numpy as np

from infodyn.circuit.network import JUMPS, Floats

RELABELLING_NAMES = ("as given", "z flipped", "x flipped", "both flipped")

# A state's index is 2x + z, so relabelling number k sends state i to i XOR k.
STATE_PERMUTATIONS = np.array([[state ^ flip for state in range(4)] for flip in range(4)])
_INDEX = {(jump.source, jump.target): index for index, jump in enumerate(JUMPS)}
RATE_PERMUTATIONS = np.array(
    [[_INDEX[jump.source ^ flip, jump.target ^ flip] for jump in JUMPS] for flip in range(4)]
)


def relabelled_rates(rates: Floats) -> Floats:
    """Return the four relabellings at [..., k, rate], in the order of `RELABELLING_NAMES`."""
    return rates[..., RATE_PERMUTATIONS]


def relabelled_starts(start: Floats) -> Floats:
    """Return the starts that go with `relabelled_rates`, at [..., k, state]."""
    return start[..., STATE_PERMUTATIONS]
