"""Targeted searches for the maxima that the evolution strategies cannot resolve.

Those are permutations of the best circuit's rates, resonances of a rare state, and two-state
switches.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from typing import NamedTuple

import numpy as np

from infodyn.circuit.network import SOURCES, TARGETS, Floats
from infodyn.circuit.relabelling import RATE_PERMUTATIONS
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.circuit.stationary import stationary
from infodyn.optima.search.feasible_set import FORWARD, Indices, signed_root_dissipation
from infodyn.optima.search.global_search import Runs
from infodyn.optima.search.objective import FLOOR_MARGIN, ClosedForm, PenalizedObjective
from infodyn.optima.search.problem import Candidate, Problem

# A rearrangement is returned if its fitness is behind by less than the first. More spends local
# maximizations in vain. Within the second it counts as equally good.
_MAX_FITNESS_SHORTFALL, _SAME_FITNESS = 0.01, 1e-6
# A rate within this factor of a bound is held by it; the local phase may stop just short.
_ON_BOUND = 1.001


def _rate_orders() -> Indices:
    """Return each relabelling of each order of the forward rates, or of the backward ones."""
    orders = []
    for places in (np.flatnonzero(FORWARD), np.flatnonzero(~FORWARD)):
        for order in permutations(places):
            orders.append(np.arange(8))
            orders[-1][places] = order
    return np.array(orders)[:, RATE_PERMUTATIONS].reshape(-1, 8)


_ORDERS = _rate_orders()  # The first leaves a circuit as it is.


def rearrangements(problem: Problem, rates: Floats) -> Floats:
    """Return the rearrangements of a circuit that are nearly as good or better; the best first.

    The eigenvalues of a one-way ring do not depend on the order of its four rates, and with slow
    rates the other way they hardly do. So maxima come in families that lie on the same cusp and
    differ by a fraction of a percent, which is less than the error of an unconverged evolution
    strategy. Uneven bounds also set a maximum's four relabellings slightly apart.
    """
    space = problem.space
    circuits = np.vstack([space.project(rates[_ORDERS]), space.scale_to_bounds(rates[_ORDERS])])
    objective = PenalizedObjective.from_circuits([problem] * len(circuits), circuits)
    points = objective.log_rates(circuits).T[space.free, :, None]
    repaired, fitness = (values[..., 0] for values in objective.evaluate(points))

    # An equally good circuit leads further only if it takes a rate off a bound that held it.
    orders = np.vstack([_ORDERS, _ORDERS])
    can_fall = (rates <= space.low * _ON_BOUND)[orders] & (circuits > space.low * _ON_BOUND)
    can_rise = (rates >= space.high / _ON_BOUND)[orders] & (circuits < space.high / _ON_BOUND)
    is_freed = np.asarray((can_fall | can_rise).any(axis=1))
    chosen = [0]
    for index in np.argsort(-fitness, kind="stable").tolist():
        if not fitness[index] > fitness[0] - _MAX_FITNESS_SHORTFALL:
            break
        if is_freed[index] or np.abs(fitness[chosen] - fitness[index]).min() > _SAME_FITNESS:
            chosen.append(index)
    return np.asarray(repaired.T[chosen[1:]])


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
# The runs go on in rounds of this many generations, until a round adds less than this to the best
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
    """Return the circuit that the most promising resonance of these maxima leads to, or none.

    Let the other three states relax at λ₀, and let the rare one be entered at ε·λ₀ and left at k.
    If k is within about √ε·λ₀ of λ₀, the two eigenvalues can merge into a complex pair, whose real
    part is above λ₀ by as much. That gains bits in proportion to √ε, while the visits lose them in
    proportion to ε. Away from this resonance the rare state makes no difference, so no gradient
    leads there; and in log rates the ridge is too narrow and curved to follow.

    So the rare state's four rates are replaced by coordinates in which the ridge is wide and
    straight:

        ln ε₁, ln ε₂    for the two ways in, with ε = ε₁ + ε₂
        ln(k₂/k₁)       for the two ways out, with k = k₁ + k₂
        ln m            the detuning, with k = λ₀·(1 + m·√ε)

    Those are first sampled with the other rates held. If any gains, evolution strategies go on from
    the best in all eight coordinates: a few for each *route*, or choice of the main ways in and
    out.
    """
    if (problem.space.leader != np.arange(8)).any():
        return []  # Tied rates cannot be set for one state alone.
    best_score = max(found.score for found in maxima)
    sampled = [
        _sample_resonance(problem, found, state, rng)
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
    runs = Runs.start_at(points[routes], steps)
    resonance = replace(resonance, objective=resonance.objective.take(routes))
    for _ in range(_MAX_ROUNDS):
        before = runs.fitness.max()
        for _ in range(_ROUND):
            runs.advance(resonance.evaluate, rng)
        if abs(runs.fitness.max() - before) < _MIN_PROGRESS:
            break
    return [runs.rates[runs.fitness.argmax()]]


def _sample_resonance(
    problem: Problem, found: Candidate, state: int, rng: np.random.Generator
) -> _Samples | None:
    """Sample the resonance of one state, and return nothing unless a sample gains."""
    objective = PenalizedObjective.from_circuits(
        [problem] * _ROUTES, np.tile(found.rates, (_ROUTES, 1))
    )
    entries, exits = np.flatnonzero(state == TARGETS), np.flatnonzero(state == SOURCES)
    resonance = _Resonance(objective, entries, exits)
    unvisited = resonance.isolate_state(found.rates)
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
    """The objective in resonance coordinates, which replace the rates `entries` and `exits`."""

    objective: PenalizedObjective
    entries: Indices
    exits: Indices

    def isolate_state(self, rates: Floats) -> Floats:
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
        others = ClosedForm.of(self.isolate_state(rates)).relaxation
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
        # Each way out takes up what its bounds leave the other short of its share.
        low, high = np.exp(self.objective.log_bounds)
        entries, (first, second) = self.entries, self.exits
        rates[entries] = np.clip(others * values[entries], low[entries], high[entries])
        decay = others * (1 + values[second] * np.sqrt(rates[entries].sum(axis=0) / others))
        rates[first] = np.clip(decay / (1 + values[first]), low[first], high[first])
        rates[second] = np.clip(decay - rates[first], low[second], high[second])
        rates[first] = np.clip(decay - rates[second], low[first], high[first])


def two_state_switches(problem: Problem) -> list[Candidate]:
    """Return the four switches, each as slow as the bounds allow. Bounds may also spoil them.

    A switch jumps between two opposite states a and b through a third, which it leaves at once: for
    a with probability q_a, and for b with q_b. The fourth state is never entered. With the rates

        a → third = λ/(2·q_b),    b → third = λ/(2·q_a)

    it relaxes at λ, spends half its time in either state, and has the correlation μ = e^(−τ).

    Any state may be the third, so there are four switches with the same bits. A small budget buys a
    resonance of the fourth state, but the bounds may allow that in only one of them, and an
    evolution strategy cannot tell which.
    """
    space, switches = problem.space, []
    for third in range(4):
        fourth = 3 - third
        exits, entries = np.flatnonzero(third == SOURCES), np.flatnonzero(third == TARGETS)
        # The entry from a goes with the exit to b.
        onward = np.where(TARGETS[exits] == SOURCES[entries], exits[::-1], exits)
        chances = space.high[onward] / space.high[onward].sum()
        relaxation = max(
            FLOOR_MARGIN**2 * problem.floor,
            (2 * chances * space.low[entries]).max(),
            space.low[fourth == SOURCES].sum(),  # A resonance needs it to be left at about λ.
        )
        rates = np.where(fourth == TARGETS, 0, space.high)
        rates[entries] = np.nan_to_num(relaxation / (2 * chances))
        switches.append(problem.best_of(space.project(rates[None])))
    return switches
