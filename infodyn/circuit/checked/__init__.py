"""The public functions on circuits: they validate input, and raise where a quantity is undefined.

Circuits, delays and starts broadcast against each other as NumPy arrays do. One circuit at one
delay gives a float.
"""

from infodyn.circuit.checked.arguments import one_circuit, one_start
from infodyn.circuit.checked.dynamics import (
    generator,
    propagator,
    relaxation_rate,
    spectrum,
    stationary,
)
from infodyn.circuit.checked.ring import dissipation, entropy_production, ring_current
from infodyn.circuit.checked.transmission import (
    best_start,
    information,
    joint_distribution,
    named_start,
    peak_delay,
    rescaled_information,
    worst_start,
)
from infodyn.circuit.checked.wiring import open_loop, relabellings, topology

__all__ = [
    "best_start",
    "dissipation",
    "entropy_production",
    "generator",
    "information",
    "joint_distribution",
    "named_start",
    "one_circuit",
    "one_start",
    "open_loop",
    "peak_delay",
    "propagator",
    "relabellings",
    "relaxation_rate",
    "rescaled_information",
    "ring_current",
    "spectrum",
    "stationary",
    "topology",
    "worst_start",
]
