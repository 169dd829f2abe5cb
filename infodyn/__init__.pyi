# The public names, and where each is defined. `__init__.py` reads the imports of this file.
from .circuit.checked import (
    best_start,
    dissipation,
    entropy_production,
    generator,
    information,
    joint_distribution,
    open_loop,
    peak_delay,
    propagator,
    relabellings,
    relaxation_rate,
    rescaled_information,
    ring_current,
    spectrum,
    stationary,
    topology,
    worst_start,
)
from .circuit.errors import InfodynError, InputError, UndefinedError
from .circuit.rates import Rates
from .circuit.simulation import Trajectories, simulate
from .circuit.topology import Topology
from .dashboard.app import Dashboard
from .networks.network import ReactionNetwork
from .notebook import show
from .optima.constraints import ConstraintError
from .optima.hulls import hull
from .optima.optimization import optimize
from .optima.result import Hull, Optimum
from .robustness.landscapes import Landscape, landscape
from .robustness.tolerance import tolerances
from .server.app import create_app
from .tables.reader import read_traces
from .traces.coupling import Coupling, coupling
from .traces.data import Traces
from .traces.fitting.fit import Fit, fit
from .traces.information import MeasuredInformation, measured_information
from .traces.results import Estimate

__version__: str

__all__ = [
    "ConstraintError",
    "Coupling",
    "Dashboard",
    "Estimate",
    "Fit",
    "Hull",
    "InfodynError",
    "InputError",
    "Landscape",
    "MeasuredInformation",
    "Optimum",
    "Rates",
    "ReactionNetwork",
    "Topology",
    "Traces",
    "Trajectories",
    "UndefinedError",
    "best_start",
    "coupling",
    "create_app",
    "dissipation",
    "entropy_production",
    "fit",
    "generator",
    "hull",
    "information",
    "joint_distribution",
    "landscape",
    "measured_information",
    "open_loop",
    "optimize",
    "peak_delay",
    "propagator",
    "read_traces",
    "relabellings",
    "relaxation_rate",
    "rescaled_information",
    "ring_current",
    "show",
    "simulate",
    "spectrum",
    "stationary",
    "tolerances",
    "topology",
    "worst_start",
]
