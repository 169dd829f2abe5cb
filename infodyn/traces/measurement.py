"""All that the readings say with no model, which is the first answer about a table."""

from typing import Any

from infodyn.traces.data import Traces
from infodyn.traces.estimator import coupling
from infodyn.traces.measured import measured_information
from infodyn.traces.preparation import prepared
from infodyn.traces.presentation.summary import Presentation, present_measurement
from infodyn.traces.result import about_traces


class Measurement:
    """The coupling and the measured information of some traces."""

    def __init__(self, traces: Traces, *, scale_cells: bool) -> None:
        self._traces, self._scale_cells = prepared(traces, scale_cells), scale_cells
        self._coupling = coupling(traces)
        self._measured = measured_information(traces, scale_cells=scale_cells)

    def presented(self) -> Presentation:
        """Return the words, tables and figures."""
        return present_measurement(self._traces, self._coupling, self._measured, self._scale_cells)

    def to_dict(self) -> dict[str, Any]:
        """Return plain values, ready for JSON."""
        answer = self.presented()["answer"]
        return {
            **about_traces(self._traces),
            "sentence": answer["headline"],
            "remarks": [*answer["remarks"], *answer["folded"]],
            "coupling": self._coupling.to_dict(),
            "measured": self._measured.to_dict(),
        }
