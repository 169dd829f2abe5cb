"""How much a two-gene circuit's delayed output tells about its earlier input.

Start with `Rates`, `information` and `optimize`. The examples assume ``import infodyn``.
The names in `__all__` are the public interface. Everything in the subpackages may change.
"""

from typing import TYPE_CHECKING

from infodyn.circuit.checked import (
    best_start,
    dissipation,
    entropy_production,
    generator,
    information,
    joint_distribution,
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
from infodyn.circuit.errors import InfodynError, InputError, UndefinedError
from infodyn.circuit.rates import Rates
from infodyn.circuit.simulation import Trajectories, simulate
from infodyn.circuit.topology import Topology
from infodyn.optima.constraints import ConstraintError
from infodyn.optima.hulls.constrained import hull
from infodyn.optima.hulls.result import Hull
from infodyn.optima.optimization import optimize
from infodyn.optima.result import Optimum
from infodyn.robustness.landscapes import Landscape, landscape
from infodyn.robustness.tolerance import tolerances
from infodyn.standalone.show import show
from infodyn.traces.coupling_result import Coupling
from infodyn.traces.data import Traces
from infodyn.traces.estimator import coupling, fit
from infodyn.traces.measured import MeasuredInformation, measured_information
from infodyn.traces.reading.read import read_traces
from infodyn.traces.result import Fit
from infodyn.traces.result_types import Estimate
from infodyn.version import __version__ as __version__

if TYPE_CHECKING:
    from infodyn.dashboard.app import Dashboard
    from infodyn.server.wsgi import create_app
else:

    def __getattr__(name: str) -> object:
        """Load the web stack only for a program that asks for the dashboard."""
        if name not in ("Dashboard", "create_app"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from infodyn.server import wsgi

        return getattr(wsgi, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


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
