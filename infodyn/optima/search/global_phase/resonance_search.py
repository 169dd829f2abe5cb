"""Search for the narrow maxima at which a rare state decays just as fast as the rest relaxes.

Let the other three states relax at λ₀, and let the rare one be entered at ε·λ₀ and left at k. If k
is within about √ε·λ₀ of λ₀, the two eigenvalues can merge into a complex pair, whose real part is
above λ₀ by as much. That gains bits in proportion to √ε, while the visits lose them in proportion
to ε. Away from this resonance the rare state makes no difference, so no gradient leads there; and
in log rates the ridge is too narrow and curved to follow.

So the rare state's four rates are replaced by coordinates in which the ridge is wide and straight:

    ln ε₁, ln ε₂    for the two ways in, with ε = ε₁ + ε₂
    ln(k₂/k₁)       for the two ways out, with k = k₁ + k₂
    ln m            the detuning, with k = λ₀·(1 + m·√ε)

Those are first sampled with the other rates held. If any gains, evolution strategies go on from the
best in all eight coordinates: a few for each *route*, or choice of the main ways in and out.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from infodyn.circuit.network import SOURCES, TARGETS, Floats
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.circuit.stationary import stationary
from infodyn.optima.search.energy_budget import signed_root_dissipation
from infodyn.optima.search.global_phase.closed_form import ClosedForm
from infodyn.optima.search.global_phase.evolution_strategy import Runs
from infodyn.optima.search.global_phase.penalized_objective import FLOOR_MARGIN, PenalizedObjective
from infodyn.optima.search.problem import Candidate, Problem
from infodyn.optima.search.space import Indices

_ROUTES = 4  # Two main ways in, times two main ways out.
# A state counts as rare below this stationary probability. A higher one wastes more samples.
_RARE = 0.01
# Maxima, and their best samples, may be behind by this share: a resonance gains little, but the
# bounds may allow it in only one of several equal circuits. A larger share wastes more runs.
_MAX_SHORTFALL = 3e-3
# Samples for each route. With fewer, none may come near enough to a maximum to gain.
_SAMPLES = 750
# The ranges of log₁₀ of the four coordinates. Wider ones are sampled more thinly.
_SAMPLED_DECADES = ((-11, -2), (-11, -2), (0, 8), (-1, 0.7))
# Against never entering the state, a sample must gain this share of the bits, and this share of
# what the known maximum gains. Less starts the runs in vain more often.
_MIN_GAIN, _MIN_SHARE_OF_KNOWN_GAIN = 1e-7, 0.1
# The runs' first standard deviation in the four coordinates, and in the other log rates, which are
# nearly right already. Larger ones lose the sample's gain.
_RARE_STEP, _OTHER_STEP = 0.3, 0.03
# The runs go on in rounds of so many generations, until a round adds less than this to the best
# fitness. The local phase cannot make up for stopping sooner, as it works in log rates.
_ROUND, _MAX_ROUNDS, _MIN_PROGRESS = 50, 6, 1e-6
# A run may drift to another route's maximum. More runs cost little, as they share one batch.
_RUNS_PER_ROUTE = 3
# The weight of the squared distance beyond a bound or the budget. It only has to keep a run from
# drifting off; a weight near the size of the gains would hold it away from the constraint.
_DRIFT_PENALTY = 1e-6
# The ways in are scaled to this share of the budget. Nearer 1, the estimate may overshoot.
_BUDGET_SHARE = 0.995


class _Samples(NamedTuple):
    """The best sample of each route, at [route, coordinate], and the bits of the best of all."""

    bits: float
    resonance: "_Resonance"
    points: Floats


def search_resonances(
    problem: Problem, maxima: Sequence[Candidate], rng: np.random.Generator
) -> list[Floats]:
    """Return the circuit that the most promising resonance of these maxima leads to, or none."""
    if (problem.space.leader != np.arange(8)).any():
        return []  # Tied rates cannot be set for one state alone.
    best_score = max(found.score for found in maxima)
    sampled = [
        _sampled(problem, found, state, rng)
        for found in maxima
        if found.score > best_score * (1 - _MAX_SHORTFALL)
        for state in np.flatnonzero(stationary(found.rates) < _RARE).tolist()
    ]
    promising = [samples for samples in sampled if samples is not None]
    if not promising:
        return []
    _, resonance, points = max(promising, key=lambda samples: samples.bits)
    steps = np.full(8, _OTHER_STEP)
    steps[[*resonance.entries, *resonance.exits]] = _RARE_STEP
    routes = np.arange(_ROUTES).repeat(_RUNS_PER_ROUTE)
    runs = Runs.starting_at(points[routes], steps)
    resonance = replace(resonance, objective=resonance.objective.take(routes))
    for _ in range(_MAX_ROUNDS):
        before = runs.fitness.max()
        for _ in range(_ROUND):
            runs.advance(resonance.evaluate, rng)
        if abs(runs.fitness.max() - before) < _MIN_PROGRESS:
            break
    return [runs.rates[runs.fitness.argmax()]]


def _sampled(
    problem: Problem, found: Candidate, state: int, rng: np.random.Generator
) -> _Samples | None:
    """Sample the resonance of one state, and return nothing unless a sample gains."""
    objective = PenalizedObjective.around([problem] * _ROUTES, np.tile(found.rates, (_ROUTES, 1)))
    entries, exits = np.flatnonzero(state == TARGETS), np.flatnonzero(state == SOURCES)
    resonance = _Resonance(objective, entries, exits)
    unvisited = resonance.unvisited(found.rates)
    others = float(relaxation_rate(unvisited))
    if not others > problem.floor / 2:
        return None  # The state is rare only because it is left at once, and the rest needs it.
    _, (unvisited_bits,) = problem.start_and_bits(unvisited[None], np.array([problem.tau / others]))
    known_gain = found.score - unvisited_bits
    least_gain = max(_MIN_GAIN * unvisited_bits, _MIN_SHARE_OF_KNOWN_GAIN * known_gain)

    # A known resonance may be all that holds λ above its floor.
    start = problem.space.project(found.rates * max(FLOOR_MARGIN**2 * problem.floor / others, 1))
    points = np.tile(objective.log_rates(start)[:, None, None], (1, _ROUTES, _SAMPLES))
    points[[*entries, *exits]] = _sampled_coordinates(rng)
    fitness = resonance.evaluate(points)[1]
    bits = float(1 / (1 + np.exp(-fitness.max())))
    # The bits fall as exp(−2λt), so the longer the delay, the more an inexact sample loses.
    least_bits = found.score * (1 - _MAX_SHORTFALL * (1 + 2 * problem.tau))
    if not bits > max(unvisited_bits + least_gain, least_bits):
        return None
    return _Samples(bits, resonance, points[:, range(_ROUTES), fitness.argmax(axis=1)].T)


def _sampled_coordinates(rng: np.random.Generator) -> Floats:
    """Return the four coordinates, at [coordinate, route, sample]."""
    low, high = np.log(10) * np.array(_SAMPLED_DECADES).T[..., None, None]
    one, other, odds, detuning = rng.uniform(low, high, (4, _ROUTES, _SAMPLES))
    odds *= odds / high[2]  # The two ways out are mostly alike, but one may have to be all but 0.
    main_entry, main_exit = np.divmod(np.arange(_ROUTES)[:, None], 2)
    main, side = np.maximum(one, other), np.minimum(one, other)
    entries = np.where(main_entry, [side, main], [main, side])
    return np.stack([*entries, np.where(main_exit, odds, -odds), detuning])


@dataclass(frozen=True)
class _Resonance:
    """The objective in the coordinates above, which take the places of `entries` and `exits`."""

    objective: PenalizedObjective
    entries: Indices
    exits: Indices

    def unvisited(self, rates: Floats) -> Floats:
        """Return circuits (8, ...) whose λ is λ₀: the state is never entered, and left fastest."""
        changed = rates.copy()
        changed[self.entries] = changed[self.exits] = 0
        changed[self.exits] = changed.sum(axis=0)
        return changed

    def evaluate(self, points: Floats) -> tuple[Floats, Floats]:
        """Return the circuits at points (8, runs, population), and their fitness."""
        objective, values = self.objective, np.exp(points)
        clipped = np.clip(points, *objective.log_bounds)
        drift = np.delete(points - clipped, [*self.entries, *self.exits], axis=0)
        penalty = _DRIFT_PENALTY * (drift**2).sum(axis=0)
        rates = np.exp(clipped) * objective.is_open
        others = ClosedForm.of(self.unvisited(rates)).relaxation
        self._set_rare_rates(rates, others, values)
        if objective.budget is not None:
            # The whole ring current passes the rare state, so it is proportional to the ways in.
            cost = signed_root_dissipation(np.moveaxis(rates, 0, -1), others) ** 2
            over = np.fmax(cost / (_BUDGET_SHARE * objective.budget), 1)
            values[self.entries] /= over
            self._set_rare_rates(rates, others, values)
            penalty += _DRIFT_PENALTY * np.log(over) ** 2
        rates, fitness = objective.evaluate(
            objective.log_rates(rates)[objective.problem.space.free]
        )
        return rates, fitness - penalty

    def _set_rare_rates(self, rates: Floats, others: Floats, values: Floats) -> None:
        """Each way out takes up what its bounds leave the other short of its share."""
        low, high = np.exp(self.objective.log_bounds)
        entries, (first, second) = self.entries, self.exits
        rates[entries] = np.clip(others * values[entries], low[entries], high[entries])
        decay = others * (1 + values[second] * np.sqrt(rates[entries].sum(axis=0) / others))
        rates[first] = np.clip(decay / (1 + values[first]), low[first], high[first])
        rates[second] = np.clip(decay - rates[first], low[second], high[second])
        rates[first] = np.clip(decay - rates[second], low[first], high[first])
