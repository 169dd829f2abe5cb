"""The master equation dp/dt = −L p of a sparse generator L: its stationary and transient solutions.

A few states are solved densely and with no subtraction, so that no stiffness costs a digit. More
are solved by uniformization where few jumps are expected, and else by a Padé approximant, whose
cost does not grow with the stiffness.
"""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache

import numpy as np
from numpy.polynomial import Polynomial
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import ArpackNoConvergence, SuperLU, eigs, splu
from scipy.special import gammaln, xlogy

from infodyn.circuit.checkpoints import checkpoint
from infodyn.circuit.errors import UndefinedError
from infodyn.circuit.network import Floats

Matrix = sparse.csc_array

_MAX_DENSE_STATES, _MAX_DENSE_SPECTRUM = 64, 600
_MAX_UNIFORMIZED_JUMPS = 300
# Of the total probability that may lie in the wrong states.
_TOLERANCE = 2e-9
# Twice the steps leave 2⁻¹¹ of the error in theory; this much is relied on.
_GAIN_OF_DOUBLING = 50
_MIN_STEPS, _MAX_DOUBLINGS = 4, 12
# A mode has died out after this many of its decay times. One Padé step follows this many radians.
_DECAY_TIMES, _RADIANS_PER_STEP = 20, 10
# Inverse iteration shifts L by this share of its fastest rate.
_SHIFT, _MAX_ITERATIONS = 1e-14, 200
_MIN_EIGENVALUES, _MAX_EIGENVALUES = 12, 100


def closed_class(generator: Matrix) -> np.ndarray:
    """Return the states of the only closed communicating class."""
    count, label = connected_components(generator, connection="strong")
    targets, sources = generator.nonzero()
    closed = np.setdiff1d(np.arange(count), label[sources[label[targets] != label[sources]]])
    if len(closed) > 1:
        raise UndefinedError(
            f"The network has {len(closed)} closed classes of states, so it never forgets its "
            "start and has no single stationary state. Give p0, or add a reaction between them."
        )
    return np.flatnonzero(label == closed[0])


def stationary_distribution(generator: Matrix) -> Floats:
    """Return the p with L p = 0 and a sum of 1."""
    states, result = closed_class(generator), np.zeros(generator.shape[0])
    own = generator if len(states) == len(result) else generator[states][:, states].tocsc()
    if len(states) <= _MAX_DENSE_STATES:
        result[states] = _gth_solve(-own.toarray().T)
    else:
        found = _arnoldi_iteration(own) if _fills_in(own) else None
        result[states] = _inverse_iteration(own) if found is None else found
    return np.asarray(result / result.sum())


def _gth_solve(rates: Floats) -> Floats:
    """Eliminate states as Grassmann, Taksar and Heyman do. `rates` are at [from, to]."""
    exits, weights = np.ones((2, len(rates)))
    for last in range(len(rates) - 1, 0, -1):
        exits[last] = rates[last, :last].sum()
        rates[:last, :last] += np.outer(rates[:last, last], rates[last, :last] / exits[last])
    for state in range(1, len(rates)):
        inflow = weights[:state] @ rates[:state, state]
        weights[:state] *= exits[state] / (inflow + exits[state])
        weights[state] = inflow / (inflow + exits[state])
    return np.asarray(weights)


def _fills_in(matrix: Matrix) -> bool:
    """Return whether LU factors would be nearly dense, as they are for many species."""
    return bool(matrix.shape[0] > 3000 and matrix.nnz > 6 * matrix.shape[0])


def _arnoldi_iteration(generator: Matrix) -> Floats | None:
    """Return the null vector with no factorization; or None if stiffness makes that too slow."""
    size = generator.shape[0]
    jumps = sparse.csr_array(sparse.eye_array(size) - generator / generator.diagonal().max())
    try:
        vector = eigs(jumps, 1, which="LR", v0=np.ones(size), maxiter=_MAX_ITERATIONS)[1][:, 0]
    except ArpackNoConvergence:
        return None
    return np.asarray(np.maximum((vector / vector.sum()).real, 0))


def _inverse_iteration(generator: Matrix) -> Floats:
    # Unlike fixing one state's weight, this needs no state that is known to be likely.
    solve = _factorize(generator, _SHIFT * generator.diagonal().max()).solve
    p = np.full(generator.shape[0], 1 / generator.shape[0])
    for _ in range(_MAX_ITERATIONS):
        before, p = p, solve(p)
        p /= p.sum()
        if abs(p - before).sum() < _TOLERANCE / _MAX_ITERATIONS:
            return np.asarray(np.maximum(p, 0))
    raise _too_stiff_error()


def _factorize(generator: Matrix, shift: complex) -> SuperLU:
    """Return the LU factors of L + shift."""
    shifted = generator + sparse.diags_array(np.full(generator.shape[0], shift), format="csc")
    return splu(shifted, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.01, relax=1, panel_size=1)


def _too_stiff_error() -> UndefinedError:
    return UndefinedError("The network's rates lie too many decades apart to be solved reliably.")


