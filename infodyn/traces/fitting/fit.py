"""`fit`, and its result `Fit`, which runs each later stage when it is first needed."""

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from infodyn.blas_threads import one_blas_thread
from infodyn.circuit.checkpoints import checkpoint
from infodyn.circuit.network import RATE_NAMES, Floats
from infodyn.circuit.rates import Rates
from infodyn.circuit.report import plain
from infodyn.circuit.validation import as_number, as_whole_number
from infodyn.optima.hulls import shipped_hull
from infodyn.optima.models import TAU_RANGE
from infodyn.optima.optimization import optimize
from infodyn.traces.coupling import Coupling, Measurement, estimate_coupling
from infodyn.traces.data import Traces, sort_cells, traces_metadata
from infodyn.traces.fitting.goodness_of_fit import check_fit
from infodyn.traces.fitting.likelihood import LOG_SPREADS, MEANS, RATES, Likelihood
from infodyn.traces.fitting.maximization import maximum_likelihood
from infodyn.traces.fitting.uncertainty import counted_rates, estimate_circuit
from infodyn.traces.information import (
    MeasuredInformation,
    Pairs,
    estimate_information,
    pairs_by_delay,
)
from infodyn.traces.preparation import binarize, otsu_threshold, prepare_traces, require_traces
from infodyn.traces.presentation import wording
from infodyn.traces.presentation.summary import Presentation, add_fit, present_measurement
from infodyn.traces.results import (
    Check,
    CircuitEstimates,
    Estimate,
    Findings,
    Levels,
    probability_on,
    reported_values,
    withheld_reasons,
)

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

# Far from the maximum, data can be all but impossible. Such points are refused by their value.
_IGNORE_FLOAT_ERRORS = np.errstate(all="ignore")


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

    @_IGNORE_FLOAT_ERRORS
    @one_blas_thread()
    def __init__(self, traces: Traces, tau: float, scale_cells: bool, seed: int) -> None:
        checkpoint("rates")
        self.traces: Traces = prepare_traces(require_traces(traces), scale_cells)
        self._sorted = prepare_traces(sort_cells(traces), scale_cells)
        self.tau: float = tau
        self._given, self._scale_cells, self._seed = traces, scale_cells, seed
        self._likelihood = Likelihood(self._sorted)
        self._best = maximum_likelihood(self._likelihood)
        self.rates: Rates = Rates.from_array(self._best.point[RATES] / self._likelihood.interval)
        self.log_likelihood: float = float(self._best.value)

    def __repr__(self) -> str:
        return f"<Fit of {self._sorted!r}>"

    @property
    def intervals(self) -> dict[str, tuple[float, float]]:
        """Each rate's 95% interval."""
        ends = self._circuit.intervals.tolist()
        return {name: (low, high) for name, (low, high) in zip(RATE_NAMES, ends, strict=True)}

    @property
    def adequate(self) -> bool:
        """Whether the model passes its check."""
        return not self._check.misses

    @property
    def verdict(self) -> str:
        """The outcome of the check, in words."""
        return wording.fit_verdict(self._sorted, self._findings)

    @property
    def warnings(self) -> list[str]:
        """Where the model misses and why, and what else limits the result."""
        return wording.fit_warnings(self._sorted, self._findings)

    @property
    def relaxation_rate(self) -> Estimate | None:
        """λ, per unit of the traces' time."""
        return self._circuit.quantities.get("relaxation_rate")

    @property
    def peak_delay(self) -> Estimate | None:
        """t*, in the traces' unit of time."""
        return self._circuit.quantities.get("peak_delay")

    @property
    def dissipation(self) -> Estimate | None:
        """Nats per relaxation time. Where a rate may be 0, the interval ends at ``inf``."""
        return self._circuit.quantities.get("dissipation")

    @property
    def bits(self) -> Estimate | None:
        """The circuit's stationary 𝓘(`tau`)."""
        return self._circuit.quantities.get("bits")

    @property
    def share(self) -> Estimate | None:
        """`bits` over the best known for model C."""
        return self._circuit.quantities.get("share")

    @property
    def links(self) -> tuple[str, str]:
        """How z acts on x, and x on z."""
        return wording.named_links(self._findings)

    @property
    def motif(self) -> str:
        """The motif's name, as far as the links are clear."""
        return wording.motif_name(*self.links)

    @property
    def feedback_p(self) -> float:
        """The p-value of model C against model B."""
        return math.nan if "feedback_p" in self.withheld else self._circuit.feedback_p

    @property
    def withheld(self) -> dict[str, str]:
        """Why each result that the data do not support is not reported."""
        return withheld_reasons(self._findings)

    @property
    def measured(self) -> MeasuredInformation:
        """The information in the readings themselves."""
        return self._measured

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
            **traces_metadata(self._sorted),
            **{name: getattr(self, name) for name in always},
            **reported_values(self.rates, self._findings, self.motif),
            "sentence": wording.coupling_headline(self._coupling),
            "coupling": self._coupling.to_dict(),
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
        from infodyn.traces.presentation.export import fit_figures

        return fit_figures(present_fit(self))

    def report(self) -> str:
        """Return one self-contained HTML page with all results, the method and the settings.

        Examples
        --------
        >>> found = infodyn.fit(infodyn.Traces([0, 0, 1, 1, 1] * 9, [1, 0, 0, 1, 1] * 9))
        >>> found.report().startswith("<!DOCTYPE html>")
        True
        """
        from infodyn.traces.presentation.export import self_contained_report

        return self_contained_report(present_fit(self))

    # Each random stage has a generator of its own, so the order of access changes nothing.
    @cached_property
    @_IGNORE_FLOAT_ERRORS
    @one_blas_thread()
    def _circuit(self) -> CircuitEstimates:
        """The intervals, and what follows from the rates."""
        checkpoint("intervals")
        optimum = shipped_hull("C").at(self.tau) or optimize("C", self.tau)
        rng = np.random.default_rng([self._seed, 0])
        return estimate_circuit(self._likelihood, self._best, self.tau, optimum.bits, rng)

    @cached_property
    @one_blas_thread()
    def _check(self) -> Check:
        """The check of the model against the data."""
        checkpoint("check")
        rng = np.random.default_rng([self._seed, 1])
        _ = self.measured  # It explains itself if the channels are never read close in time.
        return check_fit(self._likelihood, self._best.point, self._states, self._pairs, rng)

    @cached_property
    def _coupling(self) -> Coupling:
        """How the readings move together, with no model."""
        return estimate_coupling(self._given, self._seed)

    @cached_property
    @one_blas_thread()
    def _findings(self) -> Findings:
        likelihood, point = self._likelihood, self._best.point
        posterior, is_in_one_cell = likelihood.posterior(point), np.diff(self._sorted.cell) == 0
        z_switches, x_switches = (
            int((np.diff(probability_on(posterior, channel) > 0.5) & is_in_one_cell).sum())
            for channel in range(2)
        )
        return Findings(
            self._circuit,
            self._check,
            [self._levels(channel) for channel in range(2)],
            posterior,
            counted_rates(likelihood, self._states),
            (z_switches, x_switches),
            likelihood.interval,
            self._scale_cells,
            self._seed,
        )

    @cached_property
    def _measured(self) -> MeasuredInformation:
        return estimate_information(self._sorted, self._states, self._pairs)

    @cached_property
    def _states(self) -> Floats:
        return binarize(self._sorted)

    @cached_property
    def _pairs(self) -> list[Pairs]:
        return pairs_by_delay(self._sorted, self._states)

    def _levels(self, channel: int) -> Levels:
        likelihood, readings = self._likelihood, self._sorted.readings[channel]
        means, spreads = np.array([np.nanmin(readings), np.nanmax(readings)]), np.zeros(2)
        if likelihood.is_noisy[channel]:
            mean, log_spread = (
                self._best.point[at].reshape(2, 2)[channel] for at in (MEANS, LOG_SPREADS)
            )
            means = likelihood.centre[channel] + likelihood.scale[channel] * mean
            spreads = likelihood.scale[channel] * np.exp(log_spread)
        return Levels(means, spreads, otsu_threshold(readings))


