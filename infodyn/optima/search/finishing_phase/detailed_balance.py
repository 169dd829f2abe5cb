"""Make F = B hold exactly in floating point, as a budget of 0 demands (Kolmogorov's criterion).

F and B are the products of the rates forward and backward round the ring. A float is an odd integer
times a power of two, so the two products must have the same odd factors. The rates are therefore
rounded one after another. Each is made a multiple of odd factors that its own product still lacks,
and adds one new factor, which the other product then lacks. The last rate is computed exactly from
the others, and the circuit is kept if that rate is a float.
"""

import math
from fractions import Fraction

import numpy as np

from infodyn.circuit.network import Floats
from infodyn.optima.search.energy_budget import net_powers
from infodyn.optima.search.space import Space

_MANTISSA_BITS = 53
# Factoring further takes longer, and lets a locked rate's factors be spread over more of the
# others.
_LARGEST_TRIAL_DIVISOR = 1 << 20


def exactly_balanced(space: Space, rates: Floats) -> Floats:
    """Return circuits (n, 8) of the space with F = B, near nearly balanced `rates`; n may be 0."""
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
            order = [*_alternating([i for i in movable if i != last], sides, sides[last]), last]
            for precision in range(26, 0, -1):
                circuits.append(_rounded(space, rates, order, sides, lacking, precision))
    found = np.array([circuit for circuit in circuits if circuit is not None]).reshape(-1, 8)
    return np.asarray(found[space.contains(found)])


def _alternating(indices: list[int], sides: dict[int, int], last_side: int) -> list[int]:
    """Order rates so that, counting back from the last, the two sides take turns."""
    turns = {
        index: 2 * place + (side == last_side)
        for side in (1, -1)
        for place, index in enumerate(i for i in indices if sides[i] == side)
    }
    return sorted(indices, key=lambda index: -turns[index])


def _rounded(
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
