"""Checks of numbers, delays and start distributions."""

import math
import reprlib
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike

from infodyn.circuit.errors import InputError
from infodyn.circuit.network import Floats

# Probabilities whose sum is this near 1 are used as given, so that stored ones keep every digit.
START_SUM_TOLERANCE = 1e-6
# Up to here they count as rounded for typing, and are divided by their sum. The last digit lets a
# sum of exactly 0.995 pass, whichever way it rounds.
MAX_START_SUM_ERROR = 0.005_000_000_1


def brief(value: object) -> str:
    """Show a user's value in a message: on one line, and short however large it is."""
    try:
        return " ".join(reprlib.repr(value).split())
    except ValueError:  # An integer beyond Python's limit on digits.
        return "a huge number"


def as_number(field: str, value: object, low: float, high: float) -> float:
    """Return `value` as a finite float in [low, high]."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(field, f"{field} must be a number, not {brief(value)}.")
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not (low <= number <= high and math.isfinite(number)):
        allowed = f"between {low:g} and {high:g}"
        if high == math.inf:
            allowed = f"finite and at least {low:g}"
        raise InputError(field, f"{field} must be {allowed}, not {number!r}.")
    return number + 0.0  # Turns −0.0 into 0.0.


def as_whole_number(name: str, value: object, low: int, high: float = math.inf) -> int:
    """Return `value` as an int in [low, high]."""
    if isinstance(value, Integral) and not isinstance(value, bool) and low <= int(value) <= high:
        return int(value)
    allowed = f"of at least {low}" if high == math.inf else f"from {low} to {high:,}"
    raise InputError(name, f"{name} must be a whole number {allowed}, not {brief(value)}.")


def as_floats(field: str, value: object) -> Floats:
    """Return real numbers of any shape as a float array."""
    try:
        array = np.asarray(value)
        if array.dtype.kind in "iuf" or (
            array.dtype.kind == "O" and all(isinstance(item, Real) for item in array.flat)
        ):
            return array.astype(np.float64)
    except (ValueError, OverflowError):
        pass
    raise InputError(field, f"{field} must be made of real numbers, not {brief(value)}.")


def as_numbers(field: str, value: ArrayLike, low: float, high: float) -> Floats:
    """Return finite numbers in [low, high] as an array. An error names the first that is not."""
    numbers = as_floats(field, value)
    for bad in numbers[~(np.isfinite(numbers) & (numbers >= low) & (numbers <= high))][:1]:
        as_number(field, bad, low, high)
    return numbers


def as_delays(field: str, value: ArrayLike) -> Floats:
    """Return finite, non-negative delays as an array."""
    return as_numbers(field, value, 0, math.inf)


def as_start(p0: ArrayLike) -> Floats:
    """Return start distributions of shape (..., 4), normalized if they were rounded."""
    start = as_floats("p0", p0)
    if start.shape[-1:] != (4,):
        raise InputError(
            "p0", f"p0 must be four probabilities, for (−,−), (−,+), (+,−), (+,+), not {brief(p0)}."
        )
    if not np.all((start >= 0) & (start <= 1)):
        raise InputError("p0", f"Each entry of p0 must be between 0 and 1, not {brief(p0)}.")
    totals = start.sum(axis=-1, keepdims=True)
    errors = np.abs(totals - 1)
    for bad in totals[errors > MAX_START_SUM_ERROR][:1]:
        raise InputError("p0", f"p0 must sum to 1, not {bad:.9g}; divide it by its sum.")
    return np.where(errors > START_SUM_TOLERANCE, start / totals, start)
