"""Post-processing of the best maximum: snapping, orientation and exact detailed balance."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np

from infodyn.circuit.network import RATE_NAMES, Floats
from infodyn.circuit.relabelling import RATE_PERMUTATIONS
from infodyn.circuit.spectrum import relaxation_rate
from infodyn.circuit.topology import topology
from infodyn.optima.search.feasible_set import Space, affinity, net_powers
from infodyn.optima.search.local_search import maximize_locally
from infodyn.optima.search.problem import NO_INFORMATION, Candidate, Problem, repair_budget

# A wide tolerance catches the ties at a flat maximum, but may tie rates that truly differ. Each
# one that fails costs a local maximization.
_TOLERANCES = (3e-3, 1e-5, 1e-9)
# The distance from a lower bound is measured against this share of λ, if the bound is less. More
# takes larger rates for 0, which costs a local maximization when it is wrong.
_ZERO_SCALE = 0.01
# A circuit is sped up only by more than this; less would only disturb its last digits.
_MIN_SPEEDUP = 1.01
# A rate this close to a number of three digits is tried as that number.
_ROUNDING_TOLERANCE = 1e-9


def snap(problem: Problem, found: Candidate) -> Candidate:
    """Return the plainest circuit that is as good as `found`, or a better one.

    A rate within a relative tolerance of a bound is locked there, and two rates that close to each
    other are tied. The other rates are then maximized again. The result is kept if it has lost no
    bits beyond rounding; otherwise the next, smaller tolerance is tried. Rates that make no
    difference are put at their upper bounds, so that the answer does not depend on where the search
    happened to leave them.
    """
    if found.score < NO_INFORMATION:
        fastest = repair_budget(problem, problem.space.high)
        return fastest if fastest.score >= 0 else _raise_idle_rates(problem, found)
    found = _raise_idle_rates(problem, _lower_negligible_rates(problem, found))
    spaces = [_lock_and_tie(problem, found.rates, tolerance) for tolerance in _TOLERANCES]
    for space in {space.free.tobytes(): space for space in spaces}.values():
        narrowed = replace(problem, space=space)
        start = narrowed.best_of(space.project(found.rates[None]))
        exact = maximize_locally(narrowed, start)
        if exact.score >= found.min_equal_score:
            # A rate may become idle only once others are exactly 0.
            return _raise_idle_rates(problem, _round_rates(narrowed, exact))
    return found


def _lower_negligible_rates(problem: Problem, found: Candidate) -> Candidate:
    """Put those rates below λ at their lower bounds that a search left for costing so little."""
    space = problem.space
    is_slow = (found.rates > space.low) & (found.rates < relaxation_rate(found.rates))
    groups = space.leader == space.free[is_slow[space.free], None]
    is_useless = problem.score(np.where(groups, space.low, found.rates)) >= found.min_equal_score
    rates = np.where(groups[is_useless].any(axis=0), space.low, found.rates)
    lowered = problem.best_of(rates[None])
    return lowered if lowered.score >= found.min_equal_score else found


def _raise_idle_rates(problem: Problem, found: Candidate) -> Candidate:
    """Put rates that make no difference at their upper bounds, without them setting the scale."""
    space, least_score = problem.space, found.min_equal_score
    speedups = np.unique((space.high / found.rates)[found.rates > 0])[::-1]
    faster = space.project(found.rates * speedups[speedups > _MIN_SPEEDUP, None])
    equals = np.flatnonzero(problem.score(faster) >= least_score)
    if len(equals):
        found = problem.best_of(faster[equals[:1]])
    for index in space.free:
        raised = problem.best_of(np.where(space.leader == index, space.high, found.rates)[None])
        found = raised if raised.score >= least_score else found
    return found


def _lock_and_tie(problem: Problem, rates: Floats, tolerance: float) -> Space:
    """Return the space that locks rates near a bound, and ties those near each other."""
    space = problem.space
    scale = np.maximum(space.low, _ZERO_SCALE * relaxation_rate(rates))
    at_high = rates >= space.high * (1 - tolerance)
    at_low = (rates - space.low <= tolerance * scale) & ~at_high
    is_one_way = np.isinf(affinity(np.where(at_low, space.low, rates)))
    if problem.constraints.max_dissipation is not None and is_one_way:
        at_low &= (space.low > 0) | (rates == 0)
    low, high = np.where(at_high, space.high, space.low), np.where(at_low, space.low, space.high)
    narrowed = Space.from_ties(space.leader, low, high)
    for first, second in combinations(narrowed.free, 2):
        if abs(rates[first] - rates[second]) <= tolerance * rates[first]:
            leader = np.where(narrowed.leader == second, narrowed.leader[first], narrowed.leader)
            tied = Space.from_ties(leader, low, high)
            narrowed = tied if (tied.low <= tied.high).all() else narrowed
    return narrowed


def _round_rates(problem: Problem, found: Candidate) -> Candidate:
    """Round each rate that is all but a short decimal, such as 0.5."""
    for index in problem.space.free:
        short = float(f"{found.rates[index]:.3g}")
        if abs(short - found.rates[index]) <= _ROUNDING_TOLERANCE * short:
            rates = np.where(problem.space.leader == index, short, found.rates)
            rounded = problem.best_of(problem.space.project(rates[None]))
            found = rounded if rounded.score >= found.min_equal_score else found
    return found


# Rates this close count as equal. Any less, and the search's own error would decide.
_EQUAL_RATES = 1e-4
_R_SWAPPED = [RATE_NAMES.index({"r_m": "r_p", "r_p": "r_m"}.get(name, name)) for name in RATE_NAMES]


def orient(problem: Problem, found: Candidate) -> Candidate:
    """Return the preferred one among the equivalents of `found` that the problem allows.

    These are its relabellings and, on a one-way ring, the circuit with r_m and r_p exchanged.

    Of the relabellings that keep the constraints and the bits, the first of these that tells them
    apart decides: z activates x; r_m + r_p > s_m + s_p; u_p > d_m; d_p > u_m; r_m > r_p; s_m > s_p.
    A fixed rule keeps the reported rates continuous along τ.
    """
    relabelled = found.rates[RATE_PERMUTATIONS]
    twins = np.vstack([relabelled, relabelled[:, _R_SWAPPED]])
    twins = twins[problem.space.contains(twins)]
    scored = map(Candidate, problem.score(twins).tolist(), twins)
    equals = [twin for twin in scored if twin.score >= found.min_equal_score]
    return max(equals, key=lambda twin: _preference(twin.rates), default=found)


def _preference(rates: Floats) -> tuple[float, ...]:
    u_m, u_p, d_m, d_p, r_m, r_p, s_m, s_p = rates.tolist()
    pairs = ((r_m + r_p, s_m + s_p), (u_p, d_m), (d_p, u_m), (r_m, r_p), (s_m, s_p))
    signs = [0 if np.isclose(a, b, rtol=_EQUAL_RATES, atol=0) else np.sign(a - b) for a, b in pairs]
    return topology(rates).forward == "activation", *signs


_MANTISSA_BITS = 53
# Factoring further takes longer, and lets a locked rate's factors be spread over more of the
# others.
_LARGEST_TRIAL_DIVISOR = 1 << 20


def balance_exactly(space: Space, rates: Floats) -> Floats:
    """Return circuits (n, 8) of the space with F = B, near nearly balanced `rates`; n may be 0.

    F and B are the products of the rates forward and backward round the ring. A float is an odd
    integer times a power of two, so the two products must have the same odd factors. The rates are
    therefore rounded one after another. Each is made a multiple of odd factors that its own product
    still lacks, and adds one new factor, which the other product then lacks. The last rate is
    computed exactly from the others, and the circuit is kept if that rate is a float.
    """
    sides = {i: int(power) for i, power in enumerate(net_powers(space)) if power}
    at_bound = (rates == space.low) | (rates == space.high)
    circuits = []
    # Rates on a round bound, such as 1, stay there if that can be done.
    for stays in (at_bound & (np.frexp(rates)[0] == 0.5), np.zeros(8, dtype=bool)):
        movable = [i for i in space.free.tolist() if i in sides and not stays[i]]
        fixed = (Fraction(rates[i]) ** sides[i] for i in sides if i not in movable)
        ratio = math.prod(fixed, start=Fraction(1))
        lacking = {-1: _odd_factors(ratio.numerator), 1: _odd_factors(ratio.denominator)}
        for last in movable:
            order = [*_alternate_sides([i for i in movable if i != last], sides, sides[last]), last]
            for precision in range(26, 0, -1):
                circuits.append(_round_to_balance(space, rates, order, sides, lacking, precision))
    found = np.array([circuit for circuit in circuits if circuit is not None]).reshape(-1, 8)
    return np.asarray(found[space.contains(found)])


def _alternate_sides(indices: list[int], sides: dict[int, int], last_side: int) -> list[int]:
    """Order rates so that, counting back from the last, the two sides take turns."""
    turns = {
        index: 2 * place + (side == last_side)
        for side in (1, -1)
        for place, index in enumerate(i for i in indices if sides[i] == side)
    }
    return sorted(indices, key=lambda index: -turns[index])


def _round_to_balance(
    space: Space,
    rates: Floats,
    order: list[int],
    sides: dict[int, int],
    first_lacking: dict[int, list[int]],
    precision: int,
) -> Floats | None:
    result, lacking = rates.copy(), {side: list(factors) for side, factors in first_lacking.items()}
    for index in order:
        side, taken = sides[index], 1
        bits = 0 if index == order[-1] else precision
        for factor in sorted(lacking[side], reverse=True):
            if (taken * factor).bit_length() + bits <= _MANTISSA_BITS:
                taken *= factor
                lacking[side].remove(factor)
        if bits:
            mantissa, exponent = math.frexp(rates[index] / taken)
            unit = math.ldexp(taken, exponent - bits)
            count = round(math.ldexp(mantissa, bits))
            count += int(count * unit < space.low[index]) - int(count * unit > space.high[index])
            result[index] = count * unit
            lacking[-side] += [count // (count & -count)] if count else []
    last = order[-1]
    if not (result > 0).all():
        return None
    others = (Fraction(result[i]) ** sides[i] for i in sides if i != last)
    needed = math.prod(others, start=Fraction(1)) ** -sides[last]
    result[last] = float(min(needed, Fraction(2 * space.high[last])))
    return result if Fraction(result[last]) == needed else None


def _odd_factors(number: int) -> list[int]:
    """Split the odd part of a number into its small prime factors, and what remains."""
    number //= number & -number
    factors: list[int] = []
    for divisor in range(3, _LARGEST_TRIAL_DIVISOR, 2):
        if divisor * divisor > number:
            break
        while number % divisor == 0:
            factors.append(divisor)
            number //= divisor
    return [*factors, number]
