"""𝓘(τ) of a whole population, from the start that the problem prescribes or leaves free.

It is the closed form wherever that is accurate, which is about 15 times as fast as the propagator.
Its error is about 1e-16 times the sum of the rates over λ₂, the next real part above λ.
"""

import numpy as np

from infodyn.circuit.capacity import OFF_STATES, ON_STATES, best_input
from infodyn.circuit.network import Floats
from infodyn.optima.search.global_phase.closed_form import ClosedForm, binary_information
from infodyn.optima.search.problem import Problem
from infodyn.optima.search.space import Indices

# Beyond this ratio the propagator takes over. Only bounds that span many decades lead there. A
# larger value saves time on those, and lets the search climb rounding error.
_MAX_STIFFNESS = 1e10


def fast_bits(problem: Problem, circuits: ClosedForm, tau: Floats, start_pair: Indices) -> Floats:
    """Return the bits of circuits (8, runs, population) at the delays `tau` (runs, 1)."""
    if not problem.model.free_start:
        bits = circuits.stationary_bits(tau)
    elif problem.constraints.p0 is None:
        bits = _from_pair(circuits.output_on(tau), start_pair, problem.constraints.input_prior)
    else:
        bits = _from_known_start(circuits.output_on(tau), np.array(problem.constraints.p0))
    is_stiff = circuits.rates.sum(axis=0) > _MAX_STIFFNESS * circuits.next_relaxation
    if is_stiff.any():
        bits[is_stiff] = np.nan
        usable = is_stiff & (circuits.relaxation >= problem.floor)
        delay = (tau / circuits.relaxation)[usable]
        bits[usable] = problem.start_and_bits(circuits.rates[:, usable].T, delay)[1]
    return bits


def _from_known_start(output_on: Floats, start: Floats) -> Floats:
    z_off, z_on = start[0] + start[2], start[1] + start[3]
    x_on = np.tensordot(start, output_on, 1)
    covariance = np.tensordot(start * [-z_on, z_off, -z_on, z_off], output_on, 1)
    return binary_information(1 - x_on, x_on, z_off, z_on, covariance)


def _from_pair(output_on: Floats, start_pair: Indices, input_prior: float | None) -> Floats:
    runs = np.arange(len(start_pair))
    given_off, given_on = (
        output_on[states[start_pair], runs] for states in (OFF_STATES, ON_STATES)
    )
    if input_prior is None:
        z_on = best_input(*(np.stack([1 - on, on], axis=-2) for on in (given_off, given_on)))
    else:
        z_on = np.full_like(given_on, input_prior)
    gap = given_on - given_off
    x_on = given_off + z_on * gap
    return binary_information(1 - x_on, x_on, 1 - z_on, z_on, z_on * (1 - z_on) * gap)
