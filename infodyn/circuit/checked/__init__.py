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
from infodyn.circuit.checked.ring import dissipation, ring_current
from infodyn.circuit.checked.transmission import (
    best_start,
    information,
    joint_distribution,
    peak_delay,
    rescaled_information,
)
from infodyn.circuit.checked.wiring import relabellings, topology

__all__ = [
    "best_start",
    "dissipation",
    "generator",
    "information",
    "joint_distribution",
    "one_circuit",
    "one_start",
    "peak_delay",
    "propagator",
    "relabellings",
    "relaxation_rate",
    "rescaled_information",
    "ring_current",
    "spectrum",
    "stationary",
    "topology",
]