def fit(traces: Traces, *, tau: float = 1.0, scale_cells: bool = False, seed: int = 0) -> Fit:
    """Find the eight rates that explain traces best, through their noise, and check that model.

    Parameters
    ----------
    traces : Traces
        The readings.
    tau : float, default 1
        The delay at which the circuit is compared with the hull, in relaxation times from 0.01 to
        10.
    scale_cells : bool, default False
        Whether to scale each cell's readings to a mean of 0 and a spread of 1 first. That removes
        differences in brightness, but distorts a cell that seldom switches.
    seed : int, default 0
        For the simulations of the check and the intervals of derived quantities. The rates and
        their intervals do not depend on it.

    Returns
    -------
    Fit
        Look at its `adequate` and `warnings` first. A jump that is never seen has a rate of 0; a
        rate that the data cannot bound has an interval up to ``inf``.

    Raises
    ------
    InputError
        If a channel is constant, or no cell is seen twice.

    Notes
    -----
    The model is a hidden Markov chain in continuous time, with normal noise round each level. The
    intervals are from the profile likelihood, and the check is a parametric bootstrap.

    Examples
    --------
    >>> import numpy as np
    >>> truth = infodyn.Rates(u_m=0.05, d_p=0.05, r_m=0.3, r_p=0.3)
    >>> states = infodyn.simulate(truth, 100, cells=30, seed=1).at(range(100))
    >>> noise = np.random.default_rng(1).normal(0, 0.3, (2, 30, 100))
    >>> found = infodyn.fit(infodyn.Traces(states % 2 + noise[0], states // 2 + noise[1]))
    >>> round(found.rates.r_p, 1)
    0.3
    """
    tau, seed = as_number("tau", tau, *TAU_RANGE), as_whole_number("seed", seed, 0)
    return Fit(traces, tau, bool(scale_cells), seed)


def present_fit(fit: Fit, whole: Measurement | None = None) -> Presentation:
    """Return the words, tables and figures of a fit.

    If the fit is of a subsample, all that needs no model is from `whole`.
    """
    findings, measured = fit._findings, (whole or fit).measured
    first = (
        whole.present()
        if whole
        else present_measurement(fit._sorted, fit._coupling, measured, findings.scale_cells)
    )
    return add_fit(first, fit._sorted, fit.rates, fit.tau, measured, findings)
