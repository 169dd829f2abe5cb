"""The stages of a fit, each done when it is first needed."""

from functools import cached_property

import numpy as np

from infodyn.circuit.checkpoints import checkpoint
from infodyn.circuit.network import Floats
from infodyn.circuit.rates import Rates
from infodyn.optima.hulls.table import shipped_hull
from infodyn.optima.optimization import optimize
from infodyn.optima.search.blas_threads import one_blas_thread
from infodyn.traces.correlation.estimate import estimate_coupling
from infodyn.traces.coupling_result import Coupling
from infodyn.traces.data import Traces
from infodyn.traces.fitting.check import check
from infodyn.traces.fitting.circuit_estimates import counted_rates, estimate_circuit
from infodyn.traces.fitting.likelihood import LOG_SPREADS, MEANS, RATES, Likelihood
from infodyn.traces.fitting.maximum import maximum_likelihood
from infodyn.traces.measured import MeasuredInformation, measure
from infodyn.traces.pairs import Pairs, pairs_by_delay
from infodyn.traces.preparation import prepared, threshold, thresholded
from infodyn.traces.result_types import Check, CircuitEstimates, Findings, Levels, chance_on

# Far from the maximum, data can be all but impossible. Such points are refused by their value.
_QUIETLY = np.errstate(all="ignore")


class Analysis:
    """Each random stage has a stream of its own, so the order of asking changes nothing."""

    @_QUIETLY
    @one_blas_thread()
    def __init__(self, traces: Traces, tau: float, scale_cells: bool, seed: int) -> None:
        checkpoint("rates")
        self.traces, self.tau = prepared(traces, scale_cells), tau
        self._given, self._scale_cells, self._seed = traces, scale_cells, seed
        self._likelihood = Likelihood(self.traces)
        self._best = maximum_likelihood(self._likelihood)
        self.rates = Rates.from_array(self._best.point[RATES] / self._likelihood.interval)
        self.log_likelihood = float(self._best.value)

    @cached_property
    @_QUIETLY
    @one_blas_thread()
    def circuit(self) -> CircuitEstimates:
        """The intervals, and what follows from the rates."""
        checkpoint("intervals")
        optimum = shipped_hull("C").at(self.tau) or optimize("C", self.tau)
        rng = np.random.default_rng([self._seed, 0])
        return estimate_circuit(self._likelihood, self._best, self.tau, optimum.bits, rng)

    @cached_property
    @one_blas_thread()
    def check(self) -> Check:
        """The check of the model against the data."""
        checkpoint("check")
        rng = np.random.default_rng([self._seed, 1])
        _ = self.measured  # It explains itself if the channels are never read close in time.
        return check(self._likelihood, self._best.point, self._states, self._pairs, rng)

    @cached_property
    def measured(self) -> MeasuredInformation:
        """The information with no model."""
        return measure(self.traces, self._states, self._pairs)

    @cached_property
    def coupling(self) -> Coupling:
        """How the readings move together, with no model."""
        return estimate_coupling(self._given, self._seed)

    @one_blas_thread()
    def findings(self) -> Findings:
        """Do all stages."""
        likelihood, point = self._likelihood, self._best.point
        posterior, is_in_one_cell = likelihood.posterior(point), np.diff(self.traces.cell) == 0
        z_switches, x_switches = (
            int((np.diff(chance_on(posterior, channel) > 0.5) & is_in_one_cell).sum())
            for channel in range(2)
        )
        return Findings(
            self.circuit,
            self.check,
            [self._levels(channel) for channel in range(2)],
            posterior,
            counted_rates(likelihood, self._states),
            (z_switches, x_switches),
            likelihood.interval,
            self._scale_cells,
            self._seed,
        )

    @cached_property
    def _states(self) -> Floats:
        return thresholded(self.traces)

    @cached_property
    def _pairs(self) -> list[Pairs]:
        return pairs_by_delay(self.traces, self._states)

    def _levels(self, channel: int) -> Levels:
        likelihood, readings = self._likelihood, self.traces.readings[channel]
        means, spreads = np.array([np.nanmin(readings), np.nanmax(readings)]), np.zeros(2)
        if likelihood.is_noisy[channel]:
            mean, log_spread = (
                self._best.point[at].reshape(2, 2)[channel] for at in (MEANS, LOG_SPREADS)
            )
            means = likelihood.centre[channel] + likelihood.scale[channel] * mean
            spreads = likelihood.scale[channel] * np.exp(log_spread)
        return Levels(means, spreads, threshold(readings))
