"""Batched evaluation of variations of one circuit, at a fixed τ or a fixed time t."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from infodyn.circuit import checked
from infodyn.circuit.checked.arguments import require_relaxation
from infodyn.circuit.checkpoints import checkpoint
from infodyn.circuit.classes import relaxes
from infodyn.circuit.errors import InputError, UndefinedError
from infodyn.circuit.information import joint_law, mutual_information, output_channel
from infodyn.circuit.network import Floats
from infodyn.circuit.propagator import propagator
from infodyn.circuit.spectrum import Complexes, spectrum
from infodyn.circuit.starts import START_KINDS, extreme_start
from infodyn.circuit.stationary import stationary
from infodyn.circuit.validation import as_number, brief

Fixed = Literal["tau", "t"]


class Readings(NamedTuple):
    """The results for a batch of circuits, with NaN where a quantity is undefined."""

    bits: Floats
    eigenvalues: Complexes
    relaxation_rate: Floats
    t: Floats
    start: Floats


class Readout(NamedTuple):
    """The readout time and start of a batch of circuits. `t` is None while τ is held."""

    tau: float
    t: float | None
    start: str | Floats

    @classmethod
    def of(cls, rates: Floats, tau: float, p0: ArrayLike | None, fixed: Fixed) -> "Readout":
        """Check the arguments. A time that is held is the readout time of `rates`."""
        delay = as_number("tau", tau, 0, np.inf)
        if not (isinstance(fixed, str) and fixed in ("tau", "t")):
            raise InputError("fixed", f'fixed must be "tau" or "t", not {brief(fixed)}.')
        chosen = "stationary" if p0 is None else p0
        is_word = isinstance(chosen, str) and chosen in START_KINDS
        start = str(chosen) if is_word else checked.one_start(chosen)
        return cls(delay, readout_time(rates, delay) if fixed == "t" else None, start)

    def read(self, circuits: Floats) -> Readings:
        """Return the readings of circuits (n, 8)."""
        checkpoint()
        eigenvalues = spectrum(circuits, min_batch=8)  # Fewer are quicker one by one.
        relaxation = np.where(relaxes(circuits), eigenvalues[:, 1].real, np.nan)
        with np.errstate(all="ignore"):
            t = self.tau / relaxation if self.t is None else np.full(len(circuits), self.t)
        has_time = np.isfinite(t)
        channel = output_channel(propagator(circuits, np.where(has_time, t, 0)))
        if not isinstance(self.start, str):
            start = np.broadcast_to(self.start, (len(circuits), 4))
        elif self.start == "stationary":
            start = stationary(circuits)
        else:
            start = extreme_start(self.start, channel)
        bits = np.where(has_time, mutual_information(joint_law(channel, start)), np.nan)
        return Readings(bits, eigenvalues, relaxation, np.where(has_time, t, np.nan), start)


def readout_time(rates: Floats, tau: float) -> float:
    """Return t = τ/λ of one circuit."""
    with np.errstate(all="ignore"):
        t = np.divide(
            tau, checked.relaxation_rate(require_relaxation(rates, "The readout time τ/λ"))
        )
    if not np.isfinite(t):
        raise UndefinedError("τ/λ is too large for a float. Raise the slowest rates, or lower τ.")
    return float(t)