def frequency_bound(generator: Matrix) -> Callable[[float], float]:
    """Return a bound, by t, on the radians that any mode turns through before t or its decay.

    Gershgorin's discs give one. The other is Dmitriev and Dynkin's: a mode of n states turns at
    most cot(π/n) radians in a decay time.
    """
    fastest, states = generator.diagonal().max(), generator.shape[0]
    return lambda t: min(math.sqrt(2 * _DECAY_TIMES * fastest * t), _DECAY_TIMES * states / math.pi)


def propagate(
    matrix: Matrix, states: int, start: Floats, times: Floats, radians: Callable[[float], float]
) -> Iterator[Floats]:
    """Yield exp(−t·matrix) @ start at ascending times. `start` has a column for each case.

    The first `states` rows are a generator. Any others only integrate a flux.
    """
    fastest, now = float(matrix.diagonal().max()), 0.0
    jumps = sparse.csr_array(sparse.eye_array(matrix.shape[0]) - matrix / (fastest or 1))

    # Evenly spaced times share their factors.
    @lru_cache(maxsize=4)
    def factors(step: float) -> list[SuperLU]:
        return [_factorize(matrix, -pole / step) for pole in _POLES]

    for t in times.tolist():
        checkpoint()
        span = float(f"{t - now:.13g}")
        if fastest * span <= _MAX_UNIFORMIZED_JUMPS * (100 if _fills_in(matrix) else 1):
            start = _uniformize(jumps, fastest * span, start)
        elif states <= _MAX_DENSE_STATES:
            start = _squared_propagator(jumps.toarray(), states, fastest, span) @ start
        else:
            # Too few steps would damp a fast oscillation away, and then agree with each other.
            steps = max(_MIN_STEPS, math.ceil(radians(t) * span / t / _RADIANS_PER_STEP))
            start = _pade_until_converged(factors, states, start, span, steps)
        now = t
        yield start


def _uniformize(jumps: Floats | sparse.csr_array, mean: float, start: Floats) -> Floats:
    """Average over a Poisson number of jumps."""
    counts = np.arange(math.ceil(mean + 8 * math.sqrt(mean) + 12))
    weights = np.exp(xlogy(counts, mean) - mean - gammaln(counts + 1))
    total = np.zeros_like(start)
    for weight in (weights / weights.sum()).tolist():
        total += weight * start
        start = jumps @ start
    return total


def _squared_propagator(jumps: Floats, states: int, fastest: float, span: float) -> Floats:
    squarings = math.ceil(math.log2(fastest) + math.log2(span))
    result = _uniformize(jumps, fastest * math.ldexp(span, -squarings), np.eye(len(jumps)))
    for _ in range(squarings):
        result = result @ result
        # Otherwise rounding errors would double with each squaring.
        result[:, :states] /= result[:states, :states].sum(axis=0)
        result[states:, states:] = np.eye(len(jumps) - states)
    return result


def _pade_fractions(degree: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the upper poles and residues of the (degree − 1, degree) approximant of exp(−z)."""

    def polynomial(own: int, sign: int) -> Polynomial:
        order = 2 * degree - 1
        return Polynomial(
            [sign**k * math.comb(own, k) / math.perm(order, k) for k in range(own + 1)]
        )

    numerator, denominator = polynomial(degree - 1, -1), polynomial(degree, 1)
    poles = denominator.roots()[denominator.roots().imag > 0]
    poles = poles - denominator(poles) / denominator.deriv()(poles)
    return poles, numerator(poles) / denominator.deriv()(poles)


_POLES, _RESIDUES = _pade_fractions(6)


def _pade_until_converged(
    factors: Callable[[float], list[SuperLU]], states: int, start: Floats, span: float, steps: int
) -> Floats:
    """Double the number of steps until the result stays the same."""
    before, masses = np.full_like(start, np.inf), start[:states].sum(axis=0)
    for doubling in range(_MAX_DOUBLINGS):
        count, result = steps << doubling, start
        fractions = list(zip(2 * _RESIDUES * count / span, factors(span / count), strict=True))
        for _ in range(count):
            checkpoint()
            given = result.astype(np.complex128)
            result = np.sum([(weight * lu.solve(given)).real for weight, lu in fractions], axis=0)
        result *= masses / result[:states].sum(axis=0)
        if abs(result - before)[:states].sum() < _TOLERANCE * _GAIN_OF_DOUBLING:
            return np.maximum(result, 0)
        before = result
    raise _too_stiff_error()


def relaxation_rate(generator: Matrix) -> float:
    """Return the second smallest real part of L's eigenvalues."""
    closed_class(generator)
    states, fastest = generator.shape[0], generator.diagonal().max()
    if states == 1:
        raise UndefinedError("A network of one state has no relaxation rate.")
    if states <= _MAX_DENSE_SPECTRUM:
        return float(np.sort(np.linalg.eigvals(generator.toarray()).real)[1])
    first, count = np.random.default_rng(0).random(states), _MIN_EIGENVALUES
    while True:
        checkpoint()
        shift = -1e-6 * fastest
        nearest = eigs(generator, count, sigma=shift, v0=first, return_eigenvectors=False)
        rate = float(np.sort(nearest.real)[1])
        # By Gershgorin's theorem, any slower mode lies within this distance of 0.
        if abs(nearest).max() ** 2 > 2 * fastest * rate or count >= _MAX_EIGENVALUES:
            return rate
        count = min(3 * count, _MAX_EIGENVALUES)
