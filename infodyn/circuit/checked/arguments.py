"""The arguments of the public functions: their types, and the checks that those functions share."""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from infodyn.circuit import classes
from infodyn.circuit.errors import InputError, UndefinedError
from infodyn.circuit.network import STATE_NAMES, Floats
from infodyn.circuit.rates import Rates, RatesLike, as_rate_array
from infodyn.circuit.stationary import stationary
from infodyn.circuit.validation import as_start


class _SizedArray(Protocol):
    """A NumPy array or a pandas column. A NumPy scalar has no length."""

    def __array__(self) -> np.ndarray[Any, Any]: ...
    def __len__(self) -> int: ...


# With these types a checker can tell whether a call returns a float or an array.
Vector = np.ndarray[tuple[int], np.dtype[np.float64]]
OneCircuit = Rates | Mapping[str, float]
OneStart = Sequence[float] | Vector | None
Delays = Sequence[float] | Sequence[Sequence[float]] | _SizedArray


def float_or_array(values: Floats) -> float | Floats:
    """Return a float for one circuit at one delay."""
    return float(values) if values.ndim == 0 else values


def one_circuit(rates: RatesLike) -> Floats:
    """Return the rates of a single circuit as an array."""
    array = as_rate_array(rates)
    if array.ndim != 1:
        raise InputError("rates", "rates must be one circuit here, not a batch; loop over it.")
    return array


def one_start(p0: ArrayLike) -> Floats:
    """Return a single start distribution as an array."""
    start = as_start(p0)
    if start.ndim != 1:
        raise InputError("p0", "p0 must be one distribution here, not a batch; loop over it.")
    return start


def require_relaxation(rates: RatesLike, quantity: str, alternative: str = "") -> Floats:
    """Return the rates as an array, or raise that `quantity` needs a single closed class."""
    array = as_rate_array(rates)
    for index in np.argwhere(~classes.relaxes(array))[:1]:
        circuit = array[tuple(index)]
        groups = [
            "{" + ", ".join(STATE_NAMES[state] for state in states) + "}"
            for states in classes.closed_classes(circuit)
        ]
        which = f"circuit {index.tolist()}" if index.size else "the circuit"
        raise UndefinedError(
            f"{quantity} is undefined: {which} has {len(groups)} closed classes of states, "
            f"{_format_list(groups, 'and')}, so it never forgets its start. Raise "
            f"{_format_list(classes.mending_rates(circuit), 'or')} above 0{alternative}."
        )
    return array


def given_or_stationary(rates: Floats, p0: ArrayLike | None) -> Floats:
    """Return the start that the argument `p0` stands for."""
    if p0 is not None:
        return as_start(p0)
    return stationary(require_relaxation(rates, "The stationary start", ", or give p0"))


def check_shapes(field: str, rates: Floats, delays: Floats, start: Floats | None = None) -> None:
    """Raise unless the circuits, delays and starts broadcast against each other."""
    shapes = [rates.shape[:-1], delays.shape, () if start is None else start.shape[:-1]]
    try:
        np.broadcast_shapes(*shapes)
    except ValueError:
        raise InputError(
            field,
            f"The circuits {shapes[0]}, delays {shapes[1]} and starts {shapes[2]} do not "
            "broadcast. For every circuit at every delay, pass rates[:, None].",
        ) from None


def _format_list(items: Sequence[str], conjunction: str) -> str:
    return f" {conjunction} ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
