"""The starts that are chosen by a word, and follow the circuit."""

from infodyn.circuit.capacity import best_start
from infodyn.circuit.network import Floats
from infodyn.circuit.worst_start import worst_start

# These two follow the delay too.
EXTREME_STARTS = ("best", "worst")
START_KINDS = ("stationary", *EXTREME_STARTS)


def extreme_start(kind: str, channel: Floats) -> Floats:
    """Return the best start for an output channel, or the worst at even odds of the input."""
    return best_start(channel)[0] if kind == "best" else worst_start(channel)
