"""Try a maximum's rates in every other order round the ring.

The eigenvalues of a one-way ring do not depend on the order of its four rates, and with slow rates
the other way they hardly do. So maxima come in families that lie on the same cusp and differ by a
fraction of a percent, which is less than the error of an unconverged evolution strategy. Uneven
bounds also set a maximum's four relabellings slightly apart.
"""

from itertools import permutations

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.circuit.relabelling import RATE_PERMUTATIONS
from infodyn.optima.search.energy_budget import FORWARD
from infodyn.optima.search.global_phase.penalized_objective import PenalizedObjective
from infodyn.optima.search.problem import Problem
from infodyn.optima.search.space import Indices

# A rearrangement is returned if its fitness is behind by less than the first. More spends local
# maximizations in vain. Within the second it counts as equally good.
_MAX_SHORTFALL, _SAME_FITNESS = 0.01, 1e-6
# A rate within this factor of a bound is held by it; the local phase may stop just short.
_ON_BOUND = 1.001


def _orders() -> Indices:
    """Return each relabelling of each order of the forward rates, or of the backward ones."""
    orders = []
    for places in (np.flatnonzero(FORWARD), np.flatnonzero(~FORWARD)):
        for order in permutations(places):
            orders.append(np.arange(8))
            orders[-1][places] = order
    return np.array(orders)[:, RATE_PERMUTATIONS].reshape(-1, 8)


_ORDERS = _orders()  # The first leaves a circuit as it is.


def rearrangements(problem: Problem, rates: Floats) -> Floats:
    """Return the rearrangements of a circuit that are nearly as good or better; the best first."""
    space = problem.space
    circuits = np.vstack([space.project(rates[_ORDERS]), space.scaled_to_bounds(rates[_ORDERS])])
    objective = PenalizedObjective.around([problem] * len(circuits), circuits)
    points = objective.log_rates(circuits).T[space.free, :, None]
    repaired, fitness = (values[..., 0] for values in objective.evaluate(points))

    # An equally good circuit leads further only if it takes a rate off a bound that held it.
    orders = np.vstack([_ORDERS, _ORDERS])
    can_fall = (rates <= space.low * _ON_BOUND)[orders] & (circuits > space.low * _ON_BOUND)
    can_rise = (rates >= space.high / _ON_BOUND)[orders] & (circuits < space.high / _ON_BOUND)
    is_freed = np.asarray((can_fall | can_rise).any(axis=1))
    chosen = [0]
    for index in np.argsort(-fitness, kind="stable").tolist():
        if not fitness[index] > fitness[0] - _MAX_SHORTFALL:
            break
        if is_freed[index] or np.abs(fitness[chosen] - fitness[index]).min() > _SAME_FITNESS:
            chosen.append(index)
    return np.asarray(repaired.T[chosen[1:]])
