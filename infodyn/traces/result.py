"""A fit as its user sees it."""

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any

from infodyn.circuit.network import RATE_NAMES
from infodyn.circuit.rates import Rates
from infodyn.circuit.report import plain
from infodyn.traces.data import Traces
from infodyn.traces.measured import MeasuredInformation
from infodyn.traces.presentation import cautions, wording
from infodyn.traces.presentation.fit_summary import with_fit
from infodyn.traces.presentation.summary import Presentation, present_measurement
from infodyn.traces.result_types import Estimate, Findings
from infodyn.traces.support import reported_values, withheld

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from infodyn.traces.fitting.analysis import Analysis


class Fit:
    """The circuit that explains traces best, and how well it does. `fit` returns it.

    The rates are ready at once. Everything else is computed when it is first asked for.

    Attributes
    ----------
    rates : Rates
        The rates of greatest likelihood, per unit of the traces' time.
    log_likelihood : float
        In nats and in the readings' own units, with each cell's first frame.
    intervals : dict of str to (float, float)
        Each rate's 95% interval. It ends at ``inf`` if the frames cannot bound the rate.
    adequate : bool
        Whether the model passes its check. If not, all estimates are only rough.
    verdict : str
        The outcome of the check, in words.
    warnings : list of str
        Where the model misses and why, and what else limits the result.
    relaxation_rate, peak_delay, dissipation : Estimate or None
        λ, t* and the nats per relaxation time; None if the circuit has no λ.
    bits, share : Estimate or None
        The circuit's stationary 𝓘(`tau`), free of noise, and its share of model C's hull.
    tau : float
        The delay of those two, in relaxation times.
    links : (str, str)
        How z acts on x and x on z: "activation", "repression", "mixed" or "unclear". Both are
        unclear if they are withheld.
    motif : str
        The motif's name, as far as the links are clear.
    feedback_p : float
        The p-value of model C against model B. Under 0.05 it is evidence of feedback. It is NaN if
        it is withheld.
    withheld : dict of str to str
        The rates and attributes that the data do not support, each with the reason. No figure or
        report shows them, and `to_dict` has None for them.
    measured : MeasuredInformation
        The information in the readings themselves.
    traces : Traces
        The readings as they were fitted; their `notes` say what was left out.

    Examples
    --------
    >>> truth = infodyn.Rates(u_m=0.05, d_p=0.05, r_m=0.3, r_p=0.3)
    >>> states = infodyn.simulate(truth, 60, cells=40, seed=1).at(range(60))
    >>> found = infodyn.fit(infodyn.Traces(states % 2, states // 2))
    >>> found.motif, found.adequate, found.share.low < found.share.value < found.share.high
    ('push-pull', True, True)
    """

    def __init__(self, analysis: "Analysis") -> None:
        self._analysis = analysis
        self.traces: Traces = analysis.traces
        self.tau: float = analysis.tau
        self.rates: Rates = analysis.rates
        self.log_likelihood: float = analysis.log_likelihood

    def __repr__(self) -> str:
        return f"<Fit of {self.traces!r}>"

    @property
    def intervals(self) -> dict[str, tuple[float, float]]:
        """Each rate's 95% interval."""
        ends = self._analysis.circuit.intervals.tolist()
        return {name: (low, high) for name, (low, high) in zip(RATE_NAMES, ends, strict=True)}

    @property
    def adequate(self) -> bool:
        """Whether the model passes its check."""
        return not self._analysis.check.misses

    @property
    def verdict(self) -> str:
        """The outcome of the check, in words."""
        return wording.verdict(self.traces, self._findings)

    @property
    def warnings(self) -> list[str]:
        """Where the model misses and why, and what else limits the result."""
        return cautions.warnings(self.traces, self._findings)

    @property
    def relaxation_rate(self) -> Estimate | None:
        """λ, per unit of the traces' time."""
        return self._analysis.circuit.quantities.get("relaxation_rate")

    @property
    def peak_delay(self) -> Estimate | None:
        """t*, in the traces' unit of time."""
        return self._analysis.circuit.quantities.get("peak_delay")

    @property
    def dissipation(self) -> Estimate | None:
        """Nats per relaxation time. Where a rate may be 0, the interval ends at ``inf``."""
        return self._analysis.circuit.quantities.get("dissipation")

    @property
    def bits(self) -> Estimate | None:
        """The circuit's stationary 𝓘(`tau`)."""
        return self._analysis.circuit.quantities.get("bits")

    @property
    def share(self) -> Estimate | None:
        """`bits` over the best known for model C."""
        return self._analysis.circuit.quantities.get("share")

    @property
    def links(self) -> tuple[str, str]:
        """How z acts on x, and x on z."""
        return wording.named_links(self._findings)

    @property
    def motif(self) -> str:
        """The motif's name, as far as the links are clear."""
        return wording.motif(*self.links)

    @property
    def feedback_p(self) -> float:
        """The p-value of model C against model B."""
        return math.nan if "feedback_p" in self.withheld else self._analysis.circuit.feedback_p

    @property
    def withheld(self) -> dict[str, str]:
        """Why each result that the data do not support is not reported."""
        return withheld(self._findings)

    @property
    def measured(self) -> MeasuredInformation:
        """The information in the readings themselves."""
        return self._analysis.measured

    @cached_property
    def _findings(self) -> Findings:
        return self._analysis.findings()

    def to_dict(self) -> dict[str, Any]:
        """Return the attributes as plain values, ready for JSON. Infinity is the text "inf".

        What is `withheld` is None, and so is the value of an estimate that has only a lower bound.

        Examples
        --------
        >>> found = infodyn.fit(infodyn.Traces([0, 0, 1, 1, 1] * 9, [1, 0, 0, 1, 1] * 9))
        >>> found.to_dict()["frames"]
        45
        """
        always = ("intervals", "log_likelihood", "adequate", "verdict", "warnings", "tau")
        values = {
            **about_traces(self.traces),
            **{name: getattr(self, name) for name in always},
            **reported_values(self.rates, self._findings, self.motif),
            "coupling": self._analysis.coupling.to_dict(),
            "measured": self.measured.to_dict(),
        }
        return dict(plain(values))

    def figures(self) -> "dict[str, Figure]":
        """Return the Plotly figures of the fit, by name.

        Examples
        --------
        >>> found = infodyn.fit(infodyn.Traces([0, 0, 1, 1, 1] * 9, [1, 0, 0, 1, 1] * 9))
        >>> list(found.figures())
        ['traces', 'levels', 'information', 'network', 'hull']
        """
        from infodyn.traces.presentation.standalone import fit_figures

        return fit_figures(presented(self))

    def report(self) -> str:
        """Return one self-contained HTML page with all results, the method and the settings.

        Examples
        --------
        >>> found = infodyn.fit(infodyn.Traces([0, 0, 1, 1, 1] * 9, [1, 0, 0, 1, 1] * 9))
        >>> found.report().startswith("<!DOCTYPE html>")
        True
        """
        from infodyn.traces.presentation.report import self_contained_report

        return self_contained_report(presented(self))


def about_traces(traces: Traces) -> dict[str, Any]:
    """Return what a result in JSON says of its data."""
    return {
        "files": list(traces.files),
        "cells": traces.cells,
        "frames": traces.frames,
        "input": traces.names[0],
        "output": traces.names[1],
        "unit": traces.unit,
        "notes": list(traces.notes),
    }


def presented(fit: Fit, first: Presentation | None = None) -> Presentation:
    """Return the words, tables and figures of a fit. They follow `first`, which needs no model."""
    findings, coupling = fit._findings, fit._analysis.coupling
    first = first or present_measurement(fit.traces, coupling, fit.measured, findings.scale_cells)
    return with_fit(first, fit.traces, fit.rates, fit.tau, fit.measured, findings)
